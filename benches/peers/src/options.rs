//! The command line.

use std::path::PathBuf;

use bezout::Engine;
use lexopt::prelude::*;

use crate::Fallible;
use crate::sizes::{Choice, parse_choices};

pub const USAGE: &str = "\
Usage: benches/peers/run [OPTIONS] [NAME...]

A NAME is a section, a row, or the start of rows' names up to a hyphen. None means every row
but the largest problems.

  --list                  List the rows and their sizes
  --quick                 Fewer samples, and not the largest sizes
  --size SIZES            Other sizes: N, A..B (the row's own within it) or A..B:COUNT (a geometric
                          sweep), between commas. A number may be written 4e6 or 2^20+1
  --bits SIZES            The same for the bits of a coefficient, in rows over Z
  --first-call            Measure the first call and peak memory even with --size or --bits
  --seconds S             Sample each size for at least this long
  --samples N             Take at least this many samples, however long a call is
  --cutoff SECTION.NAME=N Set one of Bezout's cutoffs; may be repeated
  --only-us               Run no peer and so check no answer, for profiling
  --json FILE             Write the results there too
  --peers native|avx2     The peers' build; avx2 lowers Bezout's back end to match
  --build-only            Build, and run nothing
  --no-build              Run what was last built

The exit status is 1 if a row fails, by a mismatch or an error, and 2 for bad usage.";

#[derive(Default)]
pub struct Options {
    pub names: Vec<String>,
    pub help: bool,
    pub list: bool,
    pub quick: bool,
    pub sizes: Vec<Choice>,
    pub bits: Vec<Choice>,
    pub first_call: bool,
    pub seconds: Option<f64>,
    pub samples: usize,
    pub cutoffs: Vec<String>,
    pub only_us: bool,
    pub json: Option<PathBuf>,
    /// Set in the new process that makes one contestant's first call.
    pub child: Option<String>,
}

impl Options {
    pub fn parse() -> Fallible<Self> {
        let (mut options, mut parser) = (Self::default(), lexopt::Parser::from_env());
        while let Some(argument) = parser.next()? {
            match argument {
                Short('h') | Long("help") => options.help = true,
                Long("list") => options.list = true,
                Long("quick") => options.quick = true,
                Long("size") => options
                    .sizes
                    .extend(parse_choices(&parser.value()?.string()?)?),
                Long("bits") => options
                    .bits
                    .extend(parse_choices(&parser.value()?.string()?)?),
                Long("first-call") => options.first_call = true,
                Long("seconds") => options.seconds = Some(parser.value()?.parse()?),
                Long("samples") => options.samples = parser.value()?.parse()?,
                Long("cutoff") => options.cutoffs.push(parser.value()?.string()?),
                Long("only-us") => options.only_us = true,
                Long("json") => options.json = Some(parser.value()?.into()),
                Long("child") => options.child = Some(parser.value()?.string()?),
                Value(name) => options.names.push(name.string()?),
                _ => return Err(argument.unexpected().into()),
            }
        }
        options.first_call |= !options.chooses_sizes() && !options.only_us;
        Ok(options)
    }

    pub fn chooses_sizes(&self) -> bool {
        !(self.sizes.is_empty() && self.bits.is_empty())
    }

    /// The default engine, with the cutoffs given.
    pub fn engine(&self) -> Fallible<Engine> {
        let mut engine = Engine::shared()?.clone();
        for cutoff in &self.cutoffs {
            let (name, value) = (cutoff.split_once('='))
                .and_then(|(name, value)| Some((name, value.parse().ok()?)))
                .ok_or_else(|| format!("'{cutoff}' is not of the form section.name=number"))?;
            engine = engine.with_cutoff(name, value)?;
        }
        Ok(engine)
    }
}
