//! Matrices over Q, as integer matrices over one denominator.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::{IntegerMatrix, quotient};
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::integer::{gcd, mul};
use crate::matrix::Matrix;
use crate::poly::lowest_terms;
use crate::ring::{Integers, Ring};

/// A matrix over Q: a matrix over Z and a positive denominator, in lowest terms.
///
/// Each operation costs that of [`Matrix<Integers>`]. Elimination first clears each row of its own
/// denominators only.
///
/// ```
/// use bezout::{BigRational, Integers, RationalMatrix};
///
/// let entry = |at: i32| BigRational::new(1.into(), (at / 3 + at % 3 + 1).into());
/// let entries = (0..9).map(entry).collect();
/// let hilbert = RationalMatrix::from_entries(&Integers::new()?, 3, 3, entries)?;
/// assert_eq!(*hilbert.denominator(), 60.into());
/// assert_eq!(hilbert.det()?.to_string(), "1/2160");
/// assert_eq!(hilbert.inverse()?.numerator().entries()[..3], [9, -36, 30].map(Into::into));
/// let twice = hilbert.try_add(&hilbert.transpose())?;
/// assert_eq!(twice.try_sub(&hilbert)?.into_parts().1, 60.into());
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RationalMatrix {
    numerator: Matrix<Integers>,
    denominator: BigInt,
}

/// Divides the entries and the denominator by their gcd, which takes the denominator's sign.
fn cancel(engine: &Engine, entries: &mut [BigInt], denominator: &mut BigInt) {
    let mut common = denominator.abs();
    for entry in entries.iter().filter(|x| !x.is_zero()) {
        if common.is_one() {
            break;
        }
        common = gcd(engine, entry, &common);
    }
    if !common.is_one() {
        let all = entries.iter_mut().chain([&mut *denominator]);
        all.for_each(|x| *x = quotient(engine, x, &common));
    }
    if denominator.is_negative() {
        let all = entries.iter_mut().chain([denominator]);
        all.for_each(|x| *x = -std::mem::take(x));
    }
}

/// The rows of a fraction, each over its least denominator, beside those denominators.
pub(super) fn clear_rows(a: &IntegerMatrix, denominator: &BigInt) -> (IntegerMatrix, Vec<BigInt>) {
    let (mut entries, width) = (a.entries().to_vec(), a.columns());
    let mut scales = vec![denominator.clone(); a.rows()];
    for (i, scale) in scales.iter_mut().enumerate() {
        cancel(a.ring().engine(), &mut entries[i * width..][..width], scale);
    }
    (
        Matrix::from_canonical(a.ring(), a.rows(), width, entries),
        scales,
    )
}

/// The square matrix with this diagonal.
pub(super) fn diagonal(z: &Integers, values: Vec<BigInt>) -> IntegerMatrix {
    let (n, mut entries) = (values.len(), vec![BigInt::ZERO; values.len().pow(2)]);
    (entries.iter_mut().step_by(n + 1).zip(values)).for_each(|(entry, x)| *entry = x);
    Matrix::from_canonical(z, n, n, entries)
}

impl From<Matrix<Integers>> for RationalMatrix {
    fn from(numerator: Matrix<Integers>) -> Self {
        Self::from_lowest_terms(numerator, BigInt::ONE)
    }
}

impl RationalMatrix {
    /// The matrix `numerator / denominator`.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`].
    pub fn new(numerator: Matrix<Integers>, denominator: BigInt) -> Result<Self> {
        if denominator.is_zero() {
            return Err(Error::DivisionByZero);
        }
        Ok(Self::reduced(numerator, denominator))
    }

    /// The matrix with these entries, row by row.
    ///
    /// # Errors
    /// Those of [`Matrix::new`]; [`Error::DivisionByZero`] if an entry's denominator is 0; and
    /// [`Error::LimitExceeded`] if the entries are too long over their common denominator.
    pub fn from_entries(
        z: &Integers,
        rows: usize,
        columns: usize,
        entries: Vec<BigRational>,
    ) -> Result<Self> {
        let (engine, mut denominator) = (z.engine(), BigInt::ONE);
        let nonzero = entries.iter().filter(|x| !x.numer().is_zero()).count();
        for bottom in entries
            .iter()
            .map(BigRational::denom)
            .filter(|x| !x.is_one())
        {
            if bottom.is_zero() {
                return Err(Error::DivisionByZero);
            }
            let missing = quotient(engine, bottom, &gcd(engine, &denominator, bottom));
            if !missing.is_one() {
                denominator = mul(engine, &denominator, &missing);
                (engine.limits())
                    .check_bits(nonzero as u128 * u128::from(denominator.bits() - 1))?;
            }
        }
        let scale = |x: BigRational| match x.into_raw() {
            (top, bottom) if bottom == denominator || top.is_zero() => top,
            (top, bottom) => mul(engine, &top, &quotient(engine, &denominator, &bottom)),
        };
        let entries = entries.into_iter().map(scale).collect();
        Self::new(Matrix::new(z, rows, columns, entries)?, denominator)
    }

