"""How every peer reports: a line with a workload's name, its median nanoseconds per unit,
and the answers of independent runs, separated by tabs.
"""

import statistics
import time
from collections.abc import Callable

# One run's answer, and its units of work.
Result = tuple[float, float]


def measure(name: str, runs: int, work: Callable[[], Result]) -> None:
    answers, costs = [], []
    for _ in range(runs):
        start = time.perf_counter_ns()
        answer, units = work()
        costs.append((time.perf_counter_ns() - start) / units)
        answers.append(answer)
    # The median also leaves out the first run, in which numba compiles.
    print(name, statistics.median(costs), *answers, sep="\t", flush=True)
