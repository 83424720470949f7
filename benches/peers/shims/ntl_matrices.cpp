// NTL's routes for matrices and lattices.
#include <NTL/LLL.h>
#include <NTL/mat_GF2.h>
#include <NTL/mat_poly_ZZ.h>
#include <NTL/mat_poly_lzz_p.h>

#include "ntl.h"

namespace NTL {

static void write(Writer& out, zz_p c) { out.word(rep(c)); }

static void write(Writer& out, GF2 c) { out.word(rep(c)); }

template <class T>
static void write(Writer& out, const Mat<T>& a) {
  out.shape(a.NumRows(), a.NumCols());
  for (long i = 0; i < a.NumRows(); i++)
    for (long j = 0; j < a.NumCols(); j++) write(out, a[i][j]);
}

}  // namespace NTL

namespace {

template <class T>
Mat<T> read_matrix(Reader& in) {
  auto [rows, columns] = in.shape();
  Mat<T> a(INIT_SIZE, rows, columns);
  for (long i = 0; i < rows; i++)
    for (long j = 0; j < columns; j++) {
      if constexpr (std::is_same_v<T, ZZ>)
        read_into(in, a[i][j]);
      else
        a[i][j] = long(in.word());
    }
  return a;
}

// Whether matrices over T suit the problem. If so, they are made ready.
template <class T>
bool enter(const Problem& problem) {
  if constexpr (std::is_same_v<T, GF2>) return problem.modulus == 2;
  if constexpr (std::is_same_v<T, zz_p>) {
    if (problem.modulus == 2 || problem.modulus >= Word(NTL_SP_BOUND)) return false;
    zz_p::init(problem.modulus);
  }
  return true;
}

template <class T>
Contestant* product(const Problem& problem) {
  if (!enter<T>(problem)) return nullptr;
  return binary(problem, read_matrix<T>, [] { return Mat<T>(); },
                [](Mat<T>& c, auto& a, auto& b) { mul(c, a, b); });
}

// result = f(a), with `f(result, a)`.
template <class T, class Result, auto f>
Contestant* unary(const Problem& problem) {
  if (!enter<T>(problem)) return nullptr;
  return timed(problem, read_matrix<T>, [](const Mat<T>& a) {
    Result result;
    f(result, a);
    return result;
  });
}

constexpr auto det = [](auto& d, auto& a) { determinant(d, a); };
constexpr auto inverse = [](auto& b, auto& a) { inv(b, a); };
constexpr auto rank_of = [](Scalar& r, auto a) { r.value = gauss(a); };
constexpr auto charpoly = [](auto& f, auto& a) { CharPoly(f, a); };
constexpr auto proven_det = [](ZZ& d, auto& a) { determinant(d, a, 1); };
constexpr auto proven_charpoly = [](ZZX& f, auto& a) { CharPoly(f, a, 1); };
constexpr auto lll = [](mat_ZZ& b, auto& a) { LLL_XD(b = a, 0.99); };

// It is put in lowest terms only when written, which is not timed.
struct Solution {
  vec_ZZ numerator;
  ZZ denominator;

  friend void write(Writer& out, const Solution& x) {
    ZZ common = x.denominator;
    for (const ZZ& c : x.numerator) GCD(common, common, c);
    common *= sign(x.denominator);
    out.shape(x.numerator.length(), 1);
    for (const ZZ& c : x.numerator) write(out, c / common);
    write(out, x.denominator / common);
  }
};

// NTL solves x a = b for a row x.
template <bool lifting>
Contestant* solution(const Problem& problem) {
  auto read = [](Reader& in) { return transpose(read_matrix<ZZ>(in)); };
  return binary(problem, read, [] { return Solution(); }, [](Solution& x, auto& a, auto& b) {
    if (lifting)
      solve1(x.denominator, x.numerator, a, b[0]);
    else
      solve(x.denominator, x.numerator, a, b[0], 1);
  });
}

Contestant* mod_solution(const Problem& problem) {
  if (!enter<zz_p>(problem)) return nullptr;
  return binary(problem, read_matrix<zz_p>, [] { return mat_zz_p(); }, [](mat_zz_p& x, auto& a, auto& b) {
    zz_p determinant;
    mat_zz_p row(INIT_SIZE, 1, a.NumRows());
    solve(determinant, a, row[0], transpose(b)[0]);
    transpose(x, row);
  });
}

const Route routes[] = {
    {"mat-mul", NAME, product<zz_p>},
    {"mat-det", NAME, unary<zz_p, zz_p, det>},
    {"mat-rank", NAME, unary<zz_p, Scalar, rank_of>},
    {"mat-inverse", NAME, unary<zz_p, mat_zz_p, inverse>},
    {"mat-solve", NAME, mod_solution},
    {"mat-charpoly", NAME, unary<zz_p, zz_pX, charpoly>},
    {"mat-mul", "NTL GF2", product<GF2>},
    {"mat-rank", "NTL GF2", unary<GF2, Scalar, rank_of>},
    {"mat-inverse", "NTL GF2", unary<GF2, mat_GF2, inverse>},
    {"zmat-mul", NAME, product<ZZ>},
    {"zmat-det", NAME, unary<ZZ, ZZ, proven_det>},
    {"zmat-solve", NAME, solution<true>},
    {"zmat-solve", NAME " modular", solution<false>},
    {"zmat-charpoly", NAME, unary<ZZ, ZZX, proven_charpoly>},
    {"lll", NAME, unary<ZZ, mat_ZZ, lll>},
};

}  // namespace

extern "C" Peer PEER() { return {nullptr, routes, std::size(routes)}; }
