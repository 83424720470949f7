//! The probes against the table, and the search against models of time. Nothing here is timed.

use bezout::{Cutoff, Engine, Profile, Result};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::probe::{Kind, Probe, around, crossover};
use super::search::{Bench, Effort, Finding, search};
use super::workload::{Inputs, Workload, job};
use super::{Run, probes, report, store};

fn engine() -> Engine {
    Engine::shared().unwrap().clone()
}

#[test]
fn every_cutoff_has_one_probe() {
    let (table, probes) = (engine().cutoff_table(), probes::all());
    let count = |key: &str| probes.iter().filter(|probe| probe.key == key).count();
    let keys = table.iter().map(|cutoff| cutoff.key.as_str());
    let lacking: Vec<_> = keys.filter(|key| count(key) != 1).collect();
    assert!(
        lacking.is_empty(),
        "tune/probes needs a line for {lacking:?}"
    );
    for probe in &probes {
        let cutoff = table.iter().find(|cutoff| cutoff.key == probe.key);
        let range = &cutoff.expect(&probe.key).range;
        if let Kind::Crossover(sizes, units) = &probe.kind {
            let ends = [units(*sizes.start()), units(*sizes.end()) + 1];
            assert!(ends.iter().all(|end| range.contains(end)), "{}", probe.key);
        }
    }
}

/// The engine that a profile gives if it has these values.
fn through_text(value: impl Fn(&Cutoff) -> usize) -> Engine {
    let mut table = engine().cutoff_table();
    (table.iter_mut()).for_each(|cutoff| cutoff.value = value(cutoff));
    let text = store::profile_text(engine().backend(), Some("a \"b\" \\"), "A test.", &table);
    let profile: Profile = text.parse().unwrap();
    assert_eq!(profile.cpu(), Some("a \"b\" \\"));
    let engine = engine().with_profile(&profile);
    for (read, written) in engine.cutoff_table().iter().zip(&table) {
        assert_eq!(read.value, written.value, "{}", read.key);
    }
    engine
}

#[test]
fn the_ends_of_every_range_change_no_answer() {
    let table = engine().cutoff_table();
    let least = through_text(|cutoff| *cutoff.range.start());
    let most = through_text(|cutoff| *cutoff.range.end());
    for probe in probes::all() {
        let size = match &probe.kind {
            Kind::Crossover(sizes, _) => (sizes.start() * 3).min(*sizes.end()),
            Kind::Best(_, sizes) => sizes[0],
        };
        let answer = |workload: &Workload, engine: &Engine| {
            let (job, mut text) = (workload(&mut Inputs::new(engine, 1), size), String::new());
            job.expect(&probe.key)(&mut |answer| text = format!("{answer:?}"));
            text
        };
        let range = &table.iter().find(|c| c.key == probe.key).unwrap().range;
        let setting = probe.setting(&engine()).unwrap();
        let with = |value: &usize| setting.clone().with_cutoff(&probe.key, *value).unwrap();
        let mut engines = vec![with(range.start()), with(range.end())];
        // All at once, the ends can be slow.
        if probe.share == 1.0 {
            engines.extend([least.clone(), most.clone()]);
        }
        for workload in &probe.workloads {
            let expected = answer(workload, &engine());
            assert!(!expected.starts_with("Err"), "{}: {expected}", probe.key);
            for engine in &engines {
                assert!(answer(workload, engine) == expected, "{}", probe.key);
            }
        }
    }
}

/// Times by a formula in the size and the value, with noise and a spike in one sample of twenty.
struct Model {
    time: fn(f64, f64) -> f64,
    random: Xoshiro256PlusPlus,
    left: f64,
}

impl Bench for Model {
    fn race(&mut self, size: usize, values: &[usize]) -> Result<Vec<f64>> {
        self.left -= 0.001;
        let time = |&value: &usize| {
            let spike = if self.random.random_ratio(1, 20) {
                1.5
            } else {
                1.0
            };
            (self.time)(size as f64, value as f64) * spike * self.random.random_range(0.99..1.01)
        };
        Ok(values.iter().map(time).collect())
    }

    fn left(&self) -> f64 {
        self.left
    }

    fn is_late(&self) -> bool {
        self.left < -1.0
    }
}

fn nothing() -> Workload {
    Box::new(|_, _| job(|| ()))
}

fn find(probe: &Probe, value: usize, seed: u64, time: fn(f64, f64) -> f64) -> Finding {
    let (random, left) = (SeedableRng::seed_from_u64(seed), 1.0);
    let mut cutoff = engine().cutoff_table().swap_remove(0);
    (cutoff.value, cutoff.range) = (value, 2..=Cutoff::NEVER);
    let found = search(
        &mut Model { time, random, left },
        probe,
        &cutoff,
        Effort::QUICK,
    );
    found.unwrap().unwrap()
}

#[test]
fn finds_a_crossover_from_either_side_and_ignores_noise() {
    let probe = crossover("", 4..=5000, nothing());
    let at_200 = |n: f64, cutoff: f64| if n >= cutoff { 200.0 * n } else { n * n };
    // The method wins once at about 70, which does not make up for the sizes after it.
    let jagged = |n: f64, cutoff: f64| match n {
        _ if n < cutoff => 1.0,
        60.0..75.0 | 300.0.. => 0.8,
        _ => 1.2,
    };
    for seed in 0..10 {
        for start in [10, 150, 3000, Cutoff::NEVER] {
            let found = find(&probe, start, seed, at_200);
            assert!((170..=250).contains(&found.chosen), "{}", found.chosen);
            assert!(found.gain > 1.05);
            assert!((240..=380).contains(&find(&probe, start, seed, jagged).chosen));
        }
        assert_eq!(find(&probe, 205, seed, at_200).chosen, 205);
        assert_eq!(find(&probe, 77, seed, |n, _| n).chosen, 77);
    }
}

#[test]
fn finds_the_best_value_and_ignores_noise() {
    let probe = around("", &[1, 2, 3], nothing());
    let bowl = |n: f64, value: f64| n * (1.0 + 3.0 * (value / 140.0).ln().powi(2));
    for seed in 0..10 {
        assert_eq!(find(&probe, 100, seed, bowl).chosen, 140);
        assert_eq!(find(&probe, 140, seed, bowl).chosen, 140);
        assert_eq!(find(&probe, 100, seed, |n, _| n).chosen, 100);
    }
}

#[test]
fn the_report_draws_a_single_size() {
    let found = find(&crossover("", 5..=5, nothing()), 9, 0, |_, value| value);
    let run = Run {
        engine: engine(),
        findings: vec![found],
        skipped: Vec::new(),
        seconds: 1.0,
    };
    let page = report::page(&run, "a <b");
    assert!(page.contains("9 → 5") && page.contains("a &lt;b") && page.contains("<polyline"));
    assert!(!page.contains("NaN"));
}
