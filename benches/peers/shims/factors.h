// Factors and roots, which each peer finds in its own order. They are sorted when written.
#pragma once

#include <algorithm>

#include "shim.h"

// The ascending coefficients of each factor, and its multiplicity.
using FactorList = std::vector<std::pair<std::vector<Word>, Word>>;

inline void write_factors(Writer& out, FactorList list) {
  std::ranges::sort(list);
  out.word(list.size());
  for (auto& [coefficients, multiplicity] : list) {
    out.word(coefficients.size());
    out.append(coefficients);
    out.word(multiplicity);
  }
}

struct Roots {
  std::vector<Word> values;

  friend void write(Writer& out, Roots roots) {
    std::ranges::sort(roots.values);
    out.word(roots.values.size());
    out.append(roots.values);
  }
};

// Factors over Z, each encoded with its multiplicity after it.
struct EncodedFactors {
  std::vector<std::vector<Word>> all;

  void add(const auto& factor, Word multiplicity) {
    Writer out;
    write(out, factor);
    out.word(multiplicity);
    all.push_back(out.all);
  }
  friend void write(Writer& out, EncodedFactors factors) {
    std::ranges::sort(factors.all);
    out.word(factors.all.size());
    for (auto& factor : factors.all) out.append(factor);
  }
};
