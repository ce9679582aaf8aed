"""Any advice, typed into a project file as it is given, is accepted and has the result it names."""

import datetime
import itertools
import re

import yaml
from hypothesis import event, given, settings
from hypothesis import strategies as st

from reportgen.errors import InputError
from reportgen.project.loading import load_project
from reportgen.readers.failures import survey_failures

ADVICE = re.compile(r"((?:[Ww]ith(?:out)? )?`[^`]+`(?: and (?:without )?`[^`]+`)*): (.+?)\.(?= |$)")
HEADINGS = {
    "steps": ["interval", "time", "Test hours", "Dauer", "TBF (h)"],
    "rising": ["FT", "T", "hours", "Summe: h", "cumulative time"],
    "counts": ["Failures", "FC", "Bug", "Total", "Major", "Minor", "n"],
    "totals": ["CFC", "Failures", "Total failures"],
    "numbers": ["Week", "FN", "Sprint", "", "Period"],
    "dates": ["Date", "Created", "Start date", "Datum"],
    "groups": ["Component", "Tester", "Severity", "Type", "Build"],
}


@st.composite
def sheets(draw):
    size = draw(st.integers(3, 9))
    small = st.lists(st.integers(0, 9), min_size=size, max_size=size)
    columns = []
    for kind in draw(st.lists(st.sampled_from([*HEADINGS]), min_size=1, max_size=4)):
        values = draw(small)
        cells = {
            "steps": [10 * value + 5 for value in values],
            "rising": [*itertools.accumulate(value + 1 for value in values)],
            "counts": values,
            "totals": [*itertools.accumulate(values)],
            "numbers": [1 + index // (1 + values[0] % 2) for index in range(size)],
            "dates": [
                (datetime.date(2026, 1, 1) + datetime.timedelta(day)).strftime("%d/%m/%Y")
                for day in itertools.accumulate(values)
            ],
            "groups": [("Bug", "Task")[index % 2] for index in range(size)],
        }[kind]
        columns.append([draw(st.sampled_from(HEADINGS[kind])), *cells])
    header, *rows = zip(*columns, strict=True)
    stated = draw(st.sampled_from([{}, {}, {"columns": {"intervals": header[0] or "1"}}]))
    if "Bug" in rows[0] and draw(st.booleans()):
        stated = {"include": {header[rows[0].index("Bug")]: ["Bug"]}}
    rows = rows[:: draw(st.sampled_from([1, 1, -1]))]
    return "\n".join(",".join(map(str, row)) for row in (header, *rows)), stated


def load(folder, keys):
    failures = {"file": "f.csv", **keys}
    project = {"version": 1, "name": "Invented", "components": {"pump": {"failures": failures}}}
    (folder / "project.yaml").write_text(yaml.safe_dump(project))
    return load_project(folder).project.components["pump"].failures


def accepted(folder, keys, totals):
    """A unit of time is the one thing that only the user can add."""
    if "unnamed unit" not in totals:
        return load(folder, keys).totals == totals
    return (
        re.sub(" years?$", "", load(folder, keys | {"unit": "year"}).totals)
        == totals.split(" unn")[0]
    )


@settings(max_examples=150)
@given(sheets())
def test_advice_that_is_followed_is_accepted(tmp_path, sheet):
    content, stated = sheet
    (tmp_path / "f.csv").write_text(content)
    try:
        said = " ".join(doubt.message for doubt in load(tmp_path, stated).reading.doubts)
    except InputError as error:
        said = str(error).replace("\n", " ")
    advice = ADVICE.findall(said)
    event("advised" if advice else "no advice")
    assert sum(keys.count("`") for keys, _ in advice) == said.count("`")
    for keys, totals in advice:
        followed = dict(stated)
        for without, setting in re.findall(r"(?:[Ww]ith(out) )?`([^`]+)`", keys):
            if without:
                del followed[setting]
            else:
                followed |= yaml.safe_load(setting)
        assert accepted(tmp_path, followed, totals)


@settings(max_examples=100)
@given(sheets())
def test_the_settings_of_every_offer_give_its_totals(tmp_path, sheet):
    (tmp_path / "f.csv").write_text(sheet[0])
    survey = survey_failures(tmp_path / "f.csv")
    assert survey.offers or survey.problems
    assert all(accepted(tmp_path, dict(offer.settings), offer.totals) for offer in survey.offers)
