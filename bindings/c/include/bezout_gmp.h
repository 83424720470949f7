// Between Bezout's numbers and GMP's integers, by one copy of the limbs. Link with -lgmp.

#ifndef BEZOUT_GMP_H
#define BEZOUT_GMP_H

#include <gmp.h>

#include "bezout.h"

#if GMP_NUMB_BITS != 64 || GMP_NAIL_BITS != 0
#error "bezout_gmp.h needs limbs of 64 bits"
#endif

static inline bezout_status bezout_number_from_mpz(mpz_srcptr value, bezout_number **out) {
    if (!value) return bezout_number_from_limbs(NULL, 1, out);  // Reports the null pointer.
    ptrdiff_t size = mpz_sgn(value) * (ptrdiff_t)mpz_size(value);
    return bezout_number_from_limbs((const uint64_t *)mpz_limbs_read(value), size, out);
}

// Sets an initialised mpz_t to an integer.
static inline bezout_status bezout_number_to_mpz(const bezout_number *a, mpz_ptr out) {
    ptrdiff_t size = 0;
    bezout_status status = bezout_number_size(a, out ? &size : NULL);
    if (status != BEZOUT_OK) return status;
    size_t len = (size_t)(size < 0 ? -size : size);
    mp_limb_t *limbs = mpz_limbs_write(out, len ? (mp_size_t)len : 1);
    status = bezout_number_to_limbs(a, (uint64_t *)limbs, len);
    mpz_limbs_finish(out, (mp_size_t)size);
    return status;
}

#endif  // BEZOUT_GMP_H
