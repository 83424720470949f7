// NTL's routes for power series. This file is compiled once for each build of NTL.
#include "ntl.h"

#include <bit>

namespace {

// Sets the modulus for products of twice the size, with as few transform primes as NTL allows.
bool set_modulus(const Problem& problem) {
  int levels = std::max<int>(std::bit_width(2 * problem.size), 10);
  if (problem.modulus >= Word(NTL_SP_BOUND) || levels > NTL_FFTMaxRoot) return false;
  if (std::countr_zero(problem.modulus - 1) >= levels)
    zz_p::UserFFTInit(problem.modulus);
  else
    zz_p::init(problem.modulus, levels);
  return true;
}

Contestant* inverse(const Problem& problem) {
  if (!set_modulus(problem)) return nullptr;
  return timed(problem, read_mod_poly, [n = problem.size](zz_pX& f) { return InvTrunc(f, n); });
}

// NTL has no composition of series but that modulo x^n, which is hopeless at the larger sizes.
Contestant* composition(const Problem& problem) {
  if (problem.size > 10000 || !set_modulus(problem)) return nullptr;
  zz_pXModulus power(zz_pX(INIT_MONO, problem.size));
  auto call = [=](zz_pX& result, zz_pX& f, zz_pX& g) { CompMod(result, f, g, power); };
  return binary(problem, read_mod_poly, [] { return zz_pX(); }, call);
}

const Route routes[] = {{"series-inverse", NAME, inverse}, {"series-compose", NAME, composition}};

}  // namespace

extern "C" Peer PEER() { return {nullptr, routes, std::size(routes)}; }
