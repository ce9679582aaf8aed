"""What the failure logs show against what was assumed of them."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from reportgen.analysis.cross_checks.finding import Finding, figure, figures_apart, in_words
from reportgen.project.schema import Log
from reportgen.readers.tables.grid import quoted
from reportgen.readers.yaml_document import key_path

if TYPE_CHECKING:
    from reportgen.analysis.results import Results


def hopeful_compressions(results: "Results") -> Iterator[Finding]:
    for name, component in results.components.items():
        for phase, each in component.phases.items():
            found = each.measured_compression
            if found and found.assumed and found.conclusion == "hopeful":
                assumed, most = figures_apart(found.assumed, found.implied.upper, digits=3)
                about = f"about {figure(found.implied.estimate, 2)}, and " * bool(
                    found.implied.estimate
                )
                message = (
                    f"An hour of {name} in {quoted(found.test)} is taken for {assumed} h of "
                    f"operation, but the failures in {quoted(phase)} imply {about}at most {most}."
                )
                place = key_path(Log(name, found.test).keys)
                yield Finding(place, message, "compression-overstated", (name, found.test))


def rising_shares(results: "Results") -> Iterator[Finding]:
    for each in results.severity or ():
        if each.present and (recent := each.steadiness.recent):
            message = (
                f"In the log of {each.component or 'the system'}, the share of "
                f"{in_words(each.classes)} failures is rising: {recent.failures:,} of the last "
                f"{recent.among:,}, against {each.share.failures:,} of all {each.share.among:,}."
            )
            place = key_path(Log(each.component, each.phase).keys)
            yield Finding(place, message, "severity-share-rising", each.requirements)
