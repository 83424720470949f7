// NTL's routes. This file is compiled once for each build of NTL.
#include <NTL/ZZX.h>
#include <NTL/ZZ_limbs.h>
#include <NTL/lzz_pX.h>
#include <NTL/version.h>

#include <bit>

#include "ntl_binary.h"
#include "shim.h"

#if defined(__AVX2__) && !(defined(NTL_HAVE_AVX2) && defined(NTL_HAVE_FMA))
#error "NTL must be built with its vector code"
#endif

#ifdef NTL_ENABLE_AVX_FFT
#define NAME "NTL AVX"
#else
#define NAME "NTL"
#endif

// In NTL's namespace, where the timed loop finds them by the types of their arguments.
namespace NTL {

static void write(Writer& out, const ZZX& f) {
  out.word(f.rep.length());
  for (const ZZ& c : f.rep) out.limbs({sign(c) < 0, {ZZ_limbs_get(c), size_t(c.size())}});
}

static void write(Writer& out, const zz_pX& f) {
  out.word(f.rep.length());
  for (zz_p c : f.rep) out.word(rep(c));
}

}  // namespace NTL

namespace {

using namespace NTL;

ZZX read_integer_poly(Reader& in) {
  ZZX f;
  f.SetLength(in.word());
  for (ZZ& c : f.rep) {
    auto [negative, limbs] = in.limbs();
    ZZ_limbs_set(c, limbs.data(), limbs.size());
    if (negative) NTL::negate(c, c);
  }
  f.normalize();
  return f;
}

zz_pX read_mod_poly(Reader& in) {
  zz_pX f;
  f.SetLength(in.word());
  for (zz_p& c : f.rep) c.LoopHole() = in.word();
  f.normalize();
  return f;
}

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
