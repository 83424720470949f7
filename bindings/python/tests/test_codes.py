import pickle
import random

import pytest

from bezout import GF, Code, Matrix, NoSolutionError, Poly


def test_known_codes() -> None:
    code = Code.bch(15, 5, root="x^4 + x + 1")
    assert code.generator_polynomial() == Poly("x^8 + x^7 + x^6 + x^4 + 1", mod=2)
    assert (code.length, code.dimension, code.designed_distance, code.mod) == (15, 7, 5, 2)
    assert code.generator_matrix() @ code.check_matrix().transpose() == Matrix.zeros(7, 8, mod=2)
    assert Code.cyclic(11, Poly([2, 0, 1, 2, 1, 1], mod=3)).minimum_distance() == 5
    assert Code.hamming(4).dual().minimum_distance() == 8
    assert Code.hamming(3).generator_polynomial() is None
    assert [g.degree() for g in Code.cyclic_generators(7)] == [0, 1, 3, 3, 4, 4, 6, 7]
    assert Code.from_check([[1, 1, 0], [0, 1, 1]]).decode([1, 0, 1]) == ([1], [1, 1, 1], [1])
    assert Code.from_generator([[1, 2, 3]], mod=5).syndrome([2, 4, 1]) == [0, 0]


@pytest.mark.parametrize("mod", [929, 2**127 - 1, GF(3, 5)])
def test_errors_and_erasures(mod: int | GF) -> None:
    rng = random.Random(1)
    for code in Code.reed_solomon(40, 20, mod), Code.reed_solomon_at(range(3), 1, mod):
        message = [rng.randrange(3) for _ in range(code.dimension)]
        word = code.encode(message)
        count = (code.length - code.dimension) // 3
        places = rng.sample(range(code.length), 2 * count + 2)
        for i in places:
            word[i] += 1
        found = code.decode(word, erased=places[count:])
        assert (found.message, found.errors) == (message, sorted(places[:count]))


def test_bytes() -> None:
    field = GF(2, modulus="a^8 + a^4 + a^3 + a^2 + 1")
    code = Code.reed_solomon(15, 5, root=field.generator(), first=0)
    word = code.encode(b"hello")
    assert word[10:] == b"hello"
    assert code.decode(bytearray(word[:10] + b"HELLO")) == (b"hello", word, [10, 11, 12, 13, 14])
    with pytest.raises(ValueError, match="not below 2"):
        Code.hamming(2).encode(b"a")
    with pytest.raises(ValueError, match="at most 256"):
        Code.hamming(2, 257).syndrome(bytes(258))


def test_pickles() -> None:
    field, rows = GF(2, 4), [[1, 1, 0], [0, 1, 1]]
    codes = [
        Code.from_check(rows),
        Code.from_generator(rows, mod=2**127 - 1),
        Code.hamming(3, mod=3).dual(),
        Code.cyclic(7, "x^3 + x + 1"),
        Code.bch(15, 5, root="x^4 + x^3 + 1", first=2),
        Code.reed_solomon(15, 9, root=field.generator() + 1, first=0),
        Code.reed_solomon(6, 2, 7),
        Code.reed_solomon_at([field.generator() ** k for k in range(5)], 2, field),
    ]
    matrices = [code.generator_matrix() for code in codes]
    rows[0][0] = 0
    for code, matrix in zip(codes, matrices, strict=True):
        copy = pickle.loads(pickle.dumps(code))
        assert (copy.generator_matrix(), repr(copy)) == (matrix, repr(code))
        assert copy.designed_distance == code.designed_distance


def test_refusals() -> None:
    code, word = Code.bch(15, 5), [1, 1, 0, 1] + [0] * 11
    with pytest.raises(NoSolutionError, match="cannot be decoded"):
        code.decode(word)
    assert Code.bch(23, 5).decode([1, 1, 1] + [0] * 20, nearest=True).errors == [0, 1, 2]
    with pytest.raises(ValueError, match="expected 7"):
        code.encode([1])
    with pytest.raises(ValueError, match="negative"):
        code.decode(word, [-1])
    with pytest.raises(ValueError, match="not prime"):
        Code.hamming(3, mod=6)
    with pytest.raises(OverflowError):
        Code.hamming(100)
