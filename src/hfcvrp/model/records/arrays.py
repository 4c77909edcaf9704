"""A caller's numbers as checked arrays."""

from collections.abc import Mapping
from contextlib import suppress
from math import inf

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hfcvrp.model.errors import InputError
from hfcvrp.model.geometry import Floats
from hfcvrp.model.limits import MAX_MAGNITUDE, MAX_MATRIX_NODES
from hfcvrp.model.records.values import flag, items, missing, taken


def numbers(
    name: str, values: ArrayLike, shape: tuple[int, ...], least: float = 0, endless: bool = False
) -> Floats:
    array = _floats(name, values)
    if array.shape != shape:
        raise InputError(f"{name} has shape {array.shape}; it needs {shape}")
    good = (array >= least) & (array <= MAX_MAGNITUDE)
    if endless:
        good |= array == inf
    if not good.all():
        raise InputError(f"{name} holds {array[~good][0]}, outside {least:g}..{MAX_MAGNITUDE:g}")
    return array


def column(name: str, values: ArrayLike, size: int | None = None) -> Floats:
    """One for each node, with no cell empty. With no `size`, it says how many there are."""
    array = _floats(name, values)
    return numbers(name, array, (array.size if size is None else size,))


def per_node(name: str, values: ArrayLike | None, size: int, default: float) -> Floats:
    """An empty cell of a data frame is the default."""
    if values is None:
        return np.full(size, default)
    array = _floats(name, values)
    if (empty := np.isnan(array)).any():
        array = np.where(empty, default, array)
    return numbers(name, array, (size,), endless=default == inf)


def by_name(name: str, columns: Mapping[str, ArrayLike] | None, size: int) -> dict[str, Floats]:
    if columns is not None and not hasattr(columns, "items"):
        raise InputError(f"{name} must give a column for each name")
    given = () if columns is None else columns.items()
    return {str(key): per_node(f"{name} {key}", values, size, 0.0) for key, values in given}


def flags(name: str, values: ArrayLike) -> NDArray[np.bool_]:
    array = np.asarray(values)
    if array.dtype == bool:
        return array
    return np.array([taken(name, cell, flag, False) for cell in items(values)], dtype=bool)


def matrix(name: str, values: ArrayLike | None, size: int) -> Floats | None:
    if values is None:
        return None
    if size > MAX_MATRIX_NODES:
        raise InputError(f"{name}: a matrix may have {MAX_MATRIX_NODES:,} rows at most")
    return numbers(name, values, (size, size), endless=True)


def part_of(name: str, values: ArrayLike | None, distances: Floats | None) -> Floats | None:
    """A matrix of some of each leg's distance."""
    if values is None:
        return None
    if distances is None:
        raise InputError(f"{name} is a part of each distance, so it needs a matrix of distances")
    part = numbers(name, values, distances.shape)
    if (over := part > distances).any():
        tail, head = divmod(int(over.argmax()), len(part))
        raise InputError(
            f"{name} holds {part[tail, head]:.12g} from node {tail} to node {head}, "
            f"which is more than their distance of {distances[tail, head]:.12g}"
        )
    return part


def labels(name: str, values: ArrayLike | None, size: int) -> NDArray[np.int32] | None:
    """Any numbers, one for each node, renumbered from 0."""
    if values is None:
        return None
    given = numbers(name, values, (size,), least=-MAX_MAGNITUDE)
    return np.unique(given, return_inverse=True)[1].astype(np.int32)


def coordinates(name: str, values: ArrayLike | None, size: int) -> Floats | None:
    return None if values is None else numbers(name, values, (size, 2), least=-MAX_MAGNITUDE)


def heights(name: str, values: ArrayLike | None, size: int) -> Floats | None:
    return None if values is None else numbers(name, values, (size,), least=-MAX_MAGNITUDE)


def windows(name: str, values: ArrayLike | None, size: int) -> Floats:
    """For each node some pairs of times. A pair of NaN is no window."""
    array = np.empty((size, 0, 2)) if values is None else _floats(name, values)
    if array.ndim != 3 or array.shape[::2] != (size, 2):
        raise InputError(f"{name} has shape {array.shape}; it needs ({size}, windows, 2)")
    given = array[~np.isnan(array).all(axis=2)]
    numbers(name, given[:, 0], (len(given),))
    numbers(name, given[:, 1], (len(given),), endless=True)
    return array


def _floats(name: str, values: ArrayLike) -> Floats:
    if getattr(getattr(values, "dtype", None), "kind", "") in ("m", "M"):
        raise InputError(f"{name} must be numbers, such as minutes, and not dates or spans")
    with suppress(TypeError, ValueError, OverflowError):
        return np.ascontiguousarray(values, dtype=np.float64)
    try:
        cells = np.array(values, dtype=object)
        cells[np.vectorize(missing, otypes=[bool])(cells)] = np.nan
        return np.ascontiguousarray(cells, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must be numbers: {error}") from None
