//! The choice of a value from noisy times.
//!
//! A crossover goes where the loss, summed over sizes, is least, as in GMP's tuner. The present
//! value stays unless another gains a margin on visit after visit, each with fresh inputs. Gains
//! are logarithms of ratios of times.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use bezout::{Cutoff, Result};

use super::probe::{Kind, Probe, Values, clamp};

/// What each size must gain, on average, for a crossover to move past it.
const MARGIN: f64 = 0.02;

/// A source of times.
pub trait Bench {
    /// The seconds that the workload takes at this size under each value.
    fn race(&mut self, size: usize, values: &[usize]) -> Result<Vec<f64>>;
    /// The seconds left of this probe's share. A search may overdraw a little to confirm a change.
    fn left(&self) -> f64;
    /// Whether the whole run is out of time.
    fn is_late(&self) -> bool;
}

#[derive(Clone, Copy)]
pub struct Effort {
    /// The seconds that a run may take.
    pub seconds: f64,
    /// Sizes to an octave.
    pub density: usize,
    /// The most visits to a size.
    pub visits: usize,
}

impl Effort {
    pub const QUICK: Self = Self {
        seconds: 38.0,
        density: 4,
        visits: 5,
    };
    pub const FULL: Self = Self {
        seconds: 200.0,
        density: 8,
        visits: 11,
    };
}

/// What the report draws.
pub enum Curves {
    /// At each size, in the cutoff's units, the seconds with the method and without.
    Crossover(Vec<(usize, [f64; 2])>),
    /// For each value, the time at each size over that of the present value.
    Best(Vec<usize>, Vec<(usize, Vec<f64>)>),
}

pub struct Finding {
    /// With the value that it had before.
    pub cutoff: Cutoff,
    pub chosen: usize,
    /// The old time over the new: a geometric mean, over the sizes that the change can affect.
    pub gain: f64,
    pub curves: Curves,
}

/// `None` if the run was out of time.
pub fn search(
    bench: &mut dyn Bench,
    probe: &Probe,
    cutoff: &Cutoff,
    effort: Effort,
) -> Result<Option<Finding>> {
    if bench.is_late() {
        return Ok(None);
    }
    match &probe.kind {
        Kind::Crossover(sizes, units) => {
            let sweep = Sweep {
                cutoff,
                sizes: grid(sizes, effort.density),
                units: *units,
                points: BTreeMap::new(),
            };
            sweep.run(bench, effort).map(Some)
        }
        Kind::Best(values, sizes) => {
            let margin = if probe.is_threaded { 0.03 } else { 0.012 };
            let values = candidates(values, cutoff);
            best(bench, cutoff, &values, sizes, (margin, effort.visits))
        }
    }
}

/// Sizes in geometric progression. They miss the large powers of two, which flatter transforms.
fn grid(range: &RangeInclusive<usize>, density: usize) -> Vec<usize> {
    let size = |k| ((f64::from(k) / density as f64).exp2() * 1.045).round() as usize;
    let sizes = (0..).map(size).take_while(|size| size <= range.end());
    let mut sizes: Vec<_> = sizes.filter(|size| range.contains(size)).collect();
    sizes.dedup();
    sizes
}

/// The value that one part in `parts` lies below.
fn quantile(values: impl Iterator<Item = f64>, parts: usize) -> f64 {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / parts]
}

/// A gain that most visits reach. One visit proves nothing.
fn sure(gains: impl ExactSizeIterator<Item = f64>) -> f64 {
    match gains.len() {
        ..2 => f64::NEG_INFINITY,
        _ => quantile(gains, 3),
    }
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len().max(1);
    values.sum::<f64>() / count as f64
}

#[derive(Default)]
struct Point {
    /// For each visit, the seconds with the method and without.
    visits: Vec<[f64; 2]>,
    /// The seconds that the last visit took.
    cost: f64,
}

impl Point {
    /// What the method gains, times `sign`.
    fn gains(&self, sign: f64) -> impl ExactSizeIterator<Item = f64> {
        (self.visits.iter()).map(move |[with, without]| sign * (without / with).ln())
    }

    fn gain(&self, sign: f64) -> f64 {
        quantile(self.gains(sign), 2)
    }
}

