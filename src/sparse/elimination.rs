//! Sparse Gaussian elimination, for as long as it is cheaper than the dense one.
//!
//! A pivot is the better of two by Markowitz's count, "The elimination form of the inverse and its
//! application to linear programming" (1957): the best in a shortest row, and in a shortest column.

use super::SparseMatrix;
use super::counts::Counts;
use super::factors::{Factors, Step};
use crate::error::Result;
use crate::matrix::Matrix;
use crate::ring::Field;
use crate::tasks::{self, Stage};

/// How an elimination goes.
#[derive(Clone, Copy, Default)]
pub(super) struct Plan {
    /// Whether the steps are recorded, to solve systems with.
    pub(super) keeps_steps: bool,
    /// Whether the columns are taken from left to right, so that the pivots are their rank profile.
    pub(super) is_ordered: bool,
    /// The cost of another method, to which it yields once the matrix fills in.
    pub(super) rival: Option<f64>,
}

/// How many times cheaper a dense matrix is on packed bits.
const PACKING_GAIN: f64 = 16.0;

/// The cost of eliminating a dense matrix.
pub(super) fn dense_cost(rows: usize, columns: usize) -> f64 {
    let (least, most) = (rows.min(columns) as f64, rows.max(columns) as f64);
    least * least * (most / 2.0 - least / 6.0)
}

/// The part of the matrix that is still to be eliminated.
struct Active<'a, R: Field> {
    ring: &'a R,
    /// By ascending columns. A row may hold a few zeros, which are not counted.
    entries: Vec<Vec<(u32, R::Elem)>>,
    /// For each column, the rows that have had an entry in it.
    holders: Vec<Vec<u32>>,
    rows: Counts,
    columns: Counts,
    nonzeros: usize,
    /// Room for the new entries of a row.
    added: Vec<(u32, R::Elem)>,
}

fn find<E>(row: &[(u32, E)], column: u32) -> Option<usize> {
    row.binary_search_by_key(&column, |entry| entry.0).ok()
}

impl<'a, R: Field> Active<'a, R> {
    fn new(a: &'a SparseMatrix<R>) -> Self {
        let row = |i| Vec::from_iter(a.row(i).map(|(j, c)| (j, c.clone())));
        let (entries, mut counts) = (Vec::from_iter((0..a.rows()).map(row)), vec![0; a.columns()]);
        a.entries().for_each(|(_, j, _)| counts[j] += 1);
        let mut holders =
            Vec::from_iter(counts.iter().map(|&len| Vec::with_capacity(len as usize)));
        a.entries().for_each(|(i, j, _)| holders[j].push(i as u32));
        Self {
            ring: a.ring(),
            rows: Counts::new(entries.iter().map(|row| row.len() as u32).collect()),
            columns: Counts::new(counts),
            entries,
            holders,
            nonzeros: a.nonzeros(),
            added: Vec::new(),
        }
    }

    /// Leaves among a column's holders just the rows that have an entry in it.
    fn refresh(&mut self, column: u32) {
        let holders = &mut self.holders[column as usize];
        if holders.len() != self.columns.of[column as usize] as usize {
            holders.sort_unstable();
            holders.dedup();
            holders.retain(|&i| {
                let row = &self.entries[i as usize];
                find(row, column).is_some_and(|at| !self.ring.is_zero(&row[at].1))
            });
        }
    }

    /// The entry of a column whose row is shortest.
    fn best_in_column(&mut self, column: u32) -> Option<[u32; 2]> {
        self.refresh(column);
        let rows = self.holders[column as usize].iter();
        Some([*rows.min_by_key(|&&i| self.rows.of[i as usize])?, column])
    }

    /// The most entries that a pivot can add.
    fn fill(&self, [i, j]: [u32; 2]) -> usize {
        (self.rows.of[i as usize] as usize - 1) * (self.columns.of[j as usize] as usize - 1)
    }

