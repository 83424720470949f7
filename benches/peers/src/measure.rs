//! One row, over its sizes.

use std::collections::HashSet;

use bezout::Engine;
use rand::SeedableRng;

use crate::Fallible;
use crate::contestant::Problem;
use crate::first_call::{self, FirstCall};
use crate::options::Options;
use crate::race::{Timing, race};
use crate::rows::{Random, Row, US};
use crate::sizes::Size;

/// The peer whose peak memory ours is held to.
pub const FLINT: &str = "FLINT";

/// The times at one size, ours first.
pub struct Point {
    pub size: Size,
    pub timings: Vec<Timing>,
}

impl Point {
    pub fn best_peer(&self) -> Option<&Timing> {
        (self.timings[1..].iter()).min_by(|a, b| a.seconds.total_cmp(&b.seconds))
    }

    /// The best peer's time over ours.
    pub fn ratio(&self) -> Option<f64> {
        Some(self.best_peer()?.seconds / self.timings[0].seconds)
    }
}

/// All that was measured for a row.
pub struct Outcome<'a> {
    pub row: &'a Row,
    pub points: Vec<Point>,
    /// At the last point, ours first.
    pub first_calls: Vec<FirstCall>,
    pub failure: Option<String>,
}

/// Many inputs where they are small, so that the branch predictor cannot learn them, but not so
/// many that they leave the cache that one would fit in.
fn draw(row: &Row, size: Size, engine: &Engine) -> Fallible<Problem> {
    let rng = &mut Random::seed_from_u64(size.volume() as u64);
    let mut inputs = vec![row.draw(engine, rng, size)?];
    let count = match inputs[0].len() {
        words @ ..0x4_0000 => (4096 / words).clamp(3, 64),
        ..0x100_0000 => 2,
        _ => 1,
    };
    while inputs.len() < count {
        inputs.push(row.draw(engine, rng, size)?);
    }
    Ok(Problem {
        modulus: row.modulus,
        size: size.n,
        inputs,
    })
}

impl<'a> Outcome<'a> {
    pub fn measure(row: &'a Row, engine: &Engine, options: &Options) -> Self {
        let mut outcome = Self {
            row,
            points: Vec::new(),
            first_calls: Vec::new(),
            failure: None,
        };
        let sizes = row.sizes(options);
        // The peers that were hopeless at a smaller size with the same bits.
        let mut retired = HashSet::new();
        for &size in &sizes {
            let last = Some(&size) == sizes.last();
            if let Err(error) = outcome.add(size, last, &mut retired, engine, options) {
                outcome.failure = Some(format!("at {size}: {error}"));
                break;
            }
        }
        outcome
    }

    fn add(
        &mut self,
        size: Size,
        last: bool,
        retired: &mut HashSet<(&'static str, usize)>,
        engine: &Engine,
        options: &Options,
    ) -> Fallible<()> {
        let wanted =
            |name| name == US || !(options.only_us || retired.contains(&(name, size.bits)));
        let problem = draw(self.row, size, engine)?;
        let contestants = self.row.load(engine, &problem, wanted)?;
        if contestants.len() == 1 && !options.only_us {
            return Err("no peer can check the answer".into());
        }
        let timings = race(contestants, problem.inputs.len(), options)?;
        let mut point = Point { size, timings };
        let (ours, best) = (point.timings[0], point.best_peer().copied());
        if let Some(best) = best {
            let hopeless =
                (point.timings[1..].iter()).filter(|peer| peer.is_hopeless(best.seconds));
            retired.extend(hopeless.map(|peer| (peer.name, size.bits)));
        }
        if last && options.first_call {
            let mut names = vec![US];
            names.extend(best.map(|best| best.name));
            if best.is_some() && !names.contains(&FLINT) && self.row.has_peer(FLINT) {
                names.push(FLINT);
            }
            for name in names {
                let call = first_call::measure(self.row, name, &problem, options)?;
                self.first_calls.push(call);
                // A call too long to repeat here has its second sample from the new process.
                (point.timings.iter_mut())
                    .filter(|timing| timing.name == name && timing.samples == 1)
                    .for_each(|timing| timing.add_sample(call.seconds));
            }
        }
        let too_slow = ours.seconds > 0.2 && point.ratio().is_some_and(|ratio| ratio < 0.05);
        self.points.push(point);
        if too_slow && !last {
            return Err("over 20 times slower than a peer, so the other sizes were left".into());
        }
        Ok(())
    }

    /// The geometric mean of the ratios.
    pub fn mean(&self) -> Option<f64> {
        geometric_mean(self.points.iter().filter_map(Point::ratio))
    }

    /// The least ratio, and where it is.
    pub fn least(&self) -> Option<(f64, Size)> {
        let ratios = (self.points.iter()).filter_map(|point| Some((point.ratio()?, point.size)));
        ratios.min_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// The best peer's first call over ours.
    pub fn first_call_ratio(&self) -> Option<f64> {
        let (ours, peers) = self.first_calls.split_first()?;
        (peers.iter().map(|peer| peer.seconds / ours.seconds)).reduce(f64::min)
    }

    /// Our peak memory over FLINT's, unless both are so small that it would count stray pages.
    pub fn memory_ratio(&self) -> Option<f64> {
        let ours = self.first_calls.first()?.bytes;
        let flint = self
            .first_calls
            .iter()
            .find(|call| call.name == FLINT)?
            .bytes;
        (ours.max(flint) >= 1 << 20).then(|| ours as f64 / flint as f64)
    }
}

pub fn geometric_mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), x| (sum + x.ln(), count + 1.0));
    (count > 0.0).then(|| f64::exp(sum / count))
}
