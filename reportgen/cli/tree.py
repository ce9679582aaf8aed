"""reportgen tree"""

import sys
from pathlib import Path

from reportgen.analysis.fault_trees.events import Numbers, quantify
from reportgen.analysis.fault_trees.tops import TopEvent, solve_top
from reportgen.analysis.fault_trees.uncertainty import uncertain_tops, with_uncertainty
from reportgen.cli import terminal
from reportgen.document.numbers import counted, listed
from reportgen.plain import to_json, to_plain
from reportgen.project.sections.fault_trees.loading import load_trees

_ROWS = 10


def analyse_files(files: list[Path], cut_sets: bool, as_json: bool) -> None:
    model = load_trees(files)
    logic, numbers = model.logic(), quantify(model, None, {})
    uncertain = list(uncertain_tops(model, model.tops(), numbers, {}))
    solved = (solve_top(model, logic, top, numbers, cut_sets) for top in model.tops())
    tops = with_uncertainty(model, solved, uncertain, numbers, {})
    times = (event.time for event in numbers.events.values() if event.source == "formula")
    if hours := next(times, None):
        terminal.tell(f"The mission time is {hours:,g} h.")
    for note in (*model.notes, *(note for top in tops for note in _cautions(top, numbers))):
        terminal.tell(note)
    for caution in model.cautions:
        terminal.tell(f"Caution: {caution}")
    if as_json:
        left_out = () if cut_sets else ("single_points", "cut_set_limit", "cut_sets", "importance")
        entries = [{k: v for k, v in top.items() if k not in left_out} for top in to_plain(tops)]
        sys.stdout.write(to_json(entries))
        return
    for index, top in enumerate(tops):
        terminal.say(("\n" if index else "") + ": ".join(filter(None, [top.top, top.description])))
        terminal.say(
            f"{counted(top.gate_count, 'gate')}, {counted(top.event_count, 'basic event')}"
        )
        terminal.say(f"Probability: {_figure(top.probability, 6, 'not quantified')}")
        _show_uncertainty(top)
        _show_cut_sets(top)
        _show_importance(top)


def _cautions(top: TopEvent, numbers: Numbers) -> list[str]:
    reasons: dict[str, list[str]] = {}
    for name in top.unquantified:
        source = numbers.events[name].source
        reason = (
            "only a project can give the component rate of" if source else "there is no number for"
        )
        reasons.setdefault("there is no time for" if source == "rate" else reason, []).append(name)
    cautions = [
        f"{top.top} is not quantified: {reason} "
        f"{listed(names if len(names) <= 6 else [*names[:5], f'{len(names) - 5:,} more'])}."
        for reason, names in reasons.items()
    ]
    if top.cut_set_limit:
        cautions.append(f"The cut sets of {top.top} are not given: they pass {top.cut_set_limit}.")
    if limit := top.uncertainty_limit:
        cautions.append(f"The uncertainty of {top.top} is not given: sampling passes {limit}.")
    return cautions


def _show_uncertainty(top: TopEvent) -> None:
    if (found := top.uncertainty) is None:
        return
    terminal.say(
        f"Uncertainty: mean {_figure(found.mean)}, median {_figure(found.median)}, "
        f"5th to 95th percentile {_figure(found.percentile_5)} to {_figure(found.percentile_95)}"
    )
    exact = f", and {len(found.exact):,} taken as exact" if found.exact else ""
    terminal.say(
        f"{found.draws:,} draws of {counted(len(found.ranged), 'source')} with a range{exact}"
    )


def _show_cut_sets(top: TopEvent) -> None:
    if top.cut_sets is None:
        return
    count, shown = top.cut_sets.count, top.cut_sets.listed[:_ROWS]
    orders = "; ".join(f"{n:,} of order {order}" for order, n in top.cut_sets.by_order.items())
    terminal.say(f"Minimal cut sets: {count:,}" + (f" ({orders})" if orders else ""))
    if not top.coherent:
        terminal.say("The tree has negation. Negated events are dropped from the cut sets.")
    if not shown:
        return
    which = "shortest" if top.probability is None else "most probable"
    terminal.say(f"\nThe {len(shown)} {which}:" if len(shown) < count else "")
    rows = [(_figure(c.probability), ", ".join(c.events) or "(no event is needed)") for c in shown]
    terminal.table(("Probability", "Cut set"), rows)


def _show_importance(top: TopEvent) -> None:
    if not top.importance:
        return
    more = len(top.importance) > _ROWS
    terminal.say(f"\nThe {_ROWS} most critical of {len(top.importance):,} events:" if more else "")
    terminal.table(
        ("Event", "Birnbaum", "Fussell-Vesely", "Criticality", "RAW", "RRW"),
        [
            (name, *map(_figure, vars(measures).values()))
            for name, measures in list(top.importance.items())[:_ROWS]
        ],
    )
    terminal.say("Fussell-Vesely: the event's share of the sum of the cut sets' probabilities.")
    terminal.say("RAW, RRW: risk achievement and risk reduction worth.")


def _figure(value: float | None, digits: int = 3, absent: str = "-") -> str:
    return absent if value is None else f"{value:.{digits}g}".replace("inf", "infinite")
