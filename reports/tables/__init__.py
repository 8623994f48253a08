"""A result as tables of unformatted values."""
