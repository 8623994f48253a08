"""News about invitations by mail."""
