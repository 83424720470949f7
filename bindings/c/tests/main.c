// Calls every function, from several threads at once, on rings and operands that they share.

#include <pthread.h>

#include "check.h"

enum { THREADS = 4, LENGTH = 3000, PRIME = 998244353 };

static bezout_ring *z, *q, *f7, *fourier;
static bezout_poly *all_ones;

static void numbers(void) {
    bezout_number *a, *b, *c;
    int64_t small;
    uint64_t word, limbs[3] = {5, 1, 0};
    ptrdiff_t size;
    bool truth;
    GIVES(number, "-9223372036854775808", bezout_number_from_int64, INT64_MIN);
    GIVES(number, "18446744073709551615", bezout_number_from_uint64, UINT64_MAX);
    GIVES(number, "-18446744073709551621", bezout_number_from_limbs, limbs, -3);
    GIVES(number, "0", bezout_number_from_limbs, NULL, 0);
    GIVES(number, "-3/2", bezout_number_from_fraction, number("6"), number("-4"));
    OK(bezout_number_to_int64(number("-5"), &small));
    OK(bezout_number_to_uint64(number("2^63"), &word));
    OK(bezout_number_size(number("-2^128"), &size));
    CHECK(small == -5 && word == (uint64_t)1 << 63 && size == -3);
    OK(bezout_number_to_limbs(number("-2^128 - 9"), limbs, 3));
    CHECK(limbs[0] == 9 && limbs[1] == 0 && limbs[2] == 1);
    OK(bezout_number_equal(number("2/4"), number("1/2"), &truth));
    CHECK(truth);

    GIVES(number, "1/2", bezout_number_add, number("1/3"), number("1/6"));
    GIVES(number, "0", bezout_number_sub, number("1/3"), number("1/3"));
    GIVES(number, "-3/2", bezout_number_mul, number("2/3"), number("-9/4"));
    GIVES(number, "-27/8", bezout_number_pow, number("-2/3"), number("-3"));
    GIVES(number, "1", bezout_number_powmod, number("5"), number("2^127-2"), number("2^127-1"));
    GIVES(number, "1073741824", bezout_number_gcd, number("-2^70"), number("6^30"));
    GIVES(number, "7", bezout_number_invmod, number("3"), number("10"));
    GIVES(number, "1/3", bezout_number_ratrec, number("34"), number("101"));
    OK(bezout_number_is_prime(number("2^61-1"), &truth));
    CHECK(truth);

    OK(bezout_number_to_fraction(number("-6/4"), &a, &b));
    ARE(number, "-3", "2");
    OK(bezout_number_divrem(number("-17"), number("5"), &a, &b));
    ARE(number, "-4", "3");
    OK(bezout_number_xgcd(number("240"), number("46"), &c, &a, &b));
    IS(number, KEEP(number, c), "2");
    ARE(number, "-9", "47");
    const bezout_number *residues[] = {number("-1"), number("5")};
    const bezout_number *moduli[] = {number("4"), number("6")};
    OK(bezout_number_crt(residues, moduli, 2, &a, &b));
    ARE(number, "11", "12");
}

static void words(void) {
    uint64_t primes[15], prime, root, values[] = {1, 2, 3};
    uint32_t exponents[15];
    size_t count;
    OK(bezout_word_factor(200, primes, exponents, 15, &count));
    CHECK(count == 2 && primes[0] == 2 && exponents[0] == 3 && primes[1] == 5 && exponents[1] == 2);
    OK(bezout_fourier_prime(5, 4, &prime, &root));
    CHECK(prime == 17 && root == 3);
    OK(bezout_dft(7, 2, false, values, 3));
    CHECK(values[0] == 6 && values[1] == 3 && values[2] == 1);
    OK(bezout_dft(7, 2, true, values, 3));
    CHECK(values[0] == 1 && values[1] == 2 && values[2] == 3);

    const uint64_t *square;
    OK(bezout_poly_mul(all_ones, all_ones, poly_slot()));
    OK(bezout_poly_words(poly_at(0), &square, &count));
    CHECK(count == 2 * LENGTH - 1);
    for (size_t i = 0; i < count; i++) CHECK(square[i] == (i < LENGTH ? i + 1 : count - i));
}

