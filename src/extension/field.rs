//! A field's construction, and the conversions of its elements.

use std::borrow::Cow;
use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, OnceLock};

use num_bigint::{BigInt, BigUint};
use num_traits::{Euclid, One, Zero};

use super::FqElement;
use super::algebra::{Algebra, lifted};
use super::arithmetic::Arithmetic;
use super::binary_long::BinaryLong;
use super::binary_word::BinaryWord;
use super::layout::{Layout, MOST_PACKED};
use super::packed::Packed;
use super::residues::{Base, Residues};
use crate::engine::Engine;
use crate::error::{Error, PolynomialFactor, Result};
use crate::poly::{BinaryPoly, Poly, PolyModulus};
use crate::ring::{BigZn, FiniteField, Integers, Ring, Zn};

/// The field of q = p^k elements, as polynomials in a generator a modulo an irreducible f of
/// degree k over F_p.
///
/// It is a cheap handle. Two fields are equal if p and f are. Lists of coefficients run from the
/// constant term up.
///
/// ```
/// use bezout::{Fq, Poly, Ring, Zn};
///
/// // F_9, in which a² = -1.
/// let field = Fq::with_modulus(&Poly::new(&Zn::new(3)?, vec![1, 0, 1]))?;
/// let a = field.generator();
/// assert_eq!(field.mul(&a, &a), field.from_coefficients([-1]));
/// let f = Poly::from_integers(&field, [1, 0, 1]);
/// let (printer, found) = (bezout::text::Printer::new()?, f.factor()?);
/// assert_eq!(printer.factorization(&field, &found).to_string(), "(x + a) * (x + 2*a)");
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone)]
pub struct Fq(Arc<Named>);

struct Named {
    name: Box<str>,
    field: AssertUnwindSafe<Arc<Shared>>,
}

/// All of a field but its generator's name.
pub(super) struct Shared {
    pub(super) engine: Engine,
    pub(super) prime: BigInt,
    pub(super) cardinality: BigUint,
    modulus: Vec<BigInt>,
    generator: FqElement,
    pub(super) layout: Layout,
    pub(super) arithmetic: Box<dyn Arithmetic>,
    pub(super) algebra: Box<dyn Algebra>,
    /// The primes of q - 1, each with its exponent.
    pub(super) factors: OnceLock<Result<Vec<(BigUint, usize)>>>,
}

/// Prints a polynomial in a name, whose coefficients are natural numbers.
pub(crate) struct InGenerator<'a>(pub(crate) &'a str, pub(crate) &'a [BigInt]);

impl fmt::Display for InGenerator<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self(name, coefficients), mut plus) = (self, "");
        for (i, c) in coefficients.iter().enumerate().rev() {
            if c.is_zero() {
                continue;
            }
            f.write_str(std::mem::replace(&mut plus, " + "))?;
            if i == 0 || !c.is_one() {
                write!(f, "{c}{}", if i > 0 { "*" } else { "" })?;
            }
            match i {
                0 => {}
                1 => f.write_str(name)?,
                _ => write!(f, "{name}^{i}")?,
            }
        }
        f.write_str(if plus.is_empty() { "0" } else { "" })
    }
}

/// How a modulus is to be had.
enum Source {
    Degree(usize),
    Coefficients(Vec<BigInt>),
}

impl Source {
    /// The monic modulus, or else a factor of the one that was given.
    fn modulus<B: Base>(self, base: &B) -> Result<std::result::Result<Poly<B>, Vec<BigInt>>> {
        let f = match self {
            Self::Degree(degree) => return Poly::irreducible(base, degree).map(Ok),
            Self::Coefficients(coefficients) => Poly::from_integers(base, coefficients),
        };
        if f.is_irreducible()? {
            let unit = base.inv(&f.coefficients()[f.coefficients().len() - 1])?;
            return Ok(Ok(f.scale(&unit)));
        }
        Ok(Err(lifted(base, f.factor()?.factors()[0].0.coefficients())))
    }
}

fn over_word(f: &Poly<Zn>, layout: Layout) -> Box<dyn Arithmetic> {
    let (base, coefficients) = (f.ring(), f.coefficients());
    match (BinaryPoly::from_poly(f), layout.degree) {
        (Ok(f), ..=64) => {
            let bits = (f.words().iter().rev()).fold(0, |high, &w| high << 64 | u128::from(w));
            Box::new(BinaryWord::new(base.engine(), bits))
        }
        (Ok(f), _) => Box::new(BinaryLong::new(base.engine(), f.into_words())),
        (_, ..=MOST_PACKED) => Box::new(Packed::new(base, layout, coefficients)),
        _ => over_any(f, layout),
    }
}

