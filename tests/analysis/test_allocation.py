import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from projects import refusal_of, results_of

PROFILE = """
mission:
  phases:
    climb: {duration: 1 h, modes: {manual: 25%, auto: 75%}}
    cruise: {duration: 3 h, modes: {auto: 100%}}
    land: {duration: 1 h, active: [b]}
  modes:
    manual: [a]
    auto: {a: 40%, b: 100%}
requirements: [{id: R, mttf: 100 h}]
components: {a: {}, b: {}, c: {}}
allocation: operational-profile
"""


def project(method, *components, top="", need="failure_intensity: 0.002 /h"):
    named = ", ".join(f"c{index}: {{{keys}}}" for index, keys in enumerate(components))
    return (
        f"requirements: [{{id: R, {need}}}]\nallocation: {{method: {method}}}\n"
        f"components: {{{named}}}\n{top}\n"
    )


def rates(folder, body):
    return [each.rate for each in results_of(folder, body).allocation.components.values()]


def test_criticality_example(tmp_path):
    parts = [f"active_time: {t} h, allocation: {{criticality: {c}}}" for c, t in ("42", "21", "12")]
    body = project("criticality", *parts, top="mission: {duration: 4 h}")
    assert rates(tmp_path, body) == pytest.approx([0.0026667, 0.0013333, 0.00066667], rel=5e-5)


@pytest.mark.parametrize("method", ["ARINC", "achievable rates"])
def test_arinc_example(tmp_path, method):
    parts = [f"allocation: {{achievable_rate: {rate} /h}}" for rate in (0.003, 0.001, 0.004)]
    body = project(method, *parts, need="reliability: 0.90, over: 20 h")
    assert rates(tmp_path, body) == pytest.approx([0.0019755, 0.0006585, 0.0026340], rel=5e-5)


def test_agree_example(tmp_path):
    rows = [(4, 1, 300), (8, 0.8, 100), (1, 1, 300), (6, 0.9, 100)]
    parts = [
        f"active_time: {t} h, allocation: {{modules: {n}, importance: {w}}}" for n, w, t in rows
    ]
    body = project("agree", *parts, top="mission: {duration: 300 h}", need="reliability: 0.95")
    allocation = results_of(tmp_path, body).allocation
    found = [each.rate * 1e6 for each in allocation.components.values()]
    assert found == pytest.approx([35.995, 269.965, 8.999, 179.976], abs=5e-4)
    in_full = 35.995 + 269.965 / 3 + 8.999 + 179.976 / 3
    assert allocation.unweighted_total * 1e6 == pytest.approx(in_full, abs=1e-3)


def test_equal_gives_sequential_components_the_goal_and_concurrent_ones_a_part(tmp_path):
    turns = "active_time: 1 h", "active_time: 3 h"
    sequential = project("equal-sequential", *turns, top="mission: {duration: 4 h}")
    assert rates(tmp_path, sequential) == pytest.approx([0.002, 0.002])
    assert rates(tmp_path, project("equal-concurrent", "", "")) == pytest.approx([0.001, 0.001])


def test_feasibility_weighs_by_the_product_of_the_ratings(tmp_path):
    keys = "intricacy: {}, state_of_the_art: {}, performance_time: {}, environment: {}"
    parts = [f"allocation: {{ratings: {{{keys.format(*row)}}}}}" for row in ("5655", "5525")]
    assert rates(tmp_path, project("feasibility", *parts)) == pytest.approx([0.0015, 0.0005])


@pytest.mark.parametrize(
    ("parts", "basis"),
    [
        (("size: 30 KSLOC", "size: 10 KSLOC"), "size in SLOC"),
        (("size: 300 FP", "size: 100 FP"), "size in function points"),
        (("size: 3 feature points", "size: 1 feature points"), "size in feature points"),
        (("allocation: {complexity: 9}", "allocation: {complexity: 3}"), "stated complexity"),
        (("size: 30 KSLOC, metrics: 1.csv", "size: 10 KSLOC, metrics: 0.csv"), "size in SLOC"),
        (("metrics: 0.csv", "metrics: 1.csv"), "McCabe complexity of the whole code"),
    ],
)
def test_complexity_takes_the_measure_that_there_is(tmp_path, parts, basis):
    head = "file,name,complexity,sloc\n"
    files = {"0.csv": head + "f.c,f,5,10\nf.c,g,7,10\n", "1.csv": head + "h.c,h,4,90\n"}
    allocation = results_of(tmp_path, project("complexity", *parts), files).allocation
    assert allocation.bases["complexity"] == basis
    assert [c.rate for c in allocation.components.values()] == pytest.approx([0.0015, 0.0005])


def test_achievable_rates_fall_back_on_the_prediction(tmp_path):
    body = project("achievable-rates", "size: 30 KSLOC", "size: 10 KSLOC", top="cmm_level: 3")
    assert rates(tmp_path, body) == pytest.approx([0.0015, 0.0005])


def test_active_times_sum_over_phases_and_modes(tmp_path):
    results = results_of(tmp_path, PROFILE)
    a, b, c = results.compliance.components.values()
    assert a.time_by_phase == pytest.approx({"climb": 0.25 + 0.75 * 0.4, "cruise": 1.2, "land": 0})
    assert (a.active_time, b.active_time, c.active_time) == pytest.approx((1.75, 4.75, 5))
    assert results.allocation.components["a"].rate == pytest.approx(0.01 * 5 / 11.5)


