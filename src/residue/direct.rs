//! The quadratic products of polynomials and the cubic one of matrices, on digits, with one
//! reduction for each result.

use std::borrow::Borrow;

use super::element::BigResidue;
use super::sliced::Sliced;
use super::workspace::{Planes, Workspace, stride};
use crate::product::Window;
use crate::simd::{Buffer, MAX_LANES, Simd, dispatch, vectorized};
use crate::tasks;
use crate::view::{Update, View, ViewMut};

/// Coefficients per block, so that a long operand's planes stay in the cache.
const BLOCK: usize = if cfg!(test) { 64 } else { 512 };

/// Planes of their own, for residues with a vector of zeros on each side. The first is at
/// [`MAX_LANES`].
struct Loaded(Buffer, usize);

impl Loaded {
    fn new<S: Simd>(work: &mut Workspace<S>, values: &[impl Borrow<BigResidue>]) -> Self {
        let stride = stride(MAX_LANES + values.len());
        let mut words = Buffer::zeroed(work.sliced.planes * stride);
        work.load(values, &mut words[MAX_LANES..], stride);
        Self(words, stride)
    }

    fn planes(&self) -> Planes<'_> {
        let (words, stride) = (&self.0[..], self.1);
        Planes { words, stride }
    }
}

/// The entries of a matrix, row by row.
pub(super) fn entries<'a>(a: &View<'a, BigResidue>) -> Vec<&'a BigResidue> {
    (0..a.rows).flat_map(|i| a.row(i)).collect()
}

impl Sliced {
    /// Counts `products` of vectors of residues towards the next look at the control.
    #[inline]
    pub(super) fn checkpoint(&self, products: usize) {
        tasks::checkpoint(products * self.planes * self.planes * 4);
    }

    /// A window of a product. Each lane is one coefficient of the result.
    pub(crate) fn schoolbook(&self, window: &Window<BigResidue>) -> Vec<BigResidue> {
        let mut out = Vec::with_capacity(window.range.len());
        window.for_each_part(BLOCK.max(window.short.len()), |window| {
            dispatch!(self.engine().token(), |s| self
                .schoolbook_block(s, &mut out, window));
        });
        out
    }

    fn schoolbook_block<S: Simd>(
        &self,
        s: S,
        out: &mut Vec<BigResidue>,
        window: &Window<BigResidue>,
    ) {
        let mut work = Workspace::new(s, self);
        let long = Loaded::new(&mut work, window.long);
        let short = (!std::ptr::eq(window.long, window.short))
            .then(|| Loaded::new(&mut work, window.short));
        let (x, y) = (long.planes(), short.as_ref().unwrap_or(&long).planes());
        let offsets: Vec<_> = (0..window.short.len())
            .map(|t| MAX_LANES.wrapping_sub(t))
            .collect();
        for at in window.range.clone().step_by(S::LANES) {
            let count = S::LANES.min(window.range.end - at);
            let terms = window.terms(at, count);
            self.checkpoint(terms.len());
            work.combine(x, at, &offsets[terms.clone()], y, MAX_LANES + terms.start);
            work.append(out, count);
        }
    }

    /// Updates `out` by c · `b`, over the shorter length, or multiplies it by c if there is no `b`.
    pub(crate) fn scale(&self, out: &mut [BigResidue], b: Option<&[BigResidue]>, c: &BigResidue) {
        dispatch!(self.engine().token(), |s| self.scale_on(s, out, b, c));
    }

    fn scale_on<S: Simd>(
        &self,
        s: S,
        out: &mut [BigResidue],
        b: Option<&[BigResidue]>,
        c: &BigResidue,
    ) {
        let (mut work, stride) = (Workspace::new(s, self), 2 * MAX_LANES);
        let len = b.map_or(out.len(), |b| b.len().min(out.len()));
        let update = if b.is_some() {
            Update::Add
        } else {
            Update::Set
        };
        let mut words = Buffer::zeroed(self.planes * stride);
        work.load(std::slice::from_ref(c), &mut words[MAX_LANES..], stride);
        self.checkpoint(len / S::LANES);
        for (i, out) in out[..len].chunks_mut(S::LANES).enumerate() {
            work.load(
                b.map_or(out, |b| &b[i * S::LANES..][..out.len()]),
                &mut words,
                stride,
            );
            let planes = Planes {
                words: &words,
                stride,
            };
            work.combine(planes, 0, &[0], planes, MAX_LANES);
            work.deliver(out, update);
        }
    }

    /// Updates `out` by a · b. The lanes run along its rows, or down its columns if they are few.
    pub(crate) fn direct_matrix_product(
        &self,
        mut out: ViewMut<BigResidue>,
        [a, b]: [View<BigResidue>; 2],
        update: Update,
    ) {
        if b.columns >= MAX_LANES.min(a.rows) {
            let factors = [&entries(&a)[..], &entries(&b)];
            return dispatch!(self.engine().token(), |s| self
                .by_rows(s, out, factors, update));
        }
        let [left, right] =
            [&b, &a].map(|a| View::new(&entries(a), a.rows, a.columns).transposed());
        let mut product = vec![BigResidue::ZERO; a.rows * b.columns];
        let rows = ViewMut::new(&mut product, b.columns, a.rows);
        let factors = [&left[..], &right];
        dispatch!(self.engine().token(), |s| self.by_rows(
            s,
            rows,
            factors,
            Update::Set
        ));
        for (k, value) in product.iter().enumerate() {
            let entry = &mut out.row_mut(k % a.rows)[k / a.rows];
            self.modulus.update(entry, value, update);
        }
    }

    fn by_rows<S: Simd>(
        &self,
        s: S,
        mut out: ViewMut<BigResidue>,
        [a, b]: [&[&BigResidue]; 2],
        update: Update,
    ) {
        let (mut work, inner) = (Workspace::new(s, self), a.len() / out.rows);
        let (y, x) = (Loaded::new(&mut work, a), Loaded::new(&mut work, b));
        let offsets: Vec<_> = (0..inner).map(|k| MAX_LANES + k * out.columns).collect();
        for i in 0..out.rows {
            for (j, out) in out.row_mut(i).chunks_mut(S::LANES).enumerate() {
                self.checkpoint(inner);
                work.combine(
                    x.planes(),
                    j * S::LANES,
                    &offsets,
                    y.planes(),
                    MAX_LANES + i * inner,
                );
                work.deliver(out, update);
            }
        }
    }
}

impl<S: Simd> Workspace<'_, S> {
    /// Updates up to a vector of residues by those in the first columns.
    pub(super) fn deliver(&mut self, out: &mut [BigResidue], update: Update) {
        let m = &self.sliced.modulus;
        vectorized!(self.s, {
            for (entry, limbs) in out.iter_mut().zip(self.limbs()) {
                m.update_by_limbs(entry, limbs, update);
            }
        });
    }
}
