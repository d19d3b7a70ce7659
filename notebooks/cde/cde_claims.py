"""The CDE paper's claims, as functions of a table's means and signs, or of runs."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from replication.audit import contests, rankings, statistics
from replication.audit.ranks import rank
from replication.audit.samples import Cells, real_errors
from replication.audit.support import Finding

COMPETITIVE = "CDE is competitive: no rival outperforms it on CEC2017 or on the engineering designs"
FIRST_ON_CEC = "CDE has the best average rank on CEC2017"
FIRST_ON_DESIGNS = "CDE has the best average rank on the engineering designs"
COMPETITION = "CDE owes its success to the competition: it outperforms both rules that it combines"
GTDE_WINS = "GTDE beats CDE on f3, f5 and f8"
EVERY_DESIGN = "CDE beats every rival on every design, except GTDE on the gear train"
WITHOUT_COMPETITION = {"rand-to-best": "random", "current-to-best": "current"}  # and their `base`


def slim(*parts: pd.DataFrame) -> pd.DataFrame:
    """These runs together, with only what a claim needs, so that resampling them is quick."""
    return pd.concat(parts, ignore_index=True).filter(
        ["algorithm", "problem", "fun", "optimum", "floor"]
    )


def ranks_first(ranks: Mapping[str, float]) -> Finding:
    rivals = dict(ranks)
    own, best = rivals.pop("CDE"), min(rivals, key=rivals.__getitem__)
    evidence = (
        f"CDE has {own:.2f}; the best of {len(rivals)} rivals, {best}, has {rivals[best]:.2f}"
    )
    return own < rivals[best], evidence


def standing(own: Sequence[pd.Series], rivals: Sequence[pd.DataFrame]) -> str:
    """An average rank, its interval and its place. The first means are the runs', and the
    others those of their resamples."""
    fields = [np.column_stack(pair) for pair in zip(own, rivals, strict=True)]
    ranks = rank(fields).mean(axis=1)
    (ours, *others), (low, high) = ranks[0], np.percentile(ranks[1:, 0], [2.5, 97.5])
    place = 1 + sum(other < ours for other in others)
    return f"{ours:.2f} ({low:.2f} to {high:.2f}; place {place} of {len(ranks[0])})"


def competitive(on_cec: Mapping[str, str], on_designs: Mapping[str, str]) -> Finding:
    """Whether no rival's record against CDE is convincing. The tallies are CDE's, by rival."""
    stronger, evidence = False, []
    for place, tallies in {"CEC2017": on_cec, "the designs": on_designs}.items():
        theirs = {rival: tally.split("/")[::-1] for rival, tally in tallies.items()}
        stronger |= any(contests.convincing("/".join(counts)) for counts in theirs.values())
        rival = max(theirs, key=lambda name: int(theirs[name][0]) - int(theirs[name][-1]))
        evidence.append(f"{tallies[rival]} against {rival} on {place}")
    return not stronger, "CDE's weakest wins/ties/losses are " + ", and ".join(evidence)


def every_design(signs: pd.DataFrame) -> Finding:
    others = signs.to_numpy().copy()
    if "GTDE" in signs:
        others[signs.index.get_loc("GTD"), signs.columns.get_loc("GTDE")] = "excepted"
    wins, ties, losses = (int((others == sign).sum()) for sign in "+=-")
    counts = {"win": wins, "tie": ties, "loss": losses}
    words = [
        f"{n} {word}" + ("es" if word == "loss" else "s") * (n != 1) for word, n in counts.items()
    ]
    return ties + losses == 0, "{}, {} and {}".format(*words)


def on_single_functions(means: pd.DataFrame, signs: pd.DataFrame) -> dict[str, Finding]:
    """The claims of Section V-A. One whose functions or rival were not run is untestable."""
    found: dict[str, Finding] = {}
    absent = None, "it needs a function or a rival that is not in this comparison"

    unbeaten = [rival for rival in signs if "f1" in signs.index and signs.at["f1", rival] != "+"]
    evidence = f"rivals that it does not beat: {', '.join(unbeaten) or 'none'}"
    found["CDE is clearly best on f1"] = (not unbeaten, evidence) if "f1" in signs.index else absent

    three, found[GTDE_WINS] = ["f3", "f5", "f8"], absent
    if "GTDE" in signs and set(three) <= set(signs.index):
        words = {"-": "GTDE wins", "=": "a tie", "+": "CDE wins"}
        own = {name: signs.at[name, "GTDE"] for name in three}
        evidence = "; ".join(f"{name}: {words[sign]}" for name, sign in own.items())
        found[GTDE_WINS] = set(own.values()) == {"-"}, evidence

    three = ["f4", "f6", "f9"]
    tested = set(three) <= set(means.index)
    best = rankings.best_on(means, "CDE", three) if tested else absent
    found["CDE has the lowest mean on f4, f6 and f9"] = best

    later = means.to_numpy()[[int(name[1:]) >= 10 for name in means.index]]
    leads = pd.Series((later == later.min(axis=1, keepdims=True)).sum(axis=0), means.columns)
    evidence = f"lowest means, of {len(later)}: " + ", ".join(
        f"{name} {count}" for name, count in leads.sort_values(kind="stable")[::-1].items() if count
    )
    many = bool(4 * leads["CDE"] >= len(later)), evidence
    found["CDE has the lowest mean on many of f10 to f30"] = many if len(later) else absent
    return found


def _on_cec(problems: pd.Index | pd.Series) -> np.ndarray:
    return np.array([name[1:].isdigit() for name in problems.to_list()])


def two_tables(table: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The rows on CEC2017 and those on the designs, of runs or of a table with problems down."""
    on_cec = _on_cec(table.get("problem", table.index))
    return table[on_cec], table[~on_cec]


