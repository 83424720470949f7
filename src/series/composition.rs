//! Composition of series, and its transpose, in O(M(n) log n) over any ring: Kinoshita and Li,
//! "Power series composition in near-linear time" (2024).
//!
//! Both read coefficients of a fraction over Q = 1 - y·g(x). Graeffe's step Q(x)·Q(-x) halves the
//! terms needed in x and doubles the degree in y. Q keeps the form 1 + x·y·R, so only R is held: a
//! table with a row for each power of x. With rows twice as wide, a product of tables is one of
//! polynomials, and each level takes seven transforms of 2n points.

use super::blocks::{padded, within};
use crate::poly::multiplier::Operand;
use crate::poly::{Multiplier, add_to, powers, product_range};
use crate::ring::Ring;
use crate::tasks;

/// From this many terms on, a level's transforms are made again rather than kept.
const LEAN: usize = 1 << 18;

/// Copies rows of `width` entries, as far as both sides go. Each side has its own stride.
fn copy_rows<E: Clone>(out: &mut [E], a: &[E], [to, from]: [usize; 2], width: usize) {
    #[inline(always)]
    fn copy<E: Clone>(out: &mut [E], a: &[E], [to, from]: [usize; 2], width: usize) {
        let rows = |len: usize, stride| (len + stride - width) / stride;
        for i in 0..rows(out.len(), to).min(rows(a.len(), from)) {
            out[i * to..][..width].clone_from_slice(&a[i * from..][..width]);
        }
    }
    // Narrow rows need loops of a known length.
    match width {
        1 => copy(out, a, [to, from], 1),
        2 => copy(out, a, [to, from], 2),
        4 => copy(out, a, [to, from], 4),
        8 => copy(out, a, [to, from], 8),
        _ => copy(out, a, [to, from], width),
    }
}

/// One of Graeffe's steps, on an R of `rows` rows of `width` entries.
#[derive(Clone, Copy)]
struct Level {
    rows: usize,
    width: usize,
    multiplier: Multiplier,
}

impl Level {
    fn new(rows: usize, width: usize) -> Self {
        let size = rows.div_ceil(2) * 2 * width;
        let multiplier = Multiplier::exact(2 * size - width - 1, 2, size);
        Self {
            rows,
            width,
            multiplier,
        }
    }

    /// The levels for the terms up to x^`degree`.
    fn all(degree: usize) -> impl Iterator<Item = Self> {
        let count = usize::BITS - degree.leading_zeros();
        (0..count).map(move |k| Self::new(degree >> k, 1 << k))
    }

    /// The first `count` even or odd rows of a table, at twice the width, after `gap` empty ones.
    fn spread<R: Ring>(
        self,
        ring: &R,
        table: &[R::Elem],
        parity: usize,
        [gap, count]: [usize; 2],
    ) -> Vec<R::Elem> {
        let (width, stride) = (self.width, 2 * self.width);
        let mut out = vec![ring.zero(); ((gap + count) * stride).saturating_sub(width)];
        if count > 0 {
            let table = &table[parity * width..];
            copy_rows(&mut out[gap * stride..], table, [stride; 2], width);
        }
        out
    }

    /// The even and the odd rows of R.
    fn halves<R: Ring>(self, ring: &R, table: &[R::Elem]) -> [Vec<R::Elem>; 2] {
        [0, 1].map(|parity| self.spread(ring, table, parity, [0, (self.rows + 1 - parity) / 2]))
    }

    fn prepare<R: Ring>(self, ring: &R, halves: [Vec<R::Elem>; 2]) -> Halves<R::Elem> {
        halves.map(|half| self.multiplier.prepare(ring, half))
    }

    /// Replaces R by the next one, which is 2·odd + y·(x·odd² - even²), and returns its halves.
    fn step<R: Ring>(self, ring: &R, table: &mut Vec<R::Elem>) -> Halves<R::Elem> {
        let (stride, halves) = (2 * self.width, self.halves(ring, table));
        let len = self.rows / 2 * stride;
        table.clear();
        table.extend_from_slice(&halves[1]);
        ring.add_assign(table, &halves[1]);
        table.resize(len, ring.zero());
        let prepared = self.prepare(ring, halves);
        let square = |half, len| (self.multiplier).sum_of_products(ring, [[half, half]], 0..len);
        if len > 0 {
            ring.sub_assign(&mut table[1..], &square(&prepared[0], len - 1));
        }
        if len > stride {
            let square = square(&prepared[1], len - stride - 1);
            ring.add_assign(&mut table[stride + 1..], &square);
        }
        tasks::checkpoint(len);
        prepared
    }

