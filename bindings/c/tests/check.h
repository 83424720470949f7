// Assertions, and handles that are freed together when a test ends.

#include <bezout.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static inline void expect(bool holds, const char *claim, const char *found, int line) {
    if (!holds) {
        fprintf(stderr, "line %d: expected %s; found: %s\n", line, claim, found);
        exit(1);
    }
}

#define CHECK(claim) expect(claim, #claim, "false", __LINE__)
#define FAILS(call, status, cause)                                            \
    do {                                                                      \
        bool fits = (call) == (status) && strstr(bezout_last_error(), cause); \
        expect(fits, #status " from " #call, bezout_last_error(), __LINE__);  \
    } while (0)
#define OK(call) FAILS(call, BEZOUT_OK, "")

// For each kind of handle: kind_slot() is a place for an output, and kind_at(k) is the handle in
// the place that was taken k before the last.
#define POOL(kind)                                                                              \
    static _Thread_local bezout_##kind *kind##_pool[256];                                       \
    static _Thread_local int kind##_count;                                                      \
    static inline bezout_##kind **kind##_slot(void) {                                           \
        CHECK(kind##_count < 256);                                                              \
        kind##_pool[kind##_count] = NULL;                                                       \
        return &kind##_pool[kind##_count++];                                                    \
    }                                                                                           \
    static inline bezout_##kind *kind##_at(int k) { return kind##_pool[kind##_count - 1 - k]; } \
    static inline void kind##_drain(void) {                                                     \
        while (kind##_count) bezout_##kind##_free(kind##_pool[--kind##_count]);                 \
    }
POOL(ring)
POOL(number)
POOL(poly)
POOL(poly_list)
POOL(matrix)
POOL(bivariate)

static inline void drain(void) {
    ring_drain(), number_drain(), poly_drain(), poly_list_drain(), matrix_drain(), bivariate_drain();
}

static inline bezout_number *number(const char *text) {
    OK(bezout_number_parse(text, number_slot()));
    return number_at(0);
}

#define READER(kind)                                                               \
    static inline bezout_##kind *kind(const bezout_ring *ring, const char *text) { \
        OK(bezout_##kind##_parse(ring, text, kind##_slot()));                      \
        return kind##_at(0);                                                       \
    }
READER(poly)
READER(matrix)
READER(bivariate)

#define PRINT_number(a, text) bezout_number_to_string(a, text)
#define PRINT_poly(f, text) bezout_poly_to_string(f, BEZOUT_FORMAT_GP, text)
#define PRINT_matrix(a, text) bezout_matrix_to_string(a, BEZOUT_FORMAT_GP, text)
#define PRINT_bivariate(f, text) bezout_bivariate_to_string(f, text)

// The handle prints as expected.
#define IS(kind, handle, expected)                                 \
    do {                                                           \
        char *text;                                                \
        OK(PRINT_##kind(handle, &text));                           \
        expect(!strcmp(text, expected), expected, text, __LINE__); \
        bezout_string_free(text);                                  \
    } while (0)

// So does the one output of the function, after these inputs.
#define GIVES(kind, expected, function, ...) \
    do {                                     \
        bezout_##kind *result;               \
        OK(function(__VA_ARGS__, &result));  \
        IS(kind, result, expected);          \
        bezout_##kind##_free(result);        \
    } while (0)

// The handles named a and b print as expected, and are freed with the rest.
#define KEEP(kind, handle) (*kind##_slot() = (handle))
#define ARE(kind, first, second)         \
    do {                                 \
        IS(kind, KEEP(kind, a), first);  \
        IS(kind, KEEP(kind, b), second); \
    } while (0)
