"""What the package raises, and what it warns of."""

import warnings
from collections.abc import Sequence


class InputError(ValueError):
    """Bad input. `key` is such as "agents.potential", or empty, and `rule` says what it must be."""

    def __init__(self, message: str, key: str = "", rule: str = "") -> None:
        super().__init__(message)
        self.key = key
        self.rule = rule or message


class MarketWarning(UserWarning):
    """Something makes an answer poor, as when it has missed its accuracy."""


class ConvergenceWarning(MarketWarning):
    """The solver found no price that clears the market."""


def _warn(sentences: Sequence[str], category: type[MarketWarning] = MarketWarning) -> None:
    """One warning, which points at the line that called the package."""
    most = 3
    rest = f" There are {len(sentences) - most} more." if len(sentences) > most else ""
    if sentences:
        warnings.warn(" ".join(sentences[:most]) + rest, category, stacklevel=3)
