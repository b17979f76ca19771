"""NAME.LST."""
