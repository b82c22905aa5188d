"""A market, and the ways to solve it."""

from __future__ import annotations

import os
from dataclasses import dataclass

from numpy.typing import ArrayLike

from . import _solver
from ._display import html_table
from ._numbers import Setting, as_text, finite_list, hours_or_numbers, refusal
from .equilibrium import Equilibrium
from .errors import ConvergenceWarning, InputError, MarketWarning, _warn
from .sweep import Sweep


@dataclass(frozen=True)
class Parameter:
    """A slider. It may be set to a value outside its range."""

    value: float
    min: float
    max: float
    label: str


@dataclass(frozen=True)
class Best:
    """The value of a parameter at which a measure, the objective, is largest."""

    parameter: str
    value: float
    objective: float


def presets() -> list[str]:
    """The names of the built-in markets and lessons."""
    return _solver.PriceModel.preset_names()


class PriceModel:
    """A market, as a scenario file describes it. Make one with `load` or `from_toml`.

    Bad input raises `InputError`, which is a `ValueError`, and changes nothing.
    """

    def __init__(self, market: _solver.PriceModel) -> None:
        self._market = market

    @classmethod
    def load(cls, source: str | os.PathLike[str], /, **sliders: Setting) -> PriceModel:
        """Opens a preset such as "merit-order", a scenario file or a link."""
        return cls(_solver.PriceModel.load(os.fspath(source))).copy(**sliders)

    @classmethod
    def from_toml(cls, text: str, /, **sliders: Setting) -> PriceModel:
        """Reads the text of a scenario file."""
        return cls(_solver.PriceModel.from_toml(text)).copy(**sliders)

    @property
    def title(self) -> str:
        return self._market.title()

    @property
    def parameters(self) -> dict[str, Parameter]:
        """The sliders by name, in their order."""
        sliders = self._market.parameters()
        return {each.name: Parameter(each.value, each.min, each.max, each.label) for each in sliders}

    def copy(self, /, **sliders: Setting) -> PriceModel:
        """An independent market, with these sliders moved."""
        market = _solver.PriceModel(self._market)
        for name, value in sliders.items():
            market.set(name, as_text(name, value))
        return PriceModel(market)

    def set(self, name: str | None = None, value: Setting | None = None, /, **sliders: Setting) -> None:
        """Changes sliders, as in `set(sun=0.7)`, or any key, as in `set("agents.potential", "x^2")`."""
        if name is not None:
            if value is None:
                raise refusal(name, value, "It needs a value.")
            sliders = {name: value, **sliders}
        self._market = self.copy(**sliders)._market

    def set_series(
        self, name: str, values: ArrayLike, times: ArrayLike | None = None, *, steps: bool = False
    ) -> None:
        """Adds or replaces data that any formula in t can call, as in `wind(t)`.

        Without `times`, a pandas series brings its index, and other values stand at 0, 1, 2 and so on.
        Dates become hours since the first. Lines join the values or, with `steps`, each holds until the next.
        """
        samples = finite_list(f"series.{name}.values", values)
        index = getattr(values, "index", None) if hasattr(values, "iloc") else range(len(samples))
        moments = hours_or_numbers(f"series.{name}.times", index if times is None else times)
        if len(moments) != len(samples):
            raise refusal(
                f"series.{name}.times", f"{len(moments)} times", "There must be one for each value."
            )
        self._market.set_series(name, moments, samples, steps)

    def solve(self, /, **sliders: Setting) -> Equilibrium:
        """Finds the price, with these sliders moved for this solve alone. Ctrl+C stops it.

        It warns of whatever makes the answer poor, with a `ConvergenceWarning` if it found no price.
        """
        market = self.copy(**sliders)._market
        answer = Equilibrium(market.solve(), market)
        _warn(answer.warnings, ConvergenceWarning if answer.status == "not_converged" else MarketWarning)
        return answer

    def sweep(self, /, **values: ArrayLike) -> Sweep:
        """Solves for each value of one slider, or each pair of two, on all cores.

        For example, `sweep(sun=numpy.linspace(0, 1, 5), fleet=[0, 1, 2])`.
        """
        axes = {name: finite_list(name, each) for name, each in values.items()}
        for name in axes:  # So that a wrong name is refused under its own key.
            self.copy(**{name: 0})
        solved = self._market.sweep(list(axes.items()))
        sweep = Sweep(solved, axes, self.title)
        _warn(solved.failures(), ConvergenceWarning)
        _warn(solved.warnings())
        return sweep

    def best(self, parameter: str, maximise: str, between: tuple[float, float] | None = None) -> Best:
        """Finds where a measure is largest, within the slider's range unless `between` gives another."""
        if between is not None and len(between) != 2:
            raise InputError(f"between = {between}: It must be two numbers.", "between")
        found = self._market.best(parameter, maximise, between)
        _warn(found.warnings)
        return Best(found.parameter, found.value, found.objective)

    def link(self, site: str, *, answers: bool = True) -> str:
        """An address that opens this market in a browser, on a site that holds the program."""
        return self._market.link(site, answers)

    def to_toml(self) -> str:
        """The text of its scenario file."""
        return self._market.to_toml()

    def __reduce__(self) -> tuple[object, tuple[str]]:
        return PriceModel.from_toml, (self.to_toml(),)

    def __repr__(self) -> str:
        sliders = "".join(f", {name}={each.value:g}" for name, each in self.parameters.items())
        return f"<PriceModel {self.title!r}{sliders}>"

    def _repr_html_(self) -> str:
        rows = [
            (name, f"{each.value:g}", f"from {each.min:g} to {each.max:g}", each.label)
            for name, each in self.parameters.items()
        ]
        return html_table(self.title or "A market", rows)
