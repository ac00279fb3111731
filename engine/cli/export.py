"""Not built yet."""

from engine.cli.text import Commands


def register(commands: Commands) -> None:
    pass
