"""Life tables: from rates, from models, closed and smoothed."""
