// NTL's polynomials over F_2, for the routes in ntl.cpp.
#pragma once

#include <NTL/GF2XFactoring.h>

#include <algorithm>

#include "shim.h"

namespace NTL {

static void write(Writer& out, const GF2X& f) {
  out.word(f.xrep.length());
  out.append({f.xrep.elts(), size_t(f.xrep.length())});
}

// In ascending order as binary numbers.
static void write(Writer& out, vec_pair_GF2X_long powers) {
  std::sort(powers.begin(), powers.end(), [](const auto& p, const auto& q) {
    long difference = deg(p.a + q.a);
    return difference >= 0 && IsOne(coeff(q.a, difference));
  });
  out.word(powers.length());
  for (const auto& power : powers) {
    write(out, power.a);
    out.word(power.b);
  }
}

// A GF2X that is read and written with a word for each coefficient.
struct Unpacked : GF2X {
  friend void write(Writer& out, const Unpacked& f) {
    out.word(deg(f) + 1);
    for (long i = 0; i <= deg(f); i++) out.word(rep(coeff(f, i)));
  }
};

}  // namespace NTL

namespace bits {

using namespace NTL;

inline GF2X read(Reader& in) {
  Words words = in.words();
  return GF2XFromBytes(reinterpret_cast<const unsigned char*>(words.data()), words.size_bytes());
}

inline Unpacked read_unpacked(Reader& in) {
  Unpacked f;
  Words residues = in.words();
  for (size_t i = residues.size(); i--;) SetCoeff(f, i, residues[i]);
  return f;
}

template <void f(GF2X&, const GF2X&, const GF2X&)>
Contestant* on_pair(const Problem& problem) {
  return binary(problem, read, [] { return GF2X(); }, f);
}

inline Contestant* unpacked_product(const Problem& problem) {
  if (problem.modulus != 2) return nullptr;
  return binary(problem, read_unpacked, [] { return Unpacked(); },
                [](GF2X& c, const GF2X& a, const GF2X& b) { mul(c, a, b); });
}

inline Contestant* division(const Problem& problem) {
  return binary(problem, read, [] { return std::pair<GF2X, GF2X>(); },
                [](auto& out, const GF2X& a, const GF2X& b) { DivRem(out.first, out.second, a, b); });
}

inline Contestant* factoring(const Problem& problem) {
  return timed(problem, read, [](const GF2X& f) { return CanZass(f); });
}

}  // namespace bits
