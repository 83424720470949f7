//! Printing in the formats of PARI/GP, FLINT and NTL.

mod coefficient;
pub(super) mod equation;
mod factors;
mod fraction;
mod matrix;
mod poly_matrix;
mod series;
mod two_variables;

use std::borrow::Cow;
use std::fmt::{self, Display, Formatter};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

pub(crate) use self::coefficient::Coefficient;
use crate::engine::Engine;
use crate::error::Result;
use crate::factor::Factorization;
use crate::poly::{Poly, RationalPoly, lowest_terms};
use crate::ring::{Integers, Ring};
use crate::simd::Backend;

/// How polynomials, vectors and matrices are printed. Numbers look the same in all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// PARI/GP's: `5*x^3 - x + 1` and `[1, 2, 3]`.
    #[default]
    Gp,
    /// FLINT's: the length, the modulus if there is one, two spaces, and the coefficients from
    /// the constant up, as in `4  1 -1 0 5`.
    Flint,
    /// NTL's: the coefficients from the constant up, as in `[1 -1 0 5]`.
    Ntl,
}

/// Prints values in a form that a [`Reader`](super::Reader) reads back.
///
/// Each method returns a view to give to `write!`, so that long output is never held in memory.
/// Over an extension field the format is always PARI/GP's, and a variable that has the generator's
/// name takes another.
///
/// ```
/// use bezout::text::{Format, Printer};
/// use bezout::{Integers, Poly, RationalPoly};
///
/// let f = Poly::new(&Integers::new()?, vec![1.into(), 0.into(), (-5).into()]);
/// let printer = Printer::new()?.with_variable("t");
/// assert_eq!(printer.polynomial(&f).to_string(), "-5*t^2 + 1");
/// let factors = RationalPoly::from(f.clone()).factor()?;
/// assert_eq!(printer.rational_factorization(&factors).to_string(), "-1 * (5*t^2 - 1)");
/// assert_eq!(printer.with_format(Format::Ntl).polynomial(&f).to_string(), "[1 0 -5]");
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Printer {
    z: Integers,
    format: Format,
    variables: [Cow<'static, str>; 2],
}

/// Displays by running a closure.
struct View<F>(F);

impl<F: Fn(&mut Formatter) -> fmt::Result> Display for View<F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0(f)
    }
}

/// A number to print: a numerator, and a denominator unless it is 1.
type Fraction<'a> = (Cow<'a, BigInt>, Option<BigInt>);

fn fraction(value: &BigRational) -> Fraction<'_> {
    let denominator = (!value.is_integer()).then(|| value.denom().clone());
    (Cow::Borrowed(value.numer()), denominator)
}

impl Printer {
    /// A printer of PARI/GP's format in the variable x, on the default engine.
    ///
    /// # Errors
    /// Those of [`Engine::shared`].
    pub fn new() -> Result<Self> {
        Engine::shared().map(Self::with_engine)
    }

    /// The same, on the given engine.
    pub fn with_engine(engine: &Engine) -> Self {
        Self {
            z: Integers::with_engine(engine),
            format: Format::Gp,
            variables: ["x".into(), "y".into()],
        }
    }

    /// This printer with another format.
    #[must_use]
    pub fn with_format(self, format: Format) -> Self {
        Self { format, ..self }
    }

    /// This printer with another name for the variable.
    #[must_use]
    pub fn with_variable(mut self, name: &str) -> Self {
        self.variables[0] = name.to_owned().into();
        self
    }

    /// This printer with other names for x and y.
    #[must_use]
    pub fn with_variables(self, names: [&str; 2]) -> Self {
        let variables = names.map(|name| name.to_owned().into());
        Self { variables, ..self }
    }

    /// An integer in decimal.
    pub fn integer(&self, value: &BigInt) -> impl Display {
        View(move |f: &mut Formatter| match value.to_i128() {
            Some(small) => write!(f, "{small}"),
            None => f.write_str(&self.z.to_decimal(value)),
        })
    }

    /// A fraction, as `-22/7` or as an integer.
    pub fn rational(&self, value: &BigRational) -> impl Display {
        View(move |f: &mut Formatter| self.number(f, &fraction(value)))
    }

