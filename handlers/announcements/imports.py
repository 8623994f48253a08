"""News about answers from files."""
