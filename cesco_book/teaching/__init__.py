"""What notebooks import: computed prose, figures, widgets, exercises and assignments' helpers."""
