// FLINT's types as values that free themselves, and their encodings.
#pragma once

#include <gmp.h>
// After gmp.h, so that FLINT declares its functions on GMP's types.
#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_poly.h>
#include <flint/nmod_poly.h>

#include <algorithm>

#include "shim.h"

#if !FLINT_HAVE_FFT_SMALL || !FLINT_USES_BLAS
#error "FLINT must be built with fft_small and BLAS"
#endif

namespace {

struct Integer : Owned<fmpz, fmpz_clear> {
  Integer() : Owned(fmpz_init) {}
};

struct IntegerPoly : Owned<fmpz_poly_struct, fmpz_poly_clear> {
  IntegerPoly() : Owned(fmpz_poly_init) {}
};

struct ModPoly : Owned<nmod_poly_struct, nmod_poly_clear> {
  explicit ModPoly(nmod_t modulus) : Owned(nmod_poly_init_mod, modulus) {}
};

struct IntegerMatrix : Owned<fmpz_mat_struct, fmpz_mat_clear> {
  IntegerMatrix(slong rows, slong columns) : Owned(fmpz_mat_init, rows, columns) {}
};

inline void read_into(Reader& in, fmpz* value) {
  auto [negative, limbs] = in.limbs();
  if (!limbs.empty()) fmpz_set_ui_array(value, limbs.data(), limbs.size());
  if (negative) fmpz_neg(value, value);
}

inline Integer read_integer(Reader& in) {
  Integer value;
  read_into(in, value);
  return value;
}

inline std::vector<Integer> read_integers(Reader& in) {
  std::vector<Integer> values(in.word());
  for (Integer& value : values) read_into(in, value);
  return values;
}

inline IntegerPoly read_integer_poly(Reader& in) {
  IntegerPoly f;
  slong length = in.word();
  fmpz_poly_fit_length(f, length);
  for (slong i = 0; i < length; i++) read_into(in, f->coeffs + i);
  f->length = length;
  _fmpz_poly_normalise(f);
  return f;
}

inline ModPoly read_mod_poly(Reader& in, nmod_t modulus) {
  ModPoly f(modulus);
  Words coefficients = in.words();
  nmod_poly_fit_length(f, coefficients.size());
  std::ranges::copy(coefficients, f->coeffs);
  f->length = coefficients.size();
  _nmod_poly_normalise(f);
  return f;
}

inline IntegerMatrix read_integer_matrix(Reader& in) {
  auto [rows, columns] = in.shape();
  IntegerMatrix a(rows, columns);
  for (long i = 0; i < rows * columns; i++) read_into(in, a->entries + i);
  return a;
}

inline void write_fmpz(Writer& out, const fmpz* value) {
  Word small = std::labs(*value);
  const Word* limbs = COEFF_IS_MPZ(*value) ? mpz_limbs_read(COEFF_TO_PTR(*value)) : &small;
  out.limbs({fmpz_sgn(value) < 0, {limbs, size_t(fmpz_size(value))}});
}

inline void write(Writer& out, const Integer& value) { write_fmpz(out, value); }

inline void write(Writer& out, const std::vector<Integer>& values) {
  out.word(values.size());
  for (const Integer& value : values) write(out, value);
}

inline void write(Writer& out, const IntegerPoly& f) {
  out.word(f->length);
  for (slong i = 0; i < f->length; i++) write_fmpz(out, f->coeffs + i);
}

inline void write(Writer& out, const ModPoly& f) {
  out.word(f->length);
  out.append({f->coeffs, size_t(f->length)});
}

inline void write(Writer& out, const IntegerMatrix& a) {
  out.shape(a->r, a->c);
  for (slong i = 0; i < a->r * a->c; i++) write_fmpz(out, a->entries + i);
}

}  // namespace
