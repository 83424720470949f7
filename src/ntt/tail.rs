//! The last levels of a transform, inside pairs of vectors.
//!
//! Zipping two vectors rotates the bits of a coefficient's index by one, so that the next bit
//! chooses between the vectors and the twiddles of a level repeat across the lanes.
//!
//! These levels use nearly all the twiddles of a transform. So that tables stay small, only the
//! first [`FINE`] points have theirs. A later stretch of that length is moved onto the first by
//! substituting r·x for x, where r is the point at its start: one product per vector.

use super::middle::Middle;
use super::passes::relax;
use super::prime::{Direction, Prime, Twiddles};
use super::transform::Transform;
use crate::simd::{Factor, Lanes, MAX_LANES, Vector, unrolled, vectorized};

/// The number of points whose last twiddles are tabulated.
pub(super) const FINE: usize = if cfg!(test) { 1 << 10 } else { 1 << 16 };

/// Every kind of lane can transform this many points, and truncate to any multiple of it.
pub(super) const SHORTEST: usize = 128;

/// The powers of r and of 1/r that fill two vectors.
pub(super) struct Twist<L: Lanes>([Factor<[L::Word; 4 * MAX_LANES]>; 2]);

impl<L: Lanes> Twist<L> {
    /// The twist for the stretch that holds `position`, unless that is the first.
    pub(super) fn at(prime: &Prime, position: usize) -> Option<Self> {
        let powers = |direction| {
            let (r, mut power) = (prime.point(direction, position / FINE * FINE), 1);
            let mut powers: Factor<[L::Word; 4 * MAX_LANES]> = Factor::default();
            for i in 0..2 * L::WIDTH {
                let factor = prime.factor::<L>(power);
                (powers.value[i], powers.quotient[i]) = (factor.value, factor.quotient);
                power = prime.modulus.mul(power, r);
            }
            powers
        };
        (position >= FINE).then(|| Self([Direction::Forward, Direction::Backward].map(powers)))
    }

    #[inline(always)]
    fn vectors(&self, l: L, direction: Direction) -> [Factor<L::V>; 2] {
        let Factor { value, quotient } = &self.0[direction as usize];
        let powers = Factor {
            value: &value[..],
            quotient: &quotient[..],
        };
        [
            repeated(l, powers, 0, L::WIDTH),
            repeated(l, powers, 1, L::WIDTH),
        ]
    }
}

/// The `index`-th run of `count` twiddles.
#[inline(always)]
fn run<W>(table: Factor<&[W]>, index: usize, count: usize) -> Factor<&[W]> {
    let value = &table.value[index * count..][..count];
    Factor {
        value,
        quotient: &table.quotient[index * count..][..count],
    }
}

/// That run, repeated across the lanes.
#[inline(always)]
fn repeated<L: Lanes>(l: L, table: Twiddles<L>, index: usize, count: usize) -> Factor<L::V> {
    let Factor { value, quotient } = run(table, index, count);
    Factor {
        value: l.repeat(value),
        quotient: l.repeat(quotient),
    }
}

/// Pairs of vectors that are worked on side by side, to hide the multiplier's latency.
type Tile<L> = [[<L as Lanes>::V; 2]; 8];

