//! The search over orders and numbers of terms.
//!
//! One basis finds the least degree for an order, so only orders are tried in turn. Small equations are
//! sought first in a few terms, which leaves the more to confirm them.

use std::ops::RangeInclusive;

use super::{Guess, Kind};
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::ring::Ring;
use crate::tasks::Stage;

/// The number of terms in the first trial. Each later one takes four times as many.
const FIRST_TRIAL: usize = 32;

/// The bits of evidence that the terms held back must give in a small field.
const EVIDENCE: u64 = 24;

/// A search for an equation of one [`Kind`]: of the least order, and then of the least degree.
///
/// With u terms in use, an order r is tried up to about the degree u / (r + 1) - 1, at the cost of
/// one approximant basis of r + 1 rows and order u. Over Q that is done modulo a prime; the equation
/// is then rebuilt from as many primes as its own size needs, and checked over Z.
#[derive(Clone, Debug)]
pub struct Guesser {
    pub(super) kind: Kind,
    orders: RangeInclusive<usize>,
    degree: usize,
    held: Option<usize>,
}

/// The terms of one field, as the search sees them.
pub(super) trait Trials<R: Ring> {
    /// The confirmed equation of at most this order and degree that the first `used` terms give.
    fn attempt(&mut self, used: usize, order: usize, degree: usize)
    -> Result<Option<Vec<Poly<R>>>>;
}

impl Guesser {
    /// The greatest order that is tried by default.
    pub const DEFAULT_ORDER: usize = 64;

    /// A search up to [`Guesser::DEFAULT_ORDER`], and up to any degree that the terms allow.
    pub fn new(kind: Kind) -> Self {
        Self {
            kind,
            orders: 0..=Self::DEFAULT_ORDER,
            degree: usize::MAX,
            held: None,
        }
    }

    /// This search over other orders. Where it starts above the least order of an equation, it finds
    /// one of least degree, whose order may be lower.
    #[must_use]
    pub fn with_orders(self, orders: RangeInclusive<usize>) -> Self {
        Self { orders, ..self }
    }

    /// This search up to a degree.
    #[must_use]
    pub fn with_max_degree(self, degree: usize) -> Self {
        Self { degree, ..self }
    }

    /// This search with at least so many last terms held back to confirm a guess.
    ///
    /// By default that is an eighth of them, from 3 to 10. It is more in a small field, where they must
    /// hold 24 bits, and where the last terms are zeros.
    #[must_use]
    pub fn with_confirming_terms(self, count: usize) -> Self {
        let held = Some(count);
        Self { held, ..self }
    }

    /// How many of the terms to hold back, if each holds at least so many bits.
    fn held<R: Ring>(&self, ring: &R, terms: &[R::Elem], bits: u64) -> usize {
        self.held.unwrap_or_else(|| {
            // Zeros obey almost any equation.
            let mut nonzero =
                (1..=terms.len() / 2).filter(|k| !ring.is_zero(&terms[terms.len() - k]));
            let telling = nonzero.nth(1).unwrap_or(terms.len() / 2);
            ((terms.len() / 8).clamp(3, 10).max(telling)).max(EVIDENCE.div_ceil(bits) as usize)
        })
    }

    /// Searches some terms, each of at least so many `bits`. Orders and degrees at which the
    /// `characteristic` makes equations of its own are left out.
    pub(super) fn search<R: Ring>(
        &self,
        (ring, terms): (&R, &[R::Elem]),
        (bits, characteristic): (u64, usize),
        trials: &mut dyn Trials<R>,
    ) -> Result<Guess<R>> {
        let (kind, held) = (self.kind, self.held(ring, terms, bits));
        let first = (*self.orders.start()).max((kind == Kind::Algebraic).into());
        let last = (*self.orders.end()).min(match kind {
            Kind::Hypergeometric => 1,
            Kind::Differential => characteristic - 1,
            _ => usize::MAX,
        });
        let degree = match kind.is_recurrence() {
            true => self.degree.min(characteristic - 1),
            false => self.degree,
        };
        if first > last {
            return Err(Error::invalid(format!(
                "no {} has an order from {first} to {last}",
                kind.name()
            )));
        }
        let (count, most) = (terms.len(), terms.len().saturating_sub(held));
        let last = (first..=last.min(most))
            .take_while(|&r| r < kind.conditions(most, r))
            .last();
        let Some(last) = last else {
            return Err(Error::no_solution(format!(
                "too few terms: of {count}, {} are held back to confirm a guess, and the rest fix no \
                 {} of order {first}",
                held.min(count),
                kind.name()
            )));
        };

        let stage = Stage::new("orders", last + 1);
        let mut least = |used: usize, end: usize| {
            for order in first..end {
                stage.reach(order);
                if let Some(coefficients) = trials.attempt(used, order, degree)? {
                    let confirmed = count - used;
                    return Ok(Some(Guess {
                        kind,
                        coefficients,
                        used,
                        confirmed,
                    }));
                }
            }
            Ok::<_, Error>(None)
        };
        let (mut early, mut used) = (None, FIRST_TRIAL);
        while early.is_none() && used <= most / 2 {
            early = least(used, last.min(used.isqrt()) + 1)?;
            used *= 4;
        }
        // More terms may show a lower order, with a higher degree.
        let end = early.as_ref().map_or(last + 1, Guess::order);
        least(most, end)?.or(early).ok_or_else(|| {
            let reach = |r| {
                format!(
                    "degree {} at order {r}",
                    degree.min(kind.conditions(most, r) / (r + 1) - 1)
                )
            };
            let middle = most.isqrt().saturating_sub(1).clamp(first, last);
            let mut corners = vec![first, 1.clamp(first, last), middle, last];
            corners.dedup();
            Error::no_solution(format!(
                "no {} found in {most} terms, with {held} more held back to confirm it: the search \
                 took orders {first} to {last}, up to {}",
                kind.name(),
                Vec::from_iter(corners.into_iter().map(reach)).join(", "),
            ))
        })
    }
}
