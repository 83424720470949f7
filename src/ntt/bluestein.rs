//! The discrete Fourier transform of any length.
//!
//! Bluestein, "A linear filtering approach to the computation of discrete Fourier transform"
//! (1970), with ij = C(i+j, 2) - C(i, 2) - C(j, 2), which needs no square root of the root.

use std::sync::Arc;

use super::convolver::Convolver;
use super::frame::{Frame, Shape, Spectrum};
use super::in_place::{InPlace, Job};
use super::prime::Prime;
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::word::{Modulus, is_prime};

/// The transform that takes n coefficients to the values at w^0, w^1, ..., w^(n-1), in that order,
/// for a root of unity w of any order n. It costs O(n log n).
///
/// Any word is accepted and stands for its residue.
///
/// ```
/// use bezout::ntt::Dft;
///
/// let dft = Dft::new(11, 3, 5)?; // 3 has order 5 modulo 11
/// let values = dft.forward(&[1, 1, 0, 0, 0])?;
/// assert_eq!(values, [2, 4, 10, 6, 5]);
/// assert_eq!(dft.inverse(&values)?, [1, 1, 0, 0, 0]);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Debug)]
pub struct Dft {
    convolver: Convolver,
    len: usize,
    method: Method,
}

#[derive(Debug)]
enum Method {
    PowerOfTwo(InPlace),
    Bluestein {
        /// w^C(i, 2) for i < 2n - 1.
        chirp: Spectrum,
        /// w^-C(i, 2) for i < n.
        weights: Vec<u64>,
    },
}

/// w^C(i, 2) for i < `len`.
fn chirp(m: &Modulus, w: u64, len: usize) -> Vec<u64> {
    let next = |&(value, step): &(u64, u64)| Some((m.mul(value, step), m.mul(step, w)));
    (std::iter::successors(Some((1, 1)), next)
        .map(|(value, _)| value)
        .take(len))
    .collect()
}

fn frame(convolver: &Convolver, len: usize) -> Frame<'_> {
    convolver.frame(Shape::Cyclic(2 * len - 1), len)
}

impl Dft {
    /// The transform of length `len` modulo `modulus`, on the default engine.
    ///
    /// # Errors
    /// [`Error::ModulusTooSmall`]; [`Error::TransformTooLong`] if a prime modulus has fewer than
    /// `len` units; [`Error::InvalidArgument`] unless `root` has order exactly `len` (modulo each
    /// prime factor, for a composite modulus); [`Error::LimitExceeded`] past the degree limit;
    /// those of [`Engine::shared`].
    pub fn new(modulus: u64, root: u64, len: usize) -> Result<Self> {
        Self::with_engine(modulus, root, len, Engine::shared()?)
    }

    /// The same, on the given engine.
    ///
    /// # Errors
    /// As for [`Dft::new`].
    pub fn with_engine(modulus: u64, root: u64, len: usize, engine: &Engine) -> Result<Self> {
        if modulus < 2 {
            return Err(Error::ModulusTooSmall { least: 2 });
        }
        let (m, is_field) = (Modulus::new(modulus), is_prime(modulus));
        let root = m.reduce(root);
        if is_field && len as u64 >= modulus {
            return Err(Error::TransformTooLong {
                len,
                prime: modulus,
                longest: modulus - 1,
            });
        }
        if len == 0 || !m.is_principal_root(root, len as u64) {
            return Err(Error::invalid(match m.order(root) {
                Ok(order) if order != len as u64 => format!(
                    "a transform of length {len} needs a root of order {len}, \
                     but {root} has order {order} modulo {modulus}"
                ),
                _ => format!(
                    "{root} is not a principal root of unity of order {len} modulo {modulus}"
                ),
            }));
        }
        engine.limits().check_degree(len as u128 - 1)?;
        let convolver = Convolver::new(m, engine);
        let method = if is_field && len.is_power_of_two() {
            let prime = Arc::new(Prime::with_root(modulus, root, len.ilog2()));
            Method::PowerOfTwo(InPlace {
                token: engine.token(),
                prime,
                start: 0,
                len,
            })
        } else {
            Method::Bluestein {
                chirp: frame(&convolver, len).spectrum(&chirp(&m, root, 2 * len - 1)),
                weights: chirp(&m, m.pow(root, len as u64 - 1), len),
            }
        };
        Ok(Self {
            convolver,
            len,
            method,
        })
    }

