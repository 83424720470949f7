//! The numbers of entries in the rows or the columns of a matrix, with a shortest line at hand.

const NONE: u32 = u32::MAX;

/// Where a line is filed: under which count, and between which others.
#[derive(Clone, Copy)]
struct Place {
    count: u32,
    before: u32,
    after: u32,
}

/// The lines that have entries, in one linked list for each count.
pub(super) struct Counts {
    /// After a change here, [`Counts::requeue`] is due.
    pub(super) of: Vec<u32>,
    /// How many lines are filed.
    pub(super) occupied: usize,
    places: Vec<Place>,
    firsts: Vec<u32>,
    /// No list below this one has a line.
    least: usize,
}

impl Counts {
    pub(super) fn new(of: Vec<u32>) -> Self {
        let nowhere = Place {
            count: 0,
            before: NONE,
            after: NONE,
        };
        let places = vec![nowhere; of.len()];
        let mut counts = Self {
            of,
            occupied: 0,
            places,
            firsts: Vec::new(),
            least: 0,
        };
        (0..counts.of.len() as u32)
            .rev()
            .for_each(|line| counts.requeue(line));
        counts
    }

    /// Files a line first under its present count.
    pub(super) fn requeue(&mut self, line: u32) {
        let Place {
            count,
            before,
            after,
        } = self.places[line as usize];
        if count > 0 {
            self.occupied -= 1;
            match before {
                NONE => self.firsts[count as usize] = after,
                _ => self.places[before as usize].after = after,
            }
            if after != NONE {
                self.places[after as usize].before = before;
            }
        }
        let (count, mut after) = (self.of[line as usize], NONE);
        if count > 0 {
            self.occupied += 1;
            self.least = self.least.min(count as usize);
            self.firsts
                .resize(self.firsts.len().max(count as usize + 1), NONE);
            after = std::mem::replace(&mut self.firsts[count as usize], line);
            if after != NONE {
                self.places[after as usize].before = line;
            }
        }
        self.places[line as usize] = Place {
            count,
            before: NONE,
            after,
        };
    }

    pub(super) fn shortest(&mut self) -> Option<u32> {
        self.least += self.firsts[self.least..]
            .iter()
            .position(|&line| line != NONE)?;
        Some(self.firsts[self.least])
    }

    /// The lines that have entries, ascending.
    pub(super) fn lines(&self) -> Vec<usize> {
        (0..self.of.len()).filter(|&i| self.of[i] > 0).collect()
    }
}
