"""A problem: an objective, its box and its least value."""

import contextlib
import ctypes
import reprlib
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np
from numba import types
from numpy.typing import ArrayLike

from replication.engine.addresses import address_of, call_python
from replication.engine.compiler import Floats, kernel
from replication.problems.recipe import Recipe

T = TypeVar("T")


def listed(values: Collection[Any]) -> str:
    texts = [str(value) or "''" for value in values]
    if isinstance(values, range):
        texts[2:-1] = ["..."]
    return ", ".join(texts)


def choose(what: str, value: Any, valid: Collection[T]) -> T:
    """The member of `valid` that equals `value`, or an error that lists them."""
    if isinstance(value, str | int | float | np.number) and not isinstance(value, bool):
        for member in valid:
            if member == value:
                return member
    raise ValueError(f"{what} must be one of {listed(valid)}; got {value!r}")


def box(bounds: ArrayLike) -> Floats:
    """Checked bounds, as a read-only (D, 2) array."""
    shape = "bounds must be one (lower, upper) pair of numbers per coordinate"
    try:
        pairs = np.array(bounds, dtype=float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{shape}; got {bounds!r}") from error
    if pairs.ndim != 2 or pairs.shape[1] != 2 or not len(pairs):
        raise ValueError(f"{shape}, of shape (D, 2); got shape {pairs.shape}")
    for j, (lower, upper) in enumerate(pairs.tolist()):
        if not (np.isfinite(upper - lower) and lower <= upper):
            raise ValueError(
                f"bounds must be finite, with lower <= upper; coordinate {j} has ({lower}, {upper})"
            )
    return np.frombuffer(pairs.tobytes()).reshape(-1, 2)


@kernel
def _call_back(context: int, points: int, count: int, values: int) -> None:
    call_python(context, (points, count, values))


class PythonObjective:
    """A Python function of one point, behind the same interface as a `Recipe`."""

    def __init__(self, function: Callable[[Floats], Any], dim: int) -> None:
        def answer(points: int, count: int, values: int) -> None:
            _array_at(values, count)[:] = self(_array_at(points, count * dim).reshape(count, dim))

        self.function, self.dim, self._answer = function, dim, answer
        self.address = address_of(_call_back, types.none, *[types.int64] * 4)
        self.context = id(answer)

    def __reduce__(self) -> tuple[Any, ...]:
        return PythonObjective, (self.function, self.dim)

    def __call__(self, X: Floats) -> Floats:
        values = np.full(len(X), np.nan)
        for i in np.flatnonzero(np.isfinite(X).all(axis=1)):
            values[i] = _number(self.function(X[i].copy()))  # some change or keep their argument
        return values


def _array_at(address: int, size: int) -> Floats:
    return np.asarray((ctypes.c_double * size).from_address(address))


def _number(value: Any) -> float:
    if isinstance(value, float):
        return value
    with contextlib.suppress(TypeError, ValueError, OverflowError):
        plain = type(value) is np.ndarray  # enoppy's values: masking one costs more than making it
        array = value if plain else np.ma.asarray(value)
        if array.size == 1 and array.dtype.kind in "biufO":
            return np.nan if not plain and np.ma.is_masked(array) else float(array.item())
    kind = type(value).__name__ + (f" of shape {value.shape}" if hasattr(value, "shape") else "")
    raise ValueError(
        f"the objective must return one real number; got {reprlib.repr(value)} ({kind})"
    )


@dataclass(eq=False)
class Problem:
    """Call it on a point, (D,) -> float, or on rows of points, (n, D) -> (n,)."""

    objective: Recipe | PythonObjective = field(repr=False)
    bounds: Floats = field(repr=False)
    optimum: float | None = None  # the least value in the box, if it is known
    noise: float = field(default=0.0, repr=False)  # each evaluation gains U(0, noise)
    # The cost of a point without penalties, and its constraints g <= 0.
    design: Callable[[Floats], tuple[float, Floats]] | None = field(default=None, repr=False)
    # Its identity, with the dimension. `get_problem` and `make_problem` set it.
    suite: str = ""
    function: int | str = ""
    variant: str = ""
    # The point that the objective really assesses for x, if it rounds some coordinates.
    amend: Callable[[Floats], Floats] | None = field(default=None, repr=False)
    # Whether it is as `get_problem` made it. Only then may a stored run bear the suite's name.
    intact: bool = field(default=False, init=False, repr=False)

    def __setattr__(self, name: str, value: Any) -> None:
        if name == "bounds":
            value, dim = box(value), self.objective.dim
            if len(value) != dim:
                raise ValueError(f"bounds must have shape ({dim}, 2); got shape {value.shape}")
        vars(self).update({"intact": False, name: value})

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, bounds=box(state["bounds"]))  # a copy is read-only too

    @property
    def dim(self) -> int:
        return len(self.bounds)

    @property
    def name(self) -> str:
        """As in the tables: f5, or WBD."""
        return f"f{self.function}" if isinstance(self.function, int) else self.function

    def points(self, x: ArrayLike) -> Floats:
        X = np.asarray(x, dtype=float)
        if X.ndim not in (1, 2) or X.shape[-1] != self.dim:
            raise ValueError(f"x must have shape ({self.dim},) or (n, {self.dim}); got {X.shape}")
        return np.require(X, requirements=["C", "A", "W"])

    def __call__(self, x: ArrayLike) -> Any:
        X = self.points(x)
        values = self.objective(X.reshape(-1, self.dim))
        if self.noise:
            values += np.random.default_rng().uniform(0, self.noise, len(values))
        return values if X.ndim == 2 else float(values[0])

    def assess(self, x: ArrayLike, tolerance: float = 0.0) -> dict[str, Any]:
        """A design's `cost`, its `constraints` g, and whether it is `feasible`: all g <= 0."""
        point = self.points(x).reshape(self.dim)
        cost, g = self.design(point) if self.design else (self(point), np.empty(0))
        inside = np.all((self.bounds[:, 0] <= point) & (point <= self.bounds[:, 1]))
        feasible = bool(inside and np.isfinite(cost) and np.all(g <= tolerance))
        return {"cost": cost, "constraints": g, "feasible": feasible}


@dataclass(frozen=True)
class Suite:
    """What a module of this folder offers, under the name SUITE, to `get_problem`."""

    build: Callable[[Any, Any, str], Problem]  # (function, dim, variant)
    functions: Collection[int] | Collection[str]
    dims: Collection[int] = ()  # empty if each function has its own; a range if there are many
    variants: tuple[str, ...] = ("",)  # the first is the default
