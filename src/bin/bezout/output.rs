//! The results of a command, as lines of text or as JSON.

use std::fmt::Display;
use std::io::{self, Write};

use bezout::factor::Factorization;
use bezout::text::{Format, Printer};
use bezout::{BigInt, BigRational, Engine, Integers, Poly, RationalPoly, Zn};

/// One result.
pub enum Value {
    Boolean(bool),
    Number(BigRational),
    RationalPoly(RationalPoly),
    ResiduePoly(Poly<Zn>),
    Residues(Zn, Vec<u64>),
    IntegerFactors(Factorization<BigInt, BigInt>),
    ResidueFactors(Zn, Factorization<Poly<Zn>, u64>),
    /// A fact about the program, which is printed after its name.
    Setting(serde_json::Value),
}

/// The results in the order of their lines, each with its key in the JSON object.
pub type Results = Vec<(&'static str, Value)>;

/// What a call to the library returns, whether or not it can fail.
pub trait IntoValue {
    fn into_value(self) -> bezout::Result<Value>;
}

impl<T: Into<Value>> IntoValue for T {
    fn into_value(self) -> bezout::Result<Value> {
        Ok(self.into())
    }
}

impl<T: Into<Value>> IntoValue for bezout::Result<T> {
    fn into_value(self) -> bezout::Result<Value> {
        self.map(T::into)
    }
}

macro_rules! values {
    ($($source:ty => $variant:ident,)*) => {$(
        impl From<$source> for Value {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

values! {
    bool => Boolean,
    BigInt => Number,
    BigRational => Number,
    Poly<Integers> => RationalPoly,
    RationalPoly => RationalPoly,
    Poly<Zn> => ResiduePoly,
}

impl From<u64> for Value {
    fn from(word: u64) -> Self {
        BigInt::from(word).into()
    }
}

/// How the operands were written, which the results follow.
#[derive(Default)]
pub struct Notation {
    pub variable: Option<String>,
    pub modulus: Option<BigInt>,
    /// If not, every operand was a number, and constant polynomials are printed as numbers.
    pub has_polynomials: bool,
}

pub struct Report {
    printer: Printer,
    variable: String,
    modulus: Option<BigInt>,
    results: Results,
}

impl Report {
    pub fn new(engine: &Engine, notation: Notation, results: Results) -> Self {
        let as_written = |value| match value {
            _ if notation.has_polynomials => value,
            Value::RationalPoly(f) if f.coefficients().len() <= 1 => {
                f.coefficients().next().unwrap_or_default().into()
            }
            Value::ResiduePoly(f) if f.coefficients().len() <= 1 => {
                f.coefficients().first().map_or(0, |&c| c).into()
            }
            _ => value,
        };
        let results = (results.into_iter()).map(|(key, value)| (key, as_written(value)));
        let results = results.collect();
        let variable = notation.variable.unwrap_or_else(|| "x".into());
        Self {
            printer: Printer::with_engine(engine).with_variable(&variable),
            variable,
            modulus: notation.modulus,
            results,
        }
    }

    pub fn write_text(self, out: &mut impl Write, format: Format) -> io::Result<()> {
        let printer = self.printer.with_format(format);
        self.results
            .iter()
            .try_for_each(|(key, value)| match value {
                Value::Boolean(truth) => writeln!(out, "{truth}"),
                Value::Number(number) => writeln!(out, "{}", printer.rational(number)),
                Value::RationalPoly(f) => writeln!(out, "{}", printer.rational_polynomial(f)),
                Value::ResiduePoly(f) => writeln!(out, "{}", printer.polynomial(f)),
                Value::Residues(ring, entries) => {
                    writeln!(out, "{}", printer.vector(ring, entries))
                }
                Value::IntegerFactors(found) => {
                    writeln!(out, "{}", printer.integer_factorization(found))
                }
                Value::ResidueFactors(ring, found) => {
                    writeln!(out, "{}", printer.factorization(ring, found))
                }
                Value::Setting(setting) => writeln!(out, "{key}: {}", plain(setting)),
            })
    }

    /// Writes as it goes, since a tree of millions of strings would dwarf the result itself.
    pub fn write_json(&self, out: &mut impl Write, command: &str) -> io::Result<()> {
        write!(out, r#"{{"command":"{command}","modulus":"#)?;
        match &self.modulus {
            Some(modulus) => write!(out, r#""{}""#, self.printer.integer(modulus))?,
            None => write!(out, "null")?,
        }
        write!(out, r#","result":{{"#)?;
        for (i, (key, value)) in self.results.iter().enumerate() {
            write!(out, r#"{}"{key}":"#, if i == 0 { "" } else { "," })?;
            match value {
                Value::Boolean(truth) => write!(out, "{truth}"),
                Value::Number(number) => write!(out, r#""{}""#, self.printer.rational(number)),
                Value::RationalPoly(f) => {
                    let decimal = |c| self.printer.rational(&c).to_string();
                    self.write_polynomial(out, f.coefficients().map(decimal))
                }
                Value::ResiduePoly(f) => self.write_polynomial(out, f.coefficients()),
                Value::Residues(_, entries) => write_strings(out, entries),
                Value::IntegerFactors(found) => write_factors(out, found, |out, p| {
                    write!(out, r#""{}""#, self.printer.integer(p))
                }),
                Value::ResidueFactors(_, found) => write_factors(out, found, |out, f| {
                    self.write_polynomial(out, f.coefficients())
                }),
                Value::Setting(setting) => write!(out, "{setting}"),
            }?;
        }
        writeln!(out, "}}}}")
    }

    fn write_polynomial(
        &self,
        out: &mut impl Write,
        coefficients: impl IntoIterator<Item: Display>,
    ) -> io::Result<()> {
        let variable = serde_json::Value::from(self.variable.as_str());
        write!(out, r#"{{"variable":{variable},"coefficients":"#)?;
        write_strings(out, coefficients)?;
        write!(out, "}}")
    }
}

fn write_factors<W: Write, T>(
    out: &mut W,
    found: &Factorization<T, impl Display>,
    write_factor: impl Fn(&mut W, &T) -> io::Result<()>,
) -> io::Result<()> {
    write!(out, r#"{{"constant":"{}","factors":["#, found.constant())?;
    for (i, (factor, multiplicity)) in found.factors().iter().enumerate() {
        write!(out, r#"{}{{"factor":"#, if i == 0 { "" } else { "," })?;
        write_factor(out, factor)?;
        write!(out, r#","multiplicity":{multiplicity}}}"#)?;
    }
    write!(out, "]}}")
}

fn write_strings(
    out: &mut impl Write,
    numbers: impl IntoIterator<Item: Display>,
) -> io::Result<()> {
    write!(out, "[")?;
    for (i, number) in numbers.into_iter().enumerate() {
        write!(out, r#"{}"{number}""#, if i == 0 { "" } else { "," })?;
    }
    write!(out, "]")
}

/// A setting without the punctuation of JSON.
fn plain(setting: &serde_json::Value) -> String {
    match setting {
        serde_json::Value::String(text) => text.clone(),
        serde_json::Value::Array(all) => all.iter().map(plain).collect::<Vec<_>>().join(" "),
        other => other.to_string(),
    }
}
