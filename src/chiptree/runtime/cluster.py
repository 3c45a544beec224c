"""The executor on a Dask cluster, and the choice among the executors."""

import pickle
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager
from operator import getitem
from queue import Empty, SimpleQueue
from typing import Any

from chiptree.core.errors import ChiptreeError, ClusterError, InputError
from chiptree.core.extras import require_extra
from chiptree.core.integers import excerpt
from chiptree.runtime import progress, sources
from chiptree.runtime.executor import Done, Executor, Job, Processes, Tick, on_threads
from chiptree.runtime.machine import cores

_CONNECTING = 10  # seconds
_OTHER_CODE = "a worker runs other code than this chiptree; install the same on every machine"
_POLL = 1  # seconds between looks at the workers


class LostDataError(ClusterError):
    """What lay on a worker is gone, and Dask cannot make it again."""


class Cluster(Executor):
    """Runs jobs on Dask workers. A job's arguments may be handles to what lies on the workers already.

    Dask recomputes what a lost worker had computed, but not what was put on it.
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
        return self._gathered([submit(_on_same_code(job), *job.arguments, pure=False) for job in jobs], tick)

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
                _on_same_code(job), *job.arguments, pure=False, workers=near, allow_other_workers=bool(near)
            )
            summaries.append(submit(getitem, pair, 0))
            bulks.append(submit(getitem, pair, 1))
        for number, summary in self._gathered(summaries, None):
            yield number, summary, bulks[number]

    def hold(self, value: Any, small: bool = False) -> Any:
        """Put a value on the workers, and return a handle. Dask can restore a small one if it is lost."""
        if small:
            return self._client.submit(lambda: value, pure=False)
        self._require_worker()
        return self._client.scatter([value], hash=False)[0]

    def _gathered(self, futures: list[Any], tick: Tick | None) -> Done:
        """Yield the results of futures as they finish."""
        finished: SimpleQueue[int] = SimpleQueue()
        for number, future in enumerate(futures):
            future.add_done_callback(lambda _, number=number: finished.put(number))
        for _ in futures:
            number = self._next(finished)
            yield number, fetched(futures[number])
            if tick:
                tick()

    def _next(self, finished: SimpleQueue[int]) -> int:
        """Wait for a job to finish, as long as there is a worker to do it."""
        while True:
            try:
                return finished.get(timeout=_POLL)
            except Empty:
                self._require_worker()

    def _require_worker(self) -> None:
        """Wait a while for a worker if there is none, and then give up."""
        if self._client.status != "running":
            raise ClusterError(_lost("the scheduler is gone"))
        if not self._client.nthreads():
            progress.notice(f"the cluster has no worker; waiting {3 * _CONNECTING:g} s for one")
            try:
                self._client.wait_for_workers(1, timeout=3 * _CONNECTING)
            except TimeoutError:
                raise ClusterError(_lost("no worker is left")) from None


def fetched(handle: Any) -> Any:
    """Bring a value here from the workers."""
    try:
        return handle.result()
    except CancelledError as error:
        raise LostDataError(_lost(error)) from None


def _on_same_code(job: Job) -> Callable[..., Any]:
    """Wrap a job's function, so that a worker with other code refuses it. Workers may join at any time."""
    import cloudpickle

    expected, function, refusal = sources.of_package(), cloudpickle.dumps(job.function), _OTHER_CODE

    def checked(*arguments: Any) -> Any:
        """Being local, this travels whole, and so runs whatever the worker has installed."""
        try:
            from chiptree.runtime.sources import of_package
        except ImportError:
            raise RuntimeError(refusal) from None
        if of_package() != expected:
            raise RuntimeError(refusal)
        return pickle.loads(function)(*arguments)

    return checked


def _lost(cause: object) -> str:
    """Say that work was lost, and what to do."""
    cure = "Run it again; with a checkpoint, a search resumes"
    return f"the cluster lost part of the work ({excerpt(str(cause), 100)}). {cure}"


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
    if isinstance(scheduler, Client) and scheduler.status != "running":
        raise ClusterError(f"the Client is {scheduler.status}; connect another")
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
        except ChiptreeError:
            raise
        except (CancelledError, KilledWorker, CommClosedError) as error:
            raise ClusterError(_lost(error)) from None
        except Exception as error:
            if error.args == (_OTHER_CODE,):
                raise ClusterError(_OTHER_CODE) from None
            if client.status != "running":  # a client without its scheduler fails in many ways
                raise ClusterError(_lost("the scheduler is gone")) from None
            raise
