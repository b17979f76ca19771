"""Each result of a run, declared once, and the one way in which every report gets its figures."""
