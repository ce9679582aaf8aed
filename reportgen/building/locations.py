"""Where things are: the templates, the project file, and its output folder."""

from pathlib import Path

from reportgen.errors import refusal

PROJECT_FILE = "project.yaml"
PACKAGE = Path(__file__).parent.parent
# Inside the package in a wheel; beside it in a checkout.
TEMPLATES = (
    PACKAGE / "templates" if (PACKAGE / "templates").is_dir() else PACKAGE.parent / "templates"
)


def find_project_file(path: Path) -> Path:
    try:
        if path.is_dir():
            if not (path / PROJECT_FILE).is_file():
                raise refusal(path, f'holds no {PROJECT_FILE}. "reportgen new" writes one.')
            return path / PROJECT_FILE
        if not path.is_file():
            raise refusal(path, "there is no such project folder or file.")
    except OSError as error:
        raise refusal(path, f"cannot be read: {error.strerror}.") from None
    return path


def output_name(path: Path) -> str:
    """The project folder's name, or the stem of a project file with a name of its own."""
    absolute = path.absolute()
    if absolute.name == PROJECT_FILE:
        return output_name(absolute.parent)
    if absolute.suffix.lower() in (".yaml", ".yml") or absolute.is_file():
        return absolute.name if absolute.is_dir() else absolute.stem
    return absolute.resolve().name if absolute.name == ".." else absolute.name


def written_path(folder: Path, written: str) -> Path:
    """A path as a project file gives it, with either kind of slash."""
    return folder / written.replace("\\", "/")
