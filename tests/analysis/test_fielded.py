import math

import pytest
from pytest import approx

from projects import html_of, results_of, text_of

EXAMPLE = "faults: 500, decay: 0.048 /month, recurrence: 4, perceived: 25%"
GROWING = "failures: {counts: [40, 25, 15, 9, 6, 3], period: 10, unit: h}"
STEADY = "failures: {counts: [5, 6, 5, 6, 5, 6], period: 10, unit: h}"


def project(keys, others="size: 250 KSLOC", top=""):
    return f"{top}\ncomponents:\n  a: {{{others}, fielded: {{{keys}}}}}"


def fielded(folder, *arguments, **named):
    return results_of(folder, project(*arguments, **named)).fielded.components["a"]


def test_the_example_of_the_rome_notebook(tmp_path):
    text = text_of(html_of(tmp_path, project(EXAMPLE)))
    assert "Of 500 faults at delivery, 56% should remain after a year" in text
    assert "about 220 failures in that year, a mean MTTF of 40 operating hours" in text


def test_usage_is_copies_times_duty_times_the_active_share(tmp_path):
    found = fielded(
        tmp_path,
        f"{EXAMPLE}, usage: 8, duty: 50%",
        others="active_time: 1 h",
        top="mission: {duration: 4 h}",
    )
    assert found.first_year.faults_found == approx(218.9, abs=0.05)
    assert found.first_year.operating_hours == approx(8760)


def test_it_starts_from_the_predicted_rate_and_finds_when_the_objective_is_reached(tmp_path):
    top = "cmm_level: 3\nrequirements: [{id: R, component: a, mttf: 100 h}]"
    results = results_of(tmp_path, project("recurrence: 2", top=top))
    found, k = results.fielded.components["a"], math.log(20) / 48
    assert found.rates[0].value == approx(results.prediction.components["a"].rate)
    assert found.objective.months == approx(math.log(2 * 500 * k / 730 * 100) / k)
    assert found.periods[-1].share_left == approx(0.05)


@pytest.mark.parametrize("period", ["1 month", "10 months", "30 months", "1000 days", "50 years"])
def test_the_periods_account_for_every_fault(tmp_path, period):
    periods = fielded(tmp_path, f"{EXAMPLE}, period: {period}").periods
    assert len(periods) <= 12
    assert sum(part.faults_found for part in periods) + periods[-1].faults_left == approx(500)


def test_the_faults_can_come_from_the_growth_test(tmp_path):
    faults = fielded(tmp_path, "faults: estimated", others=GROWING).faults
    # The counts fall by 0.6 a period, so about 3 × 0.6 / 0.4 are still to come.
    assert faults.lowest < 4.5 < faults.highest
    assert (faults.origin, faults.value) == ("estimated", approx(4.5, rel=0.4))


def test_a_projection_far_better_than_the_test_is_flagged(tmp_path):
    tested = GROWING.replace("unit: h", "unit: h, compression: 10")
    text = text_of(html_of(tmp_path, project("faults: 5", others=tested)))
    assert text.count("The test data do not support this yet") == 1


def test_a_test_with_no_growth_gives_no_projection(tmp_path):
    results = results_of(tmp_path, project("faults: estimated", others=STEADY))
    assert (results.fielded.components, results.fielded.undetermined) == ({}, ("a",))


def test_a_large_fleet_runs_off_the_end_of_the_model_and_the_notebook_says_so(tmp_path):
    text = text_of(html_of(tmp_path, project(f"{EXAMPLE}, usage: 100000")))
    assert "almost none should remain" in text
    assert "The model leaves less than one fault after 0.0013 months" in text


@pytest.mark.parametrize(("mttf", "better"), [(1, False), (60, False), (1000, True)])
def test_only_an_mttf_above_the_tests_interval_is_better_than_tested(tmp_path, mttf, better):
    # The last 100 operating hours had 3 failures, and fewer are due: an MTTF of about 45 h.
    tested = GROWING.replace("unit: h", "unit: h, compression: 10")
    found = fielded(tmp_path, f"faults: {10_000 / mttf}, decay: 0.073 /month", others=tested)
    assert (found.mttf_at_delivery, found.better_than_tested) == (approx(mttf), better)


@pytest.mark.parametrize(("months", "recurrence", "flagged"), [(46, 5, False), (47, 5.1, True)])
def test_the_limits_of_the_model_are_flagged(tmp_path, months, recurrence, flagged):
    # One fault is left after ln(100) / 0.1 = 46.05 months.
    keys = f"faults: 100, decay: 0.1 /month, period: {months} months, recurrence: {recurrence}"
    found = fielded(tmp_path, keys)
    assert (found.runs_past_last_fault, found.recurrence_above_published) == (flagged, flagged)


def test_the_table_stops_at_the_last_fault(tmp_path):
    # That is after ln(100) / 0.25 = 18.4 months. At 12 the MTTF is 730 / (0.25 × 4.98) = 587 h.
    text = text_of(html_of(tmp_path, project("faults: 100, decay: 0.25 /month")))
    assert "590 h 12 to 24 " in text
    assert "– MTTFs are in operating hours" in text
    assert "24 to 36" not in text


def test_predicted_faults_range_over_the_methods(tmp_path):
    # Keene gives 64 × 2 faults, and Jones 500 × 3 × 9%.
    found = fielded(tmp_path, "usage: 1", "size: 64 KSLOC, language: C", "cmm_level: 3")
    assert (found.faults.lowest, found.faults.highest) == approx((128, 135))
    mttf = found.first_year_mttf
    assert (mttf.lowest, mttf.highest) == approx((mttf.value * 128 / 135, mttf.value))
