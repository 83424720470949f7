//! The results as Markdown and as JSON.

use std::fs;

use bezout::Backend;
use serde_json::{Value, json};

use crate::foreign;
use crate::measure::{Outcome, Point, geometric_mean};
use crate::options::Options;
use crate::rows::Target;

/// No ratio may be below this.
const FLOOR: f64 = 1.0;
/// The goal for the mean over all rows.
const GOAL: Target = Target(2.0, 3.0);
/// The most memory allowed, over FLINT's.
const MEMORY: f64 = 1.5;

/// What the figures were measured on.
pub struct Report {
    cpu: String,
    backend: Backend,
    threads: usize,
    peers: Vec<&'static str>,
    arguments: Vec<String>,
    sizes: &'static str,
}

fn duration(seconds: f64) -> String {
    let (value, unit) = match seconds {
        ..1e-6 => (seconds * 1e9, "ns"),
        ..1e-3 => (seconds * 1e6, "µs"),
        ..1.0 => (seconds * 1e3, "ms"),
        _ => (seconds, "s"),
    };
    let decimals = usize::from(value < 100.0) + usize::from(value < 10.0);
    format!("{value:.decimals$} {unit}")
}

fn figure(value: Option<f64>) -> String {
    value.map_or_else(|| "–".into(), |value| format!("{value:.2}"))
}

/// Prints a table whose first and last columns go left, and the others right.
fn print_table(lines: &[Vec<String>]) {
    let columns = 0..lines[0].len();
    let width = |i: usize| {
        lines
            .iter()
            .map(|line| line[i].chars().count())
            .fold(3, usize::max)
    };
    let is_text = |i| i == 0 || i + 1 == lines[0].len();
    let print = |cell: &dyn Fn(usize, usize) -> String| {
        let cells: Vec<_> = columns.clone().map(|i| cell(i, width(i))).collect();
        println!("| {} |", cells.join(" | "));
    };
    for (number, line) in lines.iter().enumerate() {
        print(&|i, width| match &line[i] {
            cell if is_text(i) => format!("{cell:<width$}"),
            cell => format!("{cell:>width$}"),
        });
        if number == 0 {
            print(&|i, width| "-".repeat(width - 1) + if is_text(i) { "-" } else { ":" });
        }
    }
    println!();
}

fn cpu() -> Option<String> {
    let info = fs::read_to_string("/proc/cpuinfo").ok()?;
    let field = |name| {
        let mut fields = info.lines().filter_map(|line| line.split_once(':'));
        Some(fields.find(|field| field.0.trim() == name)?.1.trim())
    };
    let (name, family, model) = (field("model name")?, field("cpu family")?, field("model")?);
    Some(format!("{name} (family {family}, model {model})"))
}

impl Report {
    pub fn new(backend: Backend, threads: usize, options: &Options) -> Self {
        let mut peers = foreign::versions();
        peers.push(if cfg!(feature = "avx512") {
            "tfhe-ntt 0.7.1 with AVX-512"
        } else {
            "tfhe-ntt 0.7.1 without AVX-512"
        });
        Self {
            cpu: cpu().unwrap_or_else(|| "unknown".into()),
            backend,
            threads,
            peers,
            arguments: std::env::args().skip(1).collect(),
            sizes: match (options.chooses_sizes(), options.quick) {
                (true, _) => "chosen",
                (false, true) => "quick",
                (false, false) => "all",
            },
        }
    }

    pub fn print_header(&self) {
        println!(
            "- CPU: {}; back end `{}`; threads: {}",
            self.cpu, self.backend, self.threads
        );
        println!("- Peers: {}", self.peers.join("; "));
        println!(
            "- FLINT built with `{}`; GMP and NTL the same at `-O2`",
            env!("PEER_FLAGS")
        );
        println!(
            "- Arguments: `{}`; {} sizes",
            self.arguments.join(" "),
            self.sizes
        );
        println!("- A ratio is the best peer's time over ours\n");
    }

    pub fn print_row(&self, outcome: &Outcome) {
        println!("### {} (`{}`)\n", outcome.row.title, outcome.row.name);
        if let Some(why) = &outcome.row.skipped {
            return println!("**Skipped:** {why}.\n");
        }
        let mut names = Vec::new();
        for timing in outcome.points.iter().flat_map(|point| &point.timings) {
            if !names.contains(&timing.name) {
                names.push(timing.name);
            }
        }
        let line = |first: &str, cell: &dyn Fn(&str) -> Option<String>, last: [&str; 2]| {
            let cells = names
                .iter()
                .map(|name| cell(name).unwrap_or_else(|| "–".into()));
            let last = last.map(String::from);
            [first.into()]
                .into_iter()
                .chain(cells)
                .chain(last)
                .collect()
        };
        let heading = |name: &str| Some(name.into());
        let mut lines: Vec<Vec<_>> =
            vec![line(outcome.row.unit(), &heading, ["Ratio", "Best peer"])];
        for point in &outcome.points {
            let timing = |name: &str| point.timings.iter().find(|timing| timing.name == name);
            let cell = |name: &str| Some(duration(timing(name)?.seconds));
            let best = point.best_peer().map_or("", |peer| peer.name);
            lines.push(line(
                &point.size.to_string(),
                &cell,
                [&figure(point.ratio()), best],
            ));
        }
        if !outcome.first_calls.is_empty() {
            let call = |name: &str| outcome.first_calls.iter().find(|call| call.name == name);
            let seconds = |name: &str| Some(duration(call(name)?.seconds));
            let mebibytes = |bytes| format!("{:.1} MiB", bytes as f64 / f64::from(1 << 20));
            let bytes = |name: &str| Some(mebibytes(call(name)?.bytes));
            lines.push(line(
                "first call",
                &seconds,
                [&figure(outcome.first_call_ratio()), ""],
            ));
            lines.push(line("peak memory", &bytes, ["", ""]));
        }
        print_table(&lines);
        if !outcome.retired.is_empty() {
            let retired = outcome
                .retired
                .iter()
                .map(|(name, at)| format!("{name} after {at}"));
            let retired = retired.collect::<Vec<_>>().join("; ");
            println!("Far behind the best peer, and so left out of larger sizes: {retired}.\n");
        }
        if let Some(failure) = &outcome.failure {
            println!("**Failed** {failure}\n");
        }
    }

