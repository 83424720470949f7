//! Exact arithmetic on integers and polynomials, built on a SIMD number-theoretic transform.
//!
//! A ring, such as [`Zn`] or [`Integers`], is a cheap handle that does the arithmetic on its
//! elements, and a [`Poly`] holds its ring. There is no global modulus. Whatever can fail returns
//! an [`Error`] that names the cause.
//!
//! ```
//! use bezout::{Poly, Zn};
//!
//! let ring = Zn::new(998_244_353)?;
//! let f = Poly::new(&ring, (1..=100_000).collect());
//! assert_eq!(f.square().coefficients()[..3], [1, 4, 10]);
//! # Ok::<(), bezout::Error>(())
//! ```
//!
//! | For | See |
//! |---|---|
//! | Residues, big integers, CRT | [`Zn`], [`BigZn`], [`Integers`], [`word`] |
//! | Finite fields of any size | [`Fq`], [`extension`] |
//! | Polynomials | [`Poly`], [`RationalPoly`], [`BinaryPoly`], [`poly`], [`factor`] |
//! | Matrices | [`Matrix`], [`RationalMatrix`], [`matrix`] |
//! | Matrices of polynomials, approximant bases | [`PolyMatrix`], [`RationalPolyMatrix`] |
//! | Sparse and structured matrices | [`SparseMatrix`], [`sparse`], [`structured`] |
//! | Two variables, curves and algebraic numbers | [`Bivariate`], [`bivariate`], [`algebraic`] |
//! | Primality and the factors of an integer | [`Integers::is_prime`], [`Integers::factor`], [`primes`] |
//! | Recurrences, far-off terms, factorials | [`sequence`] |
//! | D-finite series, and proofs of identities | [`dfinite`] |
//! | Guessing equations from terms | [`guess`] |
//! | Transposed algorithms | [`transpose`] |
//! | Power series and differential equations | [`series`] |
//! | Error-correcting codes | [`codes`] |
//! | The transform alone | [`ntt`] |
//! | Many integers modulo many primes; bounds | [`multimod`] |
//! | Multi-modular work on several machines | [`split`] |
//! | Reading and printing | [`text`] |
//! | The back end, seed, limits and tuning | [`Engine`], [`Profile`] |
//! | Cancellation and progress | [`Control`] |
//!
//! Items that this reference hides serve the program and the bindings, and may change in any release.
//!
//! # Serialization
//!
//! With the `serde` feature, rings, polynomials and matrices have these forms. The modulus of Z is
//! 0, and its elements are decimal strings. Reading checks moduli, residues, shapes, denominators
//! and the default [`Limits`], and gives a value on the default engine.
//!
//! | Type | In JSON |
//! |---|---|
//! | [`Zn`], [`Integers`] | `{"modulus": 7}` |
//! | [`BigZn`] | `{"modulus": "7"}`; its elements are strings too |
//! | [`Fq`] | `{"modulus": {"prime": "3", "polynomial": ["1", "0", "1"], "generator": "a"}}`; an element is the list of its k coefficients |
//! | [`Poly`] | `{"modulus": 0, "coefficients": ["-1", "0", "1"]}`, from the constant term up |
//! | [`Bivariate`] | `{"modulus": 7, "terms": [[2, 1, 3]]}` for 3x²y |
//! | [`Matrix`] | `{"modulus": 7, "rows": 1, "columns": 2, "entries": [1, 6]}`, by rows |
//! | Those three over Q | `{"numerator": ..., "denominator": "3"}` |
//! | [`BinaryPoly`] | `{"words": [5]}` |

// The layers, from the bottom up: each uses only those listed before it.
mod error;

mod tasks;

mod view;

#[allow(unsafe_code)]
mod simd;

mod cutoffs;

mod limits;

mod engine;

pub mod word;

pub mod ntt;

mod integer;

pub mod multimod;

mod product;

mod binary;

mod residue;

mod factorize;

mod ring;

pub mod matrix;

pub mod poly;

mod similarity;

mod integer_matrix;

mod poly_matrix;

pub mod transpose;

pub mod sparse;

pub mod structured;

mod lattice;

pub mod factor;

pub mod extension;

pub mod codes;

pub mod bivariate;

pub mod series;

pub mod algebraic;

pub mod fraction;

pub mod split;

pub mod text;

pub mod guess;

pub mod primes;

pub mod sequence;

pub mod dfinite;

#[cfg(feature = "serde")]
mod serialize;

#[cfg(test)]
mod testing;

/// The examples of the manual.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../docs/embedding.md")]
    struct Embedding;
    #[doc = include_str!("../docs/finite-fields.md")]
    struct FiniteFields;
    #[doc = include_str!("../docs/long-moduli.md")]
    struct LongModuli;
    #[doc = include_str!("../docs/series.md")]
    struct Series;
    #[doc = include_str!("../docs/threads.md")]
    struct Threads;
    #[doc = include_str!("../docs/tuning.md")]
    struct Tuning;
}

pub use bivariate::Bivariate;
#[doc(hidden)]
pub use cutoffs::Cutoff;
pub use cutoffs::Profile;
pub use engine::Engine;
pub use error::{Error, ParseCause, PolynomialFactor, Result};
pub use extension::{Fq, FqElement};
pub use fraction::RationalFunction;
pub use integer_matrix::RationalMatrix;
pub use lattice::LllOptions;
pub use limits::Limits;
pub use matrix::Matrix;
pub use num_bigint::{BigInt, BigUint};
pub use num_rational::BigRational;
pub use poly::{BinaryPoly, Poly, RationalPoly};
pub use poly_matrix::{PolyMatrix, RationalPolyMatrix};
pub use residue::BigResidue;
pub use ring::{BigZn, Field, FiniteField, Integers, Ring, Zn};
pub use simd::Backend;
pub use sparse::SparseMatrix;
pub use tasks::{Control, Progress};
