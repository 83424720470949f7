//! The commands on power series and differential equations.

use std::io::{self, Write};

use bezout::series::{FrobeniusSeries, Rationals, Scalars, Series};
use bezout::text::{Definition, EquationsText, Printer, Reader, SeriesText, VectorText};
use bezout::{BigInt, Poly, RationalPoly};
use clap::{Args, Subcommand};

use crate::commands::example;
use crate::failure::{Failure, Outcome};
use crate::json::{array, string};
use crate::operands::Texts;
use crate::options::{OPERAND_MARK, Operand, RingOptions, natural};
use crate::output::Report;
use crate::residues::FiniteValue;
use crate::rings::{self, with_ring};
use crate::session::Session;
use crate::value::{Results, Value};

/// The options that say how to read series.
#[derive(Args)]
pub struct Reading {
    /// Gives a name to a series or a polynomial; f(g) is then a composition
    #[arg(long = "let", value_name = "NAME=OPERAND", value_parser = definition)]
    definitions: Vec<(String, Operand)>,
    #[command(flatten)]
    ring: RingOptions,
}

#[derive(Subcommand)]
pub enum PowerSeries {
    /// The expansion of an expression as a power series
    #[command(after_help = example("series 'x/(exp(x) - 1)' --terms 4", "1 - 1/2*x + 1/12*x^2 + O(x^4)"))]
    Series {
        /// With + - * / ^, exp, log, sqrt, sin, cos, tan, atan, revert, deriv, integral and O
        expression: Operand,
        /// The number of terms, from the constant one
        #[arg(long, value_name = "N", value_parser = natural::<usize>)]
        terms: usize,
        #[command(flatten)]
        reading: Reading,
    },
    /// The numerator and denominator of a Padé approximant
    #[command(after_help = example("pade 'exp(x)' --degrees 1,1", "1/2*x + 1\n-1/2*x + 1"))]
    Pade {
        /// A polynomial, a series, or an expression as for the command series
        f: Operand,
        /// The greatest degrees of the numerator and the denominator
        #[arg(long, value_name = "M,N", value_parser = degrees)]
        degrees: [usize; 2],
        #[command(flatten)]
        reading: Reading,
    },
    /// The series that solves a differential or algebraic equation, or those of a system
    #[command(after_help = example("ode \"y' = 1 + y^2\" --initial [0] --terms 6", "x + 1/3*x^3 + 2/15*x^5 + O(x^6)"))]
    Ode {
        /// An equation such as y'' + x*y = 0, or several with ; between them
        equation: Operand,
        /// The values y(0), y'(0), ..., for each unknown in turn
        #[arg(long, value_name = "V")]
        initial: Option<Operand>,
        /// The number of terms, from the constant one
        #[arg(long, value_name = "N", value_parser = natural::<usize>)]
        terms: usize,
        #[command(flatten)]
        reading: Reading,
    },
    /// The indicial polynomial at a regular singular point, and the solutions with rational exponents
    #[command(after_help = example("frobenius \"2x*y' = (1 + 2x)*y\" --terms 2", "x - 1/2\nx^(1/2)*(1 + x + O(x^2))"))]
    Frobenius {
        /// A homogeneous linear equation with polynomial coefficients over Q
        equation: Operand,
        /// The number of terms of each solution, from its first
        #[arg(long, value_name = "N", value_parser = natural::<usize>)]
        terms: usize,
        /// The point, if it is not 0; the variable then stands for the distance from it
        #[arg(long, value_name = "A")]
        at: Option<Operand>,
    },
}

fn definition(word: &str) -> Result<(String, Operand), &'static str> {
    let parts = word.trim_start_matches(OPERAND_MARK).split_once('=');
    let (name, operand) = parts.ok_or("expected a name and an operand, as in f=1+x or f=@FILE")?;
    let Ok(operand) = operand.trim_start().parse();
    Ok((name.trim().into(), operand))
}

fn degrees(word: &str) -> Result<[usize; 2], String> {
    let (m, n) = word
        .split_once(',')
        .ok_or("expected two degrees, as in 2,3")?;
    Ok([natural(m)?, natural(n)?])
}

