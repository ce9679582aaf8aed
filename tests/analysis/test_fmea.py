import math
from dataclasses import astuple

import pytest

from projects import html_of, results_of, text_of, write_project
from reportgen.analysis.fault_trees import outline_trees
from reportgen.analysis.fmea import analyse_fmea
from reportgen.analysis.rates import ComponentRate
from reportgen.project.loading import load_project

SEVERITIES = ("I", "II", "III", "IV")


def rows(*modes):
    return "[" + ", ".join(f"{{item: a, mode: m{n}, {m}}}" for n, m in enumerate(modes)) + "]"


def analysed(folder, body, rates=None):
    project = load_project(write_project(folder, body)).project
    return analyse_fmea(project, rates or {}, outline_trees(project))


def test_every_cell_of_the_882e_matrix(tmp_path):
    cells = [f"severity: {s}, likelihood: {level}" for level in "ABCDEF" for s in SEVERITIES]
    fmea = analysed(tmp_path, f"fmea: {rows(*cells)}")
    assert "".join(mode.risk[0] for mode in fmea.modes) == "hhsmhhsmhsmlsmmlmmmleeee"
    assert [tally.before for tally in fmea.risks.values()] == [5, 4, 8, 3, 4]


def test_every_software_criticality_index(tmp_path):
    cells = [f"severity: {s}, control_category: {c}" for c in range(1, 6) for s in SEVERITIES]
    fmea = analysed(tmp_path, f"fmea: {rows(*cells)}")
    assert "".join(str(m.software_criticality) for m in fmea.modes) == "11341234234434445555"
    assert fmea.functions[0].software_criticality == 1


def test_a_probability_on_a_limit_takes_the_higher_level(tmp_path):
    modes = rows(*(f"likelihood: {p}" for p in ("0.1", "0.099", "1e-3", "1e-6", "9e-7")))
    found = [mode.likelihood for mode in analysed(tmp_path, f"fmea: {modes}").modes]
    assert found == ["frequent", "probable", "occasional", "remote", "improbable"]
    fmea = analysed(tmp_path, f"fmea: {{probability_limits: {{remote: 1e-5}}, modes: {modes}}}")
    assert fmea.modes[3].likelihood == "improbable"


def test_a_mitigation_earns_credit_only_when_it_is_closed(tmp_path):
    high = "severity: I, likelihood: B"
    fixed = f"{high}, mitigation: x, residual_likelihood: E"
    statuses = (f"{fixed}, status: {status}" for status in ("Done", "implemented"))
    fmea = analysed(tmp_path, f"fmea: {rows(*statuses, fixed, high, f'{high}, status: accepted')}")
    assert [(m.present_risk, m.residual_risk, m.open) for m in fmea.modes] == [
        ("medium", "medium", False),
        ("high", "medium", True),
        ("high", "medium", True),
        ("high", None, True),
        ("high", None, False),
    ]
    assert astuple(fmea.risks["high"]) == (5, 4, 2)
    assert fmea.unattended == ("#4",)
    assert fmea.ranking[-1] == "#1"


OWN = """
fmea:
  risk_matrix:
    severities: [Hazardous, Major, None]
    critical: [Hazardous]
    risks: [Unacceptable, ALARP, Acceptable]
    likelihoods:
      Often: [unacceptable, ALARP, acceptable]
      Rare: [ALARP, acceptable, acceptable]
  modes:
    - {item: a, mode: m, severity: S3 Hazardous, likelihood: often, residual_likelihood: rare}
    - {item: a, mode: n, severity: none, likelihood: often}
"""


def test_a_programmes_own_matrix(tmp_path):
    assert [(m.critical, m.risk, m.residual_risk) for m in analysed(tmp_path, OWN).modes] == [
        (True, "Unacceptable", "ALARP"),
        (False, "Acceptable", None),
    ]
    assert "by the programme’s own matrix" in text_of(html_of(tmp_path, OWN))


