//! The command line: it reads operands, calls the library and prints. `docs/cli.md` is its manual.

mod codes;
mod commands;
mod dfinite;
mod elimination;
mod euclid;
mod factoring;
mod failure;
mod fields;
mod fractions;
mod guessing;
mod integers;
mod json;
mod matrices;
mod operands;
mod options;
mod output;
mod plane;
mod poly_matrices;
mod products;
mod progress;
mod residues;
mod rings;
mod sequences;
mod series;
mod session;
mod sparse;
mod structured;
mod tune;
mod value;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use bezout::text::Format;
use clap::{CommandFactory, FromArgMatches};

use crate::failure::{Failure, Outcome};
use crate::options::Arguments;
use crate::session::Session;

fn run() -> Outcome<()> {
    let words = options::protect_operands(std::env::args_os());
    let matches = match Arguments::command().try_get_matches_from(words) {
        Err(help) if !help.use_stderr() => {
            return Ok(help.print().and_then(|()| io::stdout().flush())?);
        }
        matches => matches.map_err(Failure::Arguments)?,
    };
    let arguments = Arguments::from_arg_matches(&matches).map_err(Failure::Arguments)?;
    let options = &arguments.options;
    let mut session = Session::new(options)?;
    if arguments.command.takes_profile() {
        session.load_profile(options.tuning.as_deref())?;
    }
    let results = progress::CONTROL.run(|| arguments.command.run(&mut session))??;
    session.check_extension(options.json || options.format == Format::Gp)?;
    let is_unfinished = matches!(results[..], [(_, value::Value::Unfinished(_))]);
    let (report, spinner, elapsed) = session.finish(results);

    let mut out = BufWriter::with_capacity(1 << 16, spinner.until_written(io::stdout().lock()));
    if options.json {
        report.write_json(&mut out, matches.subcommand_name().unwrap_or_default())?;
    } else {
        report.write_text(&mut out, options.format)?;
    }
    out.flush()?;
    if options.time {
        writeln!(io::stderr(), "time: {:.6} s", elapsed.as_secs_f64())?;
    }
    match is_unfinished {
        true => Err(Failure::Interrupted),
        false => Ok(()),
    }
}

fn main() -> ExitCode {
    failure::exit_on_abort();
    run().map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
