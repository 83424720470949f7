// NTL's routes for arithmetic modulo a polynomial, factoring and roots. Part of ntl.cpp.
#pragma once

#include <NTL/lzz_pXFactoring.h>

#include "factors.h"

namespace NTL {

static void write(Writer& out, const vec_pair_zz_pX_long& found) {
  FactorList list;
  for (auto& [f, multiplicity] : found) {
    list.emplace_back(std::vector<Word>(), multiplicity);
    for (zz_p c : f.rep) list.back().first.push_back(rep(c));
  }
  write_factors(out, list);
}

}  // namespace NTL

namespace {

// result = operation(a, b) modulo a prepared f.
template <void operation(zz_pX&, const zz_pX&, const zz_pX&, const zz_pXModulus&)>
Contestant* modulo_prepared(const Problem& problem) {
  struct Input {
    zz_pX a, b;
    zz_pXModulus f;
  };
  if (!set_modulus(problem.modulus, 2 * problem.size)) return nullptr;
  auto read = [](Reader& in) {
    return Input{read_mod_poly(in), read_mod_poly(in), zz_pXModulus(read_mod_poly(in))};
  };
  return timed(problem, read, [](Input& input) {
    zz_pX result;
    operation(result, input.a, input.b, input.f);
    return result;
  });
}

template <void factor(vec_pair_zz_pX_long&, const zz_pX&, long)>
Contestant* factoring(const Problem& problem) {
  if (!set_modulus(problem.modulus, 2 * problem.size + 1)) return nullptr;
  return timed(problem, read_mod_poly, [](zz_pX& f) {
    vec_pair_zz_pX_long found;
    factor(found, f, 0);
    return found;
  });
}

Contestant* split_roots(const Problem& problem) {
  if (!set_modulus(problem.modulus, 2 * problem.size + 1)) return nullptr;
  return timed(problem, read_mod_poly, [](zz_pX& f) {
    Roots roots;
    for (zz_p root : FindRoots(f)) roots.values.push_back(rep(root));
    return roots;
  });
}

}  // namespace
