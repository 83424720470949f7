//! The results of a command, as lines of text.

use std::io::{self, Write};

use bezout::text::{Format, Printer};
use bezout::{BigInt, Engine, Fq};

use crate::value::{Results, Value};

/// How the operands were written, which the results follow.
#[derive(Default)]
pub struct Notation {
    /// At most two, in alphabetical order.
    pub variables: Vec<String>,
    pub modulus: Option<BigInt>,
    /// The field of `--ext`.
    pub field: Option<Fq>,
    /// If not, every operand was a number, and constant polynomials are printed as numbers.
    pub has_polynomials: bool,
    /// Whether the results rest on a number that is prime by the Baillie–PSW test.
    pub is_probable: bool,
}

impl Notation {
    /// `name`, or another if the field's generator has it.
    fn free<'a>(&self, name: &'a str) -> &'a str {
        let is_generator = |name: &str| {
            self.field
                .as_ref()
                .is_some_and(|field| field.name() == name)
        };
        let is_free =
            |other: &&str| !is_generator(other) && self.variables.iter().all(|v| v != other);
        match is_generator(name) {
            true => ["t", "u", "v"].into_iter().find(is_free).unwrap_or("w"),
            false => name,
        }
    }

    /// The variable of a result that has one.
    pub fn variable(&self) -> &str {
        self.free(self.variables.first().map_or("x", String::as_str))
    }

    /// The variables of a result that has two: x and y stand in for those that were not named.
    pub fn plane(&self) -> [String; 2] {
        match &self.variables[..] {
            [x, y] => [x, y].map(String::clone),
            [y] if y == "y" => [self.free("x").into(), y.clone()],
            _ => [self.variable().into(), self.free("y").into()],
        }
    }
}

pub struct Report {
    pub printer: Printer,
    pub notation: Notation,
    pub results: Results,
}

impl Report {
    pub fn new(engine: &Engine, notation: Notation, results: Results) -> Self {
        let as_written = |value| match value {
            _ if notation.has_polynomials => value,
            Value::RationalPoly(f) if f.coefficients().len() <= 1 => {
                f.coefficients().next().unwrap_or_default().into()
            }
            Value::Finite(ref f) => f.constant().unwrap_or(value),
            _ => value,
        };
        let results = (results.into_iter()).map(|(key, value)| (key, as_written(value)));
        let results = results.collect();
        let names = [notation.variable(), &notation.plane()[1]];
        Self {
            printer: Printer::with_engine(engine).with_variables(names),
            notation,
            results,
        }
    }

    pub fn write_text(self, out: &mut impl Write, format: Format) -> io::Result<()> {
        let printer = self.printer.with_format(format);
        (self.results.iter()).try_for_each(|(key, value)| write_lines(out, &printer, key, value))
    }
}

fn write_lines(
    out: &mut impl Write,
    printer: &Printer,
    key: &str,
    value: &Value,
) -> io::Result<()> {
    let mut line = |text: &dyn std::fmt::Display| writeln!(out, "{text}");
    match value {
        Value::Boolean(truth) => line(truth),
        Value::Number(number) => line(&printer.rational(number)),
        Value::RationalPoly(f) => line(&printer.rational_polynomial(f)),
        Value::RationalBivariate(f) => line(&printer.rational_bivariate(f)),
        Value::Numbers(entries) => line(&printer.rational_vector(entries)),
        Value::RationalMatrix(a) => line(&printer.rational_matrix(a)),
        Value::IntegerFactors(found) => line(&printer.integer_factorization(found)),
        Value::Unfinished(work) => line(work),
        Value::RationalFactors(found) => line(&printer.rational_factorization(found)),
        Value::Finite(value) => value.write_line(out, printer),
        Value::Formula(formula) => line(&formula.text(printer)),
        Value::Lines(all) => {
            (all.iter()).try_for_each(|value| write_lines(out, printer, key, value))
        }
        Value::Text(text) => line(text),
        Value::Remark(_) => Ok(()),
        Value::Setting(setting) => writeln!(out, "{key}: {}", plain(setting)),
    }
}

/// A setting without the punctuation of JSON.
fn plain(setting: &serde_json::Value) -> String {
    match setting {
        serde_json::Value::String(text) => text.clone(),
        serde_json::Value::Array(all) => all.iter().map(plain).collect::<Vec<_>>().join(" "),
        other => other.to_string(),
    }
}
