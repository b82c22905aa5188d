"""The answer of one solve."""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import _solver
from ._display import html_table
from ._numbers import Array, frame_of, refusal
from .errors import InputError, _warn

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure


class Equilibrium:
    """What `PriceModel.solve` found. Each array is a copy of its own."""

    def __init__(self, answer: _solver.Equilibrium, market: _solver.PriceModel) -> None:
        self._answer = answer
        self._market = market

    @property
    def status(self) -> str:
        """One of "converged", "not_converged", "posted" for a given price, and "trained" for a network."""
        return self._answer.status()

    @property
    def converged(self) -> bool:
        return self.status == "converged"

    @property
    def warnings(self) -> list[str]:
        """Sentences on whatever makes the answer poor."""
        return self._answer.warnings()

    @property
    def iterations(self) -> int:
        return self._answer.iterations()

    @property
    def clearing_residual(self) -> float:
        """The largest gap between demand and supply."""
        return self._answer.clearing_residual()

    @property
    def exploitability(self) -> float:
        """What the average agent could still save by behaving otherwise."""
        return self._answer.exploitability()

    @property
    def price_error_estimate(self) -> float | None:
        """Of mean |error| / mean |price|. None unless a price was searched for and found."""
        return self._answer.price_error_estimate()

    @property
    def times(self) -> Array:
        """The start of each time step. Price, supply and demand have an entry for each."""
        return self._answer.times()

    @property
    def price(self) -> Array:
        return self._answer.price()

    @property
    def supply(self) -> Array:
        """All that is offered to the agents who store: the fixed supply, and what others sell on balance."""
        return self._answer.supply()

    @property
    def demand(self) -> Array:
        """What the agents who store buy on balance."""
        return self._answer.demand()

    @property
    def groups(self) -> list[str]:
        """The names of those who store. Empty if nobody does."""
        return self._answer.groups()

    @property
    def producers(self) -> list[str]:
        return self._answer.producers()

    @property
    def consumers(self) -> list[str]:
        return self._answer.consumers()

    def sold(self, party: str) -> Array:
        """What a producer, a consumer or a group sells at each of `times`."""
        return self._answer.sold(party)

    def bought(self, party: str) -> Array:
        """What a producer, a consumer or a group buys at each of `times`."""
        return self._answer.bought(party)

    def holdings(self, group: str | None = None) -> Array:
        """Those that a field's columns stand for. Without a name, here and below, the first group's."""
        return self._answer.holdings(self._named(group))

    def density(self, group: str | None = None) -> Array:
        """m, with a row for each of `times` and one for the horizon."""
        return self._field(_solver.Quantity.DENSITY, group)[1]

    def value(self, group: str | None = None) -> Array:
        """u, with a row for each of `times` and one for the horizon."""
        return self._field(_solver.Quantity.VALUE, group)[1]

    def control(self, group: str | None = None) -> Array:
        """The trading rate, with a row for each of `times`."""
        return self._field(_solver.Quantity.CONTROL, group)[1]

    def measure(self, formula: str, baseline: Equilibrium | None = None) -> float:
        """Reads off a number such as "max_price" or "gain(batteries)", or a measure of the scenario by name.

        `baseline` is the answer that baseline(…) reads. If there is no value, `InputError` says why.
        """
        measured = self._answer.measure(formula, baseline._answer if baseline else None)
        if measured.value is None:
            raise refusal("measures", formula, measured.remark)
        _warn([measured.remark] if measured.remark else [])
        return measured.value

    @property
    def measures(self) -> dict[str, float | None]:
        """The scenario's own. One that has no value is None."""
        return {name: self._answer.measure(name, None).value for name in self._answer.measures()}

    @property
    def tables(self) -> list[str]:
        """The names that `table` takes."""
        return self._answer.tables()

    def table(self, name: str = "price") -> pandas.DataFrame:
        """The result file of that name. "steps" has the means over each time step."""
        return frame_of(self._answer.table(name))

    def plot(self, group: str | None = None) -> Figure:
        """Draws the price, supply and demand, and a group's density and value. It needs Matplotlib."""
        from ._plots import four_panes

        return four_panes(self, self._named(group) if group or self.groups else None)

    def _named(self, group: str | None) -> str:
        if not self.groups:
            raise InputError("Nobody stores in this market, so it has no fields.", "groups")
        return group or self.groups[0]

    def _field(self, quantity: _solver.Quantity, group: str | None) -> tuple[Array, Array]:
        times, values = self._answer.field(quantity, self._named(group))
        return times, values.reshape(len(times), -1)

    def _verdict(self) -> str:
        error = self.price_error_estimate
        return self.status.replace("_", " ") + (
            "" if error is None else f", price good to {100 * error:.2g}%"
        )

    def __repr__(self) -> str:
        return f"<Equilibrium of {self._market.title()!r}: {self._verdict()}>"

    def _repr_html_(self) -> str:
        span = f"from {self.price.min():.4g} to {self.price.max():.4g} {self._market.units().price}"
        rows = [("Status", self._verdict()), ("Price", span)]
        rows += [
            (name, "no value" if each is None else f"{each:.4g}") for name, each in self.measures.items()
        ]
        return html_table(self._market.title() or "An answer", rows, self.warnings)
