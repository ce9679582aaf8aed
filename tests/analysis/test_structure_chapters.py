"""The structure and availability chapters, against closed forms and against the verdicts."""

import math
import re

import pytest
from pytest import approx
from scipy import stats

from projects import html_of, results_of, text_of
from reportgen.document.figures.compliance import comparison

LANES = """
mission: {duration: 10 h}
components: {app: {failure_rate: 0.001 /h, repair_time: 6 min}}
hardware:
  left: {failure_rate: 0.002 /h, repair_time: 5 h}
  right: {failure_rate: 0.002 /h, repair_time: 5 h}
structure: {parallel: [[left, app], [right, app]]}
"""
TESTED = """
mission: {duration: 10 h}
requirements:
  - {id: R, reliability: 0.99, confidence: 95%}
  - {id: M, mttf: 100 h, confidence: 95%}
  - {id: A, availability: 0.999}
  - {id: O, mttf: 100 h, with_repair: yes}
hardware:
  left: {observed: {duration: 5000 h, failures: 5}, repair_time: 5 h}
  right: {observed: {duration: 3000 h, failures: 0}, repair_time: 2 h}
structure: {parallel: [left, right], common_cause: 10%}
"""
WHOLE = """
requirements: [{id: A, availability: 0.99}, {id: M, mttf: 50 h}]
components: {a: {}, b: {}}
structure: [a, b]
repair_time: 30 min
failures: {times: [100, 400, 900, 1500], end_time: 2000, unit: h, time: operating}
"""


def test_the_same_software_on_two_lanes_fails_on_both(tmp_path):
    found = results_of(tmp_path, LANES).structure
    lost, lane = -math.expm1(-0.02), -math.expm1(-0.03)
    reliability = math.exp(-0.01) * (1 - lost**2)
    assert found.system.reliability.estimate == approx(reliability)
    assert found.system.mttf.estimate == approx(2 / 0.003 - 1 / 0.005)
    assert (found.system.mttf.interval, found.in_series.mttf.estimate) == (None, approx(200))
    assert found.gain == approx(0.05 / -math.log(reliability))
    assert found.single_points == found.shared_software == ("app",)
    assert found.as_copies.mttf.estimate == approx(500)
    assert found.hidden_factor == approx(math.log(reliability) / math.log(1 - lane**2))
    app, left, _ = found.causes.items.values()
    assert (app.birnbaum, left.birnbaum) == approx((1 - lost**2, math.exp(-0.01) * lost))
    assert left.criticality == approx(left.birnbaum * lost / (1 - reliability))
    assert [each.items for each in found.causes.cut_sets] == [("app",), ("left", "right")]
    text = text_of(html_of(tmp_path, LANES))
    assert "fails on both, as app does here" in text and "by a factor of 12." in text
    assert "B1 assumes that lanes fail independently" in text and "one item, 2 places" in text
    assert "take no credit for repair" in text and "On predicted and given rates alone" in text


def test_without_a_mission_the_rate_and_the_importance_follow_the_mttf(tmp_path):
    system = (found := results_of(tmp_path, LANES.replace("mission:", "#")).structure).system
    assert (system.reliability, found.importance_time) == (None, approx(1400 / 3))
    assert system.failure_intensity.estimate == approx(3 / 1400)


@pytest.mark.parametrize(
    ("factors", "independent"),
    [("5%", None), ("{hardware: 5%}", "software"), ("{software: 5%}", "hardware"), ("0%", "all")],
)
def test_what_is_left_independent_is_named(tmp_path, factors, independent):
    body = LANES.replace("components: {", "components: {other: {}, ")
    body = body.replace("[right, app]]", f"[right, other]], common_cause: {factors}")
    found = results_of(tmp_path, body).structure
    assert (found.blocks["B1"].independent, found.shared_software) == (independent, ())


def test_a_part_without_evidence_leaves_no_figure(tmp_path):
    body = LANES.replace("failure_rate: 0.001 /h, ", "")
    results = results_of(tmp_path, body)
    assert (results.structure.lacking, results.structure.system) == (("app",), None)
    assert (results.availability[0].lacking, results.availability[0].estimate) == (("app",), None)
    text = text_of(html_of(tmp_path, body))
    assert "on app, so the parts give no figure" in text and "left and right" in text


def test_the_figures_are_the_verdicts(tmp_path):
    results = results_of(tmp_path, TESTED)
    reliability, mttf, availability, outages = results.requirements
    system, (case,) = results.structure.system, results.availability
    for figure, verdict in ((system.reliability, reliability), (system.mttf, mttf)):
        assert (figure.estimate, figure.interval.lower) == (verdict.estimate, verdict.bound)
        assert figure.interval.lower < figure.estimate < figure.interval.upper
    for service, key in ((case.estimate, "estimate"), (case.bound, "bound")):
        assert service.availability == getattr(availability, key)
        assert service.time_between_outages == getattr(outages, key)
    assert "no failure" in text_of(html_of(tmp_path, TESTED))


