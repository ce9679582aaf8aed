"""Verdicts through a structure, on availability and on groups, and from further sources."""

import math

import numpy as np
import pytest
from scipy import optimize, stats
from verdicts import attempt, chi_square_bound, grown, median_mttf

from projects import refusal_of, results_of

TWO_COMPUTERS = (
    "hardware: {p: {mttf: 1000 h, repair_time: 10 h}, q: {mttf: 1000 h, repair_time: 10 h}}"
)
PARALLEL = "structure: {parallel: [p, q]}"
LANES = "structure: {parallel: [{series: [p, a]}, {series: [q, a]}]}"


def judged(folder, need, *lines):
    return results_of(
        folder, "\n".join([f"requirements: [{{id: R, {need}}}]", *lines])
    ).requirements[0]


def refused(folder, need, *lines):
    return refusal_of(folder, "\n".join([f"requirements: [{{id: R, {need}}}]", *lines]))


def observed(hours, failures, keys=""):
    return f"{{observed: {{duration: {hours} h, failures: {failures}}}, {keys}}}"


def factor(found, kind, of=None):
    return next(each for each in found.rests_on if (each.factor, each.of) == (kind, of))


@pytest.mark.parametrize(
    ("need", "mission", "estimate"),
    [
        ("mttf: 1400 h", "", 1500),
        ("reliability: 0.99, over: 100 h", "", 1 - (1 - math.exp(-0.1)) ** 2),
        ("failure_intensity: 1 per 1000 h", "", 1 / 1500),
        ("failure_intensity: 1 per 1000 h", "10 h", -math.log1p(-(math.expm1(-0.01) ** 2)) / 10),
        ("availability: 0.9999", "", 1 - (10 / 1010) ** 2),
        # Up 1 - U of the time, and lost at 2 x U^0.5 x (1 - U^0.5) / 1000 an hour.
        ("mttf: 50000 h, with_repair: yes", "", (1000**2 + 2 * 1000 * 10) / (2 * 10)),
    ],
)
def test_two_computers_are_better_than_one(tmp_path, need, mission, estimate):
    mission = f"mission: {{duration: {mission}}}" if mission else ""
    found = judged(tmp_path, need, TWO_COMPUTERS, PARALLEL, mission)
    assert (found.verdict, found.bound) == ("predicted-met", None)
    assert found.estimate == pytest.approx(estimate, rel=1e-5)
    assert found.contributions == pytest.approx({"p": 0.5, "q": 0.5})


def test_the_same_software_on_both_lanes_fails_both(tmp_path):
    own = f"components: {{a: {{{grown(1000, 4)}}}}}"
    software = math.exp(-10 / median_mttf(1000, 4))
    found = judged(tmp_path, "reliability: 0.99, over: 10 h", TWO_COMPUTERS, LANES, own)
    assert found.verdict == "not-met"
    assert found.tested_estimate == pytest.approx(software)
    assert found.estimate == pytest.approx(software * (1 - math.expm1(-0.01) ** 2))
    assert found.contributions["a"] > 0.99


def test_a_structure_of_series_changes_nothing(tmp_path):
    parts = f"components: {{a: {{{grown(3000, 4)}}}, b: {{{grown(900, 1)}}}}}", TWO_COMPUTERS
    plain = judged(tmp_path, "mttf: 100 h", *parts)
    assert judged(tmp_path, "mttf: 100 h", *parts, "structure: [q, [b, a], p, a]") == plain


def test_a_lane_with_no_evidence_gives_no_verdict(tmp_path):
    parts = f"components: {{a: {{{grown(9000, 1)}}}, b: {{}}}}", "structure: {parallel: [a, b]}"
    found = judged(tmp_path, "mttf: 100 h", *parts)
    assert (found.verdict, found.lacking_evidence) == ("no-evidence", ("b",))


