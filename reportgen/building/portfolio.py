"""index.html: the verdicts of every notebook in an output folder."""

from collections.abc import Sequence
from pathlib import Path

from reportgen.building.locations import TEMPLATES
from reportgen.building.outputs import locked, machine_errors, replace_file
from reportgen.building.record import read_record

INDEX_FILE = "index.html"
_OUR_MARK = b'<meta name="generator" content="reportgen">'


def write_index(out: Path, failed: Sequence[str], create: bool) -> bool:
    """Brings the index up to date. False if one was wanted and another's file has its name."""
    index = out / INDEX_FILE
    with machine_errors(index):
        if not index.exists():
            if not create:
                return True
        elif not index.is_file() or _OUR_MARK not in index.read_bytes():
            return not create
        out.mkdir(parents=True, exist_ok=True)
        with locked(out):
            replace_file(index, _page(out, failed).encode(errors="replace"))
    return True


def _page(out: Path, failed: Sequence[str]) -> str:
    import jinja2

    built = {path.name: read_record(path) for path in out.glob("[!.]*/")}
    names = sorted({*failed, *(name for name, record in built.items() if record)})
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES), autoescape=True, undefined=jinja2.StrictUndefined
    )
    projects = [(name, built.get(name), name in failed) for name in names]
    return environment.get_template("portfolio.html.j2").render(projects=projects)
