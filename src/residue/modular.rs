//! The multi-modular products of polynomials and of matrices: reduce, multiply modulo each prime,
//! and reconstruct modulo n.

use std::ops::Range;
use std::sync::Arc;

use super::direct::entries;
use super::element::BigResidue;
use super::sliced::Sliced;
use super::system::{Images, Rows, System};
use super::workspace::{Workspace, stride};
use crate::multimod::{Threads, supply};
use crate::ntt::{Frame, Shape, Spectrum};
use crate::product::Window;
use crate::product::integer::convolve_by;
use crate::simd::{Buffer, MAX_LANES, Simd, dispatch};
use crate::view::{Update, View, ViewMut};
use crate::word::{Panels, matrix_product};

fn residues(words: &[u64], stride: usize) -> Rows<'_> {
    let kind = Images::Residues;
    Rows {
        words,
        stride,
        kind,
    }
}

impl Sliced {
    /// Whether the primes have transforms of `len` points.
    pub(crate) fn allows(&self, len: usize) -> bool {
        len <= 1 << supply::FIRST_ORDER
    }

    /// A window of a product, whose whole length is allowed.
    pub(crate) fn modular_product(&self, window: &Window<BigResidue>) -> Vec<BigResidue> {
        let (Window { long, short, range }, system) = (window, self.system(window.short.len()));
        // Each prime has a row, which holds both operands and then their product.
        let start = match std::ptr::eq(*long, *short) {
            true => 0,
            false => long.len().next_multiple_of(MAX_LANES),
        };
        let stride = stride((start + short.len()).max(range.len()));
        let mut rows = Buffer::new(system.count() * stride);
        system.reduce(self, long, (&mut rows, stride));
        if start > 0 {
            system.reduce(self, short, (&mut rows[start..], stride));
        }
        system
            .threads(self, 2 * range.len())
            .by_rows(&mut rows, stride, &|i, row| {
                let window = Window::new(
                    &row[..long.len()],
                    &row[start..][..short.len()],
                    range.clone(),
                );
                let product = convolve_by(&system.convolvers[i], &window);
                row[..product.len()].copy_from_slice(&product);
            });
        system.reconstruct(self, residues(&rows, stride), 0..range.len())
    }

    /// Updates `out` by a · b.
    pub(crate) fn modular_matrix_product(
        &self,
        out: ViewMut<BigResidue>,
        [a, b]: [View<BigResidue>; 2],
        update: Update,
    ) {
        let (system, count, right) = (
            self.system(a.columns),
            a.rows * b.columns,
            b.rows * b.columns,
        );
        // The product takes the place of the right factor.
        let start = right.max(count).next_multiple_of(MAX_LANES);
        let stride = stride(start + a.rows * a.columns);
        let mut rows = Buffer::new(system.count() * stride);
        system.reduce(self, &entries(&b), (&mut rows, stride));
        system.reduce(self, &entries(&a), (&mut rows[start..], stride));
        let threads = Threads::new(self.engine(), rows.len().saturating_mul(a.columns) / 4);
        threads.by_rows(&mut rows, stride, &|i, row| {
            let ((out, left), mut copy) = (row.split_at_mut(start), Buffer::new(right));
            copy.copy_from_slice(&out[..right]);
            matrix_product(
                self.engine(),
                system.convolvers[i].vectors(),
                ViewMut::new(&mut out[..count], a.rows, b.columns),
                View::new(&left[..a.rows * a.columns], a.rows, a.columns),
                View::new(&copy, b.rows, b.columns),
                Update::Set,
            );
        });
        self.deliver(system, residues(&rows, stride), out, update);
    }

    /// Updates `out` by the residues of its images, which go row by row.
    fn deliver(&self, system: &System, rows: Rows, out: ViewMut<BigResidue>, update: Update) {
        fn on<S: Simd>(
            mut work: Workspace<S>,
            system: &System,
            (rows, first): (Rows, usize),
            mut out: ViewMut<BigResidue>,
            update: Update,
        ) {
            for i in 0..out.rows {
                let start = (first + i) * out.columns;
                for (j, out) in out.row_mut(i).chunks_mut(S::LANES).enumerate() {
                    system.combine(&mut work, rows, start + j * S::LANES);
                    work.deliver(out, update);
                }
            }
        }
        let threads = system.threads(self, out.rows * out.columns).count();
        let height = out.rows.div_ceil(threads);
        crate::tasks::for_each(threads > 1, out.bands(height).into_iter(), |(band, out)| {
            dispatch!(self.engine().token(), |s| {
                on(
                    Workspace::new(s, self),
                    system,
                    (rows, band.start),
                    out,
                    update,
                )
            });
        });
    }
}

/// What fills a prime's row, given its number, its frame, the row, and the image of an operand.
type Job<'a> = &'a (dyn Fn(usize, Frame, &mut [u64], &[u64]) + Sync);

/// Transforms of one shape, modulo each prime of a system. A spectrum has a row for each.
pub(crate) struct Frames<'a> {
    sliced: &'a Sliced,
    system: &'a System,
    shape: Shape,
}

impl<'a> Frames<'a> {
    /// For an allowed shape, and coefficients that are sums of at most `terms` products.
    pub(crate) fn new(sliced: &'a Sliced, shape: Shape, terms: usize) -> Self {
        let system = sliced.system(terms);
        Self {
            sliced,
            system,
            shape,
        }
    }

