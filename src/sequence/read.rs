//! Reading a recurrence. The index of each term is taken out of the text, and what is left is an
//! ordinary expression.

use std::collections::BTreeMap;
use std::ops::Range;

use num_bigint::BigInt;
use num_traits::Signed;

use super::Recurrence;
use super::form::{Form, Forms, Fraction};
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::ring::{Integers, Ring};
use crate::text::decode::{clean, fault, quote};
use crate::text::evaluate::Evaluator;
use crate::text::layout::content;
use crate::text::parser::Operation;
use crate::text::source::Source;
use crate::text::stack::Machine;
use crate::text::{PolyText, Reader};

/// The text of a recurrence, which awaits the choice of a ring.
///
/// Terms are written `a(n+1)`, `a[n-2]`, `a_{n+1}` or `a_n`, with any names. Their coefficients may
/// be fractions in the index, and a part without a term is allowed. The equation holds for every
/// n ≥ 0 at which no index is negative. A polynomial alone is a characteristic polynomial.
///
/// ```
/// use bezout::Integers;
/// use bezout::text::Reader;
///
/// let z = Integers::new()?;
/// let read = |text| Reader::new()?.recurrence(text)?.over(&z);
/// let catalan = read("c(k) = (4k - 2)/(k + 1) * c(k-1)")?;
/// assert_eq!(catalan.to_string(), "(n + 2)*a(n+1) - (4*n + 2)*a(n) = 0");
/// assert_eq!(read("x^2 - x - 1")?, read("a(n+2) = a(n+1) + a(n)")?);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RecurrenceText(Body);

#[derive(Clone, Debug)]
enum Body {
    /// With the modulus that the text carries.
    Equation(Recurrence<Integers>, Option<BigInt>),
    Characteristic(PolyText),
}

/// A text with spaces for the indices of its terms.
#[derive(Default)]
struct Blanked {
    text: String,
    /// The names of the sequence and of the index.
    names: Option<[String; 2]>,
    /// The shift of the term whose name starts at each offset.
    shifts: BTreeMap<usize, i64>,
}

fn name_length(text: &str) -> usize {
    match text.starts_with(char::is_alphabetic) {
        true => (text.find(|c: char| !c.is_alphanumeric() && c != '_')).unwrap_or(text.len()),
        false => 0,
    }
}

/// The variable and the shift in `n`, `n + 1`, `n - 1` or `1 + n`.
fn index(text: &str) -> Option<(&str, i64)> {
    let (left, right) = text.split_once(['+', '-']).unwrap_or((text, "0"));
    let (left, right) = (left.trim(), right.trim());
    let is_name = |part: &str| !part.is_empty() && name_length(part) == part.len();
    let number = |part: &str| {
        let is_plain = !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
        // Any limit refuses a shift too long for a word.
        is_plain.then(|| part.parse().unwrap_or(i64::MAX))
    };
    match text.contains('-') {
        true if is_name(left) => Some((left, -number(right)?)),
        false if is_name(left) => Some((left, number(right)?)),
        false if is_name(right) => Some((right, number(left)?)),
        _ => None,
    }
}

/// The sequence's name, the variable, the shift and the length of a term that starts the text.
fn term(text: &str) -> Option<(&str, &str, i64, usize)> {
    let (name, rest) = text.split_at(name_length(text));
    let (name, (variable, shift), len) = match rest.bytes().next() {
        Some(open @ (b'(' | b'[' | b'{')) => {
            let end = rest[1..].find(['(', ')', '[', ']', '{', '}', '\n'])? + 1;
            let closes = matches!(
                [open, rest.as_bytes()[end]],
                [b'(', b')'] | [b'[', b']'] | [b'{', b'}']
            );
            let inner = index(&rest[1..end]).filter(|_| closes)?;
            (name.trim_end_matches('_'), inner, name.len() + end + 1)
        }
        _ => {
            let (stem, subscript) = name.rsplit_once('_')?;
            (stem, index(subscript)?, name.len())
        }
    };
    // n(n + 1) is a product.
    (name != variable).then_some((name, variable, shift, len))
}

