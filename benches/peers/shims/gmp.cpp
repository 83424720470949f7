// GMP's routes.
#include <gmp.h>

#include <algorithm>

#include "shim.h"

namespace {

struct Integer : Owned<__mpz_struct, mpz_clear> {
  Integer() : Owned(mpz_init) {}
};

Integer blank() { return {}; }

Integer read_integer(Reader& in) {
  auto [negative, limbs] = in.limbs();
  Integer value;
  std::ranges::copy(limbs, mpz_limbs_write(value, limbs.size() + 1));
  mpz_limbs_finish(value, negative ? -limbs.size() : limbs.size());
  return value;
}

void write(Writer& out, const Integer& value) {
  out.limbs({mpz_sgn(value) < 0, {mpz_limbs_read(value), mpz_size(value)}});
}

Contestant* division(const Problem& problem) {
  auto read = [](Reader& in) { return std::pair{read_integer(in), read_integer(in)}; };
  return timed(problem, read, [](auto& operands) {
    std::pair<Integer, Integer> result;
    mpz_tdiv_qr(result.first, result.second, operands.first, operands.second);
    return result;
  });
}

Contestant* to_decimal(const Problem& problem) {
  return timed(problem, read_integer, [](Integer& a) { return Text(mpz_get_str(nullptr, 10, a)); });
}

Contestant* from_decimal(const Problem& problem) {
  return timed(problem, [](Reader& in) { return in.text(); }, [](std::string& text) {
    Integer value;
    mpz_set_str(value, text.c_str(), 10);
    return value;
  });
}

// The gcd is missing because FLINT's is a call to GMP's.
const Route routes[] = {
    {"int-mul", "GMP", [](const Problem& p) { return binary(p, read_integer, blank, mpz_mul); }},
    {"int-div", "GMP", division},
    {"int-to-decimal", "GMP", to_decimal},
    {"int-from-decimal", "GMP", from_decimal},
};

}  // namespace

extern "C" Peer PEER() {
  static const std::string version = std::string("GMP ") + gmp_version;
  return {version.c_str(), routes, std::size(routes)};
}
