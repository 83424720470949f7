// FLINT's routes modulo a prime of several words: fmpz_mod_poly, and gr_poly over mpn_mod.
#include "flint.h"
// After flint.h, which brings in GMP first.
#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_poly.h>
#include <flint/fmpz_mod_poly_factor.h>
#include <flint/gr.h>
#include <flint/gr_poly.h>
#include <flint/mpn_mod.h>

#include "factors.h"

namespace {

// The contexts of the latest problem. Contestants of one problem alone are alive together.
fmpz_mod_ctx_t ring;
gr_ctx_t packed;

void set_modulus(const Problem& problem) {
  static Integer current;
  Reader in{problem.inputs[0]};
  Integer p = read_integer(in);
  if (fmpz_equal(p, current)) return;
  if (!fmpz_is_zero(current)) fmpz_mod_ctx_clear(ring), gr_ctx_clear(packed);
  fmpz_set(current, p);
  fmpz_mod_ctx_init(ring, p);
  GR_MUST_SUCCEED(gr_ctx_init_mpn_mod(packed, p));
  GR_MUST_SUCCEED(gr_ctx_set_is_field(packed, T_TRUE));
}

void clear_plain(fmpz_mod_poly_struct* f) { fmpz_mod_poly_clear(f, ring); }
void clear_packed(gr_poly_struct* f) { gr_poly_clear(f, packed); }
void clear_factors(fmpz_mod_poly_factor_struct* found) { fmpz_mod_poly_factor_clear(found, ring); }

struct Plain : Owned<fmpz_mod_poly_struct, clear_plain> {
  Plain() : Owned(fmpz_mod_poly_init, ring) {}
  explicit Plain(Reader& in) : Plain() { fmpz_mod_poly_set_fmpz_poly(*this, read_integer_poly(in), ring); }
};

struct Packed : Owned<gr_poly_struct, clear_packed> {
  Packed() : Owned(gr_poly_init, packed) {}
  explicit Packed(Reader& in) : Packed() {
    GR_MUST_SUCCEED(gr_poly_set_fmpz_poly(*this, read_integer_poly(in), packed));
  }
};

struct Factors : Owned<fmpz_mod_poly_factor_struct, clear_factors> {
  Factors() : Owned(fmpz_mod_poly_factor_init, ring) {}
};

IntegerPoly lifted(const fmpz_mod_poly_struct* f) {
  IntegerPoly lift;
  fmpz_mod_poly_get_fmpz_poly(lift, f, ring);
  return lift;
}

void write(Writer& out, const Plain& f) { write(out, lifted(f)); }

void write(Writer& out, const Packed& f) {
  std::vector<Integer> values(f->length);
  for (slong i = 0; i < f->length; i++)
    GR_MUST_SUCCEED(gr_get_fmpz(values[i], GR_ENTRY(f->coeffs, i, packed->sizeof_elem), packed));
  write(out, values);
}

void write(Writer& out, const Factors& found) {
  EncodedFactors factors;
  for (slong i = 0; i < found->num; i++) factors.add(lifted(found->poly + i), found->exp[i]);
  write(out, factors);
}

template <auto f>
void checked(gr_poly_t result, const gr_poly_t a, const gr_poly_t b, gr_ctx_t context) {
  GR_MUST_SUCCEED(f(result, a, b, context));
}

template <class Poly, auto f, auto& context>
Contestant* of_two(const Problem& problem) {
  set_modulus(problem);
  auto read = [](Reader& in) {
    in.limbs();
    return std::pair{Poly(in), Poly(in)};
  };
  return timed(problem, read, [](auto& operands) {
    Poly result;
    f(result, operands.first, operands.second, context);
    return result;
  });
}

template <auto factor>
Contestant* factoring(const Problem& problem) {
  set_modulus(problem);
  auto read = [](Reader& in) {
    in.limbs();
    return Plain(in);
  };
  return timed(problem, read, [](Plain& f) {
    Factors found;
    factor(found, f, ring);
    return found;
  });
}

const Route routes[] = {
    {"long-mul", "FLINT", of_two<Plain, fmpz_mod_poly_mul, ring>},
    {"long-mul", "FLINT mpn_mod", of_two<Packed, checked<gr_poly_mul>, packed>},
    {"long-gcd", "FLINT", of_two<Plain, fmpz_mod_poly_gcd, ring>},
    {"long-gcd", "FLINT mpn_mod", of_two<Packed, checked<gr_poly_gcd>, packed>},
    {"long-factor", "FLINT", factoring<fmpz_mod_poly_factor>},
};

}  // namespace

extern "C" Peer PEER() { return {nullptr, routes, std::size(routes)}; }
