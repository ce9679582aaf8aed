"""The fault trees keys of the project file."""

import os
from pathlib import Path
from typing import Any, Self

from pydantic import Field, PrivateAttr, ValidationInfo, model_validator

from reportgen.errors import Problem
from reportgen.project.core.quantities import Share
from reportgen.project.core.section import File, Section, context_of, short_form
from reportgen.project.sections.fault_trees.loading import read_tree_files
from reportgen.project.sections.fault_trees.tree_file import Severity, TreeFile
from reportgen.readers.trees.model import EventNode, TreeModel


class Thresholds(Section):
    """What is too mild or too unlikely to follow up. They are set before the analysis."""

    severity: Severity | None = None
    """A top event that is less severe gets its probability and no more."""
    probability: Share | None = None
    """A gate that is less probable is not drawn out, and such a cut set is not listed."""


class FaultTrees(TreeFile):
    """One model, from the files and the keys here. A list alone is the files."""

    files: list[File] = Field(default_factory=list)
    """YAML, Open-PSA XML or Galileo. A gate in one file may use the gates and events of another."""
    thresholds: Thresholds = Thresholds()

    model_config = short_form({"type": ["array", "string"], "items": {"type": "string"}})

    _model: TreeModel = PrivateAttr(default_factory=TreeModel)
    _file_names: dict[Path, str] = PrivateAttr(default_factory=dict)
    _is_dated: bool = PrivateAttr(False)

    @classmethod
    def expand(cls, data: Any) -> Any:
        data = {"files": data} if isinstance(data, str | list) else data
        if isinstance(data, dict) and isinstance(data.get("files"), str):
            return {**data, "files": [data["files"]]}
        return data

    @model_validator(mode="after")
    def _read(self, info: ValidationInfo) -> Self:
        context = context_of(info)

        def include(path: Path) -> None:
            written = next(
                (
                    Path(name).parent / path.relative_to(folder)
                    for name, folder in folders.items()
                    if path.is_relative_to(folder)
                ),
                path,
            )
            self._file_names[path] = context.file(written.as_posix()).name

        folders = {
            name.replace("\\", "/"): Path(os.path.normpath(file.path.parent))
            for name, file in context.files.items()
            if file in self.files
        }
        self._is_dated = context.as_of is not None
        self._file_names = {file.path: file.name for file in self.files}
        self.add_to(self._model, lambda keys: keys)
        read_tree_files([file.path for file in self.files], self._model, context, include)
        return self

    @property
    def model(self) -> TreeModel:
        return self._model

    @property
    def file_names(self) -> tuple[str, ...]:
        """Those that were included as well as those that were named."""
        return tuple(dict.fromkeys(self._file_names.values()))

    @property
    def names_by_path(self) -> dict[Path, str]:
        return self._file_names

    @property
    def cautions(self) -> tuple[Problem, ...]:
        """With each file named as in the project, and not by its path on this machine."""
        places = ((each.place.rpartition(":"), each.message) for each in self._model.cautions)
        return tuple(
            Problem(f"{self._file_names[Path(file)]}:{line}", message)
            for (file, _, line), message in places
        )

    def may_lack_data(self, event: EventNode) -> bool:
        """Whether its rate may rest on a test that is planned, or began after the as-of date."""
        return event.rate == "demonstrated" or (self._is_dated and event.rate == "estimated")
