//! How one cutoff is measured: a workload, its sizes, and the values to try.

use std::ops::RangeInclusive;

use bezout::{Cutoff, Engine, Result};

use super::workload::Workload;

pub enum Kind {
    /// The cutoff is the size from which a method is used, in units that the function gives. At
    /// each size in the range, the method races the alternative.
    Crossover(RangeInclusive<usize>, fn(usize) -> usize),
    /// The values race at each of these sizes.
    Best(Values, Vec<usize>),
}

pub enum Values {
    Listed(Vec<usize>),
    /// Two steps of this ratio each way from the present value.
    Around(f64),
}

pub struct Probe {
    pub key: String,
    pub kind: Kind,
    pub workloads: Vec<Workload>,
    /// Other cutoffs, held at these values meanwhile, or as near as their ranges allow.
    held: Vec<(String, usize)>,
    /// Its share of the time. Most need less than theirs, and leave the rest to those that follow.
    pub share: f64,
    pub is_threaded: bool,
}

/// For a cutoff that a workload meets at its own size, and nowhere larger.
pub fn crossover(key: &str, sizes: RangeInclusive<usize>, workload: Workload) -> Probe {
    Probe::new(key, Kind::Crossover(sizes, |n| n), workload)
}

/// For a block size, or a bound on memory.
pub fn among(key: &str, values: &[usize], sizes: &[usize], workload: Workload) -> Probe {
    let values = Values::Listed(values.into());
    Probe::new(key, Kind::Best(values, sizes.into()), workload)
}

/// For a unit cost, or a crossover deep inside a workload.
pub fn around(key: &str, sizes: &[usize], workload: Workload) -> Probe {
    Probe::new(key, Kind::Best(Values::Around(1.4), sizes.into()), workload)
}

/// For the amount of work, in any unit, from which threads share it.
pub fn threaded(key: &str, sizes: &[usize], workload: Workload) -> Probe {
    let kind = Kind::Best(Values::Around(3.0), sizes.into());
    Probe {
        is_threaded: true,
        ..Probe::new(key, kind, workload).slow()
    }
}

impl Probe {
    fn new(key: &str, kind: Kind, workload: Workload) -> Self {
        Self {
            key: key.into(),
            kind,
            workloads: vec![workload],
            held: Vec::new(),
            share: 1.0,
            is_threaded: false,
        }
    }

    /// Adds a workload of equal weight.
    pub fn also(mut self, workload: Workload) -> Self {
        self.workloads.push(workload);
        self
    }

    /// Gives the value at which a crossover meets a size.
    pub fn in_units(mut self, units: fn(usize) -> usize) -> Self {
        if let Kind::Crossover(_, known) = &mut self.kind {
            *known = units;
        }
        self
    }

    pub fn with(mut self, key: &str, value: usize) -> Self {
        self.held.push((key.into(), value));
        self
    }

    /// Keeps a later method out of the way.
    pub fn without(self, key: &str) -> Self {
        self.with(key, Cutoff::NEVER)
    }

    /// For a workload that takes many milliseconds.
    pub fn slow(mut self) -> Self {
        self.share = 6.0;
        self
    }

    /// The engine on which it runs.
    pub fn setting(&self, engine: &Engine) -> Result<Engine> {
        let table = engine.cutoff_table();
        (self.held.iter()).try_fold(engine.clone(), |engine, (key, value)| {
            let cutoff = table.iter().find(|cutoff| cutoff.key == *key);
            engine.with_cutoff(key, cutoff.map_or(*value, |c| clamp(c, *value)))
        })
    }
}

/// The nearest value in the cutoff's range.
pub fn clamp(cutoff: &Cutoff, value: usize) -> usize {
    value.clamp(*cutoff.range.start(), *cutoff.range.end())
}
