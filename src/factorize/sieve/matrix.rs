//! Sets of sparse rows that add up to zero modulo 2. The rare columns are eliminated sparsely, and
//! the rest on packed bits.

use crate::binary::Binary;
use crate::engine::Engine;
use crate::tasks::{Stage, checkpoint};

/// The columns that occur an odd number of times, ascending.
fn odd_columns(row: &[u32]) -> Vec<u32> {
    let mut sorted = row.to_vec();
    sorted.sort_unstable();
    let runs = sorted.chunk_by(|a, b| a == b);
    (runs.filter(|run| run.len() % 2 == 1).map(|run| run[0])).collect()
}

/// The sum of two ascending rows.
fn sum(a: &[u32], b: &[u32]) -> Vec<u32> {
    checkpoint(4 * (a.len() + b.len()));
    let (mut out, mut len, mut i, mut j) = (vec![0; a.len() + b.len()], 0, 0, 0);
    while let (Some(&x), Some(&y)) = (a.get(i), b.get(j)) {
        out[len] = x.min(y);
        len += usize::from(x != y);
        (i, j) = (i + usize::from(x <= y), j + usize::from(y <= x));
    }
    out.truncate(len);
    out.extend(a[i..].iter().chain(&b[j..]));
    out
}

/// Up to 64 such sets: bit k of a row's word says whether it is in set k. There are `width`
/// columns, which grow rarer, and those from `common` on are very rare.
pub(super) fn dependencies(
    engine: &Engine,
    rows: &[Vec<u32>],
    [common, mut width]: [usize; 2],
) -> Vec<u64> {
    let stage = Stage::new("columns of the sieve's matrix", width);
    let mut rows: Vec<_> = rows.iter().map(|row| odd_columns(row)).collect();
    // The rows by their last column. An empty one counts as ending at 0.
    let end = |row: &[u32]| row.last().map_or(0, |&column| column as usize);
    let mut ending = vec![Vec::new(); width];
    (rows.iter().enumerate()).for_each(|(i, row)| ending[end(row)].push(i));
    // The recent cost of a column, which is held against that of a dense one.
    let (mut additions, mut cost) = (Vec::new(), 0);
    while width > common || width > 64 && cost / 32 < width * width / 2048 {
        let mut members = ending.pop().unwrap_or_default();
        (width, cost) = (width - 1, cost - cost / 32);
        stage.advance(1);
        let Some(lightest) = (0..members.len()).min_by_key(|&at| rows[members[at]].len()) else {
            continue;
        };
        let pivot = members.swap_remove(lightest);
        let source = std::mem::take(&mut rows[pivot]);
        for i in members {
            rows[i] = sum(&rows[i], &source);
            cost += rows[i].len();
            ending[end(&rows[i])].push(i);
            additions.push((i, pivot));
        }
    }
    let (left, mut sets) = (ending.concat(), vec![0; rows.len()]);
    if !left.is_empty() {
        let dense: Vec<_> = left.iter().map(|&i| std::mem::take(&mut rows[i])).collect();
        let vectors = Binary::new(engine).null_vectors(width, &dense);
        (left.into_iter().zip(vectors)).for_each(|(i, word)| sets[i] = word);
    }
    for (i, pivot) in additions.into_iter().rev() {
        sets[pivot] ^= sets[i];
    }
    sets
}
