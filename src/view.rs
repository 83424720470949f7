//! Borrowed blocks of matrices that are stored row by row.

use std::borrow::Cow;
use std::ops::Range;

/// What a product does to the block that receives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Update {
    /// Overwrites it.
    Set,
    /// Adds to it.
    Add,
    /// Subtracts from it.
    Sub,
}

impl Update {
    /// The update for each later part of a sum whose first part took this one.
    pub(crate) fn then(self) -> Self {
        if self == Self::Sub { self } else { Self::Add }
    }

    /// The update for a later part that is subtracted.
    pub(crate) fn opposite(self) -> Self {
        if self == Self::Sub {
            Self::Add
        } else {
            Self::Sub
        }
    }
}

/// How far an elimination goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// The rank profiles and the minor.
    Profiles,
    /// The X of the reduced form [I | X] too.
    Reduced,
    /// In place of I, the inverse of the minor's matrix too.
    Inverse,
}

/// A block whose rows start `stride` entries apart in `entries`.
#[derive(Clone, Copy)]
pub struct Block<S> {
    entries: S,
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    stride: usize,
}

pub(crate) type View<'a, E> = Block<&'a [E]>;
pub(crate) type ViewMut<'a, E> = Block<&'a mut [E]>;

impl<S> Block<S> {
    /// A matrix without gaps between its rows.
    #[inline]
    pub(crate) fn new(entries: S, rows: usize, columns: usize) -> Self {
        Self {
            entries,
            rows,
            columns,
            stride: columns,
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.rows == 0 || self.columns == 0
    }

    /// Where a part lies among the entries, and its shape.
    #[inline(always)]
    fn locate(&self, rows: Range<usize>, columns: Range<usize>) -> Block<usize> {
        debug_assert!(rows.end <= self.rows && columns.end <= self.columns);
        let (first, stride) = match rows.is_empty() || columns.is_empty() {
            true => (0, 0),
            false => (rows.start * self.stride + columns.start, self.stride),
        };
        Block {
            entries: first,
            rows: rows.len(),
            columns: columns.len(),
            stride,
        }
    }

    #[inline(always)]
    fn with<T>(&self, entries: T) -> Block<T> {
        Block {
            entries,
            rows: self.rows,
            columns: self.columns,
            stride: self.stride,
        }
    }
}

impl<'a, E> View<'a, E> {
    #[inline(always)]
    pub(crate) fn row(&self, i: usize) -> &'a [E] {
        &self.entries[i * self.stride..][..self.columns]
    }

    #[inline(always)]
    pub(crate) fn part(&self, rows: Range<usize>, columns: Range<usize>) -> Self {
        let part = self.locate(rows, columns);
        part.with(&self.entries[part.entries..])
    }

    /// The entries, without gaps.
    pub(crate) fn to_vec(self) -> Vec<E>
    where
        E: Clone,
    {
        let mut entries = Vec::new();
        self.append_to(&mut entries);
        entries
    }

    pub(crate) fn append_to(self, entries: &mut Vec<E>)
    where
        E: Clone,
    {
        let len = self.rows * self.columns;
        if self.stride == self.columns {
            return entries.extend_from_slice(&self.entries[..len]);
        }
        entries.reserve(len);
        (0..self.rows).for_each(|i| entries.extend_from_slice(self.row(i)));
    }

    /// The entries without gaps, borrowed if they have none.
    pub(crate) fn contiguous(self) -> Cow<'a, [E]>
    where
        E: Clone,
    {
        match self.stride == self.columns {
            true => Cow::Borrowed(&self.entries[..self.rows * self.columns]),
            false => Cow::Owned(self.to_vec()),
        }
    }

    /// The entries of the transpose.
    pub(crate) fn transposed(self) -> Vec<E>
    where
        E: Clone,
    {
        let mut entries = Vec::with_capacity(self.rows * self.columns);
        for j in 0..self.columns {
            entries.extend((0..self.rows).map(|i| self.entries[i * self.stride + j].clone()));
        }
        entries
    }
}

impl<'a, E> ViewMut<'a, E> {
    #[inline(always)]
    pub(crate) fn view(&self) -> View<'_, E> {
        self.with(&*self.entries)
    }

    #[inline(always)]
    pub(crate) fn reborrow(&mut self) -> ViewMut<'_, E> {
        self.part_mut(0..self.rows, 0..self.columns)
    }

    #[inline(always)]
    pub(crate) fn row_mut(&mut self, i: usize) -> &mut [E] {
        &mut self.entries[i * self.stride..][..self.columns]
    }

    #[inline(always)]
    pub(crate) fn part_mut(&mut self, rows: Range<usize>, columns: Range<usize>) -> ViewMut<'_, E> {
        let part = self.locate(rows, columns);
        part.with(&mut self.entries[part.entries..])
    }

    /// Bands of `height` rows, each with the numbers of its rows. The last may be lower.
    pub(crate) fn bands(self, height: usize) -> Vec<(Range<usize>, Self)> {
        let (mut bands, mut rest, mut first) = (Vec::new(), self, 0);
        while rest.rows > height && !rest.is_empty() {
            let [band, below] = rest.split_rows(height);
            bands.push((first..first + height, band));
            (rest, first) = (below, first + height);
        }
        bands.push((first..first + rest.rows, rest));
        bands
    }

    /// The first `rows` rows and the others, of which there is at least one.
    pub(crate) fn split_rows(self, rows: usize) -> [Self; 2] {
        let Self {
            entries,
            rows: all,
            columns,
            stride,
        } = self;
        let (top, bottom) = entries.split_at_mut(rows * stride);
        [(top, rows), (bottom, all - rows)].map(|(entries, rows)| Self {
            entries,
            rows,
            columns,
            stride,
        })
    }

    pub(crate) fn fill(&mut self, value: &E)
    where
        E: Clone,
    {
        (0..self.rows).for_each(|i| self.row_mut(i).fill(value.clone()));
    }
}
