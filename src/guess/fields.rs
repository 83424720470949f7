//! Guessing over a finite field, and over Q through such fields.

use std::cell::Cell;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

use super::ansatz::{Ansatz, Terms};
use super::search::Trials;
use super::{Guess, Guesser, Kind};
use crate::error::Result;
use crate::multimod::supply;
use crate::ntt::Convolver;
use crate::poly::{Poly, RationalPoly};
use crate::poly_matrix::{Modular, rational_relation};
use crate::ring::{Field, FiniteField, Integers, Ring, Zn};

/// The coefficients of an equation, without the zeros at their end.
fn trimmed<R: Ring>(equation: &[Poly<R>]) -> &[Poly<R>] {
    &equation[..equation
        .iter()
        .rposition(|p| !p.is_zero())
        .map_or(0, |i| i + 1)]
}

struct InField<'a, R: Field> {
    kind: Kind,
    terms: Terms<'a, R>,
    /// That of the last attempt, with its number of terms.
    ansatz: (usize, Ansatz<'a, R>),
}

impl<'a, R: Field> InField<'a, R> {
    fn new(ring: &'a R, kind: Kind, numerators: &'a [R::Elem]) -> Self {
        let terms = Terms {
            ring,
            numerators,
            denominator: ring.one(),
        };
        let ansatz = (0, Ansatz::new(ring, kind, &[]));
        Self {
            kind,
            terms,
            ansatz,
        }
    }
}

impl<R: Field> Trials<R> for InField<'_, R> {
    fn attempt(
        &mut self,
        used: usize,
        order: usize,
        degree: usize,
    ) -> Result<Option<Vec<Poly<R>>>> {
        let ring = self.terms.ring;
        if self.ansatz.0 != used {
            self.ansatz = (
                used,
                Ansatz::new(ring, self.kind, &self.terms.numerators[..used]),
            );
        }
        let Some(relation) = self.ansatz.1.least(order, degree)? else {
            return Ok(None);
        };
        let entries = relation.row.entries();
        let equation = trimmed(&entries);
        let Some(leading) = equation.last().and_then(Poly::leading_coefficient) else {
            return Ok(None);
        };
        let unit = ring.inv(leading)?;
        let monic = || equation.iter().map(|p| p.scale(&unit)).collect();
        Ok(self.terms.confirm(self.kind, equation)?.then(monic))
    }
}

/// Terms over Q. Only what one large prime confirms is rebuilt, since a relation that holds by chance
/// has huge coefficients.
struct OverQ<'a> {
    terms: Terms<'a, Integers>,
    screen: InField<'a, Zn>,
}

/// The residues of some fractions, unless the prime divides their denominator.
fn residues(field: &Zn, numerators: &[u64], denominator: u64) -> Option<Vec<u64>> {
    let (unit, mut terms) = (field.inv(&denominator).ok()?, numerators.to_vec());
    field.scale_assign(&mut terms, &unit);
    Some(terms)
}

impl Trials<Integers> for OverQ<'_> {
    fn attempt(
        &mut self,
        used: usize,
        order: usize,
        degree: usize,
    ) -> Result<Option<Vec<Poly<Integers>>>> {
        if self.screen.attempt(used, order, degree)?.is_none() {
            return Ok(None);
        }
        let (kind, terms, is_confirmed) = (self.screen.kind, &self.terms, Cell::new(false));
        let image = |field: &Zn, [numerators, denominator]: [&[u64]; 2]| {
            Ok(match residues(field, numerators, denominator[0]) {
                Some(terms) => {
                    Modular::Least(Ansatz::new(field, kind, &terms).least(order, degree)?)
                }
                None => Modular::Useless,
            })
        };
        // A relation that meets the conditions is the least, whether or not the other terms obey it.
        let holds = |equation: &[Poly<Integers>]| {
            is_confirmed.set(terms.confirm(kind, trimmed(equation))?);
            Ok(is_confirmed.get() || terms.meet(kind, equation, kind.conditions(used, order))?)
        };
        let inputs = [
            &terms.numerators[..used],
            std::slice::from_ref(&terms.denominator),
        ];
        let found = rational_relation(terms.ring, (inputs, order + 1), &image, &holds)?;
        Ok(found.filter(|_| is_confirmed.get()).map(|equation| {
            let equation = trimmed(&equation);
            let leading = equation.last().and_then(Poly::leading_coefficient);
            let sign = leading.map_or(BigInt::ONE, Signed::signum);
            equation.iter().map(|p| p.scale(&sign)).collect()
        }))
    }
}

impl Guesser {
    /// Guesses an equation for terms in a finite field. In characteristic p, a differential equation
    /// has an order below p, and a recurrence a degree below p.
    ///
    /// # Errors
    /// [`NoSolution`](crate::Error::NoSolution), with the bounds of the search, if the terms are too
    /// few or show no equation; [`InvalidArgument`](crate::Error::InvalidArgument) if no order is
    /// allowed; [`NotPrime`](crate::Error::NotPrime); [`LimitExceeded`](crate::Error::LimitExceeded).
    pub fn over<R: FiniteField>(&self, ring: &R, terms: &[R::Elem]) -> Result<Guess<R>> {
        let (bits, mut terms) = (ring.cardinality()?.bits() - 1, terms.to_vec());
        ring.canonicalize(&mut terms);
        let characteristic = usize::try_from(ring.characteristic()).unwrap_or(usize::MAX);
        let trials = &mut InField::new(ring, self.kind, &terms);
        self.search((ring, &terms), (bits, characteristic), trials)
    }

    /// Guesses an equation for terms in Q.
    ///
    /// # Errors
    /// Those of [`Guesser::over`], and [`DivisionByZero`](crate::Error::DivisionByZero).
    pub fn over_rationals(&self, z: &Integers, terms: &[BigRational]) -> Result<Guess<Integers>> {
        let series = RationalPoly::from_coefficients(z, terms.to_vec())?;
        let denominator = series.denominator().clone();
        let mut numerators = series.into_parts().0.into_coefficients();
        numerators.resize(terms.len(), BigInt::ZERO);
        let mut primes = (0..).flat_map(|i| supply::primes(i..i + 1));
        let reduce = |prime| {
            let field = Zn::from_convolver(Convolver::of_prime(prime, None, z.engine()));
            let images = Vec::from_iter(numerators.iter().map(|c| field.element(c)));
            Some((
                residues(&field, &images, field.element(&denominator))?,
                field,
            ))
        };
        let (images, field) = primes
            .find_map(reduce)
            .expect("a denominator has few factors");
        let trials = &mut OverQ {
            terms: Terms {
                ring: z,
                numerators: &numerators,
                denominator,
            },
            screen: InField::new(&field, self.kind, &images),
        };
        self.search((z, &numerators), (u64::MAX, usize::MAX), trials)
    }
}
