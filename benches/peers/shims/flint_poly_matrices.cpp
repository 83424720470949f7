// FLINT's routes for matrices of polynomials, and its kernels for guessing.
#include <flint/nmod.h>
#include <flint/nmod_mat.h>
#include <flint/nmod_poly_mat.h>

#include "flint.h"

namespace {

struct PolyMatrix : Owned<nmod_poly_mat_struct, nmod_poly_mat_clear> {
  PolyMatrix(slong order, Word p) : Owned(nmod_poly_mat_init, order, order, p) {}
};

struct ModMatrix : Owned<nmod_mat_struct, nmod_mat_clear> {
  ModMatrix(slong rows, slong columns, Word p) : Owned(nmod_mat_init, rows, columns, p) {}
};

nmod_t modulus_of(const Problem& problem) {
  nmod_t modulus;
  nmod_init(&modulus, problem.modulus);
  return modulus;
}

// A square matrix is the list of its entries.
auto reader(const Problem& problem) {
  return [n = slong(problem.size), modulus = modulus_of(problem)](Reader& in) {
    PolyMatrix a(n, modulus.n);
    for (slong i = 0, count = in.word(); i < count; i++)
      nmod_poly_set(nmod_poly_mat_entry(a, i / n, i % n), read_mod_poly(in, modulus));
    return a;
  };
}

void write(Writer& out, const PolyMatrix& a) {
  out.word(a->r * a->c);
  for (slong i = 0; i < a->r * a->c; i++) {
    const nmod_poly_struct* f = nmod_poly_mat_entry(a, i / a->c, i % a->c);
    out.word(f->length);
    out.append({f->coeffs, size_t(f->length)});
  }
}

template <auto f>
Contestant* product(const Problem& problem) {
  auto blank = [n = problem.size, p = problem.modulus] { return PolyMatrix(n, p); };
  return binary(problem, reader(problem), blank, f);
}

template <auto f>
Contestant* determinant(const Problem& problem) {
  return timed(problem, reader(problem), [modulus = modulus_of(problem)](PolyMatrix& a) {
    ModPoly det(modulus);
    f(det, a);
    return det;
  });
}

// A kernel's first column holds `count` polynomials of one length. Writing scales it, untimed.
struct IntegerKernel {
  IntegerMatrix basis;
  slong count;
};

void write(Writer& out, const IntegerKernel& kernel) {
  slong length = kernel.basis->r / kernel.count;
  IntegerPoly all, part;
  for (slong i = 0; i < kernel.basis->r; i++)
    fmpz_poly_set_coeff_fmpz(all, i, fmpz_mat_entry(kernel.basis, i, 0));
  fmpz_poly_primitive_part(all, all);
  out.word(kernel.count);
  for (slong i = 0; i < kernel.count; i++) {
    fmpz_poly_shift_right(part, all, i * length);
    fmpz_poly_truncate(part, length);
    write(out, part);
  }
}

// The square system of the right shape is made beforehand.
Contestant* recurrence(const Problem& problem) {
  slong count = problem.size + 1, length = 3 * problem.size + 1, unknowns = count * length;
  auto system = [=](Reader& in) {
    std::vector<Integer> terms = read_integers(in);
    IntegerMatrix a(unknowns, unknowns);
    for (slong n = 0; n < unknowns; n++)
      for (slong j = 0; j < unknowns; j++) {
        fmpz* entry = fmpz_mat_entry(a, n, j);
        j % length ? fmpz_mul_si(entry, entry - 1, n) : fmpz_set(entry, terms[n + j / length]);
      }
    return a;
  };
  return timed(problem, system, [=](IntegerMatrix& a) {
    IntegerKernel kernel{IntegerMatrix(unknowns, unknowns), count};
    fmpz_mat_nullspace(kernel.basis, a);
    return kernel;
  });
}

struct ModKernel {
  ModMatrix basis;
  slong count;
};

void write(Writer& out, const ModKernel& kernel) {
  nmod_t modulus = kernel.basis->mod;
  Word unit = nmod_inv(nmod_mat_entry(kernel.basis, kernel.basis->r - 1, 0), modulus);
  out.word(kernel.count);
  for (slong i = 0; i < kernel.basis->r; i++) {
    if (i % kernel.count == 0) out.word(kernel.count);
    out.word(nmod_mul(nmod_mat_entry(kernel.basis, i, 0), unit, modulus));
  }
}

Contestant* algebraic(const Problem& problem) {
  slong count = problem.size + 1, unknowns = count * count;
  nmod_t modulus = modulus_of(problem);
  auto series = [=](Reader& in) { return in.word(), read_mod_poly(in, modulus); };
  return timed(problem, series, [=](ModPoly& y) {
    ModMatrix a(unknowns, unknowns, modulus.n);
    ModPoly power(modulus);
    nmod_poly_one(power);
    for (slong i = 0; i < count; i++) {
      if (i > 0) nmod_poly_mullow(power, power, y, unknowns);
      for (slong n = 0; n < unknowns; n++)
        for (slong j = 0; j < count && j <= n; j++)
          nmod_mat_entry(a, n, i * count + j) = nmod_poly_get_coeff_ui(power, n - j);
    }
    ModKernel kernel{ModMatrix(unknowns, unknowns, modulus.n), count};
    nmod_mat_nullspace(kernel.basis, a);
    return kernel;
  });
}

const Route routes[] = {
    {"polymat-mul", "FLINT", product<nmod_poly_mat_mul>},
    {"polymat-mul", "FLINT classical", product<nmod_poly_mat_mul_classical>},
    {"polymat-mul", "FLINT Kronecker", product<nmod_poly_mat_mul_KS>},
    {"polymat-mul", "FLINT interpolation", product<nmod_poly_mat_mul_interpolate>},
    {"polymat-det", "FLINT", determinant<nmod_poly_mat_det>},
    {"polymat-det", "FLINT Bareiss", determinant<nmod_poly_mat_det_fflu>},
    {"polymat-det", "FLINT interpolation", determinant<nmod_poly_mat_det_interpolate>},
    {"guess-recurrence", "FLINT", recurrence},
    {"guess-algebraic", "FLINT", algebraic},
};

}  // namespace

extern "C" Peer PEER() { return {nullptr, routes, std::size(routes)}; }
