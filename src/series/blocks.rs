//! Quotients, exponentials and square roots of series over a ring, block by block.
//!
//! Newton's iteration gives the first block and its inverse. Each later block is transformed once,
//! and what the earlier ones add to it takes one backward transform: van der Hoeven, "Newton's
//! method and FFT trading" (2010), and Harvey, "Faster algorithms for the square root and
//! reciprocal of power series" (2011). A block costs 5, 7 and 4 transforms, where a product takes 3.

use std::any::Any;
use std::cell::Cell;
use std::ops::Range;

use crate::error::{Error, Result};
use crate::poly::multiplier::Operand;
use crate::poly::series::{SeriesDivisor, inverse, reversed};
use crate::poly::{Multiplier, inverses, product_range};
use crate::ring::Ring;
use crate::tasks;

/// The terms of `a` in a range, as far as it has any.
pub(super) fn within<E>(a: &[E], range: Range<usize>) -> &[E] {
    &a[range.start.min(a.len())..range.end.min(a.len())]
}

/// The terms of `a` in a range, with zeros past its end.
pub(super) fn padded<R: Ring>(ring: &R, a: &[R::Elem], range: Range<usize>) -> Vec<R::Elem> {
    let mut terms = Vec::with_capacity(range.len());
    terms.extend_from_slice(within(a, range.clone()));
    terms.resize(range.len(), ring.zero());
    terms
}

/// The images of the integers in a range.
pub(super) fn counting<R: Ring>(ring: &R, range: Range<usize>) -> Vec<R::Elem> {
    range.map(|k| ring.element_of_word(k as u64)).collect()
}

/// The error for a term that has no value in this characteristic.
pub(super) fn blocked_term<R: Ring>(ring: &R, index: usize) -> Error {
    Error::no_solution(format!(
        "the term of degree {index} needs a division by {index}, which is not invertible modulo {}",
        ring.characteristic()
    ))
}

/// The inverses of the integers in a range, which are the degrees of terms.
pub(super) fn reciprocals<R: Ring>(ring: &R, range: Range<usize>) -> Result<Vec<R::Elem>> {
    /// So many inverses, from that of 1, are kept for the last ring that a thread has used.
    const KEPT: usize = 1 << 12;
    thread_local!(static LAST: Cell<Option<Box<dyn Any>>> = const { Cell::new(None) });
    let compute = || {
        inverses(ring, counting(ring, range.clone())).ok_or_else(|| {
            let is_blocked = |&k: &usize| ring.inv(&ring.element_of_word(k as u64)).is_err();
            blocked_term(ring, range.clone().find(is_blocked).unwrap_or(range.start))
        })
    };
    if range.start != 1 || range.len() > KEPT {
        return compute();
    }
    let last = LAST
        .take()
        .and_then(|last| last.downcast::<(R, Vec<R::Elem>)>().ok());
    let last = match last.filter(|last| last.0 == *ring && last.1.len() >= range.len()) {
        Some(last) => last,
        None => Box::new((ring.clone(), compute()?)),
    };
    let found = last.1[..range.len()].to_vec();
    LAST.set(Some(last));
    Ok(found)
}

/// The quotient of `terms` by b, to `len` terms, where `unit` is the inverse of b's constant term.
pub(super) fn quotient<R: Ring>(
    ring: &R,
    mut terms: Vec<R::Elem>,
    b: &[R::Elem],
    unit: &R::Elem,
    len: usize,
) -> Vec<R::Elem> {
    if len == 0 {
        return Vec::new();
    }
    let b = within(b, 0..len);
    terms.resize(len, ring.zero());
    if len.min(2 * b.len()) < ring.division_cutoff() * 3 / 2 {
        terms.reverse();
        [terms, _] = ring.long_division([&[], &terms], &reversed(b, len), unit);
        terms.reverse();
    } else {
        SeriesDivisor::new(ring, b.to_vec(), unit, len, 0).divide(ring, &mut terms, len);
    }
    terms
}