    fn stride(&self) -> usize {
        self.shape.longest() + MAX_LANES
    }

    fn row<'s>(&self, spectrum: &'s Spectrum, i: usize) -> &'s [u64] {
        &spectrum.rows()[i * self.stride()..][..self.stride()]
    }

    /// Runs `job` modulo each prime, on the image of `a`.
    fn run(&self, a: &[BigResidue], job: Job) -> Buffer {
        let (system, stride) = (self.system, self.stride());
        let mut rows = Buffer::new(system.count() * stride);
        if !a.is_empty() {
            system.reduce(self.sliced, a, (&mut rows, stride));
        }
        system
            .threads(self.sliced, stride)
            .by_rows(&mut rows, stride, &|i, row| {
                let mut image = Buffer::new(a.len());
                image.copy_from_slice(&row[..a.len()]);
                job(i, system.convolvers[i].frame(self.shape, 1), row, &image);
            });
        rows
    }

    /// The coefficients `range` of a result. In a cyclic one, the range may wrap around.
    fn read(&self, words: &[u64], range: Range<usize>) -> Vec<BigResidue> {
        let (period, stride) = (self.shape.longest(), self.stride());
        let (start, kind) = (range.start & (period - 1), Images::Backward(period));
        let (end, rows) = (
            start + range.len(),
            Rows {
                words,
                stride,
                kind,
            },
        );
        let mut out = self
            .system
            .reconstruct(self.sliced, rows, start..end.min(period));
        if end > period {
            out.append(&mut self.system.reconstruct(self.sliced, rows, 0..end - period));
        }
        out
    }

    pub(crate) fn build_tables(&self) {
        (self.system.convolvers.iter()).for_each(|prime| prime.frame(self.shape, 1).build_tables());
    }

    pub(crate) fn spectrum(&self, a: &[BigResidue]) -> Spectrum {
        Spectrum::from_rows(self.run(a, &|_, frame, row, a| frame.forward_row(row, a)))
    }

    pub(crate) fn times(
        &self,
        a: &[BigResidue],
        b: &Spectrum,
        range: Range<usize>,
    ) -> Vec<BigResidue> {
        self.read(
            &self.run(a, &|i, frame, row, a| {
                frame.times_row(row, a, self.row(b, i))
            }),
            range,
        )
    }

    pub(crate) fn sum_of_products(
        &self,
        pairs: &[[&Spectrum; 2]],
        range: Range<usize>,
    ) -> Vec<BigResidue> {
        let rows = self.run(&[], &|i, frame, row, _| {
            let rows = |pair: &[_; 2]| pair.map(|spectrum| self.row(spectrum, i));
            match pairs {
                [first, second] => frame.products_row(row, &[first, second].map(rows)),
                _ => frame.products_row(row, &pairs.iter().map(rows).collect::<Vec<_>>()),
            }
        });
        self.read(&rows, range)
    }
}

/// A right factor of products, packed modulo each prime.
pub(crate) struct PackedMatrix {
    sliced: Arc<Sliced>,
    system: Arc<System>,
    columns: usize,
    panels: Vec<Panels>,
}

impl PackedMatrix {
    /// The zero matrix.
    pub(crate) fn new(sliced: &Arc<Sliced>, rows: usize, columns: usize) -> Self {
        let (engine, system) = (sliced.engine(), sliced.system(rows));
        let panels =
            (system.convolvers.iter()).map(|p| Panels::new(engine, p.vectors(), rows, columns));
        Self {
            sliced: Arc::clone(sliced),
            system: Arc::clone(system),
            columns,
            panels: panels.collect(),
        }
    }

    /// Sets row `i` to these residues, then zeros.
    pub(crate) fn set_row(&mut self, i: usize, row: &[BigResidue]) {
        let stride = stride(row.len());
        let mut rows = Buffer::new(self.panels.len() * stride);
        self.system.reduce(&self.sliced, row, (&mut rows, stride));
        for (panels, image) in self.panels.iter_mut().zip(rows.chunks(stride)) {
            panels.set_row(i, &image[..row.len()]);
        }
    }

    /// out += a · the first `inner` rows of this matrix. Both go row by row, without gaps.
    pub(crate) fn add_product(&self, out: &mut [BigResidue], a: &[BigResidue], inner: usize) {
        let (sliced, len) = (&*self.sliced, out.len());
        if a.is_empty() || len == 0 {
            return;
        }
        let start = len.next_multiple_of(MAX_LANES);
        let stride = stride(start + a.len());
        let mut rows = Buffer::new(self.panels.len() * stride);
        self.system.reduce(sliced, a, (&mut rows[start..], stride));
        let threads = Threads::new(sliced.engine(), self.panels.len() * a.len() * self.columns);
        threads.by_rows(&mut rows, stride, &|i, row| {
            let (product, left) = row.split_at_mut(start);
            product.fill(0);
            self.panels[i].add_product(&mut product[..len], &left[..a.len()], inner);
        });
        let out = ViewMut::new(out, 1, len);
        sliced.deliver(&self.system, residues(&rows, stride), out, Update::Add);
    }
}
