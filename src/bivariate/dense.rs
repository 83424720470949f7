//! The type and its ring operations. A product is one in a single variable, by Kronecker's
//! substitution y = x^stride.

use num_bigint::BigInt;

use crate::error::Result;
use crate::poly::Poly;
use crate::ring::{Ring, check_same};

/// A dense polynomial in x and y over the ring `R`, held as a polynomial in y.
///
/// Operations on two of them fail with [`RingMismatch`](crate::Error::RingMismatch) if their rings
/// differ.
///
/// ```
/// use bezout::{Bivariate, Zn};
///
/// let ring = Zn::new(7)?;
/// let sum = Bivariate::new(&ring, vec![vec![0, 1], vec![1]]); // x + y
/// let difference = Bivariate::from_terms(&ring, [(1, 0, 1), (0, 1, 6)])?; // x - y
/// let product = sum.try_mul(&difference)?;
/// assert!(product.terms().eq([(2, 0, &1), (0, 2, &6)]));
/// assert_eq!(product.total_degree(), Some(2));
/// let twice_y = sum.try_sub(&difference)?;
/// assert_eq!((twice_y.degree_x(), twice_y.degree_y()), (Some(0), Some(1)));
/// assert_eq!(twice_y.transpose()?.scale(&4).try_add(&twice_y)?.to_string(), "x + 2*y");
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Bivariate<R: Ring> {
    ring: R,
    /// With no zero at the end.
    rows: Vec<Poly<R>>,
}

impl<R: Ring + Eq> Eq for Bivariate<R> where R::Elem: Eq {}

impl<R: Ring> Bivariate<R> {
    /// The polynomial in which `coefficients[j][i]` is that of x^i · y^j.
    pub fn new(ring: &R, coefficients: Vec<Vec<R::Elem>>) -> Self {
        Self::from_rows(
            ring,
            coefficients.into_iter().map(|row| Poly::new(ring, row)),
        )
    }

    /// The zero polynomial.
    pub fn zero(ring: &R) -> Self {
        Self::from_rows(ring, [])
    }

    pub(crate) fn from_rows(ring: &R, rows: impl IntoIterator<Item = Poly<R>>) -> Self {
        let (ring, mut rows) = (ring.clone(), Vec::from_iter(rows));
        while rows.pop_if(|row| row.is_zero()).is_some() {}
        Self { ring, rows }
    }

    /// The sum of the terms (i, j, c), each of which is c · x^i · y^j.
    ///
    /// # Errors
    /// [`LimitExceeded`](crate::Error::LimitExceeded) if (1 + degree in x)(1 + degree in y) - 1 is
    /// past the limit on degrees.
    pub fn from_terms(
        ring: &R,
        terms: impl IntoIterator<Item = (usize, usize, R::Elem)>,
    ) -> Result<Self> {
        let terms = Vec::from_iter(terms);
        let [x, y] = (terms.iter()).fold([0; 2], |[x, y], &(i, j, _)| [x.max(i), y.max(j)]);
        check_size(ring, x as u128 + 1, y as u128 + 1)?;
        let mut rows = vec![Vec::new(); y + 1];
        for (i, j, c) in terms {
            let row = &mut rows[j];
            row.resize(row.len().max(i + 1), ring.zero());
            row[i] = ring.add(&row[i], &c);
        }
        Ok(Self::new(ring, rows))
    }

    /// The ring of the coefficients.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The coefficients of 1, y, y², ... up to the leading one, as polynomials in x; none for zero.
    pub fn coefficients(&self) -> &[Poly<R>] {
        &self.rows
    }

