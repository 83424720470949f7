//! Dense polynomials in one variable.

mod dense;

pub use dense::Poly;