impl Blanked {
    fn new(mut rest: &str) -> Result<Self> {
        let mut out = Self::default();
        while let Some(first) = rest.chars().next() {
            let mut len = name_length(rest).max(first.len_utf8());
            if first.is_alphabetic()
                && let Some((name, variable, shift, whole)) = term(rest)
            {
                let known = (out.names).get_or_insert_with(|| [name, variable].map(String::from));
                if *known != [name, variable] {
                    let [name, variable] = known.each_ref().map(|name| quote(name));
                    let reason = format!("expected a term of {name} in the index {variable}");
                    return Err(fault(&out.text, out.text.len(), reason));
                }
                out.shifts.insert(out.text.len(), shift);
                out.text.push_str(name);
                out.text
                    .extend(rest[name.len()..whole].chars().map(|_| ' '));
                len = whole;
            } else {
                out.text.push_str(&rest[..len]);
            }
            rest = &rest[len..];
        }
        Ok(out)
    }

    /// The left side less the right one.
    fn form(&self, z: &Integers, sides: &[Range<usize>]) -> Result<Form> {
        let [sequence, variable] = self.names.clone().unwrap_or_default();
        let meaning = &|name: &str| {
            let at = name.as_ptr().addr() - self.text.as_ptr().addr();
            match self.shifts.get(&at) {
                Some(&shift) => Ok(Some(shift)),
                None if name == variable => Ok(None),
                None => Err(Error::invalid(format!(
                    "{} is neither {variable} nor a term such as {sequence}({variable}+1), whose \
                     index is {variable} plus or minus an integer",
                    quote(name)
                ))),
            }
        };
        let (z, values) = (z.clone(), Vec::new());
        let mut evaluator = Evaluator::on(&self.text, Forms { z, meaning, values });
        (sides.iter()).try_for_each(|side| evaluator.execute(side.clone()))?;
        if sides.len() > 1 {
            evaluator.machine.run(Operation::Negate)?;
            evaluator.machine.run(Operation::Add)?;
        }
        Ok(evaluator.machine.pop())
    }
}

/// The name of the index, if a clean text has terms such as a(n+1).
pub(crate) fn index_name(text: &str) -> Option<String> {
    let mut starts = text
        .char_indices()
        .filter(|&(at, c)| c.is_alphabetic() && !text[..at].ends_with(char::is_alphabetic));
    starts
        .find_map(|(at, _)| term(&text[at..]))
        .map(|(_, index, ..)| index.into())
}

/// One side, or the two around `=` or `==`.
pub(crate) fn sides(text: &str) -> Result<Vec<Range<usize>>> {
    let whole = content(text)?;
    let Some(at) = text[whole.clone()].find('=').map(|at| whole.start + at) else {
        return Ok(vec![whole]);
    };
    let after = at + 1 + usize::from(text[at..].starts_with("=="));
    Ok(vec![whole.start..at, after..whole.end])
}

/// Clears the denominators, and makes the lowest index at least n.
fn cleared(z: &Integers, mut form: Form) -> Result<Recurrence<Integers>> {
    let lowest = form.keys().flatten().next().map_or(0, |&k| k.min(0));
    let mut common = Poly::new(z, vec![BigInt::ONE]);
    for Fraction([_, bottom]) in form.values() {
        common = common.checked_mul(&common.gcd_with_cofactors(bottom).2)?;
    }
    let is_negative = |p: &Poly<Integers>| p.coefficients().last().is_some_and(Signed::is_negative);
    let mut nonzero = form.values().rev().filter(|c| !c.0[0].is_zero());
    if let Some(Fraction([top, bottom])) = nonzero.next()
        && is_negative(top) ^ is_negative(bottom) ^ is_negative(&common)
    {
        common = -common;
    }
    let clear = |Fraction([top, bottom])| {
        (top.checked_mul(&common.div_exact(&bottom)?)?).taylor_shift(&-BigInt::from(lowest))
    };
    let right = form.remove(&None).map(clear).transpose()?;
    let mut coefficients = Vec::new();
    for (shift, c) in form {
        let shift = shift.unwrap_or(0).abs_diff(lowest);
        let shift = z.engine().limits().check_degree(shift.into())?;
        coefficients.resize(shift, Poly::zero(z));
        coefficients.push(clear(c)?);
    }
    Recurrence::new(coefficients)?.with_right_side(-right.unwrap_or(Poly::zero(z)))
}

