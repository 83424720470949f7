"""Fast exact arithmetic on integers, polynomials and matrices.

>>> Poly("x^2 - 1").factor()
(1, [(Poly('x - 1'), 1), (Poly('x + 1'), 1)])
>>> Matrix([[1, 2], [3, 4]], mod=7).det()
5
"""

import os as _os
import sys as _sys

from ._codes import Decoded
from ._errors import NoSolutionError, NotInvertibleError
from ._native import (
    GF,
    Bivariate,
    Code,
    Embedding,
    GFElement,
    Guess,
    LinearProgram,
    Matrix,
    Poly,
    PolyMatrix,
    Series,
    SparseMatrix,
    Wiedemann,
    __version__,
    _forked,
    crt,
    dft,
    divrem,
    evaluate_transposed,
    factor,
    fourier_prime,
    frobenius,
    gcd,
    guess,
    hermite_pade,
    implicitize,
    info,
    invmod,
    isprime,
    mul,
    mul_transposed,
    ode,
    ode_system,
    passes_fermat,
    passes_miller_rabin,
    ratrec,
    rem_transposed,
    set_threads,
    xgcd,
)
from ._native import pow as pow  # Not in __all__, where it would hide the built-in.
from ._rational import RationalFunction, apart, integrate

__all__ = [
    "GF",
    "Bivariate",
    "Code",
    "Decoded",
    "Embedding",
    "GFElement",
    "Guess",
    "LinearProgram",
    "Matrix",
    "NoSolutionError",
    "NotInvertibleError",
    "Poly",
    "PolyMatrix",
    "RationalFunction",
    "Series",
    "SparseMatrix",
    "Wiedemann",
    "__version__",
    "apart",
    "crt",
    "dft",
    "divrem",
    "evaluate_transposed",
    "factor",
    "fourier_prime",
    "frobenius",
    "gcd",
    "guess",
    "hermite_pade",
    "implicitize",
    "info",
    "integrate",
    "invmod",
    "isprime",
    "mul",
    "mul_transposed",
    "ode",
    "ode_system",
    "passes_fermat",
    "passes_miller_rabin",
    "ratrec",
    "rem_transposed",
    "set_threads",
    "xgcd",
]

if _sys.platform != "win32":
    _os.register_at_fork(after_in_child=_forked)
