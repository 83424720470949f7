// NTL's division, Euclid's algorithm, evaluation and interpolation modulo a word.
// ntl.cpp includes this after its readers.
#pragma once

namespace euclid {

struct Values {
  vec_zz_p all;
  friend void write(Writer& out, const Values& values) {
    out.word(values.all.length());
    for (zz_p c : values.all) out.word(rep(c));
  }
};

vec_zz_p read_vector(Reader& in) {
  vec_zz_p all(INIT_SIZE, in.word());
  for (zz_p& c : all) c.LoopHole() = in.word();
  return all;
}

template <class First, class Second, class Call>
Contestant* on_pairs(const Problem& problem, First first, Second second, Call call) {
  if (!set_modulus(problem.modulus, 2 * problem.size + 1)) return nullptr;
  auto read = [=](Reader& in) { return std::pair{first(in), second(in)}; };
  return timed(problem, read, [=](auto& both) { return call(both.first, both.second); });
}

Contestant* division(const Problem& problem) {
  return on_pairs(problem, read_mod_poly, read_mod_poly, [](zz_pX& a, zz_pX& b) {
    std::pair<zz_pX, zz_pX> result;
    DivRem(result.first, result.second, a, b);
    return result;
  });
}

Contestant* xgcd(const Problem& problem) {
  return on_pairs(problem, read_mod_poly, read_mod_poly, [](zz_pX& a, zz_pX& b) {
    std::pair<zz_pX, std::pair<zz_pX, zz_pX>> result;
    XGCD(result.first, result.second.first, result.second.second, a, b);
    return result;
  });
}

Contestant* resultant(const Problem& problem) {
  return on_pairs(problem, read_mod_poly, read_mod_poly,
                  [](zz_pX& a, zz_pX& b) { return Scalar{Word(rep(NTL::resultant(a, b)))}; });
}

// NTL's evaluation and interpolation are quadratic.
constexpr size_t MOST_POINTS = 1100;

Contestant* evaluation(const Problem& problem) {
  if (problem.size > MOST_POINTS) return nullptr;
  return on_pairs(problem, read_mod_poly, read_vector, [](zz_pX& f, vec_zz_p& points) {
    Values values;
    eval(values.all, f, points);
    return values;
  });
}

Contestant* interpolation(const Problem& problem) {
  if (problem.size > MOST_POINTS) return nullptr;
  return on_pairs(problem, read_vector, read_vector,
                  [](vec_zz_p& points, vec_zz_p& values) { return interpolate(points, values); });
}

}  // namespace euclid
