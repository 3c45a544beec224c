"""Run one function over many shards, on all cores or on a cluster."""

import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from typing import Any, TypeVar

from chiptree.core.errors import ClusterError, InputError
from chiptree.core.extras import require_extra
from chiptree.core.integers import excerpt
from chiptree.runtime.machine import cores

S = TypeVar("S")
R = TypeVar("R")

_STARTING_PROCESSES = 1.0  # seconds
_CONNECTING = 10


def on_threads(function: Callable[[S], R], shards: Sequence[S]) -> Iterator[R]:
    """Yield the results in order. For work that releases the GIL."""
    if len(shards) <= 1:
        yield from map(function, shards)
        return
    pool = ThreadPoolExecutor(cores())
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


def on_cluster(function: Callable[[S], R], shards: Sequence[S], scheduler: Any) -> Iterator[R]:
    """Yield the results as Dask's workers finish them."""
    with connected(scheduler) as client:
        from distributed import as_completed

        futures = [client.submit(function, shard, pure=False) for shard in shards]
        for _, result in as_completed(futures, loop=client.loop, with_results=True):
            yield result


@contextmanager
def connected(scheduler: Any) -> Iterator[Any]:
    """Give a Dask client for an address or a client, and None for None. This never starts a cluster."""
    if scheduler is None:
        yield None
        return
    require_extra("cluster", "distributed", "A scheduler")
    from distributed import Client, KilledWorker
    from distributed.comm.core import CommClosedError

    if not isinstance(scheduler, Client) and not (isinstance(scheduler, str) and scheduler.strip()):
        raise InputError(
            "the scheduler is an address such as tcp://127.0.0.1:8786, or a dask.distributed Client"
        )
    with ExitStack() as stack:
        try:
            client: Any = scheduler
            if isinstance(scheduler, str):
                client = stack.enter_context(Client(scheduler, timeout=_CONNECTING, set_as_default=False))
            client.wait_for_workers(1, timeout=3 * _CONNECTING)
        except (OSError, ValueError, RuntimeError) as error:
            raise ClusterError(
                f"no scheduler with a worker answers at {scheduler} ({excerpt(str(error), 100)})"
            ) from None
        try:
            yield client
        except (CancelledError, KilledWorker, CommClosedError) as error:
            cure = "Run it again; with a checkpoint, a search resumes"
            raise ClusterError(
                f"the cluster lost part of the work ({excerpt(str(error), 100)}). {cure}"
            ) from None
