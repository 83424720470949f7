//! Polynomial matrices over Z, from their images modulo primes.
//!
//! On the unit circle an entry is at most the sum of its coefficients' sizes, and a coefficient of a
//! minor is at most the minor's largest value there. So Hadamard's bound on those sums bounds every
//! coefficient: Goldstein and Graham, "A Hadamard-type bound on the coefficients of a determinant of
//! polynomials" (1974).

use std::any::Any;
use std::sync::OnceLock;

use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::dense::{PolyMatrix, Slab, check_size};
use super::mul::specialized;
use super::plan::Sizes;
use crate::error::{Error, Result};
use crate::multimod::{Image, Norms, height_bits, with_images};
use crate::poly::{Poly, from_images};
use crate::ring::{BigZn, Integers, Ring, Zn};

type IntegerMatrix = PolyMatrix<Integers>;
type Kernel<R> = fn(&R, [Slab<<R as Ring>::Elem>; 2], &Sizes) -> Option<Vec<<R as Ring>::Elem>>;

/// The size of a sum of `terms` products of coefficients.
fn product_bits<R: Ring>(ring: &R, operands: [&[R::Elem]; 2], terms: usize) -> u128 {
    let heights = operands.map(|all| all.iter().map(|c| ring.bits(c)).max().unwrap_or(0));
    u128::from(heights[0] + heights[1] + u64::from(terms.next_power_of_two().ilog2()))
}

/// Fails if `count` coefficients of a product over Z would be past the limits.
pub(super) fn check_product<R: Ring>(
    a: &PolyMatrix<R>,
    b: &PolyMatrix<R>,
    count: usize,
) -> Result<()> {
    let (ring, operands) = (a.ring(), [a.coefficients(), b.coefficients()]);
    if !(ring as &dyn Any).is::<Integers>() {
        return Ok(());
    }
    let bits = product_bits(ring, operands, a.columns() * a.len().min(b.len()));
    ring.engine().limits().check_bits(bits * count as u128)
}

/// The coefficients of a · b that `sizes` names, if the ring is Z or a large quotient of it, and
/// primes pay.
pub(super) fn product<R: Ring>(
    ring: &R,
    a: Slab<R::Elem>,
    b: Slab<R::Elem>,
    sizes: &Sizes,
) -> Option<Vec<R::Elem>> {
    // Conversions pay where each entry serves in several products.
    let [m, k, n] = sizes.dimensions;
    if sizes.shorter() == 1 || m * k * n < m * k + k * n + m * n {
        return None;
    }
    if (ring as &dyn Any).is::<BigZn>() {
        let lift =
            |a: Slab<R::Elem>| Vec::from_iter(a.entries.iter().map(|c| ring.lift(c).into_owned()));
        let (z, left, right) = (Integers::with_engine(ring.engine()), lift(a), lift(b));
        let product =
            modular_product(&z, [Slab::new(&left, m, k), Slab::new(&right, k, n)], sizes)?;
        return Some(product.into_iter().map(|c| ring.element(&c)).collect());
    }
    specialized::<Kernel<Integers>, Kernel<R>>(modular_product)?(ring, [a, b], sizes)
}

fn modular_product(z: &Integers, [a, b]: [Slab<BigInt>; 2], sizes: &Sizes) -> Option<Vec<BigInt>> {
    let ([m, k, n], inputs) = (sizes.dimensions, [a.entries, b.entries]);
    let bits = product_bits(z, inputs, k * sizes.shorter());
    let image = |field: &Zn, [a, b]: [&[u64]; 2]| {
        let (a, b) = (Slab::new(a, m, k), Slab::new(b, k, n));
        Some(super::mul::product(field, a, b, sizes.range.clone()))
    };
    from_images(z, inputs, (sizes.range.len() * m * n, bits), image).ok()
}

/// [`from_images`], for an image that may fail.
fn try_from_images<const N: usize>(
    z: &Integers,
    inputs: [&[BigInt]; N],
    (count, bits): (usize, u64),
    image: impl Fn(&Zn, [&[u64]; N]) -> Result<Option<Vec<u64>>> + Sync,
) -> Result<Vec<BigInt>> {
    let failure = OnceLock::new();
    let values = from_images(z, inputs, (count, bits.into()), |field, inputs| {
        if failure.get().is_none() {
            match image(field, inputs) {
                Ok(values) => return values,
                Err(error) => drop(failure.set(error)),
            }
        }
        Some(Vec::new())
    });
    failure.into_inner().map_or(values, Err)
}

impl IntegerMatrix {
    /// For each entry, the sum of its coefficients' sizes.
    fn sums(&self) -> Vec<BigInt> {
        let mut sums = vec![BigInt::ZERO; self.rows() * self.columns()];
        for coefficient in self.coefficients().chunks(sums.len().max(1)) {
            (sums.iter_mut().zip(coefficient)).for_each(|(sum, c)| *sum += c.abs());
        }
        sums
    }

