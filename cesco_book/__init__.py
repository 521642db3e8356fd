"""What makes, shows and grades the book. `docs/architecture.md` has the map."""
