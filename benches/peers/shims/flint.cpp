// FLINT's routes.
#include "flint.h"

#include <flint/nmod.h>
#include <flint/ulong_extras.h>

#include <memory>

#include "flint_euclid.h"
#include "flint_factor.h"

extern "C" char* openblas_get_config();

namespace {

template <auto f>
Contestant* on_integers(const Problem& problem) {
  return binary(problem, read_integer, [] { return Integer(); }, f);
}

template <auto f>
Contestant* on_integer_polys(const Problem& problem) {
  return binary(problem, read_integer_poly, [] { return IntegerPoly(); }, f);
}

template <auto f>
Contestant* on_mod_polys(const Problem& problem) {
  nmod_t modulus;
  nmod_init(&modulus, problem.modulus);
  auto read = [=](Reader& in) { return read_mod_poly(in, modulus); };
  return binary(problem, read, [=] { return ModPoly(modulus); }, f);
}

Contestant* division(const Problem& problem) {
  auto read = [](Reader& in) { return std::pair{read_integer(in), read_integer(in)}; };
  return timed(problem, read, [](auto& operands) {
    std::pair<Integer, Integer> result;
    fmpz_tdiv_qr(result.first, result.second, operands.first, operands.second);
    return result;
  });
}

Contestant* to_decimal(const Problem& problem) {
  return timed(problem, read_integer, [](Integer& a) { return Text(fmpz_get_str(nullptr, 10, a)); });
}

Contestant* from_decimal(const Problem& problem) {
  return timed(problem, [](Reader& in) { return in.text(); }, [](std::string& text) {
    Integer value;
    fmpz_set_str(value, text.c_str(), 10);
    return value;
  });
}

// The heuristic gcd may give up, and then leaves the work to the modular one.
void heuristic_gcd(fmpz_poly_t gcd, const fmpz_poly_t a, const fmpz_poly_t b) {
  if (!fmpz_poly_gcd_heuristic(gcd, a, b)) fmpz_poly_gcd_modular(gcd, a, b);
}

// The largest primes below 2^width, as many as it takes for their product to pass 2^bits.
std::vector<Word> primes_for(size_t bits, int width) {
  std::vector<Word> primes;
  for (Word p = ~Word(0) >> (64 - width); primes.size() * width <= bits; p -= 2)
    if (n_is_prime(p)) primes.push_back(p);
  return primes;
}

// Residues by fmpz_comb, those of one number side by side.
template <int width>
struct Comb {
  using Residue = Word;
  size_t count;
  fmpz_comb_t comb;
  fmpz_comb_temp_t scratch;

  explicit Comb(size_t bits) {
    std::vector<Word> primes = primes_for(bits, width);
    count = primes.size();
    fmpz_comb_init(comb, primes.data(), count);
    fmpz_comb_temp_init(scratch, comb);
  }
  ~Comb() {
    fmpz_comb_temp_clear(scratch);
    fmpz_comb_clear(comb);
  }
  void reduce(Word* residues, const fmpz* a) { fmpz_multi_mod_ui(residues, a, comb, scratch); }
  void lift(fmpz* a, const Word* residues) { fmpz_multi_CRT_ui(a, residues, comb, scratch, 1); }
};

// The same by fmpz_multi_mod and fmpz_multi_CRT. Below 2^62, a residue needs no clearing.
struct Tree {
  using Residue = fmpz;
  size_t count;
  fmpz_multi_mod_t down;
  fmpz_multi_CRT_t up;

  explicit Tree(size_t bits) {
    std::vector<Word> words = primes_for(bits, 62);
    std::vector<fmpz> primes(words.begin(), words.end());
    count = primes.size();
    fmpz_multi_mod_init(down);
    fmpz_multi_mod_precompute(down, primes.data(), count);
    fmpz_multi_CRT_init(up);
    fmpz_multi_CRT_precompute(up, primes.data(), count);
  }
  ~Tree() {
    fmpz_multi_mod_clear(down);
    fmpz_multi_CRT_clear(up);
  }
  void reduce(fmpz* residues, const fmpz* a) {
    std::fill_n(residues, count, 0);
    fmpz_multi_mod_precomp(residues, down, a, 0);
  }
  void lift(fmpz* a, const fmpz* residues) { fmpz_multi_CRT_precomp(a, up, residues, 1); }
};

template <class Basis>
struct Residues {
  std::shared_ptr<Basis> basis;
  size_t numbers;
  std::unique_ptr<typename Basis::Residue[]> all;

