"""Arrays from polynomials and matrices."""

from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._native import Matrix, Poly


def array(
    source: Poly | Matrix, shape: tuple[int, ...], words: tuple[bytearray, str] | None
) -> NDArray[Any]:
    if words is None:
        return np.array(list(source), dtype=object).reshape(shape)
    return np.frombuffer(words[0], dtype=words[1]).reshape(shape)


def cast(values: NDArray[Any], dtype: DTypeLike | None, copy: bool | None) -> NDArray[Any]:
    """What `__array__` returns. Integers are never wrapped round or cut off."""
    if copy is False:
        raise ValueError("an array cannot be made without a copy")
    if dtype is None:
        return values
    result = values.astype(dtype, copy=False)
    if result.dtype.kind in "iu" and result.tolist() != values.tolist():
        raise OverflowError(f"the numbers do not fit {result.dtype}")
    return result
