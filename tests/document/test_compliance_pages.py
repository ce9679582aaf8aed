import pytest

from projects import html_of, text_of
from reportgen.document.figures import canvas

GROWTH = "failures: {times: [20, 40, 60, 80], end_time: 100, unit: h, time: %s}"
FULL = """
document: {as_of: 2026-09-10}
mission:
  phases:
    out: {duration: 3 h, modes: {quiet: 50%, busy: 50%}}
    back: {duration: 1 h, active: [pilot]}
  modes: {quiet: [], busy: {pilot: 80%}}
hardware: {box: {mttf: 5000 h, source: Data sheet}}
allocation: {method: agree, reserve: 10%}
requirements:
  - {id: S, mttf: 100 h}
  - {id: P, component: pilot, reliability: 0.999, per: landing, confidence: 99%}
  - {id: Q, component: pilot, mttf: 400 h}
  - {id: T, component: <b>link</b>, mttf: 2500 h, confidence: 80%}
components:
  pilot: {size: 9 KSLOC, cmm_level: 3, allocation: {modules: 3, importance: 0.5}}
  <b>link</b>: {size: 2 KSLOC, cmm_level: 3, allocation: {modules: 1}}
demonstrations:
  - id: D1
    requirement: P
    method: runs
    input_cases: 1e9
    observed:
      - {date: 2026-09-01, runs: 4000, failures: 0}
      - {date: 2026-09-11, runs: 900, failures: 1}
  - {id: D2, requirement: Q, method: sequential, observed: {duration: 900 h, failures_at: [70 h]}}
  - {id: D3, requirement: T, method: fixed-length, design_mttf: 3000 h}
"""


@pytest.fixture(scope="module")
def full(tmp_path_factory):
    return html_of(tmp_path_factory.mktemp("full"), FULL)


@pytest.fixture
def words(tmp_path, monkeypatch):
    monkeypatch.setattr(canvas, "draw", lambda *_: "<svg></svg>")
    return lambda body: text_of(html_of(tmp_path, body))


@pytest.mark.parametrize(
    "sentence",
    [
        "the hardware takes 2.0% and management holds 10% in reserve, which leaves 88%",
        "AGREE counts only the failures that fail the system.",
        "pilot 1.2 1 2.2",
        "Reliability at least 0.999 per landing, for pilot",
        "Continue D1: it accepts after 603 more runs with no failure.",
        "1 stretch of test dated after 10 September 2026 is left out.",
        "Trust of that kind has to come from rigorous inspection",
        "It accepts after another 1,413 h of operating time with no failure.",
        "Run D3: 234,230 h of operating time with at most 85 failures.",
        "they count as predictions",
    ],
)
def test_the_three_chapters_say_what_was_found(full, sentence):
    assert sentence in text_of(full)


def test_names_stay_text(full):
    assert "<b>link" not in full
    assert "<b>link</b>" in text_of(full)


def test_one_component_gets_no_roll_up(words):
    text = words(
        f"requirements: [{{id: R, mttf: 5 h}}]\ncomponents: {{a: {{{GROWTH % 'execution'}}}}}"
    )
    assert "Test shows that R is met." in text
    assert "System roll-up" not in text
    assert "Which evidence decides" not in text


def test_no_requirement_gives_no_chapter(words):
    assert "Compliance matrix" not in words("components: {a: {}}")


def test_mixed_kinds_of_time_are_explained(words):
    text = words(f"""
    requirements: [{{id: R, mttf: 5 h}}]
    components: {{a: {{{GROWTH % "execution"}}}, b: {{{GROWTH % "operating"}}}}}
    """)
    assert "The evidence on a is in execution time, and no stated factor converts it" in text
    assert "State a compression factor for a." in text


def test_known_parts_that_already_fail_are_named_as_such(words):
    text = words(f"""
    requirements: [{{id: R, mttf: 50 h}}]
    components: {{a: {{{GROWTH % "operating"}}}, b: {{}}}}
    """)
    assert "Even without b, the estimate is 21 h." in text


def test_a_disagreement_reaches_the_summary(words):
    text = words(f"""
    requirements: [{{id: R, mttf: 50 h}}]
    components: {{a: {{{GROWTH % "operating"}}}}}
    demonstrations:
      - id: D
        requirement: R
        method: fixed-length
        allowed_failures: 0
        observed: {{duration: 120 h, failures: 0}}
    """)
    assert "Growth test disagrees: it gives 21 h." in text
    assert "Explain the disagreement before signing" in text


def test_hardware_and_phases_are_listed_without_an_allocation(words):
    text = words("""
    mission: {phases: {out: 3 h, back: 1 h}}
    hardware: {box: {failure_rate: 20 per million h, source: Data sheet}}
    """)
    assert "20 per 1,000,000 h 1 Data sheet" in text
    assert "Length of the phase 3 1 4" in text


def test_runs_that_all_failed_are_put_in_words(words):
    text = words("""
    requirements: [{id: R, reliability: 0.9, over: 1 h}, {id: S, failure_intensity: 1 /h}]
    demonstrations: [{id: D, requirement: R, method: runs, observed: {runs: 2, failures: 2}}]
    """)
    assert text.count("Every run failed.") == 4
    assert "unbounded" not in text


def test_evidence_is_given_in_the_requirements_own_unit(tmp_path):
    # With no failure in 10 weeks, the 90% bound is ln 10 / 10 = 0.2303 failures a week.
    body = """
        requirements: [{id: A, failure_intensity: 4 per 10 weeks}, {id: B, mttf: 2 weeks}]
        components: {a: {failures: {unit: week, times: [], end_time: 10}}}
    """
    text = text_of(html_of(tmp_path, body))
    assert "at most 2.4 per 10 weeks with 90% confidence" in text
    assert "at least 4.3 weeks with 90% confidence" in text


@pytest.mark.parametrize(
    ("part", "explained"),
    [
        ("{size: 9 KSLOC, cmm_level: 3}", False),
        ("{failures: {unit: h, times: [12, 90, 200], end_time: 400, compression: 5}}", True),
    ],
)
def test_compression_is_explained_only_where_a_verdict_rests_on_one(tmp_path, part, explained):
    body = f"requirements: [{{id: R, mttf: 100 h}}]\ncomponents: {{a: {part}}}"
    text = text_of(html_of(tmp_path, body))
    assert "Each factor is varied alone." in text
    assert ("A compression is the hours" in text) == explained
