"""Model life tables, one family to a file."""
