"""Marriage, the two methods' fertility schedules, and fitting them."""
