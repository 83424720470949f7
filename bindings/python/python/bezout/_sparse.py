"""Sparse matrices from and to dicts and SciPy's."""

import sys
from collections.abc import Mapping
from typing import Any

_Shape = tuple[int, int]


def parts(source: Any, shape: _Shape | None) -> tuple[_Shape, Any, Any, Any] | None:
    """The shape, and the rows, columns and values of the entries, unless the source is dense."""
    scipy = sys.modules.get("scipy.sparse")
    if scipy is not None and scipy.issparse(source):
        if len(source.shape) != 2:
            raise ValueError(f"expected an array of two dimensions, not {len(source.shape)}")
        # Repeated places are added by us, since SciPy's sums can overflow.
        entries = source.tocoo()
        return entries.shape, entries.row.tolist(), entries.col.tolist(), entries.data
    if not isinstance(source, Mapping):
        return None
    if shape is None:
        raise ValueError("a dict of entries needs the shape")
    rows, columns = shape
    return (rows, columns), [i for i, _ in source], [j for _, j in source], list(source.values())


def table(rows: list[int], columns: list[int], values: list[Any]) -> dict[_Shape, Any]:
    return dict(zip(zip(rows, columns, strict=True), values, strict=True))


def to_scipy(shape: _Shape, rows: list[int], columns: list[int], values: list[Any]) -> Any:
    import numpy as np
    from scipy.sparse import csr_array

    if not all(isinstance(value, int) for value in values):
        raise ValueError("SciPy holds exactly only integers")
    return csr_array((np.array(values, dtype=np.int64), (rows, columns)), shape=shape)