    fn target(&self, outcome: &Outcome) -> Option<f64> {
        outcome.row.target.map(|target| target.on(self.backend))
    }

    /// What the row falls short of.
    fn misses(&self, outcome: &Outcome) -> Vec<&'static str> {
        let below =
            |value: Option<f64>, bar: Option<f64>| value.zip(bar).is_some_and(|(v, b)| v < b);
        let (target, least) = (self.target(outcome), outcome.least().map(|least| least.0));
        let checks = [
            (outcome.failure.is_some(), "FAILED"),
            (outcome.row.skipped.is_some(), "skipped"),
            (below(outcome.mean(), target), "below target"),
            (below(least, target.and(Some(FLOOR))), "below floor"),
            (
                below(target.and(Some(MEMORY)), outcome.memory_ratio()),
                "too much memory",
            ),
        ];
        (checks
            .into_iter()
            .filter_map(|(missed, what)| missed.then_some(what)))
        .collect()
    }

    pub fn print_summary(&self, outcomes: &[Outcome]) {
        let headings = "Row,Mean,Target,Least,At,First call,Memory over FLINT's,Verdict";
        let mut lines = vec![headings.split(',').map(String::from).collect()];
        for outcome in outcomes {
            let (misses, least) = (self.misses(outcome), outcome.least());
            lines.push(vec![
                outcome.row.title.clone(),
                figure(outcome.mean()),
                self.target(outcome)
                    .map_or("–".into(), |target| target.to_string()),
                figure(least.map(|least| least.0)),
                least.map_or("–".into(), |least| least.1.to_string()),
                figure(outcome.first_call_ratio()),
                figure(outcome.memory_ratio()),
                match (&misses[..], self.target(outcome).and(outcome.mean())) {
                    ([], Some(_)) => "met".into(),
                    _ => misses.join(", "),
                },
            ]);
        }
        println!("### Summary\n");
        print_table(&lines);
        if let Some(mean) = overall_mean(outcomes) {
            let goal = GOAL.on(self.backend);
            println!("Geometric mean of these rows: {mean:.2}. The goal for all rows is {goal}.");
        }
    }

    pub fn json(&self, outcomes: &[Outcome]) -> Value {
        let point = |point: &Point| {
            let timings = (point.timings.iter())
                .map(|t| json!({ "name": t.name, "seconds": t.seconds, "samples": t.samples }));
            json!({
                "size": point.size.n,
                "bits": (point.size.bits > 0).then_some(point.size.bits),
                "label": (!point.size.label.is_empty()).then_some(point.size.label),
                "ratio": point.ratio(),
                "times": timings.collect::<Value>(),
            })
        };
        let row = |outcome: &Outcome| {
            let first_calls = (outcome.first_calls.iter())
                .map(|c| json!({ "name": c.name, "seconds": c.seconds, "peak_bytes": c.bytes }));
            let retired = (outcome.retired.iter())
                .map(|(name, at)| json!({ "name": name, "after": at.to_string() }));
            json!({
                "section": outcome.row.section,
                "group": outcome.row.group,
                "name": outcome.row.name,
                "title": outcome.row.title,
                "target": self.target(outcome),
                "mean": outcome.mean(),
                "least": outcome.least().map(|least| least.0),
                "misses": self.misses(outcome),
                "failure": outcome.failure,
                "skipped": outcome.row.skipped,
                "first_call_ratio": outcome.first_call_ratio(),
                "memory_ratio": outcome.memory_ratio(),
                "points": outcome.points.iter().map(point).collect::<Value>(),
                "left_out": retired.collect::<Value>(),
                "first_calls": first_calls.collect::<Value>(),
            })
        };
        json!({
            "cpu": self.cpu,
            "backend": self.backend.name(),
            "threads": self.threads,
            "peers": self.peers,
            "flags": env!("PEER_FLAGS"),
            "arguments": self.arguments,
            "sizes": self.sizes,
            "mean": overall_mean(outcomes),
            "goal": GOAL.on(self.backend),
            "rows": outcomes.iter().map(row).collect::<Value>(),
        })
    }
}

/// The mean of the rows that have a target, each group counting once. There is none if one failed.
fn overall_mean(outcomes: &[Outcome]) -> Option<f64> {
    if outcomes.iter().any(|outcome| outcome.failure.is_some()) {
        return None;
    }
    let groups =
        outcomes.chunk_by(|a, b| (a.row.section, a.row.group) == (b.row.section, b.row.group));
    geometric_mean(groups.filter_map(|group| {
        geometric_mean(
            group
                .iter()
                .filter_map(|outcome| outcome.row.target.and(outcome.mean())),
        )
    }))
}
