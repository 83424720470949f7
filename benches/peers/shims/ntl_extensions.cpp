// NTL's routes for polynomials over extension fields. This file is compiled once for each build of NTL.
#include <NTL/GF2EXFactoring.h>
#include <NTL/lzz_pEXFactoring.h>

#include <bit>

#include "factors.h"
#include "ntl.h"

namespace NTL {

template <class Poly>
static std::vector<Word> flat(const Poly& f) {
  std::vector<Word> words;
  for (auto& c : f.rep)
    for (long j = 0; j < Poly::coeff_type::degree(); j++) words.push_back(rep(coeff(rep(c), j)));
  return words;
}

template <class Poly>
  requires std::is_same_v<Poly, GF2EX> || std::is_same_v<Poly, zz_pEX>
static void write(Writer& out, const Poly& f) {
  auto words = flat(f);
  out.word(words.size());
  out.append(words);
}

template <class Poly>
static void write(Writer& out, const Vec<Pair<Poly, long>>& found) {
  FactorList list;
  for (auto& [f, multiplicity] : found) list.emplace_back(flat(f), multiplicity);
  write_factors(out, list);
}

}  // namespace NTL

namespace {

template <class Poly>
auto over_prime(Words words) {
  typename Poly::coeff_type::rep_type f;
  for (size_t i = 0; i < words.size(); i++) SetCoeff(f, i, long(words[i]));
  return f;
}

// Sets the field, with as few transform primes as the products allow. GF2EX is for p = 2 alone, and
// zz_pEX for the others.
template <class Poly>
bool set_field(const Problem& problem) {
  if ((problem.modulus == 2) != std::is_same_v<Poly, GF2EX>) return false;
  Words modulus = Reader{problem.inputs[0]}.words();
  zz_p::init(problem.modulus, std::bit_width(4 * problem.size * modulus.size()));
  Poly::coeff_type::init(over_prime<Poly>(modulus));
  return true;
}

template <class Poly>
Poly read_poly(Reader& in) {
  Poly f;
  Words words = in.words();
  size_t k = Poly::coeff_type::degree();
  f.SetLength(words.size() / k);
  for (long i = 0; i < f.rep.length(); i++) conv(f[i], over_prime<Poly>(words.subspan(i * k, k)));
  return f;
}

template <class Poly>
Contestant* product(const Problem& problem) {
  if (!set_field<Poly>(problem)) return nullptr;
  auto read = [](Reader& in) {
    in.words();
    return std::pair{read_poly<Poly>(in), read_poly<Poly>(in)};
  };
  return timed(problem, read, [](auto& pair) { return pair.first * pair.second; });
}

template <class Poly, void factor(Vec<Pair<Poly, long>>&, const Poly&, long)>
Contestant* factoring(const Problem& problem) {
  if (!set_field<Poly>(problem)) return nullptr;
  auto read = [](Reader& in) {
    in.words();
    return read_poly<Poly>(in);
  };
  return timed(problem, read, [](Poly& f) {
    Vec<Pair<Poly, long>> found;
    factor(found, f, 0);
    return found;
  });
}

const Route routes[] = {
    {"fq-mul", NAME, product<zz_pEX>},
    {"fq-factor", NAME, factoring<zz_pEX, CanZass>},
#ifndef NTL_ENABLE_AVX_FFT
    {"fq-mul", "NTL GF2EX", product<GF2EX>},
    {"fq-factor", "NTL GF2EX", factoring<GF2EX, CanZass>},
    {"fq-factor", "NTL GF2EX Berlekamp", factoring<GF2EX, berlekamp>},
#endif
};

}  // namespace

extern "C" Peer PEER() { return {nullptr, routes, std::size(routes)}; }
