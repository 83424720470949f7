// FLINT's resultants and factoring in two variables. A polynomial is the list of its coefficients in
// y, which is eliminated; they are polynomials in x.
#include <flint/fmpz_mpoly.h>
#include <flint/gr.h>
#include <flint/gr_poly.h>
#include <flint/nmod.h>
#include <flint/nmod_mpoly.h>
#include <flint/nmod_mpoly_factor.h>

#include <memory>

#include "factors.h"
#include "flint.h"

namespace {

// A value of a C library that needs its context to be cleared.
template <class T, auto init, auto clear, class Context>
std::shared_ptr<T> make(std::shared_ptr<Context> context) {
  std::shared_ptr<T> value(new T, [=](T* value) {
    clear(value, context.get());
    delete value;
  });
  init(value.get(), context.get());
  return value;
}

template <class Context, auto clear>
std::shared_ptr<Context> make_context(auto init, auto... arguments) {
  std::shared_ptr<Context> context(new Context, [](Context* context) {
    clear(context);
    delete context;
  });
  init(context.get(), arguments...);
  return context;
}

Contestant* sparse(const Problem& problem) {
  auto ring = make_context<fmpz_mpoly_ctx_struct, fmpz_mpoly_ctx_clear>(fmpz_mpoly_ctx_init, 2, ORD_LEX);
  auto blank = [=] { return make<fmpz_mpoly_struct, fmpz_mpoly_init, fmpz_mpoly_clear>(ring); };
  auto read = [=](Reader& in) {
    auto f = blank();
    for (ulong j = 0, count = in.word(); j < count; j++) {
      IntegerPoly c = read_integer_poly(in);
      for (slong i = 0; i < c->length; i++) {
        ulong exponents[] = {j, ulong(i)};
        fmpz_mpoly_set_coeff_fmpz_ui(f.get(), c->coeffs + i, exponents, ring.get());
      }
    }
    return f;
  };
  return binary(problem, read, [] { return IntegerPoly(); }, [=](IntegerPoly& r, auto& a, auto& b) {
    auto result = blank();
    fmpz_mpoly_resultant(result.get(), a.get(), b.get(), 0, ring.get());
    fmpz_mpoly_get_fmpz_poly(r, result.get(), 1, ring.get());
  });
}

Contestant* sparse_mod(const Problem& problem) {
  nmod_t p;
  nmod_init(&p, problem.modulus);
  auto ring =
      make_context<nmod_mpoly_ctx_struct, nmod_mpoly_ctx_clear>(nmod_mpoly_ctx_init, 2, ORD_LEX, p.n);
  auto blank = [=] { return make<nmod_mpoly_struct, nmod_mpoly_init, nmod_mpoly_clear>(ring); };
  auto read = [=](Reader& in) {
    auto f = blank();
    for (ulong j = 0, count = in.word(); j < count; j++) {
      Words c = in.words();
      for (ulong i = 0; i < c.size(); i++) {
        ulong exponents[] = {j, i};
        nmod_mpoly_set_coeff_ui_ui(f.get(), c[i], exponents, ring.get());
      }
    }
    return f;
  };
  return binary(problem, read, [=] { return ModPoly(p); }, [=](ModPoly& r, auto& a, auto& b) {
    auto result = blank();
    nmod_mpoly_resultant(result.get(), a.get(), b.get(), 0, ring.get());
    nmod_mpoly_get_nmod_poly(r, result.get(), 1, ring.get());
  });
}

// As polynomials over the ring of dense polynomials in x.
Contestant* dense(const Problem& problem) {
  auto ring = make_context<gr_ctx_struct, gr_ctx_clear>(gr_ctx_init_fmpz_poly);
  auto read = [=](Reader& in) {
    auto f = make<gr_poly_struct, gr_poly_init, gr_poly_clear>(ring);
    for (slong j = 0, count = in.word(); j < count; j++) {
      IntegerPoly c = read_integer_poly(in);
      GR_MUST_SUCCEED(gr_poly_set_coeff_scalar(f.get(), j, c.operator->(), ring.get()));
    }
    return f;
  };
  return binary(problem, read, [] { return IntegerPoly(); }, [=](IntegerPoly& r, auto& a, auto& b) {
    GR_MUST_SUCCEED(gr_poly_resultant(r.operator->(), a.get(), b.get(), ring.get()));
  });
}

// With x as the first variable, FLINT's monic factors are ours.
struct Factors {
  std::shared_ptr<nmod_mpoly_ctx_struct> ring;
  std::shared_ptr<nmod_mpoly_factor_struct> found;

  friend void write(Writer& out, const Factors& factors) {
    FactorList list;
    for (slong k = 0; k < factors.found->num; k++) {
      const nmod_mpoly_struct* f = factors.found->poly + k;
      std::vector<std::vector<Word>> rows;
      for (slong term = 0; term < f->length; term++) {
        ulong e[2];
        nmod_mpoly_get_term_exp_ui(e, f, term, factors.ring.get());
        if (rows.size() <= e[1]) rows.resize(e[1] + 1);
        if (rows[e[1]].size() <= e[0]) rows[e[1]].resize(e[0] + 1);
        rows[e[1]][e[0]] = f->coeffs[term];
      }
      Writer encoded;
      encoded.word(rows.size());
      for (auto& row : rows) {
        encoded.word(row.size());
        encoded.append(row);
      }
      list.emplace_back(encoded.all, fmpz_get_ui(factors.found->exp + k));
    }
    write_factors(out, list);
  }
};

Contestant* factor_mod(const Problem& problem) {
  auto ring = make_context<nmod_mpoly_ctx_struct, nmod_mpoly_ctx_clear>(nmod_mpoly_ctx_init, 2, ORD_LEX,
                                                                        problem.modulus);
  auto read = [=](Reader& in) {
    auto f = make<nmod_mpoly_struct, nmod_mpoly_init, nmod_mpoly_clear>(ring);
    for (ulong j = 0, count = in.word(); j < count; j++) {
      Words c = in.words();
      for (ulong i = 0; i < c.size(); i++) {
        ulong exponents[] = {i, j};
        nmod_mpoly_push_term_ui_ui(f.get(), c[i], exponents, ring.get());
      }
    }
    nmod_mpoly_sort_terms(f.get(), ring.get());
    nmod_mpoly_combine_like_terms(f.get(), ring.get());
    return f;
  };
  return timed(problem, read, [=](auto& f) {
    auto found = make<nmod_mpoly_factor_struct, nmod_mpoly_factor_init, nmod_mpoly_factor_clear>(ring);
    nmod_mpoly_factor(found.get(), f.get(), ring.get());
    return Factors{ring, found};
  });
}

const Route routes[] = {
    {"xy-resultant", "FLINT", sparse},
    {"xy-resultant", "FLINT dense", dense},
    {"xy-mod-resultant", "FLINT", sparse_mod},
    {"xy-mod-factor", "FLINT", factor_mod},
};

}  // namespace

extern "C" Peer PEER() { return {nullptr, routes, std::size(routes)}; }
