"""News about a panel and its moderators."""
