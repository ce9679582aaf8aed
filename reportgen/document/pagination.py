"""Mends nearly empty pages while WeasyPrint lays them out.

CSS cannot ask how full a page is, and laying the whole notebook out again would add half to a
build. WeasyPrint keeps the state at the top of every page, so this takes over its loop over the
pages and makes only a few of them again. That loop is not public: check this file whenever the
version of WeasyPrint in pyproject.toml is raised.
"""

import contextlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

# Shares of the height of a page's body.
_NEARLY_EMPTY = 0.28
_MOSTLY_BLANK = 0.5
_GIVEN_UP = (0.1, 0.2, 0.3, 0.4, 0.55, 0.7)  # by one page to the next, in turn
_PICTURE_SCALES = (0.92, 0.85, 0.76)
# In CSS pixels.
_INTO_MARGIN = 15  # 4 of the 7 mm above the footer
_ABOVE_CHAPTER = 45

_PAGES_BACK = 3


@dataclass(frozen=True)
class _Remedy:
    """`cuts` are pixels taken off the foot of pages, by index. `styles` are by element."""

    cuts: Mapping[int, float] = field(default_factory=dict)
    styles: Mapping[Any, Mapping[str, Any]] = field(default_factory=dict)


@contextlib.contextmanager
def pages_filled() -> Iterator[None]:
    from weasyprint import layout

    cuts: dict[int, float] = {}

    def make_all_pages(context: Any, root: Any, html: Any, earlier: list[Any]) -> list[Any]:
        return _Pass(context, root, html, cuts).make_all(earlier)

    original, layout.make_all_pages = layout.make_all_pages, make_all_pages
    try:
        yield
    finally:
        layout.make_all_pages = original


@dataclass
class _Pass:
    """One pass over the pages. A later pass makes only those whose page references changed."""

    context: Any
    root: Any
    html: Any
    cuts: dict[int, float]
    pages: list[Any] = field(default_factory=list)

    def make_all(self, earlier: list[Any]) -> list[Any]:
        context = self.context
        context.rendered_notes = []
        targets = self._targets()
        while not self.pages or not self._finished():
            index = len(self.pages)
            state = context.page_maker[index][-1]
            if index < len(earlier) and not (state["content_changed"] or state["pages_wanted"]):
                self.pages.append(earlier[index])
                continue
            self._make(index)
            # What a house style floats or footnotes is carried from page to page, past going back.
            if not (context.broken_out_of_flow or context.footnotes or context.page_footnotes):
                self._mend(index)
        del context.page_maker[len(self.pages) + 1 :]
        context.broken_out_of_flow.clear()
        if self._targets() != targets:
            self._renew_references()
        return self.pages

    def _targets(self) -> list[int | None]:
        """The index of the page that each id is on."""
        found = self.context.target_collector.target_lookup_items.values()
        return [target.page_maker_index for target in found]

    def _renew_references(self) -> None:
        """WeasyPrint misses it when the target of `target-counter(attr(href), page)` moves."""
        lookups = self.context.target_collector.counter_lookup_items
        for (_, css_property), lookup in lookups.items():
            if css_property == "content" and lookup.page_maker_index is not None:
                lookup.parse_again(lookup.cached_page_counter_values)
                self.context.page_maker[lookup.page_maker_index][-1]["content_changed"] = True

    def _make(self, index: int) -> None:
        """This page, in place of it and all after it."""
        from weasyprint.layout.page import remake_page

        state = self.context.page_maker[index][-1]
        state.update(content_changed=False, pages_wanted=False, anchors=[], content_lookups=[])
        plain = self.root.style
        if cut := self.cuts.get(index):
            # A cloned margin is kept clear at the foot of every fragment.
            changes = {"box_decoration_break": "clone", "margin_bottom": _pixels(cut)}
            self.root.style = _changed(plain, changes)
        self.pages[index:] = [remake_page(index, self.context, self.root, self.html)[0]]
        self.root.style = plain

    def _finished(self) -> bool:
        rest = self.context.page_maker[len(self.pages)][0]
        return rest is None and not self.context.reported_footnotes

    def _ends_run(self, index: int) -> bool:
        """Whether a forced break, or the end, follows this page."""
        rest, following = self.context.page_maker[index + 1][:2]
        return rest is None or following["break"] != "any"

    def _mend(self, index: int) -> None:
        page, ends_run = self.pages[index], self._ends_run(index)
        filled = _fill(page)
        if not index or page.page_type.blank:
            return
        if filled >= (_NEARLY_EMPTY if ends_run else _MOSTLY_BLANK):
            return
        back = [index]
        while len(back) <= _PAGES_BACK and back[0] and not self._ends_run(back[0] - 1):
            back.insert(0, back[0] - 1)
        following = None
        if not self._finished():
            self._make(index + 1)
            following = self.pages.pop()
            # What was noted of it must not stand for the page that is made in the end.
            self.context.page_maker[index + 1][-1]["content_changed"] = True
        if following and not ends_run:
            for remedy in _bringing_back(following, _PICTURE_SCALES[:1]):
                if self._try(remedy, index, index, _MOSTLY_BLANK):
                    return
        if filled < _NEARLY_EMPTY:
            self._fill_up(back, following)

    def _fill_up(self, back: list[int], following: Any) -> None:
        index = back[-1]
        for remedy in self._remedies(back, following):
            if self._try(remedy, min(remedy.cuts, default=index), index, _NEARLY_EMPTY):
                return
        if following and self._ends_run(index) and (heading := _yielding_heading(following)):
            run_on = {"break_before": "auto", "margin_top": _pixels(_ABOVE_CHAPTER)}
            self._try(_Remedy(styles={heading.element: run_on}), index, index, least=0)
            self._mend(index)

    def _remedies(self, back: list[int], following: Any) -> Iterator[_Remedy]:
        """For the last of these pages, the least noticeable first."""
        *before, index = back
        page, ends_run = self.pages[index], self._ends_run(index)
        if before and _fill(page) < _NEARLY_EMPTY / 2:
            yield _Remedy(cuts={n: self.cuts.get(n) or -_INTO_MARGIN for n in before})
        if before:
            spare = 1 - _fill(self.pages[index - 1])
            for share in _GIVEN_UP:
                if share > spare and share + _fill(page) >= _NEARLY_EMPTY:
                    yield _Remedy(cuts={index - 1: share * page.height})
        if following and not ends_run:
            yield from _bringing_back(following, _PICTURE_SCALES)

    def _try(self, remedy: _Remedy, first: int, last: int, least: float) -> bool:
        """Keeps the remedy if it leaves each of these pages full enough."""
        cuts = dict(self.cuts)
        styles = [(box, box.style) for box in self._outermost(set(remedy.styles))]
        self.cuts.update(remedy.cuts)
        for box, style in styles:
            box.style = _changed(style, remedy.styles[box.element])
        for index in range(first, last + 1):
            self._make(index)
            if _fill(self.pages[index]) < least:
                break
            if index == last or self._ends_run(index):
                return True
        self.cuts.clear()
        self.cuts.update(cuts)
        for box, style in styles:
            box.style = style
        # Layout moves some boxes in place, so the pages that were here cannot be put back.
        for index in range(first, last + 1):
            self._make(index)
        return False

    def _outermost(self, elements: set[Any]) -> Iterator[Any]:
        for box in self.root.descendants() if elements else ():
            if box.element in elements and not box.is_table_wrapper:
                elements.remove(box.element)
                yield box


