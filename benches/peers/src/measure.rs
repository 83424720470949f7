//! One row, over its sizes.

use bezout::Engine;
use rand::SeedableRng;

use crate::Fallible;
use crate::contestant::Problem;
use crate::first_call::{self, FirstCall};
use crate::options::Options;
use crate::race::{ONCE, Timing, race};
use crate::rows::{Random, Row, US};
use crate::sizes::Size;

/// The peer whose peak memory ours is held to.
const FLINT: &str = "FLINT";

/// The times at one size, ours first.
pub struct Point {
    pub size: Size,
    pub timings: Vec<Timing>,
}

impl Point {
    pub fn best_peer(&self) -> Option<&Timing> {
        (self.timings[1..].iter()).min_by(|a, b| a.seconds.total_cmp(&b.seconds))
    }

    /// A peer's time over the best peer's.
    fn lag(&self, name: &str) -> Option<f64> {
        let timing = self.timings.iter().find(|timing| timing.name == name)?;
        Some(timing.seconds / self.best_peer()?.seconds)
    }

    /// Whether a peer is far behind, and twice as far as at a smaller size.
    fn loses_ground(&self, peer: &Timing, before: &Self) -> bool {
        let lags = self.lag(peer.name).zip(before.lag(peer.name));
        self.size.follows(before.size)
            && peer.seconds > 1e-3
            && lags.is_some_and(|(now, then)| now > 3.0 && now > 2.0 * then)
    }

    /// Whether a peer may yet take the lead: it is closer than at a smaller size, or has run at none.
    fn may_catch_up(&self, peer: &Timing, before: Option<&Self>) -> bool {
        let before = before.filter(|before| self.size.follows(before.size));
        let lags = self
            .lag(peer.name)
            .zip(before.and_then(|it| it.lag(peer.name)));
        peer.seconds < ONCE && lags.is_none_or(|(now, then)| 1.5 * now < then)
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
    /// The peers left out of the larger sizes with the same bits, and where each was hopeless.
    pub retired: Vec<(&'static str, Size)>,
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
            retired: Vec::new(),
            failure: None,
        };
        let sizes = row.sizes(options);
        for &size in sizes.iter().filter(|_| row.skipped.is_none()) {
            let last = Some(&size) == sizes.last();
            if let Err(error) = outcome.add(size, last, engine, options) {
                outcome.failure = Some(format!("at {size}: {error}"));
                break;
            }
        }
        let spared = |at: &Size| sizes.iter().any(|size| size.follows(*at));
        outcome.retired.retain(|(_, at)| spared(at));
        outcome
    }

    /// Makes a first call in a new process, and returns its seconds outside the kernel. Its answer
    /// must be that of the first one made.
    fn first_call(
        &mut self,
        name: &'static str,
        problem: &Problem,
        options: &Options,
    ) -> Fallible<f64> {
        let call = first_call::measure(self.row, name, problem, options)?;
        self.first_calls.push(call);
        if call.digest != self.first_calls[0].digest {
            return Err(format!("{name} gives another answer").into());
        }
        Ok(call.seconds - call.kernel)
    }

    fn add(&mut self, size: Size, last: bool, engine: &Engine, options: &Options) -> Fallible<()> {
        let is_retired =
            |name| (self.retired.iter()).any(|&(peer, at)| peer == name && size.follows(at));
        let wanted = |name| name == US || !(options.only_us || is_retired(name));
        let problem = draw(self.row, size, engine)?;
        let mut contestants = self.row.load(engine, &problem, wanted)?;
        if contestants.len() == 1 && !options.only_us {
            return Err("no peer can check the answer".into());
        }
        let (mut inputs, mut once) = (problem.inputs.len(), Vec::new());
        if last && options.first_call {
            for &(name, _) in &contestants {
                let seconds = self.first_call(name, &problem, options)?;
                if name != US && seconds >= ONCE {
                    once.push(Timing {
                        name,
                        seconds,
                        samples: 1,
                    });
                    inputs = 1;
                }
            }
            contestants.retain(|(name, _)| once.iter().all(|timing| timing.name != *name));
        }
        let mut timings = race(contestants, inputs, options)?;
        timings.extend(once);
        let point = Point { size, timings };
        let (ours, best) = (point.timings[0], point.best_peer().copied());
        if let Some(best) = best {
            let before = self.points.last();
            let hopeless = point.timings[1..].iter().filter(|peer| {
                peer.is_hopeless(best.seconds) && !point.may_catch_up(peer, before)
                    || self.row.slow && before.is_some_and(|it| point.loses_ground(peer, it))
            });
            self.retired.extend(hopeless.map(|peer| (peer.name, size)));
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
        let routes = || {
            self.first_calls
                .iter()
                .filter(|call| call.name.starts_with(FLINT))
        };
        let fastest = || routes().min_by(|a, b| a.seconds.total_cmp(&b.seconds));
        let flint = routes()
            .find(|call| call.name == FLINT)
            .or_else(fastest)?
            .bytes;
        (ours.max(flint) >= 1 << 20).then(|| ours as f64 / flint as f64)
    }
}

pub fn geometric_mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), x| (sum + x.ln(), count + 1.0));
    (count > 0.0).then(|| f64::exp(sum / count))
}
