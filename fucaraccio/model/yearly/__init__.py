"""From five-year results to calendar years, single ages and whole people."""
