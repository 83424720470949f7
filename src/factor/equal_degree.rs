//! Splitting a product of factors of one degree.
//!
//! Cantor and Zassenhaus, "A new algorithm for factoring polynomials over finite fields" (1981),
//! on traces found by doubling, after von zur Gathen and Shoup, "Computing Frobenius maps and
//! factoring polynomials" (1992).

use super::setting::{Dense, Setting};
use crate::error::Result;
use crate::poly::{Reduction, add_to, trim};
use crate::ring::FiniteField;

impl<R: FiniteField> Setting<'_, R> {
    /// A random divisor of f, from a residue `t` that is constant modulo each factor. It parts two
    /// factors with different constants about half the time.
    fn random_divisor(&mut self, f: &Reduction<R>, t: &[R::Elem]) -> Result<Dense<R>> {
        let (ring, c, mut t) = (self.ring, self.random(), t.to_vec());
        if self.q.bit(0) {
            add_to(ring, &mut t, &[c]);
            let character = f.power(&t, &(&self.q >> 1));
            return self.gcd(f.modulus(), &self.difference(&character, &[ring.one()]));
        }
        // The trace of c·t down to F_2.
        if !ring.is_zero(&c) {
            ring.scale_assign(&mut t, &c);
        }
        let mut trace = t.clone();
        for _ in 2..self.q.bits() {
            t = f.mul(&t, &t);
            add_to(ring, &mut trace, &t);
        }
        trim(ring, &mut trace);
        self.gcd(f.modulus(), &trace)
    }

    /// A proper divisor of f, from a residue that is not constant but is so modulo each factor.
    pub(super) fn proper_divisor(&mut self, f: &Reduction<R>, t: &[R::Elem]) -> Result<Dense<R>> {
        loop {
            let divisor = self.random_divisor(f, t)?;
            if (2..=f.degree()).contains(&divisor.len()) {
                return Ok(divisor);
            }
        }
    }

    /// The sum of the first `degree` conjugates of a random residue.
    fn random_trace(&mut self, f: &Reduction<R>, xq: &[R::Elem], degree: usize) -> Dense<R> {
        // At bit i, `sum` has 2^i conjugates and `power` is x^(q^(2^i)).
        let mut sum: Vec<_> = (0..f.degree()).map(|_| self.random()).collect();
        let (mut power, mut trace, top) = (xq.to_vec(), Vec::new(), degree.ilog2());
        for bit in 0..=top {
            let composer = f.composer(&power, f.degree(), if bit < top { 3 } else { 1 });
            if degree >> bit & 1 == 1 {
                trace = composer.compose(&trace);
                add_to(self.ring, &mut trace, &sum);
            }
            if bit < top {
                let conjugates = composer.compose(&sum);
                add_to(self.ring, &mut sum, &conjugates);
                power = composer.compose(&power);
            }
        }
        f.reduce(trace)
    }

    /// The factors of a product of distinct ones of this degree. `xq` is congruent to x^q.
    pub(super) fn equal_degree(
        &mut self,
        product: Dense<R>,
        xq: &[R::Elem],
        degree: usize,
    ) -> Result<Vec<Dense<R>>> {
        if product.len() == degree + 1 {
            return Ok(vec![product]);
        }
        let (mut factors, mut pieces) = (Vec::new(), vec![(product, xq.to_vec(), Vec::new())]);
        while let Some((piece, xq, trace)) = pieces.pop() {
            if piece.len() == degree + 1 {
                factors.push(piece);
                continue;
            }
            // One trace serves until it is the same modulo all the factors of a piece.
            let f = self.reduction(&piece);
            let (xq, mut trace) = (f.reduce(xq), f.reduce(trace));
            while trace.len() <= 1 {
                trace = self.random_trace(&f, &xq, degree);
            }
            let divisor = self.proper_divisor(&f, &trace)?;
            pieces.push((self.quotient(&piece, &divisor)?, xq.clone(), trace.clone()));
            pieces.push((divisor, xq, trace));
        }
        Ok(factors)
    }
}
