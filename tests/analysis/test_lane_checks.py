"""The cross-checks on redundancy, and on the rates and quantities of items."""

import pytest

from projects import results_of

SOFTWARE = "mission: {duration: 4 h}\ncomponents: {laws: {}, guard: {}, other: {}}\n"
STOPS = "stops: {component: laws, rate: 350 per million h}"
COMPUTERS = "computer-a: {rate: 40 per million h}, computer-b: {rate: 40 per million h}"
LANES = "top: {and: [x, y]}, x: {or: [stops, computer-a]}, y: {or: [computer-b, z]}"
NO_CHANGEOVER = "z: {description: No changeover, component: guard, probability: 1e-3}"
REDUNDANCY, ITEM = "redundancy-against-one-item", "item-differs-in-tree"


def findings(folder, check, body, files=None):
    return [each for each in results_of(folder, body, files).cross_checks if each.check == check]


def tree(gates, *events, more=""):
    return f"fault_trees:\n  gates: {{{gates}}}\n  events: {{{', '.join(events)}}}\n{more}"


def test_both_faults_that_the_flight_control_example_once_had(tmp_path):
    body = SOFTWARE + "hardware: {flight-computer: {mttf: 4000 h}}\n"
    body += tree(LANES, STOPS, COMPUTERS, NO_CHANGEOVER)
    lanes, item, *_ = results_of(tmp_path, body).cross_checks
    # As drawn: (1.4e-3 + 1.6e-4)(1e-3 + 1.6e-4) = 1.81e-6. The software alone is 1.4e-3.
    assert (lanes.check, *lanes.subjects) == (REDUNDANCY, "laws", "top", "stops")
    assert "1 chance in 710, 770 times what the tree gives." in lanes.message
    assert (item.check, *item.subjects) == (ITEM, "flight-computer", "computer-a", "computer-b")
    assert "2 units and 40 failures per million h each" in item.message
    assert "a quantity of 1 and 250 per million h" in item.message


PAIR = "top: {and: [stops, z]}"
WRONG = "stops: {description: A wrong output, component: laws, rate: 1e-4 /h}"


@pytest.mark.parametrize(
    ("gates", "events", "expected"),
    [
        (LANES, [STOPS, COMPUTERS, "z: {component: guard, probability: 1e-3}"], True),
        (
            LANES,
            [STOPS, COMPUTERS, "z: {description: Monitor, component: guard, rate: 1 /h}"],
            True,
        ),
        (LANES, ["stops: {component: laws}, computer-a: {}, computer-b: {}, z: {}"], True),
        (PAIR, [STOPS, NO_CHANGEOVER], True),
        (PAIR, [STOPS, "z: {description: The standby computer fails, rate: 1e-4 /h}"], True),
        # Different software on the other lane, or a monitor that guards against a wrong output.
        (LANES, [STOPS, COMPUTERS, "z: {component: other, rate: 1e-4 /h}"], False),
        (
            LANES,
            [STOPS, COMPUTERS, "z: {description: Backup, component: other, probability: 0.1}"],
            False,
        ),
        (
            LANES,
            [WRONG, COMPUTERS, "z: {description: Monitor, component: guard, probability: 0.1}"],
            False,
        ),
        (PAIR, [STOPS, "z: {description: The monitor misses it, probability: 1e-3}"], False),
        (PAIR, [STOPS, "z: {description: The pilot does not take over, probability: 0.1}"], False),
        (PAIR, [STOPS, "z: {description: No standby attitude, probability: 0.1}"], False),
        # Two functions of one component are no lanes.
        (PAIR, [STOPS, "z: {component: laws, rate: 1e-4 /h}"], False),
        # Mended; and cut off.
        (LANES.replace("b, z", "b, z, stops"), [STOPS, COMPUTERS, NO_CHANGEOVER], False),
        (
            LANES.replace("x, y", "x, y, no"),
            [STOPS, COMPUTERS, NO_CHANGEOVER, "no: {house: no}"],
            False,
        ),
        (
            "top: {and: [x, e2]}, x: {or: [stops, e1]}",
            [STOPS, "e1: {probability: 0.1}, e2: {probability: 0.1}"],
            False,
        ),
    ],
)
def test_what_counts_as_a_second_lane(tmp_path, gates, events, expected):
    found = findings(tmp_path, REDUNDANCY, SOFTWARE + tree(gates, *events))
    assert [each.subjects[0] for each in found] == ["laws"] * expected


