//! The Monte Carlo rank of a black box.
//!
//! With Q = P₂ · Aᵀ · P₁ for random sparse P₁ and P₂, as in Eberly and Kaltofen, "On randomized
//! Lanczos algorithms" (1997), the block Hankel matrix of U · (A·Q)^t · A · Z has the form L · A · K.
//! So its rank r is at most that of A. If it is less, A has a nonzero Schur complement S by it. Then
//! t more uniform forms U′ and vectors Z′ raise the rank unless U′ · S · Z′ = 0, which has
//! probability at most 2/q^t. That bound assumes nothing of Q, which only makes success likely.

use super::Wiedemann;
use super::krylov::Sequence;
use super::operator::{Link, forms, image, mixer, random_block, scaler};
use crate::error::{Error, Result};
use crate::ring::FiniteField;
use crate::word::LINE;

/// For each attempt, the number of matrices that mix on either side; a diagonal one stands for none.
const MIXERS: [usize; 8] = [0, 1, 2, 4, 8, 12, 16, 24];
const MOST_BITS: u32 = 256;

impl<R: FiniteField> Wiedemann<'_, R> {
    /// The rank, by a **Monte Carlo** method. The result is never too large. For any matrix, it is
    /// too small with probability at most 2^-`bits` over the engine's random choices.
    ///
    /// For a least dimension n over a large field, it takes about n/6 products of blocks of 16
    /// vectors by the matrix, and as many by its transpose. Small fields take wider blocks.
    ///
    /// ```
    /// use bezout::sparse::Wiedemann;
    /// use bezout::{SparseMatrix, Zn};
    ///
    /// let a = SparseMatrix::new(&Zn::new(3)?, 90, 200, (0..200).map(|j| (j % 50, j, 1)))?;
    /// assert_eq!(Wiedemann::new(&a)?.probable_rank(64)?, 50);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless `bits` is from 1 to 256, and [`Error::Inconclusive`].
    pub fn probable_rank(&self, bits: u32) -> Result<usize> {
        if !(1..=MOST_BITS).contains(&bits) {
            return Err(Error::invalid(format!(
                "the error bound takes 1 to {MOST_BITS} bits"
            )));
        }
        let (a, ring) = (self.a, self.a.ring());
        let (n, other) = (a.rows().min(a.columns()), a.rows().max(a.columns()));
        if n == 0 {
            return Ok(0);
        }
        let (field_bits, rng) = (ring.cardinality()?.bits() - 1, &mut ring.engine().random());
        // All the attempts together err with probability at most 16/q^tests.
        let tests = u64::from(bits + 4).div_ceil(field_bits) as usize;
        let is_small = field_bits < u64::from(n.ilog2()) + 4;
        for (attempt, mixers) in MIXERS
            .into_iter()
            .enumerate()
            .skip(2 * usize::from(is_small))
        {
            let width = (tests + (tests / 2).max(LINE) + 2 * attempt).next_multiple_of(2 * LINE);
            ring.engine().limits().check_entries(other, width)?;
            let mut chain = Vec::new();
            for (size, is_transposed) in [(n, a.rows() == n), (other, a.rows() != n)] {
                chain.extend((mixers == 0).then(|| scaler(ring, size, rng)));
                chain.extend((0..mixers).map(|_| mixer(ring, size, rng).0));
                chain.push(Link::new(a, is_transposed));
            }
            let start = image(
                &chain[chain.len() - 1..],
                &random_block(ring, [other, width], rng)?,
            )?;
            let k = width - tests;
            let share = if n < 8 * k { k } else { 1 << attempt };
            let forms = forms(ring, n, [k, share, tests], rng);
            let sequence = Sequence::new(&chain, &forms, &start, 2 * (n.div_ceil(k) + 3))?;
            let rank = sequence.hankel_rank([k; 2])?;
            if rank == n || rank == sequence.hankel_rank([width; 2])? {
                return Ok(rank);
            }
        }
        Err(Error::Inconclusive {
            attempts: MIXERS.len() - 2 * usize::from(is_small),
        })
    }
}
