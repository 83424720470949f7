//! Hensel lifting of f = g·h by one digit at a time, in a base q of about 40 bits.
//!
//! Each digit of g and of h is a polynomial of words. Digit t solves g\[t\]·h\[0\] + g\[0\]·h\[t\]
//! = c modulo q, where c takes the carry and the products of the earlier digits from f\[t\]. Those
//! digits are kept transformed, so a step costs a few transforms and t pointwise products. No long
//! integer appears, and a lifting can be resumed at no extra cost.

use std::ops::Range;

use super::newton::{Iterate, Residues};
use crate::ntt::{Family, Frame, Shape, Sink, Spectrum};
use crate::poly::{Divisor, Factor, Reduction, product_range};
use crate::ring::{Ring, Zn};
use crate::simd::{DIGIT_BITS, MAX_LANES, MAX_TERMS, Simd, dispatch, vectorized};
use crate::word::wide;

/// The most digits that are lifted in this way.
pub(super) const MOST_DIGITS: usize = 512;

/// Sums of products of digits stay below two to this power, which two transform primes hold.
const SUM_BITS: u32 = 95;

/// The bits that the base may have, for f of this degree. Then a carry fits in a word too.
pub(super) fn base_bits(degree: usize) -> u32 {
    let terms = (degree as u64 / 2 + 1) * MOST_DIGITS as u64;
    (SUM_BITS - terms.next_power_of_two().ilog2()) / 2
}

/// The digits of g and of h, ready to be multiplied exactly.
enum Store {
    /// In the form of [`Simd::digit`], one after another. A vector of zeros lies on each side of
    /// each digit of h.
    Plain([Vec<u64>; 2]),
    Spectra(Frame<'static>, Vec<[Spectrum; 2]>),
}

/// Adds the coefficients of a convolution modulo two primes to some sums.
struct Adder<'a, S> {
    s: S,
    first_prime: u64,
    sums: std::slice::ChunksMut<'a, u128>,
}

impl<S: Simd> Sink<S, 2> for Adder<'_, S> {
    #[inline(always)]
    fn take(&mut self, [low, high]: [S::V; 2], _: usize) {
        let (low, high) = (self.s.to_array(low), self.s.to_array(high));
        for (i, sum) in self.sums.next().into_iter().flatten().enumerate() {
            *sum += wide(high[i], self.first_prime) + u128::from(low[i]);
        }
    }
}

fn drain<S: Simd>(s: S, frame: Frame, pairs: &[[&Spectrum; 2]], sums: &mut [u128]) {
    let (residues, range) = (&frame.sum_of_products(pairs), 0..sums.len());
    let (first_prime, sums) = (frame.family().prime(0), sums.chunks_mut(S::LANES));
    vectorized!(
        s,
        residues.drain(
            s,
            range,
            &mut Adder {
                s,
                first_prime,
                sums
            }
        )
    );
}

fn append<S: Simd>(_: S, words: &mut Vec<u64>, digit: &[u64], len: usize) {
    let end = words.len() + len;
    words.extend(digit.iter().map(|&x| S::scalar_digit(x)));
    words.resize(end, 0);
}

/// Adds the product of digit i of g and digit `total - i` of h, for each i.
fn schoolbook<S: Simd>(
    s: S,
    [g, h]: &[Vec<u64>; 2],
    [short, long]: [usize; 2],
    (indices, total): (impl Iterator<Item = usize> + Clone, usize),
    sums: &mut [u128],
) {
    vectorized!(s, {
        for (at, sums) in (0usize..).step_by(S::LANES).zip(sums.chunks_mut(S::LANES)) {
            let terms = (at + 1).saturating_sub(long)..short.min(at + S::LANES);
            let (mut indices, mut is_done) = (indices.clone(), false);
            while !is_done {
                let (mut sum, mut count) = (s.no_sum(), 0);
                while count + terms.len() <= MAX_TERMS {
                    let Some(i) = indices.next() else {
                        is_done = true;
                        break;
                    };
                    let start = (total - i) * (long + MAX_LANES) + MAX_LANES + at + 1 - terms.end;
                    let windows = h[start..][..terms.len() + S::LANES - 1].windows(S::LANES);
                    for (window, &x) in windows.zip(g[i * short..][terms.clone()].iter().rev()) {
                        sum = s.mac(sum, s.load(window), s.splat(x));
                    }
                    count += terms.len();
                }
                let [low, high] = s.split(sum, count);
                let (low, high) = (s.to_array(low), s.to_array(high));
                for (i, sum) in sums.iter_mut().enumerate() {
                    *sum += u128::from(high[i]) << DIGIT_BITS | u128::from(low[i]);
                }
            }
        }
    });
}

