// The exact spectrum of the Petersen graph: the factors of its characteristic polynomial.
//
//     cc spectrum.c $(pkg-config --cflags --libs bezout)

#include <bezout.h>
#include <stdio.h>
#include <stdlib.h>

static void check(bezout_status status) {
    if (status != BEZOUT_OK) {
        fprintf(stderr, "error: %s\n", bezout_last_error());
        exit(1);
    }
}

int main(void) {
    // The vertices are the pairs among five things, and disjoint pairs are adjacent.
    const int pairs[10] = {3, 5, 6, 9, 10, 12, 17, 18, 20, 24};
    uint64_t adjacent[100];
    for (int k = 0; k < 100; k++) adjacent[k] = !(pairs[k / 10] & pairs[k % 10]);

    bezout_ring *z;
    bezout_matrix *a;
    bezout_poly *charpoly;
    bezout_number *constant;
    bezout_poly_list *factors;
    size_t count;
    check(bezout_ring_integers(&z));
    check(bezout_matrix_from_words(z, adjacent, 10, 10, &a));
    check(bezout_matrix_charpoly(a, &charpoly));
    check(bezout_poly_factor(charpoly, &constant, &factors));
    check(bezout_poly_list_length(factors, &count));

    for (size_t i = 0; i < count; i++) {
        bezout_poly *factor;
        size_t multiplicity;
        char *text;
        check(bezout_poly_list_get(factors, i, &factor, &multiplicity));
        check(bezout_poly_to_string(factor, BEZOUT_FORMAT_GP, &text));
        printf("(%s)^%zu\n", text, multiplicity);
        bezout_string_free(text);
        bezout_poly_free(factor);
    }

    bezout_poly_list_free(factors);
    bezout_number_free(constant);
    bezout_poly_free(charpoly);
    bezout_matrix_free(a);
    bezout_ring_free(z);
    return 0;
}
