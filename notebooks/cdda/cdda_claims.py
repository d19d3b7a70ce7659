"""The headline claims, which notebook 10 judges again under other readings; and words for answers.

A function here returns, for each of its claims, whether it is true and the evidence.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from cdda_protocol import PROPOSED
from replication.audit import contests, statistics
from replication.audit.support import Finding
from replication.report import Notebook

LOSERS = "Dandelions lose the competition and are replaced, at the paper's learning rates"
BEATS_DAS = (
    "Competition with feedback lets BDA, WDA and HDA outperform the same algorithm without it"
)
BEATS_DA = "BDA, WDA and HDA outperform the plain dandelion algorithm on CEC2013"
COMPETITIVE = "BDA, WDA and HDA are competitive: none of nine CEC2013 entrants outperforms them"
REAL_WORLD = (
    "BDA, WDA and HDA rank ahead of the plain dandelion algorithm and a restarting CMA-ES "
    "on four real-world problems"
)
NO_MECHANISM = "the reconstruction has no loser, so it says nothing about competition or feedback"

Found = dict[str, Finding]


def losers(runs: pd.DataFrame) -> Found:
    """It is enough that each of the three has a loser in one run."""
    names, lost = runs["algorithm"].to_numpy(), runs["losers"].to_numpy(float) > 0
    own = [lost[names == name] for name in PROPOSED]
    evidence = f"{sum(map(np.sum, own)):,} of {sum(map(len, own)):,} runs had a loser"
    return {LOSERS: (all(map(np.any, own)), evidence)}


def beats(runs: pd.DataFrame, rival: str) -> Found:
    tallies = contests.rank_sum_tallies(runs, PROPOSED, [rival])
    return {{"DAS": BEATS_DAS, "DA": BEATS_DA}[rival]: contests.outperforms(tallies)}


def _columns(table: pd.DataFrame, names: Sequence[str]) -> np.ndarray:
    """`table[names]` as an array, but quick enough for thousands of resamples."""
    return table.to_numpy()[:, list(map(table.columns.tolist().index, names))]


def beside_quoted(runs: pd.DataFrame, quoted: pd.DataFrame) -> pd.DataFrame:
    """Table VI with the rerun's means in its last columns, rounded to three digits as it is."""
    means = statistics.summary(runs)
    rounded = [[float(f"{mean:.2e}") for mean in row] for row in _columns(means, PROPOSED).tolist()]
    rows = list(map(quoted.index.tolist().index, means.index.tolist()))
    values = np.hstack([quoted.to_numpy()[rows], rounded])
    return pd.DataFrame(values, means.index, [*quoted.columns.tolist(), *PROPOSED])


def tallies_of_means(means: pd.DataFrame) -> pd.DataFrame:
    """On how many functions a proposed algorithm's mean is below, at and above each other one's."""
    others, rows = [name for name in means.columns.tolist() if name not in PROPOSED], []
    for ours in _columns(means, PROPOSED).T:
        signs = np.sign(_columns(means, others) - ours[:, None])
        counts = [(signs == sign).sum(axis=0) for sign in (1, 0, -1)]
        rows.append(list(map("{}/{}/{}".format, *counts)))
    return pd.DataFrame(rows, PROPOSED, others, dtype=object)


def competitive(tallies: pd.DataFrame) -> Found:
    """No entrant's wins outnumber its losses by more than chance."""
    pairs = [(name, rival) for name in tallies.index.tolist() for rival in tallies.columns.tolist()]
    texts = dict(zip(pairs, tallies.to_numpy().ravel(), strict=True))
    counts = {pair: list(map(int, text.split("/"))) for pair, text in texts.items()}
    beaten = sum(contests.convincing(f"{lost}/{won}") for won, _, lost in counts.values())
    name, rival = min(pairs, key=lambda pair: counts[pair][0] - counts[pair][2])
    evidence = f"an entrant's lead passes a sign test in {beaten} of {len(pairs)} pairs; "
    evidence += f"the largest is over {name}, whose tally against {rival} is {texts[name, rival]}"
    enough = sum(counts[name, rival]) >= contests.LEAST_PROBLEMS
    return {COMPETITIVE: (not beaten if enough else None, evidence)}


def real_world(means: pd.DataFrame) -> Found:
    """The stand-ins are left out of the ranking."""
    ranks = statistics.average_ranks(means[["RCES", "DA", *PROPOSED]])
    return {REAL_WORLD: (contests.leads(ranks, *PROPOSED), contests.ordered(ranks))}


def in_order(values: pd.Series, *names: str) -> Finding:
    """Whether these names have the least values, in this order."""
    rising = bool((np.diff(values[list(names)]) > 0).all())
    return rising and contests.leads(values, *names), contests.ordered(values)


def record(nb: Notebook, reading: str, found: Mapping[str, Finding]) -> None:
    """Keep findings that involve no run."""
    for claim, finding in found.items():
        nb.claim(claim, reading, *finding)


def says(nb: Notebook, claim: str, reading: str = "printed") -> str:
    """A verdict as the end of a sentence that begins "The claim"."""
    verdict = nb.verdict(claim, reading)
    words = {"too close": "is too close to call", "untestable": "cannot be tested"}
    return words.get(verdict, verdict)


def matched(cells: pd.DataFrame, names: Sequence[str]) -> str:
    """How many of these columns' rerun means match, as in "3 of 28"."""
    own = cells[cells["algorithm"].isin(names) & (cells["runs"] > 0)]
    return f"{(own['verdict'] == 'match').sum()} of {len(own)}"


def caveat(root: Path, *rivals: str) -> str:
    """A sentence on whether evidence that we did not make confirms our versions of these rivals."""
    file = root / "data" / "audit" / "rivals.csv"
    status = pd.read_csv(file, index_col="method")["status"] if file.exists() else pd.Series()
    doubts = [
        f"our {name} differs in part from its authors' results"
        if status.get(name) == "differs"
        else f"no outside evidence confirms our {name}"
        for name in rivals
        if status.get(name) != "confirmed"
    ]
    if not doubts:
        return f"Outside evidence confirms our {' and '.join(rivals)}."
    which = "that rival" if len(doubts) == 1 else "those rivals"
    return f"Since {' and '.join(doubts)}, a verdict that rests on {which} is weaker."