static void polynomials(void) {
    bezout_poly *a, *b, *c;
    ptrdiff_t degree;
    bool truth;
    const int64_t signs[] = {-7, INT64_MIN, 3, 0};
    const bezout_number *fractions[] = {number("1/2"), number("-3")};
    GIVES(poly, "3*x^2 + 6*x", bezout_poly_from_int64s, f7, signs, 4);
    GIVES(poly, "-7", bezout_poly_from_int64s, q, signs, 1);
    GIVES(poly, "0", bezout_poly_from_words, z, NULL, 0);
    GIVES(poly, "-3*x + 1/2", bezout_poly_from_numbers, q, fractions, 2);
    GIVES(poly, "4*x + 4", bezout_poly_from_numbers, f7, fractions, 2);
    GIVES(number, "1/2", bezout_poly_coefficient, poly(q, "x/2 + 1/6"), 1);
    GIVES(number, "0", bezout_poly_coefficient, poly(q, "x/2"), SIZE_MAX);
    OK(bezout_poly_degree(poly(f7, "7x"), &degree));
    OK(bezout_poly_equal(poly(z, "x"), poly(q, "x"), &truth));
    CHECK(degree == -1 && truth);
    OK(bezout_poly_equal(poly(z, "x"), poly(f7, "x"), &truth));
    CHECK(!truth);

    GIVES(poly, "3/2*x", bezout_poly_add, poly(z, "x"), poly(q, "x/2"));
    GIVES(poly, "6*x + 1", bezout_poly_sub, poly(f7, "1"), poly(f7, "x"));
    GIVES(poly, "x^2 - 1", bezout_poly_mul, poly(z, "x+1"), poly(z, "x-1"));
    GIVES(poly, "x^7 + 1", bezout_poly_pow, poly(f7, "x+1"), 7);
    GIVES(poly, "x", bezout_poly_derivative, poly(q, "x^2/2"));
    GIVES(poly, "2*x + 2", bezout_poly_gcd, poly(z, "2x^2-2"), poly(z, "4x+4"));
    GIVES(poly, "x + 1", bezout_poly_gcd, poly(q, "2x^2-2"), poly(z, "4x+4"));
    GIVES(poly, "1/2*x - 1/2", bezout_poly_invmod, poly(z, "x+1"), poly(z, "x^2-3"));
    GIVES(poly, "55*x + 34", bezout_poly_powmod, poly(z, "x"), number("10"), poly(z, "x^2-x-1"));
    GIVES(poly, "x^2 + 6*x + 3", bezout_poly_compose, poly(f7, "x^2+1"), poly(f7, "x+3"));
    GIVES(poly, "2*x", bezout_poly_compose_mod, poly(f7, "x^2"), poly(f7, "x+1"), poly(f7, "x^2+1"));
    GIVES(matrix, "[1; 10]", bezout_poly_eval, poly(z, "x^2+1"), matrix(z, "[0; 3]"));
    GIVES(matrix, "Mat([5/4, 2])", bezout_poly_eval, poly(z, "x^2+1"), matrix(q, "[1/2, 1]"));
    GIVES(poly, "x^2 + 1", bezout_poly_interpolate, matrix(f7, "[0, 1, 3]"), matrix(f7, "[1; 2; 3]"));
    OK(bezout_poly_divrem(poly(z, "x^2"), poly(z, "2x+1"), &a, &b));
    ARE(poly, "1/2*x - 1/4", "1/4");
    OK(bezout_poly_xgcd(poly(f7, "x^2+1"), poly(f7, "x+1"), &c, &a, &b));
    IS(poly, KEEP(poly, c), "1");
    ARE(poly, "4", "3*x + 4");

    char *flint;
    OK(bezout_poly_to_string(poly(f7, "[1 -1]"), BEZOUT_FORMAT_FLINT, &flint));
    CHECK(!strcmp(flint, "2 7  1 6"));
    bezout_string_free(flint);
}

