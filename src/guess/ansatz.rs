//! For each kind of equation, the conditions that terms put on it, and the check of a candidate.
//!
//! A differential or algebraic equation is a Hermite–Padé approximant of the derivatives or the
//! powers of the series: Salvy and Zimmermann, "Gfun" (1994). A recurrence meets one condition at each
//! point n.

use super::Kind;
use crate::error::Result;
use crate::poly::{Poly, add_to, derivative, evaluate, product_range};
use crate::poly_matrix::{Conditions, PolyMatrix, Relation, interleave, naturals};
use crate::ring::{Field, Ring};
use crate::tasks;

/// The first terms of a sequence, with what the coefficients of an equation multiply.
pub(super) struct Ansatz<'a, R: Field> {
    ring: &'a R,
    kind: Kind,
    terms: &'a [R::Elem],
    /// The derivatives or the powers so far.
    series: Vec<Vec<R::Elem>>,
}

impl Kind {
    /// The number of conditions that so many terms give at this order.
    pub(super) fn conditions(self, terms: usize, order: usize) -> usize {
        match self {
            Self::Algebraic => terms,
            _ => terms.saturating_sub(order),
        }
    }
}

impl<'a, R: Field> Ansatz<'a, R> {
    pub(super) fn new(ring: &'a R, kind: Kind, terms: &'a [R::Elem]) -> Self {
        Self {
            ring,
            kind,
            terms,
            series: Vec::new(),
        }
    }

    /// The least equation of this order, if it has at most this degree and meets more conditions
    /// than the monomials below its leading one could.
    pub(super) fn least(&mut self, order: usize, degree: usize) -> Result<Option<Relation<R>>> {
        let (ring, kind, terms) = (self.ring, self.kind, self.terms);
        let (count, len) = (order + 1, kind.conditions(terms.len(), order));
        ring.engine().limits().check_entries(count, len)?;
        while !kind.is_recurrence() && self.series.len() < count {
            self.series.push(match (self.series.last(), kind) {
                (None, Kind::Algebraic) => vec![ring.one()],
                (None, _) => terms.to_vec(),
                (Some(last), Kind::Algebraic) => product_range(ring, last, terms, 0..len),
                (Some(last), _) => derivative(ring, last),
            });
        }
        let (entries, points) = match kind.is_recurrence() {
            true => (
                Vec::from_iter(terms.windows(count)).concat(),
                Some(naturals(ring, len)),
            ),
            false => (interleave(ring, &self.series[..count], len), None),
        };
        let conditions = Conditions {
            data: &PolyMatrix::from_canonical(ring, count, 1, entries),
            order: len,
            points: points.as_deref(),
        };
        let is_wanted = |(d, i): (i64, usize)| d as usize <= degree && d as usize * count + i < len;
        conditions.least(&vec![0; count], is_wanted)
    }
}

/// Some terms, which are `numerators` over `denominator`.
pub(super) struct Terms<'a, R: Ring> {
    pub(super) ring: &'a R,
    pub(super) numerators: &'a [R::Elem],
    pub(super) denominator: R::Elem,
}

impl<R: Ring> Terms<'_, R> {
    fn is_zero(&self, all: &[R::Elem]) -> bool {
        all.iter().all(|c| self.ring.is_zero(c))
    }

    /// Whether the first `len` conditions hold. A series has zeros after the terms.
    pub(super) fn meet(&self, kind: Kind, equation: &[Poly<R>], len: usize) -> Result<bool> {
        let (ring, terms, mut sum) = (self.ring, self.numerators, Vec::new());
        if kind == Kind::Algebraic {
            sum = self.substitute(equation, len)?;
        } else if kind == Kind::Differential {
            let mut series = terms[..terms.len().min(len + equation.len())].to_vec();
            for p in equation {
                add_to(
                    ring,
                    &mut sum,
                    &product_range(ring, p.coefficients(), &series, 0..len),
                );
                series = derivative(ring, &series);
            }
        } else {
            let points = naturals(ring, len);
            for (i, p) in equation.iter().enumerate() {
                let mut values = evaluate(ring, p.coefficients(), &points)?;
                tasks::checkpoint(64 * len);
                ring.mul_assign(&mut values, &terms[i..i + len]);
                add_to(ring, &mut sum, &values);
            }
        }
        Ok(self.is_zero(&sum))
    }

    /// Σ p_i·yⁱ modulo x^`len`, times a power of the denominator.
    fn substitute(&self, equation: &[Poly<R>], len: usize) -> Result<Vec<R::Elem>> {
        let (ring, mut sum, mut scale) = (self.ring, Vec::new(), self.ring.one());
        for p in equation.iter().rev() {
            let bits = sum
                .iter()
                .chain(self.numerators)
                .map(|c| u128::from(ring.bits(c)));
            ring.engine().limits().check_bits(bits.sum())?;
            sum = product_range(ring, &sum, self.numerators, 0..len);
            add_to(ring, &mut sum, p.scale(&scale).coefficients());
            scale = ring.mul(&scale, &self.denominator);
        }
        sum.truncate(len);
        Ok(sum)
    }

    /// Whether the equation holds as far as the last term bears on it. Its last coefficient is not 0.
    pub(super) fn confirm(&self, kind: Kind, equation: &[Poly<R>]) -> Result<bool> {
        let (ring, count, order) = (self.ring, self.numerators.len(), equation.len() - 1);
        let valuation = |p: &[R::Elem]| p.iter().position(|c| !ring.is_zero(c));
        let len = match kind {
            Kind::Differential => {
                let reach =
                    |(i, p): (usize, &Poly<R>)| Some(count + valuation(p.coefficients())? - i);
                equation.iter().enumerate().filter_map(reach).min()
            }
            // Term k first shows at x^(k + v), for the valuation v of the derivative in y. By Hensel's
            // lemma, a root then begins with all the terms.
            Kind::Algebraic => {
                let slope = |(p, i): (&Poly<R>, u64)| p.scale(&ring.element_of_word(i));
                let slope = Vec::from_iter(equation[1..].iter().zip(1..).map(slope));
                let mut found = valuation(&self.substitute(&slope, count.min(16))?);
                if found.is_none() {
                    found = valuation(&self.substitute(&slope, count)?);
                }
                found.map(|v| count + v)
            }
            _ => Some(count - order),
        };
        len.map_or(Ok(false), |len| self.meet(kind, equation, len))
    }
}
