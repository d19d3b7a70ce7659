"""CEC2017 against minionpy's C++, and whole runs of the DE family against mealpy on opfunu."""

import warnings
from collections.abc import Iterator
from functools import partial
from typing import Any

import minionpy
import numpy as np
from mealpy import DE, SHADE, FloatVar
from numpy.testing import assert_allclose

from benchmarks.timing import Ratio, seconds
from replication import get_problem, minimize
from replication.engine.compiler import Floats, kernel
from replication.engine.task import Task, evaluate_one
from replication.experiments.runner import new_task

with warnings.catch_warnings(action="ignore"):  # it imports the deprecated pkg_resources
    from opfunu.cec_based.cec2017 import F12017

DIM, BATCH, BATCHES = 30, 100, 10
BUDGET, POPULATION = 15_000, 100
MEALPY = {
    "DE": partial(DE.OriginalDE, wf=0.5, cr=0.8),
    "JADE": partial(DE.JADE, pt=0.05),
    "L-SHADE": SHADE.L_SHADE,
}


@kernel
def one_by_one(task: Task, X: Floats, values: Floats) -> None:
    for i in range(len(X)):
        values[i] = evaluate_one(task, X[i])


def seconds_per_point(function: int) -> Floats:
    """Ours in batches, ours one at a time, and minionpy's at its best.

    Its best is a batch that is already a list: an array costs it 2 microseconds more a point.
    """
    problem, peer = get_problem("cec2017", function, DIM), minionpy.CEC2017Functions(function, DIM)
    batches = np.random.default_rng(function).uniform(-100, 100, (BATCHES, BATCH, DIM))
    lists, X, values = batches.tolist(), batches.reshape(-1, DIM), np.empty(BATCHES * BATCH)
    task = new_task(problem, 10**9, 0)
    times = [
        seconds(lambda: [problem(batch) for batch in batches], repeats=15),
        seconds(lambda: one_by_one(task, X, values), repeats=15),
        seconds(lambda: [peer(batch) for batch in lists], repeats=15),
    ]
    assert_allclose([problem(X), values], [peer(X.tolist())] * 2, rtol=1e-9)
    return np.array(times) / len(X)


def run_mealpy(method: str, source: Any) -> None:
    """In its quickest mode on one core, and without its log."""
    problem = {"obj_func": source.evaluate, "bounds": FloatVar(source.lb, source.ub)}
    optimiser = MEALPY[method](epoch=BUDGET // POPULATION - 1, pop_size=POPULATION)
    source.n_fe = 0
    optimiser.solve(problem | {"minmax": "min", "log_to": None}, mode="swarm", seed=1)
    assert source.n_fe in (BUDGET, BUDGET + 1)  # release 3.0.1 tries the objective once beforehand


def measure() -> Iterator[Ratio]:
    times = [seconds_per_point(function) for function in range(1, 31)]
    batched, single, theirs = np.mean(times, axis=0).tolist()
    work = f"CEC2017 {DIM}-D, suite mean per point"
    yield Ratio(f"{work}, batches of {BATCH}", "minionpy", batched, theirs, at_least=8)
    yield Ratio(f"{work}, one at a time", "minionpy, in batches", single, theirs, at_least=1.5)

    # f1 is the one function on which opfunu agrees with the official suite.
    problem, source = get_problem("cec2017", 1, DIM), F12017(ndim=DIM)
    assert_allclose(source.evaluate(np.ones(DIM)), problem(np.ones(DIM)), rtol=1e-9)
    for method in MEALPY:
        run = partial(minimize, problem, method=method, max_evals=BUDGET, seed=1)
        assert run().nfev == BUDGET
        ours = seconds(run, repeats=50)
        theirs = seconds(partial(run_mealpy, method, source), warm=False)
        work = f"A run of {method}, {BUDGET:,} evaluations of {DIM}-D f1"
        yield Ratio(work, "mealpy on opfunu", ours, theirs, at_least=150)
