"""An author's chores, behind `make tidy`, `make exercise` and `make chapter`."""
