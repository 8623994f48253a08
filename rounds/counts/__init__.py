"""The tallies of a study: what each rests on, what it found, and what follows from it."""
