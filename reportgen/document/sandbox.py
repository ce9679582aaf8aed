"""Runs a project's own templates beside ours, where they can read results and nothing else."""

import contextlib
import functools
import traceback
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from jinja2 import Environment, FileSystemLoader, Template, TemplateSyntaxError, nodes
from jinja2.environment import TemplateModule
from jinja2.sandbox import ImmutableSandboxedEnvironment
from pydantic import BaseModel

from reportgen.building.locations import TEMPLATES
from reportgen.errors import ReportgenError, refusal, suggestion
from reportgen.project.core.section import ConflictError
from reportgen.project.sections.document.house_style import OwnText

# Before a name, it means our template even where the project has one of that name.
STOCK = "reportgen/"
_HARMLESS = {"builtins", "collections", "datetime", "jinja2", "markupsafe", "reportgen"}


class _Template(Template):
    def make_module(self, *arguments: Any, **keywords: Any) -> TemplateModule:
        """A project's copy of our macros may be from a release that had fewer macros, or fewer
        entries in a table of words. It gets ours for those."""
        module, name = super().make_module(*arguments, **keywords), self.name or ""
        loader = self.environment.loader
        if isinstance(loader, Loader) and name in loader.own and (TEMPLATES / name).is_file():
            for key, ours in vars(self.environment.get_template(STOCK + name).module).items():
                theirs = vars(module).setdefault(key, ours)
                if isinstance(theirs, dict) and isinstance(ours, dict):
                    theirs.update(ours | theirs)
        return module


class Sandbox(ImmutableSandboxedEnvironment):
    template_class = _Template

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        kind: type = type(obj)
        return _harmless(kind, attr) and super().is_safe_attribute(obj, attr, value)


@functools.cache
def _harmless(kind: type, attribute: str) -> bool:
    # Paths, NumPy arrays and pydantic's own methods can all open files.
    if issubclass(kind, BaseModel) and attribute in dir(BaseModel):
        return False
    return kind.__module__.partition(".")[0] in _HARMLESS


class Loader(FileSystemLoader):
    def __init__(self, own: Mapping[str, OwnText]) -> None:
        super().__init__(TEMPLATES)
        self.own = own

    def get_source(
        self, environment: Environment, template: str
    ) -> tuple[str, str, Callable[[], bool]]:
        if template in self.own:
            return self.own[template].text, self.own[template].place, lambda: True
        return super().get_source(environment, template.removeprefix(STOCK))


def refuse_idle(environment: Environment, own: Mapping[str, OwnText]) -> None:
    """Jinja ignores a misspelt file or block, and the notebook would silently keep ours."""
    stock = FileSystemLoader(TEMPLATES).list_templates() if own else []
    trees = {name: environment.parse(file.text, name, file.place) for name, file in own.items()}
    named = {
        node.value
        for tree in trees.values()
        for node in tree.find_all(nodes.Const)
        if isinstance(node.value, str)
    }
    for name, tree in trees.items():
        if name not in stock and name not in named:
            message = "replaces none of the notebook's templates, and no other includes it."
            raise refusal(own[name].place, f"{message} {suggestion(name, stock)}")
        parent = getattr(getattr(tree.find(nodes.Extends), "template", None), "value", "")
        if parent == name:
            raise refusal(own[name].place, f'extends itself. Ours is called "{STOCK}{name}".')
        if parent.startswith(STOCK) and parent.removeprefix(STOCK) in stock:
            source = (TEMPLATES / parent.removeprefix(STOCK)).read_text(encoding="utf-8")
            known = [block.name for block in environment.parse(source).find_all(nodes.Block)]
            for block in tree.body:
                if isinstance(block, nodes.Block) and block.name not in known:
                    raise refusal(
                        f"{own[name].place}:{block.lineno}",
                        f'there is no block "{block.name}". {suggestion(block.name, known)}',
                    )


@contextlib.contextmanager
def faults_placed(own: Mapping[str, OwnText]) -> Iterator[None]:
    """With a project's own templates in play, a failure to render is theirs to correct."""
    try:
        yield
    except (ReportgenError, ConflictError, MemoryError):
        raise
    except Exception as error:
        if not own:
            raise
        places = {file.place for file in own.values()}
        frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename in places]
        cause = error.message if isinstance(error, TemplateSyntaxError) else error
        message = f"{type(error).__name__}: {cause}."
        if frames:
            raise refusal(f"{frames[-1].filename}:{frames[-1].lineno}", message) from None
        raise ConflictError(message, "document", "templates") from None
