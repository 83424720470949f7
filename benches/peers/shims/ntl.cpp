// NTL's routes for products, gcds and prime fields. This file is compiled once for each build of NTL.
#include "ntl.h"

#include <NTL/BasicThreadPool.h>

#include <bit>

#include "ntl_binary.h"

namespace {

// Sets the modulus for products up to this length, with as few transform primes as NTL allows.
bool set_modulus(Word p, size_t length) {
  int levels = std::max<int>(std::bit_width(length - 1), 4);
  if (p >= Word(NTL_SP_BOUND) || levels > NTL_FFTMaxRoot) return false;
  if (std::countr_zero(p - 1) >= std::max(levels, 10) && ProbPrime(p))
    zz_p::UserFFTInit(p);
  else
    zz_p::init(p, levels);
  return true;
}

template <void f(ZZX&, const ZZX&, const ZZX&)>
Contestant* on_integer_polys(const Problem& problem) {
  return binary(problem, read_integer_poly, [] { return ZZX(); }, f);
}

template <void f(zz_pX&, const zz_pX&, const zz_pX&)>
Contestant* on_mod_polys(const Problem& problem) {
  if (!set_modulus(problem.modulus, 2 * problem.size - 1)) return nullptr;
  return binary(problem, read_mod_poly, [] { return zz_pX(); }, f);
}

#include "ntl_euclid.h"
}  // namespace

#include "ntl_factor.h"

namespace {

const Route routes[] = {
    {"mod-mul", NAME, on_mod_polys<mul>},
#ifdef NTL_ENABLE_AVX_FFT
    // NTL's crossovers suit its scalar transform, so its chooser is late to take the vector one.
    {"mod-mul", "NTL AVX FFT",
     [](const Problem& p) { return p.size <= 500 ? on_mod_polys<FFTMul>(p) : nullptr; }},
#else
    {"mod-mul", "NTL GF2X", bits::unpacked_product},
    {"bits-mul", "NTL GF2X", bits::on_pair<mul>},
    {"bits-div", "NTL GF2X", bits::division},
    {"bits-gcd", "NTL GF2X", bits::on_pair<GCD>},
    {"bits-factor", "NTL GF2X", bits::factoring},
#endif
    {"mod-divrem", NAME, euclid::division},
    {"mod-gcd", NAME, on_mod_polys<GCD>},
    {"mod-xgcd", NAME, euclid::xgcd},
    {"mod-resultant", NAME, euclid::resultant},
    {"mod-eval", NAME, euclid::evaluation},
    {"mod-interpolate", NAME, euclid::interpolation},
    {"mod-mulmod", NAME, modulo_prepared<MulMod>},
    {"mod-compose", NAME, modulo_prepared<CompMod>},
    {"mod-factor", NAME, factoring<CanZass>},
    {"mod-factor", NAME " Berlekamp",
     [](const Problem& p) { return p.size <= 600 ? factoring<berlekamp>(p) : nullptr; }},
    {"mod-roots", NAME, split_roots},
    {"zx-mul", NAME, on_integer_polys<mul>},
    {"zx-gcd", NAME, on_integer_polys<GCD>},
};

}  // namespace

extern "C" Peer PEER() { return {NAME " " NTL_VERSION, routes, std::size(routes)}; }

#define JOINED(a, b) a##b
#define NAMED_AFTER(peer, ending) JOINED(peer, ending)
extern "C" void NAMED_AFTER(PEER, _use_threads)(int count) { SetNumThreads(count); }
