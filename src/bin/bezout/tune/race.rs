//! The stopwatch: one workload under several values of a cutoff, with interleaved samples.

use std::time::{Duration, Instant};

use bezout::{Engine, Result};

use super::probe::Probe;
use super::search::Bench;
use super::workload::{Inputs, Job, Workload};

/// The seconds in a sample, unless one call is longer.
const SAMPLE: f64 = 150e-6;
/// Inputs take turns, so that the branch predictor learns little.
const MOST_INPUTS: usize = 16;
/// Long enough for idle threads to fall asleep, as a caller finds them.
const PAUSE: Duration = Duration::from_micros(300);

pub struct Stopwatch<'a> {
    pub probe: &'a Probe,
    pub engine: Engine,
    /// The end of this probe's share of the time.
    pub until: Instant,
    /// The end of the whole run.
    pub deadline: Instant,
    pub seed: u64,
}

impl Bench for Stopwatch<'_> {
    fn race(&mut self, size: usize, values: &[usize]) -> Result<Vec<f64>> {
        let with = |&value| self.engine.clone().with_cutoff(&self.probe.key, value);
        let engines: Vec<_> = values.iter().map(with).collect::<Result<_>>()?;
        let (mut means, workloads) = (vec![1.0; values.len()], &self.probe.workloads);
        self.seed += 1;
        for workload in workloads {
            for (mean, time) in means.iter_mut().zip(self.times(workload, size, &engines)?) {
                *mean *= time.powf(1.0 / workloads.len() as f64);
            }
        }
        Ok(means)
    }

    fn left(&self) -> f64 {
        let now = Instant::now();
        (self.until - now).as_secs_f64() - (now - self.until).as_secs_f64()
    }

    fn is_late(&self) -> bool {
        Instant::now() > self.deadline
    }
}

impl Stopwatch<'_> {
    /// The seconds that a call takes on each engine.
    fn times(&self, workload: &Workload, size: usize, engines: &[Engine]) -> Result<Vec<f64>> {
        let (start, count) = (Instant::now(), engines.len());
        let mut sides = Vec::new();
        for engine in engines {
            let mut inputs = Inputs::new(engine, self.seed);
            sides.push((vec![workload(&mut inputs, size)?], inputs, Vec::new()));
        }
        let setup = start.elapsed().as_secs_f64() / count as f64;

        // The first calls build tables and touch pages. If they are long, they count as samples.
        let mut order: Vec<_> = (0..count).collect();
        order.rotate_left(self.seed as usize % count);
        let mut call = 0.0f64;
        for &side in &order {
            let (jobs, _, samples) = &mut sides[side];
            samples.push(sample(jobs, 1));
            if samples[0] < 10.0 * SAMPLE {
                samples[0] = sample(jobs, 1);
            }
            call = call.max(samples[0]);
        }
        let calls = match self.probe.is_threaded {
            true => 1,
            false => (SAMPLE / call).max(1.0) as usize,
        };
        let inputs = (4.0 * SAMPLE / setup).max(1.0) as usize;
        let inputs = inputs.min(calls).min(MOST_INPUTS);
        for (jobs, source, samples) in sides.iter_mut().filter(|_| calls > 1) {
            samples.clear();
            while jobs.len() < inputs {
                jobs.push(workload(source, size)?);
            }
        }

        let most = if self.probe.is_threaded { 7.0 } else { 4.0 };
        for _ in 0..(4e-3 / call).clamp(1.0, most) as usize {
            order.reverse();
            for &side in &order {
                if self.probe.is_threaded {
                    std::thread::sleep(PAUSE);
                }
                let (jobs, _, samples) = &mut sides[side];
                samples.push(sample(jobs, calls / inputs));
            }
        }
        // Noise only slows one thread down. With several, a lucky sample is as misleading.
        let typical = |(_, _, mut samples): (_, _, Vec<f64>)| {
            samples.sort_by(f64::total_cmp);
            samples[usize::from(self.probe.is_threaded) * (samples.len() - 1) / 2]
        };
        Ok(sides.into_iter().map(typical).collect())
    }
}

/// The mean seconds of a call, which are positive even on a coarse clock.
fn sample(jobs: &[Job], rounds: usize) -> f64 {
    let start = Instant::now();
    for _ in 0..rounds {
        jobs.iter().for_each(|job| job(&mut |_| ()));
    }
    start.elapsed().as_secs_f64().max(1e-8) / (rounds * jobs.len()) as f64
}
