"""The four panes of the window, with Matplotlib."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from . import _solver

try:
    from matplotlib import pyplot
    from matplotlib.axes import Axes
    from matplotlib.colors import Normalize, PowerNorm
    from matplotlib.figure import Figure
except ImportError:
    raise ImportError("Plots need Matplotlib. Install it with: pip install matplotlib") from None

if TYPE_CHECKING:
    from .equilibrium import Equilibrium


def _label(name: str, unit: str = "") -> str:
    """Matplotlib would take what stands between two dollar signs for mathematics."""
    return (f"{name} ({unit})" if unit else name).replace("$", r"\$")


def _draw_trades(axes: Axes, answer: Equilibrium) -> None:
    if not answer.producers and not answer.consumers:
        axes.plot(answer.times, answer.supply, color="#e69f00", linewidth=3, label="Supply")
        axes.plot(answer.times, answer.demand, color="#005a48", linestyle="--", label="Demand")
    else:
        for party in answer.producers + answer.consumers + answer.groups:
            axes.plot(answer.times, answer.sold(party) - answer.bought(party), label=_label(party))
    axes.legend(frameon=False, fontsize="small", ncol=2)


def four_panes(answer: Equilibrium, group: str | None) -> Figure:
    """Only the upper two if nobody stores."""
    units = answer._market.units()
    rows = 2 if group else 1
    figure, panes = pyplot.subplots(
        rows, 2, figsize=(10, 3.2 * rows), sharex=True, squeeze=False, layout="constrained"
    )
    remark = " (not converged)" if answer.status == "not_converged" else ""
    figure.suptitle(_label(answer._market.title() + remark))
    style = "steps-post" if answer._answer.price_is_stepped() else "default"
    panes[0, 0].plot(answer.times, answer.price, color="#0072b2", drawstyle=style)
    panes[0, 0].set_title(_label("Price", units.price))
    _draw_trades(panes[0, 1], answer)
    named = answer.producers or answer.consumers
    panes[0, 1].set_title(_label("Sales, less purchases" if named else "Supply and demand", units.flow))
    fields = [("Density", _solver.Quantity.DENSITY, "magma"), ("Value", _solver.Quantity.VALUE, "viridis")]
    for pane, (name, quantity, colours) in zip(panes[-1], fields if group else [], strict=False):
        times, values = answer._field(quantity, group)
        # A pile at a wall would leave the rest of the crowd dark.
        top = float(np.quantile(values[values > 0], 0.995)) if name == "Density" else None
        scale = PowerNorm(0.5, 0, top) if top else Normalize()
        picture = pane.pcolormesh(
            times,
            answer.holdings(group),
            values.T,
            cmap=colours,
            norm=scale,
            shading="nearest",
            rasterized=True,
        )
        figure.colorbar(picture, ax=pane, extend="max" if top else "neither")
        pane.set(title=_label(f"{name} of {group}"), ylabel=_label("Holdings", units.holdings))
    for pane in panes[-1]:
        pane.set_xlabel(_label("Time", units.time))
    if "inline" in pyplot.get_backend():  # A notebook shows what is returned, and would show it twice.
        pyplot.close(figure)
    return figure
