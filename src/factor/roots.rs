//! The roots of a polynomial in its finite field.
//!
//! After a random shift, x^((q-1)/2) tells the roots that are squares from the others: Rabin,
//! "Probabilistic algorithms in finite fields" (1980). A piece stays shifted, so that every power
//! is one of x; short pieces take their powers together, one in each lane.

use super::finite::check_nonzero;
use super::setting::{Dense, Setting};
use crate::error::Result;
use crate::poly::Poly;
use crate::ring::{FiniteField, Ring};
use crate::simd::MAX_LANES;

/// A monic polynomial, whose roots plus `offset` are the ones wanted.
pub(super) struct Piece<R: Ring> {
    pub(super) f: Dense<R>,
    pub(super) offset: R::Elem,
}

/// Appends the roots of a piece that splits, if a formula gives them.
fn solve<R: FiniteField>(
    ring: &R,
    piece: &Piece<R>,
    half: &R::Elem,
    roots: &mut Vec<R::Elem>,
) -> bool {
    match &piece.f[..] {
        [_] => {}
        [c, _] => roots.push(ring.sub(&piece.offset, c)),
        [c, b, _] => {
            let b = ring.mul(b, half);
            let Some(radius) = ring.square_root(&ring.sub(&ring.mul(&b, &b), c)) else {
                return false;
            };
            let centre = ring.sub(&piece.offset, &b);
            roots.extend([ring.add(&centre, &radius), ring.sub(&centre, &radius)]);
        }
        _ => return false,
    }
    true
}

impl<R: FiniteField> Setting<'_, R> {
    /// Moves the roots of a piece by a random amount.
    pub(super) fn shuffle(&mut self, piece: &mut Piece<R>) {
        let (ring, shift) = (self.ring, self.random());
        let f = Poly::from_canonical(ring, std::mem::take(&mut piece.f));
        piece.f = f.taylor_shift(&shift).into_coefficients();
        piece.offset = ring.add(&piece.offset, &shift);
    }

    /// The distinct roots of a monic polynomial, in any order. `is_split` promises that it is a
    /// product of distinct linear factors.
    pub(super) fn roots(&mut self, f: Dense<R>, is_split: bool) -> Result<Vec<R::Elem>> {
        let (ring, mut roots) = (self.ring, Vec::new());
        if !self.q.bit(0) {
            return self.binary_roots(&f);
        }
        let mut piece = Piece {
            f,
            offset: ring.zero(),
        };
        self.take_graeffe_roots(&mut piece, &mut roots)?;
        if is_split || piece.f.len() <= 2 {
            self.split(vec![piece], &mut roots)?;
            return Ok(roots);
        }
        // The power that tells the roots in the field from the others also halves them.
        let Piece { mut f, offset } = piece;
        roots.extend(ring.is_zero(&f[0]).then(|| offset.clone()));
        let character = self.reduction(&f).power_of_x(&(&self.q >> 1));
        let squares = self.take_gcd(&mut f, &self.difference(&character, &[ring.one()]))?;
        let others = self.gcd(&f, &self.difference(&character, &[ring.neg(&ring.one())]))?;
        let pieces = [squares, others].map(|f| Piece {
            f,
            offset: offset.clone(),
        });
        self.split(pieces.into(), &mut roots)?;
        Ok(roots)
    }

    /// The same in characteristic 2.
    fn binary_roots(&mut self, f: &[R::Elem]) -> Result<Vec<R::Elem>> {
        let mut factors = Vec::new();
        if f.len() > 1 {
            let xq = self.frobenius(&self.reduction(f));
            let linear = self.gcd(f, &self.difference(&xq, &self.x()))?;
            if linear.len() > 1 {
                factors = self.equal_degree(linear, &self.x(), 1)?;
            }
        }
        Ok(factors.iter().map(|factor| factor[0].clone()).collect())
    }

    /// Appends the roots of products of distinct linear factors, in odd characteristic.
    fn split(&mut self, mut pieces: Vec<Piece<R>>, roots: &mut Vec<R::Elem>) -> Result<()> {
        let (ring, half) = (self.ring, &self.q >> 1);
        let one_half = ring.inv(&ring.add(&ring.one(), &ring.one()))?;
        let single = ring.engine().cutoffs().factor.single_split;
        while !pieces.is_empty() {
            pieces.retain(|piece| !solve(ring, piece, &one_half, roots));
            pieces.sort_by_key(|piece| piece.f.len());
            // A last batch that is not full waits for the halves of the others.
            let mut next = Vec::new();
            if pieces.len() > MAX_LANES {
                next.extend(pieces.drain(..pieces.len() % MAX_LANES));
            }
            pieces.iter_mut().for_each(|piece| self.shuffle(piece));
            let short = pieces
                .iter()
                .map(|piece| &piece.f[..])
                .take_while(|f| f.len() <= single);
            let mut short: Vec<_> = short.collect();
            // Lanes cost the same however many are filled.
            while short.last().is_some_and(|f| f.len() > 4 + 2 * short.len()) {
                short.pop();
            }
            let mut powers = ring
                .powers_of_x(&short, &half)
                .unwrap_or_default()
                .into_iter();
            for Piece { mut f, offset } in pieces {
                let character = powers
                    .next()
                    .unwrap_or_else(|| self.reduction(&f).power_of_x(&half));
                let squares = self.take_gcd(&mut f, &self.difference(&character, &[ring.one()]))?;
                next.extend([squares, f].map(|f| Piece {
                    f,
                    offset: offset.clone(),
                }));
            }
            pieces = next;
        }
        Ok(())
    }
}

impl<R: FiniteField> Poly<R> {
    /// The distinct roots in the field, ascending.
    ///
    /// The expected cost is O(M(n) log n log(nq)) in a field of q elements, and O(M(n) log q)
    /// where the odd part of q - 1 is at most a few times n and the roots are simple.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// assert_eq!(Poly::new(&Zn::new(13)?, vec![0, 0, 1, 0, 1]).roots()?, [0, 5, 8]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`NotPrime`](crate::Error::NotPrime); [`InvalidArgument`](crate::Error::InvalidArgument)
    /// for the zero polynomial.
    pub fn roots(&self) -> Result<Vec<R::Elem>> {
        let (ring, mut setting) = (self.ring(), Setting::new(self.ring())?);
        check_nonzero(self, "every element is a root of the zero polynomial")?;
        // x^q = x at every element, so higher terms fold down.
        let mut f = self.coefficients().to_vec();
        if let Some(q) = usize::try_from(&setting.q).ok().filter(|&q| q < f.len()) {
            let high = f.split_off(q);
            high.chunks(q - 1)
                .for_each(|part| ring.add_assign(&mut f[1..], part));
            f = Poly::from_canonical(ring, f).into_coefficients();
            if f.is_empty() {
                return Ok((0..q as u64).map(|index| ring.element_at(index)).collect());
            }
        }
        // One factor x tells as much as many.
        let zeros = f.iter().take_while(|c| ring.is_zero(c)).count();
        f.drain(..zeros.saturating_sub(1));
        let f = setting.monic(f)?;
        let mut roots = setting.roots(f, false)?;
        roots.sort_unstable_by(|a, b| ring.compare(a, b));
        Ok(roots)
    }
}
