//! Factoring, and the roots and irreducibility of polynomials.
//!
//! The entry points are methods: [`Poly::factor`](crate::Poly::factor),
//! [`squarefree`](crate::Poly::squarefree), [`roots`](crate::Poly::roots) and
//! [`is_irreducible`](crate::Poly::is_irreducible) over a finite field, Z or Q, and
//! [`Integers::factor`](crate::Integers::factor). Random choices change the time that they take,
//! and never their answers.

mod berlekamp;
mod distinct_degree;
mod equal_degree;
mod factorization;
mod finite;
mod graeffe;
mod integer;
mod irreducible;
mod roots;
mod setting;
mod squarefree;
#[cfg(test)]
mod tests;

pub use factorization::Factorization;
pub use finite::FactorAlgorithm;
pub(crate) use integer::cyclotomic::cyclotomic;
