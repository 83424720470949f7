//! `bezout tune`: measures every cutoff from the bottom up, and writes a profile and a report.
//! `docs/tuning.md` is its manual.

mod chart;
mod probe;
mod probes;
mod race;
mod report;
mod search;
pub mod store;
#[cfg(test)]
mod tests;
mod workload;

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use bezout::{Cutoff, Engine, Profile};
use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};

use self::probe::Probe;
use self::race::Stopwatch;
use self::search::{Effort, Finding, search};
use self::store::{Destination, spell};
use crate::failure::{Failure, Outcome};
use crate::session::Session;
use crate::value::{Results, Value};

#[derive(Args)]
pub struct Tune {
    /// Take under 45 seconds, not two or three minutes
    #[arg(long)]
    quick: bool,
    /// Measure only this cutoff or section, and keep the rest of the profile; may be repeated
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    only: Vec<String>,
    /// Where to write the profile [default: the configuration folder, where commands find it]
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Where to write the HTML report [default: beside the profile]
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Print the cutoffs in force, and measure nothing
    #[arg(long, conflicts_with_all = ["quick", "output", "report"])]
    pub list: bool,
}

/// What a run found.
struct Run {
    /// With the chosen values.
    engine: Engine,
    findings: Vec<Finding>,
    /// The keys that were not measured, and why.
    skipped: Vec<(String, &'static str)>,
    seconds: f64,
}

impl Tune {
    pub fn run(&self, session: &mut Session) -> Outcome<Results> {
        session.stop_spinner();
        let (table, backend) = (session.engine.cutoff_table(), session.engine.backend());
        let is_known = |name: &str| table.iter().any(|cutoff| names(name, &cutoff.key));
        if let Some(name) = self.only.iter().find(|name| !is_known(name)) {
            return Err(Failure::Usage(format!(
                "there is no cutoff or section called '{name}'; 'bezout tune --list' names them"
            )));
        } else if self.list {
            let wanted = table.into_iter().filter(|cutoff| self.wants(&cutoff.key));
            let line = |c: Cutoff| (&*c.key.leak(), Value::Setting(spell(c.value).into()));
            return Ok(wanted.map(line).collect());
        }

        let [output, report] = self.destinations(&session.engine)?;
        let old = self.old_profile(&output, &session.engine)?;
        let engine = session.engine.clone().with_profile(&old);
        let mut probes = probes::all();
        probes.retain(|probe| self.wants(&probe.key));
        let effort = if self.quick {
            Effort::QUICK
        } else {
            Effort::FULL
        };
        let run = session.timed(|_| Run::new(engine, &probes, effort))?;

        let (origin, here) = (self.origin(&run, &old), Profile::this_cpu());
        let is_measured = |key: &str| run.findings.iter().any(|found| found.cutoff.key == key);
        let mut kept = run.engine.cutoff_table();
        kept.retain(|c| self.only.is_empty() || is_measured(&c.key) || old.get(&c.key).is_some());
        let cpu = old.origin().map_or(Some(here.as_str()), |_| old.cpu());
        output.write(&store::profile_text(backend, cpu, &origin, &kept))?;
        report.write(&report::page(&run, &origin))?;
        if self.output.is_none() && store::from_environment().is_some() {
            let _ = writeln!(
                io::stderr(),
                "warning: BEZOUT_TUNING overrides this profile"
            );
        }
        let path = |to: Destination| Value::Setting(to.path.display().to_string().into());
        Ok(vec![
            ("measured", Value::Setting(run.findings.len().into())),
            ("changed", Value::Setting(run.changes().count().into())),
            ("skipped", Value::Setting(run.skipped.len().into())),
            ("profile", path(output)),
            ("report", path(report)),
        ])
    }

    fn wants(&self, key: &str) -> bool {
        self.only.is_empty() || self.only.iter().any(|name| names(name, key))
    }

    /// Those of the profile and of the report.
    fn destinations(&self, engine: &Engine) -> Outcome<[Destination; 2]> {
        let usage = |reason: &str| Failure::Usage(reason.into());
        let output = (self.output.clone()).or_else(|| store::personal(engine.backend()));
        let output =
            output.ok_or_else(|| usage("there is no configuration folder: give --output"))?;
        let report = (self.report.clone()).unwrap_or_else(|| output.with_extension("html"));
        let (output, report) = (Destination::new(output)?, Destination::new(report)?);
        match output.is_same(&report) {
            true => Err(usage(
                "the report would replace the profile: give another --report",
            )),
            false => Ok([output, report]),
        }
    }

