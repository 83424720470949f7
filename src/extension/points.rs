//! Products over F_q as 2k - 1 products over F_p, where p has so many points: Toom's method (1963)
//! in the generator. Evaluation is one small matrix, and interpolation with reduction another.

use std::sync::Arc;

use super::FqElement;
use super::arithmetic::{Arithmetic, Kernel};
use super::kronecker::Steps;
use super::packed::Packed;
use crate::matrix::{RightFactor, multiply, transposed};
use crate::poly::{Poly, powers};
use crate::product::Window;
use crate::ring::{MatrixKernel, Ring, Zn};
use crate::view::{Update, View, ViewMut};

/// The points 0, 1, ..., 2k - 2.
pub(super) struct Points {
    /// Row i has the first k powers of point i.
    forward: Vec<u64>,
    /// Column i has the residue of Lagrange's polynomial for point i.
    backward: Vec<u64>,
}

impl Points {
    /// For a monic modulus, if its degree is at least 2 and the points are distinct.
    pub(super) fn new(base: &Zn, modulus: &[u64]) -> Option<Self> {
        let (k, f) = (modulus.len() - 1, Poly::new(base, modulus.to_vec()));
        if k < 2 || base.modulus() < 2 * k as u64 - 1 {
            return None;
        }
        let (points, mut columns) = (Vec::from_iter(0..2 * k as u64 - 1), Vec::new());
        let whole = Poly::from_roots(base, &points);
        for point in &points {
            let (others, _) = whole.div_rem(&Poly::from_roots(base, &[*point])).ok()?;
            let lagrange = others.scale(&base.inv(&others.evaluate(point)).ok()?);
            let mut residue = lagrange.div_rem(&f).ok()?.1.into_coefficients();
            residue.resize(k, 0);
            columns.append(&mut residue);
        }
        Some(Self {
            forward: points.iter().flat_map(|x| powers(base, x, k)).collect(),
            backward: transposed(&columns, k),
        })
    }

    /// A row for each point, with the value there of each element. There is at least one.
    fn values(&self, field: &Packed, elements: &[FqElement]) -> Vec<u64> {
        let (k, n) = (field.layout.degree, elements.len());
        let mut planes = field.base.scratch(k * n);
        // The planes of one element are its slots, which are written over zeros.
        if n == 1 {
            planes.fill(0);
        }
        field.spread_tiles(elements, &mut planes, Steps::planes(n));
        apply(&field.base, &self.forward, View::new(&planes[..], k, n))
    }

    /// The products that have these values.
    fn elements(&self, field: &Packed, values: &[u64]) -> Vec<FqElement> {
        let (k, count) = (field.layout.degree, 2 * field.layout.degree - 1);
        let n = values.len() / count;
        let planes = apply(&field.base, &self.backward, View::new(values, count, n));
        field.gather_tiles(&planes, [n, k], Steps::planes(n))
    }

    pub(super) fn product(&self, field: &Packed, window: &Window<FqElement>) -> Vec<FqElement> {
        let Window { long, short, range } = window;
        let first = self.values(field, long);
        let second = (!std::ptr::eq(*long, *short)).then(|| self.values(field, short));
        let second = second.as_ref().unwrap_or(&first).chunks(short.len());
        let mut values = Vec::with_capacity(second.len() * range.len());
        for (a, b) in first.chunks(long.len()).zip(second) {
            values.append(&mut field.base.product(a, b, range.clone()));
        }
        self.elements(field, &values)
    }
}

fn apply(base: &Zn, matrix: &[u64], right: View<u64>) -> Vec<u64> {
    let rows = matrix.len() / right.rows;
    let mut out = vec![0; rows * right.columns];
    let (view, left) = (
        ViewMut::new(&mut out[..], rows, right.columns),
        View::new(matrix, rows, right.rows),
    );
    multiply(base, view, left, right, Update::Set);
    out
}

/// A right factor, by its value at each point.
struct Values {
    field: Packed,
    points: Arc<Points>,
    rights: Vec<RightFactor<Zn>>,
}

/// A zero right factor, if the field has points.
pub(super) fn packed_matrix(field: &Packed, rows: usize, columns: usize) -> Option<Kernel> {
    let zero = |_| RightFactor::zero(&field.base, rows, columns);
    Some(Box::new(Values {
        points: field.points.clone()?,
        field: field.clone(),
        rights: (1..2 * field.layout.degree).map(zero).collect(),
    }))
}

impl MatrixKernel<FqElement> for Values {
    fn set_row(&mut self, i: usize, row: &[FqElement]) {
        let zero = [FqElement::ZERO];
        let row = if row.is_empty() { &zero } else { row };
        let values = self.points.values(&self.field, row);
        (self.rights.iter_mut().zip(values.chunks(row.len())))
            .for_each(|(right, row)| right.set_row(i, row));
    }

    fn add_product(&self, out: &mut [FqElement], a: &[FqElement], inner: usize) {
        if a.is_empty() || out.is_empty() {
            return;
        }
        let (field, mut sums) = (&self.field, vec![0; self.rights.len() * out.len()]);
        let values = self.points.values(field, a);
        let pairs = sums.chunks_mut(out.len()).zip(values.chunks(a.len()));
        for ((sums, a), right) in pairs.zip(&self.rights) {
            right.add_product(&field.base, sums, a, inner);
        }
        field.add_assign(out, &self.points.elements(field, &sums));
    }
}
