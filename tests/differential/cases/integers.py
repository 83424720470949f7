"""Integers, and the elements of finite fields."""

from math import prod

from inputs import Inputs
from rings import Ring, flint, irreducible, prime_beside

from cases import Case, factors, over


def long(i: Inputs, bits: int) -> int:
    return i.integer(i.size(bits)) << i.rng.choice([0, 0, i.size(bits // 4)])


def prime(i: Inputs, bits: int) -> int:
    n = i.rng.getrandbits(bits) + 2
    while not flint.fmpz(n).is_probable_prime():
        n += 1
    return n


@over("Z")
def product(i: Inputs) -> Case:
    a, b = long(i, 60000), long(i, 60000)
    return Case("mul", [str(a), str(b)], "R[1] == A * B", lambda v: v.r == [v.a * v.b])


@over("Z")
def division(i: Inputs) -> Case:
    b = long(i, 20000) or 1
    a = b * long(i, 20000) + i.rng.choice([0, -1, long(i, 20000)])
    return Case("divrem", [str(a), str(b)], "R == divrem(A, B)~")


@over("Z")
def gcd(i: Inputs) -> Case:
    common = long(i, 4000)
    a, b = (common * long(i, 20000) for _ in range(2))
    claim = "R[1] == gcd(A, B) && R[2] * A + R[3] * B == R[1] && abs(R[2]) <= max(1, abs(B))"
    return Case("xgcd", [str(a), str(b)], claim, lambda v: v.integers[0] == flint.fmpz(a).gcd(b))


@over("Z")
def inverse(i: Inputs) -> Case:
    operands = [str(long(i, 8000)), str(abs(long(i, 8000)) + 2)]
    return Case("invmod", operands, "R[1] == lift(1 / Mod(A, B))", refusal="gcd(A, B) > 1")


@over("wlc")
def power(i: Inputs) -> Case:
    exponent = abs(long(i, 300))
    # GP may leave a nilpotent's power as Mod(p, p).
    return Case("pow", [i.scalar()], f"T[1] == lift(A^{exponent}) % p", options=[str(exponent)])


@over("Z")
def chinese_remainders(i: Inputs) -> Case:
    n, moduli = long(i, 3000), [abs(long(i, 200)) + 2 for _ in range(i.size(40))]
    claim = f"R == [{n} % lcm({moduli}), lcm({moduli})]"
    return Case("crt", [], claim, options=[f"{n % m}:{m}" for m in moduli])


@over("wlc")
def reconstruction(i: Inputs) -> Case:
    bound = "sqrtint(p \\ 2)"
    claim = f"R[1] == A && max(abs(numerator(T[1])), denominator(T[1])) <= {bound}"
    refusal = f'my(f = bestappr(A, {bound})); type(f) == "t_VEC" || abs(numerator(f)) > {bound}'
    return Case("ratrec", [str(i.integer())], claim, refusal=refusal)


@over("Z")
def primality(i: Inputs) -> Case:
    p, k = prime(i, i.size(200)), i.size(80)
    # Products like these, and numbers beside powers of two, are often pseudoprimes.
    n = i.rng.choice([p, p + 2, p * p, p * (2 * p - 1), p * (4 * p - 3), 2**k - 1, 2**k + 1])
    peer = bool(flint.fmpz(n).is_probable_prime())
    return Case("isprime", [str(n)], "R[1] == ispseudoprime(A)", lambda v: v.r == [peer])


@over("Z")
def factoring(i: Inputs) -> Case:
    method = i.rng.choice(["", "", "rho", "ecm", "siqs", "siqs", "pollard-strassen", "trial"])
    bits = {"trial": 18, "pollard-strassen": 24, "rho": 30}.get(method, 42)
    primes = [prime(i, min(i.size(bits), bits)) for _ in range(i.rng.randint(1, 3))]
    primes += i.rng.choices(primes, k=i.rng.choice([0, 0, 1, 2 * (method != "siqs")]))
    options = ["--method", method] if method else []
    return Case(
        "factor",
        [str(prod(primes))],
        "vecprod(R) == A && #R == bigomega(A)",
        lambda v: v.integers == sorted(primes),
        options,
        lines=factors,
    )


@over("Zwlc")
def factorial(i: Inputs) -> Case:
    n = i.size(60000 if i.ring.modulus else 3000)
    return Case("factorial", [], f"R[1] == C({n}!)", options=[str(n)])


@over("Zwwlc")
def binomial(i: Inputs) -> Case:
    n = i.size(20000)
    k = i.rng.choice([i.rng.randint(0, n + 1), i.size(40)])
    peer = flint.fmpz.bin_uiui(n, k)
    claim = f"R[1] == C(binomial({n}, {k}))"
    return Case("binomial", [], claim, lambda v: v.r[0] == v.x * 0 + peer, [str(n), str(k)])


@over("w")
def transform(i: Inputs) -> Case:
    p = i.ring.modulus
    length = i.rng.choice([n for n in range(1, 600) if (p - 1) % n == 0])
    root = 1
    while any(pow(root, length // int(q), p) == 1 for q, _ in flint.fmpz(length).factor()):
        root = pow(i.rng.randrange(1, p), (p - 1) // length, p)
    claim = f"R[1] == vector(#A, k, subst(Polrev(A), x, C({root})^(k - 1)))"
    return Case("dft", [i.vector(length)], claim, options=["--root", str(root)])


@over("Z")
def fourier_prime(i: Inputs) -> Case:
    bits = i.rng.randint(24, 64)
    order = i.rng.randint(1, bits - 12)
    claim = f"R[1] == {prime_beside(bits, -(2**order))} && znorder(Mod(R[2], R[1])) == 2^{order}"
    return Case("fourier-prime", [], claim, options=["--bits", str(bits), "--order", str(order)])


@over("e")
def element(i: Inputs) -> Case:
    times = i.rng.randint(-3, 2 * i.ring.degree)
    match i.rng.randrange(5 if i.ring.size < 2**70 else 4):
        case 0:
            return Case("field trace", [i.scalar()], "T[1] == trace(A)")
        case 1:
            return Case("field norm", [i.scalar()], "T[1] == norm(A)")
        case 2:
            return Case("field minpoly", [i.scalar()], "T[1] == minpoly(A)")
        case 3:
            claim = f"R[1] == A^(p^{times % i.ring.degree})"
            return Case("field frobenius", [i.scalar()], claim, options=[f"--times={times}"])
        case _:
            return Case("field order", [i.scalar()], "T[1] == fforder(A)", refusal="A == 0")


@over("e")
def embedding(i: Inputs) -> Case:
    p, degree = i.ring.modulus, i.ring.degree * (i.size(3) if i.ring.degree < 20 else 1)
    into = Ring(p, irreducible(p, degree, 1)).extension_text().replace("a", "t")
    claim = f"my(g = ffgen(Mod(1, p) * ({into}))); minpoly(subst(T[1], t, g) * g^0) == minpoly(A)"
    return Case("field embed", [i.scalar()], claim, options=["--into", into])


@over("wl")
def field_modulus(i: Inputs) -> Case:
    degree = i.size(60 if i.ring.modulus < 2**64 else 6) + 1
    claim = f"my(f = subst(T[1], variable(T[1]), x)); deg(f) == {degree} && polisirreducible(C(f))"
    return Case("field modulus", [], claim, options=[str(degree)])
