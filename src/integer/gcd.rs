//! The gcd, its cofactors, and Euclid's algorithm stopped at a bound.
//!
//! Cofactors are a column of the product of all the matrices met. That product is taken from the
//! last matrix to the first, so the column is short for most of the work.

use num_bigint::BigInt;

use super::convert::from_signed_limbs;
use super::half_gcd::reduce_top;
use super::lehmer::{Pair, Step, apply};
use super::limbs::{bits, compare};
use super::matrix::{Matrix, Prepared, Products, add_multiple};
use crate::engine::Engine;
use crate::word;

/// A stretch of Euclid's algorithm.
enum Stretch {
    Single(Step),
    Half(Box<Matrix>),
}

/// The gcd of two numbers that are not 0.
pub(super) fn gcd(engine: &Engine, mut pair: Pair) -> Vec<u64> {
    let start = pair.len();
    while pair.len() > 1 && advance(engine, &mut pair, 0, start).is_some() {}
    let Pair([mut a, b]) = pair;
    if a.len() == 1 {
        a[0] = word::gcd(a[0], b[0]);
    }
    a
}

/// The gcd of two numbers that are not 0, and their least cofactors.
pub(super) fn xgcd(engine: &Engine, mut pair: Pair) -> (Vec<u64>, [BigInt; 2]) {
    let start = pair.len();
    let path: Vec<_> = std::iter::from_fn(|| advance(engine, &mut pair, 0, start)).collect();
    // Both numbers now equal the gcd. The one that changed last has the larger cofactors.
    let side = match path.last() {
        None => 1,
        Some(Stretch::Single(Step::Quotient(side, _))) => 1 - side,
        Some(Stretch::Single(Step::Words([[a, b], [c, d]]))) => usize::from(a + c < b + d),
        Some(Stretch::Half(matrix)) => {
            usize::from(matrix.rows().iter().any(|[u, v]| compare(u, v).is_lt()))
        }
    };
    let Pair([gcd, _]) = pair;
    (gcd, cofactors(engine, path, side))
}

/// The first remainder that is at most `bound` < max(a, b), and its cofactors.
pub(super) fn remainder_at_most(
    engine: &Engine,
    mut pair: Pair,
    bound: &[u64],
) -> (Vec<u64>, [BigInt; 2]) {
    let (mut path, floor, start) = (Vec::new(), bits(bound), pair.len());
    if pair.reaches(floor) {
        path.extend(std::iter::from_fn(|| {
            advance(engine, &mut pair, floor, start)
        }));
    }
    let mut side = 1 - pair.larger();
    while compare(&pair.0[side], bound).is_gt() {
        side = 1 - side;
        path.push(Stretch::Single(Step::Quotient(
            side,
            pair.divide(engine, side),
        )));
    }
    (
        std::mem::take(&mut pair.0[side]),
        cofactors(engine, path, side),
    )
}

/// Reduces the pair some way, unless its numbers differ by less than 2^`floor`, which both reach.
/// The pair had `start` limbs at first.
fn advance(engine: &Engine, pair: &mut Pair, floor: u64, start: usize) -> Option<Stretch> {
    let n = pair.len();
    let cutoffs = &engine.cutoffs().integer;
    let top = (n - n / 2).min(cutoffs.lean_gcd.max(start / 8));
    let low = (2 * floor.div_ceil(64) as usize + 1)
        .saturating_sub(n)
        .max(n - top);
    if n.saturating_sub(low) >= cutoffs.gcd / 2
        && let Some((matrix, top)) = reduce_top(engine, pair, low)
    {
        let products = Products::for_column(engine, matrix.len(), low);
        let prepared = Prepared::new(matrix, products);
        prepared.complete(pair, low, top);
        return Some(Stretch::Half(Box::new(prepared.matrix)));
    }
    pair.step(engine, floor).map(Stretch::Single)
}

/// The s and t for which s·a + t·b is the number on `side` after `path`.
fn cofactors(engine: &Engine, path: Vec<Stretch>, side: usize) -> [BigInt; 2] {
    let mut column = Pair([side, 1 - side].map(|bit| {
        let mut entry = Vec::with_capacity(path.len() + 2);
        entry.push(bit as u64);
        entry
    }));
    for stretch in path.into_iter().rev() {
        match stretch {
            Stretch::Single(Step::Words(matrix)) => {
                let [x, y] = &mut column.0;
                apply(matrix, x, y);
            }
            Stretch::Single(Step::Quotient(side, q)) => {
                add_multiple(engine, &mut column.0, side, &q)
            }
            Stretch::Half(matrix) => {
                let products = Products::for_column(engine, matrix.len(), column.len());
                Prepared::new(*matrix, products).apply(&mut column);
            }
        }
        column.fit();
    }
    let [t, s] = &column.0;
    [
        from_signed_limbs(side == 1, s),
        from_signed_limbs(side == 0, t),
    ]
}
