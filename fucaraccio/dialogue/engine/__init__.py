"""Runs a script against a console, and keeps its answers."""
