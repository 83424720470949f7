//! Factoring by linear algebra: Berlekamp, "Factoring polynomials over large finite fields" (1970).
//!
//! The residues with t^q = t are those that are constant modulo each factor, so they form a space
//! whose dimension is the number of factors.

use super::setting::{Dense, Setting};
use crate::error::Result;
use crate::matrix::{RightFactor, kernel};
use crate::poly::Reduction;
use crate::ring::FiniteField;

impl<R: FiniteField> Setting<'_, R> {
    /// The factors of a squarefree f. `xq` is x^q modulo f.
    pub(super) fn berlekamp(&mut self, f: &Reduction<R>, xq: &[R::Elem]) -> Result<Vec<Dense<R>>> {
        let (ring, n) = (self.ring, f.degree());
        let entry_bits = u128::from(self.q.bits().next_multiple_of(64));
        ring.engine()
            .limits()
            .check_bits(n as u128 * n as u128 * entry_bits)?;
        // Column j is x^(jq) - x^j.
        let mut matrix = vec![ring.zero(); n * n];
        f.powers(xq, n, |j, power| {
            (matrix.chunks_mut(n).zip(power)).for_each(|(row, c)| row[j] = c.clone());
            matrix[j * n + j] = ring.sub(&matrix[j * n + j], &ring.one());
        });
        let basis = kernel(ring, matrix, n)?;
        let (count, basis) = (basis.len(), RightFactor::new(ring, &basis.concat(), n));

        // Each round carries one random member of the space down the pieces that it splits.
        let mut factors = vec![f.modulus().to_vec()];
        while factors.len() < count {
            let weights: Vec<_> = (0..count).map(|_| self.random()).collect();
            let member = basis.product(ring, &weights, count);
            for factor in std::mem::take(&mut factors) {
                let mut pieces = vec![(factor, member.clone())];
                while let Some((piece, t)) = pieces.pop() {
                    let f = self.reduction(&piece);
                    let t = f.reduce(t);
                    if t.len() <= 1 {
                        factors.push(piece);
                        continue;
                    }
                    let divisor = self.proper_divisor(&f, &t)?;
                    pieces.extend([(self.quotient(&piece, &divisor)?, t.clone()), (divisor, t)]);
                }
            }
        }
        Ok(factors)
    }
}
