// Bezout: exact arithmetic on integers, polynomials and matrices.
//
// - A function that can fail returns a bezout_status, and bezout_last_error() says why.
// - Outputs come last, are distinct, and are written only on success.
// - Each handle or string that a call writes is yours: give it to its _free function once.
// - Handles never change, so threads may share them, and none depends on another staying alive.
// - A null pointer is an error, except for an array of length 0, and in _free, which ignores it.

#ifndef BEZOUT_H
#define BEZOUT_H

// Written by cbindgen from the Rust source. Edit that instead.

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// PARI/GP's format: `5*x^3 - x + 1` and `[1, 2; 3, 4]`.
#define BEZOUT_FORMAT_GP 0

// FLINT's format: `4  1 -1 0 5` and `2 2  1 2 3 4`.
#define BEZOUT_FORMAT_FLINT 1

// NTL's format: `[1 -1 0 5]` and `[[1 2] [3 4]]`.
#define BEZOUT_FORMAT_NTL 2

// How a call ended. Later versions may add causes.
typedef enum {
  BEZOUT_OK = 0,
  // A pointer is null.
  BEZOUT_NULL_POINTER = 1,
  // An argument lies outside the function's domain.
  BEZOUT_INVALID_ARGUMENT = 2,
  // Lengths or shapes do not fit, or an array has too little room.
  BEZOUT_BAD_LENGTH = 3,
  // The operands have different moduli.
  BEZOUT_RING_MISMATCH = 4,
  // The function needs a prime modulus.
  BEZOUT_NOT_PRIME = 5,
  // Text could not be read. The message gives the line and the column.
  BEZOUT_BAD_TEXT = 6,
  // An input or a result is past a limit: see `bezout_ring_with_limit`.
  BEZOUT_LIMIT_EXCEEDED = 7,
  // The divisor is zero.
  BEZOUT_DIVISION_BY_ZERO = 8,
  // A number, a polynomial or a matrix has no inverse.
  BEZOUT_NOT_INVERTIBLE = 9,
  // What was asked for does not exist, as for an inconsistent system.
  BEZOUT_NO_SOLUTION = 10,
  // A bug in Bezout. The operands are unharmed.
  BEZOUT_INTERNAL_ERROR = 11,
  // The call was stopped: see `bezout_set_interrupt`.
  BEZOUT_CANCELLED = 12,
} bezout_status;

// A polynomial in x and y.
typedef struct bezout_bivariate bezout_bivariate;

// A matrix of any shape; a vector has one row or one column. Arrays of entries run by rows.
typedef struct bezout_matrix bezout_matrix;

// An integer of any size, or a fraction in lowest terms. A residue is an integer in [0, n).
typedef struct bezout_number bezout_number;

// A polynomial in one variable. Arrays of coefficients run from the constant term up.
typedef struct bezout_poly bezout_poly;

// Polynomials, each with a multiplicity.
typedef struct bezout_poly_list bezout_poly_list;

// Where coefficients lie: Z, Q, Z/n or F_q. Operands over Z and over Q meet in Q, and a result over Z
// that may need fractions is over Q.
typedef struct bezout_ring bezout_ring;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The message of the last failure on this thread, in UTF-8, or an empty string.
// It lasts until the next failure on this thread. Do not free it.
const char *bezout_last_error(void);

// The library's version, such as "0.1.0". Do not free it.
const char *bezout_version(void);

// Sets the number of threads, from 1 to 1024, that all calls share; by default, one for each core.
// It can be done once, before any computation.
bezout_status bezout_set_threads(size_t count);

// The integers, Z.
bezout_status bezout_ring_integers(bezout_ring **out);

// The rationals, Q.
bezout_status bezout_ring_rationals(bezout_ring **out);

// The integers modulo any n from 2 up, prime or not.
bezout_status bezout_ring_mod(uint64_t n, bezout_ring **out);

// The same for an n of any size. From 2^64 up, Baillie and PSW's test decides whether it is prime.
bezout_status bezout_ring_mod_number(const bezout_number *n, bezout_ring **out);

