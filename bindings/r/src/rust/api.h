SEXP savvy_rust_describe__ffi(SEXP c_arg__command);
SEXP savvy_rust_panic__ffi(SEXP c_arg__session);
SEXP savvy_rust_pilot__ffi(SEXP c_arg__data, SEXP c_arg__points, SEXP c_arg__pilot, SEXP c_arg__margins, SEXP c_arg__session);
SEXP savvy_rust_polynomial__ffi(SEXP c_arg__coefficients, SEXP c_arg__points, SEXP c_arg__degree, SEXP c_arg__session);
SEXP savvy_rust_project__ffi(SEXP c_arg__values, SEXP c_arg__points, SEXP c_arg__degree, SEXP c_arg__session);
SEXP savvy_rust_run__ffi(SEXP c_arg__command, SEXP c_arg__options, SEXP c_arg__files, SEXP c_arg__extras, SEXP c_arg__aliases, SEXP c_arg__call, SEXP c_arg__session);
SEXP savvy_rust_stations__ffi(SEXP c_arg__stations, SEXP c_arg__columns, SEXP c_arg__is_planar, SEXP c_arg__session);
