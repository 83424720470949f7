//! Operands prepared once for many products: kept transformed, if they are long enough.

use super::limbs::{add, add_limb, assign, sub, sub_limb, with_scratch};
use super::mul::{mul_high, mul_into, mul_low};
use super::transform::Convolution;
use crate::engine::Engine;
use crate::ntt::Spectrum;

/// A transformed operand, for products with numbers of at most `other` limbs.
struct Image {
    convolution: Convolution,
    spectrum: Spectrum,
    other: usize,
}

impl Image {
    fn new(convolution: Convolution, limbs: &[u64], other: usize) -> Self {
        let spectrum = convolution.prepare(limbs);
        Self {
            convolution,
            spectrum,
            other,
        }
    }

    /// Whether `b` fits, and is not so short that another route is faster.
    fn suits(&self, b: &[u64]) -> bool {
        (self.other / 4 + 1..=self.other).contains(&b.len())
    }

    fn times(&self, out: &mut [u64], b: &[u64]) {
        self.convolution.times(out, b, &self.spectrum);
    }
}

/// A number to be multiplied by many others.
pub(crate) struct Factor {
    limbs: Vec<u64>,
    image: Option<Image>,
}

impl Factor {
    /// Prepares `limbs` for products with numbers of about `other` limbs. Longer ones gain nothing.
    pub(crate) fn new(engine: &Engine, limbs: Vec<u64>, other: usize) -> Self {
        Self::with_cutoff(
            engine,
            limbs,
            other,
            engine.cutoffs().integer.prepared_transform,
        )
    }

    /// The same for products of which only one half is wanted.
    pub(super) fn for_halves(engine: &Engine, limbs: Vec<u64>, other: usize) -> Self {
        Self::with_cutoff(
            engine,
            limbs,
            other,
            engine.cutoffs().integer.half_transform,
        )
    }

    fn with_cutoff(engine: &Engine, limbs: Vec<u64>, other: usize, cutoff: usize) -> Self {
        let shorter = limbs.len().min(other);
        let image = (shorter >= cutoff).then(|| {
            let convolution = Convolution::exact(engine, limbs.len() + other - 1, shorter);
            Image::new(convolution, &limbs, other)
        });
        Self { limbs, image }
    }

    pub(crate) fn limbs(&self) -> &[u64] {
        &self.limbs
    }

    fn image_for(&self, b: &[u64]) -> Option<&Image> {
        self.image.as_ref().filter(|image| image.suits(b))
    }

    /// out = self · b, where `out` is as long as both together.
    pub(crate) fn mul_into(&self, engine: &Engine, out: &mut [u64], b: &[u64]) {
        match self.image_for(b) {
            Some(image) => image.times(out, b),
            None => mul_into(engine, out, &self.limbs, b),
        }
    }

    /// Sets `out` to the highest limbs of self · b, or seldom to one less.
    pub(super) fn mul_high(&self, engine: &Engine, out: &mut [u64], b: &[u64]) {
        let Some(image) = self.image_for(b) else {
            return mul_high(engine, out, &self.limbs, b);
        };
        with_scratch(self.limbs.len() + b.len(), |full| {
            image.times(full, b);
            out.copy_from_slice(&full[full.len() - out.len()..]);
        });
    }

    /// Subtracts self · b from `a`, modulo B to the length of `a`, which the product reaches.
    fn sub_low(&self, engine: &Engine, a: &mut [u64], b: &[u64]) {
        let b = &b[..b.len().min(a.len())];
        with_scratch(a.len(), |low| {
            match self.image_for(b) {
                Some(image) => image.times(low, b),
                None => mul_low(engine, low, &self.limbs, b),
            }
            sub(a, low);
        });
    }
}

/// A number of n limbs, whose multiples are taken from numbers that they nearly cancel.
///
/// The difference has n + 1 limbs, so the product is needed only modulo B^period - 1 for a period
/// of that length. Periods are powers of two: a shorter one serves too, beside a product of low limbs
/// for the rest.
pub(super) struct Canceller {
    whole: Factor,
    wrapped: Option<Box<Wrapped>>,
}

struct Wrapped {
    period: usize,
    image: Image,
    /// The lowest limbs, as many as the period lacks.
    low: Factor,
}