// The same ring with another limit, which binds what is made in it. The names and defaults are
// "degree" (2^26), "entries" (2^27), "bits" (2^33), "exponent-bits" (2^24), "depth" (2^18) and
// "steps" (2^36).
bezout_status bezout_ring_with_limit(const bezout_ring *ring,
                                     const char *name,
                                     uint64_t value,
                                     bezout_ring **out);

void bezout_ring_free(bezout_ring *ring);

// From now on, long calls on this thread ask should_stop(data) about every 20 ms, on this thread,
// and end with BEZOUT_CANCELLED once it is true. It must return, and so must not use longjmp.
// A null function turns this off.
void bezout_set_interrupt(bool (*should_stop)(void *data), void *data);

// Reads an expression such as "2^127 - 1", "0xff" or "22/7".
bezout_status bezout_number_parse(const char *text, bezout_number **out);

// Reads a polynomial: infix in any variable, or in FLINT's or NTL's format.
bezout_status bezout_poly_parse(const bezout_ring *ring, const char *text, bezout_poly **out);

// Reads an infix polynomial in x and y.
bezout_status bezout_bivariate_parse(const bezout_ring *ring,
                                     const char *text,
                                     bezout_bivariate **out);

// Reads a matrix: "[1, 2; 3, 4]", a list of rows, a table, Matrix Market, SMS and more.
bezout_status bezout_matrix_parse(const bezout_ring *ring, const char *text, bezout_matrix **out);

// Prints in decimal, as "-22/7" or as an integer.
bezout_status bezout_number_to_string(const bezout_number *a, char **out);

// Prints in a BEZOUT_FORMAT, with the variable x.
bezout_status bezout_poly_to_string(const bezout_poly *f, uint32_t format, char **out);

// Prints infix.
bezout_status bezout_bivariate_to_string(const bezout_bivariate *f, char **out);

// Prints in a BEZOUT_FORMAT.
bezout_status bezout_matrix_to_string(const bezout_matrix *a, uint32_t format, char **out);

// Frees a string from a _to_string function, whose length must not have been changed.
void bezout_string_free(char *text);

bezout_status bezout_number_from_int64(int64_t value, bezout_number **out);

bezout_status bezout_number_from_uint64(uint64_t value, bezout_number **out);

// The integer with |size| limbs, least significant first, and the sign of size, as in GMP's mpz_t.
bezout_status bezout_number_from_limbs(const uint64_t *limbs, ptrdiff_t size, bezout_number **out);

// The quotient of two integers.
bezout_status bezout_number_from_fraction(const bezout_number *numerator,
                                          const bezout_number *denominator,
                                          bezout_number **out);

// The value of an integer that fits.
bezout_status bezout_number_to_int64(const bezout_number *a, int64_t *out);

// The value of an integer that fits.
bezout_status bezout_number_to_uint64(const bezout_number *a, uint64_t *out);

// The number of limbs of an integer, with the integer's sign; 0 for zero.
bezout_status bezout_number_size(const bezout_number *a, ptrdiff_t *size);

// Writes the limbs of an integer's absolute value, least significant first.
bezout_status bezout_number_to_limbs(const bezout_number *a, uint64_t *limbs, size_t capacity);

// The numerator and the positive denominator.
bezout_status bezout_number_to_fraction(const bezout_number *a,
                                        bezout_number **numerator,
                                        bezout_number **denominator);

bezout_status bezout_number_equal(const bezout_number *a, const bezout_number *b, bool *out);

void bezout_number_free(bezout_number *a);

bezout_status bezout_number_add(const bezout_number *a,
                                const bezout_number *b,
                                bezout_number **out);

bezout_status bezout_number_sub(const bezout_number *a,
                                const bezout_number *b,
                                bezout_number **out);

bezout_status bezout_number_mul(const bezout_number *a,
                                const bezout_number *b,
                                bezout_number **out);

// a^n for an integer n of either sign, with 0^0 = 1.
bezout_status bezout_number_pow(const bezout_number *a,
                                const bezout_number *n,
                                bezout_number **out);

