"""The executor on a Dask cluster, and the choice among the executors."""

import logging
import pickle
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from operator import getitem
from queue import Empty, SimpleQueue
from typing import Any

from chiptree.core.checks import require_scheduler
from chiptree.core.errors import ChiptreeError, ClusterError
from chiptree.core.extras import require_extra
from chiptree.core.integers import excerpt
from chiptree.runtime import progress, sources
from chiptree.runtime.executor import Done, Executor, Job, Processes, Tick, on_threads
from chiptree.runtime.machine import cores

_CONNECTING = 10  # seconds
_OTHER_CODE = "a worker runs other code than this chiptree; install the same on every machine"
_POLL = 1  # seconds between looks at the workers
_WAITING = "the cluster has no worker; waiting until one joins. Ctrl-C stops"


class LostDataError(ClusterError):
    """What lay on a worker is gone, and Dask cannot make it again."""


class Cluster(Executor):
    """Runs jobs on Dask workers. A job's arguments may be handles to what lies on the workers already.

    Dask recomputes what a lost worker had computed, but not what was put on it.
    """

    def __init__(self, client: Any) -> None:
        self._client = client

    @property
    def workers(self) -> int:
        """The threads of all workers."""
        return max(1, _threads(self._client))

    @property
    def own_memory(self) -> int:
        """The memory limits of all workers."""
        workers = self._client.run(
            lambda dask_worker: dask_worker.memory_manager.memory_limit, on_error="ignore"
        )
        return sum(limit or 0 for limit in workers.values())

    def run(self, jobs: Sequence[Job], tick: Tick | None = None) -> Done:
        """Fetch every result. The arguments of these jobs are values, and no handles."""
        calls = (partial(job.function, *job.arguments) for job in jobs)
        return self._gathered([self._client.submit(_on_same_code(call), pure=False) for call in calls], tick)

    def run_keeping(self, jobs: Sequence[Job]) -> Iterator[tuple[int, Any, Any]]:
        """Run jobs that take handles, and return a summary and a bulk.

        Yield each one's number, its summary, and a handle to its bulk.
        """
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
            checked = _on_same_code(job.function)
            pair = submit(checked, *job.arguments, pure=False, workers=near, allow_other_workers=bool(near))
            summaries.append(submit(getitem, pair, 0))
            bulks.append(submit(getitem, pair, 1))
        for number, summary in self._gathered(summaries, None):
            yield number, summary, bulks[number]

    def hold(self, value: Any, small: bool = False) -> Any:
        """Put a value on the workers, and return a handle. Dask can restore a small one if it is lost."""
        if small:
            return self._client.submit(lambda: value, pure=False)
        self.wait_for_worker()
        try:
            return self._client.scatter([value], hash=False)[0]
        except (OSError, KeyError):  # the worker died during the transfer, or just after it
            raise _loss(self._client) from None

    def wait_for_worker(self) -> None:
        """If there is no worker, say so, and wait for as long as the scheduler lives."""
        if _threads(self._client):
            return
        progress.caution(_WAITING)
        demand = self._client.submit(int, pure=False)  # a cluster may start workers only when it has work
        while not _threads(self._client):
            with suppress(TimeoutError):
                self._client.wait_for_workers(1, timeout=_POLL)
        demand.release()
        _require_same_python(self._client)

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
                self.wait_for_worker()


def fetched(handle: Any) -> Any:
    """Bring a value here from the workers."""
    try:
        return handle.result()
    except CancelledError:
        raise _loss(handle.client) from None


def _threads(client: Any) -> int:
    """Ask the scheduler how many threads its workers have, and so learn whether it still answers."""
    if client.status == "running":
        with suppress(OSError):
            return sum(client.nthreads().values())
    raise ClusterError(_lost("the scheduler is gone")) from None


def _loss(client: Any) -> LostDataError:
    """Make the error for a lost worker. If it is the scheduler that was lost, raise the error for that."""
    _threads(client)
    return LostDataError(_lost("a worker is gone"))


