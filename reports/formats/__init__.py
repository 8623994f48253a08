"""A result as a file, or on a terminal."""
