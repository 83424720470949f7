//! Printing rational functions, their partial fractions and their integrals. The format is always
//! PARI/GP's.

use std::fmt::{self, Display, Formatter};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::{Format, Printer, View};
use crate::fraction::{Integral, PartialFractions, RationalFunction, Transcendental};
use crate::poly::{GcdRing, Poly, RationalPoly};
use crate::ring::{Integers, Ring};

/// A term of a sum: whether it is subtracted, and its text.
type Term = (bool, String);

/// A text that can stand in a product.
fn grouped(text: String) -> String {
    match text.contains(' ') {
        true => format!("({text})"),
        false => text,
    }
}

/// A polynomial, which may be zero, and then terms.
fn sum(f: &mut Formatter, start: impl Display, terms: impl Iterator<Item = Term>) -> fmt::Result {
    let (start, mut terms) = (start.to_string(), terms.peekable());
    match terms.next_if(|_| start == "0") {
        Some((is_negative, text)) => write!(f, "{}{text}", if is_negative { "-" } else { "" })?,
        None => f.write_str(&start)?,
    }
    terms.try_for_each(|(is_negative, text)| {
        write!(f, " {} {text}", if is_negative { '-' } else { '+' })
    })
}

impl Printer {
    /// A rational function, as `(x + 1)/(2*x^2 + 1)`.
    pub fn rational_function<R: GcdRing>(&self, function: &RationalFunction<R>) -> impl Display {
        View(move |f: &mut Formatter| {
            let (gp, below) = (self.infix(), function.denominator());
            if below.coefficients() == [below.ring().one()] {
                return gp.polynomial(function.numerator()).fmt(f);
            }
            let below = match gp.polynomial(below).to_string() {
                text if text.contains([' ', '*']) => format!("({text})"),
                text => text,
            };
            sum(
                f,
                0,
                [gp.quotient(function.numerator(), &[below])].into_iter(),
            )
        })
    }

    /// Partial fractions over a finite field, as `x + 3/(x + 1) + (x + 2)/(x^2 + 1)^2`.
    pub fn partial_fractions<R: Ring>(&self, found: &PartialFractions<Poly<R>>) -> impl Display {
        View(move |f: &mut Formatter| {
            let gp = self.infix();
            let terms = (found.terms().iter())
                .map(|t| gp.quotient(t.numerator(), &[gp.power(t.factor(), t.exponent())]));
            sum(f, gp.polynomial(found.polynomial()), terms)
        })
    }

    /// The same over Q, as `1/(2*(x - 1)) - 1/(2*(x + 1))`.
    pub fn rational_partial_fractions(
        &self,
        found: &PartialFractions<RationalPoly>,
    ) -> impl Display {
        View(move |f: &mut Formatter| {
            let gp = self.infix();
            let terms = found.terms().iter().map(|t| {
                let power = gp.power(t.factor().numerator(), t.exponent());
                let below = gp.scaled(t.numerator().denominator(), [power]);
                gp.quotient(t.numerator().numerator(), &below)
            });
            sum(f, gp.rational_polynomial(found.polynomial()), terms)
        })
    }

    /// An integral, as `x - 1/(2*(x + 1)^2) + 3*log(x) + 1/2*sqrt(2)*atan(x/sqrt(2))`. A sum over
    /// roots is `vecsum([t*log(x + 4*t) | t <- polroots(256*t^4 + 1)])`. PARI/GP evaluates all of it
    /// once the variable has a value.
    pub fn integral(&self, integral: &Integral) -> impl Display {
        View(move |f: &mut Formatter| {
            let (gp, above) = (self.infix(), integral.rational().numerator());
            let powers = (integral.poles.factors().iter()).map(|(v, e)| gp.power(v, *e));
            let below = gp.scaled(integral.poles.constant(), powers);
            let rational = (!above.is_zero()).then(|| gp.quotient(above, &below));
            let others = integral.terms().iter().map(|term| gp.transcendental(term));
            let polynomial = gp.rational_polynomial(integral.polynomial());
            sum(f, polynomial, rational.into_iter().chain(others))
        })
    }

    fn infix(&self) -> Self {
        self.clone().with_format(Format::Gp)
    }

    /// A power of a polynomial that is monic or primitive, and squarefree.
    fn power<R: Ring>(&self, base: &Poly<R>, exponent: usize) -> String {
        match (grouped(self.polynomial(base).to_string()), exponent) {
            (base, 1) => base,
            (base, _) => format!("{base}^{exponent}"),
        }
    }