static void ends_in(const bezout_poly_list *list, size_t len, const char *last, size_t times) {
    size_t found, multiplicity;
    OK(bezout_poly_list_length(list, &found));
    OK(bezout_poly_list_get(list, len - 1, poly_slot(), &multiplicity));
    CHECK(found == len && multiplicity == times);
    IS(poly, poly_at(0), last);
    FAILS(bezout_poly_list_get(list, len, poly_slot(), &found), BEZOUT_INVALID_ARGUMENT, "outside");
}

static void factors_and_elimination(void) {
    bezout_poly *a, *b, *x, *y;
    bezout_number *constant;
    bool truth;
    OK(bezout_poly_factor(poly(q, "(x^2-1)(x^2+1)^3/2"), &constant, poly_list_slot()));
    IS(number, KEEP(number, constant), "1/2");
    ends_in(poly_list_at(0), 3, "x^2 + 1", 3);
    OK(bezout_poly_squarefree(poly(f7, "3x^14-3"), &constant, poly_list_slot()));
    IS(number, KEEP(number, constant), "3");
    ends_in(poly_list_at(0), 1, "x^2 + 6", 7);
    OK(bezout_poly_subresultants(poly(z, "x^2+1"), poly(z, "2x+1"), poly_list_slot()));
    ends_in(poly_list_at(0), 3, "5", 1);
    OK(bezout_poly_is_irreducible(poly(z, "x^4-10x^2+1"), &truth));
    CHECK(truth);
    GIVES(matrix, "Mat([-1/3, 4])", bezout_poly_roots, poly(z, "(3x+1)(x-4)"));
    GIVES(matrix, "matrix(1, 0)", bezout_poly_roots, poly(f7, "x^2+1"));
    GIVES(number, "-9", bezout_poly_resultant, poly(z, "x^3+1"), poly(z, "x-2"));
    GIVES(number, "17", bezout_poly_discriminant, poly(z, "2x^2+5x+1"));
    GIVES(poly, "x^4 - 10*x^2 + 1", bezout_poly_composed_sum, poly(z, "x^2-2"), poly(z, "x^2-3"));
    GIVES(poly, "x^2 - 3/4", bezout_poly_composed_product, poly(z, "2x-1"), poly(z, "x^2-3"));

    bezout_bivariate *circle = bivariate(z, "x^2+y^2-1"), *line = bivariate(q, "y/2-x");
    GIVES(bivariate, "3*x + 1/2*y", bezout_bivariate_from_matrix, matrix(q, "[0, 1/2; 3, 0]"));
    GIVES(matrix, "[0, 1/2; -1, 0]", bezout_bivariate_to_matrix, line);
    GIVES(bivariate, "1/2*x - y", bezout_bivariate_transpose, line);
    GIVES(bivariate, "x^2 - x*y + 1/4*y^2", bezout_bivariate_mul, line, line);
    GIVES(bivariate, "x + y", bezout_bivariate_gcd, bivariate(f7, "x^7+y^7"), bivariate(f7, "x*y+x^2"));
    GIVES(poly, "5/4*x^2 - 1/4", bezout_bivariate_resultant, circle, line);
    bezout_poly *below = poly(z, "1+t^2");
    GIVES(bivariate, "x^2 + y^2 - 1", bezout_bivariate_implicitize, poly(z, "1-t^2"), below, poly(z, "2t"), below);
    OK(bezout_bivariate_intersect(bivariate(f7, "y-x^2"), bivariate(f7, "y-x-1"), &x, &a, &b, &y));
    IS(poly, KEEP(poly, x), "x^2 + 6*x + 6");
    IS(poly, KEEP(poly, y), "1");
    ARE(poly, "x", "x + 1");
}

