// PARI's routes, in this process and on one thread.
#include "factors.h"
#include "shim.h"
// Last, for its macros.
#include <pari/pari.h>

namespace {

// PARI leaves GMP's allocator as it is, since the other peers share it.
void start() {
  static bool started = false;
  if (std::exchange(started, true)) return;
  pari_init_opts(1 << 20, 500'000, INIT_JMPm | INIT_DFTm | INIT_noIMTm | INIT_noINTGMPm);
  pari_mt_nbthreads = 1;
  DEBUGMEM = 0;
  paristack_setsize(size_t(1) << 28, size_t(1) << 33);
}

GEN read_integer(Reader& in) {
  auto [negative, limbs] = in.limbs();
  if (limbs.empty()) return gen_0;
  GEN value = negative ? cgetineg(limbs.size() + 2) : cgetipos(limbs.size() + 2);
  for (size_t i = 0; i < limbs.size(); i++) *int_W(value, i) = limbs[i];
  return value;
}

void write_integer(Writer& out, GEN value) {
  std::vector<Word> limbs(lgefint(value) - 2);
  for (size_t i = 0; i < limbs.size(); i++) limbs[i] = *int_W(value, i);
  out.limbs({signe(value) < 0, limbs});
}

template <GEN read(Reader&)>
GEN read_list(Reader& in) {
  GEN list = cgetg(in.word() + 1, t_VEC);
  for (long i = 1; i < lg(list); i++) gel(list, i) = read(in);
  return list;
}

void write_integers(Writer& out, GEN list) {
  out.word(lg(list) - 1);
  for (long i = 1; i < lg(list); i++) write_integer(out, gel(list, i));
}

template <GEN read(Reader&) = read_integer, long variable = 0>
GEN read_poly(Reader& in) { return RgV_to_RgX(read_list<read>(in), variable); }

void write_poly(Writer& out, GEN f) {
  write_integers(out, typ(f) == t_POL ? RgX_to_RgC(f, lgpol(f)) : mkvec(f));
}

GEN read_mod_poly(Reader& in) {
  Words residues = in.words();
  GEN list = cgetg(residues.size() + 1, t_VECSMALL);
  std::ranges::copy(residues, list + 1);
  return Flv_to_Flx(list, evalvarn(1));
}

void write_mod_poly(Writer& out, GEN f) {
  out.word(lgpol(f));
  for (long i = 2; i < lg(f); i++) out.word(f[i]);
}

// PARI's lattices are spanned by columns, and its Hermite form starts from the last row. So a
// matrix is reflected in its antidiagonal, both when read and when written.
GEN read_matrix(Reader& in) {
  auto [rows, columns] = in.shape();
  GEN a = zeromatcopy(columns, rows);
  for (long i = rows; i > 0; i--)
    for (long j = columns; j > 0; j--) gcoeff(a, j, i) = read_integer(in);
  return a;
}

void write_matrix(Writer& out, GEN a) {
  out.shape(lg(a) - 1, nbrows(a));
  for (long i = lg(a) - 1; i > 0; i--)
    for (long j = nbrows(a); j > 0; j--) write_integer(out, gcoeff(a, j, i));
}

// A value on PARI's stack, with all that was left there in making it.
template <void encode(Writer&, GEN)>
struct Result {
  pari_sp top;
  GEN value;

  Result(pari_sp top, GEN value) : top(top), value(value) {}
  Result(Result&& other) : top(other.top), value(std::exchange(other.value, nullptr)) {}
  ~Result() {
    if (value) set_avma(top);
  }
  friend void write(Writer& out, const Result& result) { encode(out, result.value); }
};

inline void free_clone(GEN* value) { gunclone(*value); }

// The contestant that is timed on `call(x)`, where x is the vector of the operands.
template <GEN read(Reader&), int operands, void encode(Writer&, GEN)>
Contestant* on(const Problem& problem, auto call) {
  start();
  auto read_all = [](Reader& in) {
    pari_sp top = avma;
    GEN all = cgetg(operands + 1, t_VEC);
    for (int i = 1; i <= operands; i++) gel(all, i) = read(in);
    Owned<GEN, free_clone> clone([=](GEN* place) { *place = gclone(all); });
    set_avma(top);
    return clone;
  };
  return timed(problem, read_all, [=](GEN* x) {
    pari_sp top = avma;
    return Result<encode>(top, call(*x));
  });
}

template <GEN read(Reader&), GEN f(GEN), void encode(Writer&, GEN)>
Contestant* of_one(const Problem& problem) {
  return on<read, 1, encode>(problem, [](GEN x) { return f(gel(x, 1)); });
}

template <GEN read(Reader&), GEN f(GEN, GEN), void encode(Writer&, GEN)>
Contestant* of_two(const Problem& problem) {
  return on<read, 2, encode>(problem, [](GEN x) { return f(gel(x, 1), gel(x, 2)); });
}

GEN modular_hnf(GEN a) { return ZM_hnfmod(a, absi(ZM_det(a))); }

void write_ascending(Writer& out, GEN diagonal) { write_integers(out, vecreverse(diagonal)); }

GEN lll_basis(GEN a) { return vecreverse(ZM_lll(vecreverse(a), 0.99, LLL_INPLACE)); }

GEN subresultant(GEN a, GEN b) { return RgX_resultant_all(a, b, nullptr); }

GEN any_resultant(GEN a, GEN b) { return polresultant0(a, b, -1, 0); }

// The cofactors from the resultant and an inverse modulo b, which are both multi-modular.
GEN modular_cofactors(GEN a, GEN b) {
  GEN r = ZX_resultant(a, b), u = RgX_Rg_mul(QXQ_inv(a, b), r);
  return mkvec3(u, RgX_div(Z_ZX_sub(r, ZX_mul(u, a)), b), r);
}

void write_cofactors(Writer& out, GEN all) {
  write_integer(out, gel(all, 3));
  write_poly(out, gel(all, 1));
  write_poly(out, gel(all, 2));
}

struct Factor {
  GEN f;

  friend void write(Writer& out, Factor factor) {
    write_poly(out, signe(leading_coeff(factor.f)) < 0 ? ZX_neg(factor.f) : factor.f);
  }
};

void write_factorization(Writer& out, GEN found) {
  EncodedFactors factors;
  for (long i = 1; i <= nbrows(found); i++)
    factors.add(Factor{gcoeff(found, i, 1)}, itou(gcoeff(found, i, 2)));
  write(out, factors);
}

// A modulus, then the terms of a series.
GEN read_mod_series(Reader& in) {
  GEN p = utoi(in.word()), f = Flx_to_ZX(read_mod_poly(in));
  // The first variable is kept for the equation.
  setvarn(f, 1);
  return RgX_to_ser(FpX_to_mod(f, p), lg(f));
}

// The equation and the modulus. Some of its coefficients are plain integers.
void write_monic_equation(Writer& out, GEN both) {
  Word p = itou(gel(both, 2));
  GEN rows = ZXX_to_FlxX(liftint(gel(both, 1)), p, 1);
  Word unit = Fl_inv(Flx_lead(leading_coeff(rows)), p);
  out.word(lgpol(rows));
  for (long i = 2; i < lg(rows); i++) write_mod_poly(out, Flx_Fl_mul(gel(rows, i), unit, p));
}

Contestant* algebraic(const Problem& problem) {
  auto call = [n = problem.size, p = problem.modulus](GEN x) {
    return mkvec2(seralgdep(gel(x, 1), n, n), utoi(p));
  };
  return on<read_mod_series, 1, write_monic_equation>(problem, call);
}

struct Prime {
  GEN p;

  friend void write(Writer& out, Prime prime) { write_integer(out, prime.p); }
};

void write_primes(Writer& out, GEN found) {
  EncodedFactors factors;
  for (long i = 1; i <= nbrows(found); i++)
    factors.add(Prime{gcoeff(found, i, 1)}, itou(gcoeff(found, i, 2)));
  write(out, factors);
}

// Without rho, SQUFOF and the first elliptic curves.
GEN sieved(GEN n) { return factorint(n, 2 | 4); }

Contestant* bivariate_mod(const Problem& problem) {
  return on<read_poly<read_mod_poly>, 2, write_mod_poly>(problem, [p = problem.modulus](GEN x) {
    return FlxX_resultant(gel(x, 1), gel(x, 2), p, evalvarn(1));
  });
}

const Route routes[] = {
    {"zmat-hnf", "PARI", of_one<read_matrix, ZM_hnf, write_matrix>},
    {"zmat-hnf", "PARI modular", of_one<read_matrix, modular_hnf, write_matrix>},
    {"zmat-snf", "PARI", of_one<read_matrix, ZM_snf, write_ascending>},
    {"zx-resultant", "PARI", of_two<read_poly, ZX_resultant, write_integer>},
    {"zx-resultant", "PARI subresultant", of_two<read_poly, subresultant, write_integer>},
    {"zx-discriminant", "PARI", of_one<read_poly, ZX_disc, write_integer>},
    {"zx-xgcd", "PARI", of_two<read_poly, polresultantext, write_cofactors>},
    {"zx-xgcd", "PARI modular", of_two<read_poly, modular_cofactors, write_cofactors>},
    {"zx-factor", "PARI", of_one<read_poly, ZX_factor, write_factorization>},
    {"int-factor", "PARI", of_one<read_integer, Z_factor, write_primes>},
    {"int-factor", "PARI sieve", of_one<read_integer, sieved, write_primes>},
    {"lll", "PARI", of_one<read_matrix, lll_basis, write_matrix>},
    {"xy-resultant", "PARI", of_two<read_poly<read_poly<read_integer, 1>>, any_resultant, write_poly>},
    {"xy-mod-resultant", "PARI", bivariate_mod},
    {"guess-algebraic", "PARI", algebraic},
};

}  // namespace

extern "C" Peer PEER() { return {PARIVERSION, routes, std::size(routes)}; }
