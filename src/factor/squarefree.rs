//! Squarefree decomposition over a finite field.
//!
//! Yun's algorithm, "On square-free decomposition algorithms" (1976), sorts the factors by their
//! multiplicity modulo p. What it leaves is a p-th power, whose root is decomposed in turn; gcds
//! then join the digits of each multiplicity.

use num_bigint::BigInt;

use super::setting::{Dense, Setting};
use crate::error::Result;
use crate::poly::{Poly, derivative};
use crate::ring::FiniteField;

/// Coprime, monic, squarefree polynomials, each with its own multiplicity.
pub(super) type Parts<R> = Vec<(Dense<R>, usize)>;

impl<R: FiniteField> Setting<'_, R> {
    /// The decomposition of a monic polynomial.
    pub(super) fn squarefree(&self, f: &[R::Elem]) -> Result<Parts<R>> {
        let (ring, mut parts) = (self.ring, Vec::new());
        // A power of x needs no gcd, however high it is.
        let zeros = f.iter().take_while(|c| ring.is_zero(c)).count();
        if f.len() > zeros + 1 {
            parts = self.squarefree_by_digits(&f[zeros..])?;
        }
        match parts
            .iter_mut()
            .find(|(_, multiplicity)| *multiplicity == zeros)
        {
            Some((part, _)) => part.insert(0, ring.zero()),
            None => parts.extend((zeros > 0).then(|| (self.x(), zeros))),
        }
        Ok(parts)
    }

    fn squarefree_by_digits(&self, f: &[R::Elem]) -> Result<Parts<R>> {
        let (ring, slope) = (self.ring, derivative(self.ring, f));
        let repeated = self.gcd(f, &slope)?;
        if repeated.len() == 1 {
            return Ok(vec![(f.to_vec(), 1)]);
        }
        let (mut parts, mut multiplicity) = (Vec::new(), 0);
        let (mut rest, mut slope) = (
            self.quotient(f, &repeated)?,
            self.quotient(&slope, &repeated)?,
        );
        while rest.len() > 1 {
            multiplicity += 1;
            slope = self.difference(&slope, &derivative(ring, &rest));
            let part = self.take_gcd(&mut rest, &slope)?;
            if part.len() > 1 {
                slope = self.quotient(&slope, &part)?;
                parts.push((part, multiplicity));
            }
        }
        let degree: usize = parts.iter().map(|(part, e)| (part.len() - 1) * e).sum();
        let Some(p) = usize::try_from(ring.characteristic())
            .ok()
            .filter(|_| degree + 1 < f.len())
        else {
            return Ok(parts);
        };

        let mut power = repeated;
        for (part, multiplicity) in &parts {
            let divisor = Poly::from_canonical(ring, part.clone()).pow(*multiplicity as u64 - 1)?;
            power = self.quotient(&power, divisor.coefficients())?;
        }
        let exponent = BigInt::from(&self.q / p);
        let root = power.iter().step_by(p).map(|c| ring.power(c, &exponent));
        let mut joined = Vec::new();
        for (mut high, digits) in self.squarefree_by_digits(&root.collect::<Result<Vec<_>>>()?)? {
            for (low, digit) in &mut parts {
                let common = self.take_gcd(&mut high, low)?;
                *low = self.quotient(low, &common)?;
                joined.push((common, digits * p + *digit));
            }
            joined.push((high, digits * p));
        }
        parts.append(&mut joined);
        parts.retain(|(part, _)| part.len() > 1);
        Ok(parts)
    }
}