static void matrices(void) {
    bezout_matrix *a = matrix(z, "[1, 2; 3, 4]"), *low = matrix(q, "[1/2, 1, 0; 1, 2, 0]");
    const bezout_number *fractions[] = {number("1/2"), number("-3")};
    const uint64_t *entries, words[] = {8, 2, 3, 4};
    size_t rows, columns, len;
    bool truth;
    GIVES(matrix, "[-1; 2]", bezout_matrix_from_int64s, z, ((int64_t[]){-1, 2}), 2, 1);
    GIVES(matrix, "[1/2; -3]", bezout_matrix_from_numbers, q, fractions, 2, 1);
    GIVES(number, "1/2", bezout_matrix_entry, low, 0, 0);
    OK(bezout_matrix_from_words(f7, words, 2, 2, matrix_slot()));
    bezout_matrix *reduced = matrix_at(0);
    OK(bezout_matrix_words(reduced, &entries, &len));
    OK(bezout_matrix_equal(reduced, matrix(f7, "1 2\n3 4"), &truth));
    CHECK(len == 4 && entries[0] == 1 && truth);
    OK(bezout_matrix_shape(low, &rows, &columns));
    OK(bezout_matrix_rank(low, &len));
    CHECK(rows == 2 && columns == 3 && len == 1);

    GIVES(matrix, "[2, 4; 6, 1]", bezout_matrix_add, reduced, reduced);
    GIVES(matrix, "[0, 0; 0, 0]", bezout_matrix_sub, a, a);
    GIVES(matrix, "[5/2, 5, 0; 11/2, 11, 0]", bezout_matrix_mul, a, low);
    GIVES(matrix, "[1, 3; 2, 4]", bezout_matrix_transpose, a);
    GIVES(matrix, "[-2, 1; 3/2, -1/2]", bezout_matrix_pow, a, number("-1"));
    GIVES(matrix, "[5, 1; 5, 3]", bezout_matrix_inverse, reduced);
    GIVES(number, "-2", bezout_matrix_det, a);
    GIVES(matrix, "[1, 2, 0; 0, 0, 0]", bezout_matrix_rref, low);
    GIVES(matrix, "[-1; 1]", bezout_matrix_solve, a, matrix(z, "[1; 1]"));
    GIVES(matrix, "[-2, 1, 0; 0, 0, 1]", bezout_matrix_kernel, low);
    GIVES(poly, "x^2 - 5*x - 2", bezout_matrix_charpoly, a);
    GIVES(poly, "x + 5", bezout_matrix_minpoly, matrix(f7, "[2, 0; 0, 2]"));
    GIVES(matrix, "[1, 0; 0, 2]", bezout_matrix_hnf, a);
    GIVES(matrix, "Mat([2, 12])", bezout_matrix_snf, matrix(q, "[4, 0; 0, 6]"));
    GIVES(matrix, "[1, 0; 0, 2]", bezout_matrix_lll, matrix(z, "[1, 0; 1000, 2]"));
}

