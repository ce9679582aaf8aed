"""Which prediction methods a component has the inputs for, and what the others lack."""

from typing import Any

from reportgen.project.schema import Project
from reportgen.project.sections.prediction import Method
from reportgen.project.sections.size import Sizes, Worksheet, conversion_needs, convert
from reportgen.readers.quantities import Amount, SizeUnit


def first_given(key: str, *sections: object) -> Any:
    """The value of `key` in the first of these sections that is there and has one."""
    values = (getattr(section, key, None) for section in sections)
    return next((value for value in values if value is not None), None)


def setting(project: Project, name: str, key: str) -> Any:
    """A component's own prediction key, or else the project's."""
    return first_given(key, project.components[name].prediction, project.prediction)


def rome_setting(project: Project, name: str, key: str) -> Any:
    """As `setting`, for a key under rl_tr_92_52."""
    sections = (project.components[name].prediction, project.prediction)
    return first_given(key, *(section.rl_tr_92_52 for section in sections if section))


def cmm_level(project: Project, name: str) -> int | None:
    return project.components[name].cmm_level or project.cmm_level


def reachable_sizes(project: Project, name: str) -> Sizes:
    """The units that a component's size will be known in. The values are only stand-ins."""
    component = project.components[name]
    size: Amount | Worksheet | None = component.size
    if size is None and component.source is None:
        return {}
    unit = size.unit if size else "SLOC"
    return convert(Amount(1.0, unit), component.language, project.coefficients())


def history_unit(project: Project, name: str, sizes: Sizes) -> SizeUnit | None:
    """A unit that the component and every past project share; by choice, one that is stated."""
    rows = setting(project, name, "history").rows
    known = [convert(row.size, row.language, project.coefficients()) for row in rows]
    return next((unit for unit in sizes if all(unit in past for past in known)), None)


def lacking(project: Project, name: str, sizes: Sizes) -> dict[Method, list[str]]:
    """The keys that each method still needs, in the order of preference."""
    language = project.components[name].language

    def size_in(unit: SizeUnit) -> str | None:
        return conversion_needs(sizes, unit, language)

    def key(written: str, given: object) -> str | None:
        return None if given else written

    level = key("cmm_level", cmm_level(project, name))
    jones = [level, size_in("function points")]
    history = [key("prediction.history", setting(project, name, "history")), key("size", sizes)]
    if not any(history) and history_unit(project, name, sizes) is None:
        history = ["language, here and in prediction.history, to bring the sizes to one unit"]
    profile = setting(project, name, "rayleigh")
    rayleigh = [key("prediction.rayleigh", profile)]
    if profile and not (profile.faults or profile.found) and any(jones):
        rayleigh = ["prediction.rayleigh.faults"]
    application = rome_setting(project, name, "application")
    needs: dict[Method, list[str | None]] = {
        "history": list(history),
        "keene": [level, size_in("SLOC")],
        "jones": jones,
        "rl-tr-92-52": [key("prediction.rl_tr_92_52.application", application), size_in("SLOC")],
        "rayleigh": rayleigh,
        "musa": [
            key("prediction.processor_speed", setting(project, name, "processor_speed")),
            size_in("SLOC") or size_in("instructions"),
        ],
    }
    return {method: [need for need in keys if need] for method, keys in needs.items()}


def is_predicted(project: Project, name: str) -> bool:
    return not all(lacking(project, name, reachable_sizes(project, name)).values())
