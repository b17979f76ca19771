"""What scripts are built from."""