def test_criticality_sums_within_one_severity_and_phase(tmp_path):
    rate = "rate: 10 per million h, mode_ratio"
    modes = rows(
        f"severity: II, phase: p, {rate}: 0.5, effect_probability: 0.1",
        f"severity: II, phase: p, {rate}: 0.2",
        f"severity: II, phase: q, {rate}: 0.2, time: 30 min",
        f"severity: I, phase: p, {rate}: 0.1, effect_probability: 0",
    )
    fmea = analysed(tmp_path, f"mission: {{duration: 4 h}}\nfmea: {modes}")
    assert [(i.severity, i.phase, i.number) for i in fmea.items] == [
        ("catastrophic", "p", 0),
        ("critical", "p", pytest.approx(2e-6 + 8e-6)),
        ("critical", "q", pytest.approx(1e-6)),
    ]
    assert fmea.uneven_ratios == {}


def test_a_row_in_a_phase_of_the_mission_takes_that_phases_time(tmp_path):
    modes = rows("phase: Take-off, rate: 1 /h", "phase: All, rate: 1 /h")
    body = f"mission: {{phases: {{take-off: 30 min, cruise: 3 h}}}}\nfmea: {modes}"
    assert [m.criticality.number for m in analysed(tmp_path, body).modes] == [0.5, 3.5]


COMPONENT = "mission: {duration: 4 h}\ncomponents: {a: {active_time: 1 h}}\n"


def test_a_components_rates(tmp_path):
    modes = rows(
        "rate: allocated, mode_ratio: 25%",
        "rate: estimated, mode_ratio: 0.1",
        "rate: predicted, mode_ratio: 0.1",
        "rate: predicted, mode_ratio: 0.1, time: 2 h",
    )
    known = {
        "allocated": ComponentRate(0.008, "operating"),
        "predicted": ComponentRate(0.5, "execution"),
    }
    fmea = analysed(tmp_path, f"{COMPONENT}fmea: {modes}", {"a": known})
    assert [(m.criticality.number, m.criticality.lacking) for m in fmea.modes] == [
        (0.002, None),
        (None, "rate"),
        (None, "conversion"),
        (0.1, None),
    ]
    assert fmea.uneven_ratios == {"a": pytest.approx(0.55)}


def test_a_rate_gives_a_likelihood_over_the_life(tmp_path):
    rate = "severity: I, rate: 2e-5 /h"
    modes = rows(rate, f"{rate}, likelihood: D", f"{rate}, likelihood: A")
    body = f"{COMPONENT}fmea: {{life: 4000 h, modes: {modes}}}"
    fmea = analysed(tmp_path, body)
    # The component runs for 1,000 of the 4,000 hours.
    assert fmea.modes[0].criticality.probability == pytest.approx(1 - math.exp(-0.02))
    assert [m.likelihood for m in fmea.modes] == ["probable", "remote", "frequent"]
    assert "give #2 a lower likelihood than the rate does" in text_of(html_of(tmp_path, body))


def test_an_absent_rate_is_stated(tmp_path):
    text = text_of(html_of(tmp_path, f"{COMPONENT}fmea: {rows('rate: estimated')}"))
    assert "a has no estimated rate in this notebook, so there is no criticality number" in text


def test_single_failure_points(tmp_path):
    modes = rows(
        "severity: III, single_point: yes",
        "severity: I, compensating_provisions: None",
        "severity: I, compensating_provisions: Backup",
        "severity: I, single_point: no",
        "severity: III",
    )
    found = [mode.single_point_basis for mode in analysed(tmp_path, f"fmea: {modes}").modes]
    assert found == ["stated", "uncompensated", None, None, None]


def test_the_seven_ways_for_each_function(tmp_path):
    modes = rows(
        "function: f, contributions: [omission, too late]",
        "function: f, contributions: 'Commission, out of sequence'",
        "function: g",
    )
    body = f"fmea: {{not_applicable: {{f: [wrong-decision, omission]}}, modes: {modes}}}"
    f, g = analysed(tmp_path, body).functions
    assert f.unexamined == ("unrecognised-hazard", "inadequate-response")
    assert (f.ruled_out, g.unexamined) == (("wrong-decision",), None)
    text = text_of(html_of(tmp_path, body))
    assert "1 of 2 functions has not been examined" in text
    assert "1 function could not be checked" in text


