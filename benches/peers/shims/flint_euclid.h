// FLINT's division, Euclid's algorithm, evaluation and interpolation modulo a word.
#pragma once

#include <flint/nmod.h>

#include <memory>

#include "flint.h"

namespace {
namespace euclid {

struct Values {
  std::unique_ptr<Word[]> all;
  size_t count;
  friend void write(Writer& out, const Values& values) {
    out.word(values.count);
    out.append({values.all.get(), values.count});
  }
};

nmod_t modulus_of(const Problem& problem) {
  nmod_t modulus;
  nmod_init(&modulus, problem.modulus);
  return modulus;
}

std::vector<Word> read_words(Reader& in) {
  Words words = in.words();
  return {words.begin(), words.end()};
}

template <class Call>
Contestant* on_pairs(const Problem& problem, Call call) {
  nmod_t modulus = modulus_of(problem);
  auto read = [=](Reader& in) {
    return std::pair{read_mod_poly(in, modulus), read_mod_poly(in, modulus)};
  };
  return timed(problem, read, [=](auto& both) { return call(both.first, both.second); });
}

Contestant* division(const Problem& problem) {
  return on_pairs(problem, [](ModPoly& a, ModPoly& b) {
    std::pair<ModPoly, ModPoly> result(a->mod, a->mod);
    nmod_poly_divrem(result.first, result.second, a, b);
    return result;
  });
}

Contestant* xgcd(const Problem& problem) {
  return on_pairs(problem, [](ModPoly& a, ModPoly& b) {
    std::pair result{ModPoly(a->mod), std::pair<ModPoly, ModPoly>(a->mod, a->mod)};
    nmod_poly_xgcd(result.first, result.second.first, result.second.second, a, b);
    return result;
  });
}

Contestant* resultant(const Problem& problem) {
  return on_pairs(problem, [](ModPoly& a, ModPoly& b) { return Scalar{nmod_poly_resultant(a, b)}; });
}

// A named route stops at a size past which the chooser is sure to do as well.
template <auto f, size_t largest = SIZE_MAX>
Contestant* evaluation(const Problem& problem) {
  if (problem.size > largest) return nullptr;
  nmod_t modulus = modulus_of(problem);
  auto read = [=](Reader& in) { return std::pair{read_mod_poly(in, modulus), read_words(in)}; };
  return timed(problem, read, [](auto& input) {
    size_t count = input.second.size();
    Values values{std::make_unique_for_overwrite<Word[]>(count), count};
    f(values.all.get(), input.first, input.second.data(), count);
    return values;
  });
}

template <auto f>
Contestant* interpolation(const Problem& problem) {
  nmod_t modulus = modulus_of(problem);
  auto read = [](Reader& in) { return std::pair{read_words(in), read_words(in)}; };
  return timed(problem, read, [=](auto& input) {
    ModPoly result(modulus);
    f(result, input.first.data(), input.second.data(), input.first.size());
    return result;
  });
}

}  // namespace euclid
}  // namespace
