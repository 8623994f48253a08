"""Telegram: commands, buttons, screens, delivery and the scheduled sweep."""