def _standings(runs: pd.DataFrame) -> list[tuple[dict[str, str], dict[str, float]]]:
    """For each of the two tables: CDE's `rank_sum_tallies`, and the average ranks of it and its
    rivals. It is plain NumPy, because the multiverse calls it thousands of times."""
    cells, errors = Cells.of(runs), real_errors(runs)
    names = cells.algorithms.to_list()
    others = [name for name in names if name != "CDE"]
    field = [name for name in names if name not in WITHOUT_COMPETITION]
    won = statistics.outcomes(cells, errors, "CDE", others, corrected=False)
    means = np.bincount(cells.of_run, errors, len(cells.sizes)) / np.maximum(cells.sizes, 1)
    ranks = rank(means.reshape(-1, len(names))[:, list(map(names.index, field))])
    found = []
    for rows in (on_cec := _on_cec(cells.problems), ~on_cec):
        tallies = map("{}/{}/{}".format, *((won[rows] == sign).sum(axis=0) for sign in (1, 0, -1)))
        average = ranks[rows].sum(axis=0) / max(rows.sum(), 1)
        found.append(
            (dict(zip(others, tallies, strict=True)), dict(zip(field, average, strict=True)))
        )
    return found


def _competition(tallies: Mapping[str, str]) -> Finding:
    own = {name: tallies[name] for name in WITHOUT_COMPETITION}
    evidence = ", ".join(f"{tally} against {name}" for name, tally in own.items())
    enough = sum(map(int, own["rand-to-best"].split("/"))) >= contests.LEAST_PROBLEMS
    true = all(map(contests.convincing, own.values())) if enough else None
    return true, f"wins/ties/losses: {evidence}"


def competition(runs: pd.DataFrame) -> dict[str, Finding]:
    """The headline about the mechanism. The runs are CDE's and those `WITHOUT_COMPETITION`."""
    (on_cec, _), _ = _standings(runs)
    return {COMPETITION: _competition(on_cec)}


def headlines(runs: pd.DataFrame) -> dict[str, Finding]:
    """From the runs of both tables. That about the mechanism needs those `WITHOUT_COMPETITION`."""
    (on_cec, cec_ranks), (on_designs, design_ranks) = _standings(runs)
    rivals = [name for name in on_cec if name not in WITHOUT_COMPETITION]
    found = {
        COMPETITIVE: competitive(*({a: t[a] for a in rivals} for t in (on_cec, on_designs))),
        FIRST_ON_CEC: ranks_first(cec_ranks),
        FIRST_ON_DESIGNS: ranks_first(design_ranks),
    }
    return found | ({COMPETITION: _competition(on_cec)} if len(rivals) < len(on_cec) else {})


def details(runs: pd.DataFrame) -> dict[str, Finding]:
    """The claims of Section V, by the paper's own test. The runs are those of both tables."""
    on_cec, on_designs = two_tables(statistics.signs(runs, "CDE"))
    found = on_single_functions(two_tables(statistics.mean_errors(runs))[0], on_cec)
    true, evidence = found[GTDE_WINS]
    if true is not None:
        found[GTDE_WINS] = true, f"{evidence}. This rests on our GTDE, which is unconfirmed"
    return found | {EVERY_DESIGN: every_design(on_designs)}
