"""One sheet of a fault tree diagram. It is drawn at its printed size, to fit one page."""

from dataclasses import dataclass, field

from reportgen.analysis.fault_trees import FaultTreeResults
from reportgen.analysis.fault_trees.drawing import Sheet
from reportgen.document import fonts
from reportgen.document.figures import fault_tree_symbols as svg
from reportgen.document.figures.canvas import GREY, NAVY, WIDTH
from reportgen.document.figures.fault_tree_text import LEADING, SIZE, label_of
from reportgen.methods.fault_tree.sheets import Box, footprint

# In points.
_WIDTH, _TALLEST = WIDTH * 72, 585
_WIDEST_COLUMN, _WIDEST_BOX = 100, 140
_GUTTER, _PADDING, _STEM, _DROP = 5, 2.5, 4, 6
_TRANSFER_OUT, _BETWEEN_SHELVES = 14, 6


def sheet(trees: FaultTreeResults, page: Sheet) -> str:
    # Long labels give up lines until the sheet fits a page.
    for most_lines in range(14, 3, -1):
        drawing = _Drawing(trees, page.number, most_lines)
        for shelf in page.shelves:
            drawing.add_shelf(shelf)
        if (height := drawing.y - _BETWEEN_SHELVES - _DROP) <= _TALLEST:
            break
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH:g}pt" height="{height:.0f}pt" '
        f'viewBox="0 0 {_WIDTH:g} {height:.0f}" stroke-width="0.7" stroke-linejoin="round" '
        f"font-family=\"'{fonts.TEXT}', '{fonts.FALLBACK}'\">{''.join(drawing.shapes)}</svg>"
    )


@dataclass(frozen=True)
class _Placed:
    """`offset` turns the columns of its part into points: x = offset + pitch × column."""

    box: Box
    x: float
    width: float
    offset: float


@dataclass
class _Drawing:
    trees: FaultTreeResults
    number: int
    most_lines: int
    y: float = 1.0
    shapes: list[str] = field(default_factory=list)

    def add_shelf(self, parts: tuple[Box, ...]) -> None:
        columns = sum(map(footprint, parts))
        pitch = min(_WIDEST_COLUMN, _WIDTH / columns)
        spare = (_WIDTH - pitch * columns) / len(parts)
        rows: list[list[_Placed]] = [[] for _ in range(max(part.depth for part in parts))]
        left = 0.0
        for part in parts:
            right = left + footprint(part) * pitch + spare
            for placed in _place(part, left, right, pitch):
                rows[placed.box.row].append(placed)
            left = right
        for row in rows:
            self._add_row(row, pitch)
        self.y += _BETWEEN_SHELVES

    def _add_row(self, row: list[_Placed], pitch: float) -> None:
        labels = [label_of(p.box, self.trees, p.width - 2 * _PADDING, self.most_lines) for p in row]
        height = max(label.line_count for label in labels) * LEADING + 2 * _PADDING + 1
        sources = [self._sources(placed.box) for placed in row]
        foot = self.y + height
        hang = foot + _STEM + (_TRANSFER_OUT if any(sources) else 0)
        bus = hang + svg.HEIGHT + _DROP
        for placed, label, source in zip(row, labels, sources, strict=True):
            box, x = placed.box, placed.x
            fill = "white" if box.role == "event" else svg.TINT
            self.shapes.append(svg.rectangle(x, self.y, placed.width, height, fill))
            # The description is centred in what the name and the value leave above them.
            lines = [(words, NAVY, True) for words in label.name]
            lines += [(words, GREY, False) for words in label.value]
            spare = height - 2 * _PADDING - 1 - label.line_count * LEADING
            y = self.y + _PADDING - 1.6 + spare / 2
            for words in label.description:
                self.shapes.append(svg.text(words, x, y := y + LEADING, SIZE))
            y += 1 + (spare / 2 if label.description else 0)
            for words, colour, bold in lines:
                self.shapes.append(svg.text(words, x, y := y + LEADING, colour=colour, bold=bold))
            self.shapes.append(svg.line((x, foot), (x, bus if box.inputs else hang)))
            if ends := [placed.offset + pitch * each.x for each in box.inputs]:
                first, last = ends[0], ends[-1]
                corners = (first, bus + _DROP), (first, bus), (last, bus), (last, bus + _DROP)
                self.shapes.append(svg.line(*corners))
                self.shapes += [svg.line((end, bus), (end, bus + _DROP)) for end in ends[1:-1]]
            self.shapes.append(self._symbol(box, x, hang))
            if source:
                self._transfer_out(x, foot, source, 1 if x < _WIDTH - 100 else -1)
        self.y = bus + _DROP

    def _symbol(self, box: Box, x: float, y: float) -> str:
        trees = self.trees
        if box.name in trees.house_events:
            return svg.symbol("house", x, y)
        if event := trees.events.get(box.name):
            kind = "undeveloped" if event.undeveloped else "basic"
            return svg.symbol(kind, x, y, "β" if event.common_cause else "")
        gate = trees.gates[box.name]
        if box.role == "gate":
            if box.first or (gate.input_count == 1 and gate.kind != "not"):
                return ""
            word = f"{gate.at_least}/{gate.input_count}" if gate.at_least else gate.kind.upper()
            return svg.symbol(gate.kind, x, y, word if len(word) <= 5 else f"≥{gate.at_least}")
        target = trees.drawing.sheet_of.get((box.name, box.first))
        if gate.pruned:
            shape, words = svg.symbol("undeveloped", x, y), "pruned"
        else:
            shape = svg.symbol("transfer", x, y, dashed=target is None)
            words = "not drawn" if target is None else f"see {self._sheets([target])}"
        return shape + svg.text(words, x, y + svg.HEIGHT + (1 if gate.pruned else -1))

    def _sources(self, box: Box) -> list[int]:
        return [] if box.row else self.trees.drawing.sources.get((box.name, box.first), [])

    def _transfer_out(self, x: float, foot: float, sources: list[int], side: int) -> None:
        y, words = foot + 10, f"from {self._sheets(sorted(set(sources)))}"
        self.shapes += [
            svg.line((x, y), (x + side * 20, y)),
            svg.symbol("transfer", x + side * 20, y - 6.5),
            svg.text(words, x + side * 30, y + 2.5, anchor="start" if side > 0 else "end"),
        ]

    def _sheets(self, numbers: list[int]) -> str:
        return svg.sheets_named(numbers, self.number)


def _place(part: Box, left: float, right: float, pitch: float) -> list[_Placed]:
    """Centres a part. A gate's box is as wide as its neighbours allow; others take a column."""
    boxes = part.boxes()
    middle = (min(box.x for box in boxes) + max(box.x for box in boxes)) / 2
    offset = (left + right) / 2 - pitch * middle
    placed = []
    for box in boxes:
        x = offset + pitch * box.x
        gaps = [abs(b.x - box.x) * pitch for b in boxes if b.row == box.row and b is not box]
        room = min(_WIDEST_BOX, 2 * (x - left), 2 * (right - x), *gaps) if box.inputs else pitch
        placed.append(_Placed(box, x, room - _GUTTER, offset))
    return placed
