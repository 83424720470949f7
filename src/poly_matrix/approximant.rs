//! Minimal approximant bases, by halves of the order.
//!
//! PM-Basis of Giorgi, Jeannerod and Villard, "On the complexity of polynomial matrix computations"
//! (2003), after Beckermann and Labahn, "A uniform approach for the fast computation of matrix-type
//! Padé approximants" (1994). The same recursion serves conditions at points.

use super::dense::PolyMatrix;
use super::iterative;
use crate::error::{Error, Result};
use crate::matrix::Matrix;
use crate::poly::evaluate;
use crate::ring::Field;
use crate::tasks;

/// The largest size of a shift. Degrees are added to it without overflow.
const LARGEST_SHIFT: u64 = 1 << 61;

/// The greatest degree of a basis that is split into equal halves.
const LONGEST_EVEN: usize = if cfg!(test) { 8 } else { 128 };

/// Conditions on a row p of polynomials.
pub(crate) struct Conditions<'a, R: Field> {
    /// Without points, p · `data` = 0 modulo x^`order`.
    pub(crate) data: &'a PolyMatrix<R>,
    pub(crate) order: usize,
    /// With `order` points, `data` is one column, and p(point t) · its coefficient t = 0.
    pub(crate) points: Option<&'a [R::Elem]>,
}

impl<R: Field> Conditions<'_, R> {
    /// The basis. `degrees` holds the shift, and receives the shifted degrees.
    pub(super) fn basis(&self, degrees: &mut [i64]) -> Result<PolyMatrix<R>> {
        let mut factors = self.factors(degrees)?.into_iter().rev();
        let last = factors.next().expect("there is a factor");
        factors.try_fold(last, |product, factor| product.try_mul(&factor))
    }

    /// One or more factors of the basis, from right to left. They get shorter.
    pub(super) fn factors(&self, degrees: &mut [i64]) -> Result<Vec<PolyMatrix<R>>> {
        let (ring, m, n) = (self.data.ring(), self.data.rows(), self.data.columns());
        let least = ring.engine().cutoffs().poly_matrix.basis.max(2 * m);
        let (mut order, mut points) = (self.order, self.points);
        let (mut factors, mut residual) = (Vec::new(), None);
        loop {
            let data: &PolyMatrix<R> = residual.as_ref().unwrap_or(self.data);
            if data.len() == 0 {
                factors.push(PolyMatrix::identity(ring, m)?);
                return Ok(factors);
            } else if order < 2 || order * n < least {
                (ring.engine().limits()).check_entries(m, m)?;
                factors.push(iterative::basis(ring, data.slab(), order, points, degrees)?);
                return Ok(factors);
            }
            // Each `round` of orders raises every degree by one, in the generic case.
            let round = (m / n).clamp(1, order / 2);
            // Degrees that are powers of two fill their transforms.
            let half = match order / round {
                rounds @ ..=LONGEST_EVEN => rounds.div_ceil(2) * round,
                rounds => rounds.next_power_of_two() / 2 * round,
            };
            let first = Conditions {
                data,
                order: half,
                points: points.map(|all| &all[..half]),
            };
            let basis = first.basis(degrees)?;
            points = points.map(|all| &all[half..]);
            residual = Some(match points {
                None => basis.mul_range(data, half..order)?,
                Some(points) => at_points(&basis, &data.window(half..order), points)?,
            });
            order -= half;
            factors.push(basis);
        }
    }
}