// a^n modulo m, for integers. If a is invertible, n may be negative.
bezout_status bezout_number_powmod(const bezout_number *a,
                                   const bezout_number *n,
                                   const bezout_number *m,
                                   bezout_number **out);

// The integers with a = quotient * b + remainder and 0 <= remainder < |b|.
bezout_status bezout_number_divrem(const bezout_number *a,
                                   const bezout_number *b,
                                   bezout_number **quotient,
                                   bezout_number **remainder);

// The greatest common divisor of two integers.
bezout_status bezout_number_gcd(const bezout_number *a,
                                const bezout_number *b,
                                bezout_number **out);

// The gcd g of two integers, and the least s and t with s * a + t * b = g.
bezout_status bezout_number_xgcd(const bezout_number *a,
                                 const bezout_number *b,
                                 bezout_number **g,
                                 bezout_number **s,
                                 bezout_number **t);

// The inverse of the integer a modulo m.
bezout_status bezout_number_invmod(const bezout_number *a,
                                   const bezout_number *m,
                                   bezout_number **out);

// The least solution >= 0 of congruences, and the lcm of their moduli, which need not be coprime.
bezout_status bezout_number_crt(const bezout_number *const *residues,
                                const bezout_number *const *moduli,
                                size_t len,
                                bezout_number **solution,
                                bezout_number **lcm);

// The fraction equal to a modulo m whose numerator and denominator are at most sqrt(m/2).
bezout_status bezout_number_ratrec(const bezout_number *a,
                                   const bezout_number *m,
                                   bezout_number **out);

// Whether an integer is prime. From 2^64 up, true rests on the Baillie-PSW test, not on a proof.
bezout_status bezout_number_is_prime(const bezout_number *n, bool *out);

// The ascending primes of n > 0 and their exponents. There are at most 15.
bezout_status bezout_word_factor(uint64_t n,
                                 uint64_t *primes,
                                 uint32_t *exponents,
                                 size_t capacity,
                                 size_t *count);

// The largest prime below 2^bits that is 1 modulo 2^order, and a root of unity of order 2^order.
bezout_status bezout_fourier_prime(uint32_t bits, uint32_t order, uint64_t *prime, uint64_t *root);

// Replaces ascending coefficients by their polynomial's values at root^0, root^1, ..., or the
// reverse if inverse is set. The root has the order len, which may be any.
bezout_status bezout_dft(uint64_t modulus,
                         uint64_t root,
                         bool inverse,
                         uint64_t *values,
                         size_t len);

// The polynomial with these coefficients, which need not be reduced.
bezout_status bezout_poly_from_words(const bezout_ring *ring,
                                     const uint64_t *coefficients,
                                     size_t len,
                                     bezout_poly **out);

// The same, with signs.
bezout_status bezout_poly_from_int64s(const bezout_ring *ring,
                                      const int64_t *coefficients,
                                      size_t len,
                                      bezout_poly **out);

// The same, with numbers of any size.
bezout_status bezout_poly_from_numbers(const bezout_ring *ring,
                                       const bezout_number *const *coefficients,
                                       size_t len,
                                       bezout_poly **out);

// The degree, or -1 for the zero polynomial.
bezout_status bezout_poly_degree(const bezout_poly *f, ptrdiff_t *out);

// The coefficient of x^i, which is 0 past the degree.
bezout_status bezout_poly_coefficient(const bezout_poly *f, size_t i, bezout_number **out);

// The coefficients of a polynomial modulo a word, with no copy. They last until f is freed.
bezout_status bezout_poly_words(const bezout_poly *f, const uint64_t **coefficients, size_t *len);

// Whether two polynomials are equal. Those with different moduli are not.
bezout_status bezout_poly_equal(const bezout_poly *f, const bezout_poly *g, bool *out);

void bezout_poly_free(bezout_poly *f);

bezout_status bezout_poly_list_length(const bezout_poly_list *list, size_t *out);

