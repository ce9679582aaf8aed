"""Proposes the scale of each factor, from what the workbook says of which end is worse."""

import functools
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from reportgen.readers.fmea.entries import likelihood_words
from reportgen.readers.fmea.evidence import Evidence, Rated, by_deaths, deaths, evidence_of
from reportgen.readers.fmea.levels import (
    KEYS,
    MOST_LEVELS,
    Factor,
    Scale,
    Written,
    ladder,
    rank_of,
    rises,
)
from reportgen.readers.fmea.sheet import Sheet
from reportgen.readers.fmea.standards import QUALITATIVE, STANDARD, standards
from reportgen.readers.fmea.words import SEVERITIES, Words, is_probability
from reportgen.readers.tables.grid import joined, listed, quoted, rough_number
from reportgen.readers.tables.reading import Settings

_STANDARD: dict[str, Words] = {
    "severity": Words("a severity class", SEVERITIES),
    "likelihood": likelihood_words(standards()[STANDARD]["likelihoods"], False),
}
_SHARES = likelihood_words(standards()[QUALITATIVE]["likelihoods"], False)
_PER_TIME = re.compile(
    r"(?i)(\bper\b|/) ?(\S+ ){0,2}(f?h|hrs?|hours?|years?|missions?|flights?|cycles?|demands?)\b"
)
_OPEN_ENDED = "Where the sheet does not say how far a scale runs, that was judged from its numbers."
_HARM = re.compile("(?i)death|life|fatal|injury|harm|effect")
_ONLY_IN_882E = re.compile(r"(?i)\b(i{1,3}|iv|marginal)\b")


def setting(factor: str) -> str:
    return f"{factor}_scale"


def propose_scales(
    sheet: Sheet, stated: Mapping[Factor, Scale | None], named: Mapping[str, str]
) -> Settings:
    """The settings for the factors that are not on a standard's scale. In `stated`, None stands
    for the standard's."""
    factors = [found for factor in KEYS if (found := Rated.of(sheet, factor))]
    proposer = _Proposer(sheet, {each.factor: each for each in factors}, stated, named)
    return proposer.settings()