def test_availability_outages_and_their_causes(tmp_path):
    (case,) = results_of(tmp_path, LANES).availability
    app, down = 1000 / 1000.1, 5 / 505
    up = app * (1 - down**2)
    outages = up * 0.001 + app * 2 * down * (1 - down) * 0.002
    expected = up, 8760 * (1 - up), 8760 * outages, up / outages
    assert tuple(vars(case.estimate).values()) == approx(expected, rel=1e-6)
    assert (case.mean_outage, case.bound) == (approx((1 - up) / outages, rel=1e-6), None)
    assert case.causes.cut_sets[0].share == approx((1 - app) / (1 - app + down**2))
    assert case.items["left"].availability == approx(500 / 505)
    assert results_of(tmp_path, LANES.replace(", repair_time: 6 min", "")).availability is None


def test_one_item_gives_its_mttf_and_the_chi_square_bound(tmp_path):
    body = """
    requirements: [{id: A, availability: 0.99}]
    hardware: {pump: {observed: {duration: 5000 h, failures: 5}, repair_time: 4 h}}
    """
    results = results_of(tmp_path, body)
    (case,), least = results.availability, 10_000 / stats.chi2.ppf(0.9, 12)
    assert (case.estimate.time_between_outages, case.mean_outage) == approx((1000, 4))
    assert case.bound.time_between_outages == approx(least)
    assert case.bound.availability == approx(least / (least + 4))
    assert (case.allowed_downtime_a_year, results.structure) == (approx(87.6), None)


def test_a_test_of_the_whole_gives_the_figures(tmp_path):
    results = results_of(tmp_path, WHOLE)
    (case,), (availability, mttf) = results.availability, results.requirements
    assert (case.whole, case.longest_repair, case.causes) == (True, False, None)
    assert case.estimate.availability == availability.estimate
    assert (case.estimate.time_between_outages, case.mean_outage) == approx((mttf.estimate, 0.5))
    assert results.structure.judged_as_a_whole == ("A", "M")
    more = (
        "{id: C, mttf: 9 h, severity: [Major], with_repair: yes}, {id: P, mttf: 9 h, component: a}"
    )
    body = WHOLE.replace("50 h}", f"50 h}}, {more}").replace("{}", "{repair_time: 1 h}")
    body = body.replace("unit: h", "unit: h, severities: [Major, Minor, Minor, Minor]")
    text = text_of(html_of(tmp_path, body))
    assert "cannot be divided among its causes" in text
    assert "The system’s log decides A, M and C." in text and "come from the system’s log" in text
    # One such failure in 2,000 h: the 90% bound is 2,000 h / 3.89.
    assert re.search(r"Major failures The system’s log \S+ h 510 h at 90% Met", text)
    alone = WHOLE.replace("components:", "#").replace("structure:", "#")
    assert "Mean outage 30 min" in text_of(html_of(tmp_path, alone))


def test_the_picture_tells_the_sum_of_the_parts_from_the_system(tmp_path):
    found = results_of(
        tmp_path, LANES + "failures: {times: [], end_time: 500, unit: h, time: operating}"
    )
    parts = [], found.compliance, "operating", 1, "per h", True
    (axes,) = comparison(*parts, found.system, found.structure).axes
    rows = [label.get_text() for label in axes.get_yticklabels()]
    assert rows == ["All parts in series", "System as built", "The system’s log"]
    ends = {
        line.get_ydata()[0]: line.get_xdata()[1] for line in axes.lines if line.get_xdata()[1:].size
    }
    built = 0.001 - math.log(1 - math.expm1(-0.02) ** 2) / 10
    assert ends == approx({0: 0.005, 1: built, 2: -math.log(0.05) / 500})


def test_without_a_failure_only_the_bound_is_printed(tmp_path):
    body = """
    hardware: {pump: {observed: {duration: 100 h, failures: 0}, repair_time: 1 h}}
    structure: pump
    """
    text = text_of(html_of(tmp_path, body))
    # -ln(0.1) and -ln(0.05) failures in 100 h.
    assert "availability is at least 0.977" in text and "interval is 33 h or more" in text
    assert "0.999999" not in text


@pytest.mark.parametrize("needs", ["", "requirements: [{id: R, mttf: 10 h}]"])
def test_a_sole_item_takes_its_test_before_its_stated_rate(tmp_path, needs):
    item = "mttf: 9 h, observed: {duration: 5000 h, failures: 5}, repair_time: 4 h"
    results = results_of(tmp_path, f"hardware: {{pump: {{{item}}}}}\nstructure: pump\n{needs}")
    assert results.structure.system.mttf.estimate == approx(1000)
    assert results.availability[0].estimate.availability == approx(1000 / 1004)
