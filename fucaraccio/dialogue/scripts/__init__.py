"""The questions. A script has no side effects, since going back runs it again."""
