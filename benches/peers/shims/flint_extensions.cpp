// FLINT's routes for polynomials over extension fields, as fq_nmod and as fq_zech.
#include <flint/fq_nmod.h>
#include <flint/fq_nmod_poly.h>
#include <flint/fq_nmod_poly_factor.h>
#include <flint/fq_zech.h>
#include <flint/fq_zech_poly.h>
#include <flint/fq_zech_poly_factor.h>
#include <flint/nmod.h>

#include <cmath>
#include <memory>

#include "factors.h"
#include "flint.h"

namespace {

// The two families of functions differ only in their prefix.
#define FAMILY(Name, T)                                                                   \
  struct Name {                                                                           \
    using Context = T##_ctx_struct;                                                       \
    using Element = T##_struct;                                                           \
    using Poly = T##_poly_struct;                                                         \
    using Factors = T##_poly_factor_struct;                                               \
    static constexpr auto init_field = T##_ctx_init_modulus;                              \
    static constexpr auto clear_field = T##_ctx_clear;                                    \
    static constexpr auto degree = T##_ctx_degree;                                        \
    static constexpr auto init = T##_init, clear = T##_clear;                             \
    static constexpr auto set = T##_set_nmod_poly;                                        \
    static constexpr auto get = T##_get_nmod_poly;                                        \
    static constexpr auto init_poly = T##_poly_init, clear_poly = T##_poly_clear;         \
    static constexpr auto set_coefficient = T##_poly_set_coeff;                           \
    static constexpr auto init_factors = T##_poly_factor_init;                            \
    static constexpr auto clear_factors = T##_poly_factor_clear;                          \
  }
FAMILY(Nmod, fq_nmod);
FAMILY(Zech, fq_zech);

template <class F>
struct Field {
  typename F::Context context;
  nmod_t p;

  explicit Field(const ModPoly& modulus) : p(modulus->mod) { F::init_field(&context, modulus, "a"); }
  ~Field() { F::clear_field(&context); }
};

// A value that clears itself in its field.
template <class F, class T, auto init, auto clear>
struct In {
  T value;
  const Field<F>* field;

  explicit In(const Field<F>* field) : field(field) { init(&value, context()); }
  In(In&& other) noexcept : value(other.value), field(std::exchange(other.field, nullptr)) {}
  ~In() {
    if (field) clear(&value, context());
  }
  auto* context() const { return &field->context; }
};

template <class F>
using Element = In<F, typename F::Element, F::init, F::clear>;

template <class F>
struct Poly : In<F, typename F::Poly, F::init_poly, F::clear_poly> {
  explicit Poly(const Field<F>* field) : Poly::In(field) {}
};

template <class F>
struct Factors : In<F, typename F::Factors, F::init_factors, F::clear_factors> {
  explicit Factors(const Field<F>* field) : Factors::In(field) {}
};

template <class F>
Poly<F> read_poly(Reader& in, const Field<F>* field) {
  Poly<F> f(field);
  Element<F> c(field);
  Words words = in.words();
  size_t k = F::degree(f.context());
  for (size_t i = 0; i < words.size() / k; i++) {
    ModPoly residue(field->p);
    for (size_t j = 0; j < k; j++) nmod_poly_set_coeff_ui(residue, j, words[i * k + j]);
    F::set(&c.value, residue, f.context());
    F::set_coefficient(&f.value, i, &c.value, f.context());
  }
  return f;
}

template <class F>
std::vector<Word> flat(const typename F::Poly& f, const Field<F>* field) {
  std::vector<Word> words;
  for (slong i = 0; i < f.length; i++) {
    ModPoly residue(field->p);
    F::get(residue, f.coeffs + i, &field->context);
    for (slong j = 0; j < F::degree(&field->context); j++) words.push_back(nmod_poly_get_coeff_ui(residue, j));
  }
  return words;
}

template <class F>
void write(Writer& out, const Poly<F>& f) {
  auto words = flat(f.value, f.field);
  out.word(words.size());
  out.append(words);
}

template <class F>
void write(Writer& out, const Factors<F>& found) {
  FactorList list;
  for (slong i = 0; i < found.value.num; i++)
    list.emplace_back(flat(found.value.poly[i], found.field), found.value.exp[i]);
  write_factors(out, list);
}

// The field lasts as long as the process, since inputs and results point to it. Zech's tables are
// only for small ones.
template <class F>
const Field<F>* field_of(const Problem& problem) {
  static std::vector<std::unique_ptr<Field<F>>> fields;
  nmod_t p;
  nmod_init(&p, problem.modulus);
  Reader in{problem.inputs[0]};
  ModPoly modulus = read_mod_poly(in, p);
  if (std::is_same_v<F, Zech> && std::pow(p.n, modulus->length - 1) > 1 << 20) return nullptr;
  return fields.emplace_back(std::make_unique<Field<F>>(modulus)).get();
}

template <class F, auto multiply>
Contestant* product(const Problem& problem) {
  auto* field = field_of<F>(problem);
  if (!field) return nullptr;
  auto read = [=](Reader& in) {
    in.words();
    return std::pair{read_poly(in, field), read_poly(in, field)};
  };
  return timed(problem, read, [=](auto& pair) {
    Poly<F> c(field);
    multiply(&c.value, &pair.first.value, &pair.second.value, c.context());
    return c;
  });
}

template <class F, auto factor>
Contestant* factoring(const Problem& problem) {
  auto* field = field_of<F>(problem);
  if (!field) return nullptr;
  auto read = [=](Reader& in) {
    in.words();
    return read_poly(in, field);
  };
  return timed(problem, read, [=](Poly<F>& f) {
    Factors<F> found(field);
    Element<F> leading(field);
    factor(&found.value, &leading.value, &f.value, f.context());
    return found;
  });
}

const Route routes[] = {
    {"fq-mul", "FLINT", product<Nmod, fq_nmod_poly_mul>},
    {"fq-mul", "FLINT KS", product<Nmod, fq_nmod_poly_mul_KS>},
    {"fq-mul", "FLINT univariate", product<Nmod, fq_nmod_poly_mul_univariate>},
    {"fq-mul", "FLINT Zech", product<Zech, fq_zech_poly_mul>},
    {"fq-factor", "FLINT", factoring<Nmod, fq_nmod_poly_factor>},
    {"fq-factor", "FLINT Zech", factoring<Zech, fq_zech_poly_factor>},
    {"fq-factor", "FLINT Zech Berlekamp", factoring<Zech, fq_zech_poly_factor_with_berlekamp>},
};

}  // namespace

extern "C" Peer PEER() { return {nullptr, routes, std::size(routes)}; }
