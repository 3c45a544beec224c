"""Run one function over many shards, on all cores."""

import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from chiptree.core.jit import cores

S = TypeVar("S")
R = TypeVar("R")

_STARTING_PROCESSES = 1.0  # seconds


def on_threads(function: Callable[[S], R], shards: Sequence[S], threads: int | None = None) -> Iterator[R]:
    """Yield the results in order. For work that releases the GIL."""
    if len(shards) <= 1 or threads == 1:
        yield from map(function, shards)
        return
    pool = ThreadPoolExecutor(threads or cores())
    try:
        yield from pool.map(function, shards)
    finally:
        pool.shutdown(cancel_futures=True)


def on_processes(function: Callable[[S], R], shards: Sequence[S]) -> Iterator[R]:
    """Yield the results in order. For Python code; processes start only once the work proves long."""
    start = time.perf_counter()
    for done, shard in enumerate(shards, 1):
        yield function(shard)
        if (time.perf_counter() - start) / done * (len(shards) - done) > 2 * _STARTING_PROCESSES:
            from joblib import Parallel, delayed  # unlike multiprocessing, it can send a lambda

            yield from Parallel(cores(), return_as="generator")(
                delayed(function)(rest) for rest in shards[done:]
            )
            return
