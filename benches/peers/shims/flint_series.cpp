// FLINT's routes for power series.
#include "flint.h"
// After flint.h, which includes GMP first.
#include <flint/fmpq_poly.h>
#include <flint/gr_poly.h>
#include <flint/nmod.h>

namespace {

nmod_t modulus_of(const Problem& problem) {
  nmod_t modulus;
  nmod_init(&modulus, problem.modulus);
  return modulus;
}

template <auto f>
Contestant* modular(const Problem& problem) {
  auto read = [modulus = modulus_of(problem)](Reader& in) { return read_mod_poly(in, modulus); };
  return timed(problem, read, [n = problem.size](ModPoly& a) {
    ModPoly result(a->mod);
    f(result, a, n);
    return result;
  });
}

template <auto f>
Contestant* composition(const Problem& problem) {
  nmod_t modulus = modulus_of(problem);
  auto read = [=](Reader& in) { return read_mod_poly(in, modulus); };
  auto call = [n = problem.size](ModPoly& result, ModPoly& a, ModPoly& b) { f(result, a, b, n); };
  return binary(problem, read, [=] { return ModPoly(modulus); }, call);
}

// A named algorithm of the generic rings, on the coefficients of polynomials modulo a word.
template <class F>
void generic(nmod_poly_t result, slong n, F f) {
  gr_ctx_t ring;
  _gr_ctx_init_nmod(ring, &result->mod);
  nmod_poly_fit_length(result, n);
  if (f(result->coeffs, ring) != GR_SUCCESS) std::abort();
  result->length = n;
  _nmod_poly_normalise(result);
}

template <auto f>
void compose_by(nmod_poly_t result, const nmod_poly_t a, const nmod_poly_t b, slong n) {
  generic(result, n, [&](auto out, auto ring) { return f(out, a->coeffs, a->length, b->coeffs, b->length, n, ring); });
}

template <auto f>
void revert_by(nmod_poly_t result, const nmod_poly_t a, slong n) {
  generic(result, n, [&](auto out, auto ring) { return f(out, a->coeffs, a->length, n, ring); });
}

// A route that is hopeless beyond this size.
template <auto load, size_t largest>
Contestant* up_to(const Problem& problem) {
  return problem.size <= largest ? load(problem) : nullptr;
}

struct RationalPoly : Owned<fmpq_poly_struct, fmpq_poly_clear> {
  RationalPoly() : Owned(fmpq_poly_init) {}
};

void write(Writer& out, const RationalPoly& f) {
  out.word(f->length);
  for (slong i = 0; i < f->length; i++) write_fmpz(out, f->coeffs + i);
  write_fmpz(out, f->den);
}

template <auto f>
Contestant* rational(const Problem& problem) {
  auto read = [](Reader& in) {
    RationalPoly a;
    fmpq_poly_set_fmpz_poly(a, read_integer_poly(in));
    return a;
  };
  return timed(problem, read, [n = problem.size](RationalPoly& a) {
    RationalPoly result;
    f(result, a, n);
    return result;
  });
}

const Route routes[] = {
    {"series-inverse", "FLINT", modular<nmod_poly_inv_series>},
    {"series-log", "FLINT", modular<nmod_poly_log_series>},
    {"series-exp", "FLINT", modular<nmod_poly_exp_series>},
    {"series-sqrt", "FLINT", modular<nmod_poly_sqrt_series>},
    {"series-compose", "FLINT", composition<nmod_poly_compose_series>},
    {"series-compose", "FLINT Kinoshita-Li", composition<compose_by<_gr_poly_compose_series_kinoshita_li>>},
    {"series-compose", "FLINT Brent-Kung", up_to<composition<compose_by<_gr_poly_compose_series_brent_kung>>, 10000>},
    {"series-revert", "FLINT", modular<nmod_poly_revert_series>},
    {"series-revert", "FLINT Newton", modular<revert_by<_gr_poly_revert_series_newton>>},
    {"series-revert", "FLINT Lagrange", up_to<modular<revert_by<_gr_poly_revert_series_lagrange_fast>>, 10000>},
    {"q-series-exp", "FLINT", rational<fmpq_poly_exp_series>},
    {"q-series-revert", "FLINT", rational<fmpq_poly_revert_series>},
    {"q-series-revert", "FLINT Lagrange", up_to<rational<fmpq_poly_revert_series_lagrange_fast>, 500>},
    {"q-series-revert", "FLINT Newton", up_to<rational<fmpq_poly_revert_series_newton>, 500>},
};

}  // namespace

extern "C" Peer PEER() { return {nullptr, routes, std::size(routes)}; }