/// 1 / b, likewise. Newton's last step costs as much as if it reached a power of two.
pub(super) fn reciprocal<R: Ring>(
    ring: &R,
    b: &[R::Elem],
    unit: &R::Elem,
    len: usize,
) -> Vec<R::Elem> {
    let (top, overhang) = (
        len.next_power_of_two(),
        ring.engine().cutoffs().product.overhang,
    );
    match len > top / 2 + overhang && len <= top - top / 8 {
        true => quotient(ring, vec![ring.one()], b, unit, len),
        false => inverse(ring, b, unit, len),
    }
}

/// How the terms of an exponential or a square root are found.
enum Route {
    Terms,
    /// One step of Newton's iteration from this many, while a quotient needs no transforms.
    Doubling(usize),
    /// In blocks of this length, which is a power of two.
    Blocks(usize),
}

impl Route {
    fn new<R: Ring>(ring: &R, len: usize) -> Self {
        let c = &ring.engine().cutoffs().series;
        if len < ring.recurrence_cutoff() {
            return Self::Terms;
        } else if len / 2 < ring.division_cutoff() {
            return Self::Doubling(len.div_ceil(2));
        }
        // A block has a fixed cost too, so short series take fewer of them.
        let block = (len / c.blocks).max((len.saturating_mul(c.blocked) / 2).isqrt());
        Self::Blocks(block.next_power_of_two().min(len.next_power_of_two() / 2))
    }
}

/// The g of `len` terms, at least one, with g(0) = 1 and x·g' = a·g. The constant term of `a` is 0,
/// and `reciprocals` holds 1, 1/2, 1/3, ...
pub(super) fn exponential<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    reciprocals: &[R::Elem],
    len: usize,
) -> Vec<R::Elem> {
    let a = within(a, 0..len);
    let is_short = matches!(Route::new(ring, a.len()), Route::Terms);
    let block = match Route::new(ring, len) {
        Route::Blocks(block) if !is_short => block,
        Route::Doubling(known) if !is_short => {
            let mut g = exponential(ring, a, reciprocals, known);
            let carried = product_range(ring, a, &g, known..len);
            let mut ratio = quotient(ring, carried, &g, &ring.one(), len - known);
            ring.mul_assign(&mut ratio, &reciprocals[known - 1..len - 1]);
            g.append(&mut product_range(ring, &ratio, &g, 0..len - known));
            return g;
        }
        _ => {
            let mut g = Vec::with_capacity(len);
            g.push(ring.one());
            for k in 1..len {
                let terms = within(a, 1..k + 1);
                let sum = ring.reversed_dot(terms, &g[k - terms.len()..]);
                g.push(ring.mul(&sum, &reciprocals[k - 1]));
                if k % 64 == 0 {
                    tasks::checkpoint(64 * terms.len() + 64);
                }
            }
            return g;
        }
    };
    // A block h at x^s has (s + x·d/dx)(h / head) = r / head, where r comes from those before it.
    let block = block.min(a.len().next_power_of_two());
    let head = exponential(ring, a, reciprocals, block);
    let count = (len - 1).min(a.len() + block - 2) / block;
    let multiplier = Multiplier::new(2 * block, count, block).worth(2 * block);
    let window = |i: usize| multiplier.prepare(ring, within(a, i * block..(i + 2) * block));
    let windows: Vec<_> = (0..count).map(window).collect();
    let over_head = multiplier.prepare(ring, inverse(ring, &head, &ring.one(), block));
    let mut g = Vec::with_capacity(len);
    g.extend_from_slice(&head);
    let head = multiplier.prepare(ring, head);
    let mut later: Vec<Operand<R::Elem>> = Vec::new();
    while g.len() < len {
        let (start, size) = (g.len(), block.min(len - g.len()));
        let earlier = later.iter().rev().chain([&head]);
        let pairs: Vec<_> = earlier.zip(&windows).map(<[_; 2]>::from).collect();
        let carried = multiplier.sum_of_many(ring, &pairs, block..block + size);
        let mut ratio = multiplier.times(ring, &carried, &over_head, 0..size);
        ring.mul_assign(&mut ratio, &reciprocals[start - 1..][..size]);
        let terms = multiplier.times(ring, &ratio, &head, 0..size);
        g.extend_from_slice(&terms);
        if g.len() < len {
            if later.len() == count {
                later.remove(0);
            }
            later.push(multiplier.prepare(ring, terms));
        }
    }
    g
}

