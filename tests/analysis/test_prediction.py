import math

import pytest
from pytest import approx

from projects import results_of

HISTORY = """[
  {name: one, size: 10 KSLOC, faults: 10, failures: 2, operating_time: 1000 h},
  {name: two, size: 30 KSLOC, faults: 90, failures: 12, operating_time: 2000 h}]"""


def predict(folder, keys="", top="cmm_level: 3", size="50 KSLOC", files=None):
    body = f"{top}\ncomponents:\n  a: {{size: {size}, {keys}}}"
    return results_of(folder, body, files).prediction.components["a"]


def per_fault(share_left, months=48):
    return -math.log(share_left) / (months * 730)


@pytest.mark.parametrize(
    ("level", "density", "left", "potential", "efficiency"),
    [
        (1, 5, 0.10, 5, 0.85),
        (2, 3, 0.07, 4, 0.89),
        (3, 2, 0.05, 3, 0.91),
        (4, 1, 0.03, 2, 0.93),
        (5, 0.5, 0.01, 1, 0.95),
    ],
)
def test_both_tables_at_every_level(tmp_path, level, density, left, potential, efficiency):
    found = predict(tmp_path, "language: C", f"cmm_level: {level}", "64 KSLOC")
    assert (found.method, found.time_kind) == ("keene", "operating")
    assert found.faults == approx(64 * density)
    assert found.rate == approx(64 * density * per_fault(left))
    assert found.methods["jones"].faults == approx(500 * potential * (1 - efficiency))
    assert (found.level_up is None) == (level == 5)


def test_a_size_and_a_components_own_level_are_enough(tmp_path):
    found = predict(tmp_path, "cmm_level: 4", top="cmm_level: 1")
    assert (list(found.methods), found.faults, found.lowest) == (["keene"], 50, found.highest)
    assert found.level_up.prediction.faults == 25
    assert found.level_up.rate_ratio == approx(0.5 * math.log(0.01) / math.log(0.03))


def test_function_points_with_no_language_go_by_jones(tmp_path):
    found = predict(tmp_path, size="100 FP")
    assert (found.method, found.faults) == ("jones", approx(27))


def test_with_no_level_and_no_inputs_there_is_no_chapter(tmp_path):
    assert results_of(tmp_path, "components: {a: {size: 5 KSLOC}}").prediction is None


def test_the_field_factors_scale_the_rate(tmp_path):
    top = "cmm_level: 3\nprediction: {recurrence: 3, perceived: 50%, release: later, usage: 40}"
    assert predict(tmp_path, top=top).rate == approx(100 * 1.5 * per_fault(0.05, 24))
    own = predict(tmp_path, "fielded: {recurrence: 2, decay: 0.073 /month}", top)
    assert own.rate == approx(100 * 1e-4)


@pytest.mark.parametrize(
    ("use", "share"), [("usage: 1", 0.05**0.5), ("duty: 50%", 0.05**0.25), ("usage: 900", 0.05)]
)
def test_growth_after_release_is_credited_up_to_stabilisation(tmp_path, use, share):
    found = predict(tmp_path, top=f"cmm_level: 3\nprediction: {{after_release: 2 years, {use}}}")
    assert found.rate == approx(100 * per_fault(0.05) * share)


def test_musas_rate_joins_the_spread_only_through_a_stated_utilisation(tmp_path):
    apart = predict(tmp_path, "language: C, prediction: {processor_speed: 3 MIPS}")
    musa = apart.methods["musa"]
    assert musa.working.initial_rate == approx(10.886, abs=5e-4)
    assert musa.working.total_failures == approx(314.1, abs=0.05)
    assert (musa.time_kind, apart.highest) == ("execution", apart.methods["jones"].rate)
    joined = predict(
        tmp_path, "language: C, prediction: {processor_speed: 3 MIPS, utilisation: 20%}"
    )
    assert joined.highest == approx(0.2 * 10.886 / 13.77, rel=1e-4)


def test_rl_tr_92_52_with_every_factor_stated(tmp_path):
    keys = """prediction: {rl_tr_92_52: {development: embedded, anomaly_management: 70%,
      traceability: no, quality_review: yes, assembly_share: 25%, standards_review: 10%,
      units_by_complexity: {low: 5, medium: 3, high: 2}, units_by_size: {small: 8, large: 2}}}"""
    found = predict(tmp_path, keys, top="prediction: {rl_tr_92_52: {application: Airborne}}")
    inherent = 50_000 * 0.0128 * 1.3 * (1.1 * 1.1 * 1) * (1.1 * 1.0 * 1.12 * 0.75)
    assert found.methods["rl-tr-92-52"].working.inherent_faults == approx(inherent)
    assert found.rate == approx(inherent / 13.77 * per_fault(0.1))


def test_measured_source_feeds_three_factors(tmp_path):
    branches = "    if (x) x++;\n" * 120
    files = {"src/a.c": f"int f(int x)\n{{\n{branches}}}\nint g(void) {{ return 1; }}\n"}
    keys = "source: src, prediction: {rl_tr_92_52: {application: tactical}}"
    factors = predict(tmp_path, keys, files=files).methods["rl-tr-92-52"].working.factors
    measured = {key: f.value for key, f in factors.items() if f.origin == "measured"}
    assert measured == approx({"SL": 1, "SX": (1.5 + 0.8) / 2, "SM": (1 + 0.9) / 2})


def test_own_history_counts_by_default_and_has_its_own_rate(tmp_path):
    found = predict(tmp_path, f"prediction: {{history: {HISTORY}}}")
    assert (found.method, found.method_named, found.faults) == ("history", False, approx(125))
    assert found.rate == approx(50 * 14 / 70_000)
    faults = found.methods["history"].working.faults
    assert (faults.lowest, faults.highest) == approx((50, 150))
    assert found.level_up.method == "keene"


