//! One coefficient of a rational function: Bostan and Mori, "A simple and fast algorithm for
//! computing the N-th term of a linearly recurrent sequence" (2021).
//!
//! P(x)/Q(x) = P(x)Q(-x)/V(x²), so the even or the odd part of that numerator over V halves the
//! index. The products are taken on even and odd parts, in seven transforms as long as Q.

use num_bigint::BigUint;

use crate::error::Result;
use crate::ntt::Shape;
use crate::poly::Multiplier;
use crate::ring::{Ring, Transforms};
use crate::tasks::{self, Stage};

/// The even or the odd coefficients, after `zeros` zeros.
fn part<R: Ring>(ring: &R, a: &[R::Elem], parity: usize, zeros: usize) -> Vec<R::Elem> {
    let mut part = Vec::with_capacity(a.len() / 2 + 2);
    part.resize(zeros, ring.zero());
    let (pairs, last) = a.as_chunks::<2>();
    part.extend(pairs.iter().map(|pair| pair[parity].clone()));
    part.extend(last.first().filter(|_| parity == 0).cloned());
    part
}

/// The first `len` coefficients of the next fraction. Neither they nor `p` outnumber those of `q`.
fn halve<R: Ring>(
    ring: &R,
    [p, q]: &[Vec<R::Elem>; 2],
    is_odd: bool,
    len: usize,
) -> [Vec<R::Elem>; 2] {
    let (multiplier, shift) = (
        Multiplier::exact(q.len(), 2, q.len() / 2 + 1),
        is_odd.into(),
    );
    let odd = part(ring, q, 1, 0);
    let mut twisted = vec![ring.zero(); odd.len() + 1];
    ring.sub_assign(&mut twisted[1..], &odd);
    let [even, odd, twisted] =
        [part(ring, q, 0, 0), odd, twisted].map(|a| multiplier.prepare(ring, a));
    let below = multiplier.sum_of_products(ring, [[&even, &even], [&odd, &twisted]], 0..len);
    drop(odd);
    // The odd part comes out times x.
    let [same, other] = [part(ring, p, shift, shift), part(ring, p, 1 - shift, 0)]
        .map(|a| multiplier.prepare(ring, a));
    let wanted = shift..(shift + len).min(q.len());
    let above = multiplier.sum_of_products(ring, [[&same, &even], [&other, &twisted]], wanted);
    [above, below]
}

/// The coefficient of x^`index` in p/q, as a numerator and a denominator. `p` is no longer than `q`.
/// `watch` sees each denominator with the number of steps that are left, and may refuse it.
pub(super) fn coefficient<R: Ring>(
    ring: &R,
    mut fraction: [Vec<R::Elem>; 2],
    index: &BigUint,
    watch: impl Fn(&[R::Elem], u64) -> Result<()>,
) -> Result<[R::Elem; 2]> {
    let (steps, stage) = (index.bits(), Stage::new("halvings", index.bits() as usize));
    // Only the coefficients up to what is left of the index matter.
    let top = steps.saturating_sub(31);
    let head = u32::try_from(index >> top).unwrap_or(u32::MAX) as usize;
    let needed = |done: u64| {
        done.checked_sub(top)
            .map_or(usize::MAX, |k| (head >> k) + 1)
    };
    (fraction.iter_mut()).for_each(|part| part.truncate(needed(0)));
    for step in 0..steps {
        watch(&fraction[1], steps - step)?;
        tasks::checkpoint(16 * fraction[1].len());
        let len = fraction[1].len().min(needed(step + 1));
        fraction = halve(ring, &fraction, index.bit(step), len);
        stage.advance(1);
    }
    Ok(fraction.map(|part| part.into_iter().next().unwrap_or(ring.zero())))
}

/// Takes the steps in which no coefficient can be dropped, if the ring can take them on the values
/// of the fraction, in four transforms each. It returns what is left of the index.
pub(super) fn on_values<R: Ring>(
    ring: &R,
    [p, q]: &mut [Vec<R::Elem>; 2],
    index: &BigUint,
) -> Option<BigUint> {
    let kept = u64::from((q.len() / 4).max(1).ilog2());
    let steps = index.bits().checked_sub(kept + 1).filter(|&n| n > 1)? as usize;
    let transforms = ring.transforms(Shape::Linear(2 * q.len()), 1, q.len().max(1 << 12))?;
    // Halving N upward is halving N - 1 downward.
    let (less, stage) = (index - 1u8, Stage::new("halvings", steps));
    let mut odd = (0..steps).map(|step| {
        stage.advance(1);
        !less.bit(step as u64)
    });
    p.resize(q.len(), ring.zero());
    let is_done = transforms.halve([p, q], &mut odd);
    is_done.then(|| (less >> steps) + 1u8)
}