struct Sweep<'a> {
    cutoff: &'a Cutoff,
    sizes: Vec<usize>,
    units: fn(usize) -> usize,
    /// Those visited, by their places in `sizes`.
    points: BTreeMap<usize, Point>,
}

impl Sweep<'_> {
    fn at(&self, place: usize) -> usize {
        (self.units)(self.sizes[place])
    }

    /// The first place at which the present value takes the method.
    fn home(&self) -> usize {
        (self.sizes).partition_point(|&size| (self.units)(size) < self.cutoff.value)
    }

    fn visit(&mut self, bench: &mut dyn Bench, place: usize) -> Result<f64> {
        let (at, before) = (self.at(place), bench.left());
        let values = [at, at.saturating_mul(4)].map(|value| clamp(self.cutoff, value));
        let times = bench.race(self.sizes[place], &values)?;
        let point = self.points.entry(place).or_default();
        point.visits.push([times[0], times[1]]);
        point.cost = before - bench.left();
        Ok(point.cost)
    }

    /// Walks out from the present value until each side is a clear winner, or half the time is gone.
    fn explore(&mut self, bench: &mut dyn Bench, octave: usize) -> Result<()> {
        let (home, share) = (self.home(), bench.left());
        let first = match home == self.sizes.len() {
            true => 0,
            false => home.saturating_sub(octave * 3 / 2),
        };
        let mut place = first;
        loop {
            let cost = self.visit(bench, place)?;
            let next = place + if cost > share / 50.0 { octave / 2 } else { 1 };
            let mut last = self.points.values().rev().take(octave);
            let is_settled = place >= home + octave && last.all(|point| point.gain(1.0) > 0.0);
            let Some(&size) = self.sizes.get(next).filter(|_| !is_settled) else {
                break;
            };
            let growth = (size as f64 / self.sizes[place] as f64).powi(3);
            if bench.left() - cost * growth < share * 0.4 {
                break;
            }
            place = next;
        }
        for place in (0..first).rev() {
            let mut lowest = self.points.values().take(octave / 2);
            if lowest.all(|point| point.gain(1.0) < MARGIN) || bench.left() < share * 0.3 {
                break;
            }
            self.visit(bench, place)?;
        }
        Ok(())
    }

    /// The places, from the present value outward, that do best to change sides, and 1 if they take
    /// up the method or -1 if they drop it.
    fn moves(&self, worth: impl Fn(&Point, f64) -> f64) -> (Vec<usize>, f64) {
        let below: Vec<_> = self.points.range(..self.home()).rev().collect();
        let above: Vec<_> = self.points.range(self.home()..).collect();
        let (mut most, mut best) = (0.0, (Vec::new(), 1.0));
        for (points, sign) in [(below, 1.0), (above, -1.0)] {
            let (mut total, mut places) = (0.0, Vec::new());
            for (&place, point) in points {
                total += worth(point, sign);
                places.push(place);
                if total > most {
                    (most, best) = (total, (places.clone(), sign));
                }
            }
        }
        best
    }

    fn run(mut self, bench: &mut dyn Bench, effort: Effort) -> Result<Finding> {
        self.explore(bench, effort.density)?;
        for visit in 1..effort.visits {
            // If there is no time for all the sizes, go back to those that might change sides.
            let whole: f64 = self.points.values().map(|point| point.cost).sum();
            let places = match whole * (effort.visits - visit) as f64 <= bench.left() {
                true => self.points.keys().copied().collect(),
                false if visit > 2 && bench.left() < 0.0 => break,
                false => self.moves(|point, sign| point.gain(sign) - MARGIN / 2.0).0,
            };
            for place in places {
                if !bench.is_late() {
                    self.visit(bench, place)?;
                }
            }
        }

        let (places, sign) = self.moves(|point, sign| sure(point.gains(sign)) - MARGIN);
        let between = |low, high| (self.at(low) as f64 * self.at(high) as f64).sqrt().ceil();
        let chosen = places.last().map_or(self.cutoff.value, |&last| {
            let beyond = match sign > 0.0 {
                true => self.points.range(..last).next_back(),
                false => self.points.range(last + 1..).next(),
            };
            let past = self.at(last) + if sign < 0.0 { self.at(last) / 8 + 1 } else { 0 };
            beyond.map_or(past, |(&other, _)| between(last, other) as usize)
        });
        let medians = self.points.iter().map(|(&place, point)| {
            let median = |side: usize| quantile(point.visits.iter().map(|times| times[side]), 2);
            (self.at(place), [0, 1].map(median))
        });
        Ok(Finding {
            cutoff: self.cutoff.clone(),
            chosen: clamp(self.cutoff, chosen),
            gain: mean(places.iter().map(|place| self.points[place].gain(sign))).exp(),
            curves: Curves::Crossover(medians.collect()),
        })
    }
}

