// FLINT's routes for arithmetic modulo a polynomial, factoring and roots.
#pragma once

#include <flint/nmod.h>
#include <flint/nmod_poly_factor.h>

#include "factors.h"
#include "flint_euclid.h"

namespace {

struct Factors : Owned<nmod_poly_factor_struct, nmod_poly_factor_clear> {
  Factors() : Owned(nmod_poly_factor_init) {}
};

void write(Writer& out, const Factors& found) {
  FactorList list;
  for (slong i = 0; i < found->num; i++) {
    const nmod_poly_struct& f = found->p[i];
    list.emplace_back(std::vector(f.coeffs, f.coeffs + f.length), found->exp[i]);
  }
  write_factors(out, list);
}

// The roots are those of the linear factors.
struct LinearFactors : Factors {};

void write(Writer& out, const LinearFactors& found) {
  Roots roots;
  for (slong i = 0; i < found->num; i++)
    roots.values.push_back(nmod_neg(found->p[i].coeffs[0], found->p[i].mod));
  write(out, roots);
}

using euclid::modulus_of;

// result = operation(a, b) modulo f, given the inverse of the reversed f.
template <auto operation>
Contestant* modulo_prepared(const Problem& problem) {
  struct Input {
    ModPoly a, b, f, inverse;
  };
  nmod_t p = modulus_of(problem);
  auto read = [=](Reader& in) {
    Input input{read_mod_poly(in, p), read_mod_poly(in, p), read_mod_poly(in, p), ModPoly(p)};
    ModPoly reversed(p);
    nmod_poly_reverse(reversed, input.f, input.f->length);
    nmod_poly_inv_series(input.inverse, reversed, input.f->length);
    return input;
  };
  return timed(problem, read, [=](Input& input) {
    ModPoly result(p);
    operation(result, input.a, input.b, input.f, input.inverse);
    return result;
  });
}

template <class Call>
Contestant* on_one_mod_poly(const Problem& problem, Call call) {
  nmod_t p = modulus_of(problem);
  return timed(problem, [=](Reader& in) { return read_mod_poly(in, p); }, call);
}

template <auto factor>
Contestant* factoring(const Problem& problem) {
  return on_one_mod_poly(problem, [](ModPoly& f) {
    Factors found;
    factor(found, f);
    return found;
  });
}

Contestant* any_roots(const Problem& problem) {
  return on_one_mod_poly(problem, [](ModPoly& f) {
    LinearFactors found;
    nmod_poly_roots(found, f, 0);
    return found;
  });
}

Contestant* split_roots(const Problem& problem) {
  return on_one_mod_poly(problem, [](ModPoly& f) {
    Roots roots{std::vector<Word>(f->length - 1)};
    nmod_poly_find_distinct_nonzero_roots(roots.values.data(), f);
    return roots;
  });
}

}  // namespace
