"""One expert's answers so far, and what they are asked next."""
