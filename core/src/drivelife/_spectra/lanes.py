"""Work in threads, in which timing changes no number."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from concurrent.futures import Future

_Step = Callable[[], object]


class Lanes:
    """The steps of one lane run in their order. One round runs while the next is made up."""

    def __init__(self) -> None:
        from concurrent.futures import ThreadPoolExecutor

        self._threads = ThreadPoolExecutor(min(max(os.cpu_count() or 1, 2), 4))
        self._steps: dict[Hashable, list[_Step]] = defaultdict(list)
        self._running: dict[Hashable, Future[None]] = {}

    def __enter__(self) -> Lanes:
        return self

    def __exit__(self, *_: object) -> None:
        self._threads.shutdown(cancel_futures=True)

    def add(self, lane: Hashable, step: Callable[..., object], *arguments: Any) -> None:
        self._steps[lane].append(partial(step, *arguments))

    def start_round(self) -> None:
        """Start the added steps, and wait for those before. The earliest lane's error is raised."""
        before, steps, self._steps = self._running, self._steps, defaultdict(list)
        self._running = {
            lane: self._threads.submit(_run, before.get(lane), own) for lane, own in steps.items()
        }
        for future in before.values():
            future.result()

    def finish(self) -> None:
        self.start_round()


def _run(before: Future[None] | None, steps: Sequence[_Step]) -> None:
    if before:
        before.result()
    for step in steps:
        step()
