// NTL's route for far-off terms. This file is compiled once for each build of NTL.
#include "ntl.h"

#include <bit>

namespace {

struct Sequence {
  zz_pX characteristic, initial;
  long index;
};

// x^N modulo the characteristic polynomial, and its dot product with the first terms.
Contestant* term(const Problem& problem) {
  int levels = std::max<int>(std::bit_width(2 * problem.size), 10);
  if (std::countr_zero(problem.modulus - 1) < levels) return nullptr;
  zz_p::UserFFTInit(problem.modulus);
  auto read = [](Reader& in) { return Sequence{read_mod_poly(in), read_mod_poly(in), long(in.word())}; };
  return timed(problem, read, [](Sequence& a) {
    zz_pX power;
    PowerXMod(power, a.index, zz_pXModulus(a.characteristic));
    return Scalar{Word(rep(project(a.initial.rep, power)))};
  });
}

const Route routes[] = {{"far-term", NAME, term}};

}  // namespace

extern "C" Peer PEER() { return {nullptr, routes, std::size(routes)}; }
