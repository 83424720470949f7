//! The schoolbook product on vectors of 52-bit digits, one block of columns at a time.
//!
//! See Gueron and Krasnov, "Accelerating big integer arithmetic using Intel IFMA extensions" (2016).

use crate::engine::Engine;
use crate::simd::repack::{BLOCK_DIGITS as BLOCK, BLOCK_LIMBS, Repack};
use crate::simd::{Buffer, MAX_TERMS, Sum, dispatch, vectorized};

/// The most limbs that the shorter operand may have.
pub(super) const LONGEST: usize = (MAX_TERMS / BLOCK - 2) * BLOCK_LIMBS;

/// The sums for one block of columns. A back end uses as many as its width needs.
type Tile<V> = [Sum<V>; BLOCK / 2];

/// Fills `out` with the limbs of a · b from the block `first` on, where `b` is the shorter and not
/// empty. The columns left out below would add less than B to that.
pub(super) fn product(engine: &Engine, out: &mut [u64], a: &[u64], b: &[u64], first: usize) {
    dispatch!(engine.token(), |s| vectorized!(
        s,
        kernel(s, out, a, b, first)
    ));
}

#[inline(always)]
fn kernel<S: Repack>(s: S, out: &mut [u64], a: &[u64], b: &[u64], first: usize) {
    let square = std::ptr::eq(a, b);
    let (m, n) = ((16 * a.len()).div_ceil(13), (16 * b.len()).div_ceil(13));
    let padded = m.next_multiple_of(BLOCK) + 2 * BLOCK;
    let mut buffer = Buffer::new(padded + n.next_multiple_of(BLOCK));
    // `x` has a block of zeros on each side of its digits.
    let (x, y) = buffer.split_at_mut(padded);
    x[..BLOCK].fill(0);
    x[padded - BLOCK..].fill(0);
    unpack(s, &mut x[BLOCK..], a);
    if !square {
        unpack(s, y, b);
    }

    let mut carry = 0;
    for (block, out) in (first..).zip(out.chunks_mut(BLOCK_LIMBS)) {
        let column = block * BLOCK;
        let start = (column + 1).saturating_sub(m);
        let mut tile = [s.no_sum(); BLOCK / 2];
        let terms = if column + 1 >= m + n {
            0
        } else if square {
            square_tile(s, &mut tile, x, column, start)
        } else {
            let rows = &y[start..n.min(column + BLOCK)];
            add_rows(s, &mut tile, &x[..column + 2 * BLOCK - start], rows);
            rows.len()
        };
        let mut columns = [[s.zero(); 2]; BLOCK / 2];
        for i in 0..BLOCK / S::LANES {
            columns[i] = s.split(tile[i], terms);
        }
        carry = s.pack(out, &columns[..BLOCK / S::LANES], carry);
    }
}

#[inline(always)]
fn unpack<S: Repack>(s: S, digits: &mut [u64], limbs: &[u64]) {
    for (digits, limbs) in (digits.as_chunks_mut().0.iter_mut()).zip(limbs.chunks(BLOCK_LIMBS)) {
        match limbs.first_chunk::<BLOCK_LIMBS>() {
            Some(whole) => s.unpack(digits, whole),
            None => s.unpack(digits, limbs),
        }
    }
}

/// Adds the first of `rows` times the last block of `x`, the next times the block that lies one
/// digit lower, and so on.
#[inline(always)]
fn add_rows<S: Repack>(s: S, tile: &mut Tile<S::V>, x: &[u64], rows: &[u64]) {
    let x = &x[x.len() + 1 - BLOCK - rows.len()..];
    // Two vectors at a time, so that the sums stay in registers.
    for (i, sums) in tile[..BLOCK / S::LANES]
        .as_chunks_mut()
        .0
        .iter_mut()
        .enumerate()
    {
        let (mut x, mut rows) = (
            &x[2 * i * S::LANES..][..rows.len() + 2 * S::LANES - 1],
            rows,
        );
        // Odd rows have their own sums, which hides the latency of the multiply-add.
        let mut odd = [s.no_sum(); 2];
        while let (Some(start), [y, z, rest @ ..]) = (x.len().checked_sub(2 * S::LANES + 1), rows) {
            add_row(s, sums, &x[start..][1..], *y);
            add_row(
                s,
                if S::FAST_MAC { &mut odd } else { sums },
                &x[start..],
                *z,
            );
            (x, rows) = (&x[..x.len() - 2], rest);
        }
        if let [y] = rows {
            add_row(s, sums, x, *y);
        }
        *sums = [add_sums(s, sums[0], odd[0]), add_sums(s, sums[1], odd[1])];
    }
}

#[inline(always)]
fn add_row<S: Repack>(s: S, sums: &mut [Sum<S::V>; 2], window: &[u64], y: u64) {
    sums[0] = s.mac(sums[0], s.load(window), s.splat(y));
    sums[1] = s.mac(sums[1], s.load(&window[S::LANES..]), s.splat(y));
}

#[inline(always)]
fn add_sums<S: Repack>(s: S, a: Sum<S::V>, b: Sum<S::V>) -> Sum<S::V> {
    let (low, high) = (s.add(a.low, b.low), s.add(a.high, b.high));
    Sum { low, high }
}

/// Sums the products above the diagonal from row `start` on, doubles them and adds the diagonal.
/// Returns the number of terms.
#[inline(always)]
fn square_tile<S: Repack>(
    s: S,
    tile: &mut Tile<S::V>,
    x: &[u64],
    column: usize,
    start: usize,
) -> usize {
    const STAIR: [[u64; BLOCK]; 2] = [[0; BLOCK], [u64::MAX; BLOCK]];
    let middle = column / 2;
    add_rows(
        s,
        tile,
        &x[..column + 2 * BLOCK - start],
        &x[BLOCK + start..BLOCK + middle],
    );
    // The next rows cross the diagonal within this block.
    let near = &x[BLOCK / 2 + middle..][..BLOCK + BLOCK / 2];
    for row in 0..BLOCK / 2 {
        let y = s.splat(near[BLOCK / 2 + row]);
        for i in 0..BLOCK / S::LANES {
            let above = s.load(&STAIR.as_flattened()[BLOCK - 1 - 2 * row + i * S::LANES..]);
            let window = s.load(&near[BLOCK / 2 - row + i * S::LANES..]);
            tile[i] = s.mac(tile[i], s.and(window, above), y);
        }
    }
    for i in 0..BLOCK / S::LANES {
        let diagonal = s.zip(s.load(&near[BLOCK / 2 + i / 2 * S::LANES..]), s.zero())[i % 2];
        tile[i] = s.mac(add_sums(s, tile[i], tile[i]), diagonal, diagonal);
    }
    2 * (middle - start + BLOCK / 2) + 1
}
