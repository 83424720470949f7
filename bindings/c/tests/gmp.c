// Products of GMP's integers, there and back, against GMP's own.

#include <bezout_gmp.h>

#include "check.h"

int main(void) {
    gmp_randstate_t random;
    gmp_randinit_default(random);
    mpz_t a, b, found;
    mpz_inits(a, b, found, NULL);
    for (unsigned bits = 0; bits < 300000; bits += 1 + bits / 3) {
        mpz_rrandomb(a, random, bits);
        mpz_rrandomb(b, random, bits + 64);
        if (bits % 2) mpz_neg(a, a);
        OK(bezout_number_from_mpz(a, number_slot()));
        OK(bezout_number_from_mpz(b, number_slot()));
        bezout_number *left = number_at(1), *right = number_at(0);
        OK(bezout_number_mul(left, right, number_slot()));
        OK(bezout_number_to_mpz(number_at(0), found));
        mpz_submul(found, a, b);
        CHECK(mpz_sgn(found) == 0);
        drain();
    }
    FAILS(bezout_number_to_mpz(number("1/2"), found), BEZOUT_INVALID_ARGUMENT, "fraction");
    FAILS(bezout_number_to_mpz(number("1"), NULL), BEZOUT_NULL_POINTER, "null");
    FAILS(bezout_number_from_mpz(NULL, number_slot()), BEZOUT_NULL_POINTER, "null");
    drain();
    mpz_clears(a, b, found, NULL);
    gmp_randclear(random);
    return 0;
}
