"""The result of decoding."""

from typing import Any, NamedTuple


class Decoded(NamedTuple):
    """What `Code.decode` finds. The first two are lists, or bytes if the word was."""

    message: Any
    codeword: Any
    errors: list[int]