@pytest.mark.parametrize("alike", [False, True])
def test_the_bound_carries_each_parts_uncertainty_and_one_source_is_drawn_once(tmp_path, alike):
    other = 20000 if alike else 20001
    hardware = f"hardware: {{p: {observed(20000, 2)}, q: {observed(other, 2)}}}"
    found = judged(tmp_path, "reliability: 0.999, over: 100 h", hardware, PARALLEL)
    rates = stats.gamma(3, scale=1 / 20000).rvs((2, 400_000), np.random.default_rng(1))
    lost = np.expm1(-100 * rates[0]) * np.expm1(-100 * rates[0 if alike else 1])
    assert 1 - found.bound == pytest.approx(np.quantile(lost, 0.9), rel=0.02)
    assert found.verdict == "met"


def test_a_verdict_says_how_much_common_cause_it_can_bear(tmp_path):
    found = judged(tmp_path, "reliability: 0.9995, over: 10 h", TWO_COMPUTERS, PARALLEL)
    turn = factor(found, "independence").worsens
    own = -math.expm1(-0.01 * (1 - turn.at))
    assert math.exp(-0.01 * turn.at) * (1 - own**2) == pytest.approx(0.9995, abs=1e-6)
    assert turn.to == "predicted-not-met"
    stated = "structure: {parallel: [p, q], common_cause: 10%}"
    worse = judged(tmp_path, "reliability: 0.9995, over: 10 h", TWO_COMPUTERS, stated)
    assert worse.verdict == "predicted-not-met"
    assert factor(worse, "common-cause", "p and q").improves.at == pytest.approx(turn.at, rel=3e-3)


def test_a_verdict_says_so_if_it_needs_its_common_cause(tmp_path):
    units = "hardware: {p: &unit {mttf: 1000 h}, q: *unit, r: *unit}"
    voted = "structure: {at_least: 2, of: [p, q, r], common_cause: 50%}"
    found = judged(tmp_path, "mttf: 900 h", units, voted)
    (shared,) = (each for each in found.rests_on if each.factor == "common-cause")
    # The MTTF is 1,000 h x (3 / (2 - beta) - 2 / (3 - 2 beta)).
    beta = optimize.brentq(lambda b: 3 / (2 - b) - 2 / (3 - 2 * b) - 0.9, 0, 0.5)
    assert (found.verdict, shared.worsens.to) == ("predicted-met", "predicted-not-met")
    assert shared.worsens.at == pytest.approx(beta, rel=2e-3)
    assert shared.more_is_better


def test_availability_from_the_systems_log_rests_on_the_stated_outage(tmp_path):
    log = f"{grown(20000, 4)}\nrepair_time: 1 h"
    found = judged(tmp_path, "availability: 0.999", "components: {a: {}, b: {}}", log)
    outage, rate = factor(found, "outage"), (1 / found.bound - 1) / 1.0
    assert (found.verdict, outage.assumed, outage.worsens.to) == ("met", 1, "not-shown")
    assert outage.worsens.at == pytest.approx((1 / 0.999 - 1) / rate, rel=2e-3)


def test_a_sole_part_does_not_shorten_the_systems_stated_outage(tmp_path):
    log = f"{grown(20000, 4)}\nrepair_time: 100 h"
    found = judged(tmp_path, "availability: 0.999", "components: {a: {repair_time: 1 s}}", log)
    assert found.verdict == "not-met"
    assert found.estimate == pytest.approx(1 / (1 + 100 / median_mttf(20000, 4)), rel=1e-4)


def test_an_instant_repair_does_not_change_how_often_a_single_point_fails(tmp_path):
    parts = TWO_COMPUTERS[:-1] + ", s: {mttf: 100 h, repair_time: 1e-9 s}}"
    found = judged(
        tmp_path, "mttf: 50 h, with_repair: yes", parts, "structure: [s, {parallel: [p, q]}]"
    )
    assert 1 / found.estimate == pytest.approx(1 / 100 + 20 / 1_020_000, rel=1e-5)


NO_REPAIR, REPAIRED = "mttf: 10000 h", "mttf: 10000 h, with_repair: yes"


