// NTL's routes for resultants and factoring over Z. This file is compiled once for each build of NTL.
#include <NTL/ZZXFactoring.h>

#include "factors.h"
#include "ntl.h"

namespace NTL {

static void write(Writer& out, const vec_pair_ZZX_long& found) {
  EncodedFactors factors;
  for (const auto& power : found) factors.add(power.a, power.b);
  write(out, factors);
}

}  // namespace NTL

namespace {

constexpr long proven = 1;

// NTL aborts once its table of primes is full.
bool has_enough_primes(const Problem& problem) {
  Reader in{problem.inputs[0]};
  ZZX f = read_integer_poly(in);
  long bits = 2 * deg(f) * (MaxBits(f) + NumBits(deg(f)));
  return bits / (NTL_SP_NBITS - 1) < NTL_MAX_FFTPRIMES;
}

Contestant* resultants(const Problem& problem) {
  if (!has_enough_primes(problem)) return nullptr;
  return binary(problem, read_integer_poly, [] { return ZZ(); },
                [](ZZ& r, auto& a, auto& b) { resultant(r, a, b, proven); });
}

Contestant* discriminants(const Problem& problem) {
  return timed(problem, read_integer_poly, [](ZZX& f) { return discriminant(f, proven); });
}

Contestant* cofactors(const Problem& problem) {
  using Result = std::pair<ZZ, std::pair<ZZX, ZZX>>;
  return binary(problem, read_integer_poly, [] { return Result(); }, [](Result& r, auto& a, auto& b) {
    XGCD(r.first, r.second.first, r.second.second, a, b, proven);
  });
}

Contestant* factoring(const Problem& problem) {
  return timed(problem, read_integer_poly, [](ZZX& f) {
    ZZ content;
    vec_pair_ZZX_long found;
    factor(content, found, f);
    return found;
  });
}

const Route routes[] = {
    {"zx-resultant", NAME, resultants},
    {"zx-discriminant", NAME, discriminants},
    {"zx-xgcd", NAME, cofactors},
    {"zx-factor", NAME, factoring},
};

}  // namespace

extern "C" Peer PEER() { return {nullptr, routes, std::size(routes)}; }
