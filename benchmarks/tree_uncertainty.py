"""Compares the uncertainty of top events with SCRAM's, and times both.

The trees are written here, apart from the reference models that have deviates. The last are Aralia
trees with a lognormal range put on every event.
"""

import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from benchmarks._histories import reference_folder
from benchmarks.fault_trees import timed
from reportgen.analysis.fault_trees.events import quantify
from reportgen.analysis.fault_trees.tops import solve_top
from reportgen.analysis.fault_trees.uncertainty import uncertain_tops, with_uncertainty
from reportgen.project.sections.fault_trees.loading import load_trees

TRIALS = 400_000


def call(tag, *values):
    inner = (value if isinstance(value, str) else f'<float value="{value}"/>' for value in values)
    return f"<{tag}>{''.join(inner)}</{tag}>"


DEVIATES = {
    "uniform": call("uniform-deviate", 0.001, 0.02),
    "normal": call("normal-deviate", 0.01, 0.001),
    "lognormal, error factor": call("lognormal-deviate", 0.001, 5, 0.95),
    "lognormal, logarithm": call("lognormal-deviate", -6, 0.7),
    "gamma": call("gamma-deviate", 2, 0.004),
    "beta": call("beta-deviate", 2, 150),
    "histogram": call("histogram", 0, call("bin", 0.01, 3), call("bin", 0.05, 1)),
}


def two_of_three(expression, more=""):
    names = "".join(f'<basic-event name="{name}"/>' for name in "abc")
    events = "".join(
        f'<define-basic-event name="{name}">{expression}</define-basic-event>' for name in "abc"
    )
    gate = f'<define-gate name="top"><atleast min="2">{names}</atleast></define-gate>'
    return call("opsa-mef", f'<define-fault-tree name="T">{gate}{events}{more}</define-fault-tree>')


def models():
    for name, deviate in DEVIATES.items():
        yield f"2 of 3, {name}", two_of_three(deviate)
    rate = (
        f'<define-parameter name="p">{call("lognormal-deviate", 1e-6, 3, 0.95)}</define-parameter>'
    )
    law = call("exponential", '<parameter name="p"/>', "<system-mission-time/>")
    yield "2 of 3, one shared rate", two_of_three(law, rate)
    if folder := reference_folder():
        for name in ("SmallTree", "BSCU"):
            yield name, (folder / f"fault-trees/small/{name}/{name}.xml").read_text()
        ranged = call("lognormal-deviate", r"\g<0>", 3, 0.95)
        for name in ("chinese", "baobab1", "das9201"):
            text = (folder / f"fault-trees/aralia/{name}.xml").read_text()
            yield name, re.sub("<float [^>]*/>", ranged, text)


def ours(path):
    model = load_trees([path])
    numbers = quantify(model, None, {})
    (top,) = uncertain_tops(model, model.tops(), numbers, {})
    solved = solve_top(model, model.logic(), top, numbers, cut_sets=False)
    return with_uncertainty(model, [solved], [top], numbers, {})[0].uncertainty


def scram(path, trials):
    """The mean, and the 5th, 50th and 95th percentiles."""
    command = ["scram", "--bdd", "--uncertainty", "true", "--limit-order", "1", "--seed", "1"]
    command += ["--num-trials", str(trials), "--num-quantiles", "20", path]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    limits = re.findall('<quantile .*upper-bound="(.*?)"', report)
    mean = re.search('<mean value="(.*?)"', report)[1]
    return [float(each) for each in (mean, limits[0], limits[9], limits[18])]


def main():
    if not shutil.which("scram"):
        print("The comparison is skipped: SCRAM is not installed (Debian package scram).")
        return
    print(f"Mean, 5th, 50th and 95th percentiles, against SCRAM's from {TRIALS:,} trials.")
    print("The times are for the same number of draws.")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "tree.xml"
        for name, text in models():
            path.write_text(text)
            found, seconds = timed(ours, path)
            mine = found.mean, found.percentile_5, found.median, found.percentile_95
            pairs = zip(mine, scram(path, TRIALS), strict=True)
            print(
                f"{name}: mean {found.mean:.3g};",
                *(f"{a / b - 1:+.1%}" for a, b in pairs),
                f"; {found.draws:,} draws in {seconds:.2f} s,",
                f"SCRAM {timed(scram, path, found.draws)[1]:.2f} s",
            )