fn over_any<B: Base>(f: &Poly<B>, layout: Layout) -> Box<dyn Arithmetic> {
    let (base, p) = (f.ring(), f.ring().characteristic());
    Box::new(Residues::new(base, &p, layout, f.coefficients()))
}

impl Fq {
    /// The field of this degree over the prime field `base`, on its engine. The modulus is that of
    /// [`Poly::irreducible`], at its cost, so equal arguments give equal fields.
    ///
    /// ```
    /// let field = bezout::Fq::new(&bezout::Zn::new(2)?, 8)?;
    /// assert_eq!(field.to_string(), "F_2[a]/(a^8 + a^4 + a^3 + a + 1)");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotPrime`]; [`Error::InvalidArgument`] for degree 0, or if `base` is itself an
    /// extension; [`Error::LimitExceeded`] past the limit on degrees or on bits.
    pub fn new<R: FiniteField>(base: &R, degree: usize) -> Result<Self> {
        Self::build(base, degree, Source::Degree(degree))
    }

    /// The field F_p\[a\]/(f), at the cost of [`Poly::is_irreducible`]. f need not be monic.
    ///
    /// # Errors
    /// [`Error::Reducible`], with a factor of the least degree; and those of [`Fq::new`].
    pub fn with_modulus<R: FiniteField>(f: &Poly<R>) -> Result<Self> {
        let source = Source::Coefficients(lifted(f.ring(), f.coefficients()));
        Self::build(f.ring(), f.degree().unwrap_or(0), source)
    }

    fn build<R: FiniteField>(base: &R, degree: usize, source: Source) -> Result<Self> {
        let (engine, p) = (base.engine(), base.cardinality()?);
        if base.extension_degree() > 1 {
            return Err(Error::invalid(format!("{base} is not a prime field")));
        }
        Self::over_prime(engine, &p, degree, source)?.map_err(|factor| Error::Reducible {
            text: InGenerator("a", &factor).to_string().into(),
            factor: PolynomialFactor::new(factor.iter().map(|c| base.element(c)).collect()),
        })
    }

    /// The field, or else a factor of its modulus.
    fn over_prime(
        engine: &Engine,
        p: &BigUint,
        degree: usize,
        source: Source,
    ) -> Result<std::result::Result<Self, Vec<BigInt>>> {
        if engine.limits().check_degree(degree as u128)? == 0 {
            return Err(Error::invalid(
                "a field's modulus must have degree 1 or more",
            ));
        }
        engine
            .limits()
            .check_bits(degree as u128 * u128::from(p.bits()))?;
        match u64::try_from(p) {
            Ok(p) => Self::assemble(&Zn::with_engine(p, engine)?, source, over_word),
            Err(_) => Self::assemble(
                &BigZn::with_engine(&p.clone().into(), engine)?,
                source,
                over_any,
            ),
        }
    }

    fn assemble<B: Base>(
        base: &B,
        source: Source,
        arithmetic: fn(&Poly<B>, Layout) -> Box<dyn Arithmetic>,
    ) -> Result<std::result::Result<Self, Vec<BigInt>>> {
        let f = match source.modulus(base)? {
            Ok(f) => f,
            Err(factor) => return Ok(Err(factor)),
        };
        let (prime, degree) = (base.characteristic(), f.coefficients().len() - 1);
        let (layout, algebra) = (Layout::new(&prime, degree), PolyModulus::new(&f)?);
        let cardinality = Integers::with_engine(base.engine()).pow(&prime, degree as u64)?;
        let field = Shared {
            engine: base.engine().clone(),
            cardinality: cardinality.into_parts().1,
            prime,
            modulus: lifted(base, f.coefficients()),
            generator: layout.write(&Algebra::reduce(&algebra, &[0.into(), 1.into()])),
            layout,
            arithmetic: arithmetic(&f, layout),
            algebra: Box::new(algebra),
            factors: OnceLock::new(),
        };
        Ok(Ok(Self::named("a", Arc::new(field))))
    }

