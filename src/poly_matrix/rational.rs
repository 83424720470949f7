//! Polynomial matrices over Q, as those over Z with one denominator.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::dense::PolyMatrix;
use crate::error::{Error, Result};
use crate::poly::{Poly, RationalPoly, content_with};
use crate::ring::{Integers, Ring};

/// A matrix of polynomials over Q: one over Z and a positive denominator, in lowest terms.
///
/// Each operation costs that of [`PolyMatrix<Integers>`].
///
/// ```
/// use bezout::{Integers, PolyMatrix, RationalPolyMatrix};
///
/// let coefficients = [1, 0, 0, 1, 0, 2, 2, 0].map(Into::into).into();
/// let numerator = PolyMatrix::from_coefficients(&Integers::new()?, 2, 2, coefficients)?;
/// let a = RationalPolyMatrix::new(numerator, 2.into())?; // [1/2, x; x, 1/2]
/// assert_eq!(a.det()?.to_string(), "-x^2 + 1/4");
/// assert_eq!(a.try_mul(&a)?.entries()[1].to_string(), "x");
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RationalPolyMatrix {
    numerator: PolyMatrix<Integers>,
    denominator: BigInt,
}

/// The polynomials times their least common denominator, and that.
pub(super) fn over_one_denominator(
    z: &Integers,
    entries: &[RationalPoly],
) -> Result<(Vec<Poly<Integers>>, BigInt)> {
    let lengths = entries.iter().map(|f| f.numerator().coefficients().len());
    let (count, mut common) = (lengths.sum::<usize>() as u128, BigInt::ONE);
    for bottom in entries.iter().map(RationalPoly::denominator) {
        common = z.mul(&common, &z.div_exact(bottom, &z.gcd(&common, bottom))?);
        (z.engine().limits()).check_bits(count * u128::from(common.bits() - 1))?;
    }
    let scaled =
        |f: &RationalPoly| Ok(f.numerator().scale(&z.div_exact(&common, f.denominator())?));
    Ok((entries.iter().map(scaled).collect::<Result<_>>()?, common))
}

impl From<PolyMatrix<Integers>> for RationalPolyMatrix {
    fn from(numerator: PolyMatrix<Integers>) -> Self {
        Self {
            numerator,
            denominator: BigInt::ONE,
        }
    }
}

impl RationalPolyMatrix {
    /// The matrix `numerator / denominator`.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`].
    pub fn new(numerator: PolyMatrix<Integers>, denominator: BigInt) -> Result<Self> {
        if denominator.is_zero() {
            return Err(Error::DivisionByZero);
        }
        let z = numerator.ring();
        let common =
            content_with(z, denominator.abs(), numerator.coefficients()) * denominator.signum();
        let coefficients = numerator
            .coefficients()
            .iter()
            .map(|c| z.div_exact(c, &common));
        Ok(Self {
            denominator: z.div_exact(&denominator, &common)?,
            numerator: numerator.with(coefficients.collect::<Result<_>>()?),
        })
    }

    /// The matrix with these entries, row by row.
    ///
    /// # Errors
    /// Those of [`PolyMatrix::new`].
    pub fn from_entries(
        z: &Integers,
        rows: usize,
        columns: usize,
        entries: &[RationalPoly],
    ) -> Result<Self> {
        let (entries, denominator) = over_one_denominator(z, entries)?;
        Ok(Self {
            numerator: PolyMatrix::new(z, rows, columns, &entries)?,
            denominator,
        })
    }

    /// This matrix times its denominator.
    pub fn numerator(&self) -> &PolyMatrix<Integers> {
        &self.numerator
    }

    /// The least positive integer whose product by this matrix has integer coefficients.
    pub fn denominator(&self) -> &BigInt {
        &self.denominator
    }

    /// The numerator and the denominator, without a copy.
    pub fn into_parts(self) -> (PolyMatrix<Integers>, BigInt) {
        (self.numerator, self.denominator)
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.numerator.rows()
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.numerator.columns()
    }