/// The column whose coefficient t is `basis`(point t) times that of `data`.
fn at_points<R: Field>(
    basis: &PolyMatrix<R>,
    data: &PolyMatrix<R>,
    points: &[R::Elem],
) -> Result<PolyMatrix<R>> {
    let (ring, m, count) = (basis.ring(), basis.rows(), data.len());
    let (points, mut rows) = (&points[..count], data.slab().flat().transposed());
    if basis.len() < m * ring.evaluation_cutoff().min(64) {
        // Σ P_k · (data · point^k), as products of constant matrices.
        let mut sum = Matrix::zero(ring, m, count)?;
        for k in 0..basis.len() {
            let scaled = Matrix::from_canonical(ring, m, count, rows);
            sum = sum.try_add(&basis.coefficient(k).try_mul(&scaled)?)?;
            rows = scaled.into_entries();
            (rows.chunks_mut(count.max(1))).for_each(|row| ring.mul_assign(row, points));
        }
        return Ok(data.with(sum.transpose().into_entries()));
    }
    let is_long = m * count >= ring.engine().cutoffs().poly.parallel;
    let sums = tasks::map(is_long, 0..m, |i| {
        let mut sum = vec![ring.zero(); count];
        for (j, row) in rows.chunks(count.max(1)).enumerate() {
            let mut values = evaluate(ring, &basis.slab().entry(i * m + j), points)?;
            ring.mul_assign(&mut values, row);
            ring.add_assign(&mut sum, &values);
        }
        Ok(sum)
    });
    let sums = sums.into_iter().collect::<Result<Vec<_>>>()?;
    Ok(data.with(super::dense::interleave(ring, &sums, count)))
}

impl<R: Field> PolyMatrix<R> {
    /// A minimal basis of the rows p with p · `self` = 0 modulo x^`order`, and the shifted degree of
    /// each of its rows. That of p is the greatest deg p\[j\] + `shift`\[j\].
    ///
    /// The basis is square and in ordered weak Popov form: entry i of row i is monic, and is the last
    /// to reach the row's shifted degree. So no basis has lower degrees. For m rows and n ≤ m columns
    /// the cost is that of log(`order`) products of order m and degree `order` · n / m, while the
    /// degrees stay even, and at most of degree `order`.
    ///
    /// ```
    /// use bezout::{Poly, PolyMatrix, Zn};
    ///
    /// let ring = Zn::new(101)?;
    /// let series = [vec![1, 1, 2, 3, 5, 8], vec![1]].map(|c| Poly::new(&ring, c));
    /// let f = PolyMatrix::new(&ring, 2, 1, &series)?;
    /// let (basis, degrees) = f.approximant_basis(6, &[0, 0])?;
    /// assert_eq!(degrees, [2, 4]);
    /// assert_eq!(basis.entries()[0].to_string(), "x^2 + x + 100");
    /// assert_eq!(basis.mul_range(&f, 0..6)?.degree(), None);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] unless there is a shift for each row; [`Error::InvalidArgument`]
    /// for one beyond ±2^61; [`Error::LimitExceeded`]; [`Error::NotInvertible`] modulo a composite.
    pub fn approximant_basis(&self, order: usize, shift: &[i64]) -> Result<(Self, Vec<i64>)> {
        Error::check_len(self.rows(), shift.len())?;
        (self.ring().engine().limits()).check_degree(order as u128)?;
        if shift.iter().any(|s| s.unsigned_abs() > LARGEST_SHIFT) {
            return Err(Error::invalid("a shift must lie between -2^61 and 2^61"));
        }
        let conditions = Conditions {
            data: self,
            order,
            points: None,
        };
        let mut degrees = shift.to_vec();
        Ok((conditions.basis(&mut degrees)?, degrees))
    }

    /// The same in shifted Popov form, which is unique: each diagonal entry has a greater degree than
    /// the others in its column. It costs two bases.
    ///
    /// # Errors
    /// Those of [`PolyMatrix::approximant_basis`].
    pub fn popov_approximant_basis(&self, order: usize, shift: &[i64]) -> Result<(Self, Vec<i64>)> {
        // Jeannerod, Neiger, Schost and Villard, "Fast computation of minimal interpolation bases in
        // Popov form for arbitrary shifts" (2016), lemma 4.1.
        let (ring, m, degrees) = (
            self.ring(),
            self.rows(),
            self.approximant_basis(order, shift)?.1,
        );
        let level: Vec<_> = shift.iter().zip(&degrees).map(|(s, d)| s - d).collect();
        let basis = self.approximant_basis(order, &level)?.0;
        let top = |at: usize| {
            let view = basis.coefficient_view(level[at % m].unsigned_abs() as usize);
            view.row(at / m)[at % m].clone()
        };
        let leading = Matrix::from_canonical(ring, m, m, (0..m * m).map(top).collect());
        Ok((Self::from(leading.inverse()?).try_mul(&basis)?, degrees))
    }
}
