//! NumPy's arrays, and whatever else has the buffer protocol.

use bezout::{BigInt, Zn};
use num_traits::ToPrimitive;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyMemoryView};

use super::numbers::Numbers;
use super::scalar::whole;
use crate::error::{Failure, Outcome};

/// A copy of an array of machine numbers, row by row.
pub struct Array<'py> {
    pub shape: Vec<usize>,
    bytes: Bound<'py, PyBytes>,
    kind: Kind,
    width: usize,
}

#[derive(Clone, Copy)]
enum Kind {
    Signed,
    Unsigned,
    Float,
}

impl<'py> Array<'py> {
    /// `None` unless the object holds numbers in this machine's byte order, none of them masked.
    pub fn new(object: &Bound<'py, PyAny>) -> Outcome<Option<Self>> {
        let py = object.py();
        let Ok(view) = PyMemoryView::from(object) else {
            return Ok(None);
        };
        let format: String = view.getattr(intern!(py, "format"))?.extract()?;
        let width = view.getattr(intern!(py, "itemsize"))?.extract()?;
        let native = if cfg!(target_endian = "little") {
            '<'
        } else {
            '>'
        };
        let kind = match format.trim_start_matches(['@', '=', native]) {
            "b" | "h" | "i" | "l" | "q" | "n" => Kind::Signed,
            "?" | "B" | "H" | "I" | "L" | "Q" | "N" => Kind::Unsigned,
            "f" | "d" => Kind::Float,
            _ => return Ok(None),
        };
        if object.hasattr(intern!(py, "mask"))? {
            return Ok(None);
        }
        let bytes = view.call_method0(intern!(py, "tobytes"))?;
        Ok(Some(Self {
            shape: view.getattr(intern!(py, "shape"))?.extract()?,
            bytes: bytes.cast_into().map_err(PyErr::from)?,
            kind,
            width,
        }))
    }

    /// Appends the entries.
    pub fn append_to(&self, numbers: &mut Numbers) -> Outcome<()> {
        let bytes = self.bytes.as_bytes();
        macro_rules! each {
            ($type:ty) => {
                bytes
                    .as_chunks()
                    .0
                    .iter()
                    .map(|&x| <$type>::from_ne_bytes(x))
            };
        }
        let floats = |all: &mut dyn Iterator<Item = f64>, digits| {
            all.map(|x| whole(x, digits)).collect::<Outcome<Vec<_>>>()
        };
        let words: Vec<i64> = match (self.kind, self.width) {
            (Kind::Signed, 1) => each!(i8).map(Into::into).collect(),
            (Kind::Signed, 2) => each!(i16).map(Into::into).collect(),
            (Kind::Signed, 4) => each!(i32).map(Into::into).collect(),
            (Kind::Signed, 8) => {
                append_signed(numbers, each!(i64));
                return Ok(());
            }
            (Kind::Unsigned, 1) => each!(u8).map(Into::into).collect(),
            (Kind::Unsigned, 2) => each!(u16).map(Into::into).collect(),
            (Kind::Unsigned, 4) => each!(u32).map(Into::into).collect(),
            (Kind::Unsigned, 8) => {
                match numbers {
                    Numbers::Residues(ring, all) => {
                        let n = ring.modulus();
                        all.extend(each!(u64).map(|x| if x < n { x } else { x % n }));
                    }
                    _ => numbers.extend(each!(u64).map(BigInt::from)),
                }
                return Ok(());
            }
            (Kind::Float, 4) => floats(&mut each!(f32).map(Into::into), f32::MANTISSA_DIGITS)?,
            (Kind::Float, 8) => floats(&mut each!(f64), f64::MANTISSA_DIGITS)?,
            _ => return Err(Failure::value("the array's items have an unknown size")),
        };
        append_signed(numbers, words.into_iter());
        Ok(())
    }
}

fn append_signed(numbers: &mut Numbers, words: impl Iterator<Item = i64>) {
    match numbers {
        Numbers::Residues(ring, all) => all.extend(words.map(|x| ring.element_of_i64(x))),
        _ => numbers.extend(words.map(BigInt::from)),
    }
}

/// The bytes of an array in this machine's order, and NumPy's name for its type.
pub type Words<'py> = (Bound<'py, PyByteArray>, &'static str);

/// Integers as an array, if they all fit.
pub fn integer_array<'py>(py: Python<'py>, values: &[BigInt]) -> Option<Words<'py>> {
    let words: Vec<i64> = values.iter().map(BigInt::to_i64).collect::<Option<_>>()?;
    Some((PyByteArray::new(py, bytemuck::cast_slice(&words)), "int64"))
}

/// Residues as an array, whose type depends on the modulus alone.
pub fn residue_array<'py>(py: Python<'py>, ring: &Zn, values: &[u64]) -> Words<'py> {
    let name = if ring.modulus() <= 1 << 63 {
        "int64"
    } else {
        "uint64"
    };
    (PyByteArray::new(py, bytemuck::cast_slice(values)), name)
}
