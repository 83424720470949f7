//! The product of small matrices with long entries: one transform for each entry.

use super::dense::{Slab, interleave};
use super::plan::Sizes;
use crate::ntt::Shape;
use crate::poly::Multiplier;
use crate::ring::Ring;
use crate::tasks;

/// The setting for the entries' products.
pub(super) fn multiplier(sizes: &Sizes) -> Multiplier {
    let ([m, k, n], shorter) = (sizes.dimensions, sizes.shorter());
    let multiplier = match sizes.len() <= Shape::period(sizes.period()) {
        true => Multiplier::exact(sizes.len(), k, shorter),
        false => Multiplier::new(sizes.period(), k, shorter),
    };
    // The more often a transform is used, the sooner it pays.
    multiplier.worth(shorter * (3 * m * k * n / (m * k + k * n + m * n)).min(4))
}

/// The coefficients of a · b that `sizes` names.
pub(super) fn product<R: Ring>(
    ring: &R,
    a: Slab<R::Elem>,
    b: Slab<R::Elem>,
    sizes: &Sizes,
) -> Vec<R::Elem> {
    let ([m, k, n], multiplier, is_long) =
        (sizes.dimensions, multiplier(sizes), sizes.is_long(ring));
    let [left, right] = [a, b].map(|a| {
        tasks::map(is_long, 0..a.size(), |at| {
            multiplier.prepare(ring, a.entry(at))
        })
    });
    let entries = tasks::map(is_long, 0..m * n, |at| {
        tasks::checkpoint(k * sizes.period());
        let pair = |t| [&left[at / n * k + t], &right[t * n + at % n]];
        multiplier.sum_of_many(ring, &Vec::from_iter((0..k).map(pair)), sizes.range.clone())
    });
    drop((left, right));
    interleave(ring, &entries, sizes.range.len())
}
