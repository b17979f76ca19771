"""From long tables to a run."""
