"""The sheets of the block diagram, drawn at their printed size, and the plot of R(t)."""

from collections.abc import Iterator
from dataclasses import dataclass

from matplotlib.figure import Figure

from reportgen.analysis.structure import StructureResults
from reportgen.analysis.structure.diagram import Diagram
from reportgen.document import fonts, numbers
from reportgen.document.figures import canvas as style
from reportgen.document.figures import fault_tree_symbols as svg
from reportgen.document.figures.canvas import GREY, INK, NAVY
from reportgen.document.figures.fault_tree_text import SMALL, wrap
from reportgen.methods.block_sheets import LINE, PADDING, TERMINAL, WIDTH, Box, Part, lanes_drawn
from reportgen.methods.blocks import Block

# Words, their colour, and whether they are bold.
_Line = tuple[str, str, bool]


def reliability(structure: StructureResults) -> Figure:
    curves, system = structure.curves, structure.system
    assert curves and system
    figure, (axes,) = style.canvas(2.5)
    axes.plot(curves.times, curves.system, label="As built")
    axes.plot(curves.times, curves.series, label="The same parts in series")
    axes.axvline(system.mttf.estimate, color=GREY, linestyle=style.DASHES[2], label="MTTF as built")
    axes.set(xlim=(0, curves.times[-1]), ylim=(0, 1.02), ylabel="Probability of no system failure")
    axes.set_xlabel(f"{structure.time_kind.capitalize()} time without repair (h)")
    style.legend_below(figure)
    return figure


def sheet(structure: StructureResults, number: int) -> str:
    parts = structure.diagram.layout.sheets[number - 1]
    drawing = _Drawing(structure, structure.diagram, number)
    shapes = "".join(shape for part in parts for shape in drawing.part(part))
    height = parts[-1].y + parts[-1].shape.height + 3
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH:g}pt" height="{height:.0f}pt" '
        f'viewBox="0 0 {WIDTH:g} {height:.0f}" stroke-width="0.7" stroke-linejoin="round" '
        f"font-family=\"'{fonts.TEXT}', '{fonts.FALLBACK}'\">{shapes}</svg>"
    )


@dataclass(frozen=True)
class _Drawing:
    structure: StructureResults
    diagram: Diagram
    number: int

    def part(self, part: Part) -> Iterator[str]:
        shape, left, top = part.shape, part.x, part.y
        if sources := self.diagram.layout.sources.get((part.block, part.first)):
            more = ", continued" * bool(part.first)
            title = f"{self._title(part.block)}{more}, from {self._sheets(sources)}"
            yield svg.symbol("transfer", left + 8, top - 17)
            yield svg.text(title, left + 21, top - 6, colour=NAVY, bold=True, anchor="start")
        ends = (left, -1, shape.entry), (left + shape.width, 1, shape.exit)
        for x, side, y in ends:
            yield svg.line((x, top + y), (end := x + side * (TERMINAL - 3), top + y))
            yield f'<circle cx="{end:.1f}" cy="{top + y:.1f}" r="2" fill="{NAVY}"/>'
        for wire in shape.wires:
            yield svg.line(*((left + x, top + y) for x, y in wire))
        for box in shape.boxes:
            yield from self._box(box, left + box.x, top + box.y)

    def _box(self, box: Box, x: float, y: float) -> Iterator[str]:
        def outline(fill: str, more: str = "", inset: float = 0.0, stroke: str = NAVY) -> str:
            return (
                f'<rect x="{x + inset:.1f}" y="{y + inset:.1f}" fill="{fill}" stroke="{stroke}" '
                f'width="{box.width - 2 * inset:.1f}" height="{box.height - 2 * inset:.1f}"'
                f" {more}/>"
            )

        subject, middle = box.subject, x + box.width / 2
        if isinstance(subject, str):
            hard = subject in self.diagram.hardware
            yield outline("white") if hard else outline(svg.TINT, 'rx="7"')
            if self.diagram.places[subject] > 1:
                yield outline("none", "" if hard else 'rx="5.5"', inset=1.6)
            yield from _written(box, middle, y, subject, self._of_item(subject))
        elif box.role == "voter":
            yield outline("white", 'rx="6.5"')
            words = f"{subject.needed}/{len(subject.lanes)}"
            words = words if len(words) <= 7 else f"≥{subject.needed}"
            yield svg.text(words, middle, y + 9, colour=NAVY)
        elif box.role == "frame":
            yield outline("none", 'stroke-width="0.5" stroke-dasharray="2 2"', stroke=GREY)
            yield from _written(box, x + PADDING + 1, y, subject.name, self._of_frame(subject))
        else:
            yield outline("white")
            name = subject.name if box.role == "transfer" else None
            yield from _written(box, middle, y, name, self._of_transfer(subject, box.first))
            foot = y + box.height - PADDING - 1.4
            yield svg.line(*((x + 5 + a, foot - b) for a, b in ((0, 0), (4, 6.5), (8, 0), (0, 0))))

    def _of_item(self, name: str) -> list[_Line]:
        units, rated = self.diagram.hardware.get(name), self.structure.items.get(name)
        kind = "software" if not units else "hardware" if units == 1 else f"hardware × {units:,}"
        rate = numbers.per_unit(numbers.number(rated.rate, 2), "h") if rated else "no evidence"
        rate = "no failure seen" if rated and not rated.rate else rate
        lines = [(kind, GREY, False), (rate, GREY, False)]
        if (places := self.diagram.places[name]) > 1:
            lines.append((f"one item, {places:,} places", INK, True))
        return lines

    def _of_frame(self, block: Block) -> list[_Line]:
        lines = [(f"{self._title(block)}: {_needs(block)}", NAVY, False)]
        if spared := self.diagram.redundancies.get(block):
            for each in spared.common_causes.values():
                whose = "common cause" if each.kind == "all" else f"of the {each.kind}"
                lines.append((f"β {numbers.percent(each.beta)} {whose}", GREY, False))
            if kind := spared.independent:
                lines.append((f"{'lanes' if kind == 'all' else kind} independent", GREY, False))
        return lines

    def _of_transfer(self, block: Block, first: int) -> list[_Line]:
        title, holds = self._title(block), numbers.counted(len(block.items), "item")
        if first:
            left = len(lanes_drawn(block)) - first
            holds = numbers.counted(left, "further lane" if block.is_redundant else "further block")
        target = self._sheets([self.diagram.layout.sheet_of[block, first]])
        return [(title, NAVY, True), (holds, INK, False), (f"see {target}", GREY, False)]

    def _title(self, block: Block) -> str:
        return self.diagram.label(block) or "The system"

    def _sheets(self, found: list[int]) -> str:
        return svg.sheets_named(sorted(set(found)), self.number)


def _needs(block: Block) -> str:
    return (
        f"{block.needed:,} of {len(block.lanes):,} needed" if block.is_redundant else "all needed"
    )


def _written(box: Box, x: float, y: float, name: str | None, lines: list[_Line]) -> Iterator[str]:
    """The name takes the lines that are left, in smaller type if it must."""
    room = box.lines - len(lines)
    for size in (SMALL, 6.5, 6.0):
        named = wrap(name or "", box.width - 2 * PADDING - 2, size, True, max(room, 1))
        if not any(words.endswith("…") for words in named):
            break
    anchor = "start" if box.role == "frame" else "middle"
    y += PADDING - 2 + (room - len(named)) * LINE / 2
    for words in named:
        yield svg.text(words, x, y := y + LINE, size, NAVY, True, anchor)
    for words, colour, bold in lines:
        yield svg.text(words, x, y := y + LINE, SMALL, colour, bold, anchor)
