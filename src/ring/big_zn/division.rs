//! Short quotients of polynomials modulo a long integer. They go by halves, so that most of the
//! work is in products on vectors.

use super::BigZn;
use crate::residue::BigResidue;
use crate::ring::Ring;
use crate::simd::MAX_LANES;
use crate::view::Update;

impl BigZn {
    /// Replaces `top` by the quotient of `top` · x^degree by a divisor. `tail` is the divisor
    /// without its leading coefficient, whose inverse is `unit`.
    pub(super) fn quotient(&self, top: &mut [BigResidue], tail: &[BigResidue], unit: &BigResidue) {
        let degree = tail.len();
        if degree == 0 {
            return self.scale_assign(top, unit);
        } else if top.len() <= MAX_LANES {
            let (m, times) = (self.scalars(), self.scalars().times(unit));
            for i in (0..top.len()).rev() {
                let terms = degree.min(top.len() - 1 - i);
                let taken = self.reversed_dot(&top[i + 1..][..terms], &tail[degree - terms..]);
                m.update(&mut top[i], &taken, Update::Sub);
                if !unit.is_one() {
                    top[i] = times(&top[i]);
                }
            }
            return;
        }
        let (low, high) = top.split_at_mut((top.len() / 2).next_multiple_of(MAX_LANES));
        self.quotient(high, tail, unit);
        let (reached, len) = (degree.min(low.len()), low.len());
        let taken = self.product(high, tail, degree - reached..degree);
        self.sub_assign(&mut low[len - reached..], &taken);
        self.quotient(low, tail, unit);
    }
}
