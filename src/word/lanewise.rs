//! Powers of x modulo several short polynomials at once, one polynomial in each lane.

use super::{Accumulator, Vectors, add_lanes, sub_lanes, with_accumulator};
use crate::simd::{MAX_LANES, Simd, dispatch, vectorized};

/// The greatest degree of a modulus.
pub(crate) const LANEWISE_DEGREE: usize = 32;

/// Adds the products of the pairs to a sum, and counts them.
#[inline(always)]
fn add_products<'a, S: Simd, A: Accumulator<S>>(
    k: &A,
    (mut sum, mut terms): (A::Sum, usize),
    room: &mut usize,
    pairs: impl Iterator<Item = (&'a [S::V; 3], &'a [S::V; 3])>,
) -> (A::Sum, usize) {
    for (&a, &b) in pairs {
        if *room == 0 {
            (sum, *room) = (k.relieve(sum), k.batch());
        }
        (sum, terms, *room) = (k.add_product(sum, a, b), terms + 1, *room - 1);
    }
    (sum, terms)
}

/// Coefficient `at` of a², given a and 2a, plus the dot product of `high` and `column`.
#[inline(always)]
fn coefficient<S: Simd, A: Accumulator<S>>(
    k: &A,
    [a, twice]: [&[[S::V; 3]]; 2],
    at: Option<usize>,
    [high, column]: [&[[S::V; 3]]; 2],
) -> S::V {
    let (mut sum, room) = ((k.empty(), 0), &mut k.batch());
    if let Some(at) = at {
        let (first, end) = ((at + 1).saturating_sub(a.len()), at.div_ceil(2));
        let others = twice[at + 1 - end..at + 1 - first].iter().rev();
        sum = add_products(k, sum, room, a[first..end].iter().zip(others));
        if at % 2 == 0 {
            sum = add_products(k, sum, room, std::iter::once((&a[end], &a[end])));
        }
    }
    let (sum, terms) = add_products(k, sum, room, high.iter().zip(column));
    k.finish(sum, terms)
}

impl Vectors<'_> {
    /// For each monic polynomial, of degree 2 to [`LANEWISE_DEGREE`], one that is congruent to
    /// x^`exponent` and no longer than the longest of them. The exponent is not 0.
    pub(crate) fn powers_of_x(self, moduli: &[&[u64]], exponent: u64) -> Vec<Vec<u64>> {
        dispatch!(self.token, |s| {
            with_accumulator!(self.reducer.width, A => self.powers_with::<_, A<_>>(s, moduli, exponent))
        })
    }

    fn powers_with<S: Simd, A: Accumulator<S>>(
        self,
        s: S,
        moduli: &[&[u64]],
        exponent: u64,
    ) -> Vec<Vec<u64>> {
        let mut powers = Vec::with_capacity(moduli.len());
        for moduli in moduli.chunks(S::LANES) {
            // Powers of x raise the moduli to one degree.
            let degree = moduli.iter().map(|f| f.len() - 1).max().unwrap_or(0);
            let mut words = [[0; MAX_LANES]; LANEWISE_DEGREE];
            for (lane, f) in moduli.iter().enumerate() {
                for (row, &c) in words[degree + 1 - f.len()..degree].iter_mut().zip(*f) {
                    row[lane] = c;
                }
            }
            self.raise::<S, A>(s, &mut words[..degree], exponent);
            let lane = |lane| words[..degree].iter().map(|row| row[lane]).collect();
            powers.extend((0..moduli.len()).map(lane));
        }
        powers
    }

    /// Replaces the low coefficients of the moduli by those of the powers.
    fn raise<S: Simd, A: Accumulator<S>>(
        self,
        s: S,
        words: &mut [[u64; MAX_LANES]],
        exponent: u64,
    ) {
        vectorized!(s, {
            let (k, n, d) = (
                A::new(s, self.reducer),
                s.splat(self.modulus().get()),
                words.len(),
            );
            let (mut values, mut space) = (vec![s.zero(); d], vec![[s.zero(); 3]; d * (d + 3)]);
            let (table, space) = space.split_at_mut(d * d);
            let (a, space) = space.split_at_mut(d);
            let (twice, high) = space.split_at_mut(d);

            // Entry j·d + i of the table is coefficient j of x^(d + i).
            for (value, row) in values.iter_mut().zip(&*words) {
                *value = sub_lanes(s, s.zero(), s.load(row), n);
            }
            for i in 0..d {
                for j in 0..d {
                    table[j * d + i] = k.factor(values[j]);
                }
                let (top, mut below) = (table[(d - 1) * d + i], s.zero());
                for j in 0..d {
                    let product = k.finish(k.add_product(k.empty(), top, table[j * d]), 1);
                    (below, values[j]) = (values[j], add_lanes(s, below, product, n));
                }
            }

            let mut bits = 0;
            while exponent >> bits >= d as u64 {
                bits += 1;
            }
            values.fill(s.zero());
            values[(exponent >> bits) as usize] = s.splat(1);
            for bit in (0..bits).rev() {
                let shift = (exponent >> bit & 1) as usize;
                for j in 0..d {
                    a[j] = k.factor(values[j]);
                    twice[j] = k.factor(add_lanes(s, values[j], values[j], n));
                }
                let high = &mut high[..d - 1 + shift];
                for (i, entry) in high.iter_mut().enumerate() {
                    *entry = k.factor(coefficient(&k, [a, twice], Some(d + i - shift), [&[], &[]]));
                }
                for (j, value) in values.iter_mut().enumerate() {
                    *value = coefficient(
                        &k,
                        [a, twice],
                        j.checked_sub(shift),
                        [high, &table[j * d..]],
                    );
                }
            }
            for (row, &value) in words.iter_mut().zip(&values) {
                s.store(row, value);
            }
        });
    }
}
