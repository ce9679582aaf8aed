"""What works from a component's size, against the inputs that it needs."""

from collections.abc import Iterator

from reportgen.project.core.section import ConflictError
from reportgen.project.objectives import strictest_in_operation
from reportgen.project.prediction_needs import (
    first_given,
    is_predicted,
    lacking,
    reachable_sizes,
    setting,
)
from reportgen.project.schema import Project
from reportgen.project.sections.fielded import Fielded
from reportgen.project.sections.prediction import Prediction, PredictionInputs
from reportgen.project.sections.proposal_model import ProposalModel
from reportgen.project.sections.size import conversion_needs, convert


def of_prediction(keys: Prediction, project: Project) -> Iterator[ConflictError]:
    yield from _utilisation(keys, project, list(project.components))
    for name, component in project.components.items():
        # A component with no size is outside the prediction, whatever the method.
        if reachable_sizes(project, name) and not first_given("method", component.prediction):
            yield from _method_runs(keys, project, name)


def of_inputs(keys: PredictionInputs, name: str, project: Project) -> Iterator[ConflictError]:
    yield from _utilisation(keys, project, [name])
    yield from _method_runs(keys, project, name)


def _utilisation(
    keys: Prediction | PredictionInputs, project: Project, names: list[str]
) -> Iterator[ConflictError]:
    if keys.utilisation and not any(setting(project, n, "processor_speed") for n in names):
        yield ConflictError("goes only with processor_speed.", "utilisation")


def _method_runs(
    keys: Prediction | PredictionInputs, project: Project, name: str
) -> Iterator[ConflictError]:
    if keys.method and (
        needs := lacking(project, name, reachable_sizes(project, name))[keys.method]
    ):
        message = f'{keys.method} cannot predict "{name}". It needs {"; and ".join(needs)}.'
        yield ConflictError(message, "method")


def of_proposal_model(model: ProposalModel, name: str, project: Project) -> Iterator[ConflictError]:
    language = project.components[name].language
    if need := conversion_needs(reachable_sizes(project, name), "instructions", language):
        yield ConflictError(f"works on a size in instructions. The component needs {need}.")
    if model.mttf is None and strictest_in_operation(project, name) is None:
        yield ConflictError('needs "mttf", or a requirement on this component.')
    coefficient = project.coefficients()
    for table, least in (("errors_per_instruction", 0), ("growth_factor", 1)):
        if coefficient(table) - coefficient(f"{table}_deviation") <= least:
            yield ConflictError(
                f"needs {table} less {table}_deviation to be more than {least}."
                " Replace both under prediction.coefficients."
            )
    if past := model.past_projects:
        for index, row in enumerate(past.rows):
            if not row.size:
                continue
            sizes = convert(row.size, row.language, project.coefficients())
            if need := conversion_needs(sizes, "instructions", row.language):
                yield past.conflict(index, f"needs {need}.", "size").under("past_projects")


def of_fielded(fielded: Fielded, name: str, project: Project) -> Iterator[ConflictError]:
    if fielded.faults == "estimated" and project.components[name].failures is None:
        yield ConflictError("needs this component's failures.", "faults")
    if fielded.faults in (None, "predicted") and not is_predicted(project, name):
        yield ConflictError(
            'needs the faults at delivery, and this component has no prediction. Give "faults",'
            " or a size and a cmm_level that lead to a prediction."
        )
