//! Printing series and differential equations.

use std::borrow::Cow;
use std::fmt::{self, Display, Formatter};

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::{Coefficient, Format, Printer, View};
use crate::poly::RationalPoly;
use crate::ring::{Integers, Ring};
use crate::series::{DifferentialOperator, FrobeniusSeries, Scalars, Series, Terms};

/// The coefficients of a polynomial, from the constant term up.
fn coefficients<'a, K: Scalars>(z: &Integers, f: &'a K::Poly) -> Vec<Coefficient<'a>> {
    let (numerator, below) = K::split(f);
    let (ring, terms) = (numerator.ring(), numerator.coefficients().iter());
    let Some(below) = below.filter(|below| !below.is_one()) else {
        return terms.map(|c| Coefficient::of(ring, c)).collect();
    };
    let above = crate::Poly::from_canonical(z, terms.map(|c| ring.lift(c).into_owned()).collect());
    let f = RationalPoly::from_lowest_terms(above, below.clone());
    let fraction = |(top, bottom): (BigInt, BigInt)| {
        (Cow::Owned(top), (!bottom.is_one()).then_some(bottom)).into()
    };
    f.coefficients().map(|c| fraction(c.into_raw())).collect()
}

impl Printer {
    /// A series, upward, as `1 + x + O(x^2)`. In FLINT's and NTL's formats it is a polynomial.
    pub fn series<K: Scalars>(&self, series: &Series<K>) -> impl Display {
        View(move |f: &mut Formatter| {
            let (ring, all) = (
                series.field().base_ring(),
                coefficients::<K>(&self.z, series.polynomial()),
            );
            let printer = self.over(ring);
            if printer.format != Format::Gp {
                return printer.list(f, all.into_iter(), &ring.characteristic());
            } else if !all.is_empty() {
                let terms = all.into_iter().enumerate().filter(|(_, c)| !c.is_zero());
                printer.sum(f, terms.map(|(i, c)| ([i, 0], c)))?;
                f.write_str(" + ")?;
            }
            match (&printer.variables[0], series.precision()) {
                (x, 1) => write!(f, "O({x})"),
                (x, precision) => write!(f, "O({x}^{precision})"),
            }
        })
    }

    /// The equation of an operator, as `(x^2 - 1)*y'' - 2*y = 0`, in every format.
    pub fn differential_equation<K: Scalars>(
        &self,
        operator: &DifferentialOperator<K>,
    ) -> impl Display {
        View(move |f: &mut Formatter| {
            let field = operator.field();
            let printer = self.over(field.base_ring());
            for (d, p) in operator.coefficients().iter().enumerate().rev() {
                let Some(leading) = K::numerators(p).last() else {
                    continue;
                };
                let is_negative = field.base_ring().lift(leading).is_negative();
                f.write_str(match (d == operator.order(), is_negative) {
                    (true, false) => "",
                    (true, true) => "-",
                    (false, false) => " + ",
                    (false, true) => " - ",
                })?;
                let p = if is_negative {
                    field.negated(p)
                } else {
                    p.clone()
                };
                let all = coefficients::<K>(&self.z, &p).into_iter().enumerate().rev();
                let terms: Vec<_> = all
                    .filter(|(_, c)| !c.is_zero())
                    .map(|(i, c)| ([i, 0], c))
                    .collect();
                match &terms[..] {
                    [([0, _], c)] if c.is_one() => {}
                    [([0, _], c)] => printer.multiplier(f, c).and_then(|()| f.write_str("*"))?,
                    _ => {
                        let [open, close] = if terms.len() > 1 {
                            ["(", ")*"]
                        } else {
                            ["", "*"]
                        };
                        f.write_str(open)?;
                        printer.sum(f, terms.into_iter())?;
                        f.write_str(close)?;
                    }
                }
                write!(f, "{}{}", printer.variables[1], "'".repeat(d))?;
            }
            f.write_str(" = 0")
        })
    }

    /// A solution at a singular point, as `x^(1/2)*(x + O(x^2)) + x^(1/2)*log(x)*(1 + O(x^2))`, in
    /// every format.
    pub fn frobenius_series(&self, solution: &FrobeniusSeries) -> impl Display {
        View(move |f: &mut Formatter| {
            let (printer, x) = (self.clone().with_format(Format::Gp), &self.variables[0]);
            let power = match solution.exponent() {
                e if e.is_zero() => String::new(),
                e if e.is_one() => format!("{x}*"),
                e if e.is_integer() && e.is_positive() => format!("{x}^{}*", self.rational(e)),
                e => format!("{x}^({})*", self.rational(e)),
            };
            if let ([only], "") = (solution.series(), &power[..]) {
                return printer.series(only).fmt(f);
            }
            for (l, series) in solution.series().iter().enumerate() {
                match l {
                    0 => write!(f, "{power}")?,
                    1 => write!(f, " + {power}log({x})*")?,
                    _ => write!(f, " + {power}log({x})^{l}*")?,
                }
                write!(f, "({})", printer.series(series))?;
            }
            Ok(())
        })
    }
}

/// PARI/GP's format, in the variable x.
impl<K: Scalars> Display for Series<K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Printer::with_engine(self.field().base_ring().engine())
            .series(self)
            .fmt(f)
    }
}

/// Its equation, for y as a function of x.
impl<K: Scalars> Display for DifferentialOperator<K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Printer::with_engine(self.field().base_ring().engine())
            .differential_equation(self)
            .fmt(f)
    }
}

/// In the variable x.
impl Display for FrobeniusSeries {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Printer::with_engine(self.series()[0].field().base_ring().engine())
            .frobenius_series(self)
            .fmt(f)
    }
}