    fn fraction(&self, numerator: Poly<Integers>) -> RationalPoly {
        RationalPoly::new(numerator, self.denominator.clone()).expect("the denominator is positive")
    }

    /// The entry in row `i` and column `j`, counted from 0, or `None` if there is none.
    pub fn get(&self, i: usize, j: usize) -> Option<RationalPoly> {
        Some(self.fraction(self.numerator.get(i, j)?))
    }

    /// The entries, row by row.
    pub fn entries(&self) -> Vec<RationalPoly> {
        (self
            .numerator
            .entries()
            .into_iter()
            .map(|f| self.fraction(f)))
        .collect()
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        Self {
            numerator: self.numerator.transpose(),
            denominator: self.denominator.clone(),
        }
    }

    /// Both numerators over the product of the denominators, and that.
    fn crossed(&self, other: &Self) -> ([PolyMatrix<Integers>; 2], BigInt) {
        let numerators =
            [(self, other), (other, self)].map(|(a, b)| a.numerator.scale(&b.denominator));
        (
            numerators,
            (self.numerator.ring()).mul(&self.denominator, &other.denominator),
        )
    }

    /// The sum.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`].
    pub fn try_add(&self, other: &Self) -> Result<Self> {
        let ([a, b], denominator) = self.crossed(other);
        Self::new(a.try_add(&b)?, denominator)
    }

    /// The difference.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`].
    pub fn try_sub(&self, other: &Self) -> Result<Self> {
        let ([a, b], denominator) = self.crossed(other);
        Self::new(a.try_sub(&b)?, denominator)
    }

    /// The product.
    ///
    /// # Errors
    /// Those of [`PolyMatrix::try_mul`].
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        let denominator = (self.numerator.ring()).mul(&self.denominator, &other.denominator);
        Self::new(self.numerator.try_mul(&other.numerator)?, denominator)
    }

    /// The determinant.
    ///
    /// # Errors
    /// [`Error::NotSquare`] and [`Error::LimitExceeded`].
    pub fn det(&self) -> Result<RationalPoly> {
        let (z, n) = (self.numerator.ring(), self.numerator.dimension()?);
        let (rows, scales) = Self::clear_rows(&self.numerator, &self.denominator)?;
        let denominator = scales[..n]
            .iter()
            .fold(BigInt::ONE, |all, scale| z.mul(&all, scale));
        RationalPoly::new(rows.det()?, denominator)
    }

    /// The rows of a fraction, each over its least denominator, beside those denominators.
    fn clear_rows(
        a: &PolyMatrix<Integers>,
        bottom: &BigInt,
    ) -> Result<(PolyMatrix<Integers>, Vec<BigInt>)> {
        let (z, mut common, width) = (a.ring(), vec![bottom.clone(); a.rows()], a.columns().max(1));
        let lines = || a.coefficients().chunks(width).zip((0..a.rows()).cycle());
        lines().for_each(|(line, i)| common[i] = content_with(z, common[i].clone(), line));
        let entries = lines().flat_map(|(line, i)| line.iter().map(move |c| (c, i)));
        let cleared = entries.map(|(c, i)| z.div_exact(c, &common[i]));
        let scales = common.iter().map(|c| z.div_exact(bottom, c));
        Ok((
            a.with(cleared.collect::<Result<_>>()?),
            scales.collect::<Result<_>>()?,
        ))
    }

    /// The solution of `self` · X = `right`, as a matrix and a denominator over Z that have no common
    /// factor. The denominator has a positive leading coefficient.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`], [`Error::NotSquare`], [`Error::Singular`] and
    /// [`Error::LimitExceeded`].
    pub fn solve(&self, right: &Self) -> Result<(PolyMatrix<Integers>, Poly<Integers>)> {
        let ([a, b], bottom) = self.crossed(right);
        a.check_with(&b, a.rows() == b.rows())?;
        let both = a.beside(&b);
        let (both, rows) = (
            Self::clear_rows(&both, &bottom)?.0,
            Vec::from_iter(0..a.rows()),
        );
        (both.select(&rows, 0..a.columns())).solve(&both.select(&rows, a.columns()..both.columns()))
    }
}