@dataclass
class _Proposer:
    sheet: Sheet
    rated: dict[Factor, Rated]
    stated: Mapping[Factor, Scale | None]
    named: Mapping[str, str]
    evidence: dict[Factor, Evidence | None] = field(default_factory=dict)

    def settings(self) -> Settings:
        self.evidence = evidence_of(self.sheet, self.rated)
        for factor in self.rated.keys() & self.stated.keys():
            self._doubt_stated(self.rated[factor])
        open_ = [each for factor, each in self.rated.items() if factor not in self.stated]
        if self._is_rpn_form():
            open_ = [each for each in open_ if not each.whole]
        own_severity = bool(self.stated.get("severity"))
        found: dict[str, Any] = {}
        unsure: list[Rated] = []
        for each in open_:
            if not own_severity and self._is_standard(each):
                continue
            own_severity |= each.factor == "severity"
            if each.factor == "likelihood" and self._has_probabilities(each):
                found[setting(each.factor)] = self._by_size(each)
            elif not each.coded:
                found |= self._by_words(each)
            elif (rising := self._direction(each)) is None:
                unsure.append(each)
            else:
                found[setting(each.factor)] = self._scale(each, rising)
        if unsure:
            self._ask(unsure)
        return found

    @functools.cached_property
    def _by_deaths(self) -> bool | None:
        return by_deaths(self.sheet, self.rated.get("severity"))

    def _is_rpn_form(self) -> bool:
        """Whether the numbers are ratings from 1 to 10, as far as anything shows."""
        numbered = [each for each in self.rated.values() if each.whole]
        severity, keys = self.rated.get("severity"), self.sheet.used
        if any(self.stated.get(each.factor) for each in numbered):
            return False
        if severity and severity.whole and severity.column.key == "severity":
            beside = "occurrence_rating" in keys or "detection" in self.rated
            if "severity" in self.stated or ("severity" in self.named and self._is_class(severity)):
                numbered.remove(severity)
            elif "severity" in self.named or not beside or max(severity.numbers) <= 4:
                return False
        elif severity and not severity.whole and not self._is_class(severity):
            return "severity_rating" in keys and len(numbered) > 1
        if severity in numbered and not self.evidence["severity"] and self._by_deaths is False:
            return False
        for each in numbered:
            known = self.evidence[each.factor]
            by_heading = each.column.key != "likelihood" or "detection" in self.rated
            if not by_heading or (known and not known.rising) or each.extent not in (None, (1, 10)):
                return False
            if min(each.numbers) < 1 or max(each.numbers) > 10:
                return False
        if severity in numbered and len(numbered) < len(KEYS) and not self.stated:
            assert severity is not None
            if self.evidence["severity"] or not self.sheet.usual:
                return False
            message = "The highest severity rating was assumed to be the worst."
            answers = (
                {setting(e.factor): self._scale(e, r) for e in numbered} for r in (True, False)
            )
            self.sheet.table.caution(
                None, severity.column, f"{message} Say which end is.", *answers
            )
        return True

    def _is_class(self, each: Rated) -> bool:
        """Whether the cells are the standard's, and nothing in the workbook says otherwise."""
        words, known = _STANDARD[each.factor], self.evidence[each.factor]
        last = 4 if each.factor == "severity" else 6
        if (known and known.rising and each.coded) or (each.extent and each.extent[1] > last):
            return False
        for level in each.legend.levels if each.legend else ():
            # "Death" describes a class, and "Major" is the name of another.
            is_name = level.words.casefold() in ladder(each.factor) and not _HARM.search(
                level.words
            )
            if is_name and words.find(level.code) != words.find(level.words):
                return False
        cells = [cell for cell in each.cells if not each.is_misspelt(cell)]
        if each.factor == "likelihood":
            return all(words.find(cell) or is_probability(cell) for cell in cells)
        spelt = {parts.words.casefold() for parts in each.parts}
        renamed = "minor" in spelt and ("negligible" in spelt or not self.sheet.usual)
        return all(map(words.find, cells)) and not renamed

    def _is_standard(self, each: Rated) -> bool:
        if each.factor == "detection" or not self._is_class(each):
            if each.factor == "likelihood" and not each.legend:
                self._ask_of_1629a(each)
            return False
        if each.factor == "likelihood":
            self._doubt_likelihoods(each)
            return True
        likelihood = self.rated.get("likelihood")
        fits = not likelihood or "likelihood" in self.stated or self._is_class(likelihood)
        bare = not any(parts.words for parts in each.parts)
        if bare and not self.evidence["severity"] and deaths(self.sheet, each) & {3, 4}:
            return False
        if not each.whole:
            of_882e = any(map(_ONLY_IN_882E.search, each.cells))
            return (
                fits or of_882e or bool(likelihood and (likelihood.whole or _in_1629a(likelihood)))
            )
        if self.evidence["severity"]:
            return True
        rated = any(other.whole for other in self.rated.values() if other is not each)
        if "severity" in self.named and rated:
            return True
        if rated or not fits or not self.sheet.usual:
            return False
        if self._by_deaths is False:
            return True
        self.sheet.table.caution(
            None,
            each.column,
            "The severities were assumed to be MIL-STD-882E's classes, with 1 catastrophic. "
            "Say which end is worst.",
            {setting("severity"): "882E"},
            {setting("severity"): self._scale(each, True)},
        )
        return True

    def _ask_of_1629a(self, each: Rated) -> None:
        if _in_1629a(each) and any(parts.code and parts.words for parts in each.parts):
            message = "has the levels of MIL-STD-1629A, which are not those of MIL-STD-882E."
            raise self.sheet.table.refusal(
                None, each.column, message, {setting(each.factor): "1629A"}
            )

    def _doubt_likelihoods(self, each: Rated) -> None:
        table, heading = self.sheet.table, each.column.heading
        if "likelihood" not in self.named and any(rough_number(c) >= 0 for c in each.cells):
            own = {setting(each.factor): self._by_size(each)}
            if "%" in heading:
                message = 'has bare numbers under "%". Write the sign after each, or rank them.'
                raise table.refusal(None, each.column, message, own)
            if _PER_TIME.search(heading):
                message = (
                    "is for each hour or use, and a likelihood is over the life of the system. "
                    'Head the rates "Failure rate (per h)" and state "life", or rank them.'
                )
                raise table.refusal(None, each.column, message, own)
        if not all(len(cell) == 1 for cell in each.cells):
            return
        severities = self.rated["severity"].cells if "severity" in self.rated else []
        usual, reverse = (
            {setting(each.factor): "882E"},
            {setting(each.factor): self._scale(each, True)},
        )
        if any("minor" in cell.casefold() for cell in severities) and "F" not in each.codes:
            message = (
                'the severity "minor" is MIL-STD-1629A\'s, whose levels A to E are not those of '
                "MIL-STD-882E. Say which these are."
            )
            raise table.refusal(
                None, each.column, message, {setting(each.factor): "1629A"}, usual, reverse
            )
        if not self.evidence[each.factor] and not any(map(_ONLY_IN_882E.search, severities)):
            message = "The likelihoods were assumed to be MIL-STD-882E's levels, with A frequent."
            table.caution(
                None, each.column, f"{message} Say which end is likeliest.", usual, reverse
            )

    def _has_probabilities(self, each: Rated) -> bool:
        return all(map(is_probability, each.cells))

    def _by_size(self, each: Rated) -> list[str]:
        def size(cell: str) -> float:
            return rough_number(cell.rstrip("% ")) / (100 if "%" in cell else 1)

        return sorted(each.cells, key=size, reverse=True)

    def _direction(self, each: Rated) -> bool | None:
        """Whether the later code is the worse."""
        if known := self.evidence[each.factor]:
            rising, why = known.rising, known.source
        elif len(each.codes) == 1 and each.parts[0].words:
            # One level ranks alike from either end, and its words say what it is.
            return each.kind == "number"
        elif not each.numbers:
            return None
        elif each.factor == "severity":
            three = sum(bool(other.numbers) for other in self.rated.values()) == len(KEYS)
            # Beside other ratings, which may run either way, a death at 1 is asked about.
            alone = not any(other.numbers for other in self.rated.values() if other is not each)
            if self._by_deaths or (self._by_deaths is False and alone):
                rising, why = self._by_deaths, "the effects that speak of death"
            elif three and min(each.numbers) not in deaths(self.sheet, each) and each.span[1] > 4:
                rising, why = True, "the custom of sheets with all three ratings"
            else:
                return None
            self.evidence["severity"] = Evidence(rising, why)
        elif each.factor == "detection":
            rising, why = True, "the custom for detection"
        elif self._severity_rises():
            rising, why = True, "the severity, which runs that way"
        else:
            return None
        scale = list(Scale(self._scale(each, rising)).labels.values())
        self.sheet.table.notes.append(
            f"The {each.factor} was ranked from {scale[0]}, the worst, to {scale[-1]}, by {why}."
        )
        if each.numbers and not each.extent:
            self.sheet.table.notes.append(_OPEN_ENDED)
        return rising

    def _severity_rises(self) -> bool:
        if scale := self.stated.get("severity"):
            return scale.numbered and bool(scale.rising)
        known = self.evidence.get("severity")
        return bool(known and known.rising and self.rated["severity"].numbers)

    def _scale(self, each: Rated, rising: bool) -> Written:
        if each.whole and not each.extent:
            # Ratings that stand together share a scale, though one of them may not reach its top.
            tops = [other.span[1] for other in self.rated.values() if other.numbers]
            top = max(top for top in tops if (top > 10) == (each.span[1] > 10))
            return each.scale(rising, 10 if 7 < top < 10 else top)
        return each.scale(rising)

    def _by_words(self, each: Rated) -> Settings:
        if each.factor == "detection":
            return {}
        table = self.sheet.table
        if each.legend and each.legend.rising is not None:
            table.notes.append(f"The {each.factor} was ranked by the workbook's legend.")
            return {setting(each.factor): each.scale(each.legend.rising)}
        words = each.words
        ranks = {word: rank_of(each.factor, word) for word in words}
        # What is not known is offered as the worst, so that nothing is made light of.
        ordered = sorted(
            words, key=lambda word: (ranks[word] is not None, -(ranks[word] or 0), word)
        )
        if all(rough_number(word) >= 0 for word in words):
            ordered.sort(key=rough_number, reverse=True)
        if len(words) > 2 * MOST_LEVELS:
            message = f"has {len(words):,} different entries, which are too many for a scale."
            raise table.refusal(
                None, each.column, message, {"columns": {str(each.column.key): "none"}}
            )
        if len(words) > 1 and (None in ranks.values() or len(set(ranks.values())) < len(words)):
            message = (
                f"has {listed(ordered)}, whose order is not known. List them from worst to best."
            )
            unknown = not any(rank is not None for rank in ranks.values())
            answers: list[Settings] = [{setting(each.factor): ordered}]
            if unknown:
                answers.append({setting(each.factor): ordered[::-1]})
            elif None in ranks.values() and each.factor == "likelihood":
                # Remarks among the levels make no scale.
                answers.insert(0, {"columns": {str(each.column.key): "none"}})
            raise table.refusal(None, each.column, message, *answers)
        if words[1:]:
            table.notes.append(f"The {each.factor} was ranked by its words: {', '.join(ordered)}.")
        return {setting(each.factor): ordered}

    def _ask(self, unsure: list[Rated]) -> None:
        first = unsure[0]
        answers: list[dict[str, Any]] = [
            {
                setting(each.factor): self._scale(each, (each.kind == "number") == usual)
                for each in unsure
            }
            for usual in (True, False)
        ]
        if first.factor == "severity" and all(map(_STANDARD["severity"].find, first.cells)):
            rest = {key: value for key, value in answers[0].items() if key != setting("severity")}
            answers.insert(1, {setting("severity"): "882E", **rest})
        others = "".join(f", nor of {quoted(each.column.heading)}" for each in unsure[1:])
        message = (
            f"has {joined(first.codes[:MOST_LEVELS])}, and nothing says which end of the scale is "
            f'worst{others}. Say so in the heading, as in "({first.codes[-1]} = worst)", or here.'
        )
        raise self.sheet.table.refusal(None, first.column, message, *answers)

    def _doubt_stated(self, each: Rated) -> None:
        scale, known = self.stated[each.factor], self.evidence[each.factor]
        if scale is None and not all(map(_STANDARD[each.factor].find, each.cells)):
            return
        rising = scale.rising if scale else False
        if known and each.coded and rising is not None and known.rising != rising:
            message = f"The project's order for the {each.factor} goes against {known.source}."
            answer = list(Scale(self._scale(each, known.rising)).labels.values())
        elif scale and rises(
            enumerate(rank_of(each.factor, p.words) for p in scale.levels.values())
        ):
            answer = list(reversed(scale.labels.values()))
            message = f"The project ranks {quoted(answer[-1])} as the worst {each.factor}."
        else:
            return
        answers = [{setting(each.factor): answer}] if len(answer) <= MOST_LEVELS else []
        self.sheet.table.caution(None, each.column, message, *answers)


def _in_1629a(each: Rated) -> bool:
    return all(map(_SHARES.find, each.cells))
