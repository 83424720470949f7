"""The exceptions for sound input to which the mathematics has no answer."""

from ._native import Poly


class NoSolutionError(ArithmeticError, ValueError):
    """There is no answer: a system is inconsistent, say, or a division is not exact."""

    __module__ = "bezout"


class NotInvertibleError(NoSolutionError, ZeroDivisionError):
    """There is no inverse. `factor` is the factor of the modulus that this shows, if any."""

    __module__ = "bezout"

    def __init__(self, message: str, factor: int | Poly | None = None) -> None:
        super().__init__(message)
        self.factor = factor
