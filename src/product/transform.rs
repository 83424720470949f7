//! The product modulo a word on the number-theoretic transform, with as few points as will do.

use super::Window;
use crate::ntt::{Convolver, Shape};
use crate::simd::reserve;

/// `smaller` computes a short part of the product by whatever route is best.
pub(crate) fn transform_product(
    convolver: &Convolver,
    window: &Window<u64>,
    smaller: impl FnOnce(&Window<u64>) -> Vec<u64>,
) -> Vec<u64> {
    let (Window { long, short, range }, full) = (window, window.full_len());
    if let Some(block) = Shape::block(long.len(), short.len()) {
        return in_blocks(convolver, window, block);
    }
    let whole = |shape| convolver.frame(shape, short.len()).product(long, short);

    // What wraps around may land below the range.
    let period = Shape::period(range.end.max(full - range.start));
    if period < full {
        return convolver.read(&whole(Shape::Cyclic(period)), range.clone());
    }

    // Just past a power of two, let the top wrap around, and find it by itself.
    let period = Shape::period(full.div_ceil(2));
    let overhang = convolver.engine().cutoffs().product.overhang;
    if (long.len()..full).contains(&period) && full - period <= period.min(period / 32 + overhang) {
        let top = smaller(&window.part(period..full));
        let mut out = reserve(range.len());
        convolver.append(
            &mut out,
            &whole(Shape::Cyclic(period)),
            range.start..range.end.min(period),
        );
        convolver
            .vectors()
            .sub_assign(&mut out, top.get(range.start..).unwrap_or_default());
        out.extend_from_slice(&top[..range.end.saturating_sub(period)]);
        return out;
    }
    convolver.read(&whole(Shape::Linear(full)), range.clone())
}

/// Overlap and save: each block of the result is a middle product by the short operand.
fn in_blocks(convolver: &Convolver, window: &Window<u64>, block: usize) -> Vec<u64> {
    let Window { long, short, range } = window;
    let frame = convolver.frame(Shape::Cyclic(block + short.len() - 1), short.len());
    let (spectrum, mut out) = (frame.spectrum(short), reserve(range.len()));
    for start in range.clone().step_by(block) {
        let (end, first) = (
            range.end.min(start + block),
            (start + 1).saturating_sub(short.len()),
        );
        let product = frame.times(&long[first..end.min(long.len())], &spectrum);
        convolver.append(&mut out, &product, start - first..end - first);
    }
    out
}