def test_the_named_method_counts_and_a_components_own_comes_first(tmp_path):
    top = f"cmm_level: 3\nprediction: {{method: keene, history: {HISTORY}}}"
    assert predict(tmp_path, top=top).faults == 100
    assert predict(tmp_path, "prediction: {method: history}", top).faults == approx(125)


def test_history_in_another_unit_is_converted_by_its_own_language(tmp_path):
    keys = "prediction: {history: past.csv}"
    files = {"past.csv": "Project,Size,Language,Faults\nold,100 FP,C,64\n"}
    found = predict(tmp_path, keys, files=files)
    assert (found.faults, found.rate) == approx((250, 250 * per_fault(0.05)))
    assert [c.key for c in found.methods["history"].coefficients] == ["lines_per_function_point.C"]


@pytest.mark.parametrize(
    ("keys", "total"),
    [
        ("faults: 1000", 1000),
        ("found: [30, 70], period: 3 months", 100 / (1 - math.exp(-0.5))),
        ("", 50_000 / 128 * 3),
    ],
)
def test_the_rayleigh_total_is_stated_fitted_or_joness(tmp_path, keys, total):
    profile = f"rayleigh: {{peak: 6 months, delivery: 1 year, {keys}}}"
    found = predict(tmp_path, f"language: C, prediction: {{{profile}}}")
    assert found.methods["rayleigh"].faults == approx(total * math.exp(-2))


def test_a_replaced_coefficient_is_used_and_marked(tmp_path):
    top = "cmm_level: 3\nprediction: {coefficients: {delivered_faults_per_ksloc: {3: 1.2}}}"
    found = predict(tmp_path, top=top)
    (used,) = found.methods["keene"].coefficients
    assert (found.faults, used.mark, used.published) == (approx(60), "project", 2)


MUSA = "language: C, prediction: {method: musa, processor_speed: 3 MIPS}"


def predictions(folder, top="cmm_level: 3", **components):
    named = ", ".join(f"{name}: {{{keys}}}" for name, keys in components.items())
    return results_of(folder, f"{top}\ncomponents: {{{named}}}").prediction


def test_rates_are_ranked_within_each_kind_of_time(tmp_path):
    found = predictions(tmp_path, a="size: 1 KSLOC", b=f"size: 5 KSLOC, {MUSA}", c="size: 9 KSLOC")
    assert found.ranked_by_rate == {"operating": ["c", "a"], "execution": ["b"]}
    assert found.widest_spread_component is None


def test_the_widest_spread_and_a_favourable_choice_are_named(tmp_path):
    # For each KSLOC of C, Keene and Jones give 2 and 2.11 faults at level 3, and 5 and 5.86 at 1.
    found = predictions(
        tmp_path,
        a="size: 9 KSLOC, language: C, prediction: {method: jones}",
        b="size: 1 KSLOC, language: C, cmm_level: 1",
        c="size: 5 KSLOC",
    )
    assert found.widest_spread_component == "b"
    flags = [(each.methods_differ, each.most_favourable) for each in found.components.values()]
    assert flags == [(True, False), (True, True), (False, False)]


@pytest.mark.parametrize(
    ("keys", "unchecked"),
    [
        ("", True),
        (f"prediction: {{history: {HISTORY}}}", False),
        # With no rate of its own, a method takes on Keene's share left at stabilisation.
        ("prediction: {history: [{name: one, size: 10 KSLOC, faults: 10}]}", True),
    ],
)
def test_only_what_the_counted_rate_uses_makes_it_unchecked(tmp_path, keys, unchecked):
    assert predict(tmp_path, keys).rests_on_unchecked is unchecked


def test_a_method_not_asked_for_is_named_only_if_it_ran_nowhere(tmp_path):
    found = predictions(tmp_path, a="size: 1 KSLOC", b=f"size: 5 KSLOC, {MUSA}")
    assert [(idle.method, idle.needs, idle.components) for idle in found.methods_not_run] == [
        ("history", ("prediction.history",), ("a", "b")),
        ("jones", ("language, to convert SLOC to function points",), ("a",)),
        ("rl-tr-92-52", ("prediction.rl_tr_92_52.application",), ("a", "b")),
        ("rayleigh", ("prediction.rayleigh",), ("a", "b")),
    ]


def test_a_first_prediction_is_by_the_method_that_suits_the_size(tmp_path):
    sizes = {"a": "size: 100 FP", "b": "size: 1 KSLOC", "c": "", "d": "size: 9 FP, cmm_level: 2"}
    found = predictions(tmp_path, "", **sizes)
    assert found.needs_for_first == {"a": ["cmm_level"], "b": ["cmm_level"]}


@pytest.mark.parametrize(
    ("keys", "before_peak", "beyond_counts"),
    [
        ("peak: 6 months, delivery: 5 months, faults: 100", True, False),
        ("peak: 6 months, delivery: 6 months, faults: 100", False, False),
        # The first counts of 1,000 faults that peak at 4 months: 1000 (1 − exp(−t²/32)).
        ("delivery: 1 year, period: 1 month, found: [31, 87, 128]", False, True),
        ("delivery: 1 year, period: 1 month, found: [31, 87, 128, 148, 149]", False, False),
    ],
)
def test_a_rayleigh_peak_that_comes_late_is_flagged(tmp_path, keys, before_peak, beyond_counts):
    found = predict(tmp_path, f"prediction: {{rayleigh: {{{keys}}}}}").methods["rayleigh"].working
    assert (found.delivered_before_peak, found.peak_beyond_counts) == (before_peak, beyond_counts)
