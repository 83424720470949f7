//! The characteristic polynomial by block Krylov sequences.
//!
//! A few row vectors are multiplied by the matrix until each depends on those before it. They then
//! span an invariant subspace, on which the characteristic polynomial is the determinant of the
//! small polynomial matrix of their relations (Kailath, "Linear Systems", 1980, chapter 6). The
//! quotient by the subspace follows. Random vectors only make the subspace large.

use std::borrow::Cow;

use crate::error::Result;
use crate::matrix::{Echelon, Goal, Matrix, RightFactor, multiply, transposed};
use crate::poly::{Divisor, Poly};
use crate::ring::{Field, FiniteField};
use crate::view::{Update, ViewMut};

/// The most sequences at a time: one tile of the kernel, or two.
const MOST_CHAINS: usize = 16;

/// From so many entries, vectors that are likely to span all are not kept beside their transpose.
const LEAN_ENTRIES: usize = if cfg!(test) { 100 } else { 1 << 18 };

/// The least invariant subspace that holds some vectors.
pub(super) struct Subspace<R: Field> {
    /// The characteristic polynomial there.
    pub(super) charpoly: Poly<R>,
    /// Rows that span it, once `missing` more steps have been taken from the `last` of them.
    vectors: Vec<R::Elem>,
    last: Vec<R::Elem>,
    missing: usize,
}

/// Appends the products of the rows of `block` by the first `steps` powers of a matrix.
fn append_steps<R: Field>(
    ring: &R,
    (a, n): (&RightFactor<R>, usize),
    block: &[R::Elem],
    steps: usize,
    vectors: &mut Vec<R::Elem>,
) {
    let (start, mut last) = (vectors.len(), block);
    vectors.resize(start + steps * block.len(), ring.zero());
    for new in vectors[start..].chunks_exact_mut(block.len()) {
        a.add_product(ring, new, last, n);
        last = new;
    }
}

/// The transpose of what [`append_steps`] would leave.
fn as_columns<R: Field>(
    ring: &R,
    (a, n): (&RightFactor<R>, usize),
    block: &[R::Elem],
    steps: usize,
    vectors: &[R::Elem],
) -> Vec<R::Elem> {
    let (width, mut done) = ((vectors.len() + steps * block.len()) / n, 0);
    let mut columns = vec![ring.zero(); n * width];
    let mut append = |rows: &[R::Elem]| {
        for (j, out) in columns.chunks_exact_mut(width).enumerate() {
            (out[done..].iter_mut().zip(rows.chunks_exact(n)))
                .for_each(|(c, row)| c.clone_from(&row[j]));
        }
        done += rows.len() / n;
    };
    vectors.chunks(MOST_CHAINS * n).for_each(&mut append);
    let mut last = block.to_vec();
    for _ in 0..steps {
        last = a.product(ring, &last, n);
        append(&last);
    }
    columns
}

impl<R: Field> Subspace<R> {
    /// For the rows of `vectors`, and a matrix of dimension n ≥ 1.
    pub(super) fn new(
        ring: &R,
        a: &RightFactor<R>,
        n: usize,
        mut vectors: Vec<R::Elem>,
    ) -> Result<Self> {
        let chains = vectors.len() / n;
        // The sequence and the power of each row of `vectors`, and the last rows of the open ones.
        let mut labels = Vec::from_iter((0..chains).map(|chain| (chain, 0)));
        let (mut open, mut rank) = (Vec::from_iter(0..chains), chains);
        // In a tiny field the sequences seldom end together.
        let slack = 6 / ring.bits(&ring.one()) as usize;
        loop {
            // Small subspaces are looked for on the way, at a small share of the cost.
            let (count, early) = (open.len(), 3 * labels.len() / open.len());
            let is_early = 4 * (labels.len() + early * count) <= n;
            let steps = match is_early {
                true => early,
                // They fill the space, and then each takes a dependent step.
                false => n.saturating_sub(rank).div_ceil(count) + 1 + slack,
            };
            let mut last = Vec::with_capacity(count * n);
            open.iter()
                .for_each(|&row| last.extend_from_slice(&vectors[row * n..][..n]));
            let is_lean = !is_early && steps * count * n >= LEAN_ENTRIES;
            let columns = if is_lean {
                as_columns(ring, (a, n), &last, steps, &vectors)
            } else {
                append_steps(ring, (a, n), &last, steps, &mut vectors);
                transposed(&vectors, n)
            };
            let first = labels.len();
            for _ in 0..steps {
                for row in &mut open {
                    let (chain, power) = labels[std::mem::replace(row, labels.len())];
                    labels.push((chain, power + 1));
                }
            }
            let echelon = Echelon::new(ring, columns, labels.len(), Goal::Reduced)?;
            // For each sequence that has ended, the place of its first dependent vector.
            let mut ends = vec![None; chains];
            for (k, &row) in echelon.free().iter().enumerate().rev() {
                ends[labels[row].0] = Some(k);
            }
            if let Some(ends) = ends.iter().copied().collect::<Option<Vec<_>>>() {
                let charpoly = determinant(ring, relations(ring, &echelon, &labels, &ends))?;
                let needed = echelon.pivots().iter().max().map_or(0, |row| row + 1);
                let missing = if is_lean {
                    needed.saturating_sub(first).div_ceil(count)
                } else {
                    0
                };
                return Ok(Self {
                    charpoly,
                    vectors,
                    last,
                    missing,
                });
            }
            open.retain(|&row| ends[labels[row].0].is_none());
            rank = echelon.rank();
            drop(echelon);
            if is_lean {
                append_steps(ring, (a, n), &last, steps, &mut vectors);
            }
        }
    }