@pytest.mark.parametrize(
    ("tested", "need", "shows"),
    [
        ("reliability: 0.9, over: 10 h", "reliability: 0.99, over: 10 h", True),
        ("reliability: 0.9, over: 10 h", "reliability: 0.99, over: 5 h", True),
        ("reliability: 0.9, over: 10 h", "reliability: 0.9, over: 1000 h", False),
        ("reliability: 0.9, over: 10 h", NO_REPAIR, False),
        ("reliability: 0.9, over: 10 h", REPAIRED, False),
        ("reliability: 0.9, over: 30 h", REPAIRED, True),
        (REPAIRED, NO_REPAIR, False),
        (REPAIRED, "reliability: 0.9, over: 1000 h", False),
        (REPAIRED, "availability: 0.99", True),
        (NO_REPAIR, REPAIRED, True),
    ],
)
def test_a_demonstration_gives_no_credit_for_restoring_spares(tmp_path, tested, need, shows):
    body = f"""
        requirements: [{{id: R, {need}}}, {{id: T, {tested}}}]
        demonstrations: [{{id: D, {attempt(300000, 0, need="T")}}}]
        {TWO_COMPUTERS}
        {PARALLEL}
    """
    found = results_of(tmp_path, body).requirements[0]
    assert (found.verdict == "met", found.repaired_tests) == (shows, () if shows else ("D",))


@pytest.mark.parametrize(
    ("need", "more", "shows"),
    [
        ("reliability: 0.99", "", True),
        ("reliability: 0.99", "repair_time: 1 h", False),
        ("reliability: 0.9, over: 1000 h", "", False),
        ("mttf: 3000 h", "", False),
    ],
)
def test_a_redundant_systems_log_shows_no_more_than_a_mission(tmp_path, need, more, shows):
    pair = "hardware: {p: {mttf: 500 h}, q: {mttf: 500 h}}\nmission: {duration: 10 h}"
    found = judged(tmp_path, need, pair, PARALLEL, grown(90000, 1), more)
    assert (found.verdict == "met", found.repaired_log) == (shows, not shows)


def test_one_good_lane_does_not_cancel_what_the_others_share(tmp_path):
    units = "hardware: {p: {mttf: 1000 h}, q: {mttf: 1000 h}, r: {mttf: 1e12 h}}"
    voted = "structure: {at_least: 2, of: [p, q, r], common_cause: 10%}"
    found = judged(tmp_path, "reliability: 0.9995, over: 10 h", units, voted)
    assert found.estimate == pytest.approx(math.exp(-1e-3) * (1 - math.expm1(-9e-3) ** 2))


@pytest.mark.parametrize(("active", "cautioned"), [("2 h", True), ("10 h", False)])
def test_a_lane_that_is_idle_draws_a_caution(tmp_path, active, cautioned):
    body = f"hardware: {{p: {{mttf: 9 h}}, q: {{mttf: 9 h, active_time: {active}}}}}"
    cautions = results_of(tmp_path, f"{body}\n{PARALLEL}\nmission: {{duration: 10 h}}").cautions
    assert any('lane with "q" is idle' in each.message for each in cautions) == cautioned


def test_a_logs_own_downtime_is_not_passed_over_in_silence(tmp_path):
    (tmp_path / "log.csv").write_text("Failure time (h),Downtime (h)\n100,40\n900,50\n4000,30\n")
    body = "failures: {file: log.csv, end_time: 9000 h, time: operating}\nrepair_time: 10 min"
    assert any("Downtime" in each.message for each in results_of(tmp_path, body).cautions)


def test_keys_that_could_change_nothing_or_mislead(tmp_path):
    need = "availability: 0.9"
    assert "repair_time: is the mean length" in refused(
        tmp_path, need, TWO_COMPUTERS, "repair_time: 9 h"
    )
    assert 'mean "repair_time"' in refused(tmp_path, need, "hardware: {p: {mttf: 9 h, mttr: 1 h}}")
    alone = judged(tmp_path, "mttf: 5 h, with_repair: yes", "hardware: {p: {mttf: 9 h}}")
    assert alone.estimate == pytest.approx(9)