def test_reserve_and_hardware_come_off_first(tmp_path):
    top = "mission: {duration: 4 h}\nhardware: {box: {mttf: 5000 h, quantity: 2, active_time: 3 h}}"
    body = project("equal, reserve: 10%", "", top=top)
    assert rates(tmp_path, body) == pytest.approx([0.002 - 0.0002 - 0.0003])
    alone = body.replace("0.002 /h", "0.002 /h, hardware: no")
    assert rates(tmp_path, alone) == pytest.approx([0.0018])


def test_the_strictest_requirement_is_shared_and_a_looser_own_one_is_named(tmp_path):
    body = """
    requirements: [{id: A, mttf: 10 h}, {id: B, mttf: 50 h}, {id: C, component: x, mttf: 60 h}]
    components: {x: {}, y: {}}
    allocation: equal
    """
    allocation = results_of(tmp_path, body).allocation
    assert allocation.requirement == "B"
    assert [each.looser_requirement for each in allocation.components.values()] == ["C", None]


@settings(max_examples=25)
@given(
    st.sampled_from(["equal", "criticality", "complexity", "arinc", "agree"]),
    st.lists(st.tuples(st.integers(1, 240), st.integers(1, 99)), min_size=1, max_size=8),
    st.integers(0, 60),
)
def test_reserve_hardware_and_components_add_back(tmp_path, method, rows, reserve):
    inputs = "criticality: {0}, complexity: {0}, achievable_rate: {0} /h, modules: {0}"
    parts = [f"active_time: {t} min, allocation: {{{inputs.format(w)}}}" for t, w in rows]
    top = "mission: {duration: 4 h}\nhardware: {box: 3e-4 /h}"
    found = rates(tmp_path, project(f"{method}, reserve: {reserve}%", *parts, top=top))
    software = math.fsum(
        rate * minutes / 240 for rate, (minutes, _) in zip(found, rows, strict=True)
    )
    assert software + 3e-4 + 0.002 * reserve / 100 == pytest.approx(0.002, rel=1e-12)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("auto: 75%", "auto: 70%", "5:28: mission.phases.climb.modes: the shares sum to 95%"),
        ("auto: 100%", "autos: 100%", 'mission.modes has no "autos". Did you mean "auto"?'),
        ("manual: [a]", "manual: [z]", 'there is no component "z"'),
        ("manual: [a]", "manual: [a]\n    idle: []", "no phase spends any time in this mode"),
        ("mission:", "mission:\n  duration: 4 h", "is 4 h, but the phases sum to 5 h"),
        (", active: [b]", "", 'mission.phases.land: needs "modes" or "active"'),
        ("active: [b]", "active: {c: 0}", '"c" is never active'),
        ("a: {},", "a: {active_time: 2 h},", "active for 1.75 h, but its active_time is 2 h"),
        ("c: {}", "c: {active_time: 6 h}", "is longer than the mission (5 h)"),
        ("c: {}", "c: {allocation: {units: {u: 1}}}", "only a whole component gets a rate"),
        ("c: {}", "c: {allocation: {criticality: 1}}", "it is missing for a, b"),
        ("operational-profile", "equal-sequential", "they come to 2.3 times it"),
        ("operational-profile", "equal-concurrent", "needs every component to run all the time"),
        ("operational-profile", "agree", '"allocation: {modules: ...}" in every component'),
        ("operational-profile", "complexity", "allocation.method: needs a size for a"),
        (
            "operational-profile",
            "{complexity_measure: mccabe}",
            "no McCabe complexity of the whole code for a",
        ),
        ("operational-profile", "{reserve: 100%}", "leaves nothing for the software"),
        (
            "operational-profile",
            "equal\nhardware: {box: 0.01 /h}",
            "leaves nothing for the software",
        ),
        ("operational-profile", "equal\nhardware: {a: 1e-6 /h}", "also the name of a component"),
        ("operational-profile", "equal\nhardware: {box: {}}", "needs failure_rate or mttf"),
        (
            "operational-profile",
            "equal\nhardware: {box: {mttf: 1e6 h, active_time: 6 h}}",
            "hardware.box.active_time: is longer than the mission",
        ),
        ("id: R,", "id: R, component: a,", "needs a requirement on the whole system"),
    ],
)
def test_contradictions_are_refused_with_their_place(tmp_path, old, new, message):
    refusal = refusal_of(tmp_path, PROFILE.replace(old, new))
    assert refusal.startswith("project.yaml:")
    assert message in refusal


def test_stated_shares_must_make_a_whole(tmp_path):
    parts = "allocation: {share: 25%}", "active_time: 1 h, allocation: {share: 75%}"
    body = project("shares", *parts, top="mission: {duration: 2 h}")
    assert rates(tmp_path, body) == pytest.approx([0.0005, 0.003])
    assert "the shares sum to 95%" in refusal_of(tmp_path, body.replace("75%", "70%"))


def test_a_components_inputs_are_not_ignored(tmp_path):
    body = "components: {a: {allocation: {criticality: 1}}}"
    assert 'needs "allocation" at the top' in refusal_of(tmp_path, body)


def test_the_lowest_and_the_highest_rate_are_named(tmp_path):
    parts = [f"allocation: {{criticality: {factor}}}" for factor in (2, 4, 1, 3)]
    found = results_of(tmp_path, project("criticality", *parts)).allocation
    assert (found.lowest_rate_component, found.highest_rate_component) == ("c2", "c1")


@pytest.mark.parametrize(
    ("method", "importance", "discounts"),
    [("agree", 0.99, True), ("agree", 1, False), ("equal", 0.5, False)],
)
def test_only_agree_discounts_failures(tmp_path, method, importance, discounts):
    parts = "allocation: {modules: 2}", f"allocation: {{modules: 2, importance: {importance}}}"
    assert results_of(tmp_path, project(method, *parts)).allocation.discounts_failures is discounts
