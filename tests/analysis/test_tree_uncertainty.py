"""The uncertainty of a top event, against closed forms and against SCRAM."""

import json
import math

import pytest
from scipy import stats

from projects import html_of, refusal_of, results_of, text_of
from reportgen import InputError
from reportgen.cli.tree import analyse_files

Z95 = stats.norm.ppf(0.95)
SYSTEM = """\
mission: {duration: 2 h}
components: {nav: {failure_rate: 1e-4 /h}}
hardware: {pump: {observed: {duration: 10000 h, failures: 3}}}
"""


def body(gate, events, more=""):
    return f"{SYSTEM}fault_trees:\n  gates: {{top: {{{gate}}}}}\n  events: {{{events}}}\n{more}"


def top_of(tmp_path, *tree):
    return results_of(tmp_path, body(*tree)).fault_trees.tops[0]


def figures(found):
    found = found if isinstance(found, dict) else vars(found)
    return [found[key] for key in ("mean", "percentile_5", "median", "percentile_95")]


def of(distribution):
    return [distribution.mean(), *distribution.ppf([0.05, 0.5, 0.95])]


def lognormal(mean, factor):
    sigma = math.log(factor) / Z95
    return stats.lognorm(sigma, scale=mean * math.exp(-(sigma**2) / 2))


def product_of_two(sigmas):
    """Of two lognormals with a mean of 1e-3 and an error factor of 3."""
    one = lognormal(1e-3, 3)
    return stats.lognorm(sigmas * math.log(3) / Z95, scale=one.median() ** 2)


RANGED = "{probability: 1e-3, error_factor: 3}"


@pytest.mark.parametrize(
    ("gate", "events", "more", "expected"),
    [
        ("or: [a]", f"a: {RANGED}", "", lognormal(1e-3, 3)),
        ("or: [a]", "a: {rate: 1e-6 /h, error_factor: 5}", "", lognormal(2e-6, 5)),
        (
            "or: [a, b]",
            "a: &a {rate: predicted, component: nav, share: 5%, error_factor: 5}, b: *a",
            "",
            lognormal(2e-5, 5),
        ),
        ("and: [a, b]", f"a: {RANGED}, b: {RANGED}", "", product_of_two(math.sqrt(2))),
        ("and: [a, b]", f"a: {RANGED}, b: {{like: a}}", "", product_of_two(2)),
        ("and: [a, b]", f"a: {{like: c}}, b: {{like: c}}, c: {RANGED}", "", product_of_two(2)),
        (
            "and: [a, b]",
            f"a: {RANGED}, b: {RANGED}",
            "  common_causes: {both: {members: [a, b], beta: 0}}",
            product_of_two(2),
        ),
    ],
)
def test_error_factors(tmp_path, gate, events, more, expected):
    trees = results_of(tmp_path, body(gate, events, more)).fault_trees
    assert figures(trees.tops[0].uncertainty) == pytest.approx(of(expected), rel=0.03)
    assert trees.unused == ()


def test_a_range_moves_no_point_value_and_names_what_is_exact(tmp_path):
    top = top_of(
        tmp_path, "and: [a, b, c]", f"a: {RANGED}, b: {{like: a}}, c: {{probability: 0.5}}"
    )
    found = top.uncertainty
    assert top.probability == pytest.approx(5e-7)
    assert (found.ranged, found.tested, found.exact, found.draws) == (("a",), (), ("c",), 20_000)


def test_exact_sources_are_not_sampled(tmp_path):
    events = f"a: {{probability: 0.1}}, b: {RANGED}, no: {{house: no}}"
    tree = body("or: [a, shut]}, shut: {and: [b, no]", events)
    assert results_of(tmp_path, tree).fault_trees.tops[0].uncertainty is None


def test_a_tested_rate_brings_its_chi_square_limits(tmp_path):
    found = top_of(tmp_path, "or: [a]", "a: {rate: estimated, component: pump}").uncertainty
    rates = [4, stats.gamma.ppf(0.05, 3), stats.gamma.ppf(0.5, 4), stats.gamma.ppf(0.95, 4)]
    assert figures(found) == pytest.approx([-math.expm1(-2e-4 * r) for r in rates], rel=1e-3)
    assert (found.tested, found.draws) == (("pump",), None)


