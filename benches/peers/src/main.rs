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
use rows::{LARGEST, Row};

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

/// The rows that the options name and leave some size of.
fn select(options: &Options) -> Fallible<Vec<Row>> {
    let mut rows = rows::all();
    let is_known = |name: &&String| rows.iter().any(|row| row.answers_to(name));
    if let Some(name) = options.names.iter().find(|name| !is_known(name)) {
        return Err(format!("no section or row is called '{name}'; see --list").into());
    }
    let names = &options.names;
    rows.retain(|row| match names[..] {
        [] => row.section != LARGEST,
        _ => names.iter().any(|name| row.answers_to(name)),
    });
    rows.retain(|row| row.skipped.is_some() || !row.sizes(options).is_empty());
    if rows.is_empty() {
        return Err("no row has a size in that range; see --list".into());
    }
    Ok(rows)
}

/// Gives every contestant its threads: all cores for the largest problems, and otherwise one.
fn start_threads(rows: &[Row]) -> Fallible<usize> {
    let threads = match rows.iter().filter(|row| row.section == LARGEST).count() {
        0 => 1,
        all if all == rows.len() => std::thread::available_parallelism()?.get(),
        _ => return Err(format!("run the section '{LARGEST}' alone: it takes all cores").into()),
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
    pool.use_current_thread().build_global()?;
    foreign::use_threads(threads);
    Ok(threads)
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
    if let Some(name) = &options.child {
        let mut rows = rows::all();
        rows.retain(|row| options.names.contains(&row.name));
        start_threads(&rows)?;
        let row = rows.first().ok_or("no such row")?;
        return first_call::serve(row, name, &options).map(|()| true);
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
    let report = Report::new(engine.backend(), start_threads(&rows)?, &options);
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
