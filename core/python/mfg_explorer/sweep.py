"""The answers of many solves."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from . import _solver
from ._display import html_table
from ._numbers import Array, frame_of
from .equilibrium import Equilibrium
from .errors import _warn

if TYPE_CHECKING:
    import pandas


class Sweep:
    """What `PriceModel.sweep` found. `values` has each slider's values, by its name."""

    def __init__(self, solved: _solver.Sweep, axes: dict[str, list[float]], title: str) -> None:
        self._solved = solved
        self._title = title
        self.values: dict[str, Array] = {name: np.array(each) for name, each in axes.items()}

    @property
    def failures(self) -> list[str]:
        """A sentence for each solve that gave no answer."""
        return self._solved.failures()

    def measure(self, formula: str, baseline: Equilibrium | None = None) -> Array:
        """A measure at each value, with an axis for each slider. Without a value it is NaN, and warns why."""
        measured = self._solved.measure(formula, baseline._answer if baseline else None)
        _warn(list(dict.fromkeys(each.remark for each in measured if each.remark)))
        numbers = np.array([np.nan if each.value is None else each.value for each in measured])
        return numbers.reshape([len(each) for each in self.values.values()])

    def table(self, name: str = "sweep_measures") -> pandas.DataFrame:
        """The result file "sweep_measures", "sweep_welfare", or "sweep" with the prices."""
        return frame_of(self._solved.table(name))

    def _spans(self) -> list[tuple[str, str]]:
        return [(name, f"{len(v)} values from {v.min():g} to {v.max():g}") for name, v in self.values.items()]

    def __repr__(self) -> str:
        return f"<Sweep of {self._title!r}: {'; '.join(', '.join(span) for span in self._spans())}>"

    def _repr_html_(self) -> str:
        return html_table(self._title or "A sweep", self._spans(), self.failures[:5])
