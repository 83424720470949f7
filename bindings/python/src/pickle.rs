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
//! | Only for an extension field | A list of integers, for its modulus, and its generator's name |
//! | `Poly` | A name and a list |
//! | `Matrix` | Two counts, for the rows and the columns, and a list |
//! | `Bivariate` | Two names, a count, and a list for each power of y |
//!
//! A *list* is a count and that many integers, or that many residues of the modulus's length.
//! An element of an extension field is one residue for each coefficient.

use std::hash::{DefaultHasher, Hasher};
use std::ops::Range;

use bezout::bivariate::RationalBivariate;
use bezout::{BigInt, BigZn, Fq, RationalMatrix, RationalPoly, Ring, Zn};
use num_bigint::Sign;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::bivariate::Bivariate;
use crate::convert::int::magnitude;
use crate::error::{Failure, Outcome};
use crate::field::field_with;
use crate::matrix::Matrix;
use crate::output::{Answer, Context, Output};
use crate::poly::Poly;
use crate::rings::{Domain, Finite, Scalars, ring_modulo};
use crate::text::Name;
use crate::value::{Family, Value, integers};

const VERSION: usize = 1;

const POLY: usize = 0;
const MATRIX: usize = 1;
const BIVARIATE: usize = 2;

const FRACTIONS: usize = 0;
const RESIDUES: usize = 1;
const EXTENSION: usize = 2;

/// The bytes of each residue.
fn width(ring: &impl Ring) -> usize {
    ring.characteristic().bits().div_ceil(8) as usize
}

/// How the elements of a finite ring are stored.
trait Stored: Scalars {
    fn store(&self, values: &[Self::Elem], out: &mut Vec<u8>) {
        let width = width(self);
        for c in values.iter().flat_map(|value| self.coordinates(value)) {
            let end = out.len() + width;
            out.extend(c.magnitude().to_bytes_le());
            out.resize(end, 0);
        }
    }

    /// One element, from as many bytes as it was given.
    fn load(&self, bytes: &[u8]) -> Self::Elem;
}

impl Stored for Zn {
    fn store(&self, values: &[u64], out: &mut Vec<u8>) {
        let width = width(self);
        (values.iter()).for_each(|value| out.extend(&value.to_le_bytes()[..width]));
    }

    fn load(&self, bytes: &[u8]) -> u64 {
        word(bytes)
    }
}

impl Stored for BigZn {
    fn load(&self, bytes: &[u8]) -> Self::Elem {
        self.element(&magnitude(bytes).into())
    }
}

impl Stored for Fq {
    fn load(&self, bytes: &[u8]) -> Self::Elem {
        self.from_coefficients(bytes.chunks(bytes.len() / self.degree()).map(magnitude))
    }
}

/// The bytes of an object, and where they name a generator, which equal objects need not share.
pub struct Writer(Vec<u8>, Range<usize>);

impl Writer {
    fn new<F: Family>(class: usize, value: &Value<F>) -> Self {
        let (ring, number) = match (value.domain(), value.fraction()) {
            (Domain::Extension(field), _) => (EXTENSION, field.characteristic()),
            (Domain::Large(ring), _) => (RESIDUES, ring.characteristic()),
            (Domain::Residues(ring), _) => (RESIDUES, ring.characteristic()),
            (_, parts) => (
                FRACTIONS,
                parts.map_or(BigInt::ONE, |parts| parts.1.clone()),
            ),
        };
        let mut out = Self(Vec::new(), 0..0);
        [VERSION, class, ring]
            .into_iter()
            .for_each(|count| out.count(count));
        out.integer(&number);
        if let Domain::Extension(field) = value.domain() {
            out.integers(field.modulus());
            let start = out.0.len();
            out.name(&Name::known(field.name()));
            out.1 = start..out.0.len();
        }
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

    fn residues<R: Stored>(&mut self, ring: &R, values: &[R::Elem]) {
        self.count(values.len());
        ring.store(values, &mut self.0);
    }
}

/// The bytes of a polynomial.
pub fn poly(f: &Poly) -> Writer {
    let mut out = Writer::new(POLY, &f.value);
    out.name(&f.name);
    match f.value.fraction() {
        Some((f, _)) => out.integers(f.coefficients()),
        None => if_finite!(&f.value, f => out.residues(f.ring(), f.coefficients()), ()),
    }
    out
}

/// The bytes of a matrix.
pub fn matrix(a: &Matrix) -> Writer {
    let (mut out, (rows, columns)) = (Writer::new(MATRIX, &a.value), a.dimensions());
    out.count(rows);
    out.count(columns);
    match a.value.fraction() {
        Some((a, _)) => out.integers(a.entries()),
        None => if_finite!(&a.value, a => out.residues(a.ring(), a.entries()), ()),
    }
    out
}

/// The bytes of a polynomial in two variables.
pub fn bivariate(f: &Bivariate) -> Writer {
    let mut out = Writer::new(BIVARIATE, &f.value);
    f.names.iter().for_each(|name| out.name(name));
    if_finite!(&f.value, f => {
        out.count(f.coefficients().len());
        (f.coefficients().iter()).for_each(|row| out.residues(f.ring(), row.coefficients()));
    }, ());
    if let Some((f, _)) = f.value.fraction() {
        out.count(f.coefficients().len());
        (f.coefficients().iter()).for_each(|row| out.integers(row.coefficients()));
    }
    out
}

/// What `__reduce__` returns for these bytes.
pub fn reduce<'py>(py: Python<'py>, Writer(bytes, _): &Writer) -> PyResult<Bound<'py, PyAny>> {
    (
        crate::helper(py, "_native", "_restore")?,
        (PyBytes::new(py, bytes),),
    )
        .into_bound_py_any(py)
}

/// A hash of these bytes, which equal objects share.
pub fn hash(Writer(bytes, generator): &Writer) -> isize {
    let mut hasher = DefaultHasher::new();
    hasher.write(&bytes[..generator.start]);
    hasher.write(&bytes[generator.end..]);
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

    fn residues<R: Stored>(&mut self, ring: &R) -> Outcome<Vec<R::Elem>> {
        let size = width(ring) * ring.extension_degree();
        let len = self.count()?.saturating_mul(size);
        Ok((self.take(len)?.chunks(size))
            .map(|bytes| ring.load(bytes))
            .collect())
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
        EXTENSION => {
            let (modulus, name) = (input.integers()?, input.name()?);
            Some(Finite::Extension(field_with(
                py,
                &number,
                &modulus,
                name.as_str(),
            )?))
        }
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
                Some(ring) => finite!(ring, ring => {
                    bezout::Poly::new(ring, input.residues(ring)?).output(context)
                }),
                None => RationalPoly::new(bezout::Poly::new(z, input.integers()?), number)?
                    .output(context),
            }
        }
        MATRIX => {
            let (rows, columns, context) = (input.count()?, input.count()?, Context::new(py));
            match &ring {
                Some(ring) => finite!(ring, ring => {
                    bezout::Matrix::new(ring, rows, columns, input.residues(ring)?)?.output(context)
                }),
                None => {
                    let above = bezout::Matrix::new(z, rows, columns, input.integers()?)?;
                    RationalMatrix::new(above, number)?.output(context)
                }
            }
        }
        BIVARIATE => {
            let names = [&input.name()?, &input.name()?];
            let context = Context::plane(py, names);
            match &ring {
                Some(ring) => finite!(ring, ring => {
                    let rows = input.list(|input| input.residues(ring))?;
                    bezout::Bivariate::new(ring, rows).output(context)
                }),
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
