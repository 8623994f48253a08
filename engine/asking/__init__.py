"""Which first answers to ask for."""
