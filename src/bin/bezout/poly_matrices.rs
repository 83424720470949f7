//! The commands on matrices, where an entry is a polynomial.

use std::io::{self, Write};

use bezout::poly::GcdRing;
use bezout::text::{Format, PolyMatrixText, Printer, Reader};
use bezout::{Poly, PolyMatrix, RationalFunction, RationalPoly, RationalPolyMatrix, Ring};
use serde_json::json;

use crate::failure::{Failure, Outcome};
use crate::json::array;
use crate::matrices::Matrices;
use crate::options::Operand;
use crate::output::Report;
use crate::residues::FiniteValue;
use crate::rings::{Scalars, with_ring};
use crate::session::{Session, blame};
use crate::value::{Results, Value};

type Json = serde_json::Value;

/// An entry of a result.
trait Entry: 'static {
    fn text(&self, printer: &Printer) -> String;
    fn json(&self, report: &Report) -> Json;
}

fn polynomial(report: &Report, coefficients: impl Iterator<Item = String>) -> Json {
    json!({"variable": report.notation.variable(), "coefficients": Vec::from_iter(coefficients)})
}

/// A polynomial in JSON.
pub fn poly_json<R: Ring>(report: &Report, f: &Poly<R>) -> Json {
    let text = |c| report.printer.element(f.ring(), c).to_string();
    polynomial(report, f.coefficients().iter().map(text))
}

impl<R: Ring> Entry for Poly<R> {
    fn text(&self, printer: &Printer) -> String {
        printer.polynomial(self).to_string()
    }

    fn json(&self, report: &Report) -> Json {
        poly_json(report, self)
    }
}

impl Entry for RationalPoly {
    fn text(&self, printer: &Printer) -> String {
        printer.rational_polynomial(self).to_string()
    }

    fn json(&self, report: &Report) -> Json {
        let text = |c| report.printer.rational(&c).to_string();
        polynomial(report, self.coefficients().map(text))
    }
}

impl<R: GcdRing> Entry for RationalFunction<R> {
    fn text(&self, printer: &Printer) -> String {
        printer.rational_function(self).to_string()
    }

    fn json(&self, report: &Report) -> Json {
        let [top, bottom] = [self.numerator(), self.denominator()].map(|f| poly_json(report, f));
        json!({"numerator": top, "denominator": bottom})
    }
}

/// A matrix of this shape, or else a vector.
struct Table(Option<[usize; 2]>, Vec<Box<dyn Entry>>);

fn table(shape: Option<[usize; 2]>, entries: Vec<impl Entry>) -> Value {
    let entries = entries.into_iter().map(|entry| Box::new(entry) as _);
    Value::Finite(Box::new(Table(shape, entries.collect())))
}

impl FiniteValue for Table {
    fn write_line(&self, out: &mut dyn Write, printer: &Printer) -> io::Result<()> {
        let printer = printer.clone().with_format(Format::Gp);
        let entries = Vec::from_iter(self.1.iter().map(|entry| entry.text(&printer)));
        match self.0 {
            Some(shape) => writeln!(out, "{}", Printer::table(shape, &entries)),
            None => writeln!(out, "[{}]", entries.join(", ")),
        }
    }

    fn write_json(&self, mut out: &mut dyn Write, report: &Report) -> io::Result<()> {
        let mut entries = self.1.iter().map(|entry| entry.json(report));
        let entry = |out: &mut &mut dyn Write, entry| write!(out, "{entry}");
        let Some([rows, columns]) = self.0 else {
            return array(&mut out, entries, entry);
        };
        write!(out, r#"{{"rows":{rows},"columns":{columns},"entries":"#)?;
        array(&mut out, 0..rows, |out, _| {
            array(out, entries.by_ref().take(columns), entry)
        })?;
        write!(out, "}}")
    }
}

/// Whether a text is meant as a matrix or a vector with a variable in it.
fn has_variable(reader: &Reader, bytes: &[u8]) -> bool {
    let holds = |test: fn(&u8) -> bool| bytes.iter().any(test);
    (holds(|byte| matches!(byte, b'[' | b'{')) || bytes.windows(4).any(|word| word == b"Mat("))
        && holds(|&byte| byte.is_ascii_alphabetic() || byte > 127)
        && match reader.poly_matrix(bytes) {
            Ok(text) => text.variable().is_some(),
            // As numbers, it would fail sooner: at its first variable.
            Err(error) => reader.matrix(bytes).err() != Some(error),
        }
}

/// An operand that has been recognised.
struct Text<'a>(&'a Operand, PolyMatrixText);