    /// The nonzero terms as (i, j, c) for c · x^i · y^j, by rising j and then by rising i.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (usize, usize, &R::Elem)> {
        (self.rows.iter().enumerate()).flat_map(|(j, row)| row.terms().map(move |(i, c)| (i, j, c)))
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.rows.is_empty()
    }

    /// The degree in x, or `None` for zero.
    pub fn degree_x(&self) -> Option<usize> {
        self.width().checked_sub(1)
    }

    /// The degree in y, or `None` for zero.
    pub fn degree_y(&self) -> Option<usize> {
        self.rows.len().checked_sub(1)
    }

    /// The greatest i + j of a term x^i · y^j, or `None` for zero.
    pub fn total_degree(&self) -> Option<usize> {
        (self.rows.iter().enumerate())
            .filter_map(|(j, row)| Some(row.degree()? + j))
            .max()
    }

    /// The length of the longest row.
    pub(super) fn width(&self) -> usize {
        (self.rows.iter().map(|row| row.coefficients().len())).fold(0, usize::max)
    }

    /// This polynomial with x and y exchanged.
    ///
    /// # Errors
    /// Those of [`from_terms`](Self::from_terms).
    pub fn transpose(&self) -> Result<Self> {
        Self::from_terms(&self.ring, self.terms().map(|(i, j, c)| (j, i, c.clone())))
    }

    /// The product by a constant, in linear time.
    #[must_use]
    pub fn scale(&self, factor: &R::Elem) -> Self {
        Self::from_rows(&self.ring, self.rows.iter().map(|row| row.scale(factor)))
    }

    /// The sum, in linear time.
    ///
    /// # Errors
    /// [`RingMismatch`](crate::Error::RingMismatch).
    pub fn try_add(&self, other: &Self) -> Result<Self> {
        self.row_by_row(other, Poly::try_add)
    }

    /// The difference, in linear time.
    ///
    /// # Errors
    /// [`RingMismatch`](crate::Error::RingMismatch).
    pub fn try_sub(&self, other: &Self) -> Result<Self> {
        self.row_by_row(other, Poly::try_sub)
    }

    fn row_by_row(
        &self,
        other: &Self,
        join: fn(&Poly<R>, &Poly<R>) -> Result<Poly<R>>,
    ) -> Result<Self> {
        check_same(&self.ring, &other.ring)?;
        let zero = &Poly::zero(&self.ring);
        let row = |j| {
            join(
                self.rows.get(j).unwrap_or(zero),
                other.rows.get(j).unwrap_or(zero),
            )
        };
        let rows = (0..self.rows.len().max(other.rows.len())).map(row);
        Ok(Self::from_rows(
            &self.ring,
            rows.collect::<Result<Vec<_>>>()?,
        ))
    }

    /// The product. It costs one in a single variable, of length deg_x · deg_y of the result.
    ///
    /// # Errors
    /// Those of [`Poly::checked_mul`] for that product.
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        let stride = (self.width() + other.width()).max(2) - 1;
        let product = self.packed(stride)?.checked_mul(&other.packed(stride)?)?;
        Ok(Self::unpacked(&product, stride))
    }

    /// A power. It costs one in a single variable, of length deg_x · deg_y of the result.
    ///
    /// ```
    /// use bezout::{Bivariate, Zn};
    ///
    /// let sum = Bivariate::from_terms(&Zn::new(3)?, [(1, 0, 1), (0, 1, 1)])?;
    /// assert_eq!(sum.pow(3)?.to_string(), "x^3 + y^3");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Poly::pow`] for that power.
    pub fn pow(&self, exponent: u64) -> Result<Self> {
        self.pow_integer(&exponent.into())
    }

    /// The same for any integer. A negative one needs a constant that is a unit.
    ///
    /// # Errors
    /// Those of [`Poly::pow_integer`].
    pub fn pow_integer(&self, exponent: &BigInt) -> Result<Self> {
        let times = u64::try_from(exponent.max(&BigInt::ONE)).unwrap_or(u64::MAX);
        let [width, height] = [self.degree_x(), self.degree_y()]
            .map(|degree| degree.unwrap_or(0) as u128 * u128::from(times) + 1);
        check_size(&self.ring, width, height)?;
        let power = self.packed(width as usize)?.pow_integer(exponent)?;
        Ok(Self::unpacked(&power, width as usize))
    }

    /// This polynomial at y = x^`stride`, where no row is longer than that.
    pub(super) fn packed(&self, stride: usize) -> Result<Poly<R>> {
        check_size(&self.ring, stride as u128, self.rows.len() as u128)?;
        let mut all = Vec::with_capacity(stride * self.rows.len());
        for (j, row) in self.rows.iter().enumerate() {
            all.resize(j * stride, self.ring.zero());
            all.extend_from_slice(row.coefficients());
        }
        Ok(Poly::from_canonical(&self.ring, all))
    }

    /// Undoes [`Self::packed`].
    pub(crate) fn unpacked(f: &Poly<R>, stride: usize) -> Self {
        let row = |row: &[R::Elem]| Poly::from_canonical(f.ring(), row.to_vec());
        Self::from_rows(f.ring(), f.coefficients().chunks(stride).map(row))
    }
}

/// Fails if a rectangle of coefficients is past the limit on degrees.
pub(super) fn check_size<R: Ring>(ring: &R, width: u128, height: u128) -> Result<()> {
    let last = width.saturating_mul(height).saturating_sub(1);
    ring.engine().limits().check_degree(last).map(drop)
}