    pub(super) fn from_lowest_terms(numerator: IntegerMatrix, denominator: BigInt) -> Self {
        Self {
            numerator,
            denominator,
        }
    }

    /// For a denominator that is not 0.
    pub(super) fn reduced(numerator: IntegerMatrix, mut denominator: BigInt) -> Self {
        let (z, rows, columns) = (
            numerator.ring().clone(),
            numerator.rows(),
            numerator.columns(),
        );
        let mut entries = numerator.into_entries();
        cancel(z.engine(), &mut entries, &mut denominator);
        Self::from_lowest_terms(
            Matrix::from_canonical(&z, rows, columns, entries),
            denominator,
        )
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.numerator.rows()
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.numerator.columns()
    }

    /// This matrix times its denominator.
    pub fn numerator(&self) -> &Matrix<Integers> {
        &self.numerator
    }

    /// The least positive integer that clears the fractions.
    pub fn denominator(&self) -> &BigInt {
        &self.denominator
    }

    /// The numerator and the denominator, without a copy.
    pub fn into_parts(self) -> (Matrix<Integers>, BigInt) {
        (self.numerator, self.denominator)
    }

    /// The entries in lowest terms, row by row. Each costs a gcd.
    pub fn entries(&self) -> impl DoubleEndedIterator<Item = BigRational> + ExactSizeIterator {
        let fraction =
            |x: &BigInt| lowest_terms(self.numerator.ring(), x.clone(), &self.denominator);
        self.numerator.entries().iter().map(fraction)
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        Self::from_lowest_terms(self.numerator.transpose(), self.denominator.clone())
    }

    /// Every entry times `factor`, at the cost of a product and a gcd for each.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`] if the result would be past the limit on size.
    pub fn scale(&self, factor: &BigRational) -> Result<Self> {
        let (z, count) = (self.numerator.ring(), self.numerator.entries().len());
        (z.engine().limits()).check_bits(count as u128 * u128::from(factor.numer().bits()))?;
        let denominator = z.mul(&self.denominator, factor.denom());
        Self::new(self.numerator.scale(factor.numer()), denominator)
    }

    /// The sum.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`].
    pub fn try_add(&self, other: &Self) -> Result<Self> {
        self.combine(other, Matrix::try_add)
    }

    /// The difference.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`].
    pub fn try_sub(&self, other: &Self) -> Result<Self> {
        self.combine(other, Matrix::try_sub)
    }

    /// The two numerators over a common denominator, joined by `operation`.
    fn combine(
        &self,
        other: &Self,
        operation: fn(&IntegerMatrix, &IntegerMatrix) -> Result<IntegerMatrix>,
    ) -> Result<Self> {
        let engine = self.numerator.ring().engine();
        let common = gcd(engine, &self.denominator, &other.denominator);
        let [own, others] = [self, other].map(|x| quotient(engine, &x.denominator, &common));
        let result = operation(&self.numerator.scale(&others), &other.numerator.scale(&own))?;
        Ok(Self::reduced(
            result,
            mul(engine, &self.denominator, &others),
        ))
    }

    /// The product.
    ///
    /// # Errors
    /// Those of [`Matrix::try_mul`].
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        let denominator = (self.numerator.ring()).mul(&self.denominator, &other.denominator);
        Ok(Self::reduced(
            self.numerator.try_mul(&other.numerator)?,
            denominator,
        ))
    }

    /// A power.
    ///
    /// # Errors
    /// Those of [`Matrix::pow`].
    pub fn pow(&self, exponent: u64) -> Result<Self> {
        self.pow_integer(&exponent.into())
    }

    /// The same, for an exponent of any size and sign.
    ///
    /// # Errors
    /// Those of [`Matrix::pow`] and, for a negative exponent, of [`Self::inverse`].
    pub fn pow_integer(&self, exponent: &BigInt) -> Result<Self> {
        if exponent.is_negative() {
            return self.inverse()?.pow_integer(&-exponent);
        } else if self.denominator.is_one() || exponent.is_zero() {
            return Ok(self.numerator.pow_integer(exponent)?.into());
        }
        // Each product is reduced, so that the powers of a projection, say, stay short.
        let (z, n) = (self.numerator.ring(), self.numerator.dimension()?);
        let (limits, mut power) = (z.engine().limits(), self.clone());
        for bit in (0..exponent.bits() - 1).rev() {
            let entries = power.numerator.entries();
            let bits: u128 = entries.iter().map(|x| u128::from(x.bits())).sum();
            limits.check_bits(2 * (bits + u128::from(power.denominator.bits())))?;
            // The denominator of a trace grows with the exponent, but for a factor of the order.
            let trace = lowest_terms(z, entries.iter().step_by(n + 1).sum(), &power.denominator);
            limits.check_bits((u128::from(trace.denom().bits() - 1) << bit.min(63)) / n as u128)?;
            power = power.try_mul(&power)?;
            if exponent.bit(bit) {
                power = power.try_mul(self)?;
            }
        }
        Ok(power)
    }
}