impl Text<'_> {
    fn over<R: Ring>(&self, ring: &R) -> Outcome<PolyMatrix<R>> {
        blame(self.0, self.1.over(ring))
    }

    fn over_rationals(&self) -> Outcome<RationalPolyMatrix> {
        blame(self.0, self.1.over_rationals())
    }
}

impl Session {
    fn has_polynomial_entries(&mut self, operands: &[&Operand]) -> Outcome<bool> {
        for operand in operands {
            if self.look(operand, has_variable)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn poly_matrix<'a>(&mut self, operand: &'a Operand) -> Outcome<Text<'a>> {
        let text = self.read(operand, Reader::poly_matrix)?;
        self.note_series(operand, text.variable(), text.modulus())?;
        Ok(Text(operand, text))
    }
}

/// Whether a plain list has the wanted number of rows only once it is transposed.
fn turns(is_list: bool, [rows, columns]: [usize; 2], wanted: usize) -> bool {
    is_list && rows != wanted && rows * columns == wanted
}

/// The operands of a product, with each plain list as the row or the column that fits.
macro_rules! oriented {
    ($a:expr, $b:expr, $lists:expr, $side:ident) => {{
        let (mut a, mut b) = ($a, $b);
        if turns($lists[0], [a.columns(), a.rows()], b.rows()) {
            a = a.transpose();
        }
        if turns($lists[1], [b.rows(), b.columns()], a.$side()) {
            b = b.transpose();
        }
        (a, b)
    }};
}

/// The shape to print, unless the result is a vector.
fn shape([rows, columns]: [usize; 2], [left, right]: [bool; 2]) -> Option<[usize; 2]> {
    (!(left && rows == 1 || right && columns == 1)).then_some([rows, columns])
}

/// Whether a text has a variable, if it is a number or a polynomial that cannot be a vector.
fn scalar(reader: &Reader, bytes: &[u8]) -> Option<bool> {
    let text = (!reader.is_matrix(bytes)).then(|| reader.polynomial(bytes).ok())??;
    let has_variable = text.variable().is_some();
    (has_variable || text.is_number()).then_some(has_variable)
}

/// The product, if an operand has a polynomial entry, or is a polynomial beside a matrix.
pub fn mul(
    session: &mut Session,
    [a, b]: [&Operand; 2],
    has_matrix: bool,
) -> Outcome<Option<Value>> {
    let has_entries = session.has_polynomial_entries(&[a, b])?;
    if !has_entries && !has_matrix {
        return Ok(None);
    }
    for (operand, other) in [(a, b), (b, a)] {
        match session.look(operand, scalar)? {
            Some(has_variable) if has_variable || has_entries => {
                return scale(session, operand, other).map(Some);
            }
            _ => {}
        }
    }
    if !has_entries {
        return Ok(None);
    }
    let (a, b) = (session.poly_matrix(a)?, session.poly_matrix(b)?);
    let lists = [a.1.is_vector(), b.1.is_vector()];
    macro_rules! product {
        ($a:expr, $b:expr) => {{
            let (a, b) = oriented!($a, $b, lists, columns);
            let product = session.timed(|_| a.try_mul(&b))?;
            table(shape([a.rows(), b.columns()], lists), product.entries())
        }};
    }
    Ok(Some(match session.finite_ring()? {
        Some(finite) => with_ring!(finite, |ring| product!(a.over(ring)?, b.over(ring)?)),
        None => product!(a.over_rationals()?, b.over_rationals()?),
    }))
}

