"""Sections of a component that work on its failure data."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from reportgen.project.core.section import ConflictError, Section
from reportgen.project.sections.failures import Failures

if TYPE_CHECKING:
    from reportgen.project.schema import Project


class NeedsFailures(Section):
    """Refused in a component that has no failure data."""

    def conflicts(self, project: "Project") -> Iterator[ConflictError]:
        for name, component in project.components.items():
            if not any(section is self for _, section in component):
                continue
            if component.failures:
                yield from self.conflicts_with(component.failures, name, project)
            # Data that an as-of date has taken away were given, and are no mistake.
            elif "failures" not in component.model_fields_set:
                yield ConflictError(f'needs failure data, and "{name}" has no "failures".')

    def conflicts_with(
        self, failures: Failures, name: str, project: "Project"
    ) -> Iterator[ConflictError]:
        """Override to check this section against the failure data of its component."""
        return iter(())
