//! Quotients of polynomials, such as `(1 - t^2)/(1 + t^2)`.

use num_bigint::BigInt;
use num_traits::Signed;

use super::domain::{Domain, Sparse};
use super::evaluate::Evaluator;
use super::numeral::Numeral;
use super::operand::{Body, PolyText};
use super::parser::Operation;
use super::stack::{Machine, Stack};
use super::terms::Terms;
use crate::engine::Engine;
use crate::error::Result;
use crate::poly::{Poly, RationalPoly};
use crate::ring::Ring;

/// Numerators and denominators, on two stacks that move together.
struct Quotients<D: Domain> {
    above: Stack<D>,
    below: Stack<D>,
    cancel: Option<Cancel<D::Dense>>,
}

/// Divides two polynomials by their gcd, so that a sum takes the least common denominator.
pub(super) type Cancel<P> = fn(&P, &P) -> Result<[P; 2]>;

const ONE: Operation = Operation::Number(Numeral::Word(1));

impl<D: Domain> Quotients<D> {
    fn invert(&mut self) -> Result<()> {
        let domain = self.above.domain.clone();
        let divisor = self.above.pop()?.collect(&domain)?;
        let is_constant = matches!(divisor[..], [] | [(0, _)]);
        let divisor = Terms::new(&domain, divisor);
        self.above.push(self.below.pop()?)?;
        if !is_constant {
            return self.below.push(divisor);
        }
        // Constants stay above, so that a polynomial over Q keeps the denominator 1.
        self.above.push(divisor.invert(&domain)?)?;
        self.above.run(Operation::Product(2))?;
        self.below.run(ONE)
    }

    fn add(&mut self) -> Result<()> {
        let domain = self.above.domain.clone();
        let mut right = self.below.pop()?.collect(&domain)?;
        let mut left = self.below.pop()?.collect(&domain)?;
        let terms = |list: &Sparse<D>| Terms::new(&domain, list.clone());
        self.below.push(terms(&left))?;
        if left != right {
            let is_constant = |list: &Sparse<D>| matches!(list[..], [] | [(0, _)]);
            if let Some(cancel) = self
                .cancel
                .filter(|_| !is_constant(&left) && !is_constant(&right))
            {
                [left, right] =
                    cancel(&domain.dense(left)?, &domain.dense(right)?)?.map(|f| domain.sparse(f));
            }
            self.below.push(terms(&right))?;
            self.below.run(Operation::Product(2))?;
            let (second, first) = (self.above.pop()?, self.above.pop()?);
            for (numerator, other) in [(first, &right), (second, &left)] {
                self.above
                    .push(Terms::product(&domain, vec![numerator, terms(other)])?)?;
            }
        }
        self.above.run(Operation::Add)
    }
}

impl<D: Domain> Machine for Quotients<D> {
    fn engine(&self) -> &Engine {
        self.above.engine()
    }

    fn run(&mut self, operation: Operation) -> Result<()> {
        match operation {
            Operation::Invert => return self.invert(),
            Operation::Add => return self.add(),
            Operation::Number(_) | Operation::Variable(_) => self.below.run(ONE)?,
            Operation::Product(_) => self.below.run(operation)?,
            _ => {}
        }
        self.above.run(operation)
    }

    fn raise(&mut self, exponent: &BigInt) -> Result<()> {
        if exponent.is_negative() {
            self.invert()?;
        }
        self.above.raise(&exponent.abs())?;
        self.below.raise(&exponent.abs())
    }
}

impl PolyText {
    /// A numerator and a denominator over `ring`, for a text that may divide by polynomials.
    /// They are not reduced to lowest terms.
    ///
    /// ```
    /// use bezout::Zn;
    /// use bezout::text::Reader;
    ///
    /// let text = Reader::new()?.polynomial("x + 1/x")?;
    /// let (numerator, denominator) = text.quotient_over(&Zn::new(7)?)?;
    /// assert_eq!(format!("{numerator} over {denominator}"), "x^2 + 1 over x");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn quotient_over<R: Ring>(&self, ring: &R) -> Result<(Poly<R>, Poly<R>)> {
        self.source.check_over(ring)?;
        self.quotient(ring, None)
    }

    /// The same over Q.
    pub fn quotient_over_rationals(&self) -> Result<(RationalPoly, RationalPoly)> {
        self.source.check_ring(&BigInt::ZERO)?;
        self.quotient(self.source.rationals(), None)
    }

    pub(super) fn quotient<D: Domain>(
        &self,
        domain: D,
        cancel: Option<Cancel<D::Dense>>,
    ) -> Result<(D::Dense, D::Dense)> {
        let (above, below) = match &self.body {
            Body::Coefficients(_) => (self.terms(domain.clone())?, vec![(0, domain.word(1))]),
            Body::Expression(span) => {
                self.check_univariate()?;
                let [above, below] = [(); 2].map(|()| Stack::new(domain.clone()));
                let mut evaluator = Evaluator::on(
                    &self.source.text,
                    Quotients {
                        above,
                        below,
                        cancel,
                    },
                );
                evaluator.execute(span.clone())?;
                let Quotients { above, below, .. } = &mut evaluator.machine;
                (
                    above.pop()?.collect(&domain)?,
                    below.pop()?.collect(&domain)?,
                )
            }
        };
        Ok((domain.dense(above)?, domain.dense(below)?))
    }
}
