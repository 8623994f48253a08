"""The `pairpanel` command.

A wheel keeps the bot's packages in `pairpanel/_app`, since names such as `channels`, `models` and
`settings` belong to others too. Only this command, and the workers that inherit its path, see them.
"""

import sys
from pathlib import Path


def find_the_bot() -> None:
    """Put its packages first on the path: those of the wheel, or else those of the checkout."""
    here = Path(__file__).parent
    sys.path.insert(0, str(here / "_app" if (here / "_app").is_dir() else here.parent))


def main() -> None:
    find_the_bot()
    import bot

    bot.main()


if __name__ == "__main__":
    main()
