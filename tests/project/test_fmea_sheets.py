"""FMEA sheets as people have them."""

import io

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from projects import refusal_of, results_of
from reportgen import InputError
from reportgen.project.sections.fmea.row import Mode
from reportgen.readers.fmea.headings import HEADINGS
from reportgen.readers.tables.header import loose


def read(folder, sheet, keys="", body=""):
    return results_of(folder, f"{body}\nfmea: {{file: f.csv, {keys}}}", {"f.csv": sheet}).fmea


def refused(folder, sheet, keys="", body=""):
    return refusal_of(folder, f"{body}\nfmea: {{file: f.csv, {keys}}}", {"f.csv": sheet})


def test_every_key_has_headings_and_no_heading_has_two_keys():
    assert set(HEADINGS) == set(Mode.model_fields)
    pairs = {(loose(name), key) for key, names in HEADINGS.items() for name in (key, *names)}
    assert len(pairs) == len(dict(pairs))


def test_severities_and_likelihoods_in_any_spelling(tmp_path):
    severities = ["II", "2", "critical", "II - Critical", "Cat. II", "Critical (2)", "CATEGORY 2"]
    likelihoods = ["C", "c", "Occasional", "C - Occasional", "Level C", "2e-3", "0.5%"]
    lines = (f"a,m,{s},{level}" for s, level in zip(severities, likelihoods, strict=True))
    modes = read(tmp_path, "Item,Failure Mode,Severity,Probability\n" + "\n".join(lines)).modes
    assert [(m.severity, m.likelihood) for m in modes] == [("critical", "occasional")] * 7


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("Critcal,A", 'row 2, column "Severity": "Critcal" is not a severity class'),
        ("8,A", "nothing says which end of the scale is worst"),
        ("Major,A", "With `likelihood_scale: [B, A]`"),
        ("I,3", "with `likelihood_scale: {worst: 3, best: 1}`"),
        ("I,B - Reasonably probable", "likelihood_scale: 1629A"),
        ("Minor,B", "Say which these are"),
        ("I,150%", "needs a share from 0 to 1"),
    ],
)
def test_a_doubtful_assessment_is_refused(tmp_path, cells, message):
    assert message in refused(tmp_path, f"Item,Failure mode,Severity,Likelihood\na,m,{cells}\n")


def test_1629a_levels_give_no_882e_risk(tmp_path):
    sheet = "Item,Failure mode,Severity,Likelihood\na,m,I,B\na,n,Minor,Extremely unlikely\n"
    fmea = read(tmp_path, sheet, "likelihood_scale: 1629A")
    assert [(m.likelihood, m.risk) for m in fmea.modes] == [
        ("reasonably-probable", None),
        ("extremely-unlikely", None),
    ]
    assert fmea.matrix["reasonably-probable"]["catastrophic"].before == 1


RATED = "Item,Failure mode,Severity,Occurrence,Detection\n"


def test_ratings_are_not_classes(tmp_path):
    fmea = read(tmp_path, RATED + "a,m,1,2,3\na,n,9,4,5\n")
    assert [(m.severity, m.ratings.rpn) for m in fmea.modes] == [(None, 6), (None, 180)]
    assert "read as ratings" in fmea.reading.notes[-1]


def test_low_severities_beside_ratings_must_be_settled(tmp_path):
    sheet = RATED + "a,m,1,2,3\na,n,4,4,5\n"
    assert "nothing says which end" in refused(tmp_path, sheet)
    first = read(tmp_path, sheet, "columns: {severity: Severity}").modes[0]
    assert (first.severity, first.ratings.rpn) == ("catastrophic", None)
    first = read(tmp_path, sheet, "columns: {severity_rating: Severity}").modes[0]
    assert (first.severity, first.ratings.rpn) == (None, 6)


def test_a_residual_severity_is_a_rating_where_the_severity_is(tmp_path):
    (mode,) = read(tmp_path, "Item,Failure mode,S,O,D,Residual severity\na,m,9,2,3,4\n").modes
    assert (mode.residual_severity, mode.residual_ratings.rpn) == (None, 24)


