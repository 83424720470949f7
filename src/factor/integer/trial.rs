//! From a set of lifted factors to a polynomial over Z that may divide f.

use num_bigint::BigInt;

use super::newton::{Long, Residues};
use super::{Primitive, balanced};
use crate::integer::div_exact;
use crate::ring::Ring;

pub(super) struct Trial<'a> {
    ring: &'a Long<'a>,
    lifted: &'a [Vec<BigInt>],
    leading: &'a BigInt,
    /// Scaled to the leading coefficient of f, a factor's values at 0 and at 1 divide these.
    multiples: [BigInt; 2],
}

fn value(f: &[BigInt], at: usize) -> BigInt {
    match at {
        0 => f[0].clone(),
        _ => f.iter().sum(),
    }
}

impl<'a> Trial<'a> {
    pub(super) fn new(f: &'a Primitive, ring: &'a Long<'a>, lifted: &'a [Vec<BigInt>]) -> Self {
        let f = f.coefficients();
        let leading = &f[f.len() - 1];
        Self {
            ring,
            lifted,
            leading,
            multiples: [0, 1].map(|at| ring.z.mul(leading, &value(f, at))),
        }
    }

    /// A quick test that a true factor passes, once the precision shows it.
    pub(super) fn is_plausible(&self, set: &[usize]) -> bool {
        let (ring, z) = (self.ring, self.ring.z);
        self.multiples.iter().enumerate().all(|(at, multiple)| {
            let times = |x, &i: &usize| ring.centred(&z.mul(&x, &value(&self.lifted[i], at)));
            let own = set.iter().fold(self.leading.clone(), times);
            match own == BigInt::ZERO {
                true => own == *multiple,
                false => div_exact(z.engine(), multiple, &own).is_some(),
            }
        })
    }

    /// The true factor that a set stands for, if there is one and the precision shows it.
    pub(super) fn candidate(&self, set: &[usize]) -> Primitive {
        let (ring, z) = (self.ring, self.ring.z);
        let mut parts: Vec<_> = set.iter().map(|&i| &self.lifted[i]).collect();
        parts.sort_by_key(|part| part.len());
        let product = balanced(&parts, &|a, b| ring.times(a, b));
        let scaled = ring.map(&product, |c| ring.centred(&z.mul(c, self.leading)));
        Primitive::from_canonical(z, scaled).primitive_part()
    }
}
