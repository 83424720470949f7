//! Vectors over Q(x), and the first linear relation among a run of them.
//!
//! One value modulo a prime shows which vector is likely the first to depend on the others, and
//! gives a regular minor. The relation is solved for on that minor, and checked exactly elsewhere.

use rand::{RngExt, SeedableRng};

use super::{Polynomial, make_primitive, one};
use crate::engine::Random;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::multimod::supply;
use crate::poly::Poly;
use crate::poly_matrix::PolyMatrix;
use crate::ring::{Integers, Ring, Zn};

/// Polynomials over one denominator, which is not zero.
#[derive(Clone, Debug)]
pub(super) struct Vector {
    pub(super) entries: Vec<Polynomial>,
    pub(super) denominator: Polynomial,
}

impl Vector {
    /// In lowest terms.
    pub(super) fn new(mut entries: Vec<Polynomial>, denominator: Polynomial) -> Result<Self> {
        let len = entries.len();
        entries.push(denominator);
        make_primitive(&mut entries)?;
        let denominator = entries.remove(len);
        Ok(Self {
            entries,
            denominator,
        })
    }

    /// A vector of the basis, or zero if `at` is past the end.
    pub(super) fn unit(z: &Integers, len: usize, at: usize) -> Self {
        let entry = |i| Poly::from_integers(z, [u8::from(i == at)]);
        Self {
            entries: (0..len).map(entry).collect(),
            denominator: one(z),
        }
    }

    pub(super) fn ring(&self) -> &Integers {
        self.denominator.ring()
    }

    /// This times p/q.
    pub(super) fn scaled(&self, p: &Polynomial, q: &Polynomial) -> Result<Self> {
        let entries = self.entries.iter().map(|entry| entry.checked_mul(p));
        Self::new(
            entries.collect::<Result<_>>()?,
            self.denominator.checked_mul(q)?,
        )
    }

    /// The entries of both vectors in a row, over their least common denominator.
    pub(super) fn joined(&self, other: &Self) -> Result<Self> {
        let (_, own, theirs) = self.denominator.gcd_with_cofactors(&other.denominator);
        let first = self.entries.iter().map(|entry| entry.checked_mul(&theirs));
        let second = other.entries.iter().map(|entry| entry.checked_mul(&own));
        Ok(Self {
            entries: first.chain(second).collect::<Result<_>>()?,
            denominator: self.denominator.checked_mul(&theirs)?,
        })
    }

    pub(super) fn plus(&self, other: &Self) -> Result<Self> {
        let both = self.joined(other)?;
        let (first, second) = both.entries.split_at(self.entries.len());
        Self::new(
            first.iter().zip(second).map(|(a, b)| a + b).collect(),
            both.denominator,
        )
    }

    /// The products of an entry of each: those of this vector's first entry come first.
    pub(super) fn tensor(&self, other: &Self) -> Result<Self> {
        let pairs = self
            .entries
            .iter()
            .flat_map(|a| other.entries.iter().map(|b| a.checked_mul(b)));
        Ok(Self {
            entries: pairs.collect::<Result<_>>()?,
            denominator: self.denominator.checked_mul(&other.denominator)?,
        })
    }
}

/// The numerators of vectors at one point modulo one prime.
struct Image {
    attempt: usize,
    field: Zn,
    point: u64,
    values: Vec<u64>,
}

impl Image {
    fn new(z: &Integers, attempt: usize) -> Result<Self> {
        let prime = supply::primes(attempt..attempt + 1)[0];
        let point = Random::seed_from_u64(prime).random_range(0..prime);
        Ok(Self {
            attempt,
            field: Zn::with_engine(prime, z.engine())?,
            // Tests take points that are often unlucky.
            point: if cfg!(test) && attempt < 2 {
                attempt as u64
            } else {
                point
            },
            values: Vec::new(),
        })
    }

    /// The rank profiles of the vectors, of which the first may have been seen before.
    fn profiles(&mut self, vectors: &[Vector]) -> Result<(Vec<usize>, Vec<usize>)> {
        let (field, seen) = (&self.field, self.values.len());
        for entry in vectors.iter().flat_map(|v| &v.entries).skip(seen) {
            let residues = entry.coefficients().iter().map(|c| field.element(c));
            self.values
                .push(Poly::new(field, residues.collect()).evaluate(&self.point));
        }
        let columns = vectors[0].entries.len();
        Matrix::new(field, vectors.len(), columns, self.values.clone())?.rank_profiles()
    }
}

/// The relation between `last` and vectors whose minor in these columns is regular, if there is one.
fn solve(first: &[Vector], last: &Vector, columns: &[usize]) -> Result<Option<Vec<Polynomial>>> {
    let (z, size) = (last.ring(), first.len());
    let matrix = |vectors: &[Vector]| {
        let entries = columns
            .iter()
            .flat_map(|&j| vectors.iter().map(move |v| v.entries[j].clone()));
        PolyMatrix::new(z, size, vectors.len(), &Vec::from_iter(entries))
    };
    let (mut factors, denominator) = match first {
        [] => (Vec::new(), one(z)),
        _ => {
            let (top, bottom) = matrix(first)?.solve(&matrix(std::slice::from_ref(last))?)?;
            (top.entries(), bottom)
        }
    };
    factors.push(-denominator);
    let terms = || factors.iter().zip(first.iter().chain([last]));
    for j in (0..last.entries.len()).filter(|j| !columns.contains(j)) {
        if !terms()
            .fold(Poly::zero(z), |sum, (c, v)| sum + c * &v.entries[j])
            .is_zero()
        {
            return Ok(None);
        }
    }
    let scaled = terms().map(|(c, v)| c.checked_mul(&v.denominator));
    let mut relation = scaled.collect::<Result<Vec<_>>>()?;
    make_primitive(&mut relation)?;
    Ok(Some(relation))
}

/// The coprime c_0, ..., c_k with Σ c_i·v_i = 0 and the least k. `next` makes v_i from i and the
/// vector before it.
pub(super) fn first_relation(
    start: Vector,
    next: &dyn Fn(usize, &Vector) -> Result<Vector>,
) -> Result<Vec<Polynomial>> {
    let mut image = Image::new(start.ring(), 0)?;
    let mut vectors = vec![start];
    loop {
        let (rows, columns) = image.profiles(&vectors)?;
        let (first, last) = (&vectors[..vectors.len() - 1], &vectors[vectors.len() - 1]);
        if rows.len() == vectors.len() {
            vectors.push(next(vectors.len(), last)?);
        } else if rows.into_iter().eq(0..first.len())
            && let Some(relation) = solve(first, last, &columns)?
        {
            return Ok(relation);
        } else {
            image = Image::new(last.ring(), image.attempt + 1)?;
        }
    }
}