    fn best(&mut self) -> Option<[u32; 2]> {
        let column = self.columns.shortest()?;
        let (by_column, row) = (self.best_in_column(column)?, self.rows.shortest()?);
        let live = (self.entries[row as usize].iter()).filter(|(_, c)| !self.ring.is_zero(c));
        let by_row = [
            row,
            live.min_by_key(|(j, _)| self.columns.of[*j as usize])?.0,
        ];
        [by_column, by_row]
            .into_iter()
            .min_by_key(|&pivot| self.fill(pivot))
    }

    /// Adds these values to row i, in these ascending columns.
    fn add_row(&mut self, i: u32, columns: &[u32], values: &[R::Elem]) {
        let (ring, zero) = (self.ring, self.ring.zero());
        let (row, mut gained) = (&mut self.entries[i as usize], 0);
        // Takes note that a place has gained an entry, or lost it.
        let mut note = |j: u32, has_entry: bool| {
            let (change, count) = (
                if has_entry { 1 } else { -1 },
                &mut self.columns.of[j as usize],
            );
            *count = count.wrapping_add_signed(change);
            gained += change;
            if has_entry {
                self.holders[j as usize].push(i);
            }
        };
        let mut add = |j: u32, old: &R::Elem, c: &R::Elem| {
            let new = ring.add(old, c);
            if (*old == zero) != (new == zero) {
                note(j, new != zero);
            }
            new
        };
        // Most columns are there already. A far longer row is searched, and not read through.
        let (is_long, fill, mut at) = (16 * columns.len() < row.len(), &mut self.added, 0);
        for (&j, c) in columns.iter().zip(values) {
            if is_long {
                at += row[at..].partition_point(|entry| entry.0 < j);
            }
            while row.get(at).is_some_and(|entry| entry.0 < j) {
                at += 1;
            }
            let (old, is_there) = match row.get(at) {
                Some(entry) if entry.0 == j => (&entry.1, true),
                _ => (&zero, false),
            };
            let new = add(j, old, c);
            match is_there {
                true => row[at].1 = new,
                false => fill.push((j, new)),
            }
            at += usize::from(is_there);
        }
        // The new entries are merged in from the end.
        let mut end = row.len();
        row.resize(end + fill.len(), (0, zero.clone()));
        while let Some(entry) = fill.pop() {
            while end > 0 && row[end - 1].0 > entry.0 {
                end -= 1;
                row.swap(end, end + fill.len() + 1);
            }
            row[end + fill.len()] = entry;
        }
        let count = &mut self.rows.of[i as usize];
        *count = count.wrapping_add_signed(gained);
        if row.len() > *count as usize + *count as usize / 8 {
            row.retain(|(_, c)| *c != zero);
        }
        self.nonzeros = self.nonzeros.wrapping_add_signed(gained as isize);
    }

    fn eliminate(&mut self, [row, column]: [u32; 2]) -> Result<Step<R::Elem>> {
        let ring = self.ring;
        self.refresh(column);
        let mut upper = std::mem::take(&mut self.entries[row as usize]);
        upper.retain(|(_, c)| !ring.is_zero(c));
        let place = upper.partition_point(|entry| entry.0 < column);
        let factor = ring.neg(&ring.inv(&upper[place].1)?);
        let (columns, values): (Vec<_>, Vec<_>) = upper.iter().cloned().unzip();
        let (mut lower, mut multiple) = (Vec::new(), values.clone());
        for i in std::mem::take(&mut self.holders[column as usize]) {
            let entries = &self.entries[i as usize];
            if let Some(at) = find(entries, column) {
                tasks::checkpoint(4 * (entries.len() + upper.len()));
                let multiplier = ring.mul(&entries[at].1, &factor);
                multiple.clone_from_slice(&values);
                ring.scale_assign(&mut multiple, &multiplier);
                self.add_row(i, &columns, &multiple);
                self.rows.requeue(i);
                lower.push((i, multiplier));
            }
        }
        self.rows.of[row as usize] = 0;
        self.rows.requeue(row);
        self.nonzeros -= upper.len();
        for &(j, _) in &upper {
            self.columns.of[j as usize] -= 1;
            self.columns.requeue(j);
        }
        let (_, pivot) = upper.remove(place);
        Ok(Step {
            place: [row, column],
            pivot,
            factor,
            upper,
            lower,
        })
    }

