// The encodings of NTL's integers and polynomials.
#pragma once

#include <NTL/ZZX.h>
#include <NTL/ZZ_limbs.h>
#include <NTL/lzz_pX.h>
#include <NTL/version.h>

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

inline void write(Writer& out, const ZZ& c) {
  out.limbs({sign(c) < 0, {ZZ_limbs_get(c), size_t(c.size())}});
}

inline void write(Writer& out, const ZZX& f) {
  out.word(f.rep.length());
  for (const ZZ& c : f.rep) write(out, c);
}

inline void write(Writer& out, const zz_pX& f) {
  out.word(f.rep.length());
  for (zz_p c : f.rep) out.word(rep(c));
}

}  // namespace NTL

namespace {

using namespace NTL;

inline void read_into(Reader& in, ZZ& c) {
  auto [negative, limbs] = in.limbs();
  ZZ_limbs_set(c, limbs.data(), limbs.size());
  if (negative) NTL::negate(c, c);
}

inline ZZX read_integer_poly(Reader& in) {
  ZZX f;
  f.SetLength(in.word());
  for (ZZ& c : f.rep) read_into(in, c);
  f.normalize();
  return f;
}

inline zz_pX read_mod_poly(Reader& in) {
  zz_pX f;
  f.SetLength(in.word());
  for (zz_p& c : f.rep) c.LoopHole() = in.word();
  f.normalize();
  return f;
}

}  // namespace
