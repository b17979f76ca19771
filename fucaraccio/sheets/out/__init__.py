"""Tables out: the long table as CSV, JSON or a workbook."""
