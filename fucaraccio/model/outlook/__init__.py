"""The outlook: how series go on by the experience of the world's countries, and with what doubt."""
