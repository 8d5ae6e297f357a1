"""Work on another core. It gains only where a library releases Python's lock, as zlib, calamine and NumPy do."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")


def meanwhile(work: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> Callable[[], T]:
    """Start the work. The function that is returned waits for it, and gives its result or raises its error."""
    worker = ThreadPoolExecutor(1)
    future = worker.submit(work, *args, **kwargs)
    worker.shutdown(wait=False)
    return future.result
