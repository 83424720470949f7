// FLINT's and GMP's routes for far-off terms, factorials and sequences of power sums.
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

// Multiplies term k of a series by k!, or by its inverse.
void scale_by_factorials(ModPoly& f, bool inverse) {
  nmod_t m = f->mod;
  Word weight = 1;
  if (inverse) {
    for (slong k = 1; k < f->length; k++) weight = nmod_mul(weight, k, m);
    weight = nmod_inv(weight, m);
    for (slong k = f->length - 1; k > 0; weight = nmod_mul(weight, k--, m))
      f->coeffs[k] = nmod_mul(f->coeffs[k], weight, m);
  } else {
    for (slong k = 1; k < f->length; k++)
      f->coeffs[k] = nmod_mul(f->coeffs[k], weight = nmod_mul(weight, k, m), m);
  }
}

// The polynomial of the sums or products of two polynomials' roots, from their power sums.
template <bool is_sum>
Contestant* composed(const Problem& problem) {
  nmod_t m;
  nmod_init(&m, problem.modulus);
  auto read = [=](Reader& in) { return read_mod_poly(in, m); };
  auto combine = [=](ModPoly& result, ModPoly& f, ModPoly& g) {
    slong length = nmod_poly_degree(f) * nmod_poly_degree(g) + 1;
    ModPoly a(m), b(m), sums(m);
    nmod_poly_power_sums(a, f, length);
    nmod_poly_power_sums(b, g, length);
    if (is_sum) {
      scale_by_factorials(a, true);
      scale_by_factorials(b, true);
      nmod_poly_mullow(sums, a, b, length);
      scale_by_factorials(sums, false);
    } else {
      for (slong k = std::min(a->length, b->length); k--;)
        nmod_poly_set_coeff_ui(sums, k, nmod_mul(a->coeffs[k], b->coeffs[k], m));
    }
    nmod_poly_power_sums_to_poly(result, sums);
  };
  return binary(problem, read, [=] { return ModPoly(m); }, combine);
}

const Route routes[] = {
    {"composed-sum", "FLINT", composed<true>},
    {"composed-product", "FLINT", composed<false>},
    {"far-term", "FLINT", term},
    {"factorial", "FLINT", factorial},
    {"factorial", "FLINT rising", rising_factorial},
    {"mod-factorial", "FLINT", modular_factorial},
};

}  // namespace

extern "C" Peer PEER() { return {nullptr, routes, std::size(routes)}; }
