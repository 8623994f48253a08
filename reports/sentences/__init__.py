"""A result in plain words."""
