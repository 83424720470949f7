// FLINT's routes for resultants, factoring over Z and lattices.
#include <flint/fmpz_lll.h>
#include <flint/fmpz_poly_factor.h>

#include "factors.h"
#include "flint.h"

namespace {

template <auto f>
Contestant* resultant(const Problem& problem) {
  return binary(problem, read_integer_poly, [] { return Integer(); }, f);
}

Contestant* discriminant(const Problem& problem) {
  return timed(problem, read_integer_poly, [](IntegerPoly& f) {
    Integer value;
    fmpz_poly_discriminant(value, f);
    return value;
  });
}

Contestant* cofactors(const Problem& problem) {
  using Result = std::pair<Integer, std::pair<IntegerPoly, IntegerPoly>>;
  return binary(problem, read_integer_poly, [] { return Result(); }, [](Result& r, auto& a, auto& b) {
    fmpz_poly_xgcd(r.first, r.second.first, r.second.second, a, b);
  });
}

struct Factors : Owned<fmpz_poly_factor_struct, fmpz_poly_factor_clear> {
  Factors() : Owned(fmpz_poly_factor_init) {}
};

void write(Writer& out, const Factors& found) {
  EncodedFactors factors;
  for (slong i = 0; i < found->num; i++) {
    IntegerPoly f;
    fmpz_poly_primitive_part(f, found->p + i);
    factors.add(f, found->exp[i]);
  }
  write(out, factors);
}

Contestant* factoring(const Problem& problem) {
  return timed(problem, read_integer_poly, [](IntegerPoly& f) {
    Factors found;
    fmpz_poly_factor(found, f);
    return found;
  });
}

template <auto reduce>
Contestant* lll(const Problem& problem) {
  return timed(problem, read_integer_matrix, [](IntegerMatrix& a) {
    fmpz_lll_t parameters;
    fmpz_lll_context_init(parameters, 0.99, 0.51, Z_BASIS, APPROX);
    IntegerMatrix basis(a->r, a->c);
    fmpz_mat_set(basis, a);
    reduce(basis, nullptr, parameters);
    return basis;
  });
}

const Route routes[] = {
    {"zx-resultant", "FLINT", resultant<fmpz_poly_resultant>},
    {"zx-resultant", "FLINT modular", resultant<fmpz_poly_resultant_modular>},
    {"zx-resultant", "FLINT subresultant", resultant<fmpz_poly_resultant_euclidean>},
    {"zx-discriminant", "FLINT", discriminant},
    {"zx-xgcd", "FLINT", cofactors},
    {"zx-factor", "FLINT", factoring},
    {"lll", "FLINT", lll<fmpz_lll>},
    {"lll", "FLINT L2", lll<fmpz_lll_wrapper>},
};

}  // namespace

extern "C" Peer PEER() { return {nullptr, routes, std::size(routes)}; }
