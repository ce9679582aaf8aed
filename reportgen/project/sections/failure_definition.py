"""What the project counts as a failure, and how it grades one."""

from typing import Any

from pydantic import Field

from reportgen.project.core.section import Section, Text, short_form


class FailureDefinition(Section):
    """Printed with the requirements. Text alone is the definition."""

    text: Text | None = None
    """What a failure is."""
    classes: dict[Text, Text] = Field(default_factory=dict)
    """Each severity class with its meaning, the gravest first."""
    scoring: list[Text] = Field(default_factory=list)
    """The rules by which an incident is counted, or not."""

    model_config = short_form({"type": "string"})

    @classmethod
    def expand(cls, data: Any) -> Any:
        return {"text": data} if isinstance(data, str) else data