def _require_same_python(client: Any) -> None:
    """Refuse another version of Python. Jobs travel as bytecode, which would crash it."""
    ours = sys.version_info[:2]
    versions = client.get_versions()
    machines = [("the scheduler", versions["scheduler"])]
    machines += [("a worker", worker) for worker in versions["workers"].values()]
    for name, machine in machines:
        major, minor, *_ = machine["host"]["python"].split(".")
        if (int(major), int(minor)) != ours:
            raise ClusterError(
                f"{name} runs Python {major}.{minor}, and this chiptree runs {ours[0]}.{ours[1]}; "
                "install the same on every machine"
            )


def _on_same_code(function: Callable[..., Any]) -> Callable[..., Any]:
    """Wrap a function, so that a worker with other code refuses it. Workers may join at any time.

    The function travels as bytes, with all that it holds, and is unpickled only after the check.
    """
    import cloudpickle

    expected = sources.of_package()
    pickled = cloudpickle.dumps(function)
    refusal = _OTHER_CODE  # such a worker knows none of our classes of errors, so it sends this token back

    def checked(*arguments: Any) -> Any:
        """Being local, this travels whole, and so runs whatever the worker has installed."""
        try:
            from chiptree.runtime.sources import of_package
        except ImportError:
            raise RuntimeError(refusal) from None
        if of_package() != expected:
            raise RuntimeError(refusal)
        return pickle.loads(pickled)(*arguments)

    return checked


def _lost(cause: str) -> str:
    cure = "Run it again; with a checkpoint, a search resumes"
    return f"the cluster lost part of the work ({cause}). {cure}"


@contextmanager
def executor_for(scheduler: Any, workers: int | None = None, python: bool = False) -> Iterator[Executor]:
    """Choose the cluster if there is a scheduler; else processes for ``python`` code, or else threads."""
    if scheduler is not None:
        with _connected(scheduler) as client, _explaining_failures(client):
            _require_same_python(client)
            cluster = Cluster(client)
            cluster.wait_for_worker()
            yield cluster
    elif python:
        yield Processes(workers or cores())
    else:
        with on_threads(workers) as threads:
            yield threads


@contextmanager
def _connected(scheduler: Any) -> Iterator[Any]:
    """Give a Dask client for an address or a client. This never starts a cluster."""
    require_extra("cluster", "distributed", "A scheduler")
    from distributed import Client
    from distributed.versions import VersionMismatchWarning

    require_scheduler(scheduler)
    if isinstance(scheduler, Client) and scheduler.status != "running":
        raise ClusterError(f"the Client is {scheduler.status}; connect another")
    if isinstance(scheduler, Client):
        yield scheduler
        return
    with _without_dasks_log():
        try:
            with warnings.catch_warnings(action="ignore", category=VersionMismatchWarning):
                client = Client(scheduler, timeout=_CONNECTING, set_as_default=False)
        except (OSError, ValueError, RuntimeError) as error:
            raise ClusterError(f"no scheduler answers at {scheduler} ({excerpt(str(error), 100)})") from None
        try:
            yield client
        finally:
            with suppress(OSError):  # it cannot take leave of a scheduler that is gone
                client.close()


@contextmanager
def _without_dasks_log() -> Iterator[None]:
    """Keep a client of our own from logging, with tracebacks, the failures that we raise as errors."""
    with ExitStack() as stack:
        for log in map(logging.getLogger, ("distributed", "distributed.client", "tornado.application")):
            stack.callback(log.setLevel, log.level)
            log.setLevel(logging.CRITICAL)
        yield


@contextmanager
def _explaining_failures(client: Any) -> Iterator[None]:
    """Turn what Dask raises for a broken cluster into a `ClusterError`. An error of a job passes."""
    from distributed import KilledWorker
    from distributed.comm.core import CommClosedError

    try:
        yield
    except ChiptreeError:
        raise
    except Exception as error:
        if error.args == (_OTHER_CODE,):
            raise ClusterError(_OTHER_CODE) from None
        _threads(client)  # a client without its scheduler fails in many ways
        if isinstance(error, KilledWorker):
            raise ClusterError(
                _lost("several workers died at one task, perhaps for lack of memory")
            ) from None
        if isinstance(error, CancelledError | CommClosedError):
            raise ClusterError(_lost("a connection broke")) from None
        raise
