"""Requirements on some severity classes, beside evidence that counts other failures."""

import pytest
from verdicts import PREDICTED, attempt, chi_square_bound, grown, median_mttf

from projects import refusal_of, results_of

GRADED = grown(9000, 4, "time: operating, severities: [Minor, Critical, Minor, Minor]")


def project(*components, tests=()):
    named = ", ".join(f"{name}: {{{keys}}}" for name, keys in zip("ab", components, strict=False))
    listed = ", ".join(f"{{id: D{n}, {keys}}}" for n, keys in enumerate(tests, 1))
    return f"""
        failure_definition: {{classes: {{Critical: Service is lost., Minor: It is not.}}}}
        requirements: [{{id: C, mttf: 2000 h, severity: [Critical]}}, {{id: R, mttf: 100 h}}]
        components: {{{named}}}
        demonstrations: [{listed}]
    """


def judged(folder, *components, tests=()):
    return results_of(folder, project(*components, tests=tests)).requirements


def graded(test, *classes):
    return test[:-1] + f", severities: [{', '.join(classes)}]}}"


def test_one_log_serves_both(tmp_path):
    critical, every = judged(tmp_path, GRADED)
    assert (critical.verdict, critical.estimate) == ("met", pytest.approx(4 * every.estimate))
    assert critical.bound == pytest.approx(chi_square_bound(9000, 1))
    assert every.estimate == pytest.approx(median_mttf(9000, 4))


def test_a_demonstration_of_critical_failures_does_not_show_all(tmp_path):
    critical, every = judged(tmp_path, "", tests=[attempt(5000, 0, need="C")])
    assert (critical.verdict, every.verdict) == ("met", "no-evidence")


def test_but_it_counts_against_all(tmp_path):
    _, every = judged(tmp_path, GRADED, tests=[attempt(100, 4, need="C")])
    assert every.verdict == "not-met"


@pytest.mark.parametrize("failures", [0, 1])
def test_a_failure_without_a_class_gives_a_short_test_no_standing(tmp_path, failures):
    poor = grown(300, 2, "time: operating, severities: [Critical, Critical]")
    assert judged(tmp_path, poor, tests=[attempt(100, failures)])[0].verdict == "not-met"


def test_a_clean_demonstration_of_all_shows_a_class(tmp_path):
    assert judged(tmp_path, "", tests=[attempt(5000, 0)])[0].verdict == "met"


@pytest.mark.parametrize(
    ("classes", "verdict"),
    [((), "not-shown"), (("Minor", "Minor"), "met"), (("Minor", "Critical"), "not-met")],
)
def test_a_demonstrations_failures_count_until_they_have_a_class(tmp_path, classes, verdict):
    test = attempt(600, 2, keys="allowed_failures: 2")
    critical, _ = judged(tmp_path, GRADED, tests=[graded(test, *classes) if classes else test])
    assert critical.verdict == verdict
    assert (critical.next_step.kind == "class-failures") == (not classes)


@pytest.mark.parametrize("other", [grown(400, 4), PREDICTED, "mttf: 100 h"])
def test_failures_without_a_class_cannot_make_it_missed(tmp_path, other):
    critical, _ = judged(tmp_path, GRADED, other)
    assert (critical.verdict, critical.next_step.kind) == ("not-shown", "class-failures")
    assert [each.part for each in critical.overcounted] == ["b"]


def test_a_misspelt_class_in_a_demonstration_is_refused(tmp_path):
    refusal = refusal_of(tmp_path, project(GRADED, tests=[graded(attempt(600, 1), "Critcal")]))
    assert '"Critcal" is not among failure_definition.classes. Did you mean "Critical"?' in refusal


def of_classes(folder, classes, required="Critical", keys=""):
    rows = "".join(f"{100 * n},{name}\n" for n, name in enumerate(classes, 1))
    (folder / "log.csv").write_text(f"Failure time (h),Severity\n{rows}")
    log = f"{{file: log.csv, end_time: 3000 h, time: operating, {keys}}}"
    return f"""
        requirements: [{{id: C, mttf: 500 h, severity: [{required}]}}, {{id: R, mttf: 100 h}}]
        components: {{a: {{failures: {log}}}}}
    """


@pytest.mark.parametrize(
    ("other", "counts", "cautioned"),
    [
        ("Minor", 1, False),
        ("Low", 1, False),
        ("1", 1, True),
        ("C", 1, True),
        ("under review", 2, True),
    ],
)
def test_no_class_is_taken_to_be_milder_without_a_reason(tmp_path, other, counts, cautioned):
    results = results_of(tmp_path, of_classes(tmp_path, ["Critical", other]))
    assert (results.severity[0].share.failures, bool(results.cautions)) == (counts, cautioned)


def test_a_roman_numeral_may_be_the_same_class(tmp_path):
    assert "may be" in refusal_of(tmp_path, of_classes(tmp_path, ["Cat I", "CAT 1"], "Cat I"))


def test_a_log_of_critical_failures_cannot_serve_a_requirement_on_all(tmp_path):
    body = of_classes(tmp_path, ["Critical", "Minor"], keys="include: {Severity: [Critical]}")
    assert "requirements[2]: counts failures of every class" in refusal_of(tmp_path, body)


def test_service_with_many_mild_failures_is_not_passed_over_for_the_rig(tmp_path):
    rig = grown(50000, 2, "time: operating, severities: [Minor, Minor]")
    service = grown(900, 4, "time: operating, severities: [Minor, Minor, Minor, Minor]")
    phases = f"phases: {{rig: {rig[10:]}, service: {service[10:]}}}"
    critical = judged(tmp_path, phases)[0]
    assert critical.verdict == "not-shown"
    assert critical.bound == pytest.approx(chi_square_bound(900, 0))


@pytest.mark.parametrize(
    ("table", "counted"),
    [
        ("Week,Hours,Critical,Minor,Unclassified,Total\n1,50,1,3,5,9\n2,50,0,2,2,4\n", 8),
        ("Week,Hours,Failures,Of which critical\n1,50,6,1\n2,50,5,0\n", 1),
        (
            "Failure time (h),Labels\n10,sev: critical\n50,sev: minor\n90,priority: low\n",
            2,
        ),
    ],
)
def test_only_failures_of_another_class_are_left_out(tmp_path, table, counted):
    body = project("failures: {file: log.csv, time: operating}")
    assert results_of(tmp_path, body, {"log.csv": table}).severity[0].share.failures == counted
