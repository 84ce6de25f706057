"""The one input validator. Every error names the argument and the cause."""

from collections.abc import Collection
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]

_CODING = "True or 1 for a censored value and False or 0 for an observed one"


def as_sample(name: str, values: ArrayLike, *, lifetimes: bool = False) -> Array:
    """Return finite floats, with the sample on the last axis.

    ``lifetimes=True`` refuses negative values too. The result may share memory
    with ``values``: copy it before you change or keep it.
    """
    given = _as_array(name, values)
    if given.dtype.kind == "O":
        number = np.vectorize(_is_number, otypes=[bool])(given)
        refuse(name, given, ~number, "is missing or is not a number")
    elif given.dtype.kind not in "iuf":
        kind = {"b": "booleans", "U": "text", "S": "text"}.get(given.dtype.kind)
        raise ValueError(f"{name} must hold real numbers, not {kind or given.dtype}")
    sample = given.astype(np.float64, copy=False)
    if not np.isfinite(sample).all():
        refuse(name, sample, np.isnan(sample), "is missing (NaN)")
        refuse(name, sample, np.isinf(sample), "is infinite")
    if given.dtype.kind in "iu" and np.abs(sample).max() >= 2.0**53:
        rounded = sample.astype(object) != given.astype(object)
        refuse(name, given, rounded, "is too large an integer to compare exactly")
    if lifetimes:
        refuse(name, sample, sample < 0, "is negative, which this model does not allow")
    return sample


def as_flags(name: str, flags: ArrayLike | None, sample: Array) -> Flags:
    """Return censoring flags in the shape of ``sample``; None means none censored."""
    if flags is None:
        return np.broadcast_to(False, sample.shape)
    given = _as_array(name, flags)
    if given.shape[-1] != sample.shape[-1]:
        raise ValueError(
            f"{name} has length {given.shape[-1]} but its sample has length "
            f"{sample.shape[-1]}: give one flag for each value"
        )
    if given.dtype.kind != "b":
        if given.dtype.kind in "iuf":
            clear = (given == 0) | (given == 1)
        else:
            clear = np.vectorize(_is_flag, otypes=[bool])(given)
        refuse(name, given, ~clear, f"is not a clear flag: use {_CODING}")
    try:
        return np.broadcast_to(given.astype(bool, copy=False), sample.shape)
    except ValueError:
        raise ValueError(
            f"{name} has shape {given.shape} but its sample has shape {sample.shape}"
        ) from None


def as_samples(
    *, lifetimes: bool = False, paired: bool = False, **named: ArrayLike
) -> tuple[Array, Array]:
    """Validate two named samples and broadcast their replicate axes."""
    (name_a, a), (name_b, b) = (
        (name, as_sample(name, values, lifetimes=lifetimes))
        for name, values in named.items()
    )
    if paired and a.shape[-1] != b.shape[-1]:
        raise ValueError(
            f"{name_a} and {name_b} are paired, so they need the same length, "
            f"not {a.shape[-1]} and {b.shape[-1]}"
        )
    try:
        batch = np.broadcast_shapes(a.shape[:-1], b.shape[:-1])
    except ValueError:
        raise ValueError(
            f"{name_a} has shape {a.shape} and {name_b} has shape {b.shape}: the last "
            "axis is the sample, and the replicate axes before it must match"
        ) from None
    return (
        np.broadcast_to(a, (*batch, a.shape[-1])),
        np.broadcast_to(b, (*batch, b.shape[-1])),
    )


def as_number(
    name: str,
    value: Any,
    low: float = 0.0,
    high: float = np.inf,
    *,
    closed: tuple[bool, bool] = (False, False),
) -> float:
    """Return one number between ``low`` and ``high``: by default, a positive one."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if _is_number(value):
        number = float(value)
        above = number >= low if closed[0] else number > low
        below = number <= high if closed[1] else number < high
        if above and below:
            return number
    span = f"{'(['[closed[0]]}{low:g}, {high:g}{')]'[closed[1]]}"
    wanted = "a positive number" if span == "(0, inf)" else f"a number in {span}"
    hint = ""
    if high == 1 and _is_number(value) and 50 <= float(value) < 100:
        hint = f"; for {float(value):g}% write {float(value) / 100:g}"
    raise ValueError(f"{name} must be {wanted}, not {value!r}{hint}")


def as_count(name: str, value: Any, least: int = 1) -> int:
    """Return a whole number that is ``least`` or more."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise ValueError(
            f"{name} must be a whole number, {least} or more, not {value!r}"
        )
    return int(value)


def as_switch(name: str, value: Any) -> bool:
    """Return True or False, and refuse a value that is merely truthy."""
    if not _is_flag(value):
        raise ValueError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def as_choice(name: str, value: Any, choices: Collection[str]) -> str:
    """Return ``value`` if it is one of ``choices``."""
    if not isinstance(value, str) or value not in choices:
        listed = ", ".join(map(repr, choices))
        raise ValueError(f"{name} must be one of {listed}, not {value!r}")
    return value


def refuse(name: str, values: NDArray[Any], bad: Flags, cause: str) -> None:
    """Raise a ValueError that shows the first bad value and its position, if any."""
    if bad.any():
        index = tuple(int(i) for i in np.unravel_index(np.argmax(bad), bad.shape))
        position = index[0] if len(index) == 1 else index
        raise ValueError(
            f"{name}: the value {values.item(index)!r} at position {position} {cause}"
        )


def _as_array(name: str, values: ArrayLike) -> NDArray[Any]:
    if hasattr(values, "columns"):  # Its rows would be taken for replicates.
        raise ValueError(f"{name} is a table: pass one of its columns")
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(f"{name} has rows of unequal length") from None
    if array.ndim == 0:
        raise ValueError(
            f"{name} must be a list or array of values, not one {type(values).__name__}"
        )
    if array.size == 0:
        raise ValueError(f"{name} is empty")
    if np.ma.isMaskedArray(values):
        refuse(name, array, np.ma.getmaskarray(values), "is missing (masked)")
    return array


def _is_number(value: Any) -> bool:
    return isinstance(value, Real | Decimal) and not isinstance(value, bool)


def _is_flag(value: Any) -> bool:
    return isinstance(value, Real | np.bool_) and value in (0, 1)
