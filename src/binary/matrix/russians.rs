//! The product by the method of the Four Russians.

use super::panels::{Line, Panels, WIDTH, WORDS};
use crate::binary::Binary;
use crate::simd::{Buffer, Vector, dispatch, vectorized};
use crate::tasks;
use crate::view::{Update, View, ViewMut};

/// All the sums of each four of 64 lines. At 16 KiB, they stay in the first cache.
pub(super) struct Tables(Buffer);

impl Tables {
    pub(super) fn new() -> Self {
        Self(Buffer::new(16 * 16 * WORDS))
    }

    /// Adds to each line of `out` those of at most 64 `sources` that the bits of its selector name.
    pub(super) fn add_selected(
        &mut self,
        binary: Binary,
        out: &mut [Line],
        selectors: &[u64],
        sources: &[Line],
    ) {
        tasks::checkpoint(16 * out.len());
        let tables = &mut self.0.as_chunks_mut().0.as_chunks_mut().0[..16];
        dispatch!(binary.engine.token(), |s| vectorized!(s, {
            fill(s, tables, sources);
            match sources.len() {
                ..=16 => look_up(s, out, selectors, &tables[..4]),
                17..=32 => look_up(s, out, selectors, &tables[..8]),
                _ => look_up(s, out, selectors, tables),
            }
        }));
    }
}

/// A table without sources gets only its empty sum, the one entry that a selector can name.
#[inline(always)]
fn fill<S: Vector>(s: S, tables: &mut [[Line; 16]], sources: &[Line]) {
    for table in tables.iter_mut() {
        table[0] = [0; WORDS];
    }
    for (table, four) in tables.iter_mut().zip(sources.chunks(4)) {
        for at in (0..WORDS).step_by(S::LANES) {
            let mut sums = [s.zero(); 16];
            for bit in 0..4 {
                let source = s.load(&four.get(bit).unwrap_or(&[0; WORDS])[at..]);
                for low in 0..1 << bit {
                    sums[1 << bit | low] = s.xor(sums[low], source);
                }
            }
            for (line, sum) in table.iter_mut().zip(sums) {
                s.store(&mut line[at..], sum);
            }
        }
    }
}

#[inline(always)]
fn look_up<S: Vector>(s: S, out: &mut [Line], selectors: &[u64], tables: &[[Line; 16]]) {
    for (line, &selector) in out.iter_mut().zip(selectors) {
        let mut sums = [s.zero(); WORDS];
        for (t, table) in tables.iter().enumerate() {
            let entry = &table[(selector >> (4 * t)) as usize % 16];
            for at in (0..WORDS).step_by(S::LANES) {
                sums[at] = s.xor(sums[at], s.load(&entry[at..]));
            }
        }
        for at in (0..WORDS).step_by(S::LANES) {
            let sum = s.xor(sums[at], s.load(&line[at..]));
            s.store(&mut line[at..], sum);
        }
    }
}

impl Binary<'_> {
    /// Updates `out` by a · b, for entries 0 and 1. No dimension is 0.
    pub(crate) fn matrix_product(
        self,
        out: ViewMut<u64>,
        a: View<u64>,
        b: View<u64>,
        update: Update,
    ) {
        let (left, right) = (Panels::pack(self, a), Panels::pack(self, b));
        let mut product = Panels::zero(a.rows, b.columns);
        let (mut tables, mut selectors) = (Tables::new(), Vec::with_capacity(a.rows));
        for first in (0..b.rows).step_by(64) {
            selectors.clear();
            selectors.extend((0..a.rows).map(|i| left.word(i, first / 64)));
            for index in 0..b.columns.div_ceil(WIDTH) {
                let sources = &right.panel(index)[first..b.rows.min(first + 64)];
                tables.add_selected(self, product.panel_mut(index), &selectors, sources);
            }
        }
        product.unpack(self, out, update != Update::Set);
    }
}