def test_a_spare_that_has_failed_does_not_keep_a_better_stated_rate(tmp_path):
    units = f"hardware: {{p: {observed(300, 4, 'mttf: 1e6 h')}, q: {{mttf: 1e6 h}}}}"
    found = judged(tmp_path, "reliability: 0.99999, over: 10 h", units, PARALLEL)
    assert 1 - found.estimate == pytest.approx(math.expm1(-10 * 4 / 300) * math.expm1(-1e-5))


def test_a_stated_rate_does_not_stand_in_the_way_of_hours_that_show_it(tmp_path):
    units = f"hardware: {{p: {observed(90, 0, 'mttf: 1e3 h')}, q: {observed(1e7, 0)}}}"
    assert judged(tmp_path, "reliability: 0.9999, over: 1 h", units, PARALLEL).verdict == "met"


def test_allocation_plans_on_the_failures_that_hardware_has_had(tmp_path):
    body = f"""
        requirements: [{{id: R, mttf: 1000 h}}]
        components: {{a: {{}}}}
        hardware: {{p: {observed(10000, 9, "mttf: 1e6 h")}}}
        allocation: equal
    """
    assert results_of(tmp_path, body).allocation.components["a"].rate == pytest.approx(1e-4)


@pytest.mark.parametrize(("outage", "verdict"), [("10 h", "not-shown"), ("5 min", "met")])
def test_the_parts_must_clear_with_the_stated_outage_too(tmp_path, outage, verdict):
    unit = observed(10000, 2, "repair_time: 1 min")
    log = f"{grown(20, 0)}\nrepair_time: {outage}"
    found = judged(tmp_path, "availability: 0.999", f"hardware: {{p: {unit}, q: {unit}}}", log)
    assert (found.verdict, found.flaw) == (verdict, None if verdict == "met" else "outage")


def test_a_passed_test_without_repair_says_nothing_against_a_short_mission(tmp_path):
    seen = "method: fixed-length, duration: 30000 h, observed: {duration: 30000 h, failures: 10}"
    body = f"""
        requirements: [{{id: R, reliability: 0.9999, over: 10 h}}, {{id: T, mttf: 1000 h}}]
        demonstrations: [{{id: D, requirement: T, time: operating, {seen}}}]
        hardware: {{p: {observed(1e6, 500)}, q: {observed(1e6, 500)}}}
        {PARALLEL}
    """
    assert [each.verdict for each in results_of(tmp_path, body).requirements] == ["met", "met"]


@pytest.mark.parametrize(("failures", "phase"), [(0, "rig"), (3, "service")])
def test_a_spares_failures_in_service_outweigh_its_rig(tmp_path, failures, phase):
    rig, service = (
        grown(*each).removeprefix("failures: ") for each in ((50000, 2), (400, failures))
    )
    own = f"components: {{a: {{phases: {{rig: {rig}, service: {service}}}}}}}"
    lanes = f"hardware: {{p: {observed(1e6, 10)}}}\nstructure: {{parallel: [a, p]}}"
    found = judged(tmp_path, "reliability: 0.99999, over: 10 h", own, lanes)
    assert (found.logs[0].phase, found.verdict) == (phase, "not-shown" if failures else "met")


UNDATED = "{times: [], end_time: 9000, unit: h, time: operating, end_date: 2027-07-01}"
AS_OF = "document: {as_of: 2026-02-15}"


def test_hours_after_the_as_of_date_do_not_count_in_silence(tmp_path):
    phased = f"components: {{a: {{phases: {{service: {UNDATED}}}}}}}"
    assert "service.end_date: is after the as-of" in refused(tmp_path, "mttf: 5 h", AS_OF, phased)
    plain = results_of(tmp_path, f"{AS_OF}\ncomponents: {{a: {{failures: {UNDATED}}}}}")
    assert [each.place for each in plain.cautions] == ["components.a.failures.end_date"]


def test_an_undated_phase_waits_for_the_one_that_is_running(tmp_path):
    rig = (
        "{times: [3, 6, 9], unit: h, time: operating, dates: [2026-01-20, 2026-02-10, 2026-02-20]}"
    )
    later = UNDATED.replace(", end_date: 2027-07-01", "")
    own = f"components: {{a: {{phases: {{rig: {rig}, service: {later}}}}}}}"
    assert judged(tmp_path, "mttf: 500 h", AS_OF, own).verdict == "not-met"


