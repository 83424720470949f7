// FLINT's routes for factoring an integer.
#include <flint/fmpz_factor.h>
#include <flint/qsieve.h>

#include "factors.h"
#include "flint.h"

namespace {

struct Primes : Owned<fmpz_factor_struct, fmpz_factor_clear> {
  Primes() : Owned(fmpz_factor_init) {}
};

void write(Writer& out, const Primes& found) {
  EncodedFactors factors;
  for (slong i = 0; i < found->num; i++) {
    Integer prime;
    fmpz_set(prime, found->p + i);
    factors.add(prime, found->exp[i]);
  }
  write(out, factors);
}

template <auto factor>
Contestant* factoring(const Problem& problem) {
  return timed(problem, read_integer, [](Integer& n) {
    Primes found;
    factor(found, n);
    return found;
  });
}

const Route routes[] = {
    {"int-factor", "FLINT", factoring<fmpz_factor>},
    {"int-factor", "FLINT sieve", factoring<qsieve_factor>},
};

}  // namespace

extern "C" Peer PEER() { return {nullptr, routes, std::size(routes)}; }