    /// From coefficients to values.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] unless there are n of them.
    pub fn forward(&self, coefficients: &[u64]) -> Result<Vec<u64>> {
        Error::check_len(self.len, coefficients.len())?;
        let (len, mut values) = (self.len, coefficients.to_vec());
        match &self.method {
            Method::PowerOfTwo(transform) => {
                transform.run(
                    &mut values,
                    Job::Forward {
                        filled: len,
                        needed: len,
                    },
                );
                let reversed = |i: usize| i.reverse_bits().unbounded_shr(usize::BITS - len.ilog2());
                Ok((0..len).map(|i| values[reversed(i)]).collect())
            }
            Method::Bluestein { chirp, weights } => {
                let vectors = self.convolver.vectors();
                vectors.reduce(&mut values);
                vectors.mul_assign(&mut values, weights);
                values.reverse();
                let product = frame(&self.convolver, len).times(&values, chirp);
                let mut values = self.convolver.read(&product, len - 1..2 * len - 1);
                vectors.mul_assign(&mut values, weights);
                Ok(values)
            }
        }
    }

    /// From values to coefficients.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] unless there are n of them.
    pub fn inverse(&self, values: &[u64]) -> Result<Vec<u64>> {
        let m = self.convolver.modulus();
        let share = m
            .inv(m.reduce(self.len as u64))
            .map_err(Error::not_invertible)?;
        let mut coefficients = self.forward(values)?;
        coefficients[1..].reverse();
        self.convolver.vectors().scale(&mut coefficients, share);
        Ok(coefficients)
    }
}

#[cfg(test)]
mod tests {
    use rand::seq::IndexedRandom;

    use super::*;
    use crate::testing::{for_each_route, residues};
    use crate::word::gcd;

    #[test]
    fn matches_the_definition() {
        let primes = [
            2,
            11,
            7681,
            67_108_879,
            998_244_353,
            (1 << 61) - 1,
            u64::MAX - (1 << 32) + 2,
        ];
        for_each_route(60, |engine, rng| {
            let p = *primes.choose(rng).unwrap();
            let lengths: Vec<u64> = (1..400).filter(|len| (p - 1) % len == 0).collect();
            let (m, len) = (Modulus::new(p), *lengths.choose(rng).unwrap());
            let exponent = (5..).find(|&e| gcd(e, len) == 1).unwrap();
            let root = m.pow(m.root_of_unity(len).unwrap(), exponent);
            let dft = Dft::with_engine(p, root, len as usize, engine).unwrap();
            let a = residues(rng, p, len as usize);
            let at = |point| {
                a.iter()
                    .rev()
                    .fold(0, |value, &c| m.mul_add(value, point, c))
            };
            let values: Vec<u64> = (0..len).map(|i| at(m.pow(root, i))).collect();
            assert_eq!(dft.forward(&a).unwrap(), values);
            assert_eq!(dft.inverse(&values).unwrap(), a);
        });
    }

    #[test]
    fn a_composite_modulus_needs_a_principal_root() {
        assert_eq!(
            Dft::new(65, 8, 4).unwrap().forward(&[1, 66, 0, 0]).unwrap(),
            [2, 9, 0, 58]
        );
        assert!(matches!(
            Dft::new(15, 2, 4),
            Err(Error::InvalidArgument { .. })
        ));
        assert!(matches!(
            Dft::new(17, 4, 8),
            Err(Error::InvalidArgument { .. })
        ));
        assert!(matches!(
            Dft::new(17, 3, 17),
            Err(Error::TransformTooLong { .. })
        ));
        assert!(matches!(
            Dft::new(17, 1, 0),
            Err(Error::InvalidArgument { .. })
        ));
    }
}
