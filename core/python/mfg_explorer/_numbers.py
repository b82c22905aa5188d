"""Turns users' numbers into the solver's, and the solver's tables into frames."""

from __future__ import annotations

import numbers
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import InputError

if TYPE_CHECKING:
    import pandas

Array = NDArray[np.float64]
Setting = float | str | bool | ArrayLike


def refusal(key: str, value: object, rule: str) -> InputError:
    return InputError(f"{key} = {str(value)[:60]}: {rule}", key, rule)


def finite_list(key: str, values: object) -> list[float]:
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise refusal(key, values, "It must be a list of numbers.") from None
    if array.ndim != 1:
        raise refusal(key, values, "It must be a list of numbers, with one dimension.")
    if not np.isfinite(array).all():
        place = int(np.flatnonzero(~np.isfinite(array))[0])
        raise refusal(key, f"{array[place]} at position {place}", "Each number must be finite.")
    return [float(number) for number in array]


def as_text(key: str, value: object) -> str:
    """As it would follow the equals sign of --set."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value)).removesuffix(".0")
    return repr(finite_list(key, value))


def hours_or_numbers(key: str, times: Any) -> list[float]:
    """Dates and durations become hours since the first. With a time zone, those are hours that passed."""
    if getattr(getattr(times, "dtype", None), "freq", None) is not None:
        times = times.to_timestamp()
    if getattr(getattr(times, "dtype", None), "kind", "") in ("M", "m") and len(times) > 0:
        moments = np.asarray(getattr(times, "values", times))
        times = (moments - moments[0]) / np.timedelta64(1, "h")
    return finite_list(key, times)


def frame_of(columns: Sequence[tuple[str, Any]]) -> pandas.DataFrame:
    try:
        import pandas
    except ImportError:
        raise ImportError("Tables need pandas. Install it with: pip install pandas") from None
    frame = pandas.DataFrame({place: cells for place, (_, cells) in enumerate(columns)})
    frame.columns = [name for name, _ in columns]
    return frame
