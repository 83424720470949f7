// FLINT's and GMP's routes for far-off terms and factorials.
#include "flint.h"

#include <flint/nmod.h>
#include <flint/nmod_vec.h>
#include <flint/ulong_extras.h>

namespace {

struct Sequence {
  ModPoly characteristic, initial;
  Word index;
};

// x^N modulo the characteristic polynomial, and its dot product with the first terms.
Contestant* term(const Problem& problem) {
  nmod_t m;
  nmod_init(&m, problem.modulus);
  auto read = [=](Reader& in) { return Sequence{read_mod_poly(in, m), read_mod_poly(in, m), in.word()}; };
  return timed(problem, read, [=](Sequence& a) {
    ModPoly reversed(m), inverse(m), power(m);
    slong length = a.characteristic->length;
    nmod_poly_reverse(reversed, a.characteristic, length);
    nmod_poly_inv_series(inverse, reversed, length);
    nmod_poly_powmod_x_ui_preinv(power, a.index, a.characteristic, inverse);
    length = std::min(power->length, a.initial->length);
    return Scalar{_nmod_vec_dot(power->coeffs, a.initial->coeffs, length, m, _nmod_vec_dot_params(length, m))};
  });
}

Word read_word(Reader& in) { return in.word(); }

// fmpz_fac_ui is a call to GMP's factorial.
Contestant* factorial(const Problem& problem) {
  return timed(problem, read_word, [](Word n) {
    Integer value;
    fmpz_fac_ui(value, n);
    return value;
  });
}

// The same on FLINT's own products.
Contestant* rising_factorial(const Problem& problem) {
  return timed(problem, read_word, [](Word n) {
    Integer value;
    fmpz_rfac_uiui(value, 1, n);
    return value;
  });
}

Contestant* modular_factorial(const Problem& problem) {
  Word p = problem.modulus, inverse = n_preinvert_limb(p);
  return timed(problem, read_word, [=](Word n) { return Scalar{n_factorial_fast_mod2_preinv(n, p, inverse)}; });
}

const Route routes[] = {
    {"far-term", "FLINT", term},
    {"factorial", "FLINT", factorial},
    {"factorial", "FLINT rising", rising_factorial},
    {"mod-factorial", "FLINT", modular_factorial},
};

}  // namespace

extern "C" Peer PEER() { return {nullptr, routes, std::size(routes)}; }