// A copy of the polynomial at index i, and its multiplicity.
bezout_status bezout_poly_list_get(const bezout_poly_list *list,
                                   size_t i,
                                   bezout_poly **f,
                                   size_t *multiplicity);

void bezout_poly_list_free(bezout_poly_list *list);

bezout_status bezout_poly_add(const bezout_poly *f, const bezout_poly *g, bezout_poly **out);

bezout_status bezout_poly_sub(const bezout_poly *f, const bezout_poly *g, bezout_poly **out);

bezout_status bezout_poly_mul(const bezout_poly *f, const bezout_poly *g, bezout_poly **out);

bezout_status bezout_poly_pow(const bezout_poly *f, uint64_t n, bezout_poly **out);

bezout_status bezout_poly_derivative(const bezout_poly *f, bezout_poly **out);

// The quotient and the remainder, whose degree is below that of g.
bezout_status bezout_poly_divrem(const bezout_poly *f,
                                 const bezout_poly *g,
                                 bezout_poly **quotient,
                                 bezout_poly **remainder);

// The gcd. Over Z it keeps the common content and has a positive leading coefficient; otherwise
// it is monic.
bezout_status bezout_poly_gcd(const bezout_poly *f, const bezout_poly *g, bezout_poly **out);

// The monic gcd, and the least s and t with s * f + t * g = gcd.
bezout_status bezout_poly_xgcd(const bezout_poly *f,
                               const bezout_poly *g,
                               bezout_poly **gcd,
                               bezout_poly **s,
                               bezout_poly **t);

// The inverse of f modulo m.
bezout_status bezout_poly_invmod(const bezout_poly *f, const bezout_poly *m, bezout_poly **out);

// f^n modulo m, for an integer n. If f is invertible there, n may be negative.
bezout_status bezout_poly_powmod(const bezout_poly *f,
                                 const bezout_number *n,
                                 const bezout_poly *m,
                                 bezout_poly **out);

// f(g).
bezout_status bezout_poly_compose(const bezout_poly *f, const bezout_poly *g, bezout_poly **out);

// f(g) modulo m.
bezout_status bezout_poly_compose_mod(const bezout_poly *f,
                                      const bezout_poly *g,
                                      const bezout_poly *m,
                                      bezout_poly **out);

// The values of f at the entries of a matrix, in a matrix of the same shape.
bezout_status bezout_poly_eval(const bezout_poly *f,
                               const bezout_matrix *points,
                               bezout_matrix **out);

// The polynomial of least degree with the given values at distinct points. Each is an entry of a
// matrix, counted by rows.
bezout_status bezout_poly_interpolate(const bezout_matrix *points,
                                      const bezout_matrix *values,
                                      bezout_poly **out);

// The primes of |n| > 0, ascending, as the rows (prime, exponent) of a matrix. From 2^64 up, prime
// means that it passes Baillie and PSW's test.
bezout_status bezout_number_factor(const bezout_number *n, bezout_matrix **out);

// A constant and the irreducible factors, by degree. They are monic modulo a prime, and otherwise
// primitive over Z with a positive leading coefficient.
bezout_status bezout_poly_factor(const bezout_poly *f,
                                 bezout_number **constant,
                                 bezout_poly_list **factors);

// The same, with one squarefree factor for each multiplicity.
bezout_status bezout_poly_squarefree(const bezout_poly *f,
                                     bezout_number **constant,
                                     bezout_poly_list **factors);

// The distinct roots in Q or modulo a prime, ascending, as a matrix of one row.
bezout_status bezout_poly_roots(const bezout_poly *f, bezout_matrix **out);

// Whether f is irreducible over Q or modulo a prime, proven. Constants are not.
bezout_status bezout_poly_is_irreducible(const bezout_poly *f, bool *out);

// Sylvester's determinant, sign included; 0 if f or g is 0.
bezout_status bezout_poly_resultant(const bezout_poly *f,
                                    const bezout_poly *g,
                                    bezout_number **out);

// The discriminant; 0 for a constant.
bezout_status bezout_poly_discriminant(const bezout_poly *f, bezout_number **out);

