//! The format of pickles. Every later version reads what an earlier one wrote.
//!
//! A *count* is a number in base 128 from its lowest digit, with the top bit set in all bytes but
//! the last. An *integer* is the count 2·bytes + sign, and then its bytes from the lowest. A *name*
//! is a count and that many bytes of UTF-8.
//!
//! | Part | Form |
//! |---|---|
//! | Version, class, ring | Three counts |
//! | Denominator or modulus | An integer |
//! | `Poly` | A name and a list |
//! | `Matrix` | Two counts, for the rows and the columns, and a list |
//! | `Bivariate` | Two names, a count, and a list for each power of y |
//!
//! A *list* is a count and that many integers, or that many residues of the modulus's length.

use std::hash::{DefaultHasher, Hasher};

use bezout::bivariate::RationalBivariate;
use bezout::{BigInt, RationalMatrix, RationalPoly, Zn};
use num_bigint::Sign;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::bivariate::Bivariate;
use crate::convert::int::magnitude;
use crate::error::{Failure, Outcome};
use crate::matrix::Matrix;
use crate::output::{Answer, Context, Output};
use crate::poly::Poly;
use crate::text::Name;
use crate::value::{Family, Value, integers, ring_modulo};

const VERSION: usize = 1;

const POLY: usize = 0;
const MATRIX: usize = 1;
const BIVARIATE: usize = 2;

const FRACTIONS: usize = 0;
const RESIDUES: usize = 1;

/// The bytes of each residue.
fn width(ring: &Zn) -> usize {
    ring.modulus().ilog2() as usize / 8 + 1
}

struct Writer(Vec<u8>);

impl Writer {
    fn new<F: Family>(class: usize, value: &Value<F>) -> Self {
        let (ring, number) = match (value.modulus(), value.fraction()) {
            (_, Some((_, denominator))) => (FRACTIONS, denominator.clone()),
            (modulus, _) => (RESIDUES, modulus.unwrap_or(0).into()),
        };
        let mut out = Self(Vec::new());
        [VERSION, class, ring]
            .into_iter()
            .for_each(|count| out.count(count));
        out.integer(&number);
        out
    }

    fn count(&mut self, mut count: usize) {
        while count >= 128 {
            self.0.push(count as u8 | 128);
            count >>= 7;
        }
        self.0.push(count as u8);
    }

    fn name(&mut self, name: &Name) {
        self.count(name.as_str().len());
        self.0.extend(name.as_str().as_bytes());
    }

    fn integer(&mut self, value: &BigInt) {
        let len = value.bits().div_ceil(8) as usize;
        self.count(2 * len + usize::from(value.sign() == Sign::Minus));
        let end = self.0.len() + len;
        (value.iter_u64_digits()).for_each(|limb| self.0.extend(limb.to_le_bytes()));
        self.0.truncate(end);
    }

    fn integers(&mut self, values: &[BigInt]) {
        self.count(values.len());
        values.iter().for_each(|value| self.integer(value));
    }

    fn residues(&mut self, ring: &Zn, values: &[u64]) {
        self.count(values.len());
        let width = width(ring);
        values
            .iter()
            .for_each(|value| self.0.extend(&value.to_le_bytes()[..width]));
    }
}

/// The bytes of a polynomial.
pub fn poly(f: &Poly) -> Vec<u8> {
    let mut out = Writer::new(POLY, &f.value);
    out.name(&f.name);
    match &f.value {
        Value::Integers(f) => out.integers(f.coefficients()),
        Value::Rationals(f) => out.integers(f.numerator().coefficients()),
        Value::Residues(f) => out.residues(f.ring(), f.coefficients()),
    }
    out.0
}

/// The bytes of a matrix.
pub fn matrix(a: &Matrix) -> Vec<u8> {
    let (mut out, (rows, columns)) = (Writer::new(MATRIX, &a.value), a.dimensions());
    out.count(rows);
    out.count(columns);
    match &a.value {
        Value::Integers(a) => out.integers(a.entries()),
        Value::Rationals(a) => out.integers(a.numerator().entries()),
        Value::Residues(a) => out.residues(a.ring(), a.entries()),
    }
    out.0
}

/// The bytes of a polynomial in two variables.
pub fn bivariate(f: &Bivariate) -> Vec<u8> {
    let mut out = Writer::new(BIVARIATE, &f.value);
    f.names.iter().for_each(|name| out.name(name));
    if let Value::Residues(f) = &f.value {
        out.count(f.coefficients().len());
        (f.coefficients().iter()).for_each(|row| out.residues(f.ring(), row.coefficients()));
    } else if let Some((f, _)) = f.value.fraction() {
        out.count(f.coefficients().len());
        (f.coefficients().iter()).for_each(|row| out.integers(row.coefficients()));
    }
    out.0
}

