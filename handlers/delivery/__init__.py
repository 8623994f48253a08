"""The loops that move updates in, and messages and chores out."""