/// The square root of f to `len` terms, at least one. Both begin with 1, and `half` is 1/2.
pub(super) fn square_root<R: Ring>(
    ring: &R,
    f: &[R::Elem],
    half: &R::Elem,
    len: usize,
) -> Vec<R::Elem> {
    let block = match Route::new(ring, len) {
        Route::Blocks(block) => block,
        Route::Doubling(known) => {
            let (mut g, mut rest) = (
                square_root(ring, f, half, known),
                padded(ring, f, known..len),
            );
            ring.sub_assign(&mut rest, &product_range(ring, &g, &g, known..len));
            ring.scale_assign(&mut rest, half);
            g.append(&mut quotient(ring, rest, &g, &ring.one(), len - known));
            return g;
        }
        Route::Terms => {
            let mut g = padded(ring, f, 0..len);
            for k in 1..len {
                let terms = (k - 1) / 2;
                let sum = ring.reversed_dot(&g[1..=terms], &g[k - terms..k]);
                if k % 2 == 0 {
                    g[k] = ring.sub(&g[k], &ring.mul(&g[k / 2], &g[k / 2]));
                }
                g[k] = ring.sub(&ring.mul(&g[k], half), &sum);
            }
            return g;
        }
    };
    let mut g = Vec::with_capacity(len);
    g.extend(square_root(ring, f, half, block));
    let mut doubled = g.clone();
    ring.add_assign(&mut doubled, &g);
    let multiplier = Multiplier::new(2 * block, len.div_ceil(block), block).worth(2 * block);
    let over_doubled = multiplier.prepare(ring, inverse(ring, &doubled, half, block));
    // Modulo x^(2·block) - 1, a product by this has its two halves exchanged.
    let turned = (multiplier.period() == 2 * block && multiplier.wraps(ring))
        .then(|| multiplier.prepare(ring, [vec![ring.zero(); block], doubled].concat()));
    let mut blocks: Vec<Operand<R::Elem>> = Vec::new();
    // What the blocks so far add to the next block of the square.
    let mut carried = product_range(ring, &g, &g, block..len.min(2 * block));
    let mut spilled = Vec::new();
    loop {
        let (start, size) = (g.len(), block.min(len - g.len()));
        let mut rest = padded(ring, f, start..start + size);
        ring.sub_assign(&mut rest, within(&carried, 0..size));
        let terms = multiplier.times(ring, &rest, &over_doubled, 0..size);
        g.extend_from_slice(&terms);
        if g.len() == len {
            return g;
        }
        let Some(turned) = &turned else {
            carried = product_range(ring, &g, &g, g.len()..len.min(g.len() + block));
            continue;
        };
        blocks.push(multiplier.prepare(ring, terms));
        let mirrored = blocks.iter().zip(blocks.iter().rev());
        let mut pairs: Vec<_> = mirrored.map(<[_; 2]>::from).collect();
        pairs.push([turned, &blocks[blocks.len() - 1]]);
        let wanted = (len - g.len()).min(2 * block);
        carried = multiplier.sum_of_many(ring, &pairs, 0..wanted);
        let (low, high) = carried.split_at_mut(block.min(wanted));
        ring.add_assign(low, within(&spilled, 0..wanted));
        // The low half of the turned product is `rest`, and has landed on the high half.
        ring.sub_assign(high, &rest[..high.len()]);
        spilled = high.to_vec();
    }
}
