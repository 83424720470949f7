//! Truncated power series over finite fields and Q, and the equations that they solve.
//!
//! A [`Series`] knows its precision, and each operation gives the precision that its operands
//! justify. Its coefficients lie in any [`FiniteField`](crate::FiniteField), or in [`Rationals`].
//!
//! ```
//! use bezout::Zn;
//! use bezout::series::Series;
//!
//! let f = Series::parse(&Zn::new(101)?, "x - x^2", 6)?;
//! let catalan = f.revert()?;
//! assert_eq!(catalan.to_string(), "x + x^2 + 2*x^3 + 5*x^4 + 14*x^5 + O(x^6)");
//! assert_eq!(f.compose(&catalan)?.to_string(), "x + O(x^6)");
//! # Ok::<(), bezout::Error>(())
//! ```
//!
//! | For | See |
//! |---|---|
//! | Matrices of series, and linear systems Y' = A·Y + B | [`SeriesMatrix`] |
//! | Roots of P(x, y) = 0 | [`Series::root_of`] |
//! | Linear equations with polynomial coefficients; singular points | [`DifferentialOperator`] |
//! | Any other equation or system | [`Reader::equations`](crate::text::Reader::equations) |
//! | Newton sums | [`Poly::power_sums`](crate::Poly::power_sums) |
//!
//! `docs/series.md` has the algorithms. Costs are in terms of M(n), the time of one product.

mod blocks;
mod bounds;
mod composition;
pub(crate) mod equations;
pub(crate) mod expression;
mod finite;
mod frobenius;
mod functions;
mod implicit;
mod jets;
mod linear_form;
mod matrix;
mod modular;
mod newton;
mod operator;
mod pade;
mod rationals;
mod recurrence;
mod scalars;
mod sums;
#[cfg(test)]
mod tests;
mod truncated;
mod words;

pub use frobenius::FrobeniusSeries;
pub use matrix::SeriesMatrix;
pub use operator::DifferentialOperator;
pub use rationals::Rationals;
pub(crate) use recurrence::cleared;
pub use scalars::Scalars;
pub(crate) use scalars::Terms;
pub(crate) use sums::{from_power_sums, power_sums};
pub use truncated::Series;
