// NTL's routes modulo a prime of several words. This file is compiled once for each build of NTL.
#include <NTL/ZZ_pXFactoring.h>

#include "factors.h"
#include "ntl.h"

namespace NTL {

static void write(Writer& out, const ZZ_pX& f) { write(out, conv<ZZX>(f)); }

static void write(Writer& out, const vec_pair_ZZ_pX_long& found) {
  EncodedFactors factors;
  for (const auto& power : found) factors.add(conv<ZZX>(power.a), power.b);
  write(out, factors);
}

}  // namespace NTL

namespace {

// Contestants of one problem alone are alive together, so NTL's global modulus serves.
void set_modulus(const Problem& problem) {
  Reader in{problem.inputs[0]};
  ZZ p;
  read_into(in, p);
  ZZ_p::init(p);
}

ZZ_pX read_poly(Reader& in) { return conv<ZZ_pX>(read_integer_poly(in)); }

template <void f(ZZ_pX&, const ZZ_pX&, const ZZ_pX&)>
Contestant* of_two(const Problem& problem) {
  set_modulus(problem);
  auto read = [](Reader& in) {
    in.limbs();
    return std::pair{read_poly(in), read_poly(in)};
  };
  return timed(problem, read, [](auto& operands) {
    ZZ_pX result;
    f(result, operands.first, operands.second);
    return result;
  });
}

Contestant* factoring(const Problem& problem) {
  set_modulus(problem);
  auto read = [](Reader& in) {
    in.limbs();
    return read_poly(in);
  };
  return timed(problem, read, [](ZZ_pX& f) { return CanZass(f); });
}

const Route routes[] = {
    {"long-mul", NAME, of_two<mul>},
    {"long-gcd", NAME, of_two<GCD>},
    {"long-factor", NAME, factoring},
};

}  // namespace

extern "C" Peer PEER() { return {nullptr, routes, std::size(routes)}; }
