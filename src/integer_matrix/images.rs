//! Images of a matrix modulo runs of primes: one prime to a lane for small orders, and otherwise
//! one to a task.

use std::ops::Range;

use num_bigint::BigInt;

use super::lanes::{Cut, digit_bits, most_terms, suits};
use super::{IntegerMatrix, lanewise};
use crate::engine::Engine;
use crate::integer::signed_word;
use crate::matrix::{Echelon, Goal, Matrix};
use crate::multimod::{Threads, height_bits, matrix_primes};
use crate::ntt::Convolver;
use crate::ring::{Ring, Zn};
use crate::simd::{Buffer, Simd, dispatch, reserve};
use crate::tasks::{self, Stage};

/// Why an elimination modulo a prime cannot fail.
pub(super) const IN_A_FIELD: &str = "every pivot is a unit modulo a prime";

/// The residues that a thread holds are about this many words, or half those of the integers.
const BATCH_WORDS: usize = 1 << 17;

/// What is done with the residues of some lists of integers, modulo the prime in a given place.
type Task<'a, T, const N: usize> = &'a (dyn Fn(usize, &Zn, [Vec<u64>; N]) -> T + Sync);

pub(super) fn field(engine: &Engine, prime: u64) -> Zn {
    Zn::from_convolver(Convolver::of_prime(prime, None, engine))
}

/// What `task` makes of the inputs modulo each prime with these numbers. It takes about `work`
/// products each time.
pub(super) fn for_each_prime<T: Send, const N: usize>(
    engine: &Engine,
    inputs: [&[BigInt]; N],
    numbers: Range<usize>,
    work: usize,
    task: Task<T, N>,
) -> Vec<T> {
    let threads = Threads::new(engine, work.saturating_mul(numbers.len()));
    let stage = (numbers.len() > 1).then(|| Stage::new("primes", numbers.len()));
    let task = |place, ring: &Zn, residues| {
        tasks::checkpoint(work / 8);
        let image = task(place, ring, residues);
        stage.iter().for_each(|stage| stage.advance(1));
        image
    };
    let height = inputs.map(height_bits).into_iter().max().unwrap_or(0);
    if height <= 62 {
        let primes = matrix_primes::primes(engine, numbers);
        let word = |x: &BigInt| signed_word(x).unwrap_or(0);
        // A copy of the words pays only if it is read often.
        let words = (primes.len() > 2)
            .then(|| inputs.map(|input| input.iter().map(word).collect::<Vec<_>>()));
        return threads.map(primes.len(), &|i| {
            let (ring, p) = (field(engine, primes[i]), primes[i]);
            let raise = |x: i64| (p << (p.leading_zeros() - 1)).wrapping_add(x as u64);
            let residues = std::array::from_fn(|k| {
                let mut raised = reserve(inputs[k].len());
                match &words {
                    Some(words) => raised.extend(words[k].iter().copied().map(raise)),
                    None => raised.extend(inputs[k].iter().map(word).map(raise)),
                }
                ring.vectors().reduce(&mut raised);
                raised
            });
            task(i, &ring, residues)
        });
    }
    let count: usize = inputs.iter().map(|input| input.len()).sum();
    let total: u64 = inputs.iter().copied().flatten().map(BigInt::bits).sum();
    let batch = (BATCH_WORDS.max(total as usize / 128) / count).max(4);
    // Each thread takes a batch, and at the end they share the last ones.
    let batches = threads.map(numbers.len().div_ceil(batch), &|k| {
        let first = numbers.start + k * batch;
        let basis = matrix_primes::basis(engine, first..numbers.end.min(first + batch), count);
        let primes = basis.moduli();
        let rows = inputs.map(|input| {
            let mut rows = Buffer::new(primes.len() * input.len());
            basis.reduce_into(input, &mut rows, input.len());
            rows
        });
        threads.map(primes.len(), &|i| {
            let row = |k: usize| rows[k][i * inputs[k].len()..][..inputs[k].len()].to_vec();
            task(
                k * batch + i,
                &field(engine, primes[i]),
                std::array::from_fn(row),
            )
        })
    });
    batches.into_iter().flatten().collect()
}

/// What `task` makes of `a` modulo each prime with these numbers, at the cost of an elimination.
pub(super) fn map<T: Send>(
    a: &IntegerMatrix,
    numbers: Range<usize>,
    task: &(dyn Fn(usize, Matrix<Zn>) -> T + Sync),
) -> Vec<T> {
    let (engine, rows, columns) = (a.ring().engine(), a.rows(), a.columns());
    let work = a.entries().len() * (rows.min(columns) + 32);
    for_each_prime(
        engine,
        [a.entries()],
        numbers,
        work,
        &|i, ring, [entries]| task(i, Matrix::from_canonical(ring, rows, columns, entries)),
    )
}