def test_factors_with_no_rate_are_stated_as_unused(tmp_path):
    fmea = read(tmp_path, "Item,Failure mode,Severity,Alpha\na,m,I,0.5\n")
    assert fmea.reading.notes == ("With no rate, the α, β or time of 1 of the rows was not used.",)


def test_words_under_the_headings_of_ratings(tmp_path):
    (mode,) = read(tmp_path, RATED + "a,m,2,Remote,Watchdog\n").modes
    assert (mode.risk, mode.detection_method, mode.ratings) == ("medium", "Watchdog", None)


def test_an_rpn_that_disagrees_with_its_ratings_is_refused(tmp_path):
    message = refused(tmp_path, "Item,Failure mode,S,O,D,RPN\na,m,9,2,3,54\na,n,9,2,3,45\n")
    assert 'row 3, column "RPN": is "45", and the ratings give 9 × 2 × 3 = 54.' in message
    assert message.endswith("with `columns: {rpn: none}`: 2 modes.")


def test_empty_cells_continue_the_row_above(tmp_path):
    fmea = read(
        tmp_path,
        "ID,Item,Function,Failure mode,Cause,Severity,Likelihood,Reviewed\n"
        "Flight software,,,,,,,\n"
        "1,Pump,Deliver,Stops,Crash,I,D,\n,,,,Hang,,C,\n2,,Meter,Drifts,,III,,\n"
        "3,Alarm,,Silent,,Ditto,TBD,\n",
    )
    assert [(m.id, m.item, m.function, m.mode, m.severity, m.risk) for m in fmea.modes] == [
        ("1", "Pump", "Deliver", "Stops", "catastrophic", "serious"),
        ("1 (2)", "Pump", "Deliver", "Stops", "catastrophic", "high"),
        ("2", "Pump", "Meter", "Drifts", "marginal", None),
        ("3", "Alarm", None, "Silent", "marginal", None),
    ]
    assert fmea.reading.rows_left_out == {"no failure mode": 1}
    assert fmea.reading.unused_columns == ("Reviewed",)


def test_the_form_of_1629a_with_merged_cells(tmp_path):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        page = book.add_worksheet()
        page.merge_range("A1:J1", "FAILURE MODE AND EFFECTS ANALYSIS")
        tall = {
            "A": "IDENTIFICATION NUMBER",
            "B": "ITEM/FUNCTIONAL IDENTIFICATION\n(NOMENCLATURE)",
            "C": "FAILURE MODES AND CAUSES",
            "D": "MISSION PHASE/\nOPERATIONAL MODE",
            "H": "SEVERITY CLASS.",
            "I": "FAILURE RATE (per 10^6 h)",
            "J": "FAILURE MODE RATIO (α)",
        }
        for column, heading in tall.items():
            page.merge_range(f"{column}3:{column}4", heading)
        page.merge_range("E3:G3", "FAILURE EFFECTS")
        page.write_row("E4", ["LOCAL EFFECTS", "NEXT HIGHER LEVEL", "END EFFECTS"])
        page.merge_range("B5:B6", "Timer")
        page.write_column("A5", [1.1, 1.2])
        page.write_row("C5", ["Stops", "Boost", "l", "n", "e", 1, 20, 0.25])
        page.write_row("C6", ["Drifts", "Boost", "l", "n", "e", 3, 20, 0.75])
    body = "mission: {duration: 2 h}\nfmea: fmea.xlsx"
    mode = results_of(tmp_path, body, {"fmea.xlsx": output.getvalue()}).fmea.modes[1]
    assert (mode.id, mode.item, mode.phase, mode.severity) == ("1.2", "Timer", "Boost", "marginal")
    assert (mode.local_effect, mode.next_effect, mode.end_effect) == ("l", "n", "e")
    assert mode.criticality.number == pytest.approx(3e-5)