    /// Factors after a constant, which is left out if it is 1.
    fn scaled(&self, constant: &BigInt, others: impl IntoIterator<Item = String>) -> Vec<String> {
        let constant = (!constant.is_one()).then(|| self.integer(constant).to_string());
        constant.into_iter().chain(others).collect()
    }

    /// Whether the first term is negative, and the polynomial without that sign.
    fn unsigned<R: Ring>(&self, f: &Poly<R>) -> Term {
        match (f.leading_coefficient()).is_some_and(|c| f.ring().lift(c).is_negative()) {
            true => (true, self.polynomial(&-f).to_string()),
            false => (false, self.polynomial(f).to_string()),
        }
    }

    /// A polynomial over a product.
    fn quotient<R: Ring>(&self, above: &Poly<R>, below: &[String]) -> Term {
        let (is_negative, above) = self.unsigned(above);
        let text = match below {
            [] => above,
            [one] => format!("{}/{one}", grouped(above)),
            _ => format!("{}/({})", grouped(above), below.join("*")),
        };
        (is_negative, text)
    }

    /// The square root of a positive d, unless that is 1.
    fn root(&self, d: &BigInt) -> Option<String> {
        (!d.is_one()).then(|| format!("sqrt({})", self.integer(d)))
    }

    /// c · √d · `rest`.
    fn multiple(&self, c: &BigRational, d: &BigInt, rest: String) -> Term {
        let size = Some(c.abs()).filter(|c| !c.is_one());
        let factors = [
            size.map(|c| self.rational(&c).to_string()),
            self.root(d),
            Some(rest),
        ];
        (
            c.is_negative(),
            Vec::from_iter(factors.into_iter().flatten()).join("*"),
        )
    }

    /// p + √d · q.
    fn surd(&self, d: &BigInt, [p, q]: &[Poly<Integers>; 2]) -> impl Display {
        View(move |f: &mut Formatter| {
            let (is_negative, q) = self.unsigned(q);
            let root = self.root(d).unwrap_or_default();
            let text = match q.as_str() {
                "1" => root,
                _ => format!("{root}*{}", grouped(q)),
            };
            sum(f, self.polynomial(p), [(is_negative, text)].into_iter())
        })
    }

    fn transcendental(&self, term: &Transcendental) -> Term {
        match term {
            Transcendental::Log {
                coefficient: c,
                argument,
            } => self.multiple(
                c,
                &BigInt::ONE,
                format!("log({})", self.polynomial(argument)),
            ),
            Transcendental::SurdLog {
                coefficient: c,
                radicand: d,
                argument,
            } => self.multiple(c, d, format!("log({})", self.surd(d, argument))),
            Transcendental::Arctan {
                coefficient: c,
                radicand: d,
                argument: p,
            } => {
                let below = self.scaled(p.denominator(), self.root(d));
                let (_, argument) = self.quotient(p.numerator(), &below);
                self.multiple(c, d, format!("atan({argument})"))
            }
            Transcendental::RootSum {
                polynomial,
                argument,
            } => {
                let x = &self.variables[0];
                let t = if x == "t" { "u" } else { "t" };
                let [in_both, in_t] = [[x, t], [t, x]].map(|v| self.clone().with_variables(v));
                let (s, q) = (in_both.bivariate(argument), in_t.polynomial(polynomial));
                (
                    false,
                    format!("vecsum([{t}*log({s}) | {t} <- polroots({q})])"),
                )
            }
        }
    }
}

/// In the variable x.
impl<R: GcdRing> Display for RationalFunction<R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        (Printer::with_engine(self.ring().engine()).rational_function(self)).fmt(f)
    }
}

/// In the variable x.
impl<R: Ring> Display for PartialFractions<Poly<R>> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        (Printer::with_engine(self.polynomial().ring().engine()).partial_fractions(self)).fmt(f)
    }
}

/// In the variable x.
impl Display for PartialFractions<RationalPoly> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let printer = Printer::with_engine(self.polynomial().numerator().ring().engine());
        printer.rational_partial_fractions(self).fmt(f)
    }
}

/// In the variable x.
impl Display for Integral {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        (Printer::with_engine(self.rational().ring().engine()).integral(self)).fmt(f)
    }
}
