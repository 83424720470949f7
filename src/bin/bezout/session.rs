//! One run of a command: its engine, its input, its clock, and what its output must know.

use std::cell::{Cell, OnceCell};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::time::{Duration, Instant};

use bezout::text::Reader;
use bezout::{BigInt, BigZn, Engine, Integers};

use crate::failure::{Failure, Outcome};
use crate::options::{Operand, Options, RingOptions};
use crate::output::{Notation, Report};
use crate::progress::Spinner;
use crate::value::Results;

/// No limit refuses a text of this many bytes.
const SHORT_TEXT: u64 = 1 << 20;

pub struct Session {
    pub engine: Engine,
    pub z: Integers,
    pub reader: Reader,
    /// The same without the generator of `--ext`, for the modulus of a field.
    pub plain_reader: Reader,
    /// Where the cutoffs come from.
    pub profile: String,
    /// What the operands read so far say about how to print.
    pub notation: Notation,
    /// The ring of a modulus above a word, once it has been asked for.
    pub big_ring: OnceCell<BigZn>,
    /// Whether the command has asked for the field of `--ext`.
    pub uses_extension: Cell<bool>,
    /// Operands that were fetched for a look, and are still to be read.
    held: Vec<(Operand, Vec<u8>)>,
    has_read_standard_input: bool,
    spinner: Spinner,
    elapsed: Duration,
}

impl Session {
    pub fn new(options: &Options) -> Outcome<Self> {
        let engine =
            (Engine::shared()?.clone().with_seed(options.seed)).with_limits(options.limits());
        // Left alone, rayon starts its threads only when a computation first needs them.
        if let Some(count) = options.threads {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(count);
            (pool.use_current_thread().build_global()).map_err(|error| {
                Failure::Usage(format!("cannot start {count} threads: {error}"))
            })?;
        }
        Ok(Self {
            z: Integers::with_engine(&engine),
            reader: Reader::with_engine(&engine),
            plain_reader: Reader::with_engine(&engine),
            engine,
            profile: String::new(),
            notation: Notation::default(),
            big_ring: OnceCell::new(),
            uses_extension: Cell::new(false),
            held: Vec::new(),
            has_read_standard_input: false,
            spinner: Spinner::start(),
            elapsed: Duration::ZERO,
        })
    }

    pub fn load_profile(&mut self, option: Option<&Path>) -> Outcome<()> {
        (self.engine, self.profile) = crate::tune::store::load(self.engine.clone(), option)?;
        self.z = Integers::with_engine(&self.engine);
        self.reader = Reader::with_engine(&self.engine);
        self.plain_reader = self.reader.clone();
        Ok(())
    }

    /// For a command that shows its own progress.
    pub fn stop_spinner(&mut self) {
        self.spinner.stop();
    }

    /// Fetches an operand and gives it to a method of the reader.
    pub fn read<T>(
        &mut self,
        operand: &Operand,
        method: impl FnOnce(&Reader, Vec<u8>) -> bezout::Result<T>,
    ) -> Outcome<T> {
        let bytes = match self.held.iter().position(|(held, _)| held == operand) {
            Some(position) => self.held.remove(position).1,
            None => self.fetch(operand)?,
        };
        blame(operand, method(&self.reader, bytes))
    }

    /// Whether any operand is laid out as a matrix. An order is only ever given for polynomials.
    pub fn has_matrix<const N: usize>(
        &mut self,
        operands: [&Operand; N],
        ring: &RingOptions,
    ) -> Outcome<bool> {
        for operand in operands.into_iter().filter(|_| ring.lists.order.is_none()) {
            if self.look(operand, |reader, bytes| reader.is_matrix(bytes))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// What `test` says of an operand, which is still to be read.
    pub fn look<T>(&mut self, operand: &Operand, test: fn(&Reader, &[u8]) -> T) -> Outcome<T> {
        let bytes = self.read(operand, |_, bytes| Ok(bytes))?;
        let verdict = test(&self.reader, &bytes);
        self.held.push((operand.clone(), bytes));
        Ok(verdict)
    }

    /// Whether an operand is written as one number.
    pub fn is_number(&mut self, operand: &Operand) -> Outcome<bool> {
        self.look(operand, |reader, bytes| {
            !reader.is_matrix(bytes) && reader.polynomial(bytes).is_ok_and(|text| text.is_number())
        })
    }

    fn fetch(&mut self, operand: &Operand) -> Outcome<Vec<u8>> {
        // A text takes a byte for each digit, and for each small entry.
        let most = self.engine.limits().bits().max(SHORT_TEXT);
        let bytes = match operand {
            Operand::Literal(text) => return Ok(text.clone().into_bytes()),
            Operand::File(path) => File::open(path).and_then(|file| {
                let len = file.metadata()?.len();
                read_at_most(file, len, most)
            }),
            Operand::StandardInput => self.standard_input(most),
        };
        bytes.map_err(|error| Failure::Usage(format!("cannot read {}: {error}", operand.name())))
    }

    pub fn integer(&mut self, operand: &Operand) -> Outcome<BigInt> {
        self.read(operand, Reader::integer)
    }

    fn standard_input(&mut self, most: u64) -> io::Result<Vec<u8>> {
        if std::mem::replace(&mut self.has_read_standard_input, true) {
            return Err(io::Error::other("only one operand can be -"));
        }
        // Waiting for someone to type is not work.
        self.spinner.stop();
        let bytes = read_at_most(io::stdin(), 0, most)?;
        self.spinner = Spinner::start();
        Ok(bytes)
    }

    /// Runs the computation that `--time` reports.
    pub fn timed<T>(&mut self, work: impl FnOnce(&Integers) -> T) -> T {
        let start = Instant::now();
        let result = work(&self.z);
        self.elapsed += start.elapsed();
        result
    }

    pub fn finish(mut self, results: Results) -> (Report, Spinner, Duration) {
        self.notation.is_probable |= self
            .big_ring
            .get()
            .is_some_and(BigZn::rests_on_probable_prime);
        let report = Report::new(&self.engine, self.notation, results);
        (report, self.spinner, self.elapsed)
    }
}

/// All of an input, which may have no end, and is known to have `len` bytes or more.
fn read_at_most(input: impl Read, len: u64, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if len <= most {
        bytes.try_reserve_exact(usize::try_from(len).unwrap_or(usize::MAX))?;
        input.take(most.saturating_add(1)).read_to_end(&mut bytes)?;
    }
    match len.max(bytes.len() as u64) <= most {
        true => Ok(bytes),
        false => Err(io::Error::other(format!(
            "it is past the limit of {most} bytes; raise it with --max-bits"
        ))),
    }
}

/// Names the operand in an error that came from reading it.
pub fn blame<T>(operand: &Operand, result: bezout::Result<T>) -> Outcome<T> {
    result.map_err(|error| Failure::Operand(operand.clone(), error))
}