    /// Rows that span it.
    fn into_span(mut self, ring: &R, a: RightFactor<R>, n: usize) -> Vec<R::Elem> {
        append_steps(ring, (&a, n), &self.last, self.missing, &mut self.vectors);
        self.vectors
    }
}

/// Row i says how the first dependent vector of sequence i depends on the others. In each column
/// the diagonal is monic, and of greater degree than the rest.
fn relations<R: Field>(
    ring: &R,
    echelon: &Echelon<R::Elem>,
    labels: &[(usize, usize)],
    ends: &[usize],
) -> Vec<Vec<Poly<R>>> {
    let lengths = Vec::from_iter(ends.iter().map(|&k| labels[echelon.free()[k]].1));
    let relation = |(i, &k): (usize, &usize)| {
        let mut row = Vec::from_iter(lengths.iter().map(|&len| vec![ring.zero(); len + 1]));
        row[i][lengths[i]] = ring.one();
        for (t, &pivot) in echelon.pivots().iter().enumerate() {
            let (chain, power) = labels[pivot];
            row[chain][power] = ring.neg(&echelon.reduced().row(t)[k]);
        }
        Vec::from_iter(row.into_iter().map(|f| Poly::from_canonical(ring, f)))
    };
    ends.iter().enumerate().map(relation).collect()
}

/// Bareiss's elimination, for a matrix whose leading minors are monic.
fn determinant<R: Field>(ring: &R, mut rows: Vec<Vec<Poly<R>>>) -> Result<Poly<R>> {
    let mut previous = Poly::from_canonical(ring, vec![ring.one()]);
    while let Some(mut last) = rows.pop()
        && let Some(pivot) = last.pop()
    {
        for row in &mut rows {
            let multiple = row.remove(last.len());
            for (entry, other) in row.iter_mut().zip(&last) {
                *entry = entry.try_mul(&pivot)?.try_sub(&multiple.try_mul(other)?)?;
            }
        }
        let (len, entries) = (previous.coefficients().len(), rows.iter().flatten());
        let longest = entries.map(|f| f.coefficients().len()).max().unwrap_or(0);
        if len > 1 && longest >= len {
            let divisor = Divisor::new(ring, previous.coefficients(), longest + 1 - len)?;
            for entry in rows.iter_mut().flatten().filter(|f| !f.is_zero()) {
                *entry = Poly::from_canonical(ring, divisor.quotient(ring, entry.coefficients()));
            }
        }
        previous = pivot;
    }
    Ok(previous)
}

/// The characteristic polynomial, and vectors whose sequences span the whole space.
pub(super) struct Decomposition<R: Field> {
    pub(super) charpoly: Poly<R>,
    pub(super) generators: Vec<R::Elem>,
}

/// Splits off one subspace after another. Modulo a composite, a pivot may fail.
pub(super) fn decompose<R: FiniteField>(
    a: &Matrix<R>,
    keep_generators: bool,
) -> Result<Decomposition<R>> {
    let (ring, whole) = (a.ring(), a.rows());
    let (rng, rows_each) = (
        &mut ring.engine().random(),
        ring.engine().cutoffs().matrix.krylov_rows,
    );
    let (mut charpoly, mut generators) = (Poly::from_canonical(ring, vec![ring.one()]), Vec::new());
    // The quotient so far, and which of the first coordinates it keeps.
    let (mut a, mut places) = (Cow::Borrowed(a), Vec::from_iter(0..whole));
    while let n @ 1.. = places.len() {
        // The determinant of the relations takes time chains³ · n.
        let chains = (1 << (2 * n / rows_each).isqrt().max(1).ilog2())
            .min(MOST_CHAINS)
            .min(n);
        let mut start = Vec::from_iter((0..chains * n).map(|_| ring.random_element(rng)));
        start[0] = ring.one();
        for v in start.chunks(n).filter(|_| keep_generators) {
            let first = generators.len();
            generators.resize(first + whole, ring.zero());
            (places.iter().zip(v)).for_each(|(&j, c)| generators[first + j].clone_from(c));
        }
        let prepared = RightFactor::new(ring, a.entries(), n);
        let subspace = Subspace::new(ring, &prepared, n, start)?;
        charpoly = charpoly.try_mul(&subspace.charpoly)?;
        if subspace.charpoly.degree() == Some(n) {
            break;
        }
        let basis = Echelon::new(
            ring,
            subspace.into_span(ring, prepared, n),
            n,
            Goal::Reduced,
        )?;
        let (free, len) = (basis.free(), basis.free().len());
        let (mut entries, multiples) = (
            a.select(free, free).into_entries(),
            a.select(free, basis.pivots()),
        );
        multiply(
            ring,
            ViewMut::new(&mut entries[..], len, len),
            multiples.view(),
            basis.reduced(),
            Update::Sub,
        );
        a = Cow::Owned(Matrix::from_canonical(ring, len, len, entries));
        places = free.iter().map(|&j| places[j]).collect();
    }
    Ok(Decomposition {
        charpoly,
        generators,
    })
}