    /// The rows and columns that still have entries, and those entries.
    fn into_dense(self) -> Result<([Vec<usize>; 2], Matrix<R>)> {
        let (ring, rows, columns) = (self.ring, self.rows.lines(), self.columns.lines());
        let mut places = self.columns.of;
        (columns.iter().zip(0..)).for_each(|(&j, place)| places[j] = place);
        let mut dense = Matrix::zero(ring, rows.len(), columns.len())?.into_entries();
        for (target, &i) in dense.chunks_mut(columns.len().max(1)).zip(&rows) {
            for (j, c) in self.entries[i].iter().filter(|(_, c)| !ring.is_zero(c)) {
                target[places[*j as usize] as usize].clone_from(c);
            }
        }
        let dense = Matrix::from_canonical(ring, rows.len(), columns.len(), dense);
        Ok(([rows, columns], dense))
    }
}

/// The steps and the dense rest, or `None` if the plan's rival is faster. It fails at a pivot that
/// is not a unit, and where the entries outgrow the limit.
pub(super) fn eliminate<R: Field>(a: &SparseMatrix<R>, plan: Plan) -> Result<Option<Factors<R>>> {
    let (engine, mut active) = (a.ring().engine(), Active::new(a));
    let packing = a.ring().matrix_packing(a.rows().min(a.columns()));
    let gain = packing.map_or(1.0, |_| PACKING_GAIN);
    let (limits, unit) = (
        engine.limits(),
        gain * engine.cutoffs().sparse.elimination as f64,
    );
    let (mut steps, mut kept, mut next) = (Vec::new(), 0, 0..a.columns() as u32);
    let order = a.rows().min(a.columns());
    let (stage, first_load) = (
        Stage::new("pivots", order),
        a.nonzeros() as f64 * order as f64,
    );
    while let Some(pivot) = match plan.is_ordered {
        true => next.find_map(|j| active.best_in_column(j)),
        false => active.best(),
    } {
        let (rows, columns) = (active.rows.occupied, active.columns.occupied);
        let fits = limits.check_entries(rows, columns).is_ok();
        // Each row operation also copies a row.
        let touched = f64::from(active.columns.of[pivot[1] as usize] - 1);
        let work = active.fill(pivot) as f64 + touched * (active.nonzeros / rows) as f64 / 4.0;
        let is_full = fits && unit * work > rows as f64 * columns as f64;
        // Fill has made even what is left dearer for Wiedemann's algorithm than the whole was.
        let is_filling = active.nonzeros as f64 * rows.min(columns) as f64 > 1.5 * first_load;
        let is_beaten = |rival| !fits || gain * rival < dense_cost(rows, columns);
        if (is_full || is_filling) && plan.rival.is_some_and(is_beaten) {
            return Ok(None);
        } else if is_full {
            break;
        }
        // An entry that is left takes twice the room of a dense one, and a place in a list.
        limits.check_entries(active.nonzeros + kept + active.fill(pivot), 2)?;
        let mut step = active.eliminate(pivot)?;
        if !plan.keeps_steps {
            (step.upper, step.lower) = (Vec::new(), Vec::new());
        }
        kept += step.upper.len() + step.lower.len();
        steps.push(step);
        stage.advance(1);
    }
    let (lines, core) = active.into_dense()?;
    Ok(Some(Factors {
        shape: [a.rows(), a.columns()],
        steps,
        lines,
        core,
    }))
}