def beside_hardware(folder, need, *lines):
    body = [
        f"requirements: [{{id: R, {need}}}, {{id: S, hardware: no, mttf: 5000 h}}]",
        "components: {a: {}, b: {}}",
        f"demonstrations: [{{id: D, {attempt(12000, 0, need='S')}}}]",
    ]
    return results_of(folder, "\n".join([*body, *lines])).requirements[0]


def test_a_demonstration_of_all_the_software_adds_to_the_hardwares_hours(tmp_path):
    found = beside_hardware(tmp_path, "mttf: 2000 h", f"hardware: {{p: {observed(12000, 1)}}}")
    assert (found.verdict, found.joint, [*found.contributions]) == (
        "met",
        ("a", "b"),
        ["a + b", "p"],
    )
    # Gamma variables of shapes 1 and 2 add up to one of shape 3.
    assert found.bound == pytest.approx(chi_square_bound(12000, 2), rel=0.01)


def test_it_adds_to_lanes_of_hardware_too(tmp_path):
    lanes = "structure: {parallel: [[p, a, b], [q, a, b]]}"
    found = beside_hardware(tmp_path, "reliability: 0.99, over: 10 h", TWO_COMPUTERS, lanes)
    assert found.verdict == "predicted-met"
    software = math.exp(-10 / chi_square_bound(12000, 0))
    assert found.bound == pytest.approx(software * (1 - math.expm1(-0.01) ** 2))


def test_it_does_not_stand_for_lanes_of_different_software(tmp_path):
    lanes = "structure: {parallel: [[p, a], [q, b]]}"
    assert beside_hardware(tmp_path, "mttf: 100 h", TWO_COMPUTERS, lanes).verdict == "no-evidence"


def test_the_softwares_log_and_the_hardware_together_count_against_the_parts(tmp_path):
    own = f"components: {{a: {{{grown(90000, 1)}}}, b: {{{grown(80000, 1)}}}}}"
    log, unit = grown(7000, 4, "time: operating, hardware: no"), observed(300000, 150)
    found = judged(tmp_path, "mttf: 1000 h", own, log, f"hardware: {{p: {unit}}}")
    assert found.verdict == "not-met"
    assert 1 / found.estimate == pytest.approx(1 / median_mttf(7000, 4) + 150 / 300000)


def test_software_with_a_log_of_its_own_must_be_listed(tmp_path):
    log = grown(7000, 4, "time: operating, hardware: no")
    assert "the hardware alone" in refused(tmp_path, "mttf: 100 h", TWO_COMPUTERS, log)


def test_a_minute_on_a_spare_does_not_displace_its_stated_rate(tmp_path):
    minute = observed(0.02, 0, "mttf: 1000 h")
    found = judged(
        tmp_path, "mttf: 2000 h", f"hardware: {{p: {minute}, q: {{mttf: 1000 h}}}}", PARALLEL
    )
    assert (found.verdict, found.estimate) == ("predicted-not-met", pytest.approx(1500))


@pytest.mark.parametrize("need", ["hardware: no", "components: [a]", "component: [a]"])
def test_a_part_that_a_requirement_leaves_out_is_no_spare(tmp_path, need):
    parts = f"components: {{a: {{{grown(200, 4)}}}}}", "hardware: {p: 1 per million h}"
    found = judged(tmp_path, f"mttf: 100 h, {need}", *parts, "structure: {parallel: [a, p]}")
    assert (found.verdict, found.estimate) == ("not-met", pytest.approx(median_mttf(200, 4)))


def test_a_lane_is_not_spared_by_what_it_shares(tmp_path):
    own = "components: {a: {mttf: 4000 h}}"
    found = judged(tmp_path, "mttf: 1000 h, components: [p, a]", own, TWO_COMPUTERS, LANES)
    assert (found.verdict, found.estimate) == ("predicted-not-met", pytest.approx(800))


