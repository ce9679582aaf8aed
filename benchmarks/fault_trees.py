"""Checks every reference fault tree, and times the Aralia trees beside SCRAM.

Times are processor time, with that of child processes. Both sides read the file. SCRAM's
start-up, its time on the smallest model, is taken off each of its runs.
"""

import csv
import math
import os
import resource
import shutil
import subprocess

from benchmarks._histories import SKIPPED, reference_folder
from reportgen import InputError
from reportgen.analysis.fault_trees.events import quantify
from reportgen.analysis.fault_trees.tops import solve_top
from reportgen.project.sections.fault_trees.loading import load_trees

# A tree on which SCRAM needs longer is one that it does not finish.
SCRAM_SECONDS = int(os.environ.get("SCRAM_SECONDS", "20"))


def timed(work, *arguments):
    def used():
        usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
        return sum(usage.ru_utime + usage.ru_stime for usage in usages)

    start = used()
    result = work(*arguments)
    return result, used() - start


def ours(path, cut_sets):
    model = load_trees([path])
    try:
        return solve_top(model, model.logic(), model.tops()[0], quantify(model, None, {}), cut_sets)
    except InputError as refusal:
        return refusal


def scram(path, order):
    """Whether it finishes. It cannot leave the cut sets out, but at order 1 they cost little."""

    def limit():
        resource.setrlimit(resource.RLIMIT_CPU, (SCRAM_SECONDS, SCRAM_SECONDS))

    command = ["scram", "--bdd", "--probability", "true", "--limit-order", str(order), path]
    quiet = subprocess.DEVNULL
    return not subprocess.run(command, stdout=quiet, stderr=quiet, preexec_fn=limit).returncode


def check(row, top):
    """The relative error of the probability, and whether the cut set counts are the reference's."""
    error = abs(top.probability / float(row["probability"]) - 1)
    if not row["cut_sets"]:
        return error, True
    orders = {i: int(n) for i, n in enumerate(row["cut_sets_by_order"].split(), 1) if n != "0"}
    found = top.cut_sets
    return error, bool(found) and found.count == int(row["cut_sets"]) and orders in (
        {},
        found.by_order,
    )


def check_all(folder, rows):
    """Prints what differs or is refused, and gives the time of each tree with its cut sets."""
    seconds, worst, matched = {}, 0.0, 0
    for row in rows:
        name = row["file"]
        top, seconds[name] = timed(ours, folder / name, True)
        if isinstance(top, InputError) or top.cut_set_limit:
            reason = top.problems[0].message if isinstance(top, InputError) else top.cut_set_limit
            print(f"{name}, after {seconds[name]:.1f} s: {reason}")
        if row["probability"] and not isinstance(top, InputError):
            error, counts_match = check(row, top)
            rounded = "CCF" in row["constructs"]  # to six digits, in the reference
            worst = worst if rounded else max(worst, error)
            if counts_match and error < (1e-6 if rounded else 1e-13):
                matched += 1
            else:
                print(f"{name} DIFFERS: relative error {error:.1e}, counts match: {counts_match}")
    answered = sum(bool(row["probability"]) for row in rows)
    print(f"{matched} of {answered} models match. The largest relative error is {worst:.1e}.")
    return seconds


def report(job, pairs, target):
    mine, theirs = map(math.fsum, zip(*pairs, strict=True))
    print(
        f"{job}, {len(pairs)} trees: {mine:.1f} s, SCRAM {theirs:.1f} s, "
        f"ratio {mine / theirs:.2f} (target {target})"
    )


def main():
    if not (folder := reference_folder()):
        print(SKIPPED)
        return
    folder /= "fault-trees"
    rows = list(csv.DictReader((folder / "reference.csv").read_text().splitlines()))
    smallest = folder / "small/Theatre/theatre.xml"
    ours(smallest, True)
    with_cut_sets = check_all(folder, rows)
    if not shutil.which("scram"):
        print("The comparison is skipped: SCRAM is not installed (Debian package scram).")
        return
    start_up = min(timed(scram, smallest, 1)[1] for _ in range(5))
    probability, counts = [], []
    for row in rows:
        if not (row["file"].startswith("aralia") and row["probability"]):
            continue
        path = folder / row["file"]
        probability.append((timed(ours, path, False)[1], timed(scram, path, 1)[1] - start_up))
        # It lists every cut set, so it has no hope of finishing where there are very many.
        if row["cut_sets"] and int(row["cut_sets"]) < 1e6 * SCRAM_SECONDS:
            finished, seconds = timed(scram, path, 1000)
            if finished:
                counts.append((with_cut_sets[row["file"]], seconds - start_up))
    report("Probability", probability, 1.5)
    report("With cut sets", counts, 0.5)
