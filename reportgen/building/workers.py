"""Runs each job in a process of its own, so that not even a crash stops the others."""

import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

Key = TypeVar("Key")
Result = TypeVar("Result")


def cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def run_apart(
    jobs: Mapping[Key, Callable[[], Result]], at_once: int
) -> Iterator[tuple[Key, Result | None]]:
    """Each key with its result as it comes, or with None if its process died."""
    context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    waiting = list(jobs)
    running: dict[Any, tuple[Key, Any]] = {}
    try:
        while waiting or running:
            while waiting and len(running) < at_once:
                key = waiting.pop(0)
                receiver, sender = context.Pipe(duplex=False)
                process = context.Process(target=_work, args=(jobs[key], sender))
                process.start()
                sender.close()
                running[receiver] = key, process
            for receiver in wait(list(running)):
                key, process = running.pop(receiver)
                yield key, _collect(receiver, process)
    finally:
        for _, process in running.values():
            process.terminate()
            process.join()


def _work(job: Callable[[], object], sender: Connection) -> None:
    # Ctrl-C reaches the whole group, and it is the parent that answers it.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    result = job()
    try:
        sender.send(result)
    except BrokenPipeError:
        return  # The parent was killed. The outputs are whole all the same.


def _collect(receiver: Any, process: Any) -> Any:
    try:
        with receiver:
            return receiver.recv()
    except (EOFError, OSError):
        return None
    finally:
        process.join()


def share_out(jobs: Mapping[Key, Callable[[], Result]], at_once: int) -> dict[Key, Result]:
    """Every job's result, from up to `at_once` forks of this process where it can fork."""
    keys, done = list(jobs), {}

    def run_share(first: int) -> dict[Key, Result]:
        try:
            return {key: jobs[key]() for key in keys[first::at_once]}
        except Exception:
            return {}  # They run again below, and raise there.

    if sys.platform == "linux" and 1 < at_once < len(keys):
        shares = {first: partial(run_share, first) for first in range(at_once)}
        for _, results in run_apart(shares, at_once):
            done.update(results or {})
    return {key: done[key] if key in done else jobs[key]() for key in keys}
