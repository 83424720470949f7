//! Roots by the tangent Graeffe method, where q - 1 is a small number times a power of two.
//!
//! Squaring the roots k times sends them into a subgroup so small that it can be searched. The
//! same steps on f(x + ε), with ε² = 0, tell which root each simple image came from: Grenet, van
//! der Hoeven and Lecerf, "Randomized root finding over finite FFT-fields using tangent Graeffe
//! transforms" (2015). Conjugates would share an image in the field, so a simple one is that of a
//! simple root in the field, and nothing need be checked.

use num_bigint::BigInt;

use super::roots::Piece;
use super::setting::{Dense, Setting};
use crate::error::Result;
use crate::poly::{Multiplier, chirp, derivative, from_roots, inverses};
use crate::ring::{FiniteField, Ring};
use crate::word::prime_powers;

/// How many times the degree the subgroup may be.
const WIDEST: usize = 16;

/// From A + εB to the polynomial whose roots are the squares, up to sign and with B halved. All
/// four have one length.
fn graeffe_step<R: Ring>(ring: &R, [a, b]: [Dense<R>; 2]) -> [Dense<R>; 2] {
    let (len, half) = (a.len(), |f: &[R::Elem]| {
        Vec::from_iter(f.iter().step_by(2).cloned())
    });
    let (odd, multiplier) = (
        half(&a[1..]),
        Multiplier::exact(len, 2, len.div_ceil(2)).worth(len),
    );
    let mut shifted = vec![ring.zero(); odd.len() + 1];
    ring.sub_assign(&mut shifted[1..], &odd);
    let [even, odd, shifted, b_even, b_odd] =
        [half(&a), odd, shifted, half(&b), half(&b[1..])].map(|f| multiplier.prepare(ring, f));
    [[&even, &odd], [&b_even, &b_odd]]
        .map(|[e, o]| multiplier.sum_of_products(ring, [[&even, e], [&shifted, o]], 0..len))
}

/// x·A'/B at each simple root of A among the powers of `w`, whose order is `size`.
fn preimages<R: Ring>(
    ring: &R,
    [a, b]: [Dense<R>; 2],
    w: &R::Elem,
    size: usize,
) -> Result<Vec<R::Elem>> {
    // Bluestein's evaluation, without its last scaling, which changes no zero and no ratio.
    let (n, weights) = (a.len() - 1, chirp(ring, &ring.inv(w)?, a.len()));
    let multiplier = Multiplier::new(size + n, 1, n + 1);
    let chirp = multiplier.prepare(ring, chirp(ring, w, size + n));
    let values = |f: &[R::Elem]| {
        let mut weighted = f.to_vec();
        weighted.resize(n + 1, ring.zero());
        ring.mul_assign(&mut weighted, &weights);
        weighted.reverse();
        multiplier.times(ring, &weighted, &chirp, n..n + size)
    };
    let slope = values(&[vec![ring.zero()], derivative(ring, &a)].concat());
    let triples = values(&a).into_iter().zip(slope).zip(values(&b));
    let simple = triples.filter(|((a, slope), _)| ring.is_zero(a) && !ring.is_zero(slope));
    let (mut roots, below): (Vec<_>, Vec<_>) = simple.map(|((_, slope), b)| (slope, b)).unzip();
    let inverses = inverses(ring, below).expect("B is a unit times A' at a simple root");
    ring.mul_assign(&mut roots, &inverses);
    Ok(roots)
}

impl<R: FiniteField> Setting<'_, R> {
    /// An element of order `size`, which divides q - 1.
    fn root_of_unity(&mut self, size: usize) -> Result<R::Elem> {
        let (ring, primes) = (self.ring, prime_powers(size as u64));
        let cofactor = BigInt::from(&self.q / size);
        'draw: loop {
            let w = ring.power(&self.random(), &cofactor)?;
            for (r, _) in &primes {
                if ring.is_zero(&w) || ring.power(&w, &(size as u64 / r).into())? == ring.one() {
                    continue 'draw;
                }
            }
            return Ok(w);
        }
    }

    /// Moves simple roots from the piece to `roots`, for as long as that pays. The field's
    /// characteristic is odd.
    pub(super) fn take_graeffe_roots(
        &mut self,
        piece: &mut Piece<R>,
        roots: &mut Vec<R::Elem>,
    ) -> Result<()> {
        let (ring, twos) = (
            self.ring,
            (&self.q >> 1u8).trailing_zeros().unwrap_or(0) + 1,
        );
        let Ok(odd) = usize::try_from(&self.q >> twos) else {
            return Ok(());
        };
        loop {
            let n = piece.f.len() - 1;
            if n < ring.engine().cutoffs().factor.graeffe || odd > WIDEST * n {
                return Ok(());
            }
            // With twice as many places as roots, three in five have one to themselves.
            let kept = twos.min((2 * n).div_ceil(odd).next_power_of_two().ilog2().into());
            let (size, w) = (odd << kept, self.root_of_unity(odd << kept)?);
            self.shuffle(piece);
            let mut pair = [piece.f.clone(), derivative(ring, &piece.f)];
            pair[1].resize(n + 1, ring.zero());
            let pair = (kept..twos).fold(pair, |pair, _| graeffe_step(ring, pair));
            let found = preimages(ring, pair, &w, size)?;
            piece.f = self.quotient(&piece.f, &from_roots(ring, &found))?;
            roots.extend(found.iter().map(|root| ring.add(root, &piece.offset)));
            if 4 * found.len() < n {
                return Ok(());
            }
        }
    }
}
