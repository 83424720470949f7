//! The public polynomial over F_2 on packed bits.

use std::borrow::Borrow;
use std::fmt;
use std::ops::{Add, Mul, Sub};

use super::Poly;
use crate::binary::{Binary, bit_len, sum, trim};
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::ring::{Ring, Zn, check_same};

/// A polynomial over F_2 with 64 coefficients in a word: bit i of word j belongs to x^(64j + i).
///
/// A [`Poly`] modulo 2 runs on the same algorithms, but holds a word for each coefficient, and
/// packs and unpacks in every call. Here `+` and `-` take linear time, and `*` O(n log n log log n).
/// A result is on the engine of the left operand.
///
/// ```
/// use bezout::BinaryPoly;
///
/// let f = BinaryPoly::new(vec![0b11])?; // x + 1
/// let g = BinaryPoly::new(vec![0b111])?; // x² + x + 1
/// assert_eq!((&f * &g).words(), [0b1001]);
/// assert_eq!((f + g).words(), [0b100]);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone)]
pub struct BinaryPoly {
    engine: Engine,
    /// With no zero at the end.
    words: Vec<u64>,
}

impl BinaryPoly {
    /// The polynomial with these words, from the lowest, on the default engine.
    ///
    /// # Errors
    /// Those of [`Engine::shared`].
    pub fn new(words: Vec<u64>) -> Result<Self> {
        Ok(Self::with_engine(words, Engine::shared()?))
    }

    /// The polynomial with these words, from the lowest, on the given engine.
    pub fn with_engine(mut words: Vec<u64>, engine: &Engine) -> Self {
        trim(&mut words);
        let engine = engine.clone();
        Self { engine, words }
    }

    /// Packs a polynomial modulo 2, in linear time. It keeps its engine.
    ///
    /// ```
    /// use bezout::{BinaryPoly, Poly, Zn};
    ///
    /// let f = Poly::new(&Zn::new(2)?, vec![1, 1, 0, 1]);
    /// let packed = BinaryPoly::from_poly(&f)?;
    /// assert_eq!(packed.words(), [0b1011]);
    /// assert_eq!(packed.to_poly(), f);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::RingMismatch`] if the modulus is not 2.
    pub fn from_poly(f: &Poly<Zn>) -> Result<Self> {
        let engine = f.ring().engine();
        if f.ring().modulus() != 2 {
            check_same(f.ring(), &Zn::binary(engine))?;
        }
        let words = Binary::new(engine).pack(f.coefficients());
        Ok(Self::with_engine(words, engine))
    }

    /// The same polynomial over Z/2, with a word for each coefficient.
    pub fn to_poly(&self) -> Poly<Zn> {
        Poly::from_canonical(&Zn::binary(&self.engine), self.binary().unpack(&self.words))
    }

    /// The words from the lowest up to the last that is not 0; none for zero.
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    /// The same words, without a copy.
    pub fn into_words(self) -> Vec<u64> {
        self.words
    }

    /// The degree, or `None` for the zero polynomial.
    pub fn degree(&self) -> Option<usize> {
        bit_len(&self.words).checked_sub(1)
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.words.is_empty()
    }

    /// The square, in linear time.
    #[must_use]
    pub fn square(&self) -> Self {
        self.sibling(self.binary().square(&self.words))
    }

    /// The quotient q and remainder r, with self = q · divisor + r and deg r < deg divisor.
    /// It costs about two products.
    ///
    /// ```
    /// use bezout::BinaryPoly;
    ///
    /// let (q, r) = BinaryPoly::new(vec![0b1011])?.div_rem(&BinaryPoly::new(vec![0b11])?)?;
    /// assert_eq!((q.words(), r.words()), (&[0b110][..], &[1][..]));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::DivisionByZero`].
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        if divisor.is_zero() {
            return Err(Error::DivisionByZero);
        }
        let results = self.binary().div_rem(&self.words, &divisor.words);
        Ok(results.map(|words| self.sibling(words)).into())
    }

    /// The greatest common divisor, or zero if both are zero. It costs O(log n) products.
    ///
    /// ```
    /// use bezout::BinaryPoly;
    ///
    /// let (f, g) = (BinaryPoly::new(vec![0b1001])?, BinaryPoly::new(vec![0b101])?);
    /// assert_eq!(f.gcd(&g).words(), [0b11]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        self.sibling(self.binary().gcd(&self.words, &other.words))
    }

    /// Whether this is irreducible; constants are not. It costs O(√n log n) products for each prime
    /// factor of the degree n.
    ///
    /// ```
    /// use bezout::BinaryPoly;
    ///
    /// assert!(BinaryPoly::new(vec![0x1b, 1])?.is_irreducible()); // x⁶⁴ + x⁴ + x³ + x + 1
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn is_irreducible(&self) -> bool {
        self.binary().is_irreducible(&self.words)
    }

    pub(crate) fn binary(&self) -> Binary<'_> {
        Binary::new(&self.engine)
    }

    pub(crate) fn sibling(&self, words: Vec<u64>) -> Self {
        Self::with_engine(words, &self.engine)
    }

    fn plus(&self, other: &Self) -> Self {
        self.sibling(sum(&self.words, &other.words))
    }

    fn times(&self, other: &Self) -> Self {
        self.sibling(self.binary().mul(&self.words, &other.words))
    }
}

