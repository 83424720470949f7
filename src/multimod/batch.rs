//! One task modulo each prime of a run: the inputs are reduced together, and threads share the tasks.

use std::ops::Range;

use num_bigint::BigInt;

use super::{Basis, supply};
use crate::engine::Engine;
use crate::ntt::Convolver;
use crate::tasks;

/// The residues held at one time are about this many words, or those of `LEAST_PRIMES` primes.
const BATCH_WORDS: usize = 1 << 18;
const LEAST_PRIMES: usize = 16;

/// The basis of the primes with these numbers.
pub(super) fn basis(engine: &Engine, numbers: Range<usize>) -> Basis {
    if numbers.start == 0 && !engine.has_tiny_primes() {
        return Basis::supplied(engine, numbers.end);
    }
    Basis::of_run(engine, &supply::drawn_by(engine, numbers), usize::MAX)
}

/// Each prime with these numbers, beside what `task` makes of the inputs modulo it.
pub(super) fn for_each_prime<T: Send, const N: usize>(
    engine: &Engine,
    numbers: Range<usize>,
    inputs: [&[BigInt]; N],
    task: &(impl Fn(Convolver, [&[u64]; N]) -> T + Sync),
) -> Vec<(u64, T)> {
    let words = inputs.iter().map(|input| input.len()).sum::<usize>().max(1);
    let batches = numbers
        .len()
        .div_ceil((BATCH_WORDS / words).max(LEAST_PRIMES));
    let (size, mut results) = (
        numbers.len().div_ceil(batches),
        Vec::with_capacity(numbers.len()),
    );
    let stage = tasks::Stage::new("primes", numbers.len());
    for first in numbers.clone().step_by(size) {
        let basis = basis(engine, first..numbers.end.min(first + size));
        let primes = basis.moduli();
        // An image costs at least some 512 products of digits for each residue.
        let work = (primes.len() * words).saturating_mul(512);
        let is_long = work >= engine.cutoffs().multimod.parallel;
        let mut residues = [const { Vec::new() }; N];
        let lists = residues.iter_mut().zip(inputs);
        tasks::for_each(is_long, lists, |(rows, input)| *rows = basis.reduce(input));
        let run = |(i, &prime): (usize, &u64)| {
            let rows =
                std::array::from_fn(|k| &residues[k][i * inputs[k].len()..][..inputs[k].len()]);
            tasks::checkpoint(16 * words);
            let image = task(supply::convolver(engine, first + i, prime), rows);
            stage.advance(1);
            (prime, image)
        };
        if primes.len() > 1 && is_long {
            results.extend(tasks::map(true, primes.iter().enumerate(), run));
        } else {
            results.extend(primes.iter().enumerate().map(run));
        }
    }
    results
}
