//! The driver for images that are found a vector of primes at a time, under a known bound.

use num_bigint::BigInt;

use super::bounds::Estimate;
use super::{Basis, KEPT_PRIMES, single, supply};
use crate::engine::Engine;
use crate::simd::ROOMY_BITS;

/// The residues drawn at one time are about this many words, or those of `LEAST_PRIMES` primes.
const BATCH_WORDS: usize = 1 << 16;
const LEAST_PRIMES: usize = 64;

/// The integers that are rebuilt together, after which their residues are freed.
const COLUMNS: usize = 128;

/// A residue in no more room than its share of the result takes.
type Packed = [u8; ROOMY_BITS as usize / 8];

fn pack(word: &u64) -> Packed {
    std::array::from_fn(|i| word.to_le_bytes()[i])
}

fn unpack(&[a, b, c, d, e, f]: &Packed) -> u64 {
    u64::from_le_bytes([a, b, c, d, e, f, 0, 0])
}

/// Shows `keep` the row of each prime of use until they tell apart the integers below 2^`bits`.
/// Returns those primes, and whether they are the first of the supply.
fn draw_rows(
    engine: &Engine,
    (count, bits): (usize, u64),
    draw: &dyn Fn(&[u64], &mut [u64]),
    mut keep: impl FnMut(&[u64]),
) -> (Vec<u64>, bool) {
    let (mut primes, mut rows, mut modulus) = (Vec::new(), Vec::new(), Estimate::<false>::ONE);
    // Tests' tiny primes start at 2.
    let mut drawn = usize::from(engine.has_tiny_primes());
    let most = (BATCH_WORDS / count + 1).next_multiple_of(LEAST_PRIMES);
    while let missing @ 1.. = (bits + 2).saturating_sub(modulus.bits()) {
        let mut more = missing.div_ceil(ROOMY_BITS.into()) as usize;
        if count == 1 && more > KEPT_PRIMES {
            // Problems of nearly one size then share their weights.
            more = more.next_multiple_of(1 << (more.ilog2() - 6));
        }
        let batch = supply::drawn_by(engine, drawn..drawn + more.min(most));
        drawn += batch.len();
        primes.reserve(batch.len());
        rows.resize(batch.len() * count, 0);
        draw(&batch, &mut rows);
        for (row, prime) in rows.chunks(count).zip(batch) {
            if row[0] < prime {
                keep(row);
                primes.push(prime);
                modulus = modulus.times(prime, 0);
            }
        }
    }
    let are_first = primes.len() == drawn;
    (primes, are_first)
}

/// The `count` integers below 2^`bits` in absolute value whose images `draw` finds. It is given
/// odd primes of the supply and a row for each, and marks a prime of no use by a first word that is
/// not a residue. All but finitely many must be of use.
pub(crate) fn from_rows(
    engine: &Engine,
    bits: u64,
    count: usize,
    draw: &dyn Fn(&[u64], &mut [u64]),
) -> Vec<BigInt> {
    let expected = (bits / u64::from(ROOMY_BITS)) as usize * 65 / 64 + 2;
    let basis = |(primes, are_first): (Vec<u64>, bool)| match are_first {
        true => Basis::supplied(engine, primes.len()),
        false => Basis::of_primes(engine, &primes),
    };
    if count <= COLUMNS {
        let mut rows = Vec::with_capacity(expected * count);
        let (primes, are_first) = draw_rows(engine, (count, bits), draw, |row| rows.extend(row));
        return match count == 1 && !(are_first && primes.len() <= KEPT_PRIMES) {
            true => vec![single::reconstruct(engine, &primes, &rows)],
            false => basis((primes, are_first)).reconstruct_from(&rows, count, count),
        };
    }
    let widths = (0..count).step_by(COLUMNS).map(|i| COLUMNS.min(count - i));
    let room = |width| Vec::<Packed>::with_capacity(expected * width);
    let mut blocks: Vec<_> = widths.clone().map(room).collect();
    let basis = basis(draw_rows(engine, (count, bits), draw, |row| {
        for (block, part) in blocks.iter_mut().zip(row.chunks(COLUMNS)) {
            block.extend(part.iter().map(pack));
        }
    }));
    let mut values = Vec::with_capacity(count);
    for (block, width) in blocks.into_iter().zip(widths) {
        let rows: Vec<u64> = block.iter().map(unpack).collect();
        drop(block);
        values.extend(basis.reconstruct_from(&rows, width, width));
    }
    values
}

#[cfg(test)]
mod tests {
    use num_integer::Integer;
    use rand::RngExt;

    use super::*;
    use crate::testing::{for_each_route, integer};

    #[test]
    fn integers_are_rebuilt_without_the_marked_primes() {
        for_each_route(30, |engine, rng| {
            let (count, most) =
                [(1, 20_000), (3, 900), (2 * COLUMNS + 1, 300)][rng.random_range(0..3)];
            let (bits, marked) = (
                rng.random_range(1..most),
                [7, u64::MAX][rng.random_range(0..2)],
            );
            let values: Vec<_> = (0..count).map(|_| integer(rng, bits)).collect();
            let draw = |primes: &[u64], rows: &mut [u64]| {
                for (row, &p) in rows.chunks_mut(count).zip(primes) {
                    for (word, x) in row.iter_mut().zip(&values) {
                        *word = x.mod_floor(&p.into()).try_into().unwrap();
                    }
                    if p % marked == 3 {
                        row[0] = p;
                    }
                }
            };
            // The second time, the weights are at hand.
            for _ in 0..2 {
                assert_eq!(from_rows(engine, bits as u64, count, &draw), values);
            }
        });
    }
}
