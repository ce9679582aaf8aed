"""How often the 90% bound of a redundant block holds, where each lane has hours of its own."""

import numpy as np

from reportgen.methods.blocks import Block
from reportgen.methods.combination import combine
from reportgen.methods.demonstration import rate_from_time
from reportgen.methods.structure import Downtime, FirstFailure, OfBlock, OverTime
from reportgen.project.sections.structure import Structure

TRIALS, RATE = 100, 1e-3
# The lanes needed, the lanes, and their common cause.
BLOCKS = [(1, 2, 0), (1, 4, 0), (2, 3, 0), (1, 2, 10), (1, 3, 10), (1, 6, 10), (2, 3, 10)]


def models(block: Block) -> dict[str, OfBlock]:
    return {
        "reliability": OverTime.of(block, hours=10.0),
        "MTTF": FirstFailure.of(block),
        "availability": Downtime.repaired(block, dict.fromkeys(block.items, 5.0), {}, None),
    }


def trial_ratios(model: OfBlock, expected: float, trials: int) -> np.ndarray:
    """Each trial's bound over the true figure. Equal lanes are the hardest case."""
    random, names = np.random.default_rng(0), model.block.items
    bounds = []
    for counts in random.poisson(expected, (trials, len(names))).tolist():
        seen = {n: rate_from_time(expected / RATE, k) for n, k in zip(names, counts, strict=True)}
        bounds.append(combine(model, seen, {}).bound(0.9))
    return np.array(bounds) / model.figure(dict.fromkeys(names, RATE))


def voted(needed: int, lanes: int, percent: float) -> Block:
    written = {"at_least": needed, "of": [*"abcdefgh"[:lanes]], "common_cause": f"{percent}%"}
    return Structure.model_validate(written).block(())


def main() -> None:
    print(f"Held, and the median bound over the truth, in {TRIALS} trials")
    for needed, lanes, percent in BLOCKS:
        for expected in (3, 20):
            cells = []
            for title, model in models(voted(needed, lanes, percent)).items():
                ratios = trial_ratios(model, expected, TRIALS)
                cells.append(f"{title} {np.mean(ratios >= 1):.0%}, {np.median(ratios):.1f}x")
            row = f"{needed} of {lanes}, common cause {percent}%, {expected} failures a lane"
            print(f"  {row}: {'; '.join(cells)}", flush=True)