/// What `__reduce__` returns for these bytes.
pub fn reduce<'py>(py: Python<'py>, bytes: &[u8]) -> PyResult<Bound<'py, PyAny>> {
    (
        crate::helper(py, "_native", "_restore")?,
        (PyBytes::new(py, bytes),),
    )
        .into_bound_py_any(py)
}

/// A hash of these bytes, which equal objects share.
pub fn hash(bytes: &[u8]) -> isize {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    hasher.finish() as isize
}

fn damaged() -> Failure {
    Failure::value("the pickle is damaged")
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn take(&mut self, len: usize) -> Outcome<&'a [u8]> {
        self.0.split_off(..len).ok_or_else(damaged)
    }

    fn count(&mut self) -> Outcome<usize> {
        let mut count = 0u64;
        for shift in (0..63).step_by(7) {
            let byte = self.take(1)?[0];
            count |= u64::from(byte & 127) << shift;
            if byte < 128 {
                return usize::try_from(count).map_err(|_| damaged());
            }
        }
        Err(damaged())
    }

    fn name(&mut self) -> Outcome<Name> {
        let len = self.count()?;
        Name::new(str::from_utf8(self.take(len)?).map_err(|_| damaged())?)
    }

    fn integer(&mut self) -> Outcome<BigInt> {
        let head = self.count()?;
        let sign = if head % 2 == 1 {
            Sign::Minus
        } else {
            Sign::Plus
        };
        let magnitude = match self.take(head / 2)? {
            bytes if bytes.len() <= 8 => word(bytes).into(),
            bytes => magnitude(bytes),
        };
        Ok(BigInt::from_biguint(sign, magnitude))
    }

    /// A count, and that many items. Each takes a byte at least, which bounds the memory.
    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Outcome<T>) -> Outcome<Vec<T>> {
        (0..self.count()?).map(|_| item(self)).collect()
    }

    fn integers(&mut self) -> Outcome<Vec<BigInt>> {
        self.list(Self::integer)
    }

    fn residues(&mut self, ring: &Zn) -> Outcome<Vec<u64>> {
        let len = self.count()?.saturating_mul(width(ring));
        Ok(self.take(len)?.chunks(width(ring)).map(word).collect())
    }
}

fn word(bytes: &[u8]) -> u64 {
    bytes
        .iter()
        .rfold(0, |word, &byte| word << 8 | u64::from(byte))
}

/// The object with these bytes.
#[pyfunction]
pub fn _restore<'py>(py: Python<'py>, data: &[u8]) -> Answer<'py> {
    let (input, z) = (&mut Reader(data), &integers()?);
    let version = input.count()?;
    if version != VERSION {
        return Err(Failure::value(format!(
            "the pickle has format {version}, and this version of bezout reads only {VERSION}"
        )));
    }
    let (class, ring, number) = (input.count()?, input.count()?, input.integer()?);
    let ring = match ring {
        FRACTIONS => None,
        RESIDUES => Some(ring_modulo(&number)?),
        _ => {
            return Err(Failure::value(
                "the pickle's ring needs a later version of bezout",
            ));
        }
    };
    let object = match class {
        POLY => {
            let name = input.name()?;
            let context = Context::named(py, &name);
            match &ring {
                Some(ring) => bezout::Poly::new(ring, input.residues(ring)?).output(context),
                None => RationalPoly::new(bezout::Poly::new(z, input.integers()?), number)?
                    .output(context),
            }
        }
        MATRIX => {
            let (rows, columns, context) = (input.count()?, input.count()?, Context::new(py));
            match &ring {
                Some(ring) => {
                    bezout::Matrix::new(ring, rows, columns, input.residues(ring)?)?.output(context)
                }
                None => {
                    let above = bezout::Matrix::new(z, rows, columns, input.integers()?)?;
                    RationalMatrix::new(above, number)?.output(context)
                }
            }
        }
        BIVARIATE => {
            let names = [&input.name()?, &input.name()?];
            let context = Context { py, names };
            match &ring {
                Some(ring) => {
                    bezout::Bivariate::new(ring, input.list(|input| input.residues(ring))?)
                        .output(context)
                }
                None => {
                    let above = bezout::Bivariate::new(z, input.list(Reader::integers)?);
                    RationalBivariate::new(above, number)?.output(context)
                }
            }
        }
        _ => {
            return Err(Failure::value(
                "the pickle's class needs a later version of bezout",
            ));
        }
    };
    if input.0.is_empty() {
        Ok(object?)
    } else {
        Err(damaged())
    }
}