impl PartialEq for BinaryPoly {
    fn eq(&self, other: &Self) -> bool {
        self.words == other.words
    }
}

impl Eq for BinaryPoly {}

impl std::hash::Hash for BinaryPoly {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.words.hash(state);
    }
}

impl fmt::Debug for BinaryPoly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "BinaryPoly({:x?})", self.words)
    }
}

macro_rules! operator {
    ($operator:ident, $method:ident, $through:ident, $($left:ty: $right:ty),*) => {$(
        impl $operator<$right> for $left {
            type Output = BinaryPoly;

            fn $method(self, other: $right) -> BinaryPoly {
                self.$through(other.borrow())
            }
        }
    )*};
    ($operator:ident, $method:ident, $through:ident) => {
        operator!($operator, $method, $through, BinaryPoly: BinaryPoly, BinaryPoly: &BinaryPoly);
        operator!($operator, $method, $through, &BinaryPoly: BinaryPoly, &BinaryPoly: &BinaryPoly);
    };
}

operator!(Add, add, plus);
operator!(Sub, sub, plus);
operator!(Mul, mul, times);

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::poly::PolyModulus;
    use crate::testing::{for_each_route, polynomial};

    #[test]
    fn agrees_with_a_word_for_each_coefficient() {
        for_each_route(40, |engine, rng| {
            let never = engine
                .clone()
                .with_cutoff("binary.pack", usize::MAX)
                .unwrap();
            let plain = Zn::binary(&never);
            let [a, b] = [900, 500].map(|most| {
                let len = rng.random_range(0..most) >> rng.random_range(0..4);
                polynomial(rng, &plain, len)
            });
            let routed = |f: &Poly<Zn>| Poly::new(&Zn::binary(engine), f.coefficients().to_vec());
            let [x, y] = [&a, &b].map(|f| BinaryPoly::from_poly(&routed(f)).unwrap());
            assert_eq!((x.degree(), x.is_zero()), (a.degree(), a.is_zero()));
            assert_eq!(Ok((&x + &y).to_poly()), a.try_add(&b));
            assert_eq!(Ok((&x - &y).to_poly()), a.try_sub(&b));
            assert_eq!(Ok((&x * &y).to_poly()), a.try_mul(&b));
            assert_eq!(x.square().to_poly(), a.square());
            assert_eq!(Ok(x.gcd(&y).to_poly()), a.gcd(&b));
            let results = x.div_rem(&y).map(|(q, r)| (q.to_poly(), r.to_poly()));
            assert_eq!(results, a.div_rem(&b));

            let range = rng.random_range(0..400)..rng.random_range(200..1000);
            assert_eq!(
                routed(&a).mul_range(&b, range.clone()),
                a.mul_range(&b, range)
            );
            assert_eq!(routed(&a).square(), a.square());
            assert_eq!(routed(&a).div_rem(&b), a.div_rem(&b));
            assert_eq!(routed(&a).gcd(&b), a.gcd(&b));
            assert_eq!(routed(&a).xgcd(&b), a.xgcd(&b));
            assert_eq!(routed(&a).inv_mod(&b), a.inv_mod(&b));
        });
    }

    #[test]
    fn factors_and_powers_agree_with_the_generic_algorithms() {
        for_each_route(8, |engine, rng| {
            let never = engine.clone().with_cutoff("binary.pack", usize::MAX);
            let (plain, len) = (Zn::binary(&never.unwrap()), rng.random_range(0..150));
            let [a, b] = [len, len / 4].map(|len| polynomial(rng, &plain, len));
            let f = a.times(&b.square());
            let routed = Poly::new(&Zn::binary(engine), f.coefficients().to_vec());
            assert_eq!(routed.factor(), f.factor());
            assert_eq!(routed.is_irreducible(), f.is_irreducible());
            let (base, exponent) = (polynomial(rng, &plain, 100), rng.random::<u64>().into());
            let power = |f| PolyModulus::new(f)?.pow(&base, &exponent);
            assert_eq!(power(&routed), power(&f));
        });
    }

    #[test]
    fn constants_and_other_moduli() {
        let [zero, one] = [0, 1].map(|word| BinaryPoly::new(vec![word, 0]).unwrap());
        assert_eq!(one.div_rem(&zero), Err(Error::DivisionByZero));
        assert!(matches!(zero.factor(), Err(Error::InvalidArgument { .. })));
        assert_eq!(one.factor().unwrap().into_parts(), (1, Vec::new()));
        assert!(!zero.is_irreducible() && !one.is_irreducible());
        let modulo_three = BinaryPoly::from_poly(&Poly::new(&Zn::new(3).unwrap(), vec![1, 2]));
        assert!(matches!(modulo_three, Err(Error::RingMismatch { .. })));
    }
}
