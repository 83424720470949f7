//! The product term by term, which pays only for the coefficients that are there.

use num_bigint::BigInt;
use num_traits::Zero;

use super::Size;
use crate::engine::Engine;
use crate::integer::mul;
use crate::product::Window;

/// The time of multiplying all the coefficients of one size by all of the other.
pub(crate) fn termwise_cost(engine: &Engine, window: &Window<BigInt>, sizes: [Size; 2]) -> f64 {
    let [a, b] = sizes.map(|size| size.nonzero as f64);
    (a * b).min(a.min(b) * window.range.len() as f64) * term_cost(engine, sizes)
}

/// The time of one term, whose factors have the mean sizes.
pub(crate) fn term_cost(engine: &Engine, sizes: [Size; 2]) -> f64 {
    let c = &engine.cutoffs().integer_product;
    let [m, n] = sizes.map(|size| size.total as f64 / 52.0 / size.nonzero.max(1) as f64);
    // A long integer product takes about ten levels for each digit.
    let product = (m * n * c.digits as f64).min((m + n) * 10.0 * c.limb as f64);
    c.term as f64 + product + (m + n) * c.residue as f64
}

/// Adds to `out`, which stands for the window's range, the terms whose factors from the long and
/// the short operand have numbers of bits that pass the two tests.
pub(crate) fn add_terms(
    engine: &Engine,
    out: &mut [BigInt],
    window: &Window<BigInt>,
    tests: [&dyn Fn(u64) -> bool; 2],
) {
    let Window { long, short, range } = window;
    let [first, second] = [(long, tests[0]), (short, tests[1])].map(|(a, counts)| {
        let places = (0..a.len()).filter(|&i| !a[i].is_zero() && counts(a[i].bits()));
        places.collect::<Vec<_>>()
    });
    for &j in &second {
        let reaching = &first[first.partition_point(|&i| i + j < range.start)..];
        for &i in reaching.iter().take_while(|&&i| i + j < range.end) {
            // A sum of owned integers keeps the longer one's memory.
            let sum = &mut out[i + j - range.start];
            *sum = std::mem::take(sum) + mul(engine, &long[i], &short[j]);
        }
    }
}

pub(crate) fn termwise(engine: &Engine, window: &Window<BigInt>) -> Vec<BigInt> {
    let mut out = vec![BigInt::ZERO; window.range.len()];
    add_terms(engine, &mut out, window, [&|_| true, &|_| true]);
    out
}