  Residues(std::shared_ptr<Basis> basis, const std::vector<Integer>& values)
      : basis(basis), numbers(values.size()), all(new Basis::Residue[numbers * basis->count]) {
    for (size_t i = 0; i < numbers; i++) basis->reduce(&all[i * basis->count], values[i]);
  }
  std::vector<Integer> lift() const {
    std::vector<Integer> values(numbers);
    for (size_t i = 0; i < numbers; i++) basis->lift(values[i], &all[i * basis->count]);
    return values;
  }
};

// The contestants' primes differ, so residues are compared by the numbers that they stand for.
template <class Basis>
void write(Writer& out, const Residues<Basis>& residues) { write(out, residues.lift()); }

template <class Basis>
Contestant* reduction(const Problem& problem) {
  auto basis = std::make_shared<Basis>(problem.size);
  return timed(problem, read_integers, [=](auto& values) { return Residues(basis, values); });
}

template <class Basis>
Contestant* crt(const Problem& problem) {
  auto basis = std::make_shared<Basis>(problem.size);
  auto read = [=](Reader& in) { return Residues(basis, read_integers(in)); };
  return timed(problem, read, [](auto& residues) { return residues.lift(); });
}

const Route routes[] = {
    {"mod-mul", "FLINT", on_mod_polys<nmod_poly_mul>},
    {"mod-divrem", "FLINT", euclid::division},
    {"mod-gcd", "FLINT", on_mod_polys<nmod_poly_gcd>},
    {"mod-xgcd", "FLINT", euclid::xgcd},
    {"mod-resultant", "FLINT", euclid::resultant},
    {"mod-eval", "FLINT", euclid::evaluation<nmod_poly_evaluate_nmod_vec>},
    {"mod-eval", "FLINT tree", euclid::evaluation<nmod_poly_evaluate_nmod_vec_fast, 1100>},
    {"mod-eval", "FLINT Horner", euclid::evaluation<nmod_poly_evaluate_nmod_vec_iter, 1100>},
    {"mod-interpolate", "FLINT", euclid::interpolation<nmod_poly_interpolate_nmod_vec>},
    {"zx-mul", "FLINT", on_integer_polys<fmpz_poly_mul>},
    {"zx-gcd", "FLINT", on_integer_polys<fmpz_poly_gcd>},
    {"zx-gcd", "FLINT modular", on_integer_polys<fmpz_poly_gcd_modular>},
    {"zx-gcd", "FLINT heuristic", on_integer_polys<heuristic_gcd>},
    {"mod-mulmod", "FLINT", modulo_prepared<nmod_poly_mulmod_preinv>},
    {"mod-compose", "FLINT", modulo_prepared<nmod_poly_compose_mod_brent_kung_preinv>},
    {"mod-factor", "FLINT", factoring<nmod_poly_factor>},
    {"mod-roots", "FLINT", any_roots},
    {"mod-roots", "FLINT split", split_roots},
    {"int-mul", "FLINT", on_integers<fmpz_mul>},
    {"int-div", "FLINT", division},
    {"int-gcd", "FLINT", on_integers<fmpz_gcd>},
    {"int-to-decimal", "FLINT", to_decimal},
    {"int-from-decimal", "FLINT", from_decimal},
    {"reduce", "FLINT", reduction<Comb<64>>},
    {"reduce", "FLINT 60-bit", reduction<Comb<60>>},
    {"reduce", "FLINT tree", reduction<Tree>},
    {"crt", "FLINT", crt<Comb<64>>},
    {"crt", "FLINT 60-bit", crt<Comb<60>>},
    {"crt", "FLINT tree", crt<Tree>},
};

}  // namespace

extern "C" Peer PEER() {
  static const std::string version =
      std::string("FLINT " FLINT_VERSION " with fft_small and ") + openblas_get_config();
  return {version.c_str(), routes, std::size(routes)};
}