/// What the commands need of a field.
trait Coefficients: Scalars + 'static {
    fn entries(&self, text: &VectorText) -> bezout::Result<Vec<Self::Scalar>>;
    fn pade(f: &Self::Poly, degrees: [usize; 2]) -> bezout::Result<[Value; 2]>;
    fn text(&self, printer: &Printer, c: &Self::Scalar) -> String;
}

impl<R: rings::Scalars> Coefficients for R {
    fn entries(&self, text: &VectorText) -> bezout::Result<Vec<R::Elem>> {
        text.over(self)
    }

    fn pade(f: &Poly<R>, [m, n]: [usize; 2]) -> bezout::Result<[Value; 2]> {
        f.pade(m, n).map(|(r, t)| [r.into(), t.into()])
    }

    fn text(&self, printer: &Printer, c: &R::Elem) -> String {
        printer.element(self, c).to_string()
    }
}

impl Coefficients for Rationals {
    fn entries(&self, text: &VectorText) -> bezout::Result<Vec<Self::Scalar>> {
        text.over_rationals()
    }

    fn pade(f: &RationalPoly, [m, n]: [usize; 2]) -> bezout::Result<[Value; 2]> {
        f.pade(m, n).map(|(r, t)| [r.into(), t.into()])
    }

    fn text(&self, printer: &Printer, c: &Self::Scalar) -> String {
        printer.rational(c).to_string()
    }
}

impl<K: Coefficients> FiniteValue for Series<K> {
    fn write_line(&self, out: &mut dyn Write, printer: &Printer) -> io::Result<()> {
        writeln!(out, "{}", printer.series(self))
    }

    fn write_json(&self, mut out: &mut dyn Write, report: &Report) -> io::Result<()> {
        let variable = serde_json::Value::from(report.notation.variable());
        write!(
            out,
            r#"{{"variable":{variable},"precision":{},"coefficients":"#,
            self.precision()
        )?;
        let text = |c| self.field().text(&report.printer, &c);
        array(&mut out, self.coefficients().into_iter().map(text), string)?;
        write!(out, "}}")
    }
}

impl FiniteValue for FrobeniusSeries {
    fn write_line(&self, out: &mut dyn Write, printer: &Printer) -> io::Result<()> {
        writeln!(out, "{}", printer.frobenius_series(self))
    }

    fn write_json(&self, mut out: &mut dyn Write, report: &Report) -> io::Result<()> {
        write!(
            out,
            r#"{{"exponent":"{}","series":"#,
            report.printer.rational(self.exponent())
        )?;
        array(&mut out, self.series(), |out, f| f.write_json(out, report))?;
        write!(out, "}}")
    }
}

fn value(result: impl FiniteValue + 'static) -> Value {
    Value::Finite(Box::new(result))
}

/// A recognised command, which awaits its field.
enum Task<'a> {
    Expand(SeriesText, usize),
    Pade(SeriesText, [usize; 2]),
    Solve(EquationsText, Option<Texts<'a, VectorText, 1>>, usize),
}

impl Task<'_> {
    fn run<K: Coefficients>(
        self,
        session: &mut Session,
        field: &K,
        defined: &[SeriesText],
    ) -> Outcome<Results> {
        let definitions: Vec<_> = defined.iter().map(Definition::Text).collect();
        Ok(match self {
            Self::Expand(text, terms) => {
                vec![(
                    "series",
                    value(session.timed(|_| text.over(field, &definitions, terms))?),
                )]
            }
            Self::Pade(text, degrees) => {
                let terms = degrees.into_iter().fold(1, usize::saturating_add);
                let f = session.timed(|_| text.over(field, &definitions, terms))?;
                if f.precision() < terms {
                    let known = f.precision();
                    return Err(Failure::NoAnswer(format!(
                        "these degrees need {terms} terms, and the series has {known}"
                    )));
                }
                let parts = session.timed(|_| K::pade(f.polynomial(), degrees))?;
                ["numerator", "denominator"]
                    .into_iter()
                    .zip(parts)
                    .collect()
            }
            Self::Solve(text, initial, terms) => {
                let initial = initial.map(|texts| texts.evaluate(|text| field.entries(text)));
                let [initial] = initial.transpose()?.unwrap_or_default();
                let found = session.timed(|_| text.solve(field, &definitions, &initial, terms))?;
                vec![(
                    "solutions",
                    Value::Lines(found.into_iter().map(value).collect()),
                )]
            }
        })
    }
}