static void bad_input(void) {
    bezout_poly *x = poly(z, "x"), *f = NULL;
    bezout_matrix *wide = matrix(z, "[1, 2]"), *singular = matrix(z, "[1, 2; 2, 4]"), *a = NULL;
    bezout_number *n = NULL;
    bezout_ring *ring = NULL;
    const bezout_number *missing[] = {NULL};
    uint64_t word = 1;
    char *text = NULL;
    FAILS(bezout_poly_mul(x, NULL, &f), BEZOUT_NULL_POINTER, "a handle");
    FAILS(bezout_poly_divrem(x, x, &f, NULL), BEZOUT_NULL_POINTER, "an output");
    FAILS(bezout_poly_from_words(z, NULL, 1, &f), BEZOUT_NULL_POINTER, "an array");
    FAILS(bezout_poly_from_numbers(z, missing, 1, &f), BEZOUT_NULL_POINTER, "a handle");
    FAILS(bezout_poly_parse(z, NULL, &f), BEZOUT_NULL_POINTER, "a string");
    FAILS(bezout_poly_from_words(z, &word, SIZE_MAX, &f), BEZOUT_LIMIT_EXCEEDED, "degree");
    FAILS(bezout_matrix_from_words(z, &word, SIZE_MAX / 2 + 1, 2, &a), BEZOUT_LIMIT_EXCEEDED, "entries");
    FAILS(bezout_number_from_limbs(&word, PTRDIFF_MIN, &n), BEZOUT_BAD_LENGTH, "no array");
    FAILS(bezout_number_to_limbs(number("2^64"), &word, 1), BEZOUT_BAD_LENGTH, "needs it for 2");
    FAILS(bezout_number_to_uint64(number("-1"), &word), BEZOUT_INVALID_ARGUMENT, "does not fit");
    FAILS(bezout_number_gcd(number("1/2"), number("1"), &n), BEZOUT_INVALID_ARGUMENT, "fraction");
    FAILS(bezout_number_pow(number("2"), number("10^12"), &n), BEZOUT_LIMIT_EXCEEDED, "bits");
    FAILS(bezout_number_parse("0.5", &n), BEZOUT_BAD_TEXT, "line 1, column 1");
    FAILS(bezout_poly_parse(z, "x + \xff", &f), BEZOUT_BAD_TEXT, "column 5");
    FAILS(bezout_poly_to_string(x, 9, &text), BEZOUT_INVALID_ARGUMENT, "not a format");
    FAILS(bezout_ring_mod(1, &ring), BEZOUT_INVALID_ARGUMENT, "at least 2");
    FAILS(bezout_poly_add(x, all_ones, &f), BEZOUT_RING_MISMATCH, "modulus");
    FAILS(bezout_poly_gcd(poly(f7, "x"), all_ones, &f), BEZOUT_RING_MISMATCH, "Z/7");
    FAILS(bezout_poly_eval(all_ones, matrix(f7, "[1]"), &a), BEZOUT_RING_MISMATCH, "modulus");
    FAILS(bezout_poly_invmod(x, poly(z, "0"), &f), BEZOUT_DIVISION_BY_ZERO, "zero");
    FAILS(bezout_matrix_det(wide, &n), BEZOUT_BAD_LENGTH, "not square");
    FAILS(bezout_matrix_entry(wide, 0, 2, &n), BEZOUT_INVALID_ARGUMENT, "no entry");
    FAILS(bezout_matrix_inverse(singular, &a), BEZOUT_NOT_INVERTIBLE, "singular");
    FAILS(bezout_matrix_solve(singular, matrix(z, "[1; 3]"), &a), BEZOUT_NO_SOLUTION, "inconsistent");
    OK(bezout_ring_mod(6, ring_slot()));
    FAILS(bezout_poly_roots(poly(ring_at(0), "x"), &a), BEZOUT_NOT_PRIME, "6");
    FAILS(bezout_ring_with_limit(z, "size", 9, &ring), BEZOUT_INVALID_ARGUMENT, "'size'");
    OK(bezout_ring_with_limit(z, "steps", 9, ring_slot()));
    OK(bezout_ring_with_limit(z, "degree", 9, ring_slot()));
    FAILS(bezout_poly_pow(poly(ring_at(0), "x"), 10, &f), BEZOUT_LIMIT_EXCEEDED, "of 9");
    OK(bezout_ring_with_limit(z, "bits", 1000, ring_slot()));
    bezout_poly *large = poly(ring_at(0), "2^300*(x+1)");
    FAILS(bezout_poly_mul(large, large, &f), BEZOUT_LIMIT_EXCEEDED, "bits");
    CHECK(!f && !a && !n && !ring && !text && word == 1);
    bezout_string_free(NULL);
}