/// The values to race, of which the first is the present one.
fn candidates(values: &Values, cutoff: &Cutoff) -> Vec<usize> {
    let others = match values {
        Values::Listed(values) => values.clone(),
        Values::Around(ratio) => {
            let step = |power| two_figures(cutoff.value.max(1) as f64 * ratio.powi(power));
            [-1, 1, -2, 2].map(step).into()
        }
    };
    let mut all = vec![cutoff.value];
    for value in others.into_iter().map(|value| clamp(cutoff, value)) {
        if !all.contains(&value) {
            all.push(value);
        }
    }
    all
}

fn two_figures(value: f64) -> usize {
    let unit = 10f64.powf((value.log10().floor() - 1.0).max(0.0));
    ((value / unit).round() * unit) as usize
}

/// The value with the least sum over the sizes, each relative to the present value's time there.
fn best(
    bench: &mut dyn Bench,
    cutoff: &Cutoff,
    values: &[usize],
    sizes: &[usize],
    (margin, most_visits): (f64, usize),
) -> Result<Option<Finding>> {
    // By value, visit and size.
    let mut gains: Vec<Vec<Vec<f64>>> = vec![Vec::new(); values.len()];
    let means = |visits: &[Vec<f64>]| -> Vec<f64> {
        (visits.iter().map(|gains| mean(gains.iter().copied()))).collect()
    };
    let (mut running, mut cost) = (Vec::from_iter(0..values.len()), 0.0);
    'visits: for visit in 0..most_visits {
        if visit > 0 {
            // With time in hand, a value that looks worse has another chance, but fewer and fewer.
            let has_time = bench.left() > cost;
            let least = if has_time {
                -0.15 / (visit * visit) as f64
            } else {
                margin
            };
            running.retain(|&i| i == 0 || quantile(means(&gains[i]).into_iter(), 2) > least);
            if running.len() == 1 || (visit > 2 && !has_time) {
                break;
            }
        }
        let (before, raced) = (
            bench.left(),
            Vec::from_iter(running.iter().map(|&i| values[i])),
        );
        let mut times = Vec::new();
        for &size in sizes {
            if bench.is_late() {
                break 'visits;
            }
            times.push(bench.race(size, &raced)?);
        }
        for (k, &i) in running.iter().enumerate() {
            gains[i].push(times.iter().map(|all| (all[0] / all[k]).ln()).collect());
        }
        cost = before - bench.left();
    }
    if gains[0].is_empty() {
        return Ok(None);
    }

    let worth = |i: usize| match i {
        0 => margin,
        _ => sure(means(&gains[i]).into_iter()),
    };
    let winner = running.iter().rev().copied();
    let winner = (winner.max_by(|&i, &j| worth(i).total_cmp(&worth(j)))).unwrap_or(0);
    let curve = |(&value, visits): (&usize, &Vec<Vec<f64>>)| {
        let ratio = |size: usize| (-quantile(visits.iter().map(|gains| gains[size]), 2)).exp();
        (value, (0..sizes.len()).map(ratio).collect())
    };
    let mut curves: Vec<_> = values.iter().zip(&gains).map(curve).collect();
    curves.sort_by_key(|&(value, _)| value);
    Ok(Some(Finding {
        cutoff: cutoff.clone(),
        chosen: values[winner],
        gain: quantile(means(&gains[winner]).into_iter(), 2).exp(),
        curves: Curves::Best(sizes.into(), curves),
    }))
}
