"""The moderator's pages and the room's screen, rendered on the server."""
