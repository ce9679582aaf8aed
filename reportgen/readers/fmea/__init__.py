"""An FMEA sheet as its authors meant it."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace

from reportgen.readers.fmea.entries import EntryReader
from reportgen.readers.fmea.layout import (
    NO_MODE,
    Layout,
    Row,
    filled_down,
    settle_columns,
    unify_items,
)
from reportgen.readers.fmea.levels import KEYS
from reportgen.readers.tables.reading import Reading

_FACTORS = ("mode_ratio", "effect_probability", "time")


def interpret(
    written: Iterable[Row],
    reading: Reading,
    reader: EntryReader,
    settled: Collection[str],
    scale_stated: bool,
) -> tuple[Layout, Reading]:
    """The rows that are modes, by their index in the table. A ValueError is for the user.

    `settled` holds the keys whose columns or scales the project names.
    """
    layout, settled = filled_down(written), {*settled}
    settled |= {"severity"} if reader.own_severities else set()
    settled |= {"likelihood"} if reader.own_likelihoods else set()
    for factor in reader.scales:
        settled |= {prefix + key for key in KEYS[factor] for prefix in ("", "residual_")}
    settle_columns(layout, settled, reader.uncorrected)
    if not reader.uncorrected:
        unify_items(layout)
    if not layout.rows:
        raise ValueError("has no failure mode.")
    if not scale_stated:
        _check_letters(layout)
    if not reader.own_severities and layout.numbers("severity"):
        layout.notes.append("Severities 1 to 4 were read as classes, with 1 catastrophic.")
    unrated = (row for row in layout.rows.values() if row["rate"] is None)
    if idle := sum(any(row[key] is not None for key in _FACTORS) for row in unrated):
        layout.notes.append(f"With no rate, the α, β or time of {idle:,} of the rows was not used.")
    return layout, replace(
        reading,
        rows_read=len(layout.rows),
        rows_left_out=dict(Counter(reading.rows_left_out) + Counter({NO_MODE: layout.titles})),
        notes=(*reading.notes, *layout.notes),
    )


def _check_letters(layout: Layout) -> None:
    """The two standards both have levels A to E, and mean different things by them."""
    levels = layout.cells("likelihood")
    if not levels or any(len(level) > 1 or level in "Ff" for level in levels):
        return
    if any("minor" in severity.casefold() for severity in layout.cells("severity")):
        raise ValueError(
            'the severity "minor" is MIL-STD-1629A\'s, whose levels A to E are not those of '
            'MIL-STD-882E. Say which these are, with "likelihood_scale: 882E" or "1629A".'
        )
    layout.notes.append("The likelihood letters were read as MIL-STD-882E's, and not as 1629A's.")
