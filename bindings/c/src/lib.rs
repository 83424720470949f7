//! The C library. The comments on exported items become those of `include/bezout.h`.
//!
//! # Safety
//! Every exported function has the same contract. A pointer is null, or valid for its type and for
//! the length given with it; a string ends in a zero byte; and a handle came from this library and
//! has not been freed. A handle that is only read is an `Option<&T>`, and one that is given back an
//! `Option<Box<T>>`: both have the layout of a pointer.
#![allow(unsafe_op_in_unsafe_fn, clippy::missing_safety_doc)]

mod boundary;
mod over;

// The header follows this order.
mod status;

mod ring;

mod interrupt;

mod text;

mod number;

mod scalars;

mod integers;

mod words;

mod poly;

mod poly_arithmetic;

mod factoring;

mod elimination;

mod field;

mod matrix;

mod linear;

mod bivariate;