    /// The profile that a partial run adds to. A whole run starts afresh, so that runs agree.
    fn old_profile(&self, output: &Destination, engine: &Engine) -> Outcome<Profile> {
        if self.only.is_empty() || !output.path.exists() {
            return Ok(Profile::default());
        }
        let name = output.path.display();
        let refusal = |cause| Failure::Usage(format!("cannot add to the profile {name}: {cause}"));
        let old = store::read(&output.path).map_err(refusal)?;
        if let Some(other) = old.backend().filter(|&other| other != engine.backend()) {
            return Err(refusal(format!("it is for the back end {other}")));
        }
        for warning in old.warnings(engine.backend()) {
            let _ = writeln!(io::stderr(), "warning: profile {name}: {warning}");
        }
        Ok(old)
    }

    /// Says which values were measured, how and where.
    fn origin(&self, run: &Run, old: &Profile) -> String {
        let mut text = format!(
            "Measured by bezout {} tune{}{}{} on {}, with --threads {}.",
            env!("CARGO_PKG_VERSION"),
            if self.quick { " --quick" } else { "" },
            if self.only.is_empty() { "" } else { " --only " },
            self.only.join(","),
            Profile::this_cpu(),
            rayon::current_num_threads(),
        );
        for group in run.skipped.chunk_by(|a, b| a.1 == b.1) {
            let keys: Vec<_> = group.iter().map(|(key, _)| key.as_str()).collect();
            text += &format!(" Not measured, {}: {}.", group[0].1, keys.join(", "));
        }
        match old.origin() {
            Some(before) if before.ends_with(&text) => before.into(),
            Some(before) => format!("{before} Then: {text}"),
            None => text,
        }
    }
}

/// Whether `name` is this key or its section.
fn names(name: &str, key: &str) -> bool {
    (key.strip_prefix(name)).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

impl Run {
    fn new(engine: Engine, probes: &[Probe], effort: Effort) -> Outcome<Self> {
        let alone = rayon::ThreadPoolBuilder::new().num_threads(1).build();
        let alone = alone.map_err(|e| Failure::Usage(format!("cannot start a thread: {e}")))?;
        let style = ProgressStyle::with_template("{bar:24} {pos}/{len} {elapsed} {wide_msg}");
        let bar = ProgressBar::new(probes.len() as u64)
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        let start = Instant::now();
        let after = |seconds: f64| start + Duration::from_secs_f64(seconds);
        let mut run = Self {
            engine,
            findings: Vec::new(),
            skipped: Vec::new(),
            seconds: 0.0,
        };
        for (i, probe) in probes.iter().enumerate() {
            bar.set_position(i as u64);
            bar.set_message(probe.key.clone());
            if probe.is_threaded && rayon::current_num_threads() == 1 {
                run.skip(probe, "for want of a second thread");
                continue;
            }
            // A few probes alone take no more than a few times what they would among all.
            let shares: f64 = probes[i..].iter().map(|probe| probe.share).sum();
            let each = (effort.seconds - run.seconds).clamp(0.0, effort.seconds * shares / 80.0);
            let mut stopwatch = Stopwatch {
                probe,
                engine: probe.setting(&run.engine)?,
                until: after(run.seconds + each * probe.share / shares),
                deadline: after(effort.seconds * 1.1),
                seed: 0,
            };
            let cutoff = run.cutoff(&probe.key)?;
            let mut measure = || search(&mut stopwatch, probe, &cutoff, effort);
            let found = match probe.is_threaded {
                true => measure()?,
                false => alone.install(measure)?,
            };
            run.seconds = start.elapsed().as_secs_f64();
            let Some(found) = found else {
                run.skip(probe, "for want of time");
                continue;
            };
            if found.chosen != cutoff.value {
                let ([from, to], key) = ([cutoff.value, found.chosen].map(spell), &probe.key);
                let gain = report::percent(found.gain);
                let _ = bar.suspend(|| writeln!(io::stderr(), "{key}: {from} -> {to}, {gain}"));
                run.engine = run.engine.with_cutoff(key, found.chosen)?;
            }
            run.findings.push(found);
        }
        bar.finish_and_clear();
        Ok(run)
    }

    fn cutoff(&self, key: &str) -> Outcome<Cutoff> {
        let found = (self.engine.cutoff_table().into_iter()).find(|cutoff| cutoff.key == key);
        found.ok_or_else(|| Failure::Usage(format!("there is no cutoff called '{key}'")))
    }

    fn skip(&mut self, probe: &Probe, reason: &'static str) {
        self.skipped.push((probe.key.clone(), reason));
    }

    fn changes(&self) -> impl Iterator<Item = &Finding> {
        (self.findings.iter()).filter(|found| found.chosen != found.cutoff.value)
    }
}