static void larger_rings(void) {
    bezout_ring *big, *two, *bytes, *nibbles, *gauss, *tight, *none = NULL;
    bezout_number *image;
    bool truth;
    GIVES(matrix, "[274177, 1; 67280421310721, 1]", bezout_number_factor, number("2^64+1"));
    OK(bezout_number_is_prime(number("2^255-19"), &truth));
    CHECK(truth);

    OK(bezout_ring_mod_number(number("2^64+13"), &big));
    GIVES(poly, "x^2 + 18446744073709551628", bezout_poly_mul, poly(big, "x+1"), poly(big, "x-1"));
    GIVES(matrix, "Mat([1, 18446744073709551628])", bezout_poly_roots, poly(big, "x^2-1"));
    GIVES(number, "18446744073709551627", bezout_matrix_det, matrix(big, "[1,2;3,4]"));
    FAILS(bezout_poly_add(poly(big, "x"), poly(f7, "x"), poly_slot()), BEZOUT_RING_MISMATCH, "modulus");

    OK(bezout_ring_mod_number(number("2"), &two));
    OK(bezout_ring_field(two, 8, &bytes));
    OK(bezout_ring_field(two, 4, &nibbles));
    GIVES(poly, "x^8 + x^4 + x^3 + x + 1", bezout_field_modulus, bytes);
    uint64_t entries[] = {0x57, 0, 0, 0x83}, past[] = {256};
    OK(bezout_matrix_from_words(bytes, entries, 2, 2, matrix_slot()));
    GIVES(number, "193", bezout_matrix_det, matrix_at(0));
    FAILS(bezout_poly_from_words(bytes, past, 1, poly_slot()), BEZOUT_INVALID_ARGUMENT, "index");
    GIVES(number, "3", bezout_field_primitive_element, bytes);
    GIVES(number, "51", bezout_field_order, bytes, number("2"));
    GIVES(number, "16", bezout_field_frobenius, bytes, number("2"), 2);
    OK(bezout_field_embed(nibbles, number("2"), bytes, &image));
    GIVES(poly, "x^4 + x + 1", bezout_field_minpoly, bytes, KEEP(number, image));

    OK(bezout_ring_extension(poly(f7, "x^2+1"), &gauss));
    GIVES(matrix, "Mat([a, 6*a])", bezout_poly_roots, poly(gauss, "x^2+1"));
    GIVES(number, "6", bezout_field_trace, gauss, number("10"));
    GIVES(number, "3", bezout_field_norm, gauss, number("-10"));
    OK(bezout_ring_with_limit(gauss, "degree", 5, &tight));
    FAILS(bezout_poly_pow(poly(tight, "x+a"), 6, poly_slot()), BEZOUT_LIMIT_EXCEEDED, "degree");
    FAILS(bezout_ring_extension(poly(f7, "x^2-1"), &none), BEZOUT_INVALID_ARGUMENT, "a + 1");
    FAILS(bezout_ring_field(z, 2, &none), BEZOUT_INVALID_ARGUMENT, "prime");
    CHECK(!none);
    bezout_ring *all[] = {big, two, bytes, nibbles, gauss, tight};
    for (size_t i = 0; i < sizeof all / sizeof *all; i++) bezout_ring_free(all[i]);
}

static bool second_time(void *asked) { return ++*(int *)asked >= 2; }

static void interruption(void) {
    int asked = 0;
    bezout_number *power = NULL, *modulus = number("3^40000 + 2");
    bezout_number *base = number("2"), *exponent = number("2^1000000 - 1");
    bezout_set_interrupt(second_time, &asked);
    GIVES(number, "4", bezout_number_mul, base, base);
    FAILS(bezout_number_powmod(base, exponent, modulus, &power), BEZOUT_CANCELLED, "cancelled");
    bezout_set_interrupt(NULL, NULL);
    CHECK(!power && asked >= 2);
}

static void *run(void *unused) {
    void (*tests[])(void) = {numbers,  words,     polynomials, factors_and_elimination,
                             matrices, bad_input, larger_rings};
    // The main thread has had a failure, and this one has not.
    CHECK(!*bezout_last_error());
    for (size_t i = 0; i < sizeof tests / sizeof *tests; i++) {
        tests[i]();
        drain();
    }
    return unused;
}

int main(void) {
    static uint64_t ones[LENGTH];
    for (int i = 0; i < LENGTH; i++) ones[i] = PRIME + 1;
    CHECK(strchr(bezout_version(), '.'));
    OK(bezout_set_threads(2));
    FAILS(bezout_set_threads(2), BEZOUT_INVALID_ARGUMENT, "cannot start");
    OK(bezout_ring_integers(&z));
    OK(bezout_ring_rationals(&q));
    OK(bezout_ring_mod(7, &f7));
    OK(bezout_ring_mod(PRIME, &fourier));
    OK(bezout_poly_from_words(fourier, ones, LENGTH, &all_ones));
    // A polynomial outlives the handle of its ring.
    bezout_ring_free(fourier);

    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) CHECK(!pthread_create(&threads[i], NULL, run, NULL));
    for (int i = 0; i < THREADS; i++) CHECK(!pthread_join(threads[i], NULL));
    CHECK(strstr(bezout_last_error(), "cannot start"));

    interruption();
    drain();

    bezout_poly_free(all_ones);
    bezout_ring_free(z), bezout_ring_free(q), bezout_ring_free(f7);
    return 0;
}
