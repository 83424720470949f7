//! Products of black boxes and random sparse matrices, made ready to be applied many times.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::{BlackBox, SparseMatrix};
use crate::engine::Random;
use crate::error::{Error, Result};
use crate::matrix::{Matrix, is_odd};
use crate::ring::{FiniteField, Ring, SparseKernel, check_same};
use crate::word::LINE;

/// One matrix of a product.
pub(super) struct Link<'a, R: Ring> {
    pub(super) rows: usize,
    pub(super) columns: usize,
    form: Form<'a, R>,
}

enum Form<'a, R: Ring> {
    /// With whether threads share its products.
    Kernel(Box<dyn SparseKernel<R::Elem>>, bool),
    Sparse(SparseMatrix<R>),
    /// With whether it is transposed.
    Opaque(&'a dyn BlackBox<R>, bool),
}

/// How a block of vectors is stored between products.
#[derive(Clone, Copy)]
pub(super) struct Layout<'a, E> {
    /// The elements that a row takes: one, or whole lines.
    pub(super) words: usize,
    /// A kernel that puts two entries in each of them, if all do.
    pairing: Option<&'a dyn SparseKernel<E>>,
}

impl<'a, R: Ring> Link<'a, R> {
    pub(super) fn sparse(a: &SparseMatrix<R>) -> Self {
        let is_long = a.nonzeros() >= a.ring().engine().cutoffs().sparse.parallel;
        let form = match a.ring().sparse_kernel(&a.compressed()) {
            Some(kernel) => Form::Kernel(kernel, is_long),
            None => Form::Sparse(a.clone()),
        };
        Self {
            rows: a.rows(),
            columns: a.columns(),
            form,
        }
    }

    pub(super) fn new(a: &'a dyn BlackBox<R>, is_transposed: bool) -> Self {
        let (rows, columns) = match (a.as_sparse(), is_transposed) {
            (Some(a), false) => return Self::sparse(a),
            (Some(a), true) => return Self::sparse(&a.transpose()),
            (None, false) => (a.rows(), a.columns()),
            (None, true) => (a.columns(), a.rows()),
        };
        Self {
            rows,
            columns,
            form: Form::Opaque(a, is_transposed),
        }
    }

    /// Writes the start of `out`, from the start of `x`.
    pub(super) fn apply(
        &self,
        out: &mut [R::Elem],
        x: &[R::Elem],
        layout: &Layout<R::Elem>,
    ) -> Result<()> {
        let words = layout.words;
        let (out, x) = (&mut out[..self.rows * words], &x[..self.columns * words]);
        match &self.form {
            Form::Kernel(kernel, is_long) => {
                kernel.apply(out, x, words, layout.pairing.is_some(), *is_long);
            }
            Form::Sparse(a) => a.multiply(out, x, words, false),
            Form::Opaque(a, is_transposed) => {
                let block = Matrix::from_canonical(a.ring(), self.columns, words, x.to_vec());
                let image = match is_transposed {
                    true => a.apply_transpose(&block)?,
                    false => a.apply(&block)?,
                };
                check_same(a.ring(), image.ring())?;
                let (left, right) = ((self.rows, words), (image.rows(), image.columns()));
                if left != right {
                    return Err(Error::ShapeMismatch { left, right });
                }
                out.clone_from_slice(image.entries());
            }
        }
        Ok(())
    }
}

/// The least width from this one on that the kernels take.
pub(super) fn padded_width(width: usize) -> usize {
    if width == 1 {
        1
    } else {
        width.next_multiple_of(LINE)
    }
}

/// A block with zeros added to its rows, or with their ends cut off.
pub(super) fn with_width<R: Ring>(a: &Matrix<R>, width: usize) -> Matrix<R> {
    let mut entries = Vec::with_capacity(a.rows() * width);
    for i in 0..a.rows() {
        entries.extend_from_slice(&a.view().row(i)[..width.min(a.columns())]);
        entries.resize((i + 1) * width, a.ring().zero());
    }
    Matrix::from_canonical(a.ring(), a.rows(), width, entries)
}

impl<'a, E: Clone> Layout<'a, E> {
    /// One entry in each element, for a padded width.
    pub(super) fn plain(words: usize) -> Self {
        Self {
            words,
            pairing: None,
        }
    }

    /// The most compact layout of a padded width that all these links take.
    pub(super) fn compact<'b: 'a, R: Ring<Elem = E>>(
        links: impl IntoIterator<Item = &'a Link<'b, R>>,
        width: usize,
    ) -> Self {
        let mut layout = Self::plain(width);
        for link in links {
            layout = match &link.form {
                Form::Kernel(kernel, _) if kernel.can_pair() && width.is_multiple_of(2 * LINE) => {
                    Self {
                        words: width / 2,
                        pairing: Some(&**kernel),
                    }
                }
                _ => return Self::plain(width),
            };
        }
        layout
    }

    /// Writes a block at the start of `out`.
    pub(super) fn store(&self, out: &mut [E], block: &[E]) {
        match self.pairing {
            Some(kernel) => kernel.pair(out, block),
            None => out[..block.len()].clone_from_slice(block),
        }
    }

    /// Fills `block` from the start of `stored`.
    pub(super) fn load(&self, block: &mut [E], stored: &[E]) {
        match self.pairing {
            Some(kernel) => kernel.unpair(block, stored),
            None => block.clone_from_slice(&stored[..block.len()]),
        }
    }
}

