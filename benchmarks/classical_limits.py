"""How often the 90% limits of three chapters hold the truth, on seeded simulated tests.

The chapters are the exponential model, the similar project and calendar time.
"""

import math
from dataclasses import replace

import numpy as np

from reportgen.methods.calendar_time import to_objective
from reportgen.methods.calendar_time.resources import Resource
from reportgen.methods.exponential_model.groups import data_points, gather
from reportgen.methods.exponential_model.likelihood import Likelihood
from reportgen.methods.growth.fitting import fit_model
from reportgen.methods.growth.forecast import make_forecast
from reportgen.methods.history import FailureHistory
from reportgen.methods.similar_project.borrowing import borrow
from reportgen.methods.similar_project.shared_rate import RateComparison, RateEvidence

CONFIDENCE = 0.9
RESOURCES = {
    "testers": Resource(2, 3, 2),
    "debuggers": Resource(1, 0, 16),
    "machines": Resource(1, 1.2, 1),
}


def holds(interval, truth):
    return interval.lower <= truth <= interval.upper


def report(title, outcomes):
    print(f"  {title:64}{np.mean(outcomes):5.0%} of {len(outcomes)}")


def exponential_model(random, runs=500, errors=100):
    print(f"Exponential model: {errors} equal errors, 86% found over 60 working days")
    outcomes = {}
    for _ in range(runs):
        times = np.sort(random.exponential(30, errors))
        times = times[times < 60]
        days = tuple(np.ceil(times).astype(int).tolist())
        points = data_points(replace(FailureHistory.from_times(times, 60), days=days))
        for title, groups in (("2 groups", gather(points, 2)), ("a group for each day", points)):
            held = holds(Likelihood(groups).total_errors(CONFIDENCE), errors)
            outcomes.setdefault(title, []).append(held)
    for title, held in outcomes.items():
        report(f"interval of E_T holds it, on {title}", held)


def weekly(random, total, rate, weeks, burst=1):
    """Goel-Okumoto counts, in bursts of the given mean size."""
    bursts = random.poisson(np.diff(-total * np.exp(-rate * np.arange(weeks + 1))) / burst)
    counts = [random.geometric(1 / burst, count).sum() for count in bursts]
    return FailureHistory.from_counts(range(1, weeks + 1), counts)


def similar_project(random, runs=500):
    print("Similar project: 200 failures at 0.1 per week over 30 weeks, then a successor with 250")
    ours, published = [], []
    for _ in range(runs):
        rate = fit_model("goel-okumoto", weekly(random, 200, 0.1, 30)).parameter_intervals["b"]
        borrowed = borrow(weekly(random, 250, 0.1, 5).failures, 5, rate)
        ours.append(holds(borrowed.total_failures, 250))
        published.append(holds(borrowed.total_failures_as_published, 250))
    report("week 5: the interval holds the total", ours)
    report("week 5: the interval as published holds it", published)
    for title, rate, burst in (
        ("the same rate", 0.1, 1),
        ("the same rate, in bursts of 3", 0.1, 3),
        ("half the rate", 0.05, 1),
    ):
        rejected = []
        for _ in range(runs):
            own = RateEvidence(weekly(random, 250, rate, 20, burst))
            earlier = RateEvidence(weekly(random, 200, 0.1, 30, burst))
            rejected.append(RateComparison(own, earlier).p_value() < 1 - CONFIDENCE)
        report(f"week 20: rejected at the 10% level, with {title}", rejected)


def calendar_time(random, runs=150, end=600.0, failures=80):
    print(f"Calendar time: {failures} failures in {end:.0f} h, and an intensity to be halved")
    shapes = {
        "exponential": lambda time: np.exp(-2.5 * time / end),
        "logarithmic": lambda time: 1 / (1 + 20 * time / end),
    }
    step = end / 2000
    times = np.arange(step / 2, 4 * end, step)
    past = times < end
    for title, shape in shapes.items():
        intensity = shape(times) * failures / (shape(times[past]).sum() * step)
        objective = intensity[past][-1] / 2
        ahead = intensity[~past & (intensity > objective)]
        truth = np.max([r.pace(ahead) for r in RESOURCES.values()], axis=0).sum() * step
        by_forecast, by_fisher = [], []
        for _ in range(runs):
            seen = np.repeat(times[past], random.poisson(intensity[past] * step))
            history = FailureHistory.from_times(seen, end)
            fall = to_objective.by_forecast(
                make_forecast(history, end / 4, CONFIDENCE), 1, objective
            )
            by_forecast.append(fall.working_hours(RESOURCES))
            beta = fit_model("goel-okumoto", history).fisher.beta
            fall = to_objective.by_basic_model(history.failures, end, beta, objective)
            by_fisher.append(fall.working_hours(RESOURCES))
        for name, found in (("the forecast's", by_forecast), ("the Fisher", by_fisher)):
            held = [holds(interval, truth) for interval in found]
            report(f"{title} growth: {name} limits hold the working time", held)
            middle = np.median([interval.estimate for interval in found]) / truth
            endless = np.mean([math.isinf(interval.upper) for interval in found])
            print(f"    median estimate {middle:.2f} of the truth; no upper limit in {endless:.0%}")


def main():
    for measure in (exponential_model, similar_project, calendar_time):
        measure(np.random.RandomState(0))
