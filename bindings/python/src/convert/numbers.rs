//! Lists of numbers, from any sequence.

use bezout::{BigInt, BigRational, Ring, Zn};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyIterator, PyList, PySequence, PyString, PyTuple};

use super::{Array, int, scalar};
use crate::error::{Failure, Outcome};

/// Numbers in a given ring, or in the least of Z and Q that holds them.
pub enum Numbers {
    Integers(Vec<BigInt>),
    Rationals(Vec<BigRational>),
    Residues(Zn, Vec<u64>),
}

/// Something that has items in a definite order.
pub enum Sequence<'a, 'py> {
    List(&'a Bound<'py, PyList>),
    Tuple(&'a Bound<'py, PyTuple>),
    Array(Array<'py>),
    Other(Bound<'py, PyIterator>),
}

impl<'a, 'py> Sequence<'a, 'py> {
    /// `None` for text, sets, mappings and other packages' polynomials, whose order is not ours.
    #[inline]
    pub fn new(object: &'a Bound<'py, PyAny>) -> Outcome<Option<Self>> {
        match object.cast_exact() {
            Ok(list) => Ok(Some(Self::List(list))),
            Err(_) => Self::not_a_list(object),
        }
    }

    fn not_a_list(object: &'a Bound<'py, PyAny>) -> Outcome<Option<Self>> {
        if let Ok(tuple) = object.cast() {
            return Ok(Some(Self::Tuple(tuple)));
        } else if object.is_instance_of::<PyString>()
            || object.is_instance_of::<PyBytes>()
            || object.is_instance_of::<PyByteArray>()
        {
            return Ok(None);
        } else if let Some(array) = Array::new(object)? {
            return Ok((!array.shape.is_empty()).then_some(Self::Array(array)));
        }
        let py = object.py();
        let is_ordered = object.is_instance_of::<PySequence>()
            || object.is_instance_of::<PyIterator>()
            || object.hasattr(intern!(py, "flat"))? && object.hasattr(intern!(py, "ndim"))?;
        Ok(is_ordered
            .then(|| object.try_iter())
            .transpose()?
            .map(Self::Other))
    }

    /// The same, with an error for anything else.
    #[inline]
    pub fn expect(object: &'a Bound<'py, PyAny>) -> Outcome<Self> {
        Self::new(object)?.ok_or_else(|| Failure::expected("a sequence of numbers", object))
    }
}

impl Numbers {
    /// None yet, in `ring` if there is one.
    #[inline]
    pub fn new(ring: Option<Zn>) -> Self {
        ring.map_or(Self::Integers(Vec::new()), |ring| {
            Self::Residues(ring, Vec::new())
        })
    }

    /// The items of a sequence.
    pub fn read(object: &Bound<PyAny>, ring: Option<Zn>) -> Outcome<Self> {
        let mut numbers = Self::new(ring);
        numbers.append(Sequence::expect(object)?)?;
        Ok(numbers)
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Integers(all) => all.len(),
            Self::Rationals(all) => all.len(),
            Self::Residues(_, all) => all.len(),
        }
    }

    /// The size, in words.
    pub fn words(&self) -> f64 {
        let words = |x: &BigInt| 1 + x.bits() / 64;
        let total = match self {
            Self::Integers(all) => all.iter().map(words).sum(),
            Self::Rationals(all) => all
                .iter()
                .map(|x| words(x.numer()) + words(x.denom()))
                .sum(),
            Self::Residues(_, all) => all.len() as u64,
        };
        total as f64
    }

    /// Makes room for `more`, if there is that much memory.
    #[inline]
    pub fn reserve(&mut self, more: usize) {
        let _ = match self {
            Self::Integers(all) => all.try_reserve(more),
            Self::Rationals(all) => all.try_reserve(more),
            Self::Residues(_, all) => all.try_reserve(more),
        };
    }

    /// Appends the items of a flat sequence.
    #[inline]
    pub fn append(&mut self, sequence: Sequence) -> Outcome<()> {
        match sequence {
            Sequence::List(list) => self.push_all(list.iter()),
            Sequence::Tuple(tuple) => self.push_all(tuple.iter()),
            Sequence::Array(array) if array.shape.len() == 1 => array.append_to(self),
            Sequence::Array(array) => Err(Failure::value(format!(
                "expected an array of one dimension, not {}",
                array.shape.len()
            ))),
            Sequence::Other(mut items) => items.try_for_each(|item| {
                let item = item?;
                // An iterator may never end.
                item.py().check_signals()?;
                self.push(&item)
            }),
        }
    }

    fn push_all<'py>(
        &mut self,
        mut items: impl ExactSizeIterator<Item = Bound<'py, PyAny>>,
    ) -> Outcome<()> {
        self.reserve(items.len());
        items.try_for_each(|item| self.push(&item))
    }

    /// Appends one number.
    #[inline(always)]
    pub fn push(&mut self, item: &Bound<PyAny>) -> Outcome<()> {
        match self {
            Self::Residues(ring, all) => all.push(scalar::residue(ring, item)?),
            Self::Integers(all) => match item.cast_exact() {
                Ok(item) => all.push(int::from_python(item)?),
                Err(_) => self.push_rational(scalar::rational(item)?)?,
            },
            Self::Rationals(all) => all.push(scalar::rational(item)?),
        }
        Ok(())
    }

    /// Appends a fraction in lowest terms.
    pub fn push_rational(&mut self, value: BigRational) -> Outcome<()> {
        match self {
            Self::Residues(ring, all) => all.push(scalar::reduce(ring, &value)?),
            Self::Integers(all) if value.is_integer() => all.push(value.into_raw().0),
            Self::Integers(all) => {
                *self = Self::Rationals(all.drain(..).map(Into::into).chain([value]).collect());
            }
            Self::Rationals(all) => all.push(value),
        }
        Ok(())
    }

    /// Appends integers.
    pub fn extend(&mut self, values: impl Iterator<Item = BigInt>) {
        match self {
            Self::Integers(all) => all.extend(values),
            Self::Rationals(all) => all.extend(values.map(BigRational::from)),
            Self::Residues(ring, all) => all.extend(values.map(|x| ring.element(&x))),
        }
    }

    /// The numbers as fractions; residues are taken for integers.
    pub fn into_rationals(self) -> Vec<BigRational> {
        match self {
            Self::Integers(all) => all.into_iter().map(Into::into).collect(),
            Self::Rationals(all) => all,
            Self::Residues(_, all) => all.into_iter().map(|x| BigInt::from(x).into()).collect(),
        }
    }

    /// The residues of the items of a sequence.
    pub fn residues(object: &Bound<PyAny>, ring: &Zn) -> Outcome<Vec<u64>> {
        match Self::read(object, Some(ring.clone()))? {
            Self::Residues(_, all) => Ok(all),
            _ => unreachable!("numbers stay in the ring that they are given"),
        }
    }
}

/// The list of what `convert` makes of each item.
#[inline]
pub fn list<'py, T>(
    py: Python<'py>,
    items: impl ExactSizeIterator<Item = T>,
    convert: impl Fn(T) -> PyResult<Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    /// Lets a list be filled in place by conversions that can fail.
    struct Item<'py>(PyResult<Bound<'py, PyAny>>);

    impl<'py> IntoPyObject<'py> for Item<'py> {
        type Target = PyAny;
        type Output = Bound<'py, PyAny>;
        type Error = PyErr;

        #[inline(always)]
        fn into_pyobject(self, _: Python<'py>) -> PyResult<Self::Output> {
            self.0
        }
    }
    Ok(PyList::new(py, items.map(|item| Item(convert(item))))?.into_any())
}