def test_a_failure_of_a_briefly_tested_spare_does_not_improve_the_verdict(tmp_path):
    def verdict(failures):
        brief, good = observed(100, failures, "mttf: 1000 h"), observed(9e6, 1)
        return judged(tmp_path, "mttf: 2000 h", f"hardware: {{p: {brief}, q: {good}}}", PARALLEL)

    assert verdict(0).verdict == verdict(1).verdict == "met"


def test_a_group_counts_its_own_members(tmp_path):
    parts = f"components: {{a: {{{grown(4000, 4)}}}, b: {{{grown(40, 4)}}}}}", TWO_COMPUTERS
    rate = 1 / median_mttf(4000, 4) + 1 / 1000
    found = judged(tmp_path, "mttf: 100 h, components: [a, p]", *parts)
    assert (found.verdict, found.estimate) == ("predicted-met", pytest.approx(1 / rate))
    assert (found.component, found.components) == (None, ("a", "p"))


@pytest.mark.parametrize(
    ("structure", "verdict"),
    [
        ("[a, b, p]", "not-met"),
        ("{parallel: [[a, b], p]}", "met"),
        ("[{parallel: [a, b]}, p]", "not-met"),
    ],
)
def test_a_groups_test_counts_against_the_system_that_fails_with_it(tmp_path, structure, verdict):
    body = f"""
        requirements: [{{id: R, mttf: 100 h}}, {{id: G, components: [a, b], mttf: 100 h}}]
        components: {{a: {{{grown(9000, 1)}, }}, b: {{{grown(9001, 1)}}}}}
        hardware: {{p: {observed(90000, 1)}}}
        structure: {structure}
        demonstrations: [{{id: D, {attempt(100, 9, need="G")}}}]
    """
    assert results_of(tmp_path, body).requirements[0].verdict == verdict


class TestAvailability:
    def test_of_one_component_follows_its_rate_and_bound(self, tmp_path):
        part = f"components: {{a: {{repair_time: 30 min, {grown(4000, 4)}}}}}"
        found = judged(tmp_path, "availability: 0.998", part)
        least, median = chi_square_bound(4000, 4), median_mttf(4000, 4)
        assert (found.verdict, found.estimate) == ("met", pytest.approx(1 / (1 + 0.5 / median)))
        assert found.bound == pytest.approx(least / (least + 0.5), rel=1e-9)
        turn = factor(found, "repair-time", "a").worsens
        assert (turn.at, turn.to) == (pytest.approx(least / 499, rel=2e-3), "not-shown")
        assert judged(tmp_path, "availability: 0.9993", part).verdict == "not-shown"
        assert judged(tmp_path, "availability: 0.9996", part).verdict == "not-met"

    def test_multiplies_over_a_series_and_its_quantities(self, tmp_path):
        hardware = "hardware: {p: {mttf: 100 h, repair_time: 10 h, quantity: 3}}"
        bought = "components: {os: {failure_rate: 1 per 10 h, repair_time: 30 min}}"
        found = judged(tmp_path, "availability: 0.9", hardware, bought)
        assert found.estimate == pytest.approx((100 / 110) ** 3 * 10 / 10.5)
        assert (found.verdict, found.failure_free_time) == ("predicted-not-met", None)

    def test_of_the_systems_log_takes_the_systems_repair_time(self, tmp_path):
        found = judged(tmp_path, "availability: 0.99", grown(4000, 4), "repair_time: 2 h")
        assert found.estimate == pytest.approx(1 / (1 + 2 / median_mttf(4000, 4)))
        assert found.verdict == "met"

    def test_is_not_missed_for_an_outage_time_that_nobody_stated(self, tmp_path):
        parts = "components: {a: {mttf: 100 h, repair_time: 1 s}}", TWO_COMPUTERS, LANES
        found = judged(tmp_path, "availability: 0.999", *parts, grown(400, 4))
        assert (found.verdict, found.next_step.kind) == ("not-shown", "state-outage")
        stated = judged(tmp_path, "availability: 0.999", *parts, grown(400, 4), "repair_time: 5 s")
        assert stated.verdict == "met"


