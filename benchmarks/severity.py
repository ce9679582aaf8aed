"""How often the 90% bound on the intensity of one class of failures holds.

Also how often a rise in its share is found, and how often a graver log gives a lower bound.
"""

from dataclasses import replace

import numpy as np

from benchmarks._simulation import PROCESSES, trial
from reportgen.methods.growth.forecast import make_forecast
from reportgen.methods.growth.share import rate_of_class

SHARES = {
    "steady 3%": lambda t: np.full_like(t, 0.03),
    "steady 10%": lambda t: np.full_like(t, 0.1),
    "steady 40%": lambda t: np.full_like(t, 0.4),
    "falling, 30% to 5%": lambda t: 0.3 - 0.25 * t,
    "rising, 5% to 20%": lambda t: 0.05 + 0.15 * t,
    "rising, 2% to 50%": lambda t: 0.02 + 0.48 * t**2,
    "5%, then 40% from 3/4": lambda t: np.where(t > 0.75, 0.4, 0.05),
}
SIZES = (30, 100, 300)
TRIALS = 14
PERIODS = 20


def forecast_of(history):
    return make_forecast(history, 0.25, 0.9)


def with_one_more(history, counts):
    """One more failure of the class at the very end."""
    if history.kind == "times":
        return replace(history, times=(*history.times, 1.0), counts=(*history.counts, 1)), (
            *counts,
            1,
        )
    more = (*history.counts[:-1], history.counts[-1] + 1)
    return replace(history, counts=more), (*counts[:-1], counts[-1] + 1)


def outcomes(case, random):
    """For each share: held, bound over truth, found rising, and two ratios to a graver log's."""
    history, forecast = case.history, forecast_of(case.history)
    times = np.array(history.times) - (history.kind == "counts") * 0.5 / PERIODS
    later = forecast_of(with_one_more(history, history.counts)[0])
    for share in SHARES.values():
        counts = random.binomial(history.counts, share(times))
        found = rate_of_class(history, own := tuple(counts.tolist()), forecast)
        bound, truth = found.rate.bound(0.9), case.present_intensity * share(np.ones(1))[0]
        if len(milder := np.repeat(range(len(own)), np.subtract(history.counts, own))):
            counts[random.choice(milder)] += 1
        regraded = rate_of_class(history, tuple(counts.tolist()), forecast).rate.bound(0.9)
        added = rate_of_class(*with_one_more(history, own), later).rate.bound(0.9)
        rising = found.steadiness.conclusion == "rising"
        yield bound >= truth, bound / max(truth, 1e-9), rising, regraded / bound, added / bound


def main():
    print(f"{TRIALS * len(PROCESSES)} trials in each cell, as times and counts by turns.")
    print("Per cent held, median bound over truth, per cent found rising.")
    results = []
    for size in SIZES:
        random = np.random.default_rng(size)
        cases = (
            trial(p, size, random, PERIODS * (n % 2)) for p in PROCESSES for n in range(TRIALS)
        )
        results.append([[*outcomes(case, random)] for case in cases])
    table = np.array(results)
    print(f"{'Failures expected':24}", *(f"{size:^18}" for size in SIZES))
    for index, name in enumerate(SHARES):
        cells = (
            f"{own[:, 0].mean():6.1%} {np.median(own[:, 1]):4.1f}x {own[:, 2].mean():5.0%}"
            for own in table[:, :, index]
        )
        print(f"{name:24}", *cells)
    for index, change in ((3, "Regrading a failure"), (4, "One more at the end")):
        ratios = table[..., index]
        print(
            f"{change} lowers the bound by over 1% in {(ratios < 0.99).mean():.1%} of cases,",
            f"by over 10% in {(ratios < 0.9).mean():.1%}, at worst to {ratios.min():.2f}.",
        )
