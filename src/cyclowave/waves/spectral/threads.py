"""The threads that help a run, each kept to cores of its own."""

import os
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager, suppress


def _keep_to(cores: list[int]) -> None:
    with suppress(OSError):  # a container may forbid it, and the run is then only slower
        os.sched_setaffinity(0, cores)  # 0 is the calling thread


@contextmanager
def helper_threads(threads: int) -> Iterator[Executor | None]:
    """A pool of all but the calling thread, or None if that is the only one.

    Helpers sleep between the halves of a step. In a virtual machine Linux then wakes them on the
    caller's core, and they gain nothing. So the cores are dealt out for as long as the run lasts.
    """
    cores = sorted(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else []
    if threads == 1:
        yield None
    elif len(cores) < threads:
        with ThreadPoolExecutor(threads - 1) as pool:
            yield pool
    else:
        own, *others = (cores[first::threads] for first in range(threads))
        try:
            _keep_to(own)
            with ThreadPoolExecutor(
                threads - 1, initializer=lambda: _keep_to(others.pop())
            ) as pool:
                yield pool
        finally:
            _keep_to(cores)
