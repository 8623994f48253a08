"""A strict stand-in for Telegram's Bot API, on loopback, with users that a program can play."""

from demo.botapi.chats import Group, User
from demo.botapi.files import File
from demo.botapi.keyboards import Button
from demo.botapi.messages import Message
from demo.botapi.server import BotApiServer
from demo.botapi.taps import Tap

__all__ = ["BotApiServer", "Button", "File", "Group", "Message", "Tap", "User"]
