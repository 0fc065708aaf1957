"""Worker threads, arranged so that the caller can still report progress and cancel."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from threading import Event
from typing import Self, TypeVar

Item = TypeVar("Item")
Answer = TypeVar("Answer")

MOST_THREADS = 8
SECONDS_BETWEEN_REPORTS = 0.05


class Workers:
    """`progress` is called on the caller's thread alone. Whatever it raises stops the work."""

    def __init__(self, threads: int | None, progress: Callable[[float], None] | None) -> None:
        self.pool = ThreadPoolExecutor(threads or min(MOST_THREADS, _cores()), "monte-carlo")
        self.progress = progress
        self.done = 0.0
        self.stopped = Event()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.stopped.set()
        self.pool.shutdown(cancel_futures=True)

    def report(self, done: float) -> None:
        self.done = max(self.done, done)
        if self.progress:
            self.progress(self.done)

    def map(self, work: Callable[[Item], Answer], items: Iterable[Item], until: float = 0) -> list[Answer]:
        """The answers in the items' order, while progress moves on to `until`."""
        futures: list[Future[Answer]] = [self.pool.submit(work, item) for item in items]
        start, answers = self.done, []
        for number, future in enumerate(futures, 1):
            while not wait([future], SECONDS_BETWEEN_REPORTS).done:
                self.report(self.done)
            answers.append(future.result())
            self.report(start + (until - start) * number / len(futures))
        return answers


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
