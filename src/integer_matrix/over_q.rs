//! Linear algebra over Q, by way of that over Z.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::rational::{clear_rows, diagonal};
use super::solve::solve_regular;
use super::{IntegerMatrix, RationalMatrix};
use crate::error::Result;
use crate::matrix::Matrix;
use crate::poly::{Poly, RationalPoly, lowest_terms};
use crate::ring::{Integers, Ring};

/// Each of these has the definition, the cost and the errors of its namesake on
/// [`Matrix<Integers>`].
///
/// ```
/// use bezout::{Integers, Matrix, RationalMatrix};
///
/// let numerator = Matrix::new(&Integers::new()?, 2, 2, [1, 2, 2, 4].map(Into::into).into())?;
/// let a = RationalMatrix::new(numerator, 10.into())?;
/// assert_eq!(a.rank()?, 1);
/// assert_eq!(a.kernel()?.entries(), [(-2).into(), 1.into()]);
/// assert_eq!(a.solve(&a)?, a.rref()?);
/// assert_eq!(a.charpoly()?.to_string(), "x^2 - 1/2*x");
/// assert_eq!(a.snf()?[0].to_string(), "1/10");
/// # Ok::<(), bezout::Error>(())
/// ```
impl RationalMatrix {
    fn z(&self) -> &Integers {
        self.numerator().ring()
    }

    /// Each row over its least denominator, beside those denominators.
    fn cleared(&self) -> (IntegerMatrix, Vec<BigInt>) {
        clear_rows(self.numerator(), self.denominator())
    }

    /// The determinant.
    pub fn det(&self) -> Result<BigRational> {
        let (z, (rows, scales)) = (self.z(), self.cleared());
        let det = rows.det()?;
        let denominator = scales.iter().fold(BigInt::ONE, |x, y| z.mul(&x, y));
        Ok(lowest_terms(z, det, &denominator))
    }

    /// The rank.
    pub fn rank(&self) -> Result<usize> {
        self.cleared().0.rank()
    }

    /// The rows that are independent of those before them, and the same of the columns.
    pub fn rank_profiles(&self) -> Result<(Vec<usize>, Vec<usize>)> {
        self.cleared().0.rank_profiles()
    }

    /// The reduced row echelon form, with its zero rows.
    pub fn rref(&self) -> Result<Self> {
        self.cleared().0.rref()
    }

    /// A basis of the right kernel, in rows of integers that have no common factor.
    pub fn kernel(&self) -> Result<Matrix<Integers>> {
        self.cleared().0.kernel()
    }

    /// The inverse.
    pub fn inverse(&self) -> Result<Self> {
        self.numerator().dimension()?;
        let (rows, scales) = self.cleared();
        solve_regular(&rows, &diagonal(self.z(), scales))
    }

    /// A matrix X with `self` · X = `right`, whose free unknowns are 0.
    pub fn solve(&self, right: &Self) -> Result<Self> {
        (self.numerator()).check_with(right.numerator(), self.rows() == right.rows())?;
        let (z, (rows, scales), sides) = (self.z(), self.cleared(), right.columns());
        let scale = |(at, x): (usize, &BigInt)| z.mul(x, &scales[at / sides]);
        let scaled = right.numerator().entries().iter().enumerate().map(scale);
        let scaled = Matrix::from_canonical(z, self.rows(), sides, scaled.collect());
        let (scaled, outer) = Self::reduced(scaled, right.denominator().clone()).into_parts();
        let (numerator, inner) = rows.solve(&scaled)?.into_parts();
        Ok(Self::reduced(numerator, z.mul(&inner, &outer)))
    }

    /// The characteristic polynomial.
    pub fn charpoly(&self) -> Result<RationalPoly> {
        self.with_roots_divided(&self.numerator().charpoly()?)
    }

    /// The minimal polynomial.
    pub fn minpoly(&self) -> Result<RationalPoly> {
        self.with_roots_divided(&self.numerator().minpoly()?)
    }

    /// The monic polynomial whose roots are those of the monic `f` over the denominator.
    fn with_roots_divided(&self, f: &Poly<Integers>) -> Result<RationalPoly> {
        let (z, len) = (self.z(), f.coefficients().len() as u128);
        let bits = u128::from(self.denominator().bits() - 1);
        z.engine().limits().check_bits(len * len / 2 * bits)?;
        let (mut power, mut coefficients) = (BigInt::ONE, f.coefficients().to_vec());
        for c in &mut coefficients[1..] {
            power = z.mul(&power, self.denominator());
            *c = z.mul(c, &power);
        }
        RationalPoly::new(Poly::from_canonical(z, coefficients), power)
    }

    /// The Hermite form of the numerator, over the denominator: a basis of the rows' lattice.
    pub fn hnf(&self) -> Result<Self> {
        let denominator = self.denominator().clone();
        Ok(Self::from_lowest_terms(
            self.numerator().hnf()?,
            denominator,
        ))
    }

    /// The diagonal of the Smith form of the numerator, over the denominator.
    pub fn snf(&self) -> Result<Vec<BigRational>> {
        let fraction = |x| lowest_terms(self.z(), x, self.denominator());
        Ok(self.numerator().snf()?.into_iter().map(fraction).collect())
    }
}
