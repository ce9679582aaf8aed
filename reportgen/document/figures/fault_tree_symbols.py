"""The symbols of a fault tree, as SVG in points. Each hangs from the middle of its top edge."""

from html import escape

from reportgen.document.figures.canvas import INK, NAVY
from reportgen.document.figures.fault_tree_text import SMALL

HEIGHT = 22.0
TINT = "#eef2f7"

_OR = "q12 5 13 22q-13 -7 -26 0q1 -17 13 -22z"
_OUTLINES = {
    "and": "a12 12 0 0 1 12 12v10h-24v-10a12 12 0 0 1 12 -12z",
    "or": _OR,
    "at-least": _OR,
    "xor": f"{_OR}m-13 25q13 -7 26 0q-13 -7 -26 0",
    "not": "a2 2 0 0 1 0 4a2 2 0 0 1 0 -4m0 4l16 18h-32z",
    "basic": "a8 8 0 0 1 0 16a8 8 0 0 1 0 -16z",
    "undeveloped": "l13 8l-13 8l-13 -8z",
    "house": "l9 6v10h-18v-10z",
    "transfer": "l8 13h-16z",
}
_BASELINES = {"not": 20.3, "basic": 10.2, "undeveloped": 10.2}


def symbol(kind: str, x: float, y: float, word: str = "", dashed: bool = False) -> str:
    dashes = ' stroke-dasharray="2 1.5"' if dashed else ""
    outline = f'<path d="M{x:.1f} {y:.1f}{_OUTLINES[kind]}" fill="white" stroke="{NAVY}"{dashes}/>'
    return outline + (text(word, x, y + _BASELINES.get(kind, 16.0), colour=NAVY) if word else "")


def line(*points: tuple[float, float]) -> str:
    path = "L".join(f"{x:.1f} {y:.1f}" for x, y in points)
    return f'<path d="M{path}" fill="none" stroke="{NAVY}"/>'


def rectangle(x: float, y: float, width: float, height: float, fill: str) -> str:
    return (
        f'<rect x="{x - width / 2:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" '
        f'fill="{fill}" stroke="{NAVY}"/>'
    )


def text(
    words: str,
    x: float,
    y: float,
    size: float = SMALL,
    colour: str = INK,
    bold: bool = False,
    anchor: str = "middle",
) -> str:
    weight = ' font-weight="700"' if bold else ""
    return (
        f'<text x="{x:.1f}" y="{y:.1f}" font-size="{size:g}" fill="{colour}" '
        f'text-anchor="{anchor}"{weight}>{escape(words)}</text>'
    )


def sheets_named(numbers: list[int], this: int) -> str:
    if numbers == [this]:
        return "this sheet"
    if len(numbers) > 3:
        return f"{len(numbers)} sheets"
    return f"sheet{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers))}"
