"""The command line, and the wiring of everything else.

Each command imports what it needs, so that `analyse` never loads Telegram or the database.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cli.analyse import analyse

if TYPE_CHECKING:
    from settings import Settings

app = typer.Typer(
    help="Take an expert panel from pair comparisons to an agreed ranking.",
    add_completion=False,
    no_args_is_help=False,
    pretty_exceptions_enable=False,  # they would print local variables, the token among them
)


@app.callback(invoke_without_command=True)
def run_by_default(context: typer.Context) -> None:
    if context.invoked_subcommand is None:
        run()


@app.command()
def run() -> None:
    """Run the bot, as set up in the environment or in .env."""
    from cli import operating

    with _settings() as settings:
        operating.run(settings, typer.echo)


app.command()(analyse)


@app.command()
def demo(
    auto: Annotated[bool, typer.Option("--auto", help="Run unattended, in the terminal.")] = False,
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 0,
) -> None:
    """Try the bot with simulated experts. Needs no token and no network, and keeps nothing."""
    from demo.command import run_demo
    from service.running import running
    from settings import Settings

    # Unlike the constructor, `model_construct` reads neither the environment nor .env.
    status = run_demo(lambda values: running(Settings.model_construct(**values)), auto, port)
    raise typer.Exit(status)


@app.command()
def check(
    mail_to: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Also send a real mail there.")
    ] = None,
) -> None:
    """Test the settings, the database, the token, the webhook and the mail server."""
    from cli import operating

    with _settings() as settings:
        operating.check(settings, typer.echo, mail_to)


@app.command()
def links() -> None:
    """Print a new personal link for each moderator who works in a browser."""
    from cli import operating

    with _settings() as settings:
        operating.print_links(settings, typer.echo)


@app.command()
def backup(file: Annotated[Path, typer.Argument(help="The new file to write.")]) -> None:
    """Take a consistent copy of the SQLite database, also while the bot runs."""
    from cli import operating

    with _settings() as settings:
        operating.back_up(settings, file)
    typer.echo(f"Saved {file.resolve()}")


@app.command()
def restore(file: Annotated[Path, typer.Argument(help="A file that `backup` wrote.")]) -> None:
    """Put a backup in place of the SQLite database. Stop the bot first."""
    from cli import operating

    with _settings() as settings:
        operating.restore(settings, file, typer.echo)


@contextmanager
def _settings() -> Iterator["Settings"]:
    """Load the settings, and turn what the operator can mend into a message and exit status 2."""
    from models.database import StorageError
    from settings import SettingsError, load_settings

    try:
        yield load_settings()
    except (SettingsError, StorageError) as error:
        typer.echo(str(error), err=True)
        raise typer.Exit(2) from None


def main() -> None:
    app(prog_name="pairpanel")


if __name__ == "__main__":
    main()
