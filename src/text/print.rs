//! Printing in the formats of PARI/GP, FLINT and NTL.

use std::borrow::Cow;
use std::fmt::{self, Display, Formatter};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::engine::Engine;
use crate::error::Result;
use crate::factor::Factorization;
use crate::poly::{Poly, RationalPoly, lowest_terms};
use crate::ring::{Integers, Ring};
use crate::simd::Backend;

/// How polynomials and vectors are printed. Numbers look the same in all.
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
///
/// ```
/// use bezout::text::{Format, Printer};
/// use bezout::{Integers, Poly};
///
/// let f = Poly::new(&Integers::new()?, vec![1.into(), 0.into(), (-5).into()]);
/// let printer = Printer::new()?.with_variable("t");
/// assert_eq!(printer.polynomial(&f).to_string(), "-5*t^2 + 1");
/// assert_eq!(printer.with_format(Format::Ntl).polynomial(&f).to_string(), "[1 0 -5]");
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Printer {
    z: Integers,
    format: Format,
    variable: Cow<'static, str>,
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
            variable: "x".into(),
        }
    }

    /// This printer with another format.
    #[must_use]
    pub fn with_format(self, format: Format) -> Self {
        Self { format, ..self }
    }

    /// This printer with another name for the variable.
    #[must_use]
    pub fn with_variable(self, name: &str) -> Self {
        let variable = name.to_owned().into();
        Self { variable, ..self }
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
        View(move |f: &mut Formatter| {
            let denominator = (!value.is_integer()).then(|| value.denom().clone());
            self.number(f, &(Cow::Borrowed(value.numer()), denominator))
        })
    }

    /// A polynomial.
    pub fn polynomial<R: Ring>(&self, poly: &Poly<R>) -> impl Display {
        View(move |f: &mut Formatter| {
            let ring = poly.ring();
            let coefficients = poly.coefficients().iter().map(|c| (ring.lift(c), None));
            self.coefficients(f, coefficients, &ring.characteristic())
        })
    }

    /// A polynomial over Q.
    pub fn rational_polynomial(&self, poly: &RationalPoly) -> impl Display {
        View(move |f: &mut Formatter| {
            let coefficients = poly.numerator().coefficients().iter().map(|c| {
                let (top, bottom) = lowest_terms(&self.z, c.clone(), poly.denominator()).into_raw();
                (Cow::Owned(top), (!bottom.is_one()).then_some(bottom))
            });
            self.coefficients(f, coefficients, &BigInt::ZERO)
        })
    }

    /// A vector of elements of `ring`.
    pub fn vector<R: Ring>(&self, ring: &R, values: &[R::Elem]) -> impl Display {
        View(move |f: &mut Formatter| {
            let entries = values.iter().map(|value| {
                let mut value = [value.clone()];
                ring.canonicalize(&mut value);
                (Cow::Owned(ring.lift(&value[0]).into_owned()), None)
            });
            self.list(f, entries, &ring.characteristic())
        })
    }

    /// The factorization of a polynomial, as `2 * (x + 1)^3 * (x^2 + 1)`. A constant 1 is left
    /// out where factors follow. Only PARI/GP's format reads back.
    pub fn factorization<R: Ring>(
        &self,
        ring: &R,
        found: &Factorization<Poly<R>, R::Elem>,
    ) -> impl Display {
        View(move |f: &mut Formatter| {
            let factor =
                |f: &mut Formatter, factor: &Poly<R>| write!(f, "({})", self.polynomial(factor));
            self.powers(f, &ring.lift(found.constant()), found.factors(), factor)
        })
    }

    /// The factorization of an integer, as `-1 * 2^3 * 5`.
    pub fn integer_factorization(&self, found: &Factorization<BigInt, BigInt>) -> impl Display {
        View(move |f: &mut Formatter| {
            self.powers(f, found.constant(), found.factors(), |f, p| {
                self.integer(p).fmt(f)
            })
        })
    }

    fn powers<T>(
        &self,
        f: &mut Formatter,
        constant: &BigInt,
        factors: &[(T, usize)],
        base: impl Fn(&mut Formatter, &T) -> fmt::Result,
    ) -> fmt::Result {
        let has_constant = factors.is_empty() || !constant.is_one();
        if has_constant {
            self.integer(constant).fmt(f)?;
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

    fn number(&self, f: &mut Formatter, (top, bottom): &Fraction) -> fmt::Result {
        self.integer(top).fmt(f)?;
        (bottom.iter()).try_for_each(|bottom| write!(f, "/{}", self.integer(bottom)))
    }

    fn coefficients<'a>(
        &self,
        f: &mut Formatter,
        ascending: impl DoubleEndedIterator<Item = Fraction<'a>> + ExactSizeIterator,
        modulus: &BigInt,
    ) -> fmt::Result {
        if self.format != Format::Gp {
            return self.list(f, ascending, modulus);
        }
        let len = ascending.len();
        if len == 0 {
            return f.write_str("0");
        }
        for (i, (top, bottom)) in ascending.enumerate().rev().filter(|(_, c)| !c.0.is_zero()) {
            f.write_str(match (i + 1 == len, top.is_negative()) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            })?;
            let top = if top.is_negative() {
                Cow::Owned(-top.into_owned())
            } else {
                top
            };
            if i == 0 || !top.is_one() || bottom.is_some() {
                self.number(f, &(top, bottom))?;
                f.write_str(if i == 0 { "" } else { "*" })?;
            }
            match i {
                0 => {}
                1 => f.write_str(&self.variable)?,
                _ => write!(f, "{}^{i}", self.variable)?,
            }
        }
        Ok(())
    }

    fn list<'a>(
        &self,
        f: &mut Formatter,
        entries: impl ExactSizeIterator<Item = Fraction<'a>>,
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
        for (i, entry) in entries.enumerate() {
            f.write_str(if i == 0 { "" } else { separator })?;
            self.number(f, &entry)?;
        }
        f.write_str(close)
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
