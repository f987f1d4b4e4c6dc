
// clang-format sorts includes unless SortIncludes: Never. However, the ordering
// does matter here. So, we need to disable clang-format for safety.

// clang-format off
#include <stdint.h>
#include <Rinternals.h>
#include <R_ext/Parse.h>
// clang-format on

#include "rust/api.h"

static uintptr_t TAGGED_POINTER_MASK = (uintptr_t)1;

SEXP handle_result(SEXP res_) {
    uintptr_t res = (uintptr_t)res_;

    // An error is indicated by tag.
    if ((res & TAGGED_POINTER_MASK) == 1) {
        // Remove tag
        SEXP res_aligned = (SEXP)(res & ~TAGGED_POINTER_MASK);

        // Currently, there are two types of error cases:
        //
        //   1. Error from Rust code
        //   2. Error from R's C API, which is caught by R_UnwindProtect()
        //
        if (TYPEOF(res_aligned) == CHARSXP) {
            // In case 1, the result is an error message that can be passed to
            // Rf_errorcall() directly.
            Rf_errorcall(R_NilValue, "%s", CHAR(res_aligned));
        } else {
            // In case 2, the result is the token to restart the
            // cleanup process on R's side.
            R_ContinueUnwind(res_aligned);
        }
    }

    return (SEXP)res;
}

SEXP savvy_rust_describe__impl(SEXP c_arg__command) {
    SEXP res = savvy_rust_describe__ffi(c_arg__command);
    return handle_result(res);
}

SEXP savvy_rust_panic__impl(SEXP c_arg__session) {
    SEXP res = savvy_rust_panic__ffi(c_arg__session);
    return handle_result(res);
}

SEXP savvy_rust_pilot__impl(SEXP c_arg__data, SEXP c_arg__points, SEXP c_arg__pilot, SEXP c_arg__margins, SEXP c_arg__session) {
    SEXP res = savvy_rust_pilot__ffi(c_arg__data, c_arg__points, c_arg__pilot, c_arg__margins, c_arg__session);
    return handle_result(res);
}

SEXP savvy_rust_polynomial__impl(SEXP c_arg__coefficients, SEXP c_arg__points, SEXP c_arg__degree, SEXP c_arg__session) {
    SEXP res = savvy_rust_polynomial__ffi(c_arg__coefficients, c_arg__points, c_arg__degree, c_arg__session);
    return handle_result(res);
}

SEXP savvy_rust_project__impl(SEXP c_arg__values, SEXP c_arg__points, SEXP c_arg__degree, SEXP c_arg__session) {
    SEXP res = savvy_rust_project__ffi(c_arg__values, c_arg__points, c_arg__degree, c_arg__session);
    return handle_result(res);
}

SEXP savvy_rust_run__impl(SEXP c_arg__command, SEXP c_arg__options, SEXP c_arg__files, SEXP c_arg__extras, SEXP c_arg__aliases, SEXP c_arg__call, SEXP c_arg__session) {
    SEXP res = savvy_rust_run__ffi(c_arg__command, c_arg__options, c_arg__files, c_arg__extras, c_arg__aliases, c_arg__call, c_arg__session);
    return handle_result(res);
}

SEXP savvy_rust_stations__impl(SEXP c_arg__stations, SEXP c_arg__columns, SEXP c_arg__is_planar, SEXP c_arg__session) {
    SEXP res = savvy_rust_stations__ffi(c_arg__stations, c_arg__columns, c_arg__is_planar, c_arg__session);
    return handle_result(res);
}


static const R_CallMethodDef CallEntries[] = {
    {"savvy_rust_describe__impl", (DL_FUNC) &savvy_rust_describe__impl, 1},
    {"savvy_rust_panic__impl", (DL_FUNC) &savvy_rust_panic__impl, 1},
    {"savvy_rust_pilot__impl", (DL_FUNC) &savvy_rust_pilot__impl, 5},
    {"savvy_rust_polynomial__impl", (DL_FUNC) &savvy_rust_polynomial__impl, 4},
    {"savvy_rust_project__impl", (DL_FUNC) &savvy_rust_project__impl, 4},
    {"savvy_rust_run__impl", (DL_FUNC) &savvy_rust_run__impl, 7},
    {"savvy_rust_stations__impl", (DL_FUNC) &savvy_rust_stations__impl, 4},
    {NULL, NULL, 0}
};

void R_init_pickands(DllInfo *dll) {
    R_registerRoutines(dll, NULL, CallEntries, NULL, NULL);
    R_useDynamicSymbols(dll, FALSE);

    // Functions for initialization, if any.

}
