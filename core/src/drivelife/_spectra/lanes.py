"""Work in threads, in which timing changes no number."""

from __future__ import annotations

import os
from collections import defaultdict, deque
from collections.abc import Callable, Hashable
from functools import partial
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from concurrent.futures import Future

_Step = Callable[[], object]


class Lanes:
    """The steps of one lane run in their order. One round runs while the next is made up."""

    def __init__(self) -> None:
        from concurrent.futures import ThreadPoolExecutor

        # The caller has a core of its own.
        self._threads = ThreadPoolExecutor(min(max((os.cpu_count() or 1) - 1, 1), 4))
        self._steps: dict[Hashable, deque[_Step]] = defaultdict(deque)
        self._running: dict[Future[None], deque[_Step]] = {}

    def __enter__(self) -> Lanes:
        return self

    def __exit__(self, *_: object) -> None:
        self._threads.shutdown(cancel_futures=True)

    def add(self, lane: Hashable, step: Callable[..., object], *arguments: Any) -> None:
        self._steps[lane].append(partial(step, *arguments))

    def start_round(self) -> None:
        """Of the steps that were added since the last one, once that is finished."""
        self.finish()
        self._running = {self._threads.submit(_run, own): own for own in self._steps.values()}
        self._steps.clear()

    def finish(self) -> None:
        """Rather than wait, the caller takes the lanes that no thread has begun."""
        for future, steps in reversed(self._running.items()):
            if future.cancel():
                _run(steps)
        for future in self._running:
            if not future.cancelled():
                future.result()
        self._running = {}


def _run(steps: deque[_Step]) -> None:
    while steps:
        steps.popleft()()  # which frees its samples
