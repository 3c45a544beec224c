"""Engines that hold each firing vector as one array, made in one step from the arrays of its sources."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from chiptree.core.arrays import Array
from chiptree.core.errors import TooLargeError
from chiptree.engines.levels.engine import Engine, Report
from chiptree.engines.levels.growth import in_bytes
from chiptree.engines.levels.level import Level, LevelWriter, Shard
from chiptree.engines.levels.problem import Firings, Problem
from chiptree.engines.levels.resources import Resources
from chiptree.engines.levels.stepper import Check, LastMove, NoRoomError, Recipe, Stepper
from chiptree.runtime.cluster import Cluster
from chiptree.runtime.executor import Executor, Job, Threads

_LEAST_ALLOWANCE = 2**25  # bytes for the steps, however little memory was given
_BATCH = 2**16  # the cost of a job that is worth handing to a thread


class TooLittleMemoryError(TooLargeError):
    """One firing vector does not fit in the memory."""


MakeStepper = Callable[[int, Check | None], Stepper]  # from the bytes allowed, and a check


class Task(NamedTuple):
    """How to make one firing vector. One that is not ``kept`` is only counted."""

    firings: Firings
    sources: tuple[Firings, ...]
    recipe: Recipe
    cost: int
    kept: bool

    def run_with(self, **choices: Any) -> "Task":
        """Change how the kernels are run."""
        return self._replace(recipe=self.recipe._replace(**choices))


class VectorEngine(Engine):
    """Runs a level's tasks side by side, on threads or on a cluster."""

    def __init__(self, problem: Problem, resources: Resources, make_stepper: MakeStepper) -> None:
        """``make_stepper`` is also sent to the workers of a cluster."""
        super().__init__(problem, resources)
        self._make_stepper = make_stepper
        self._allowance = max(self.budget, _LEAST_ALLOWANCE)
        self._most_taken = 0
        self._idle: list[Stepper] = []
        self.check: Check | None = None

    @abstractmethod
    def _tasks(self, level: Level, keep_all: bool) -> list[Task]:
        """List the tasks that make the next level."""

    def last_move(self, vertex: int, heights: tuple[int, ...], source: Shard) -> LastMove:
        """Describe the move of a vertex that leaves these piles."""
        before = self.problem.moved(heights, vertex, -1)
        return LastMove(vertex, self.problem.targets[vertex], before, source.represented)

    def fill(self, executor: Executor, level: Level, writer: LevelWriter, report: Report) -> None:
        """Run the tasks, the longest first."""
        tasks = sorted(self._tasks(level, keep_all=writer.durable), key=lambda task: -task.cost)
        total, done = sum(task.cost for task in tasks), 0
        if isinstance(executor, Cluster):
            costs = self._on_cluster(executor, tasks, level, writer)
        else:
            assert isinstance(executor, Threads)
            costs = self._on_threads(executor, tasks, level, writer, lambda: report(done / total, 0))
        try:
            for cost in costs:
                done += cost
                report(done / total, 0)
        except NoRoomError as error:
            raise TooLittleMemoryError(
                f"level {level.number + 1} of {self.problem.levels} needs over {in_bytes(error.args[0])} at "
                f"once, and `memory=` leaves {in_bytes(self._allowance)} for that. Raise it. "
                f"Or: {self.instead}"
            ) from None
        finally:
            if done < total or level.number + 1 == self.problem.levels:
                self._idle.clear()  # they refer to this engine, so they would wait for the garbage collector

    def _task_bytes(self) -> tuple[int, int]:
        """A vector is made in one piece."""
        return self._most_taken, self._allowance

    def _on_threads(
        self, threads: Threads, tasks: list[Task], level: Level, writer: LevelWriter, tick: Callable[[], None]
    ) -> Iterator[int]:
        """Give each thread its share of the memory. A task that needs more runs alone, afterwards."""

        def check() -> None:
            """End a step that is no longer wanted."""
            threads.require_running()
            if self.check:
                self.check()

        def run(batch: Sequence[Task], stepper: Stepper) -> None:
            for task in batch:
                states, made = stepper.step(task.recipe, *map(level.whole, task.sources))
                writer.keep(Shard(task.firings, len(made), states), made if task.kept else None)
            self._most_taken = max(self._most_taken, stepper.taken)

        def run_in_share(batch: Sequence[Task]) -> list[Task]:
            """Run a batch with a stepper that is free, and return the tasks that found no room."""
            share, crowded = self._allowance // threads.workers, []
            try:
                stepper = self._idle.pop()
            except IndexError:
                stepper = self._make_stepper(share, check)
            for task in batch:
                try:
                    run([task], stepper)
                except NoRoomError:
                    crowded.append(task)
                    stepper = self._make_stepper(share, check)
            self._idle.append(stepper)
            return crowded

        batches, alone = list(_batches(tasks)), []
        for number, crowded in threads.run([Job(run_in_share, (batch,)) for batch in batches], tick):
            alone += crowded
            yield sum(task.cost for task in batches[number]) - sum(task.cost for task in crowded)
        for task in alone:
            self._idle.clear()  # give their memory back
            run([task], self._make_stepper(self._allowance, self.check))
            yield task.cost

    def _on_cluster(
        self, cluster: Cluster, tasks: list[Task], level: Level, writer: LevelWriter
    ) -> Iterator[int]:
        """Leave each array on the worker that made it."""
        level.send_to(cluster)
        jobs = []
        for task in tasks:
            remote = _RemoteStep(self._make_stepper, self._allowance, task.recipe)
            sources = tuple(level.shards[firings][0].future for firings in task.sources)
            jobs.append(Job(remote.run, sources, task.cost))
        for number, (length, states), future in cluster.run_keeping(jobs):
            task = tasks[number]
            writer.adopt(Shard(task.firings, length, states, future=future if task.kept else None))
            yield task.cost


class _RemoteStep(NamedTuple):
    """What a worker needs for one task, besides its sources."""

    make_stepper: MakeStepper
    allowance: int
    recipe: Recipe

    def run(self, *sources: Array) -> tuple[tuple[int, int], Array]:
        states, made = self.make_stepper(self.allowance, None).step(self.recipe, *sources)
        return (len(made), states), made


def _batches(tasks: list[Task]) -> Iterator[list[Task]]:
    """Join consecutive small tasks."""
    batch, cost = [], 0
    for task in tasks:
        batch.append(task)
        cost += task.cost
        if cost >= _BATCH:
            yield batch
            batch, cost = [], 0
    if batch:
        yield batch