/// The state of one lifting. g is no longer than h.
pub(super) struct Digitwise {
    g: Reduction<Zn>,
    inverse: Factor<Zn>,
    h: Vec<u64>,
    /// For quotients by g, if it is long.
    divisor: Option<Divisor<Zn>>,
    store: Store,
    /// The carry out of the digits so far, of which the last is not yet counted.
    pending: Vec<u128>,
}

impl Digitwise {
    /// From the factors modulo q and the first digit of f, for about `steps` more digits.
    pub(super) fn new(ring: &Zn, start: &Iterate<u64>, h: &[u64], steps: usize) -> Self {
        let (engine, degree) = (ring.engine(), start.g.len() + h.len() - 2);
        let is_long = start.g.len()
            > engine
                .cutoffs()
                .integer_factor
                .lift_transform
                .min(MAX_TERMS);
        let store = if is_long {
            let shape = Shape::Linear(degree + 1);
            let family = Family::shared((0, 1 << SUM_BITS), shape.longest());
            Store::Spectra(
                Frame::new(engine.token(), family, shape, ring.modulus() - 1),
                Vec::new(),
            )
        } else {
            Store::Plain([Vec::new(), vec![0; MAX_LANES]])
        };
        let g = Reduction::new(ring, start.g.clone());
        let divisor = || Divisor::new(ring, &start.g, h.len() - 1).expect("g is monic");
        let mut this = Self {
            inverse: g.factor(start.inverse.clone(), steps),
            divisor: (!g.has_table()).then(divisor),
            g,
            h: h.to_vec(),
            store,
            pending: vec![0; degree],
        };
        this.push([&start.g, h]);
        this.add_products(0..1, 1, 0);
        this
    }

    /// The carry, which with the digits so far is enough to resume from.
    pub(super) fn into_carry(self) -> Vec<u128> {
        self.pending
    }

    /// Takes a new lifting to where an earlier one ended, given all the digits of g and of h.
    pub(super) fn resume(&mut self, [g, h]: [&[u64]; 2], carry: Vec<u128>) {
        let digits = g.chunks(self.g.degree()).zip(h.chunks(self.h.len() - 1));
        digits.skip(1).for_each(|(g, h)| self.push([g, h]));
        self.pending = carry;
    }

    fn push(&mut self, [g, h]: [&[u64]; 2]) {
        match &mut self.store {
            Store::Spectra(frame, digits) => digits.push([g, h].map(|a| frame.spectrum(a))),
            Store::Plain([short, long]) => dispatch!(self.g.ring().engine().token(), |s| {
                append(s, short, g, self.g.degree() + 1);
                append(s, long, h, self.h.len() + MAX_LANES);
            }),
        }
    }

    /// Adds g\[i\]·h\[total - i\] to what is pending, for i in steps through a range.
    fn add_products(&mut self, range: Range<usize>, step: usize, total: usize) {
        let (token, sums) = (self.g.ring().engine().token(), &mut self.pending[..]);
        let (lens, indices) = ([self.g.degree() + 1, self.h.len()], range.step_by(step));
        match &self.store {
            _ if indices.len() == 0 => {}
            Store::Plain(digits) => {
                dispatch!(token, |s| schoolbook(
                    s,
                    digits,
                    lens,
                    (indices, total),
                    sums
                ));
            }
            Store::Spectra(frame, digits) => {
                let pairs: Vec<_> = indices
                    .map(|i| [&digits[i][0], &digits[total - i][1]])
                    .collect();
                dispatch!(token, |s| drain(s, *frame, &pairs, sums));
            }
        }
    }

    /// Digit t of g and of h, without their leading terms, from that of f. They come in order,
    /// from 1.
    pub(super) fn step(&mut self, t: usize, f: &[u64]) -> [Vec<u64>; 2] {
        let q = *self.g.ring().word();
        // What is pending is a digit of f and q times the carry.
        (self.pending.iter_mut()).for_each(|sum| *sum = q.div_rem(*sum).0.into());
        self.add_products(1..t, 1, t);
        let (ring, degree) = (self.g.ring(), self.g.degree());
        let sums = f.iter().zip(&self.pending);
        let mut c: Vec<_> = sums.map(|(&x, &sum)| q.sub(x, q.div_rem(sum).1)).collect();
        let mut g = self.g.mul_by(&self.g.reduce(c.clone()), &self.inverse);
        g.resize(degree, 0);
        let top = product_range(ring, &g, &self.h, degree..f.len());
        ring.sub_assign(&mut c[degree..], &top);
        let h = match &self.divisor {
            Some(divisor) => divisor.quotient(ring, &c),
            None => std::mem::take(&mut ring.divide(&c, self.g.modulus())[0]),
        };
        self.push([&g, &h]);
        self.add_products(0..t + 1, t, t);
        [g, h]
    }
}
