"""From a reading to the long table: its figures, checked against their totals."""
