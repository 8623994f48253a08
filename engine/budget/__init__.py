"""Sharing a budget among the ranked items."""
