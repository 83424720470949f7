//! The results of a command, as one JSON object.

use std::fmt::Display;
use std::io::{self, Write};

use bezout::factor::Factorization;
use bezout::{BigRational, Bivariate, Integers, Poly, Ring};

use crate::output::Report;
use crate::value::Value;

impl Report {
    /// Writes as it goes, since a tree of millions of strings would dwarf the result itself.
    pub fn write_json(&self, out: &mut impl Write, command: &str) -> io::Result<()> {
        write!(out, r#"{{"command":"{command}","modulus":"#)?;
        match &self.notation.modulus {
            Some(modulus) => string(out, self.printer.integer(modulus))?,
            None => write!(out, "null")?,
        }
        if let Some(field) = &self.notation.field {
            let printer = self.printer.clone().with_variable(field.name());
            let z = Integers::with_engine(field.engine());
            let modulus = Poly::new(&z, field.modulus().to_vec());
            write!(out, r#","extension":"{}""#, printer.polynomial(&modulus))?;
        }
        if self.notation.is_probable {
            write!(out, r#","primality":"baillie-psw""#)?;
        }
        write!(out, r#","result":{{"#)?;
        for (i, (key, value)) in self.results.iter().enumerate() {
            write!(out, r#"{}"{key}":"#, if i == 0 { "" } else { "," })?;
            self.value(out, value)?;
        }
        writeln!(out, "}}}}")
    }

    fn value<W: Write>(&self, out: &mut W, value: &Value) -> io::Result<()> {
        let printer = &self.printer;
        let decimal = |c: BigRational| printer.rational(&c).to_string();
        match value {
            Value::Boolean(truth) => write!(out, "{truth}"),
            Value::Number(number) => string(out, printer.rational(number)),
            Value::RationalPoly(f) => self.polynomial(out, f.coefficients().map(decimal)),
            Value::RationalBivariate(f) => self.bivariate(out, f.numerator(), |c| {
                decimal(BigRational::new(c.clone(), f.denominator().clone()))
            }),
            Value::Numbers(entries) => {
                array(out, entries.iter().map(|c| printer.rational(c)), string)
            }
            Value::RationalMatrix(a) => {
                matrix(out, a.rows(), a.columns(), a.entries().map(decimal))
            }
            Value::IntegerFactors(found) => factors(out, found.constant(), found, |out, p| {
                string(out, printer.integer(p))
            }),
            Value::Unfinished(work) => {
                write!(out, r#"{{"found":"#)?;
                self.value(out, &Value::IntegerFactors(work.primes()))?;
                for (key, all) in [
                    ("composite", work.composites()),
                    ("untested", work.untested()),
                ] {
                    write!(out, r#","{key}":"#)?;
                    array(out, all, |out, (n, multiplicity)| {
                        let n = printer.integer(&n);
                        write!(out, r#"{{"factor":"{n}","multiplicity":{multiplicity}}}"#)
                    })?;
                }
                write!(out, "}}")
            }
            Value::RationalFactors(found) => {
                factors(out, printer.rational(found.constant()), found, |out, f| {
                    self.polynomial(out, f.coefficients().iter().map(|c| printer.integer(c)))
                })
            }
            Value::Finite(value) => value.write_json(out, self),
            Value::Formula(formula) => write!(out, "{}", formula.json(self)),
            Value::Lines(all) => array(out, all, |out, value| self.value(out, value)),
            Value::Text(text) => write!(out, "{}", serde_json::Value::from(text.as_str())),
            Value::Setting(setting) | Value::Remark(setting) => write!(out, "{setting}"),
        }
    }

    pub fn bivariate<R: Ring, T: Display>(
        &self,
        out: &mut impl Write,
        f: &Bivariate<R>,
        number: impl Fn(&R::Elem) -> T,
    ) -> io::Result<()> {
        let variables = serde_json::Value::from(self.notation.plane().to_vec());
        write!(out, r#"{{"variables":{variables},"terms":"#)?;
        array(out, f.terms(), |out, (i, j, c)| {
            write!(
                out,
                r#"{{"exponents":[{i},{j}],"coefficient":"{}"}}"#,
                number(c)
            )
        })?;
        write!(out, "}}")
    }

    pub fn polynomial(
        &self,
        out: &mut impl Write,
        coefficients: impl IntoIterator<Item: Display>,
    ) -> io::Result<()> {
        let variable = serde_json::Value::from(self.notation.variable());
        write!(out, r#"{{"variable":{variable},"coefficients":"#)?;
        array(out, coefficients, string)?;
        write!(out, "}}")
    }
}

/// A number, which has nothing to escape.
pub fn string(out: &mut impl Write, number: impl Display) -> io::Result<()> {
    write!(out, r#""{number}""#)
}

pub fn array<W: Write, T>(
    out: &mut W,
    items: impl IntoIterator<Item = T>,
    mut write_item: impl FnMut(&mut W, T) -> io::Result<()>,
) -> io::Result<()> {
    write!(out, "[")?;
    for (i, item) in items.into_iter().enumerate() {
        out.write_all(if i == 0 { b"" } else { b"," })?;
        write_item(out, item)?;
    }
    write!(out, "]")
}

pub fn matrix(
    out: &mut impl Write,
    rows: usize,
    columns: usize,
    mut entries: impl Iterator<Item: Display>,
) -> io::Result<()> {
    write!(out, r#"{{"rows":{rows},"columns":{columns},"entries":"#)?;
    array(out, 0..rows, |out, _| {
        array(out, entries.by_ref().take(columns), string)
    })?;
    write!(out, "}}")
}

pub fn factors<W: Write, T, C>(
    out: &mut W,
    constant: impl Display,
    found: &Factorization<T, C>,
    write_factor: impl Fn(&mut W, &T) -> io::Result<()>,
) -> io::Result<()> {
    write!(out, r#"{{"constant":"{constant}","factors":"#)?;
    array(out, found.factors(), |out, (factor, multiplicity)| {
        write!(out, r#"{{"factor":"#)?;
        write_factor(out, factor)?;
        write!(out, r#","multiplicity":{multiplicity}}}"#)
    })?;
    write!(out, "}}")
}