HAZARD = body(
    "and: [a, b]",
    f"a: {{rate: estimated, component: pump}}, b: {RANGED}",
    "requirements: [{id: H1, top_event: top, probability: 1e-5, confidence: 95%}]",
)


def test_the_95th_percentile_is_the_bound_of_a_verdict_at_95_percent(tmp_path):
    results = results_of(tmp_path, HAZARD)
    found = results.fault_trees.tops[0].uncertainty
    assert found.percentile_95 == pytest.approx(results.requirements[0].bound, rel=1e-12)


def test_the_chapter_gives_the_verdict_and_the_sources(tmp_path):
    text = text_of(html_of(tmp_path, HAZARD))
    assert "and its verdict is Predicted" in text
    assert "comes from the test of pump, and from the stated range of b." in text
    assert "Stated error factor 3" in text


def test_a_top_event_with_a_requirement_is_never_pruned(tmp_path):
    mild = HAZARD.replace("{and:", "{severity: marginal, and:")
    mild = mild.replace("  gates", "  thresholds: {severity: critical}\n  gates")
    assert results_of(tmp_path, mild).fault_trees.pruned_tops == ()


def test_the_factors_of_a_large_sampled_tree_are_not_varied(tmp_path, monkeypatch):
    assert results_of(tmp_path, HAZARD).requirements[0].rests_on
    monkeypatch.setattr("reportgen.analysis.compliance.assumptions._LARGEST_VARIED", 1)
    found = results_of(tmp_path, HAZARD).requirements[0]
    assert (found.rests_on, found.too_large_to_vary) == ((), True)


def test_a_tree_too_large_to_sample_says_so_and_gets_no_verdict(tmp_path, monkeypatch):
    monkeypatch.setattr("reportgen.analysis.fault_trees.sources._MOST_EVENTS", 1)
    top = results_of(tmp_path, HAZARD.partition("requirements")[0]).fault_trees.tops[0]
    assert (top.uncertainty, top.uncertainty_limit) == (None, "the limit of 1 events")
    assert "too large to sample for a verdict" in refusal_of(tmp_path, HAZARD)


@pytest.mark.parametrize(
    ("events", "message"),
    [
        ("a: {error_factor: 3}", 'error_factor: needs a "probability" or a "rate"'),
        ("a: {probability: 0.1, error_factor: 0.5}", "a.error_factor"),
        ("a: {rate: estimated, component: pump, error_factor: 3}", "no rate from test"),
        ("a: {like: b, probability: 0.1}", "cannot stand beside like"),
        ("a: {like: bb}, b: {probability: 0.1}", 'no basic event "bb"'),
        ("a: {like: a}", "states no probability or rate of its own"),
        ("a: {like: b, time: 1 h}, b: {probability: 0.1}", "applies only to a rate"),
        ("a: {like: b}, b: {rate: predicted, component: nav}", 'needs no "like"'),
        (
            "a: {rate: predicted, component: nav}, "
            "b: {rate: predicted, component: nav, error_factor: 3}",
            "both need one error_factor",
        ),
    ],
)
def test_refused_ranges(tmp_path, events, message):
    assert message in refusal_of(tmp_path, body("or: [a]", events))


def call(tag, *values):
    inner = (value if isinstance(value, str) else f'<float value="{value}"/>' for value in values)
    return f"<{tag}>{''.join(inner)}</{tag}>"


def named(tag, name, inner):
    return f'<define-{tag} name="{name}">{inner}</define-{tag}>'


def event(expression, name="a"):
    return named("basic-event", name, expression)


A, B, P = '<event name="a"/>', '<event name="b"/>', '<parameter name="p"/>'
DEVIATE = call("lognormal-deviate", 1e-3, 3, 0.95)


def group(distribution, factor):
    members = '<members><basic-event name="a"/><basic-event name="b"/></members>'
    parts = members + call("distribution", distribution) + call("factor", factor)
    return f'<define-CCF-group name="g" model="beta-factor">{parts}</define-CCF-group>'