def test_an_rpn_form_with_its_action_results(tmp_path):
    (mode,) = read(
        tmp_path,
        "Item / Function,Potential Failure Mode,Potential Effect(s) of Failure,Sev,Occur,Detec,"
        "RPN,Recommended Action(s),Action Results,,,,\n"
        ",,,,,,,,Actions Taken,Sev,Occ,Det,RPN\n"
        "Pump,Stops,No dose,9,4,5,180,Add a watchdog,Added,9,2,2,36\n",
    ).modes
    assert (mode.ratings.rpn, mode.residual_ratings.rpn) == (180, 36)
    assert (mode.action, mode.mitigation, mode.severity) == ("Add a watchdog", "Added", None)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("fmea: []", "has no failure mode"),
        ("fmea: [{item: a, severity: I}]", "needs the failure mode"),
        ("fmea: [{mode: m}]", "needs the item, component or function"),
        ("fmea: [{id: A, item: a, mode: m}, {id: A, item: a, mode: n}]", "another mode too"),
        ("fmea: [{item: a, mode: m, status: maybe}]", '"maybe" is not a status'),
        ("fmea: [{item: a, mode: m, rate: 1e-3}]", "has no unit"),
        ("fmea: [{item: a, mode: m, rate: 1e-3 /h}]", "needs the time at risk"),
        ("fmea: [{item: a, mode: m, rate: allocated, time: 1 h}]", '"a" is not one'),
        ("fmea: [{item: a, mode: m, detection_rating: 11}]", "from 1 to 10"),
        ("fmea: {sheet: s, modes: [{item: a, mode: m}]}", "cannot stand beside"),
        ("fmea: {life: 1 h, modes: [{item: a, mode: m}]}", "no mode has a rate"),
        ("fmea: {not_applicable: {b: [timing]}, modes: [{item: a, mode: m}]}", "no mode has this"),
        ("fmea: {probability_limits: {remote: 0.5}, modes: [{item: a, mode: m}]}", "must fall"),
        (
            "fmea: {risk_matrix: {likelihoods: {a: [high], b: [low]}}, modes: [{mode: m}]}",
            "4 risks",
        ),
    ],
)
def test_bad_rows_and_settings(tmp_path, body, message):
    assert message in refusal_of(tmp_path, body)


def test_a_row_beside_settings_has_its_own_place(tmp_path):
    body = "fmea:\n  likelihood_scale: 882E\n  modes:\n    - {item: a, mode: m, severity: V}"
    assert refusal_of(tmp_path, body).startswith("project.yaml:6:26: fmea.modes")


def test_a_sheet_whose_severity_column_is_not_known_is_refused(tmp_path):
    assert "`columns: {severity: Gewicht}`" in refused(
        tmp_path, "Item,Failure mode,Gewicht\na,m,I\n"
    )


def test_a_matrix_typed_upside_down_is_refused(tmp_path):
    rows = "rare: [medium, low, low, low], often: [high, high, serious, medium]"
    body = f"fmea: {{risk_matrix: {{likelihoods: {{{rows}}}}}, modes: [{{item: a, mode: m}}]}}"
    assert "Put the worst severity, the highest likelihood" in refusal_of(tmp_path, body)


CELLS = st.sampled_from(
    ["", "-", "1", "4", "10", "0", "0.5", "I", "F", "None", "ditto", "yes", "2 /h", "3 h", "²"]
) | st.text("aI1 -.%e()", max_size=5)


@given(st.data())
def test_any_sheet_gives_a_result_or_a_clean_error(tmp_path, data):
    keys = data.draw(st.lists(st.sampled_from(sorted(HEADINGS)), max_size=3))
    keys = list(dict.fromkeys(["item", "mode", "severity", *keys]))
    rest = st.lists(CELLS, min_size=len(keys) - 2, max_size=len(keys) - 2)
    rows = [["a", "m", *cells] for cells in data.draw(st.lists(rest, min_size=1, max_size=2))]
    try:
        fmea = read(tmp_path, "\n".join(map(",".join, [keys, *rows])))
    except InputError as error:
        assert all(problem.place for problem in error.problems)
    else:
        assert len(fmea.modes) == len(rows)


@pytest.mark.parametrize(
    ("headings", "cells", "cause"),
    [
        ("Severity,Probability (%)", "I,0.5", 'bare numbers under "%"'),
        ("Severity,Probability (per flight hour)", "I,1e-5", "over the life of the system"),
    ],
)
def test_a_heading_that_changes_what_its_numbers_mean_is_refused(tmp_path, headings, cells, cause):
    assert cause in refused(tmp_path, f"Item,Failure mode,{headings}\na,m,{cells}\n")
