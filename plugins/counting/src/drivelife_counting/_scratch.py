"""Working memory. Fresh pages for each block would cost more than the counting itself."""

from __future__ import annotations

import ctypes
import math
import mmap
import sys
import threading
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

_OF_THREAD = threading.local()


def aligned(*shape: int) -> NDArray[np.float64]:
    """Zeros that start a line of the cache."""
    size = math.prod(shape)
    # Pages of its own: those never written cost nothing, and all return to the system when freed.
    memory = mmap.mmap(-1, 8 * size or 1, access=mmap.ACCESS_COPY)
    return np.frombuffer(memory, count=size).reshape(shape)


def scratch(purpose: str, *shape: int, dtype: DTypeLike = np.float64) -> NDArray[Any]:
    """Numbers of 8 bytes, which hold until this thread asks for the same ``purpose`` again."""
    size, kept = math.prod(shape), vars(_OF_THREAD)
    if purpose not in kept or len(kept[purpose]) < size:
        # Memory that is never written costs nothing.
        kept[purpose] = aligned(size + size // 2).view(dtype)
    rows: NDArray[Any] = kept[purpose][:size].reshape(shape)
    return rows


def hand_back() -> None:
    """The GNU C library keeps what a thread has freed, where no other thread can use it."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