    /// From the coefficients of the top 2·`width` powers of y at the next level, to those of the
    /// top `width` powers at this one: a middle product by Q(-x).
    fn lift<R: Ring>(
        self,
        ring: &R,
        [even, odd]: &Halves<R::Elem>,
        next: &[R::Elem],
    ) -> Vec<R::Elem> {
        let (width, stride, multiplier) = (self.width, 2 * self.width, self.multiplier);
        let prepared = multiplier.prepare(ring, &next[..self.rows.div_ceil(2) * stride]);
        let middle = |half, rows: usize| {
            let range = width - 1..rows * stride - 1;
            multiplier.sum_of_products(ring, [[&prepared, half]], range)
        };
        // Row i holds the result's rows 2i - 1 and 2i.
        let mut out = vec![ring.zero(); (self.rows + 1) * width];
        let mut taken = out.clone();
        copy_rows(&mut out, &next[width..], [stride; 2], width);
        let product = middle(even, self.rows.div_ceil(2));
        copy_rows(&mut taken[width..], &product, [stride; 2], width);
        ring.sub_assign(&mut out, &taken);
        if self.rows > 1 {
            taken.fill(ring.zero());
            copy_rows(
                &mut taken[stride..],
                &middle(odd, self.rows / 2),
                [stride; 2],
                width,
            );
            ring.add_assign(&mut out, &taken);
        }
        out
    }

    /// The rows of P(x)·Q(-x) that have the parity of the last one. P has one row more than R.
    fn project<R: Ring>(
        self,
        ring: &R,
        [even, odd]: &Halves<R::Elem>,
        p: &[R::Elem],
    ) -> Vec<R::Elem> {
        let (stride, multiplier) = (2 * self.width, self.multiplier);
        let (parity, count) = (self.rows % 2, self.rows.div_ceil(2));
        let mut out = self.spread(ring, p, parity, [0, self.rows / 2 + 1]);
        out.resize(out.len() + self.width, ring.zero());
        let mut other = self.spread(ring, p, 1 - parity, [0, count]);
        ring.scale_assign(&mut other, &ring.neg(&ring.one()));
        let same = self.spread(ring, p, parity, [parity, count - parity]);
        let [same, other] = self.prepare(ring, [same, other]);
        let sum =
            multiplier.sum_of_products(ring, [[&same, odd], [&other, even]], 0..count * stride - 1);
        ring.add_assign(&mut out[(1 - parity) * stride + 1..], &sum);
        out
    }
}

/// The even and the odd rows of R, ready for products.
type Halves<E> = [Operand<'static, E>; 2];

/// What a level keeps for the way back.
enum Kept<E: Clone + 'static> {
    Halves(Halves<E>),
    Table(Vec<E>),
}

/// The first R, which is -g/x.
fn first_table<R: Ring>(ring: &R, g: &[R::Elem], len: usize) -> Vec<R::Elem> {
    let mut table = vec![ring.zero(); len - 1];
    ring.sub_assign(&mut table, within(g, 1..len));
    table
}

fn by_graeffe<R: Ring>(ring: &R, f: &[R::Elem], g: &[R::Elem], len: usize) -> Vec<R::Elem> {
    let mut table = first_table(ring, g, len);
    let descend = |level: Level| {
        let lean = (len > LEAN).then(|| Kept::Table(table.clone()));
        let halves = level.step(ring, &mut table);
        (level, lean.unwrap_or(Kept::Halves(halves)))
    };
    let levels: Vec<_> = Level::all(len - 1).map(descend).collect();
    let mut terms = padded(ring, f, 0..1 << levels.len());
    terms.reverse();
    for (level, kept) in levels.into_iter().rev() {
        let halves = match kept {
            Kept::Halves(halves) => halves,
            Kept::Table(table) => level.prepare(ring, level.halves(ring, &table)),
        };
        terms = level.lift(ring, &halves, &terms);
    }
    terms
}

/// f(g) to at most `len` terms, where g(0) = 0.
pub(super) fn compose<R: Ring>(ring: &R, f: &[R::Elem], g: &[R::Elem], len: usize) -> Vec<R::Elem> {
    let g = within(g, 0..len);
    let Some(order) = g.iter().position(|c| !ring.is_zero(c)) else {
        return within(f, 0..len.min(1)).to_vec();
    };
    let f = within(f, 0..len.div_ceil(order));
    if g.len() == order + 1 && !f.is_empty() {
        let mut terms = powers(ring, &g[order], f.len());
        ring.mul_assign(&mut terms, f);
        let mut out = vec![ring.zero(); (f.len() - 1) * order + 1];
        copy_rows(&mut out, &terms, [order, 1], 1);
        return out;
    } else if f.len() > 2 * len.ilog2() as usize {
        return by_graeffe(ring, f, g, len);
    }
    f.iter().rev().fold(Vec::new(), |sum, c| {
        let mut sum = product_range(ring, &sum, g, 0..len);
        add_to(ring, &mut sum, std::slice::from_ref(c));
        sum
    })
}

/// The coefficients of x^(`len` - 1) in the first `len` powers of g, where g(0) = 0.
pub(super) fn last_of_powers<R: Ring>(ring: &R, g: &[R::Elem], len: usize) -> Vec<R::Elem> {
    let (mut table, mut p) = (
        first_table(ring, g, len),
        padded(ring, &[ring.one()], 0..len),
    );
    for level in Level::all(len - 1) {
        p = level.project(ring, &level.step(ring, &mut table), &p);
    }
    p.truncate(len);
    p
}