// The subresultant sequence, from the operands on. Each multiplicity is 1.
bezout_status bezout_poly_subresultants(const bezout_poly *f,
                                        const bezout_poly *g,
                                        bezout_poly_list **out);

// The monic polynomial whose roots are the sums of a root of f and a root of g.
bezout_status bezout_poly_composed_sum(const bezout_poly *f,
                                       const bezout_poly *g,
                                       bezout_poly **out);

// The same for their products.
bezout_status bezout_poly_composed_product(const bezout_poly *f,
                                           const bezout_poly *g,
                                           bezout_poly **out);

// The field of this degree over the integers modulo a prime p. Its modulus depends only on p and
// the degree. In text its generator is a. An element travels as the number whose digits in base p
// are its coefficients, such as a byte for F_256; minus that number is the opposite element.
bezout_status bezout_ring_field(const bezout_ring *base, size_t degree, bezout_ring **out);

// The same with a given modulus, which is irreducible modulo a prime.
bezout_status bezout_ring_extension(const bezout_poly *modulus, bezout_ring **out);

// The monic modulus of an extension field.
bezout_status bezout_field_modulus(const bezout_ring *field, bezout_poly **out);

// An element whose powers are all but 0.
bezout_status bezout_field_primitive_element(const bezout_ring *field, bezout_number **out);

// a to the power p^times.
bezout_status bezout_field_frobenius(const bezout_ring *field,
                                     const bezout_number *a,
                                     size_t times,
                                     bezout_number **out);

// The sum of the conjugates of a.
bezout_status bezout_field_trace(const bezout_ring *field,
                                 const bezout_number *a,
                                 bezout_number **out);

// The product of the conjugates of a.
bezout_status bezout_field_norm(const bezout_ring *field,
                                const bezout_number *a,
                                bezout_number **out);

// The multiplicative order of a.
bezout_status bezout_field_order(const bezout_ring *field,
                                 const bezout_number *a,
                                 bezout_number **out);

// The minimal polynomial of a over the prime field.
bezout_status bezout_field_minpoly(const bezout_ring *field,
                                   const bezout_number *a,
                                   bezout_poly **out);

// The image of a in a larger field. The same two fields always give the same embedding.
bezout_status bezout_field_embed(const bezout_ring *field,
                                 const bezout_number *a,
                                 const bezout_ring *target,
                                 bezout_number **out);

// The matrix with these entries, which need not be reduced.
bezout_status bezout_matrix_from_words(const bezout_ring *ring,
                                       const uint64_t *entries,
                                       size_t rows,
                                       size_t columns,
                                       bezout_matrix **out);

// The same, with signs.
bezout_status bezout_matrix_from_int64s(const bezout_ring *ring,
                                        const int64_t *entries,
                                        size_t rows,
                                        size_t columns,
                                        bezout_matrix **out);

// The same, with numbers of any size.
bezout_status bezout_matrix_from_numbers(const bezout_ring *ring,
                                         const bezout_number *const *entries,
                                         size_t rows,
                                         size_t columns,
                                         bezout_matrix **out);

bezout_status bezout_matrix_shape(const bezout_matrix *a, size_t *rows, size_t *columns);

// The entry in row i and column j, from 0.
bezout_status bezout_matrix_entry(const bezout_matrix *a, size_t i, size_t j, bezout_number **out);

// The entries of a matrix modulo a word, with no copy. They last until a is freed.
bezout_status bezout_matrix_words(const bezout_matrix *a, const uint64_t **entries, size_t *len);

// Whether two matrices are equal. Those with different moduli are not.
bezout_status bezout_matrix_equal(const bezout_matrix *a, const bezout_matrix *b, bool *out);

void bezout_matrix_free(bezout_matrix *a);

bezout_status bezout_matrix_add(const bezout_matrix *a,
                                const bezout_matrix *b,
                                bezout_matrix **out);

bezout_status bezout_matrix_sub(const bezout_matrix *a,
                                const bezout_matrix *b,
                                bezout_matrix **out);

