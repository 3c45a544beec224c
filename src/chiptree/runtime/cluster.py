"""The executor on a Dask cluster, and the choice among the executors."""

from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager
from operator import getitem
from typing import Any

from chiptree.core.errors import ClusterError, InputError
from chiptree.core.extras import require_extra
from chiptree.core.integers import excerpt
from chiptree.runtime.executor import Done, Executor, Job, Processes, Tick, on_threads
from chiptree.runtime.machine import cores

_CONNECTING = 10  # seconds


class Cluster(Executor):
    """Runs jobs on Dask workers. A job's arguments may be handles to what lies on the workers already.

    Dask recomputes what a lost worker held.
    """

    def __init__(self, client: Any) -> None:
        """Use a connected client."""
        self._client = client

    @property
    def workers(self) -> int:
        """The threads of all workers."""
        return max(1, sum(self._client.nthreads().values()))

    @property
    def own_memory(self) -> int:
        """The memory limits of all workers."""
        workers = self._client.run(lambda dask_worker: dask_worker.memory_manager.memory_limit)
        return sum(limit or 0 for limit in workers.values())

    def run(self, jobs: Sequence[Job], tick: Tick | None = None) -> Done:
        """Fetch every result."""
        submit = self._client.submit
        return self._gathered([submit(job.function, *job.arguments, pure=False) for job in jobs], tick)

    def run_keeping(self, jobs: Sequence[Job]) -> Iterator[tuple[int, Any, Any]]:
        """Run jobs that return a summary and a bulk. Yield each one's number, its summary, and a handle."""
        submit = self._client.submit
        # Left to itself, Dask keeps every job beside its sources, and so on the worker that had the start.
        loads = [
            (0.0, address) for address, threads in self._client.nthreads().items() for _ in range(threads)
        ]
        summaries, bulks = [], []
        for job in jobs:
            near = None
            if loads:
                load, near = min(loads)
                loads[loads.index((load, near))] = load + job.cost, near
            pair = submit(
                job.function, *job.arguments, pure=False, workers=near, allow_other_workers=bool(near)
            )
            summaries.append(submit(getitem, pair, 0))
            bulks.append(submit(getitem, pair, 1))
        for number, summary in self._gathered(summaries, None):
            yield number, summary, bulks[number]

    def hold(self, value: Any, small: bool = False) -> Any:
        """Put a value on the workers, and return a handle. Dask can restore a small one if it is lost."""
        if small:
            return self._client.submit(_Kept(value).value, pure=False)
        return self._client.scatter([value], hash=False)[0]

    def _gathered(self, futures: list[Any], tick: Tick | None) -> Done:
        """Yield the results of futures as they finish."""
        from distributed import as_completed

        numbers = {future: number for number, future in enumerate(futures)}
        for future in as_completed(futures, loop=self._client.loop):
            yield numbers[future], future.result()
            if tick:
                tick()


class _Kept:
    """A value that travels inside a task, and so can be had again."""

    def __init__(self, value: Any) -> None:
        """Keep the value."""
        self._value = value

    def value(self) -> Any:
        """Return it."""
        return self._value


@contextmanager
def executor_for(scheduler: Any, workers: int | None = None, python: bool = False) -> Iterator[Executor]:
    """Choose the cluster if there is a scheduler; else processes for ``python`` code, or else threads."""
    if scheduler is not None:
        with _connected(scheduler) as client:
            yield Cluster(client)
    elif python:
        yield Processes(workers or cores())
    else:
        with on_threads(workers) as threads:
            yield threads


@contextmanager
def _connected(scheduler: Any) -> Iterator[Any]:
    """Give a Dask client for an address or a client. This never starts a cluster."""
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