impl<L: Lanes> Transform<'_, L> {
    /// Half the registers, up to the points of the shortest frame.
    const PAIRS: usize = match L::Simd::REGISTERS {
        ..16 => 1,
        registers if registers / 2 * L::WIDTH <= SHORTEST => registers / 4,
        _ => SHORTEST / 2 / L::WIDTH,
    };
    /// The cells of the shortest transform.
    pub(super) const TILE: usize = 2 * Self::PAIRS;

    /// Runs the last levels and `middle` on `data`, which starts at cell `at` of the transform and
    /// lies within one stretch.
    pub(super) fn tail<M: Middle<L>>(
        &self,
        data: &mut [L::Cell],
        at: usize,
        twist: Option<&Twist<L>>,
        middle: M,
    ) {
        vectorized!(self.simd, {
            let (l, forward, backward) = (self.lanes(), self.forward, self.backward);
            let position = self.start + at;
            let first = (position & (self.fine / L::WIDTH - 1)) / Self::TILE;
            for (i, cells) in data.chunks_exact_mut(Self::TILE).enumerate() {
                let mut tile = [[l.zero(); 2]; 8];
                unrolled!(P in [0 1 2 3 4 5 6 7] {
                    if P < Self::PAIRS {
                        tile[P] = [l.get(&cells[2 * P]), l.get(&cells[2 * P + 1])];
                    }
                });
                if M::FORWARD {
                    Self::forward_tile(l, forward, &mut tile, first + i, twist);
                }
                unrolled!(P in [0 1 2 3 4 5 6 7] {
                    if P < Self::PAIRS {
                        tile[P] = middle.apply(l, at + i * Self::TILE + 2 * P, tile[P]);
                    }
                });
                if M::BACKWARD {
                    Self::backward_tile(l, backward, &mut tile, first + i, twist);
                }
                unrolled!(P in [0 1 2 3 4 5 6 7] {
                    if P < Self::PAIRS {
                        l.put(&mut cells[2 * P], tile[P][0]);
                        l.put(&mut cells[2 * P + 1], tile[P][1]);
                    }
                });
            }
        });
    }

    #[inline(always)]
    fn forward_tile(
        l: L,
        table: Twiddles<L>,
        tile: &mut Tile<L>,
        index: usize,
        twist: Option<&Twist<L>>,
    ) {
        let pairs = &mut tile[..Self::PAIRS];
        if let Some(twist) = twist {
            let [low, high] = twist.vectors(l, Direction::Forward);
            for [x, y] in &mut *pairs {
                (*x, *y) = (l.twist(*x, low), l.twist(*y, high));
            }
        } else {
            for [x, _] in &mut *pairs {
                *x = relax(l, *x);
            }
        }
        unrolled!(LEVEL in [0 1 2 3 4] {
            if 1 << LEVEL <= L::WIDTH {
                let table = run(table, index, Self::PAIRS << LEVEL);
                unrolled!(P in [0 1 2 3 4 5 6 7] {
                    if let Some(pair) = pairs.get_mut(P) {
                        let [x, y] = if LEVEL == 0 { *pair } else { l.zip(pair[0], pair[1]) };
                        let x = match LEVEL {
                            0 => x,
                            1 | 3 => l.tighten(x),
                            _ => relax(l, x),
                        };
                        *pair = l.butterfly(x, y, repeated(l, table, P, 1 << LEVEL));
                    }
                });
            }
        });
    }

    #[inline(always)]
    fn backward_tile(
        l: L,
        table: Twiddles<L>,
        tile: &mut Tile<L>,
        index: usize,
        twist: Option<&Twist<L>>,
    ) {
        let pairs = &mut tile[..Self::PAIRS];
        unrolled!(LEVEL in [4 3 2 1 0] {
            if 1 << LEVEL <= L::WIDTH {
                let table = run(table, index, Self::PAIRS << LEVEL);
                unrolled!(P in [0 1 2 3 4 5 6 7] {
                    if let Some(pair) = pairs.get_mut(P) {
                        let [x, y] = *pair;
                        let sum = match LEVEL {
                            1 | 2 if L::IS_SPACIOUS => l.sum(x, y),
                            1 | 3 if !L::IS_SPACIOUS => l.trim(l.sum(x, y)),
                            _ => l.shrink(l.sum(x, y)),
                        };
                        let product = l.difference_times(x, y, repeated(l, table, P, 1 << LEVEL));
                        *pair = if LEVEL == 0 { [sum, product] } else { l.unzip(sum, product) };
                    }
                });
            }
        });
        if let Some(twist) = twist {
            let [low, high] = twist.vectors(l, Direction::Backward);
            for [x, y] in pairs {
                (*x, *y) = (l.times(*x, low), l.times(*y, high));
            }
        }
    }
}