class TestSources:
    def test_a_suppliers_rate_is_a_prediction_and_goes_before_one_by_size(self, tmp_path):
        bought = "components: {os: {mttf: 5000 h, size: 900 KSLOC, cmm_level: 1}}"
        found = judged(tmp_path, "mttf: 100 h", bought)
        assert (found.verdict, found.estimate) == ("predicted-met", pytest.approx(5000))
        assert (found.origins, found.by_method) == ({"os": "supplier"}, {})

    def test_test_goes_before_a_suppliers_rate(self, tmp_path):
        found = judged(
            tmp_path, "mttf: 100 h", f"components: {{os: {{mttf: 1e6 h, {grown(200, 4)}}}}}"
        )
        assert found.verdict == "not-met"

    def test_hardware_with_hours_of_its_own_can_be_met(self, tmp_path):
        hardware = f"hardware: {{p: {observed(40000, 3, 'quantity: 2, mttf: 1 h')}}}"
        found = judged(tmp_path, "mttf: 1000 h", hardware)
        assert (found.verdict, found.estimate) == ("met", pytest.approx(40000 / 3 / 2))
        assert found.bound == pytest.approx(chi_square_bound(20000, 3))
        software = f"components: {{a: {{{grown(9000, 1)}}}}}"
        assert judged(tmp_path, "mttf: 1000 h", hardware, software).verdict == "met"

    def test_hours_after_the_as_of_date_do_not_count(self, tmp_path):
        seen = "{mttf: 10 h, observed: {duration: 9000 h, failures: 0, date: 2026-06-01}}"
        early = "document: {as_of: 2026-05-01}"
        found = judged(tmp_path, "mttf: 100 h", f"hardware: {{p: {seen}}}", early)
        assert found.verdict == "predicted-not-met"

    def test_the_systems_log_stands_in_place_of_the_parts(self, tmp_path):
        found = judged(
            tmp_path, "mttf: 100 h", "components: {a: {}}", TWO_COMPUTERS, grown(2000, 4)
        )
        assert (found.verdict, found.bound) == ("met", pytest.approx(chi_square_bound(2000, 4)))

    def test_a_log_of_the_software_is_not_one_of_the_hardware(self, tmp_path):
        def verdict(hours):
            log = grown(hours, 4, "time: operating, hardware: no")
            return judged(
                tmp_path, "mttf: 100 h", "components: {a: {}, b: {}}", TWO_COMPUTERS, log
            ).verdict

        assert (verdict(9000), verdict(90)) == ("predicted-met", "not-met")

    @pytest.mark.parametrize(
        ("system", "part", "verdict"),
        [
            ((9000, ""), (90, ""), "not-met"),
            ((90, ""), (9000, ""), "not-met"),
            ((9000, "start_date: 2026-03-01"), (90, "end_date: 2026-02-01"), "met"),
            ((9000, "start_date: 2026-01-01"), (90, "end_date: 2026-02-01"), "not-met"),
            ((90, "end_date: 2026-01-01"), (9000, "end_date: 2026-02-01"), "not-met"),
        ],
    )
    def test_a_log_and_a_parts_log_count_against_each_other(self, tmp_path, system, part, verdict):
        whole, own = (grown(hours, 4, f"time: operating, {keys}") for hours, keys in (system, part))
        parts = f"components: {{a: {{{own}}}, b: {{{grown(9001, 1)}}}}}"
        assert judged(tmp_path, "mttf: 100 h", parts, whole).verdict == verdict

    def test_an_undated_demonstration_does_not_hide_the_systems_log(self, tmp_path):
        passed = f"demonstrations: [{{id: D, {attempt(300, 0)}}}]"
        assert judged(tmp_path, "mttf: 100 h", grown(90, 4), passed).verdict == "not-met"

    def test_a_log_of_a_repaired_system_shows_only_what_credits_repair(self, tmp_path):
        parts = TWO_COMPUTERS, PARALLEL, grown(90000, 1)
        plain = judged(tmp_path, "mttf: 2000 h", *parts)
        assert (plain.verdict, plain.repaired_log) == ("predicted-not-met", True)
        assert judged(tmp_path, "mttf: 2000 h, with_repair: yes", *parts).verdict == "met"


