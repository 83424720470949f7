// FLINT's routes for matrices.
#include <flint/nmod_mat.h>

#include "flint.h"

namespace {

struct ModMatrix : Owned<nmod_mat_struct, nmod_mat_clear> {
  ModMatrix(slong rows, slong columns, Word p) : Owned(nmod_mat_init, rows, columns, p) {}
};

void write(Writer& out, const ModMatrix& a) {
  out.shape(a->r, a->c);
  for (slong i = 0; i < a->r; i++) out.append({nmod_mat_entry_ptr(a, i, 0), size_t(a->c)});
}

auto mod_reader(const Problem& problem) {
  return [p = problem.modulus](Reader& in) {
    auto [rows, columns] = in.shape();
    ModMatrix a(rows, columns, p);
    for (long i = 0; i < rows; i++) std::ranges::copy(in.take(columns), nmod_mat_entry_ptr(a, i, 0));
    return a;
  };
}

template <auto f>
Contestant* mod_product(const Problem& problem) {
  auto blank = [n = problem.size, p = problem.modulus] { return ModMatrix(n, n, p); };
  return binary(problem, mod_reader(problem), blank, f);
}

template <auto f>
Contestant* mod_scalar(const Problem& problem) {
  return timed(problem, mod_reader(problem), [](ModMatrix& a) { return Scalar{Word(f(a))}; });
}

Contestant* mod_inverse(const Problem& problem) {
  return timed(problem, mod_reader(problem), [](ModMatrix& a) {
    ModMatrix inverse(a->r, a->c, a->mod.n);
    nmod_mat_inv(inverse, a);
    return inverse;
  });
}

Contestant* mod_solve(const Problem& problem) {
  auto blank = [n = problem.size, p = problem.modulus] { return ModMatrix(n, 1, p); };
  return binary(problem, mod_reader(problem), blank, nmod_mat_solve);
}

Contestant* mod_charpoly(const Problem& problem) {
  return timed(problem, mod_reader(problem), [](ModMatrix& a) {
    ModPoly f(a->mod);
    nmod_mat_charpoly(f, a);
    return f;
  });
}

template <auto f>
Contestant* product(const Problem& problem) {
  return binary(problem, read_integer_matrix, [n = problem.size] { return IntegerMatrix(n, n); }, f);
}

// result = f(a, options...)
template <class Result, auto f, auto... options>
Contestant* invariant(const Problem& problem) {
  return timed(problem, read_integer_matrix, [](IntegerMatrix& a) {
    Result result;
    f(result, a, options...);
    return result;
  });
}

// It is put in lowest terms only when written, which is not timed.
struct Solution {
  IntegerMatrix numerator;
  Integer denominator;
};

void write(Writer& out, Solution& x) {
  Integer common;
  fmpz_set(common, x.denominator);
  for (slong i = 0; i < x.numerator->r; i++) fmpz_gcd(common, common, x.numerator->entries + i);
  if (fmpz_sgn(x.denominator) < 0) fmpz_neg(common, common);
  fmpz_mat_scalar_divexact_fmpz(x.numerator, x.numerator, common);
  fmpz_divexact(x.denominator, x.denominator, common);
  write(out, x.numerator);
  write(out, x.denominator);
}

template <auto f>
Contestant* solve(const Problem& problem) {
  auto blank = [n = problem.size] { return Solution{IntegerMatrix(n, 1), {}}; };
  return binary(problem, read_integer_matrix, blank,
                [](Solution& x, auto& a, auto& b) { f(x.numerator, x.denominator, a, b); });
}

// A diagonal matrix, of which only the diagonal is written.
struct Diagonal : IntegerMatrix {
  using IntegerMatrix::IntegerMatrix;
};

void write(Writer& out, const Diagonal& a) {
  out.word(a->r);
  for (slong i = 0; i < a->r; i++) write_fmpz(out, fmpz_mat_entry(a, i, i));
}

template <class Form, auto f>
Contestant* normal_form(const Problem& problem) {
  return timed(problem, read_integer_matrix, [](IntegerMatrix& a) {
    Form form(a->r, a->c);
    f(form, a);
    return form;
  });
}

const Route routes[] = {
    {"mat-mul", "FLINT", mod_product<nmod_mat_mul>},
    {"mat-mul", "FLINT BLAS", mod_product<nmod_mat_mul_blas>},
    {"mat-det", "FLINT", mod_scalar<nmod_mat_det>},
    {"mat-rank", "FLINT", mod_scalar<nmod_mat_rank>},
    {"mat-inverse", "FLINT", mod_inverse},
    {"mat-solve", "FLINT", mod_solve},
    {"mat-charpoly", "FLINT", mod_charpoly},
    {"zmat-mul", "FLINT", product<fmpz_mat_mul>},
    {"zmat-mul", "FLINT BLAS", product<fmpz_mat_mul_blas>},
    {"zmat-mul", "FLINT modular", product<fmpz_mat_mul_multi_mod>},
    {"zmat-det", "FLINT", invariant<Integer, fmpz_mat_det>},
    {"zmat-det", "FLINT Bareiss", invariant<Integer, fmpz_mat_det_bareiss>},
    {"zmat-det", "FLINT modular", invariant<Integer, fmpz_mat_det_modular, 1>},
    {"zmat-det", "FLINT divisor", invariant<Integer, fmpz_mat_det_modular_accelerated, 1>},
    {"zmat-solve", "FLINT", solve<fmpz_mat_solve>},
    {"zmat-solve", "FLINT Bareiss", solve<fmpz_mat_solve_fflu>},
    {"zmat-solve", "FLINT modular", solve<fmpz_mat_solve_multi_mod_den>},
    {"zmat-charpoly", "FLINT", invariant<IntegerPoly, fmpz_mat_charpoly>},
    {"zmat-charpoly", "FLINT Berkowitz", invariant<IntegerPoly, fmpz_mat_charpoly_berkowitz>},
    {"zmat-hnf", "FLINT", normal_form<IntegerMatrix, fmpz_mat_hnf>},
    {"zmat-hnf", "FLINT minors", normal_form<IntegerMatrix, fmpz_mat_hnf_minors>},
    {"zmat-snf", "FLINT", normal_form<Diagonal, fmpz_mat_snf>},
};

}  // namespace

extern "C" Peer PEER() { return {nullptr, routes, std::size(routes)}; }
