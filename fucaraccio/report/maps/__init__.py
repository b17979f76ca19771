"""Maps for the page, from a boundary file: reading it, pairing it with the places, and drawing it."""