/// Matrices that are applied in turn, from the first.
pub(super) type Chain<'a, R> = [Link<'a, R>];

/// The most rows that a block has on its way through a chain.
pub(super) fn height<R: Ring>(chain: &Chain<R>) -> usize {
    (chain.iter().map(|link| link.rows.max(link.columns)).max()).unwrap_or(0)
}

/// Replaces the block in the first buffer by its image.
pub(super) fn step<R: Ring>(
    chain: &Chain<R>,
    buffers: &mut [&mut [R::Elem]; 2],
    layout: &Layout<R::Elem>,
) -> Result<()> {
    for link in chain {
        let [block, image] = buffers;
        link.apply(image, block, layout)?;
        buffers.swap(0, 1);
    }
    Ok(())
}

/// The image of a block of any width.
pub(super) fn image<R: Ring>(chain: &Chain<R>, block: &Matrix<R>) -> Result<Matrix<R>> {
    let (ring, layout) = (
        block.ring(),
        Layout::plain(padded_width(block.columns().max(1))),
    );
    let mut current = with_width(block, layout.words);
    for link in chain {
        let mut next = vec![ring.zero(); link.rows * layout.words];
        if block.columns() > 0 {
            link.apply(&mut next, current.entries(), &layout)?;
        }
        current = Matrix::from_canonical(ring, link.rows, layout.words, next);
    }
    Ok(with_width(&current, block.columns()))
}

pub(crate) fn random_elements<R: FiniteField>(
    ring: &R,
    len: usize,
    rng: &mut Random,
) -> Vec<R::Elem> {
    (0..len).map(|_| ring.random_element(rng)).collect()
}

/// A uniform block.
pub(super) fn random_block<R: FiniteField>(
    ring: &R,
    [rows, width]: [usize; 2],
    rng: &mut Random,
) -> Result<Matrix<R>> {
    let len = ring.engine().limits().check_entries(rows, width)?;
    Ok(Matrix::from_canonical(
        ring,
        rows,
        width,
        random_elements(ring, len, rng),
    ))
}

fn random_unit<R: FiniteField>(ring: &R, rng: &mut Random) -> R::Elem {
    let mut draws = std::iter::repeat_with(|| ring.random_element(rng));
    draws
        .find(|c| !ring.is_zero(c))
        .unwrap_or_else(|| ring.one())
}

/// A random regular matrix of order n, and its determinant. It is a triangular one with up to
/// three entries in a row, whose rows and columns are then shuffled.
pub(super) fn mixer<R: FiniteField>(
    ring: &R,
    n: usize,
    rng: &mut Random,
) -> (Link<'static, R>, R::Elem) {
    let [rows, columns] = [(); 2].map(|()| {
        let mut order = Vec::from_iter(0..n);
        order.shuffle(rng);
        order
    });
    let (mut triples, mut det) = (Vec::with_capacity(3 * n), ring.one());
    for i in 0..n {
        let diagonal = random_unit(ring, rng);
        det = ring.mul(&det, &diagonal);
        triples.push((rows[i] as u32, columns[i] as u32, diagonal));
        if i > 0 {
            for j in [i - 1, rng.random_range(0..i)] {
                triples.push((rows[i] as u32, columns[j] as u32, random_unit(ring, rng)));
            }
        }
    }
    if is_odd(rows) != is_odd(columns) {
        det = ring.neg(&det);
    }
    (
        Link::sparse(&SparseMatrix::from_triples(ring, [n, n], triples)),
        det,
    )
}

/// A random regular diagonal matrix.
pub(super) fn scaler<R: FiniteField>(ring: &R, n: usize, rng: &mut Random) -> Link<'static, R> {
    let triples = (0..n as u32).map(|i| (i, i, random_unit(ring, rng)));
    Link::sparse(&SparseMatrix::from_triples(ring, [n, n], triples.collect()))
}

/// The identity, followed by zero rows or by random sparse columns.
pub(super) fn resizer<R: FiniteField>(
    ring: &R,
    [rows, columns]: [usize; 2],
    rng: &mut Random,
) -> Link<'static, R> {
    let mut triples = Vec::from_iter((0..rows.min(columns) as u32).map(|i| (i, i, ring.one())));
    for j in (rows..columns).flat_map(|j| [j as u32; 5]) {
        triples.push((rng.random_range(0..rows) as u32, j, random_unit(ring, rng)));
    }
    Link::sparse(&SparseMatrix::from_triples(ring, [rows, columns], triples))
}

/// Random linear forms on n coordinates: `light` ones, of which each coordinate enters `share` at
/// most, and then `uniform` ones.
pub(super) fn forms<R: FiniteField>(
    ring: &R,
    n: usize,
    [light, share, uniform]: [usize; 3],
    rng: &mut Random,
) -> Link<'static, R> {
    let mut triples = Vec::new();
    for j in 0..n as u32 {
        let first = rng.random_range(0..light.max(1));
        for k in 0..share.min(light) {
            let weight = if k == 0 {
                random_unit(ring, rng)
            } else {
                ring.random_element(rng)
            };
            triples.push((((first + k) % light) as u32, j, weight));
        }
        triples.extend((light..light + uniform).map(|i| (i as u32, j, ring.random_element(rng))));
    }
    Link::sparse(&SparseMatrix::from_triples(
        ring,
        [light + uniform, n],
        triples,
    ))
}
