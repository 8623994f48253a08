"""News about what a study asks."""