impl Canceller {
    /// Prepares `limbs` for multipliers of about `other` limbs.
    pub(super) fn new(engine: &Engine, limbs: &[u64], other: usize) -> Self {
        let len = limbs.len() + 1;
        let lacking = |period: usize| len.saturating_sub(period);
        // In points, of which a truncated transform costs a little more.
        let cost =
            |&period: &usize| period + 9 * (lacking(period) + lacking(period).min(other)) / 8;
        let period = (limbs.len().min(other) >= engine.cutoffs().integer.wrap_around)
            .then(|| [len, len.div_ceil(2)].map(Convolution::period))
            .and_then(|periods| periods.into_iter().min_by_key(cost))
            .filter(|period| cost(period) < cost(&0));
        let wrapped = period.map(|period| {
            let convolution = Convolution::wrapping(engine, period, period.min(other).min(len));
            let low = limbs[..lacking(period)].to_vec();
            Box::new(Wrapped {
                period,
                image: with_folded(limbs, period, |limbs| Image::new(convolution, limbs, other)),
                low: Factor::for_halves(engine, low, lacking(period).min(other)),
            })
        });
        let other = if wrapped.is_some() { 0 } else { other.min(len) };
        let whole = Factor::for_halves(engine, limbs.to_vec(), other);
        Self { whole, wrapped }
    }

    pub(super) fn limbs(&self) -> &[u64] {
        self.whole.limbs()
    }

    /// Sets the low n + 1 limbs of `a` to a - self · q, which must lie in [0, B^(n+1) / 2).
    pub(super) fn cancel(&self, engine: &Engine, a: &mut [u64], q: &[u64]) {
        let len = self.limbs().len() + 1;
        let Some(wrapped) = self
            .wrapped
            .as_ref()
            .filter(|wrapped| wrapped.image.suits(q))
        else {
            return self.whole.sub_low(engine, &mut a[..len], q);
        };
        let period = wrapped.period;
        with_scratch(2 * period, |scratch| {
            let (rest, product) = scratch.split_at_mut(period);
            with_folded(q, period, |q| wrapped.image.times(product, q));
            fold(rest, a);
            let borrow = sub(rest, product);
            sub_limb(rest, borrow.into());
            if rest.iter().all(|&limb| limb == u64::MAX) {
                rest.fill(0);
            }
            if period >= len {
                return a[..len].copy_from_slice(&rest[..len]);
            }
            // The difference is rest + high · (B^period - 1), and its low limbs tell `high`.
            let (low, high) = (&mut a[..len - period], &mut product[..len - period]);
            wrapped.low.sub_low(engine, low, q);
            high.copy_from_slice(&rest[..len - period]);
            sub(high, low);
            a[..period].copy_from_slice(rest);
            a[period..len].copy_from_slice(high);
            sub(&mut a[..len], high);
        });
    }
}

/// Sets `out` to `a` modulo B^n - 1, where n is its length.
fn fold(out: &mut [u64], a: &[u64]) {
    let (first, rest) = a.split_at(out.len().min(a.len()));
    assign(out, first);
    for part in rest.chunks(out.len()) {
        let carry = add(out, part);
        add_limb(out, carry.into());
    }
}

/// Runs `work` on a number of at most `period` limbs that equals `a` modulo B^`period` - 1.
fn with_folded<T>(a: &[u64], period: usize, work: impl FnOnce(&[u64]) -> T) -> T {
    if a.len() <= period {
        return work(a);
    }
    with_scratch(period, |folded| {
        fold(folded, a);
        work(folded)
    })
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::integer::{from_limbs, to_limbs};
    use crate::testing::{for_each_route, limbs, natural};

    #[test]
    fn a_multiple_cancels_around_each_period() {
        for_each_route(100, |engine, rng| {
            let spread = [6, 150][rng.random_range(0..2)];
            let n = (128 << rng.random_range(0..3)) - 3 + rng.random_range(0..spread);
            let other = rng.random_range(1..2 * n);
            let (d, q) = (limbs(rng, n), limbs(rng, other));
            let canceller = Canceller::new(engine, &d, other + rng.random_range(0..3));
            for rest in [0, 70, 64 * n + 63].map(|bits| natural(rng, bits)) {
                let mut a = to_limbs(&(from_limbs(&d) * from_limbs(&q) + &rest));
                a.resize(n + other + 1, 0);
                canceller.cancel(engine, &mut a, &q);
                assert_eq!(from_limbs(&a[..=n]), rest);
            }
        });
    }
}