    /// An element of `ring`.
    ///
    /// ```
    /// let ring = bezout::Zn::new(7)?;
    /// assert_eq!(bezout::text::Printer::new()?.element(&ring, &10).to_string(), "3");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn element<R: Ring>(&self, ring: &R, value: &R::Elem) -> impl Display {
        View(move |f: &mut Formatter| self.entry(f, &Coefficient::of_any(ring, value)))
    }

    /// A polynomial.
    pub fn polynomial<R: Ring>(&self, poly: &Poly<R>) -> impl Display {
        View(move |f: &mut Formatter| {
            let ring = poly.ring();
            let coefficients = poly.coefficients().iter().map(|c| Coefficient::of(ring, c));
            (self.over(ring)).coefficients(f, coefficients, &ring.characteristic())
        })
    }

    /// A polynomial over Q.
    pub fn rational_polynomial(&self, poly: &RationalPoly) -> impl Display {
        View(move |f: &mut Formatter| {
            let coefficients = poly.coefficients().map(|c| {
                let (top, bottom) = c.into_raw();
                (Cow::Owned(top), (!bottom.is_one()).then_some(bottom))
            });
            self.coefficients(f, coefficients, &BigInt::ZERO)
        })
    }

    /// A vector of elements of `ring`.
    pub fn vector<R: Ring>(&self, ring: &R, values: &[R::Elem]) -> impl Display {
        View(move |f: &mut Formatter| {
            let entries = values.iter().map(|value| Coefficient::of_any(ring, value));
            (self.over(ring)).list(f, entries, &ring.characteristic())
        })
    }

    /// A vector over Q.
    pub fn rational_vector(&self, values: &[BigRational]) -> impl Display {
        View(move |f: &mut Formatter| self.list(f, values.iter().map(fraction), &BigInt::ZERO))
    }

    /// The factorization of a polynomial, as `2 * (x + 1)^3 * (x^2 + 1)`. A constant 1 is left
    /// out where factors follow. Only PARI/GP's format reads back.
    pub fn factorization<R: Ring>(
        &self,
        ring: &R,
        found: &Factorization<Poly<R>, R::Elem>,
    ) -> impl Display {
        View(move |f: &mut Formatter| {
            let constant = Coefficient::of(ring, found.constant());
            self.powers(f, constant, found.factors(), |f, factor| {
                self.factor(f, factor)
            })
        })
    }

    /// The same over Q, as `1/8 * (2*x - 1) * (2*x + 1)`.
    pub fn rational_factorization(
        &self,
        found: &Factorization<Poly<Integers>, BigRational>,
    ) -> impl Display {
        View(move |f: &mut Formatter| {
            let constant = fraction(found.constant());
            self.powers(f, constant, found.factors(), |f, factor| {
                self.factor(f, factor)
            })
        })
    }

    /// The factorization of an integer, as `-1 * 2^3 * 5`.
    pub fn integer_factorization(&self, found: &Factorization<BigInt, BigInt>) -> impl Display {
        View(move |f: &mut Formatter| {
            self.powers(
                f,
                (Cow::Borrowed(found.constant()), None),
                found.factors(),
                |f, p| self.integer(p).fmt(f),
            )
        })
    }

    fn factor<R: Ring>(&self, f: &mut Formatter, factor: &Poly<R>) -> fmt::Result {
        write!(f, "({})", self.polynomial(factor))
    }

    fn powers<'a, T>(
        &self,
        f: &mut Formatter,
        constant: impl Into<Coefficient<'a>>,
        factors: &[(T, usize)],
        base: impl Fn(&mut Formatter, &T) -> fmt::Result,
    ) -> fmt::Result {
        let constant = constant.into();
        if factors.is_empty() {
            return self.entry(f, &constant);
        }
        let has_constant = !constant.is_one();
        if has_constant {
            self.multiplier(f, &constant)?;
        }
        for (i, (factor, multiplicity)) in factors.iter().enumerate() {
            f.write_str(if has_constant || i > 0 { " * " } else { "" })?;
            base(f, factor)?;
            if *multiplicity > 1 {
                write!(f, "^{multiplicity}")?;
            }
        }
        Ok(())
    }

    fn reduced(&self, numerator: &BigInt, denominator: &BigInt) -> Fraction<'static> {
        let (top, bottom) = lowest_terms(&self.z, numerator.clone(), denominator).into_raw();
        (Cow::Owned(top), (!bottom.is_one()).then_some(bottom))
    }

    fn number(&self, f: &mut Formatter, (top, bottom): &Fraction) -> fmt::Result {
        self.integer(top).fmt(f)?;
        (bottom.iter()).try_for_each(|bottom| write!(f, "/{}", self.integer(bottom)))
    }

    fn coefficients<'a>(
        &self,
        f: &mut Formatter,
        ascending: impl DoubleEndedIterator<Item: Into<Coefficient<'a>>> + ExactSizeIterator,
        modulus: &BigInt,
    ) -> fmt::Result {
        if self.format != Format::Gp {
            return self.list(f, ascending, modulus);
        }
        let terms = ascending.map(Into::into).enumerate().rev();
        let terms = terms.filter(|(_, c): &(_, Coefficient)| !c.is_zero());
        self.sum(f, terms.map(|(i, c)| ([i, 0], c)))
    }

    /// Nonzero terms, each with its exponents of x and y.
    pub(crate) fn sum<'a>(
        &self,
        f: &mut Formatter,
        terms: impl Iterator<Item = ([usize; 2], impl Into<Coefficient<'a>>)>,
    ) -> fmt::Result {
        let mut is_first = true;
        for (exponents, coefficient) in terms {
            let (is_negative, coefficient) = coefficient.into().without_sign();
            f.write_str(match (std::mem::take(&mut is_first), is_negative) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            })?;
            let mut times = "";
            if exponents == [0, 0] {
                self.entry(f, &coefficient)?;
            } else if !coefficient.is_one() {
                self.multiplier(f, &coefficient)?;
                times = "*";
            }
            for (variable, exponent) in self.variables.iter().zip(exponents) {
                match exponent {
                    0 => continue,
                    1 => write!(f, "{times}{variable}")?,
                    _ => write!(f, "{times}{variable}^{exponent}")?,
                }
                times = "*";
            }
        }
        f.write_str(if is_first { "0" } else { "" })
    }

    fn list<'a>(
        &self,
        f: &mut Formatter,
        entries: impl ExactSizeIterator<Item: Into<Coefficient<'a>>>,
        modulus: &BigInt,
    ) -> fmt::Result {
        let (open, separator, close) = match self.format {
            Format::Gp => ("[", ", ", "]"),
            Format::Ntl => ("[", " ", "]"),
            Format::Flint => {
                write!(f, "{}", entries.len())?;
                if !modulus.is_zero() {
                    write!(f, " {}", self.integer(modulus))?;
                }
                (if entries.len() == 0 { "" } else { "  " }, " ", "")
            }
        };
        f.write_str(open)?;
        self.join(f, entries, separator)?;
        f.write_str(close)
    }

    fn join<'a>(
        &self,
        f: &mut Formatter,
        entries: impl Iterator<Item: Into<Coefficient<'a>>>,
        separator: &str,
    ) -> fmt::Result {
        entries.enumerate().try_for_each(|(i, entry)| {
            f.write_str(if i == 0 { "" } else { separator })?;
            self.entry(f, &entry.into())
        })
    }
}

/// PARI/GP's format, in the variable x.
impl<R: Ring> Display for Poly<R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        (Printer::with_engine(self.ring().engine()).polynomial(self)).fmt(f)
    }
}

/// PARI/GP's format, in the variable x.
impl Display for RationalPoly {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let printer = Printer::with_engine(self.numerator().ring().engine());
        printer.rational_polynomial(self).fmt(f)
    }
}

/// PARI/GP's format, in the variable x.
impl<R: Ring<Elem: Display>> Display for Factorization<Poly<R>, R::Elem> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.factors().first().map(|(factor, _)| factor.ring()) {
            Some(ring) => (Printer::with_engine(ring.engine()).factorization(ring, self)).fmt(f),
            None => Display::fmt(self.constant(), f),
        }
    }
}

impl Display for Factorization<BigInt, BigInt> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let engine = Engine::new(Backend::best()).map_err(|_| fmt::Error)?;
        let printer = Printer::with_engine(&engine);
        printer.integer_factorization(self).fmt(f)
    }
}