@pytest.mark.parametrize(
    ("gate", "more", "times"),
    [
        ("and: [laws-1, laws-2]", "", "1,000"),
        ("at_least: 2, of: [laws-1, laws-2, laws-3]", "", "330"),
        # 1e-4 in common, and (9e-4)² apart.
        (
            "and: [laws-1, laws-2]",
            "  common_causes: {c: {members: [laws-1, laws-2], beta: 10%}}",
            "9.9",
        ),
    ],
)
def test_copies_of_one_component(tmp_path, gate, more, times):
    events = (f"laws-{lane}: {{probability: 1e-3}}" for lane in "123")
    body = SOFTWARE + tree(f"top: {{{gate}}}", *events, more=more)
    (found,) = findings(tmp_path, REDUNDANCY, body)
    assert f" {times} times" in found.message


@pytest.mark.parametrize(("unit", "expected"), [("filter on lane B", 1), ("input", 0)])
def test_different_units_with_a_common_cause_are_no_copies(tmp_path, unit, expected):
    events = ("stops: {component: laws, unit: filter}", f"z: {{component: laws, unit: {unit}}}")
    group = "  common_causes: {c: {members: [stops, z], beta: 10%}}"
    assert (
        len(findings(tmp_path, REDUNDANCY, SOFTWARE + tree(PAIR, *events, more=group))) == expected
    )


def test_a_tree_that_has_the_common_failure_as_a_single_point_is_left_alone(tmp_path):
    gates = f"all: {{or: [top, both]}}, {LANES}"
    events = (STOPS, COMPUTERS, NO_CHANGEOVER, "both: {component: laws, rate: 1e-5 /h}")
    assert not findings(tmp_path, REDUNDANCY, SOFTWARE + tree(gates, *events))


@pytest.mark.parametrize(("second", "expected"), [("[north, laws]", 1), ("north", 0)])
def test_the_structure_says_which_lanes_run_the_software(tmp_path, second, expected):
    body = f"""\
mission: {{duration: 4 h}}
components: {{laws: {{}}}}
hardware: {{south: 1e-4 /h, north: 1e-4 /h}}
structure: {{parallel: [[south, laws], {second}]}}
"""
    body += tree(PAIR, STOPS, "z: {component: north, rate: predicted}")
    assert len(findings(tmp_path, REDUNDANCY, body)) == expected


TWO = "{failure_rate: 40 per million h, quantity: 2}"
OWN = "{component: flight-computer, rate: predicted%s}"


@pytest.mark.parametrize(
    ("item", "a", "b", "expected"),
    [
        (TWO, "{rate: 41 per million h}", "{like: computer-a}", None),
        (TWO, "{rate: 40 per million h}", "{rate: 4 per million h}", "4 failures per million h"),
        (TWO, "{rate: 80 per million h}", "{like: computer-a}", "80 failures per million h"),
        (TWO, "{probability: 1.6e-4}", "{like: computer-a}", None),
        (TWO, "{probability: 1.6e-5}", "{like: computer-a}", "4 failures per million h"),
        (TWO, OWN % ", share: 50%", OWN % ", share: 50%", None),
        (TWO, OWN % "", OWN % "", "80 failures per million h"),
        (TWO.replace("y: 2", "y: 3"), "{rate: 4e-5 /h}", "{like: computer-a}", "2 units, in"),
        (f"{TWO}, mission-computer: 1 /h", "{rate: 1e-6 /h}", "{like: computer-a}", None),
    ],
)
def test_an_item_has_one_rate_and_quantity(tmp_path, item, a, b, expected):
    body = f"mission: {{duration: 4 h}}\nhardware: {{flight-computer: {item}}}\n"
    body += tree("top: {and: [computer-a, computer-b]}", f"computer-a: {a}, computer-b: {b}")
    found = findings(tmp_path, ITEM, body)
    assert [expected in each.message for each in found] == ([True] if expected else [])


