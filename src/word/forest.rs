//! The low levels of a product tree of points, with one subtree in each lane.
//!
//! No lane is idle, no load is unaligned, and each level reduces once for each point. A monic
//! polynomial is kept without its leading term. A short subtree is filled with the point 0, which
//! only shifts its polynomials. Building the levels again costs less than the memory to keep them.

use super::planes::{entry, entry_size, put_entry};
use super::{Accumulator, Reducer, Vectors, sub_lanes, with_accumulator};
use crate::simd::{Buffer, MAX_TERMS, Simd, dispatch, unrolled, vectorized};

/// The most points in a subtree.
pub(crate) const LARGEST_LEAF: usize = MAX_TERMS / 2;

/// What is done to each block of values. P is the product of x - a over the block's points a.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LeafPass {
    /// They become the lower coefficients of P.
    Expand,
    /// From the first terms in 1/x of r/P, the highest last, to the values of r at the points.
    Evaluate,
    /// From weights w to the numerator over P of the sum of the w / (x - a).
    Combine,
}

/// One level: the coefficients of its nodes in turn, as a table of factors.
struct Level<'a> {
    words: &'a mut [u64],
    /// Whether it is the result, which holds residues in place of factors.
    is_last: bool,
}

impl Level<'_> {
    #[inline(always)]
    fn put<S: Simd, A: Accumulator<S>>(&mut self, s: S, k: &A, i: usize, a: S::V) {
        match self.is_last {
            true => s.store(&mut self.words[i * S::LANES..], a),
            false => put_entry(s, k, self.words, i, a),
        }
    }
}

/// The entries of a table from `start`.
#[inline(always)]
fn entries<S: Simd, A: Accumulator<S>>(table: &[u64], start: usize, len: usize) -> &[u64] {
    let size = entry_size::<S, A>();
    &table[start * size..][..len * size]
}

/// How many coefficients of each operand are multiplied at a time, for children of degree `half`.
#[inline(always)]
fn run<S: Simd, A: Accumulator<S>>(half: usize) -> usize {
    let fits = 7 * size_of::<A::Sum>() / size_of::<S::V>() + 5 * A::PLANES <= S::REGISTERS;
    half.min(if fits { 4 } else { 2 })
}

/// Makes room for `count` more products in each sum.
#[inline(always)]
fn make_room<S: Simd, A: Accumulator<S>>(
    k: &A,
    sums: &mut [A::Sum; 7],
    room: &mut usize,
    count: usize,
) {
    if *room < count {
        unrolled!(I in [0 1 2 3 4 5 6] { sums[I] = k.relieve(sums[I]); });
        *room = k.batch();
    }
    *room -= count;
}

/// For each two nodes, with `values` u and v and monic `factors` p and q: u·q + v·p if
/// `is_fraction`, and otherwise the lower coefficients of p·q, where the values are the factors.
#[inline(always)]
fn join<S: Simd, A: Accumulator<S>, const B: usize>(
    s: S,
    k: &A,
    out: &mut Level,
    [values, factors]: [&[u64]; 2],
    half: usize,
    is_fraction: bool,
) {
    let (one, products, runs) = (k.factor(s.splat(1)), 1 + usize::from(is_fraction), half / B);
    for node in 0..values.len() / (2 * half * entry_size::<S, A>()) {
        let (start, mut sums, mut room) = (2 * node * half, [k.empty(); 7], k.batch());
        for at in 0..2 * runs {
            let (first, end) = ((at + 1).saturating_sub(runs), runs.min(at + 1));
            for side in 0..products {
                let xs =
                    entries::<S, A>(values, start + side * half + first * B, (end - first) * B);
                let ys = entries::<S, A>(
                    factors,
                    start + (1 - side) * half + first * B,
                    (end - first) * B,
                );
                let size = B * entry_size::<S, A>();
                for (xs, ys) in xs.chunks_exact(size).zip(ys.rchunks_exact(size)) {
                    make_room(k, &mut sums, &mut room, B);
                    unrolled!(I in [0 1 2 3] {
                        unrolled!(J in [0 1 2 3] {
                            if (..B).contains(&I) && (..B).contains(&J) {
                                sums[I + J] = k.add_product(sums[I + J], entry(s, k, xs, I), entry(s, k, ys, J));
                            }
                        });
                    });
                }
            }
            if at >= runs {
                make_room(k, &mut sums, &mut room, 2);
            }
            unrolled!(I in [0 1 2 3] {
                if I < B {
                    let (i, mut sum) = (at * B + I, sums[I]);
                    let mut terms = products * (i + 1).min(2 * half - 1 - i);
                    if at >= runs {
                        sum = k.add_product(sum, entry(s, k, values, start + i - half), one);
                        sum = k.add_product(sum, entry(s, k, values, start + i), one);
                        terms += 2;
                    }
                    out.put(s, k, start + i, k.finish(sum, terms));
                }
            });
            unrolled!(I in [0 1 2 3 4 5 6] {
                sums[I] = if I + 1 < B { sums[I + B] } else { k.empty() };
            });
        }
    }
}