/// A polynomial times a matrix.
fn scale(session: &mut Session, operand: &Operand, a: &Operand) -> Outcome<Value> {
    let (f, a) = (
        session.read(operand, Reader::polynomial)?,
        session.poly_matrix(a)?,
    );
    session.note_series(operand, f.variable(), f.modulus())?;
    macro_rules! product {
        ($f:expr, $a:expr) => {{
            let (f, matrix) = (blame(operand, $f)?, $a?);
            let times = |_: &_| {
                matrix
                    .entries()
                    .iter()
                    .map(|entry| entry.checked_mul(&f))
                    .collect()
            };
            let entries: bezout::Result<Vec<_>> = session.timed(times);
            table(
                (!a.1.is_vector()).then_some([matrix.rows(), matrix.columns()]),
                entries?,
            )
        }};
    }
    Ok(match session.finite_ring()? {
        Some(finite) => with_ring!(finite, |ring| product!(f.over(ring), a.over(ring))),
        None => product!(f.over_rationals(), a.over_rationals()),
    })
}

/// Each entry of a solution in lowest terms.
fn fractions<R: GcdRing>(
    (top, bottom): (PolyMatrix<R>, Poly<R>),
    is_list: bool,
) -> bezout::Result<Value> {
    let entries = top
        .entries()
        .into_iter()
        .map(|f| RationalFunction::new(f, bottom.clone()));
    let entries = entries.collect::<bezout::Result<Vec<_>>>()?;
    Ok(table(
        shape([top.rows(), top.columns()], [false, is_list]),
        entries,
    ))
}

fn solve(session: &mut Session, a: &Text, b: &Text) -> Outcome<Value> {
    let is_list = b.1.is_vector();
    macro_rules! solution {
        ($a:expr, $b:expr) => {{
            let (a, b) = oriented!($a, $b, [false, is_list], rows);
            session.timed(|_| fractions(a.solve(&b)?, is_list))?
        }};
    }
    Ok(match session.finite_ring()? {
        Some(finite) => with_ring!(finite, |ring| solution!(a.over(ring)?, b.over(ring)?)),
        None => solution!(a.over_rationals()?, b.over_rationals()?),
    })
}

fn over_field<R: Scalars>(
    session: &mut Session,
    command: &Matrices,
    a: PolyMatrix<R>,
) -> Outcome<Results> {
    Ok(vec![match command {
        Matrices::Det(_) => ("determinant", session.timed(|_| a.det())?.into()),
        Matrices::Kernel(_) => {
            let entries = session.timed(|_| a.kernel())?.entries();
            let rows = entries
                .chunks(a.columns().max(1))
                .map(|row| table(None, row.to_vec()));
            ("basis", Value::Lines(rows.collect()))
        }
        _ => ("rank", session.timed(|_| a.rank())?.into()),
    }])
}

/// The results of a command, if it takes polynomial entries and is given one.
pub fn run(session: &mut Session, command: &Matrices) -> Outcome<Option<Results>> {
    let (operands, ring) = match command {
        Matrices::Det(one) | Matrices::Kernel(one) | Matrices::Rank { one, .. } => {
            (vec![&one.a], &one.ring)
        }
        Matrices::Solve { a, b, ring } => (vec![a, b], ring),
        _ => return Ok(None),
    };
    session.set_ring(ring)?;
    if !session.has_polynomial_entries(&operands)? {
        return Ok(None);
    }
    let a = session.poly_matrix(operands[0])?;
    if let [_, b] = operands[..] {
        let b = session.poly_matrix(b)?;
        return Ok(Some(vec![("solution", solve(session, &a, &b)?)]));
    }
    match (session.finite_ring()?, command) {
        (Some(finite), _) => with_ring!(finite, |ring| over_field(session, command, a.over(ring)?)
            .map(Some)),
        (None, Matrices::Det(_)) => {
            let a = a.over_rationals()?;
            Ok(Some(vec![(
                "determinant",
                session.timed(|_| a.det())?.into(),
            )]))
        }
        (None, _) => Err(Failure::Usage(
            "with polynomial entries, this command needs a modulus; give --mod".into(),
        )),
    }
}
