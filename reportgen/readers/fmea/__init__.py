"""An FMEA sheet as its authors meant it."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from reportgen.readers.fmea.entries import EntryReader
from reportgen.readers.fmea.layout import Layout, Row, filled_down, settle_columns
from reportgen.readers.tables.reading import Reading

_FACTORS = ("mode_ratio", "effect_probability", "time")


def interpret(
    written: Iterable[Row],
    reading: Reading,
    reader: EntryReader,
    named: Collection[str],
    scale_stated: bool,
) -> tuple[dict[int, Row], Reading]:
    """The rows that are modes, by their index in the table. A ValueError is for the user.

    `named` holds the keys whose columns the project names.
    """
    layout, settled = filled_down(written), {*named}
    settled |= {"severity"} if reader.own_severities else set()
    settled |= {"likelihood"} if reader.own_likelihoods else set()
    settle_columns(layout, settled)
    if not layout.rows:
        raise ValueError("has no failure mode.")
    if reading.file and not layout.cells("severity") and not layout.cells("severity_rating"):
        raise ValueError(
            f"no mode in {reading.file} has a severity. If a column holds it, name it "
            'with "columns: {severity: its heading}".'
        )
    if not scale_stated:
        _check_letters(layout)
    if not reader.own_severities and layout.numbers("severity"):
        layout.notes.append("Severities 1 to 4 were read as classes, with 1 catastrophic.")
    unrated = (row for row in layout.rows.values() if row["rate"] is None)
    if idle := sum(any(row[key] is not None for key in _FACTORS) for row in unrated):
        layout.notes.append(f"With no rate, the α, β or time of {idle:,} of the rows was not used.")
    left_out = {"no failure mode": layout.titles} if layout.titles else {}
    return layout.rows, replace(
        reading,
        rows_read=len(layout.rows),
        rows_left_out={**reading.rows_left_out, **left_out},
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
