//! A prime field in each lane of a vector: the same one, or a different one in each.
//!
//! An *element* is a fixed value of [`Lanes`] in Montgomery's form, so [`Lanes::dot`] is a true sum
//! of products. The element 0 may be stored as zero bits.

use bytemuck::{Zeroable, bytes_of};

use super::Modulus;
use crate::simd::{Constants, LaneWord, Lanes, MAX_LANES, Mixed, ROOMY_BITS, Simd};

/// The field of an odd prime in each lane.
#[derive(Clone, Copy)]
pub(crate) struct LaneField<L: Lanes> {
    pub(crate) l: L,
    /// The element 1.
    pub(crate) one: L::V,
    /// The element 2^`RADIX_BITS`, whose `dot` with a residue is that residue's element.
    pub(crate) radix: L::V,
}

/// A different odd prime below 2^48 in each lane.
pub(crate) type MixedField<S> = LaneField<<S as Simd>::Large<true>>;

impl<L: Lanes> LaneField<L> {
    /// One prime that suits these lanes, in all of them.
    #[inline(always)]
    pub(crate) fn uniform(s: L::Simd, modulus: &Modulus) -> Self {
        let l = L::new(s, &Constants::new(modulus.get()));
        let radix = modulus.reduce_wide(1 << L::RADIX_BITS);
        let square = modulus.mul(radix, radix);
        Self {
            l,
            one: l.fix(l.lift(l.repeat(&[L::Word::from_word(radix)]))),
            radix: l.fix(l.lift(l.repeat(&[L::Word::from_word(square)]))),
        }
    }

    /// The elements with these residues. Mixed lanes take any words up to 2^48.
    #[inline(always)]
    pub(crate) fn element(&self, residues: L::V) -> L::V {
        self.mul(self.radix, self.l.lift_backward(residues))
    }

    /// The residues of elements.
    #[inline(always)]
    pub(crate) fn residue(&self, a: L::V) -> L::V {
        let l = self.l;
        l.residue(self.mul(a, l.lift_backward(l.repeat(&[L::Word::from_word(1)]))))
    }

    #[inline(always)]
    pub(crate) fn mul(&self, a: L::V, b: L::V) -> L::V {
        self.l.dot([a], [b])
    }

    #[inline(always)]
    pub(crate) fn pow(&self, a: L::V, exponent: usize) -> L::V {
        let Some(top) = exponent.checked_ilog2() else {
            return self.one;
        };
        let mut power = a;
        for bit in (0..top).rev() {
            power = self.mul(power, power);
            if exponent >> bit & 1 == 1 {
                power = self.mul(power, a);
            }
        }
        power
    }

    /// Whether every lane holds 0.
    #[inline(always)]
    pub(crate) fn is_zero(&self, a: L::V) -> bool {
        let mut cell = L::Cell::zeroed();
        self.l.put(&mut cell, self.l.residue(a));
        bytes_of(&cell) == bytes_of(&L::Cell::zeroed())
    }
}

/// One or more primes, with the last repeated to fill a vector.
#[inline(always)]
fn padded(primes: &[u64]) -> [u64; MAX_LANES] {
    let mut all = [0; MAX_LANES];
    for (i, p) in all.iter_mut().enumerate() {
        *p = primes[i.min(primes.len() - 1)];
    }
    all
}

impl<S: Simd, L: Mixed<Simd = S, V = S::V>> LaneField<L> {
    /// The first of these primes, one to a lane; the last fills any lanes that are left.
    #[inline(always)]
    pub(crate) fn mixed(s: S, primes: &[u64]) -> Self {
        let primes = padded(primes);
        debug_assert!(primes.iter().all(|p| p % 2 == 1 && p >> ROOMY_BITS == 0));
        let l = L::mixed(s, &primes);
        if L::RADIX_BITS == 0 {
            let one = l.lift_backward(s.splat(1));
            return Self { l, one, radix: one };
        }
        // Lanes with a radix hold plain integers, and reduce any below the radix.
        let one = l.residue(s.sub(s.splat(1 << L::RADIX_BITS), s.load(&primes)));
        let mut field = Self { l, one, radix: one };
        field.radix = field.pow(s.add(one, one), L::RADIX_BITS as usize);
        field
    }

    /// The inverses of a vector in each of `N` mixed fields, with 0 for 0, by Fermat's theorem.
    /// `primes` has those of each field. A product waits for the last, so four cost about what
    /// two do.
    #[inline(always)]
    pub(crate) fn inverses<const N: usize>(
        fields: &[Self; N],
        primes: [&[u64]; N],
        mut squares: [S::V; N],
    ) -> [S::V; N] {
        let s = fields[0].l.simd();
        let (mut powers, mut exponents) = (squares, [s.zero(); N]);
        for i in 0..N {
            exponents[i] = s.sub(s.load(&padded(primes[i])), s.splat(2));
        }
        // Each exponent is odd.
        for bit in 1..ROOMY_BITS {
            for i in 0..N {
                squares[i] = fields[i].mul(squares[i], squares[i]);
                let is_set = s.less(s.zero(), s.and(exponents[i], s.splat(1 << bit)));
                powers[i] = s.select(is_set, fields[i].mul(powers[i], squares[i]), powers[i]);
            }
        }
        powers
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand::seq::IndexedRandom;

    use super::*;
    use crate::engine::Random;
    use crate::simd::{dispatch, vectorized};
    use crate::testing::for_each_route;

    fn check<S: Simd>(s: S, rng: &mut Random) {
        let pool = [3, 5, 17, 67_108_879, 281474976317441, (1 << 48) - 59];
        let primes: Vec<u64> = (0..rng.random_range(1..=S::LANES))
            .map(|_| *pool.choose(rng).unwrap())
            .collect();
        let mut draw = || [0, 1 << 48, rng.random_range(0..1 << 48)][rng.random_range(0..6).min(2)];
        let [a, b] = [(); 2].map(|()| [(); MAX_LANES].map(|()| draw()));
        let primes = &primes[..];
        let (found, is_zero) = vectorized!(s, {
            let k = MixedField::<S>::mixed(s, primes);
            let (x, y) = (k.element(s.load(&a)), k.element(s.load(&b)));
            let [inverse] = LaneField::inverses(&[k], [primes], [x]);
            let mut found = [[0; MAX_LANES]; 3];
            s.store(
                &mut found[0],
                k.residue(k.l.dot([x, k.l.negate(y)], [y, y])),
            );
            s.store(&mut found[1], k.residue(k.pow(x, 13)));
            s.store(&mut found[2], k.residue(inverse));
            let nothing = k.l.dot([x, k.l.negate(y)], [y, x]);
            (found, [k.is_zero(nothing), k.is_zero(k.one)])
        });
        assert_eq!(is_zero, [true, false]);
        for (i, &p) in primes.iter().enumerate() {
            let (m, x, y) = (Modulus::new(p), a[i] % p, b[i] % p);
            let expected = [m.mul(m.sub(x, y), y), m.pow(x, 13), m.inv(x).unwrap_or(0)];
            assert_eq!(found.map(|lanes| lanes[i]), expected, "{p}");
        }
    }

    #[test]
    fn each_lane_keeps_to_its_prime() {
        for_each_route(300, |engine, rng| {
            dispatch!(engine.token(), |s| check(s, rng));
        });
    }
}
