"""A folder of outputs is always one whole set: the old one or the new."""

import errno
import itertools
import multiprocessing
import os
import signal
import sys

import pytest
from commands import files_in

from reportgen import MachineError
from reportgen.building import outputs

NAMES = ("notebook.pdf", "notebook.html", "results.json")
needs_fork = pytest.mark.skipif(sys.platform != "linux", reason="forks and kills processes")


def edition(mark):
    return dict.fromkeys(NAMES, mark.encode() * 50_000)


def publish_until_killed(folder, steps, exchange):
    """Dies without warning at the given line of outputs.py."""
    counter = itertools.count()

    def trace(frame, event, _argument):
        if frame.f_code.co_filename != outputs.__file__:
            return None
        if event == "line" and next(counter) == steps:
            os.kill(os.getpid(), signal.SIGKILL)
        return trace

    if not exchange:
        outputs._exchange = lambda *_paths: False
    sys.settrace(trace)
    outputs.publish(folder, edition("new"))


def in_process(target, *arguments):
    process = multiprocessing.get_context("fork").Process(target=target, args=arguments)
    process.start()
    return process


@needs_fork
@pytest.mark.parametrize("exchange", [True, False])
def test_a_kill_at_any_line_leaves_a_whole_set(tmp_path, exchange):
    folder, seen = tmp_path / "out", set()
    for steps in itertools.count():
        outputs.publish(folder, edition("old"))
        assert list(tmp_path.iterdir()) == [tmp_path / "out"]
        process = in_process(publish_until_killed, folder, steps, exchange)
        process.join()
        # Between its two renames, a system with no exchange has the old set under another name.
        left = files_in(folder if exchange or folder.exists() else tmp_path / ".out.previous")
        assert left in (edition("old"), edition("new"))
        seen.add(left == edition("new"))
        if process.exitcode == 0:
            break
    assert seen == {True, False}
    assert steps > 30


@needs_fork
def test_builds_into_one_folder_take_turns(tmp_path):
    def publish_often(mark):
        for _ in range(15):
            outputs.publish(tmp_path / "out", edition(mark))

    processes = [in_process(publish_often, mark) for mark in "abc"]
    for process in processes:
        process.join()
    assert [process.exitcode for process in processes] == [0, 0, 0]
    assert files_in(tmp_path / "out") in [edition(mark) for mark in "abc"]
    assert list(tmp_path.iterdir()) == [tmp_path / "out"]


@pytest.mark.parametrize("written", range(len(NAMES)))
def test_a_full_disk_leaves_the_last_set(tmp_path, monkeypatch, written):
    outputs.publish(tmp_path / "out", edition("old"))
    syncs = itertools.count()

    def fill_up(_descriptor):
        if next(syncs) == written:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fill_up)
    with pytest.raises(MachineError, match="No space left"):
        outputs.publish(tmp_path / "out", edition("new"))
    assert files_in(tmp_path / "out") == edition("old")
    assert list(tmp_path.iterdir()) == [tmp_path / "out"]


def test_other_files_are_kept_and_a_stale_package_is_not(tmp_path):
    outputs.publish(tmp_path / "out", edition("old") | {"package.zip": b"old"})
    (tmp_path / "out/minutes.txt").write_bytes(b"mine")
    outputs.publish(tmp_path / "out", edition("new"))
    assert files_in(tmp_path / "out") == edition("new") | {"minutes.txt": b"mine"}