def test_long_and_marked_up_text_is_printed_whole_and_as_text(tmp_path):
    essay = " ".join(f"word{n}" for n in range(2000))
    page = html_of(
        tmp_path, f"fmea: {rows(f'severity: I, id: <b>{chr(88) * 100}, action: {essay}')}"
    )
    assert essay in text_of(page)
    assert f"&lt;b&gt;{'X' * 100}" in page and "<b>" not in page


def test_thinned_worksheets_say_so_and_keep_every_critical_mode(tmp_path):
    lines = [f"M{n}.,a,m{n},{'II,E' if n < 5 or n > 340 else 'III,A'}" for n in range(350)]
    files = {"f.csv": "ID,Item,Failure mode,Severity,Likelihood\n" + "\n".join(lines)}
    page = html_of(tmp_path, "fmea: f.csv", files)
    sheet = page.split('id="fmea-sheet-effects"')[1].split("</table>")[0]
    assert "Of the 350 modes, these worksheets print the 300 that rank worst" in text_of(page)
    assert sheet.count('<th scope="row">') == 300 + 14
    assert all(f">M{n}.<" in sheet for n in (*range(5), *range(341, 350)))
    assert len(results_of(tmp_path, "fmea: f.csv", files).fmea.modes) == 350


def test_the_modes_at_a_risk_that_calls_for_action(tmp_path):
    mitigated = "severity: I, likelihood: B, mitigation: x, residual_likelihood: E"
    modes = rows(
        "severity: I, likelihood: D",  # serious
        "severity: I, likelihood: E",  # medium
        f"{mitigated}, status: closed",
        mitigated,
    )
    fmea = analysed(tmp_path, f"fmea: {modes}")
    assert astuple(fmea.at_action_risk) == (3, 2, 1)
    assert fmea.now_at_action_risk == ("#4", "#1")
    assert fmea.unattended == ("#1",)


def test_what_is_not_assessed_ranks_between_serious_and_medium(tmp_path):
    modes = rows(*(f"severity: I, likelihood: {level}" for level in "FEDA"), "severity: I")
    assert analysed(tmp_path, f"fmea: {modes}").ranking == ("#4", "#3", "#5", "#2", "#1")


def test_the_severity_rating_settles_a_tie_of_rpns(tmp_path):
    ratings = ((9, 1, 1), (2, 6, 5), (6, 2, 5))
    keys = "severity_rating: {}, occurrence_rating: {}, detection_rating: {}"
    modes = rows(*(keys.format(*three) for three in ratings), "severity_rating: 10")
    fmea = analysed(tmp_path, f"fmea: {modes}")
    assert (fmea.rpn_ranking, fmea.highest_rpn_modes) == (("#3", "#2", "#1"), ("#2", "#3"))
    assert fmea.ranking == ("#2", "#3", "#1", "#4")


def test_the_most_demanding_function_comes_first(tmp_path):
    modes = rows(
        "function: f, severity: III, control_category: 1",
        "function: g, severity: I",
        "function: h, severity: I, control_category: 1",
    )
    functions = analysed(tmp_path, f"fmea: {modes}").indexed_functions
    assert [function.function for function in functions] == ["h", "f"]


@pytest.mark.parametrize(
    ("second", "below", "above"), [(0.3, ("a",), ()), (0.4, (), ()), (0.5, (), ("a",))]
)
def test_mode_ratios_on_each_side_of_one(tmp_path, second, below, above):
    modes = rows(*(f"rate: 1e-6 /h, mode_ratio: {ratio}" for ratio in (0.6, second)))
    fmea = analysed(tmp_path, f"{COMPONENT}fmea: {modes}")
    assert (fmea.ratios_below_one, fmea.ratios_above_one) == (below, above)
