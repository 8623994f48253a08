"""Opening rounds, answering in them and closing them."""