def _bringing_back(page: Any, scales: tuple[float, ...]) -> Iterator[_Remedy]:
    """Ways to start this page's first blocks on the page before: split, or drawn smaller."""
    top = page.content_box_y() + page.height * _MOSTLY_BLANK
    blocks = [box for box in _boxes(page) if box.position_y < top]
    whole = [
        box.element
        for box in blocks
        if box.style["break_inside"] == "avoid"
        and box.element_tag in ("table", "div", "tr")
        and box.border_height() > page.height * _NEARLY_EMPTY
    ]
    if whole:
        yield _Remedy(styles={element: {"break_inside": "auto"} for element in whole})
    pictures = [box for box in blocks if box.element_tag == "img"]
    if tall := next((box for box in pictures if box.height > page.height * _NEARLY_EMPTY), None):
        for scale in scales:
            size = {"width": _pixels(tall.width * scale), "height": _pixels(tall.height * scale)}
            yield _Remedy(styles={tall.element: size})


def _yielding_heading(page: Any) -> Any:
    """The page's first heading, if the stylesheet lets it run on."""
    heading: Any = next((box for box in _boxes(page) if box.element_tag == "h1"), None)
    breaks = heading and heading.style["break_before"] == "page"
    return heading if breaks and heading.style["__may_run_on"] else None


def _fill(page: Any) -> float:
    """How far down its body the page is printed, from 0 to 1."""
    top = page.content_box_y()
    feet = (
        box.border_box_y() + box.border_height()
        for box in _boxes(page)
        if hasattr(box, "text") or hasattr(box, "replacement")
    )
    return float((max(feet, default=top) - top) / page.height)


def _boxes(page: Any) -> Any:
    return page.children[0].descendants()


def _changed(style: Any, changes: Mapping[str, Any]) -> Any:
    # Elements that look alike share one style.
    copy = style.copy()
    copy.update(changes)
    return copy


def _pixels(length: float) -> Any:
    from weasyprint.css.properties import Dimension

    return Dimension(length, "px")