/// From the expansion at each node to those at its children, by middle products with the sibling.
#[inline(always)]
fn split<S: Simd, A: Accumulator<S>, const B: usize>(
    s: S,
    k: &A,
    out: &mut Level,
    [values, factors]: [&[u64]; 2],
    half: usize,
) {
    let (one, size) = (k.factor(s.splat(1)), entry_size::<S, A>());
    for child in 0..values.len() / (half * size) {
        let expansion = entries::<S, A>(values, (child & !1) * half, 2 * half);
        let sibling = entries::<S, A>(factors, (child ^ 1) * half, half);
        for at in (0..half / B).map(|i| i * B) {
            let (mut sums, mut room) = ([k.empty(); 7], k.batch() - 1);
            unrolled!(I in [0 1 2 3] {
                if I < B {
                    sums[I] = k.add_product(sums[I], entry(s, k, expansion, at + I), one);
                }
            });
            for (i, ys) in sibling.rchunks_exact(B * size).enumerate() {
                let xs = entries::<S, A>(expansion, at + i * B + 1, 2 * B - 1);
                make_room(k, &mut sums, &mut room, B);
                unrolled!(J in [0 1 2 3] {
                    unrolled!(I in [0 1 2 3] {
                        if (..B).contains(&I) && (..B).contains(&J) {
                            sums[I] = k.add_product(sums[I], entry(s, k, xs, I + J), entry(s, k, ys, B - 1 - J));
                        }
                    });
                });
            }
            unrolled!(I in [0 1 2 3] {
                if I < B {
                    out.put(s, k, child * half + at + I, k.finish(sums[I], half + 1));
                }
            });
        }
    }
}

/// One level of a pass, from its values and the children's polynomials, of degree `half`.
fn step<S: Simd, A: Accumulator<S>>(
    s: S,
    reducer: &Reducer,
    pass: LeafPass,
    mut out: Level,
    from: [&[u64]; 2],
    half: usize,
) {
    vectorized!(s, {
        let (k, out, is_fraction) = (&A::new(s, reducer), &mut out, pass == LeafPass::Combine);
        match (pass, run::<S, A>(half)) {
            (LeafPass::Evaluate, 1) => split::<S, A, 1>(s, k, out, from, half),
            (LeafPass::Evaluate, 2) => split::<S, A, 2>(s, k, out, from, half),
            (LeafPass::Evaluate, _) => split::<S, A, 4>(s, k, out, from, half),
            (_, 1) => join::<S, A, 1>(s, k, out, from, half, is_fraction),
            (_, 2) => join::<S, A, 2>(s, k, out, from, half, is_fraction),
            (_, _) => join::<S, A, 4>(s, k, out, from, half, is_fraction),
        }
    });
}

/// Makes a level of `residues`, or of their negatives, with one block in each lane.
fn load<S: Simd, A: Accumulator<S>>(
    s: S,
    reducer: &Reducer,
    level: &mut [u64],
    residues: &[u64],
    negates: bool,
) {
    vectorized!(s, {
        let (k, n, size) = (
            &A::new(s, reducer),
            s.splat(reducer.modulus.get()),
            entry_size::<S, A>(),
        );
        let block = level.len() / size;
        if residues.len() < block * S::LANES {
            level.fill(0);
        }
        for (lane, residues) in residues.chunks(block).enumerate() {
            for (row, &residue) in level.chunks_exact_mut(size).zip(residues) {
                row[lane % S::LANES] = residue;
            }
        }
        for row in level.chunks_exact_mut(size) {
            let a = s.load(row);
            put_entry(
                s,
                k,
                row,
                0,
                if negates {
                    sub_lanes(s, s.zero(), a, n)
                } else {
                    a
                },
            );
        }
    });
}

impl Vectors<'_> {
    /// Runs a pass on each `block` of the points and of as many values. `block` is a power of two
    /// from 2 to [`LARGEST_LEAF`].
    pub(crate) fn leaf_pass(
        self,
        pass: LeafPass,
        points: &[u64],
        values: &mut [u64],
        block: usize,
    ) {
        dispatch!(self.token, |s| {
            with_accumulator!(self.reducer.width, A => self.pass_with::<_, A<_>>(s, pass, points, values, block));
        });
    }

    fn pass_with<S: Simd, A: Accumulator<S>>(
        self,
        s: S,
        pass: LeafPass,
        points: &[u64],
        values: &mut [u64],
        block: usize,
    ) {
        let (size, height, reducer) = (
            block * entry_size::<S, A>(),
            block.ilog2() as usize,
            self.reducer,
        );
        let (mut space, group) = (Buffer::new((height + 2) * size), block * S::LANES);
        let (levels, space) = space.split_at_mut(height * size);
        let (mut now, mut next) = space.split_at_mut(size);
        for (points, values) in points.chunks(group).zip(values.chunks_mut(group)) {
            load::<S, A>(s, reducer, &mut levels[..size], points, true);
            for i in 1..height {
                let (below, words) = levels[(i - 1) * size..][..2 * size].split_at_mut(size);
                let out = Level {
                    words,
                    is_last: false,
                };
                step::<S, A>(s, reducer, LeafPass::Expand, out, [below; 2], 1 << (i - 1));
            }
            let steps = if pass == LeafPass::Expand {
                height - 1
            } else {
                0
            }..height;
            if pass != LeafPass::Expand {
                load::<S, A>(s, reducer, now, values, false);
            }
            for i in steps {
                let level = if pass == LeafPass::Evaluate {
                    height - 1 - i
                } else {
                    i
                };
                let factors = &levels[level * size..][..size];
                let from = [
                    if pass == LeafPass::Expand {
                        factors
                    } else {
                        &*now
                    },
                    factors,
                ];
                let out = Level {
                    words: next,
                    is_last: i + 1 == height,
                };
                step::<S, A>(s, reducer, pass, out, from, 1 << level);
                (now, next) = (next, now);
            }
            for (lane, values) in values.chunks_mut(block).enumerate() {
                let shift = if pass == LeafPass::Evaluate {
                    0
                } else {
                    block - values.len()
                };
                for (value, row) in values
                    .iter_mut()
                    .zip(now[shift * S::LANES..].chunks_exact(S::LANES))
                {
                    *value = row[lane % S::LANES];
                }
            }
        }
    }
}