    fn named(name: &str, field: Arc<Shared>) -> Self {
        let (name, field) = (name.into(), AssertUnwindSafe(field));
        Self(Arc::new(Named { name, field }))
    }

    /// This field, with another name than `a` for its generator in text.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless the name is a letter, then letters, digits or `_`.
    pub fn with_name(&self, name: &str) -> Result<Self> {
        let continues = |c: char| c.is_alphabetic() || c.is_ascii_digit() || c == '_';
        match name.starts_with(char::is_alphabetic) && name.chars().all(continues) {
            true => Ok(Self::named(name, Arc::clone(&self.0.field))),
            false => Err(Error::invalid(format!("{name:?} is not a name"))),
        }
    }

    #[inline]
    pub(super) fn shared(&self) -> &Shared {
        &self.0.field
    }

    /// The generator's name in text.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The characteristic p.
    pub fn prime(&self) -> &BigInt {
        &self.shared().prime
    }

    /// The degree k.
    pub fn degree(&self) -> usize {
        self.shared().layout.degree
    }

    /// The k + 1 coefficients of the monic modulus f, in [0, p).
    pub fn modulus(&self) -> &[BigInt] {
        &self.shared().modulus
    }

    /// The root a of the modulus. It need not be a [primitive element](Self::primitive_element).
    pub fn generator(&self) -> FqElement {
        self.shared().generator.clone()
    }

    /// The value at a of the polynomial with these coefficients, of any number and size.
    pub fn from_coefficients(
        &self,
        coefficients: impl IntoIterator<Item: Into<BigInt>>,
    ) -> FqElement {
        self.reduced(coefficients.into_iter().map(Into::into).collect())
    }

    pub(super) fn reduced(&self, mut coefficients: Vec<BigInt>) -> FqElement {
        let (field, residues) = (self.shared(), &BigInt::ZERO..self.prime());
        if coefficients.len() > self.degree() || !coefficients.iter().all(|c| residues.contains(&c))
        {
            coefficients = field.algebra.reduce(&coefficients);
        }
        field.layout.write(&coefficients)
    }

    /// The k coefficients of an element, in [0, p).
    pub fn coefficients(&self, a: &FqElement) -> Vec<BigInt> {
        self.shared().layout.read(&self.own(a))
    }

    /// The element whose coefficients are the digits of `index` in base p. In F_256 that is the
    /// usual reading of a byte.
    ///
    /// ```
    /// use bezout::{Fq, Ring, Zn};
    ///
    /// let field = Fq::new(&Zn::new(2)?, 8)?;
    /// let (a, b) = (field.from_index(&0x57u8.into())?, field.from_index(&0x83u8.into())?);
    /// assert_eq!(field.index(&field.mul(&a, &b)), 0xc1u8.into());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless the index is below q.
    pub fn from_index(&self, index: &BigUint) -> Result<FqElement> {
        if *index >= self.shared().cardinality {
            return Err(Error::invalid(
                "the index is not below the size of the field",
            ));
        }
        let (mut rest, mut digits) = (BigInt::from(index.clone()), Vec::new());
        while !rest.is_zero() {
            let digit;
            (rest, digit) = rest.div_rem_euclid(self.prime());
            digits.push(digit);
        }
        Ok(self.shared().layout.write(&digits))
    }

    /// Undoes [`from_index`](Self::from_index). It is an element's place in their order.
    pub fn index(&self, a: &FqElement) -> BigUint {
        let digits = self.coefficients(a).into_iter().rev();
        (digits
            .fold(BigInt::ZERO, |high, digit| high * self.prime() + digit)
            .into_parts())
        .1
    }

    /// A user's element, in canonical form.
    #[inline]
    pub(super) fn own<'a>(&self, a: &'a FqElement) -> Cow<'a, FqElement> {
        match self.shared().arithmetic.owns(a) {
            true => Cow::Borrowed(a),
            false => Cow::Owned(self.reduced(self.shared().layout.read(a))),
        }
    }
}

impl PartialEq for Fq {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.shared(), other.shared())
            || (self.prime() == other.prime() && self.modulus() == other.modulus())
    }
}

impl Eq for Fq {}

impl fmt::Display for Fq {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (p, name) = (self.prime(), self.name());
        write!(f, "F_{p}[{name}]/({})", InGenerator(name, self.modulus()))
    }
}

impl fmt::Debug for Fq {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