    /// Norms that bound every minor of a square matrix that is not empty, since none is below 1.
    fn norms(&self) -> Norms {
        let mut sums = self.sums();
        for sum in sums.iter_mut().step_by(self.rows() + 1) {
            *sum = BigInt::ONE.max(std::mem::take(sum));
        }
        Norms::new(&sums, self.rows())
    }

    fn modulo(&self, field: &Zn, residues: &[u64]) -> PolyMatrix<Zn> {
        PolyMatrix::from_canonical(field, self.rows(), self.columns(), residues.to_vec())
    }

    /// The determinant, from its images modulo as many primes as a bound of Hadamard's kind needs.
    ///
    /// ```
    /// use bezout::{Integers, Poly, PolyMatrix};
    ///
    /// let z = Integers::new()?;
    /// let entries = [[0, 1], [2, 0], [3, 0], [0, 1]].map(|c| Poly::from_integers(&z, c));
    /// assert_eq!(PolyMatrix::new(&z, 2, 2, &entries)?.det()?.to_string(), "x^2 - 6");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotSquare`] and [`Error::LimitExceeded`].
    pub fn det(&self) -> Result<Poly<Integers>> {
        let (z, n) = (self.ring(), self.dimension()?);
        if self.len() <= 1 {
            return Ok(Poly::from_canonical(z, vec![self.coefficient(0).det()?]));
        }
        let Some([by_rows, by_columns]) = self.det_degrees() else {
            return Ok(Poly::zero(z));
        };
        let len = (z.engine().limits()).check_degree(by_rows.min(by_columns) as u128)? + 1;
        let bits = self.norms().det_bits();
        (z.engine().limits()).check_bits(len as u128 * u128::from(bits))?;
        if n < super::det::MOST_MINORS {
            return Ok(self.det_by_minors());
        }
        let det = try_from_images(z, [self.coefficients()], (len, bits), |field, [a]| {
            Ok(Some(self.modulo(field, a).det()?.into_coefficients()))
        });
        Ok(Poly::from_canonical(z, det?))
    }

    /// The error for a singular matrix. A prime can only make an earlier row depend on others, and
    /// the rows that do so modulo enough primes have no minor but 0.
    fn singular(&self) -> Error {
        let (n, failure) = (self.rows(), OnceLock::new());
        let image = |prime, [a]: [&[u64]; 1]| {
            let row = self
                .modulo(&Zn::from_convolver(prime), a)
                .first_dependent_row();
            let rank = row
                .map_err(|error| failure.set(error))
                .map_or(0, |row| n + 1 - row);
            let values = Vec::new();
            Some(Image { rank, values })
        };
        let rank = with_images(
            self.ring().engine(),
            [self.coefficients()],
            image,
            |images| {
                images.reach(self.norms().det_bits());
                images.rank()
            },
        );
        let row = n + 1 - rank;
        failure.into_inner().unwrap_or(Error::Singular { row })
    }

    /// The solution X = N / d of `self` · X = `right`, for a square matrix that is not singular. The
    /// entries of N and d have no common factor, and d has a positive leading coefficient.
    ///
    /// The determinant times X is found modulo as many primes as Cramer's rule needs.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`], [`Error::NotSquare`], [`Error::Singular`] and
    /// [`Error::LimitExceeded`].
    pub fn solve(&self, right: &Self) -> Result<(Self, Poly<Integers>)> {
        self.check_with(right, self.rows() == right.rows())?;
        let (z, det, [rows, columns]) = (self.ring(), self.det()?, [right.rows(), right.columns()]);
        if det.is_zero() {
            return Err(self.singular());
        } else if right.len() == 0 {
            return Ok((right.clone(), Poly::from_integers(z, [1])));
        }
        let len = self.cramer_degrees(right)[0] + 1;
        check_size(z, rows, columns, len)?;
        let sums = right.sums();
        let bits = self.norms().cramer_bits(&sums).max(height_bits(&sums));
        let inputs = [
            self.coefficients(),
            right.coefficients(),
            det.coefficients(),
        ];
        let size = (len * rows * columns, bits);
        let top = try_from_images(z, inputs, size, |field, [a, b, det]| {
            let det = Poly::from_canonical(field, det.to_vec());
            if det.is_zero() {
                return Ok(None);
            }
            let (top, bottom) = self.modulo(field, a).solve(&right.modulo(field, b))?;
            let cofactor = det.div_rem(&bottom)?.0.into_coefficients();
            let column = Slab::new(top.coefficients(), rows * columns, 1);
            let cofactor = Slab::new(&cofactor, 1, 1);
            Ok(Some(super::mul::product(field, column, cofactor, 0..len)))
        });
        let (mut entries, mut common) = (right.with(top?).entries(), det.clone());
        for entry in &entries {
            if !matches!(common.coefficients(), [unit] if unit.is_one()) {
                common = common.gcd(entry);
            }
        }
        if det.leading_coefficient().is_some_and(Signed::is_negative) {
            common = -common;
        }
        for entry in &mut entries {
            *entry = entry.div_exact(&common)?;
        }
        Ok((
            Self::new(z, rows, columns, &entries)?,
            det.div_exact(&common)?,
        ))
    }
}
