//! Races Bezout against its peers on the same inputs, and compares the answers. See README.md.

mod contestant;
mod first_call;
mod foreign;
mod measure;
mod options;
mod race;
mod report;
mod rows;
mod sizes;
mod wire;

use std::fs::File;
use std::process::ExitCode;

use measure::Outcome;
use options::{Options, USAGE};
use report::Report;
use rows::Row;

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

/// The rows that the options name and leave some size of.
fn select(options: &Options) -> Fallible<Vec<Row>> {
    let mut rows = rows::all();
    let is_known = |name: &&String| rows.iter().any(|row| row.answers_to(name));
    if let Some(name) = options.names.iter().find(|name| !is_known(name)) {
        return Err(format!("no section or row is called '{name}'; see --list").into());
    }
    let names = &options.names;
    rows.retain(|row| names.is_empty() || names.iter().any(|name| row.answers_to(name)));
    rows.retain(|row| row.skipped.is_some() || !row.sizes(options).is_empty());
    if rows.is_empty() {
        return Err("no row has a size in that range; see --list".into());
    }
    Ok(rows)
}

/// Whether every row ran and agreed with its peers.
fn run() -> Fallible<bool> {
    let options = Options::parse()?;
    if options.help {
        println!("{USAGE}");
        return Ok(true);
    }
    if std::env::var("OPENBLAS_NUM_THREADS").as_deref() != Ok("1") {
        return Err("OPENBLAS_NUM_THREADS must be 1; benches/peers/run sets it".into());
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1);
    pool.use_current_thread().build_global()?;
    if let Some(name) = &options.child {
        let rows = rows::all();
        let row = rows.iter().find(|row| options.names.contains(&row.name));
        return first_call::serve(row.ok_or("no such row")?, name, &options).map(|()| true);
    }
    let (rows, engine) = (select(&options)?, options.engine()?);
    if options.list {
        for row in &rows {
            let mut sizes: Vec<_> = row.sizes(&options).iter().map(|s| s.to_string()).collect();
            sizes.extend(row.skipped.iter().map(|why| format!("skipped: {why}")));
            println!(
                "{} {}: {}\n    {}",
                row.section,
                row.name,
                row.title,
                sizes.join(", ")
            );
        }
        return Ok(true);
    }

    let create =
        |path| File::create(path).map_err(|error| format!("cannot write {path:?}: {error}"));
    let json = options.json.as_ref().map(create).transpose()?;
    let report = Report::new(engine.backend(), &options);
    report.print_header();
    let outcomes: Vec<_> = (rows.iter())
        .map(|row| Outcome::measure(row, &engine, &options))
        .inspect(|outcome| report.print_row(outcome))
        .collect();
    if !options.only_us {
        report.print_summary(&outcomes);
    }
    if let Some(file) = json {
        serde_json::to_writer_pretty(file, &report.json(&outcomes))?;
    }
    Ok(outcomes.iter().all(|outcome| outcome.failure.is_none()))
}

fn main() -> ExitCode {
    match run() {
        Ok(passed) => ExitCode::from(u8::from(!passed)),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}