@pytest.fixture
def run(tmp_path, capsys):
    def run(formula, *parts, order=1):
        texts = [named("fault-tree", "T", named("gate", "top", formula)), *parts]
        paths = [tmp_path / f"{index}.xml" for index in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(call("opsa-mef", text))
        analyse_files(paths[::order], False, True)
        return json.loads(capsys.readouterr().out)[0]["uncertainty"]

    return run


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (call("uniform-deviate", 0.1, 0.3), of(stats.uniform(0.1, 0.2))),
        (call("normal-deviate", 0.2, 0.01), of(stats.norm(0.2, 0.01))),
        (DEVIATE, of(lognormal(1e-3, 3))),
        (call("lognormal-deviate", -7, 0.5), of(stats.lognorm(0.5, scale=math.exp(-7)))),
        (call("gamma-deviate", 0.5, 0.01), of(stats.gamma(0.5, scale=0.01))),
        (call("beta-deviate", 2, 30), of(stats.beta(2, 30))),
        # A quarter lies from 0.1 to 0.2, and the rest from there to 0.5.
        (
            call("histogram", 0.1, call("bin", 0.2, 1), call("bin", 0.5, 3)),
            [0.3, 0.12, 0.3, 0.48],
        ),
        # A quarter of the draws is clipped at each end.
        (call("uniform-deviate", -0.5, 1.5), [0.5, 0, 0.5, 1]),
        (
            call("exponential", call("uniform-deviate", 0, 0.01), 100),
            [1 / math.e, *(1 - math.exp(-x) for x in (0.05, 0.5, 0.95))],
        ),
        (
            call("periodic-test", call("uniform-deviate", 0, 0.01), 100, 30, 230),
            [1 / math.e, *(1 - math.exp(-x) for x in (0.05, 0.5, 0.95))],
        ),
    ],
)
def test_each_deviate(run, expression, expected):
    assert figures(run(A, event(expression))) == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        ([event(DEVIATE), event(DEVIATE, "b")], product_of_two(math.sqrt(2))),
        (
            [event(P), event(call("mul", 1, P), "b"), named("parameter", "p", DEVIATE)],
            product_of_two(2),
        ),
        ([group(DEVIATE, 0)], product_of_two(2)),
        ([group(1e-6, call("uniform-deviate", 0.1, 0.3))], stats.uniform(1e-7, 2e-7)),
    ],
)
def test_what_is_shared_is_drawn_once_whatever_the_order_of_the_files(run, parts, expected):
    found = run(call("and", A, B), *parts)
    assert figures(found) == pytest.approx(of(expected), rel=0.03)
    assert run(call("and", A, B), *parts, order=-1) == found


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        (call("uniform-deviate", 0.3, 0.1), "1.xml:1: <uniform-deviate> needs its lower limit"),
        (call("normal-deviate", 0.3, -1), "a standard deviation of 0 or more"),
        (call("lognormal-deviate", 0.1, 3, 95), "a level between 0.5 and 1"),
        (call("histogram", 0.5, call("bin", 0.2, 1)), "edges that rise"),
        (call("sqrt", call("normal-deviate", 0.1, 0.1)), "<sqrt> has no value for some draws"),
    ],
)
def test_refused_deviates(run, expression, message):
    with pytest.raises(InputError, match=message):
        run(A, event(expression))


@pytest.mark.parametrize(
    ("name", "scram"),
    [
        ("SmallTree", [0.0250792, 0.00515937, 0.0189756, 0.0658269]),
        ("BSCU", [0.114867, 0.00320806, 0.040288, 0.53066]),
    ],
)
def test_against_scram(reference_data, capsys, name, scram):
    """The figures are SCRAM 0.16.2's, from 200,000 trials with the seed 1."""
    analyse_files([reference_data / f"fault-trees/small/{name}/{name}.xml"], False, True)
    found = json.loads(capsys.readouterr().out)[0]["uncertainty"]
    assert figures(found) == pytest.approx(scram, rel=0.04)
