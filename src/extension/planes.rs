//! Products of matrices over F_q on the prime field's kernel.
//!
//! A matrix is a polynomial in the generator, whose k coefficients are its *planes*. With those of
//! the left factor stacked and those of the right one side by side, one product over F_p gives all
//! k² products of planes. Each entry is then reduced once.

use super::FqElement;
use super::arithmetic::Kernel;
use super::kronecker::{Coordinates, Steps};
use super::layout::MOST_PACKED;
use crate::matrix::RightFactor;
use crate::ring::{MatrixKernel, Ring};

/// About how many rows over F_p are multiplied at a time.
const ROWS: usize = if cfg!(test) { 12 } else { 96 };

struct Planes<C: Coordinates> {
    field: C,
    columns: usize,
    right: RightFactor<C::Base>,
}

/// A zero right factor, unless the degree is so high that fast products of entries beat k² planes.
pub(super) fn packed_matrix<C: Coordinates>(
    field: &C,
    rows: usize,
    columns: usize,
) -> Option<Kernel> {
    (field.degree() <= 8 * MOST_PACKED).then(|| {
        Box::new(Planes {
            field: field.clone(),
            columns,
            right: RightFactor::zero(field.base(), rows, field.degree() * columns),
        }) as Kernel
    })
}

impl<C: Coordinates> MatrixKernel<FqElement> for Planes<C> {
    fn set_row(&mut self, i: usize, row: &[FqElement]) {
        let mut planes = vec![self.field.base().zero(); self.field.degree() * self.columns];
        (self.field).spread(row, &mut planes, Steps::planes(self.columns));
        self.right.set_row(i, &planes);
    }

    fn add_product(&self, out: &mut [FqElement], a: &[FqElement], inner: usize) {
        let (field, n) = (&self.field, self.columns);
        if inner == 0 || n == 0 {
            return;
        }
        let (base, k) = (field.base(), field.degree());
        let band = ROWS.div_ceil(k);
        for (out, a) in out.chunks_mut(band * n).zip(a.chunks(band * inner)) {
            let mut left = vec![base.zero(); k * a.len()];
            for (row, planes) in a.chunks(inner).zip(left.chunks_mut(k * inner)) {
                field.spread(row, planes, Steps::planes(inner));
            }
            let products = self.right.product(base, &left, inner);
            for (out, products) in out.chunks_mut(n).zip(products.chunks(k * k * n)) {
                let mut wide = vec![base.zero(); (2 * k - 1) * n];
                field.spread(out, &mut wide, Steps::planes(n));
                for (i, planes) in products.chunks(k * n).enumerate() {
                    base.add_assign(&mut wide[i * n..], planes);
                }
                out.swap_with_slice(&mut field.gather(&wide, n, Steps::planes(n)));
            }
        }
    }
}
