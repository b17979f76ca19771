"""From grids to a proposed reading. All the guessing is here."""