@pytest.mark.parametrize(("leaks", "expected"), [(30, 0), (10, 1)])
def test_modes_add_up_to_their_item(tmp_path, leaks, expected):
    modes = (
        f"{name}: {{component: kernel, rate: {rate} per million h}}"
        for name, rate in (("hangs", 70), ("leaks", leaks))
    )
    body = "mission: {duration: 4 h}\ncomponents: {kernel: {mttf: 10000 h}}\n"
    body += tree("top: {or: [hangs, leaks]}", *modes)
    assert len(findings(tmp_path, ITEM, body)) == expected


@pytest.mark.parametrize(
    ("items", "cause", "expected"),
    [
        ("components: {p: {mttf: 1000 h}, q: {mttf: 1000 h}}", "", True),
        ("hardware: {p: 1e-3 /h, q: 1e-3 /h}", "", True),
        ("hardware: {p: 1e-3 /h, q: 2e-3 /h}", "", False),
        ("hardware: {p: 1e-3 /h}\ncomponents: {q: {mttf: 1000 h}}", "", False),
        ("hardware: {p: 1e-3 /h, q: 1e-3 /h}", ", common_cause: 0", False),
    ],
)
def test_lanes_with_no_common_cause(tmp_path, items, cause, expected):
    body = f"mission: {{duration: 1 h}}\n{items}\nstructure: {{parallel: [p, q]{cause}}}"
    found = findings(tmp_path, "lanes-without-common-cause", body)
    # (5e-5 + (9.5e-4)²) over (1e-3)².
    assert [" 51 times" in each.message for each in found] == [True] * expected


DATA = "{failures: {times: [5, %d], end_time: 90, unit: h}}"


@pytest.mark.parametrize(
    ("p", "q", "block", "expected"),
    [
        (DATA % 20, DATA % 20, "parallel", 1),
        (DATA % 20, DATA % 21, "parallel", 0),
        (DATA % 20, DATA % 20, "series", 0),
        ("{source: a.c}", "{source: ./a.c}", "parallel", 1),
        ("{source: a.c}", "{source: b.c}", "parallel", 0),
    ],
)
def test_one_piece_of_software_under_two_names(tmp_path, p, q, block, expected):
    body = f"components: {{p: {p}, q: {q}}}\nstructure: {{{block}: [p, q]}}"
    files = {f"{name}.c": f"int {name}(void) {{ return 1; }}\n" for name in "ab"}
    assert len(findings(tmp_path, "same-software-on-lanes", body, files)) == expected


@pytest.mark.parametrize(
    "need", ["components: [pump, valve], mttf: 10 h", "top_event: top, probability: 0.1"]
)
def test_a_met_requirement_answers_only_for_its_own_parts(tmp_path, need):
    tested = "{failures: {times: [5], end_time: 5000, unit: h, time: operating}}"
    modes = (
        f"{{id: {name}-1, item: {name}, mode: Stops, severity: I, likelihood: B, status: open}}"
        for name in ("pump", "panel")
    )
    body = f"""\
mission: {{duration: 1 h}}
requirements: [{{id: R, {need}}}]
components: {{pump: {tested}, valve: {tested}, panel: {{}}}}
fmea: [{", ".join(modes)}]
"""
    body += tree("top: {or: [a]}", "a: {component: pump, rate: estimated}")
    (found,) = findings(tmp_path, "open-risk-beside-met", body)
    assert found.message.startswith("No further test of pump is needed for R, but mode pump-1 is")


@pytest.mark.parametrize(("rate", "count"), [(1e-3, 1), (4e-3, 0)])
def test_one_event_for_several_units_needs_the_rate_of_them_all(tmp_path, rate, count):
    body = SOFTWARE + "hardware: {fan: {mttf: 1000 h, quantity: 4}}\n"
    body += tree("top: {or: [e]}", f"e: {{component: fan, rate: {rate} per h}}")
    assert len(findings(tmp_path, ITEM, body)) == count


def test_one_suppliers_product_under_two_names_is_one_software(tmp_path):
    body = "components: {a: &os {mttf: 900 h, supplier: Example OS 7}, b: *os}\n"
    assert findings(tmp_path, "same-software-on-lanes", body + "structure: {parallel: [a, b]}")