bezout_status bezout_matrix_mul(const bezout_matrix *a,
                                const bezout_matrix *b,
                                bezout_matrix **out);

bezout_status bezout_matrix_transpose(const bezout_matrix *a, bezout_matrix **out);

// a^n for an integer n. If a is invertible, n may be negative.
bezout_status bezout_matrix_pow(const bezout_matrix *a,
                                const bezout_number *n,
                                bezout_matrix **out);

// The determinant, modulo a composite too.
bezout_status bezout_matrix_det(const bezout_matrix *a, bezout_number **out);

bezout_status bezout_matrix_rank(const bezout_matrix *a, size_t *out);

// The inverse. Modulo a composite it is found whenever the determinant is a unit.
bezout_status bezout_matrix_inverse(const bezout_matrix *a, bezout_matrix **out);

// The reduced row echelon form, with its zero rows.
bezout_status bezout_matrix_rref(const bezout_matrix *a, bezout_matrix **out);

// A matrix x with a * x = b, for a of any shape. Free unknowns are 0.
bezout_status bezout_matrix_solve(const bezout_matrix *a,
                                  const bezout_matrix *b,
                                  bezout_matrix **out);

// A matrix whose rows are a basis of the right kernel. Without a modulus it is over Z.
bezout_status bezout_matrix_kernel(const bezout_matrix *a, bezout_matrix **out);

// The characteristic polynomial, modulo a composite too.
bezout_status bezout_matrix_charpoly(const bezout_matrix *a, bezout_poly **out);

// The minimal polynomial.
bezout_status bezout_matrix_minpoly(const bezout_matrix *a, bezout_poly **out);

// The Hermite form of the rows of an integer matrix, with its zero rows.
bezout_status bezout_matrix_hnf(const bezout_matrix *a, bezout_matrix **out);

// The diagonal of the Smith form of an integer matrix, as a matrix of one row.
bezout_status bezout_matrix_snf(const bezout_matrix *a, bezout_matrix **out);

// An LLL-reduced basis of the lattice that the rows of an integer matrix span.
bezout_status bezout_matrix_lll(const bezout_matrix *a, bezout_matrix **out);

// The polynomial in which x^i * y^j has the entry in row i and column j for its coefficient.
bezout_status bezout_bivariate_from_matrix(const bezout_matrix *a, bezout_bivariate **out);

// The least such matrix.
bezout_status bezout_bivariate_to_matrix(const bezout_bivariate *f, bezout_matrix **out);

// f with x and y exchanged.
bezout_status bezout_bivariate_transpose(const bezout_bivariate *f, bezout_bivariate **out);

bezout_status bezout_bivariate_mul(const bezout_bivariate *f,
                                   const bezout_bivariate *g,
                                   bezout_bivariate **out);

// The gcd, normalised as in one variable. The leading term is the highest in y, and then in x.
bezout_status bezout_bivariate_gcd(const bezout_bivariate *f,
                                   const bezout_bivariate *g,
                                   bezout_bivariate **out);

// The resultant with respect to y, a polynomial in x.
bezout_status bezout_bivariate_resultant(const bezout_bivariate *f,
                                         const bezout_bivariate *g,
                                         bezout_poly **out);

// The irreducible equation of the curve (x(t) / x_below(t), y(t) / y_below(t)).
bezout_status bezout_bivariate_implicitize(const bezout_poly *x,
                                           const bezout_poly *x_below,
                                           const bezout_poly *y,
                                           const bezout_poly *y_below,
                                           bezout_bivariate **out);

// The common points of two curves: (x(t) / below(t), y(t) / below(t)) at each root t of the
// eliminant, over the algebraic closure.
bezout_status bezout_bivariate_intersect(const bezout_bivariate *f,
                                         const bezout_bivariate *g,
                                         bezout_poly **eliminant,
                                         bezout_poly **x,
                                         bezout_poly **y,
                                         bezout_poly **below);

void bezout_bivariate_free(bezout_bivariate *f);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* BEZOUT_H */