impl Session {
    /// Notes the variable and the modulus of an operand, which must be those of the others.
    pub fn note_series(
        &mut self,
        operand: &Operand,
        variable: Option<&str>,
        modulus: Option<&BigInt>,
    ) -> Outcome<()> {
        self.notation.has_polynomials = true;
        match (self.notation.variables.first(), variable) {
            (Some(first), Some(second)) if first != second => {
                return Err(Failure::Usage(format!(
                    "the operands have different variables, {first} and {second}"
                )));
            }
            (None, Some(name)) => self.notation.variables.push(name.into()),
            _ => {}
        }
        self.agree_on_modulus(operand, modulus)
    }

    pub fn series(&mut self, operand: &Operand, names: &[&str]) -> Outcome<SeriesText> {
        let text = self.read(operand, |reader, text| reader.series(text, names))?;
        self.note_series(operand, text.variable(), text.modulus())?;
        Ok(text)
    }
}

impl Reading {
    /// Reads the definitions and the task that uses them, and runs it in their field.
    fn run<'a>(
        &self,
        session: &mut Session,
        task: impl FnOnce(&mut Session, &[&str]) -> Outcome<Task<'a>>,
    ) -> Outcome<Results> {
        session.set_ring(&self.ring)?;
        let names: Vec<_> = self
            .definitions
            .iter()
            .map(|(name, _)| name.as_str())
            .collect();
        let defined = (self.definitions.iter().enumerate())
            .map(|(i, (_, operand))| session.series(operand, &names[..i]))
            .collect::<Outcome<Vec<_>>>()?;
        let task = task(session, &names)?;
        if let Some(name) = names
            .iter()
            .find(|name| session.notation.variables.iter().any(|x| x == *name))
        {
            return Err(Failure::Usage(format!(
                "{name} is used before --let defines it, or is the variable"
            )));
        }
        match session.finite_ring()? {
            Some(finite) => with_ring!(finite, |ring| task.run(session, ring, &defined)),
            None => {
                let q = Rationals::with_engine(&session.engine);
                task.run(session, &q, &defined)
            }
        }
    }
}

fn frobenius(
    session: &mut Session,
    equation: &Operand,
    terms: usize,
    at: Option<&Operand>,
) -> Outcome<Results> {
    let text = session.read(equation, |reader, text| reader.equations(text, &[]))?;
    session.note_series(equation, Some(text.variable()), None)?;
    let mut operator = text.operator(&Rationals::with_engine(&session.engine))?;
    if let Some(point) = at {
        operator = operator.translate(&session.read(point, Reader::rational)?)?;
    }
    let (indicial, found) =
        session.timed(|_| (operator.indicial_polynomial(), operator.frobenius(terms)));
    let (indicial, found) = (indicial?, found?);
    if let missing @ 1.. = operator.order() - found.len() {
        writeln!(
            io::stderr(),
            "note: {missing} of the exponents are not rational, and their solutions are left out"
        )?;
    }
    let solutions = Value::Lines(found.into_iter().map(value).collect());
    Ok(vec![
        ("indicial_polynomial", indicial.into()),
        ("solutions", solutions),
    ])
}

impl PowerSeries {
    pub fn run(&self, session: &mut Session) -> Outcome<Results> {
        match self {
            Self::Series {
                expression,
                terms,
                reading,
            } => reading.run(session, |session, names| {
                Ok(Task::Expand(session.series(expression, names)?, *terms))
            }),
            Self::Pade {
                f,
                degrees,
                reading,
            } => reading.run(session, |session, names| {
                Ok(Task::Pade(session.series(f, names)?, *degrees))
            }),
            Self::Ode {
                equation,
                initial,
                terms,
                reading,
            } => reading.run(session, |session, names| {
                let text = session.read(equation, |reader, text| reader.equations(text, names))?;
                let variable = Some(text.variable())
                    .filter(|_| text.names_variable() || session.notation.variables.is_empty());
                session.note_series(equation, variable, text.modulus())?;
                let initial = initial.as_ref().map(|values| session.vectors([values]));
                Ok(Task::Solve(text, initial.transpose()?, *terms))
            }),
            Self::Frobenius {
                equation,
                terms,
                at,
            } => frobenius(session, equation, *terms, at.as_ref()),
        }
    }
}
