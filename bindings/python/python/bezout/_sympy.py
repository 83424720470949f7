"""To and from SymPy, without text. Each `to_` function gives None for an object not of SymPy."""

import sys
from collections.abc import Sequence
from typing import Any

from ._native import GF, Bivariate, Matrix, Poly


def _is_a(source: object, *classes: str) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(source, tuple(getattr(sympy, x) for x in classes))


def _number(value: Any) -> Any:
    if not value.is_Rational:
        raise ValueError(f"{value} is not an integer or a fraction")
    return value


def _terms(
    source: Any, names: Sequence[str], mod: int | GF | None
) -> tuple[dict[tuple[int, ...], Any], int | GF | None]:
    """The coefficients by their exponents in the named variables, and the modulus."""
    import sympy

    if isinstance(source, sympy.Poly) and source.domain.is_FiniteField:
        own = int(source.domain.characteristic())
        given = mod.characteristic if isinstance(mod, GF) else mod
        if given not in (None, own):
            raise ValueError(f"the operands belong to different rings: Z/{own} and Z/{given}")
        mod = mod or own
    symbols = {symbol.name: symbol for symbol in _symbols(source)}
    if len(symbols) < len(_symbols(source)) or not symbols.keys() <= set(names):
        raise ValueError(f"expected a polynomial in {' and '.join(names)} alone")
    gens = tuple(symbols.get(name, sympy.Symbol(name)) for name in names)
    if not isinstance(source, sympy.Poly) or source.gens != gens:
        try:
            source = sympy.Poly(source.as_expr(), *gens)
        except sympy.PolynomialError as error:
            raise ValueError(f"not a polynomial: {error}") from None
    return {powers: _number(c) for powers, c in source.as_dict().items()}, mod


def _symbols(source: Any) -> list[Any]:
    """The generators of a polynomial in their order, or else the symbols by name."""
    gens = [gen for gen in getattr(source, "gens", ()) if gen.is_Symbol]
    return gens + sorted(source.free_symbols - set(gens), key=str)


def to_poly(source: object, mod: int | GF | None) -> Poly | None:
    if not _is_a(source, "Poly", "Expr"):
        return None
    name = next((symbol.name for symbol in _symbols(source)), "x")
    terms, mod = _terms(source, [name], mod)
    coefficients = [0] * (max(terms, default=(0,))[0] + 1)
    for (power,), c in terms.items():
        coefficients[power] = c
    return Poly(coefficients, mod, var=name)


def to_bivariate(
    source: object, mod: int | GF | None, names: Sequence[str] | None
) -> Bivariate | None:
    if not _is_a(source, "Poly", "Expr"):
        return None
    if names is None:
        names = [symbol.name for symbol in _symbols(source)][:2]
        if len(names) < 2:
            names = Bivariate(Poly([0, 1], var=names[0]) if names else 0).vars
    terms, mod = _terms(source, names, mod)
    return Bivariate({(i, j): c for (i, j), c in terms.items()}, mod, vars=(names[0], names[1]))


def to_matrix(source: Any) -> Matrix | None:
    if not _is_a(source, "MatrixBase"):
        return None
    if 0 in source.shape:
        return Matrix.zeros(*source.shape)
    return Matrix([[_number(x) for x in row] for row in source.tolist()])


def _check(mod: int | GF | None) -> None:
    if isinstance(mod, GF):
        raise ValueError("SymPy has no polynomials or matrices over an extension field")


def _from_terms(terms: dict[Any, Any], names: Sequence[str], mod: int | GF | None) -> Any:
    import sympy

    _check(mod)
    if mod is not None:
        domain = sympy.FF(mod, symmetric=False)
        elements = {powers: domain(c) for powers, c in terms.items()}
    elif all(isinstance(c, int) for c in terms.values()):
        domain = sympy.ZZ
        elements = {powers: domain(c) for powers, c in terms.items()}
    else:
        domain = sympy.QQ
        elements = {powers: domain(c.numerator, c.denominator) for powers, c in terms.items()}
    return sympy.Poly.from_dict(elements, *map(sympy.Symbol, names), domain=domain)


def poly(f: Poly) -> Any:
    return _from_terms({(i,): c for i, c in enumerate(f) if c}, [f.var], f.mod)


def bivariate(f: Bivariate) -> Any:
    return _from_terms(f.terms(), f.vars, f.mod)


def matrix(a: Matrix) -> Any:
    import sympy

    _check(a.mod)
    entries = [sympy.Rational(x.numerator, x.denominator) for row in a for x in row]
    return sympy.Matrix(*a.shape, entries)
