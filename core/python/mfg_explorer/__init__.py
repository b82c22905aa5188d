"""Solves for the price in a mean-field game.

>>> import mfg_explorer as mfg
>>> answer = mfg.PriceModel.load("merit-order").solve(sun=0.7)
>>> answer.times, answer.price, answer.measure("max_price")
"""

from .equilibrium import Equilibrium
from .errors import ConvergenceWarning, InputError, MarketWarning
from .model import Best, Parameter, PriceModel, presets
from .sweep import Sweep

__all__ = [
    "Best",
    "ConvergenceWarning",
    "Equilibrium",
    "InputError",
    "MarketWarning",
    "Parameter",
    "PriceModel",
    "Sweep",
    "presets",
]
