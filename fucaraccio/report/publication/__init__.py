"""What is handed over: the HTML page and the workbook."""
