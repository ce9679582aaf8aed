import dataclasses
import datetime
from pathlib import Path

import pytest

from projects import html_of, text_of
from reportgen.document.notebook import set_notebook
from reportgen.pipeline import compute
from reportgen.project.loading import load_project
from reportgen.project.sections.coefficients import Coefficient

PROPOSAL = Path(__file__).parents[2] / "projects" / "proposal"


@pytest.fixture(scope="module")
def proposal():
    loaded = load_project(PROPOSAL)
    results = compute(loaded)
    page = set_notebook(loaded.project, results, datetime.date(2026, 3, 2)).for_browser
    return results, text_of(page)


def coefficients_in(value):
    if isinstance(value, Coefficient):
        yield value
    elif dataclasses.is_dataclass(value):
        yield from coefficients_in(vars(value))
    elif isinstance(value, dict | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from coefficients_in(item)


def test_the_appendix_lists_every_coefficient_in_the_results(proposal):
    results, text = proposal
    keys = {found.key for found in coefficients_in(results)}
    assert len(keys) > 30
    assert [key for key in keys if f" {key} " not in text] == []
    assert "Faults per KSLOC at delivery: CMM level 3 2 U" in text


def test_the_example_runs_every_method_and_has_shoomans_case(proposal):
    results, text = proposal
    methods = {name for found in results.prediction.components.values() for name in found.methods}
    assert methods == {"history", "keene", "jones", "rl-tr-92-52", "rayleigh", "musa"}
    assert "about 770 errors" in text
    assert "† Per execution hour" in text
    assert "absurdly high" in text


def test_the_example_has_only_predicted_verdicts_and_a_plan_of_runs(proposal):
    results, text = proposal
    assert {need.verdict for need in results.requirements} == {"predicted-met", "predicted-not-met"}
    assert "4,603" in text


def test_a_first_prediction_states_its_defaults(tmp_path):
    text = text_of(html_of(tmp_path, "cmm_level: 3\ncomponents: {a: {size: 42 KSLOC}}"))
    assert "about 84 faults at delivery, by Keene’s table by CMM level" in text
    assert "0.0072 per operating hour, an MTTF of 140 h" in text
    assert "The project names no method" in text
    assert "a 1* 100%* 1 1* 100%* 0.05 U 48 U" in text
    assert "t = 0, which is the default" in text


@pytest.mark.parametrize(
    ("keys", "needs"),
    [
        ("size: 900 instructions", "language, to convert instructions to SLOC"),
        (
            "size: 900 instructions, language: Go",
            "a row for Go in prediction.coefficients.instructions_per_line",
        ),
    ],
)
def test_a_size_that_does_not_convert_is_told_which_key_would(tmp_path, keys, needs):
    text = text_of(html_of(tmp_path, f"cmm_level: 3\ncomponents: {{a: {{{keys}}}}}"))
    assert f"for a. For a first one, by CMM level, the project file needs {needs}." in text


def test_the_finding_owns_up_to_a_favourable_choice_and_to_what_is_left_out(tmp_path):
    body = "cmm_level: 3\ncomponents: {a: {size: 5 KSLOC, language: Java}, b: {}, c: {}}"
    text = text_of(html_of(tmp_path, body))
    assert "The one that counts is the most favourable." in text
    assert "no prediction for b and c, for which the project file gives no size" in text
    assert "Rayleigh needs prediction.rayleigh; Musa needs prediction.processor_speed." in text


def test_a_replacement_that_nothing_uses_is_named(tmp_path):
    body = """
    cmm_level: 1
    prediction: {coefficients: {delivered_faults_per_ksloc: {1: 4, 5: 0.2}}}
    components: {"<b>a</b>": {size: 1 KSLOC}}"""
    page = html_of(tmp_path, body)
    assert "CMM level 1 4 P The project, for 5 in" in text_of(page)
    assert "also gives delivered_faults_per_ksloc.5, which nothing" in text_of(page)
    assert "<b>a" not in page


LATER = "times the Keene-Cole rate at delivery"
SHARE = "The published share left at stabilisation"


@pytest.mark.parametrize(
    ("keys", "factor"),
    [
        ("release: later", 2),
        ("release: later, coefficients: {months_to_stabilise: {later: 16}}", 3),
        ("release: first", None),
        ("decay: 0.05 /month", None),
    ],
)
def test_the_pace_of_growth_is_explained_as_it_was_given(tmp_path, keys, factor):
    body = f"cmm_level: 3\nprediction: {{{keys}}}\n"
    text = text_of(html_of(tmp_path, body + "components: {a: {size: 9 KSLOC, fielded: {}}}"))
    assert text.count(LATER) == text.count(f"a has {factor} {LATER}") == (2 if factor else 0)
    assert (SHARE in text) == ("decay" not in keys)
    assert text.count("share of the mission. Marks: O read in the original") == 2
