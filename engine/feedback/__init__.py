"""Which answers to ask for after a round."""