impl Reader {
    /// Recognises a recurrence.
    ///
    /// # Errors
    /// [`Error::Parse`] if it is malformed or not linear; [`Error::InvalidArgument`] if all its
    /// terms cancel; [`Error::LimitExceeded`].
    pub fn recurrence(&self, text: impl Into<Vec<u8>>) -> Result<RecurrenceText> {
        let (engine, blanked) = (&self.engine, Blanked::new(&clean(text.into())?)?);
        if blanked.names.is_none() && blanked.text.contains('=') {
            let reason = "expected terms such as a(n+1), whose index is n plus or minus an integer";
            return Err(fault(&blanked.text, 0, reason));
        } else if blanked.names.is_none() {
            let polynomial = self.polynomial(blanked.text)?;
            return Ok(RecurrenceText(Body::Characteristic(polynomial)));
        }
        let (z, sides) = (&Integers::with_engine(engine), sides(&blanked.text)?);
        let mut source = Source::new(blanked.text.clone(), engine);
        (sides.iter()).try_for_each(|side| source.survey(side.clone(), 2))?;
        let equation = cleared(z, blanked.form(z, &sides)?)?;
        Ok(RecurrenceText(Body::Equation(
            equation,
            source.modulus().cloned(),
        )))
    }
}

impl RecurrenceText {
    /// The modulus, if the text carries one.
    pub fn modulus(&self) -> Option<&BigInt> {
        match &self.0 {
            Body::Equation(_, modulus) => modulus.as_ref(),
            Body::Characteristic(text) => text.modulus(),
        }
    }

    /// The recurrence over `ring`, with its denominators cleared.
    ///
    /// # Errors
    /// [`Error::RingMismatch`] if the text carries another modulus; [`Error::NoSolution`] if the
    /// leading coefficient is 0 there; for a polynomial, those of [`PolyText::over`].
    pub fn over<R: Ring>(&self, ring: &R) -> Result<Recurrence<R>> {
        if let Some(modulus) = self.modulus().filter(|&m| *m != ring.characteristic()) {
            let (left, right) = (format!("Z/{modulus}").into(), ring.to_string().into());
            return Err(Error::RingMismatch { left, right });
        }
        let image = |p: &Poly<Integers>| {
            let images = p.coefficients().iter().map(|c| ring.element(c));
            Poly::new(ring, images.collect())
        };
        match &self.0 {
            Body::Characteristic(text) => {
                Recurrence::constant(&match ring.characteristic().bits() {
                    0 => image(text.over_rationals()?.numerator()),
                    _ => text.over(ring)?,
                })
            }
            Body::Equation(own, _) if image(own.leading()).is_zero() => {
                Err(Error::no_solution(format!(
                    "the leading coefficient vanishes in {ring} at every index from {} up",
                    own.order()
                )))
            }
            Body::Equation(own, _) => {
                Recurrence::new(own.coefficients().iter().map(image).collect())?
                    .with_right_side(image(own.right_side()))
            }
        }
    }
}

impl<R: Ring> Recurrence<R> {
    /// Reads any form that a [`RecurrenceText`] knows.
    ///
    /// # Errors
    /// Those of [`Reader::recurrence`] and [`RecurrenceText::over`].
    pub fn parse(ring: &R, text: &str) -> Result<Self> {
        Reader::for_ring(ring).recurrence(text)?.over(ring)
    }
}
