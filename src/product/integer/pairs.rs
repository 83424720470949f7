//! Products by transforms, for coefficients of up to 94 bits: no tables, and one pass each way.

use std::ops::Range;

use num_bigint::BigInt;
use num_traits::Signed;

use super::{Operands, Size};
use crate::engine::Engine;
use crate::integer::{new_list, push_limbs};
use crate::multimod::Threads;
use crate::ntt::{Halves, Shape, SignedFrame, SignedResidues};
use crate::product::Window;
use crate::simd::{Buffer, MAX_LANES};

/// The results that are made together, within the first cache.
const RUN: usize = if cfg!(test) { 40 } else { 512 };

/// Operands that have been read for this route.
pub(crate) struct Pairs<'a> {
    /// Every coefficient that is not zero is counted as the largest.
    pub(crate) operands: Operands<'a>,
    frame: SignedFrame,
    long: Halves,
    /// None in a square.
    short: Option<Halves>,
}

impl<'a> Pairs<'a> {
    /// Fails if a coefficient is too large, or if one operand is far the longer.
    pub(crate) fn read(engine: &Engine, window: &'a Window<BigInt>) -> Option<Self> {
        let Window { long, short, range } = window;
        if long[0].bits() > Halves::BITS.into() || Shape::block(long.len(), short.len()).is_some() {
            return None;
        }
        let (halves, size) = read(long)?;
        let other = if std::ptr::eq(*long, *short) {
            None
        } else {
            Some(read(short)?)
        };
        let sizes = [size, other.as_ref().map_or(size, |other| other.1)];
        // What wraps around may land below the range.
        let full = window.full_len();
        let shape = match Shape::period(range.end.max(full - range.start)) {
            period if period < full => Shape::Cyclic(period),
            _ => Shape::Linear(full),
        };
        let bits = (sizes[0].bits + sizes[1].bits) as u32;
        Some(Self {
            operands: Operands { window, sizes },
            frame: SignedFrame::new(engine, shape, short.len(), bits)?,
            long: halves,
            short: other.map(|other| other.0),
        })
    }

    /// The time of [`Self::product`].
    pub(crate) fn cost(&self, engine: &Engine) -> f64 {
        let (c, points) = (&engine.cutoffs().integer_product, self.frame.points());
        let levels = points as f64 * f64::from(points.ilog2());
        self.frame.primes() as f64 * (levels * c.level as f64 + c.prime as f64)
    }

    pub(crate) fn product(&self, engine: &Engine) -> Vec<BigInt> {
        let residues = self.frame.product(&self.long, self.short.as_ref());
        let range = &self.operands.window.range;
        Threads::new(engine, 64 * range.len()).by_columns(range.len(), &|part| {
            integers(&residues, range.start + part.start..range.start + part.end)
        })
    }
}

fn read(values: &[BigInt]) -> Option<(Halves, Size)> {
    let (mut all, mut nonzero, mut longest) = (0, 0, 0);
    let halves = Halves::new(values.iter().map(|x| {
        let mut limbs = x.iter_u64_digits();
        let (len, low) = (limbs.len(), limbs.next().unwrap_or(0));
        let size = u128::from(limbs.next().unwrap_or(0)) << 64 | u128::from(low);
        (all, nonzero) = (all | size, nonzero + usize::from(len > 0));
        longest = longest.max(len);
        let sign = -i128::from(x.is_negative());
        (size as i128 ^ sign).wrapping_sub(sign)
    }));
    let bits = u64::from(u128::BITS - all.leading_zeros());
    let total = bits * nonzero as u64;
    (longest <= 2 && bits <= Halves::BITS.into()).then_some((
        halves,
        Size {
            bits,
            total,
            nonzero,
        },
    ))
}

fn integers(residues: &SignedResidues, range: Range<usize>) -> Vec<BigInt> {
    let stride = range.len().min(RUN).next_multiple_of(MAX_LANES);
    let (mut out, mut planes) = (new_list(range.len()), Buffer::new(4 * stride));
    for start in range.clone().step_by(RUN) {
        let count = RUN.min(range.end - start);
        residues.write(start..start + count, &mut planes);
        let [low, middle, high, signs] = [0, 1, 2, 3].map(|i| &planes[i * stride..][..count]);
        for i in 0..count {
            push_limbs(&mut out, signs[i] != 0, &[low[i], middle[i], high[i]]);
        }
    }
    out
}
