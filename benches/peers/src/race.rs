//! One size of one row: interleaved samples of every contestant, and the comparison of answers.

use std::time::Instant;

use crate::Fallible;
use crate::contestant::Contestant;
use crate::options::Options;
use crate::rows::US;
use crate::wire::Wire;

/// The least length of a sample in seconds. Shorter calls are timed in batches.
const SAMPLE: f64 = 1e-3;
/// A shorter call is slowed measurably by what the last contestant left in the caches and the
/// branch predictor, so an untimed batch comes before its sample.
const DISTURBED: f64 = 1e-2;

/// A call that computes for this long is made only once.
pub const ONCE: f64 = 1.0;

/// One contestant's best time for a call, in seconds.
#[derive(Clone, Copy, Debug)]
pub struct Timing {
    pub name: &'static str,
    pub seconds: f64,
    pub samples: usize,
}

impl Timing {
    /// Whether one long call has shown that this peer cannot be the best, here or further up.
    pub fn is_hopeless(&self, best: f64) -> bool {
        (self.seconds > 0.005 && self.seconds > 8.0 * best)
            || (self.seconds > 0.1 && self.seconds > 3.0 * best)
            || (self.seconds > 1.0 && self.seconds > 1.5 * best)
    }

    fn is_beaten(&self, best: f64) -> bool {
        self.is_hopeless(best) || (self.samples >= 3 && self.seconds > 1.8 * best)
    }

    pub fn add_sample(&mut self, seconds: f64) {
        self.seconds = self.seconds.min(seconds);
        self.samples += 1;
    }
}

/// The seconds that `work` takes.
pub fn time(work: impl FnOnce() -> bezout::Result<()>) -> bezout::Result<f64> {
    let start = Instant::now();
    work().map(|()| start.elapsed().as_secs_f64())
}

/// The seconds that this thread has spent in the kernel.
pub fn kernel_seconds() -> f64 {
    // SAFETY: zeros are a valid `rusage`, and `getrusage` writes only to it.
    let usage = unsafe {
        let mut usage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_THREAD, &mut usage);
        usage
    };
    usage.ru_stime.tv_sec as f64 + usage.ru_stime.tv_usec as f64 * 1e-6
}

struct Lane {
    contestant: Box<dyn Contestant>,
    timing: Timing,
    /// The least time seen for a call, even if too short to trust.
    estimate: f64,
    running: bool,
}

impl Lane {
    /// One call whose answer is wanted. If long enough, it is a sample too. A peer that may get no
    /// other call is not charged for its page faults, of which a warm call could have fewer.
    fn checked_call(&mut self, input: usize) -> Fallible<Wire> {
        let kernel = kernel_seconds();
        let mut seconds = time(|| self.contestant.keep(input))?;
        if seconds >= ONCE && self.timing.name != US {
            seconds -= kernel_seconds() - kernel;
        }
        let answer = self.contestant.answer()?;
        seconds += time(|| {
            self.contestant.release();
            Ok(())
        })?;
        self.estimate = self.estimate.min(seconds);
        if seconds >= DISTURBED {
            self.timing.add_sample(seconds);
        }
        Ok(answer)
    }

    fn sample(&mut self, first: usize) -> bezout::Result<()> {
        let calls = (SAMPLE / self.estimate.max(1e-9)).ceil();
        if self.estimate < DISTURBED {
            self.contestant.run(first, calls as usize)?;
        }
        let seconds = time(|| self.contestant.run(first, calls as usize))? / calls;
        self.estimate = self.estimate.min(seconds);
        self.timing.add_sample(seconds);
        Ok(())
    }
}

/// How many samples a call of this length deserves.
fn samples_wanted(seconds: f64, options: &Options) -> usize {
    let wanted = match seconds {
        ..0.02 if !options.quick => 10,
        ..0.2 if !options.quick => 5,
        _ => 3,
    };
    options.samples.max(wanted)
}

/// Times the contestants, ours first. The first round on each input compares their answers.
pub fn race(
    contestants: Vec<(&'static str, Box<dyn Contestant>)>,
    mut inputs: usize,
    options: &Options,
) -> Fallible<Vec<Timing>> {
    let enter = |(name, contestant)| Lane {
        contestant,
        timing: Timing {
            name,
            seconds: f64::INFINITY,
            samples: 0,
        },
        estimate: f64::INFINITY,
        running: true,
    };
    let mut lanes: Vec<Lane> = contestants.into_iter().map(enter).collect();
    let brief = options.quick || options.chooses_sizes();
    let budget = options.seconds.unwrap_or(if brief { 0.1 } else { 0.25 });
    let start = Instant::now();
    for round in 0.. {
        let mut ours = None;
        for lane in lanes.iter_mut().filter(|lane| lane.running) {
            if round >= inputs {
                lane.sample(round % inputs)?;
            } else if let Some(ours) = &ours {
                if lane.checked_call(round)? != *ours {
                    return Err(format!("{} gives another answer", lane.timing.name).into());
                }
            } else {
                ours = Some(lane.checked_call(round)?);
            }
        }
        let peers = &mut lanes[1..];
        let best = (peers.iter().map(|lane| lane.timing.seconds)).fold(f64::INFINITY, f64::min);
        for lane in peers.iter_mut().filter(|lane| lane.timing.samples > 0) {
            lane.running &= !lane.timing.is_beaten(best);
        }
        // Ours is charged for its page faults, so it has a second call.
        let allowed = |lane: &Lane| 1 + usize::from(lane.timing.name == US);
        for lane in lanes.iter_mut().filter(|lane| lane.estimate >= ONCE) {
            if lane.running && lane.timing.samples >= allowed(lane).max(options.samples) {
                // The others keep to the inputs that it has seen.
                (lane.running, inputs) = (false, inputs.min(round + 1));
            }
        }
        let running = || lanes.iter().filter(|lane| lane.running);
        let longest = running().map(|lane| lane.estimate).fold(0.0, f64::max);
        let enough = running().all(|lane| lane.timing.samples >= samples_wanted(longest, options));
        if running().next().is_none() || enough && start.elapsed().as_secs_f64() >= budget {
            break;
        }
    }
    Ok(lanes.into_iter().map(|lane| lane.timing).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::contestant::Problem;

    #[test]
    fn a_wrong_answer_on_any_input_fails() {
        let problem = Problem {
            modulus: 0,
            size: 1,
            inputs: vec![vec![1], vec![2], vec![3]],
        };
        let capped = |cap: u64| problem.timed(|x: u64| x, move |x| Ok(cap.min(*x))).unwrap();
        let options = Options {
            seconds: Some(0.0),
            ..Options::default()
        };
        let against = |cap| race(vec![(US, capped(3)), ("peer", capped(cap))], 3, &options);
        assert_eq!(against(4).unwrap().len(), 2);
        assert_eq!(
            against(2).unwrap_err().to_string(),
            "peer gives another answer"
        );
    }
}
