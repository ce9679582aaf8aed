"""Projects with one requirement, R, for an MTTF of 100 h."""

import math

from scipy import stats

LN_10 = math.log(10)
# 200 KSLOC at level 3 hold 400 faults, of which 95% surface in 48 months of 730 h.
PREDICTED, PREDICTED_RATE = "size: 200 KSLOC, cmm_level: 3", 400 * math.log(20) / 48 / 730


def grown(hours, failures, keys="time: operating"):
    """Too few failures for a trend, so that the limits are chi-square ones."""
    times = [hours * (n + 1) / (failures + 1) for n in range(failures)]
    return f"failures: {{times: {times}, end_time: {hours}, unit: h, {keys}}}"


def attempt(hours, failures, build=None, month=None, keys="allowed_failures: 0", need="R"):
    seen = f"duration: {hours} h, failures: {failures}"
    seen += f", date: 2026-0{month}-01" if month else ""
    keys += f", build: '{build}'" if build else ""
    return f"requirement: {need}, method: fixed-length, {keys}, observed: {{{seen}}}"


def body(*components, tests=(), others="", top=""):
    named = ", ".join(f"{name}: {{{keys}}}" for name, keys in zip("abc", components, strict=False))
    listed = ", ".join(f"{{id: D{n}, {keys}}}" for n, keys in enumerate(tests, 1))
    return (
        f"requirements: [{{id: R, mttf: 100 h}}, {others}]\ncomponents: {{{named}}}\n"
        f"demonstrations: [{listed}]\n{top}\n"
    )


def chi_square_bound(hours, failures):
    return 2 * hours / stats.chi2.ppf(0.9, 2 * failures + 2)


def median_mttf(hours, failures):
    """A growth test's estimate, where there are too few failures for a trend."""
    return 2 * hours / stats.chi2.median(2 * failures + 2)
