"""The result of decoding, and the reading of a pickled code."""

from typing import Any, NamedTuple

from ._native import Code


class Decoded(NamedTuple):
    """What `Code.decode` finds. The first two are lists, or bytes if the word was."""

    message: Any
    codeword: Any
    errors: list[int]


def restore(name: str, *arguments: Any) -> Code:
    """The code that a method of `Code` makes. Pickles name this function, so it stays."""
    keywords = {}
    if name in ("bch", "reed_solomon"):
        keywords = {"root": arguments[3], "first": arguments[4]}
        arguments = arguments[:3]
    code: Code = getattr(Code, name)(*arguments, **keywords)
    return code
