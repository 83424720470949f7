//! Blocks as lists of vectors, and generators in that form.

use crate::error::Result;
use crate::matrix::{Goal, Matrix, transposed};
use crate::poly::product_range;
use crate::ring::{Field, Ring};
use crate::sparse::{BlackBox, check_block, square_order};

/// The columns of a matrix.
pub(super) type Block<E> = Vec<Vec<E>>;

pub(super) fn columns<R: Ring>(a: &Matrix<R>) -> Block<R::Elem> {
    let (all, rows) = (a.view().transposed(), a.rows());
    (0..a.columns())
        .map(|j| all[j * rows..][..rows].to_vec())
        .collect()
}

/// The matrix whose rows are the first `len` entries of each vector.
pub(super) fn as_rows<R: Ring>(ring: &R, vectors: &[Vec<R::Elem>], len: usize) -> Matrix<R> {
    let entries = vectors.iter().flat_map(|v| &v[..len]).cloned().collect();
    Matrix::from_canonical(ring, vectors.len(), len, entries)
}

/// The same, with them as columns.
pub(super) fn as_columns<R: Ring>(ring: &R, vectors: &[Vec<R::Elem>], len: usize) -> Matrix<R> {
    let entries = transposed(as_rows(ring, vectors, len).entries(), len);
    Matrix::from_canonical(ring, len, vectors.len(), entries)
}

pub(super) fn reversed<E: Clone>(v: &[E]) -> Vec<E> {
    v.iter().rev().cloned().collect()
}

pub(super) fn negated<R: Ring>(ring: &R, mut v: Vec<R::Elem>) -> Vec<R::Elem> {
    ring.scale_assign(&mut v, &ring.neg(&ring.one()));
    v
}

/// The product of two vectors, term by term.
pub(super) fn weighted<R: Ring>(
    ring: &R,
    mut v: Vec<R::Elem>,
    weights: &[R::Elem],
) -> Vec<R::Elem> {
    ring.mul_assign(&mut v, weights);
    v
}

/// A unit vector, or an empty one.
pub(super) fn unit<R: Ring>(ring: &R, len: usize, place: usize) -> Vec<R::Elem> {
    (0..len)
        .map(|i| if i == place { ring.one() } else { ring.zero() })
        .collect()
}

/// A user's elements in canonical form, if the limit on degrees allows so many.
pub(super) fn checked<R: Ring>(ring: &R, mut v: Vec<R::Elem>) -> Result<Vec<R::Elem>> {
    (ring.engine().limits()).check_degree(v.len().saturating_sub(1) as u128)?;
    ring.canonicalize(&mut v);
    Ok(v)
}

/// The numerator over `denominator`, of degree n, of the fraction Σ terms\[i\] / z^(i+1) + ...
pub(super) fn numerator<R: Ring>(
    ring: &R,
    terms: &[R::Elem],
    denominator: &[R::Elem],
) -> Vec<R::Elem> {
    product_range(
        ring,
        &reversed(terms),
        denominator,
        terms.len()..2 * terms.len(),
    )
}

/// The product of `a` or of its transpose by `block`. Unless that is empty or a sum of no terms,
/// `multiply` finds it from the columns.
pub(super) fn product<R: Ring>(
    a: &dyn BlackBox<R>,
    block: &Matrix<R>,
    is_transposed: bool,
    multiply: impl FnOnce(Block<R::Elem>) -> Result<Block<R::Elem>>,
) -> Result<Matrix<R>> {
    let rows = check_block(a, block, is_transposed)?;
    match rows == 0 || block.entries().is_empty() {
        true => Matrix::zero(a.ring(), rows, block.columns()),
        false => Ok(as_columns(a.ring(), &multiply(columns(block))?, rows)),
    }
}

/// The solution of a square system. Unless its order is 0, `solve` finds it from the columns.
pub(super) fn solution<R: Ring>(
    a: &dyn BlackBox<R>,
    right: &Matrix<R>,
    solve: impl FnOnce(Block<R::Elem>) -> Result<Block<R::Elem>>,
) -> Result<Matrix<R>> {
    square_order(a)?;
    match check_block(a, right, false)? {
        0 => Ok(right.clone()),
        n => Ok(as_columns(a.ring(), &solve(columns(right))?, n)),
    }
}

/// C and R with a = C · R, where C is independent columns of a.
pub(super) fn rank_factors<R: Field>(a: &Matrix<R>) -> Result<[Matrix<R>; 2]> {
    let (ring, echelon) = (a.ring(), a.echelon(Goal::Reduced)?);
    let mut entries = vec![ring.zero(); echelon.rank() * a.columns()];
    for (t, row) in entries.chunks_mut(a.columns().max(1)).enumerate() {
        row[echelon.pivots()[t]] = ring.one();
        (echelon.free().iter().zip(echelon.reduced().row(t)))
            .for_each(|(&j, c)| row[j].clone_from(c));
    }
    let independent = a.select(&Vec::from_iter(0..a.rows()), echelon.pivots());
    Ok([
        independent,
        Matrix::from_canonical(ring, echelon.rank(), a.columns(), entries),
    ])
}

/// The shortest generators with the same G · Hᵀ, in O(α² n).
pub(super) fn shortest<R: Field>(
    ring: &R,
    generators: &[Block<R::Elem>; 2],
    shape: [usize; 2],
) -> Result<[Block<R::Elem>; 2]> {
    let [mut g, mut h] = [0, 1].map(|side| as_columns(ring, &generators[side], shape[side]));
    for _ in 0..2 {
        let [independent, weights] = rank_factors(&g)?;
        (g, h) = (h.try_mul(&weights.transpose())?, independent);
    }
    Ok([columns(&g), columns(&h)])
}

/// The columns of a user's generators, which must have one ring and one width.
pub(super) fn generators<R: Ring>(g: &Matrix<R>, h: &Matrix<R>) -> Result<[Block<R::Elem>; 2]> {
    g.check_with(h, g.columns() == h.columns())?;
    (g.ring().engine().limits()).check_degree(g.rows().max(h.rows()).saturating_sub(1) as u128)?;
    Ok([columns(g), columns(h)])
}