/// What the lanes compute.
#[derive(Clone, Copy)]
pub(super) enum Question<'a> {
    /// det A and adj(A)·B, for the entries of B.
    Cramer(&'a [BigInt]),
    /// The characteristic polynomial, from a vector of words below 2^27.
    Charpoly(&'a [u64]),
}

/// A row of `stride` residues for each prime. `apart` gives those for which the lanes fail, or
/// are not worth using.
pub(super) fn in_lanes(
    a: &IntegerMatrix,
    question: Question,
    numbers: Range<usize>,
    stride: usize,
    apart: &(dyn Fn(Range<usize>) -> Vec<u64> + Sync),
) -> Vec<u64> {
    dispatch!(a.ring().engine().token(), |s| {
        in_lanes_on(s, a, question, numbers, stride, apart)
    })
}

fn in_lanes_on<S: Simd>(
    s: S,
    a: &IntegerMatrix,
    question: Question,
    numbers: Range<usize>,
    stride: usize,
    apart: &(dyn Fn(Range<usize>) -> Vec<u64> + Sync),
) -> Vec<u64> {
    let (engine, n) = (a.ring().engine(), a.rows());
    let primes = matrix_primes::primes(engine, numbers.clone());
    let right = match question {
        Question::Cramer(right) => right,
        Question::Charpoly(_) => &[],
    };
    let height = height_bits(a.entries()).max(height_bits(right));
    let digits = height.div_ceil(digit_bits::<S>().into()) as usize;
    if n.max(digits) > most_terms::<S>() || !primes.iter().all(|&p| suits(s, p)) {
        return apart(numbers);
    }
    let (sides, count) = (right.len() / n, a.entries().len() + right.len());
    let mut values = Vec::with_capacity(count);
    for i in 0..n {
        values.extend(a.view().row(i));
        values.extend(&right[i * sides..][..sides]);
    }
    let cut = Cut::new::<S>(&values, digits.max(1));
    let mut rows = vec![0; primes.len() * stride];
    let threads = Threads::new(
        engine,
        (count * (n / 2 + digits + 8)).saturating_mul(primes.len()),
    );
    threads.by_rows(&mut rows, S::LANES * stride, &|group, out| {
        let (first, count) = (group * S::LANES, out.len() / stride);
        let primes = &primes[first..first + count];
        tasks::checkpoint(a.entries().len() * (n + digits) / 4);
        let is_done = match question {
            Question::Cramer(_) => lanewise::cramer(s, primes, &cut, n, out),
            Question::Charpoly(start) => lanewise::charpoly(s, primes, &cut, start, out),
        };
        if !is_done {
            out.copy_from_slice(&apart(numbers.start + first..numbers.start + first + count));
        }
    });
    rows
}

/// For each prime with these numbers, a row with det A and then, unless that is 0, the entries of
/// adj(A)·B. `right` has the entries of B, and A has a positive order.
pub(super) fn cramer(a: &IntegerMatrix, right: &[BigInt], numbers: Range<usize>) -> Vec<u64> {
    let (engine, n) = (a.ring().engine(), a.rows());
    let (sides, stride) = (right.len() / n, 1 + right.len());
    let task = |_, ring: &Zn, [mut entries, right]: [Vec<u64>; 2]| {
        let mut goal = Goal::Profiles;
        if sides > 0 {
            let rows = entries.chunks(n).zip(right.chunks(sides));
            (entries, goal) = (
                Vec::from_iter(rows.flat_map(|(a, b)| [a, b])).concat(),
                Goal::Reduced,
            );
        }
        let echelon = Echelon::new(ring, entries, n + sides, goal).expect(IN_A_FIELD);
        let mut row = vec![0; stride];
        if echelon.rank() == n && echelon.pivots().iter().all(|&pivot| pivot < n) {
            row[0] = echelon.minor;
            for (t, &pivot) in echelon.pivots().iter().enumerate() {
                row[1 + pivot * sides..][..sides].copy_from_slice(echelon.reduced().row(t));
            }
            ring.vectors().scale(&mut row[1..], echelon.minor);
        }
        row
    };
    let work = n * n * (n / 3 + sides + 32);
    let apart =
        |numbers| for_each_prime(engine, [a.entries(), right], numbers, work, &task).concat();
    match n + sides / 2 < engine.cutoffs().integer_matrix.own_elimination {
        true => in_lanes(a, Question::Cramer(right), numbers, stride, &apart),
        false => apart(numbers),
    }
}
