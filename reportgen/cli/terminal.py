"""What the commands print. Users' text is shown as it is and never drives the terminal."""

import contextlib
import re
import shlex
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence

_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def harmless(text: object) -> str:
    """Control characters as visible escapes."""
    shown = _CONTROLS.sub(lambda found: ascii(found[0])[1:-1], str(text))
    return shown.replace("\N{NO-BREAK SPACE}", " ")


def say(text: object = "") -> None:
    """A result, on standard output."""
    print(harmless(text))


def tell(text: object) -> None:
    """A message, on standard error."""
    print(harmless(text), file=sys.stderr)


def command(*arguments: object) -> str:
    """A command to copy into a shell."""
    return shlex.join(["reportgen", *map(str, arguments)])


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table

    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for heading in headings:
        grid.add_column(heading, overflow="fold")
    for row in rows:
        grid.add_row(*map(harmless, row))
    stream = sys.stdout
    # In a log or a pipe there is no edge to wrap at.
    width = None if stream.isatty() else 200
    Console(file=stream, markup=False, emoji=False, highlight=False, width=width).print(grid)


@contextlib.contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """A status line on a terminal, and silence anywhere else."""
    if not sys.stderr.isatty():
        yield lambda _stage: None
        return
    # Drawn only when it changes: a thread that animated it would not survive a fork.
    width = shutil.get_terminal_size().columns - 1

    def show(stage: str) -> None:
        line = " ".join(harmless(stage).split())[:width]
        print(f"\r{line:<{width}}\r", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        show("")
