"""One way to run independent jobs: on threads, in processes, or on a Dask cluster."""

import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import contextmanager
from itertools import islice
from typing import Any, NamedTuple

from chiptree.runtime.machine import cores

Done = Iterator[tuple[int, Any]]  # the number of each job and its result, as they finish
Tick = Callable[[], None]

_TICK = 0.2  # seconds
_STARTING_PROCESSES = 1.0


class Job(NamedTuple):
    """A function and its arguments. ``cost`` is in any unit, and serves to share the jobs out."""

    function: Callable[..., Any]
    arguments: tuple[Any, ...] = ()
    cost: float = 1

    def __call__(self) -> Any:
        """Do the job here."""
        return self.function(*self.arguments)


class Executor(ABC):
    """Runs jobs side by side."""

    @property
    @abstractmethod
    def workers(self) -> int:
        """How many jobs can run at once."""

    @property
    def own_memory(self) -> int:
        """The bytes that the workers have besides this process's."""
        return 0

    @abstractmethod
    def run(self, jobs: Sequence[Job], tick: Tick | None = None) -> Done:
        """Start the jobs in order, and yield their results. ``tick`` is called now and then meanwhile."""

    def results(self, jobs: Sequence[Job]) -> list[Any]:
        """Run the jobs, and return their results in their order."""
        finished = dict(self.run(jobs))
        return [finished[number] for number in range(len(jobs))]


class Threads(Executor):
    """For work that releases the GIL. The jobs share this process's memory."""

    def __init__(self, workers: int) -> None:
        """Start no thread until there is work for it."""
        self._workers = workers
        self._pool = ThreadPoolExecutor(workers)
        self._stopped = threading.Event()

    @property
    def workers(self) -> int:
        return self._workers

    def run(self, jobs: Sequence[Job], tick: Tick | None = None) -> Done:
        """Run a lone job here, unless somebody wants to hear of it meanwhile."""
        if len(jobs) == 1 and tick is None:
            yield 0, jobs[0]()
            return
        numbers = {self._pool.submit(job.function, *job.arguments): number for number, job in enumerate(jobs)}
        order = iter(list(numbers))
        window = set(islice(order, 4 * self._workers))
        try:
            while window:  # waiting on all of many jobs, again and again, would take quadratic time
                finished, window = wait(window, _TICK, FIRST_COMPLETED)
                for future in finished:
                    yield numbers.pop(future), future.result()
                window.update(islice(order, len(finished)))
                if tick:
                    tick()
        finally:
            if numbers:  # an error or an interrupt: let no job outlive it
                self._stopped.set()
                self._pool.shutdown(cancel_futures=True)

    def require_running(self) -> None:
        """For a long job to call between its steps: end it if the run has been given up."""
        if self._stopped.is_set():
            raise InterruptedError

    def close(self) -> None:
        self._stopped.set()
        self._pool.shutdown(cancel_futures=True)


class Processes(Executor):
    """For Python code. Processes start only once the work proves long, and if it can be sent to them."""

    def __init__(self, workers: int) -> None:
        """Start no process yet."""
        self._workers = workers

    @property
    def workers(self) -> int:
        return self._workers

    def run(self, jobs: Sequence[Job], tick: Tick | None = None) -> Done:
        """Do the first jobs here, and judge the rest by the time that they took."""
        start, can_send = time.perf_counter(), self._workers > 1
        for done, job in enumerate(jobs, 1):
            yield done - 1, job()
            time_left = (time.perf_counter() - start) / done * (len(jobs) - done)
            if can_send and time_left > 2 * _STARTING_PROCESSES and (can_send := _picklable(job)):
                from joblib import Parallel, delayed  # unlike multiprocessing, it can send a lambda

                results = Parallel(self._workers, return_as="generator")(
                    delayed(job)() for job in jobs[done:]
                )
                yield from enumerate(results, done)
                return


@contextmanager
def on_threads(workers: int | None = None) -> Iterator[Threads]:
    """Give threads for the length of a ``with`` block; by default one for each core."""
    threads = Threads(workers or cores())
    try:
        yield threads
    finally:
        threads.close()


def _picklable(job: Job) -> bool:
    """Tell whether a job can be sent to another process."""
    from joblib.externals.loky.backend.reduction import dumps

    try:
        dumps(job)
    except Exception:  # pickling fails in many ways
        return False
    return True
