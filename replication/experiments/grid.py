"""A grid of algorithms x problems x runs, as one tidy DataFrame. Stored runs are reused.

A stored run is believed only after a replay: see `replay`.
"""

import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

import pandas as pd

from replication.engine.cache import cache_folder
from replication.experiments.cell import Cell
from replication.experiments.executor import Work, Workers, execute
from replication.experiments.minimize import whole
from replication.experiments.plan import Algorithm, Algorithms, Named, Seed, Targets, plan
from replication.experiments.replay import Held, say, verify
from replication.experiments.store import Row, Store
from replication.problems import Problem
from replication.problems.foreign import OWN

__all__ = ["Algorithm", "Named", "run_grid"]


def run_grid(
    algorithms: Algorithms,
    problems: Iterable[Problem],
    max_evals: int,
    runs: int,
    store: Store | None = None,
    seed: Seed = 0,
    curves: bool = False,
    targets: Targets = None,
    workers: Workers = None,
) -> pd.DataFrame:
    """One row for each run, with the algorithm's label, `fun`, and `error` above the optimum.

    The problems come from `get_problem` or `make_problem`. The columns `suite`, `problem`, `dim`
    and `variant` together tell them apart. `seed` is the base seed, or a list with each run's own.
    `targets` gives each problem, or its name, the value whose first reaching is recorded. `curves`
    keeps the error at `default_checkpoints`, or the value if the optimum is unknown.
    `attrs["tally"]` counts the runs reused, replayed and computed, and `attrs["files"]` names
    their files in the `store`. Without one, the runs are kept in the user's cache folder.
    """
    max_evals, runs = whole("max_evals", max_evals, 1), whole("runs", runs, 1)
    grid = plan(algorithms, problems, max_evals, runs, seed, curves, targets)
    store = store if isinstance(store, Store) else Store(store or cache_folder() / "runs")

    tally: Counter[str] = Counter()
    stored = _load([cell for _, cell, _ in grid], runs, store)
    held = {
        c: {r: row for r, row in rows.items() if c.answers(row, r)} for c, rows in stored.items()
    }
    tally["replayed"] = verify(held, store, workers)
    tally["reused"] = sum(map(len, held.values()))
    missing = {cell: [r for r in range(runs) if r not in rows] for cell, rows in held.items()}
    tally["computed"] = sum(map(len, missing.values()))
    _compute({cell: todo for cell, todo in missing.items() if todo}, stored, held, store, workers)

    frame = pd.DataFrame(
        {"algorithm": label, **held[cell][run], "optimum": optimum}
        for label, cell, optimum in grid
        for run in range(runs)
    ).astype({"optimum": float})
    frame["error"] = frame["fun"] - frame["optimum"].fillna(0)
    beaten = frame["error"] < -1e-8 * frame["optimum"].abs().clip(lower=1)
    for name in frame["problem"][beaten & (frame["suite"] == OWN)].unique():
        say(f"A run on {name} ends below the optimum that it was given, so its errors are wrong.")
    frame.attrs.update(tally=dict(tally), files=sorted({cell.file for cell in held}))
    return frame


def _load(cells: Sequence[Cell], runs: int, store: Store) -> Held:
    files = {file: store.load(file) for file in dict.fromkeys(cell.file for cell in cells)}
    return {
        cell: {
            r: cell.adopt(row) for r in range(runs) if (row := files[cell.file].get(cell.key(r)))
        }
        for cell in cells
    }


def _compute(work: Work, stored: Held, held: Held, store: Store, workers: Workers) -> None:
    asked = {_keeping_extras(cell, stored[cell]): cell for cell in work}
    unsaved: dict[str, list[Row]] = defaultdict(list)
    due = time.monotonic() + 2

    def save() -> None:
        for file in list(unsaved):
            store.save(file, unsaved[file])
            del unsaved[file]

    try:
        for cell, rows in execute({c: work[asked[c]] for c in asked}, "Computing", workers):
            held[asked[cell]].update({row["run"]: row for row in rows})
            unsaved[cell.file] += rows
            if (start := time.monotonic()) > due:
                save()  # it rewrites whole files, so larger ones are saved less often
                due = start + max(2, 20 * (time.monotonic() - start))
    finally:
        save()


def _keeping_extras(cell: Cell, rows: dict[int, Row]) -> Cell:
    """Another grid may have asked the same runs for curves or a target. Do not lose them."""
    row = next(iter(rows.values()), {})
    target = row.get("target") if cell.target is None else cell.target
    return replace(cell, target=target, curves=cell.curves or row.get("curve") is not None)
