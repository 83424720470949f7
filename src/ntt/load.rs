//! From words to the forward values of a transform.

use super::transform::Transform;
use crate::simd::{Factor, Lanes, Simd, Small, vectorized};

/// Where a word too wide for a lane is split.
const LOW_BITS: u32 = 32;

/// Loads words that are below the prime.
pub(super) fn load_small<S: Simd>(
    transform: &Transform<Small<S>>,
    a: &[u64],
    _wide: bool,
    cells: &mut [S::Cell],
) {
    let s = transform.simd;
    vectorized!(s, {
        let whole = a.len() / (2 * S::LANES);
        for (cell, words) in cells.iter_mut().zip(a.chunks_exact(2 * S::LANES)) {
            s.put(cell, s.narrow(s.load(words), s.load(&words[S::LANES..])));
        }
        if let Some(cell) = cells.get_mut(whole) {
            let at = 2 * S::LANES * whole;
            s.put(
                cell,
                s.narrow(s.load_at(a, at), s.load_at(a, at + S::LANES)),
            );
        }
    });
}

/// Loads words that are below 2^50, or any words if `wide`.
pub(super) fn load_large<S: Simd, const ROOMY: bool>(
    transform: &Transform<S::Large<ROOMY>>,
    a: &[u64],
    wide: bool,
    cells: &mut [S::Cell],
) {
    let s = transform.simd;
    vectorized!(s, {
        let l = transform.lanes();
        if wide {
            let radix = transform.prime.factor::<S::Large<ROOMY>>(1 << LOW_BITS);
            load::<S, ROOMY>(l, a, Some(l.splat(radix)), cells);
        } else {
            load::<S, ROOMY>(l, a, None, cells);
        }
    });
}

#[inline(always)]
fn load<S: Simd, const ROOMY: bool>(
    l: S::Large<ROOMY>,
    a: &[u64],
    radix: Option<Factor<S::V>>,
    cells: &mut [S::Cell],
) {
    let (s, chunks) = (l.simd(), a.chunks_exact(S::LANES));
    if let Some(cell) = cells.get_mut(chunks.len()) {
        l.put(
            cell,
            lift::<S, ROOMY>(l, s.load_partial(chunks.remainder()), radix),
        );
    }
    for (cell, words) in cells.iter_mut().zip(chunks) {
        l.put(cell, lift::<S, ROOMY>(l, s.load(words), radix));
    }
}

#[inline(always)]
fn lift<S: Simd, const ROOMY: bool>(
    l: S::Large<ROOMY>,
    words: S::V,
    radix: Option<Factor<S::V>>,
) -> S::V {
    let Some(radix) = radix else {
        return l.lift(words);
    };
    // So small a value is settled, once tightened.
    let s = l.simd();
    let low = l.tighten(l.lift(s.and(words, s.splat((1 << LOW_BITS) - 1))));
    l.butterfly(low, l.lift(s.shr(words, LOW_BITS)), radix)[0]
}