def phases(*each):
    logs = (grown(*keys).replace("failures:", f"p{n}:") for n, keys in enumerate(each, 1))
    return f"components: {{a: {{phases: {{{', '.join(logs)}}}}}}}"


class TestPhases:
    @pytest.mark.parametrize(
        ("first", "second", "verdict", "phase"),
        [
            ((90, 4), (9000, 4), "met", "p2"),
            ((9000, 4), (300, 4), "not-met", "p2"),
            ((9000, 4), (500, 4), "not-shown", "p2"),
            ((9000, 4), (1, 0), "met", "p1"),
            ((90, 4), (1, 0), "not-met", "p1"),
            ((9000, 4), (1, 1), "not-met", "p2"),
            ((9000, 4), (9000, 4, "time: calendar"), "met", "p1"),
            ((9000, 4), (200, 4, "time: calendar"), "not-shown", "p1"),
            ((20, 4, "time: execution"), (9000, 4), "met", "p2"),
        ],
    )
    def test_the_latest_that_bears_on_it_decides(self, tmp_path, first, second, verdict, phase):
        found = judged(tmp_path, "mttf: 100 h, time: operating", phases(first, second))
        assert (found.verdict, [each.phase for each in found.logs]) == (verdict, [phase])

    def test_the_latest_sets_the_kind_of_time_that_a_requirement_leaves_open(self, tmp_path):
        found = judged(tmp_path, "mttf: 100 h", phases((9000, 4), (200, 4, "time: calendar")))
        assert (found.verdict, found.time_kind) == ("not-met", "calendar")

    def test_an_undated_demonstration_does_not_hide_service(self, tmp_path):
        passed = f"demonstrations: [{{id: D, {attempt(300, 0)}}}]"
        assert (
            judged(tmp_path, "mttf: 100 h", phases((90, 4), (200, 4)), passed).verdict == "not-met"
        )


@pytest.mark.parametrize(
    ("need", "lines", "message"),
    [
        (
            "mttf: 1 h",
            ["structure: {parallel: [p, qq]}"],
            'structure.parallel[2]: there is no component or hardware item "qq". Did you mean "q"?',
        ),
        ("mttf: 1 h", ["structure: [p]"], 'structure: leaves out "q".'),
        (
            "mttf: 1 h",
            ["structure: {at_least: 3, of: [p, q]}"],
            "structure.at_least: is more than the 2",
        ),
        ("mttf: 1 h", ["structure: {series: [p], parallel: [p, q]}"], "has series and parallel"),
        (
            "mttf: 1 h",
            ["structure: {series: [p, q], common_cause: 5%}"],
            "structure.common_cause: goes only",
        ),
        (
            "mttf: 1 h",
            ["structure: {parallel: [p, q], common_cause: {software: 5%}}"],
            "needs two lanes with software",
        ),
        (
            "availability: 0.9",
            ["components: {a: {}}"],
            'requirements[1].availability: needs a "repair_time" for "a"',
        ),
        (
            "mttf: 1 h, with_repair: yes",
            ["components: {a: {}}", LANES],
            'requirements[1].with_repair: needs a "repair_time"',
        ),
        (
            "mttf: 1 h, components: [p, r]",
            [],
            'requirements[1].components[2]: there is no component or hardware item "r"',
        ),
        ("probability: 1e-5, top_event: x", [], 'requirements[1].top_event: needs "fault_trees"'),
        ("probability: 1e-5", [], 'requirements[1].probability: needs "top_event"'),
        (
            "availability: 0.9",
            [f"demonstrations: [{{id: D, {attempt(1, 0)}}}]"],
            '"R" is on availability',
        ),
        ("mttf: 1 h", ["components: {a: {supplier: X}}"], "components.a.supplier: goes only with"),
    ],
)
def test_contradictions_are_refused_with_their_place(tmp_path, need, lines, message):
    refusal = refused(tmp_path, need, TWO_COMPUTERS, *lines)
    assert refusal.startswith("project.yaml:")
    assert message in refusal
    assert "\n" not in refusal
