// FFLAS-FFPACK's product of matrices, on doubles. It is all templates, compiled here for this CPU.
#include <fflas-ffpack/fflas-ffpack-config.h>
#include <fflas-ffpack/fflas/fflas.h>
#include <givaro/modular.h>

#include <memory>

#include "shim.h"

namespace {

using Field = Givaro::Modular<double>;

struct Square {
  size_t n;
  std::unique_ptr<double[], void (*)(double*)> entries;

  Square(const Field& field, size_t n)
      : n(n), entries(FFLAS::fflas_new(field, n, n), [](double* all) { FFLAS::fflas_delete(all); }) {}
  friend void write(Writer& out, const Square& a) {
    out.shape(a.n, a.n);
    for (size_t i = 0; i < a.n * a.n; i++) out.word(a.entries[i]);
  }
};

// With this many levels of Winograd's recursion; -1 leaves the choice to FFLAS.
// It is a peer only for moduli of 16 bits.
template <int levels>
Contestant* product(const Problem& problem) {
  if (problem.modulus >> 16) return nullptr;
  Field field(problem.modulus);
  size_t n = problem.size;
  auto blank = [=] { return Square(field, n); };
  auto read = [=](Reader& in) {
    Square a = blank();
    in.shape();
    std::ranges::copy(in.take(n * n), a.entries.get());
    return a;
  };
  return binary(problem, read, blank, [=](Square& c, Square& a, Square& b) {
    using namespace FFLAS;
    MMHelper<Field, MMHelperAlgo::Winograd> helper(field, levels, ParSeqHelper::Sequential());
    fgemm(field, FflasNoTrans, FflasNoTrans, n, n, n, field.one, a.entries.get(), n, b.entries.get(),
          n, field.zero, c.entries.get(), n, helper);
  });
}

const Route routes[] = {
    {"mat-mul", "FFLAS", product<-1>},
    {"mat-mul", "FFLAS classic", product<0>},
};

}  // namespace

extern "C" Peer PEER() { return {__FFLASFFPACK_PACKAGE_STRING, routes, std::size(routes)}; }
