//! Lists of numbers, from any sequence.

use bezout::{BigInt, BigRational, BigResidue, BigZn, Fq, FqElement, Ring, Zn};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyIterator, PyList, PySequence, PyString, PyTuple};

use super::{Array, int, scalar};
use crate::error::{Failure, Outcome};
use crate::field::Element;
use crate::rings::{Domain, Finite, Scalars};

/// Numbers in the least ring that holds them and a given one.
pub enum Numbers {
    Integers(Vec<BigInt>),
    Rationals(Vec<BigRational>),
    Residues(Zn, Vec<u64>),
    Large(BigZn, Vec<BigResidue>),
    Extension(Fq, Vec<FqElement>),
}

/// One expression on `Numbers` in a finite ring, after the arms for Z and Q.
macro_rules! numbers {
    ($numbers:expr, $($pattern:pat => $arm:expr),+; ($ring:pat, $all:pat) => $body:expr) => {
        match $numbers {
            $($pattern => $arm,)+
            $crate::convert::Numbers::Residues($ring, $all) => $body,
            $crate::convert::Numbers::Large($ring, $all) => $body,
            $crate::convert::Numbers::Extension($ring, $all) => $body,
        }
    };
}
pub(crate) use numbers;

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
    pub fn new(ring: Option<Finite>) -> Self {
        match ring {
            None => Self::Integers(Vec::new()),
            Some(Finite::Word(ring)) => Self::Residues(ring, Vec::new()),
            Some(ring) => finite!(&ring, ring => ring.numbers(Vec::new())),
        }
    }

    /// The items of a sequence.
    pub fn read(object: &Bound<PyAny>, ring: Option<Finite>) -> Outcome<Self> {
        let mut numbers = Self::new(ring);
        numbers.append(Sequence::expect(object)?)?;
        Ok(numbers)
    }

    /// One number, and `None` for anything else.
    pub fn single(object: &Bound<PyAny>) -> Outcome<Option<Self>> {
        let mut numbers = Self::new(None);
        match scalar::try_rational(object)? {
            Some(number) => numbers.push_rational(number)?,
            None if object.is_instance_of::<Element>() => numbers.push(object)?,
            None => return Ok(None),
        }
        Ok(Some(numbers))
    }

    pub fn domain(&self) -> Domain<'_> {
        numbers!(self,
            Self::Integers(_) => Domain::Integers,
            Self::Rationals(_) => Domain::Rationals;
            (ring, _) => ring.domain())
    }

    pub fn len(&self) -> usize {
        numbers!(self,
            Self::Integers(all) => all.len(),
            Self::Rationals(all) => all.len();
            (_, all) => all.len())
    }

    /// The size, in words over Z and Q, and otherwise in numbers.
    pub fn words(&self) -> f64 {
        let words = |x: &BigInt| 1 + x.bits() / 64;
        let total = match self {
            Self::Integers(all) => all.iter().map(words).sum(),
            Self::Rationals(all) => all
                .iter()
                .map(|x| words(x.numer()) + words(x.denom()))
                .sum(),
            _ => self.len() as u64,
        };
        total as f64
    }

    /// Makes room for `more`, if there is that much memory.
    #[inline]
    pub fn reserve(&mut self, more: usize) {
        let _ = numbers!(self,
            Self::Integers(all) => all.try_reserve(more),
            Self::Rationals(all) => all.try_reserve(more);
            (_, all) => all.try_reserve(more));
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
        match (&mut *self, item.cast_exact()) {
            (Self::Residues(ring, all), Ok(_)) => all.push(ring.read(item)?),
            (Self::Integers(all), Ok(item)) => all.push(int::from_python(item)?),
            _ => self.push_other(item)?,
        }
        Ok(())
    }

    fn push_other(&mut self, item: &Bound<PyAny>) -> Outcome<()> {
        match (&mut *self, item.cast_exact::<Element>()) {
            (Self::Extension(field, all), _) => all.push(field.read(item)?),
            (_, Ok(element)) => {
                let before = std::mem::replace(self, Self::new(None));
                *self = before.joined(element.get().field.domain())?;
                self.push_other(item)?;
            }
            _ => self.push_rational(scalar::rational(item)?)?,
        }
        Ok(())
    }

    /// The same numbers in the least ring that holds `domain` too, if that is finite.
    pub fn joined(self, domain: Domain) -> Outcome<Self> {
        let domain = self.domain().join(domain)?;
        if domain == self.domain() || !domain.is_finite() {
            return Ok(self);
        }
        let mut images = Self::new(domain.ring());
        (self.into_rationals().into_iter()).try_for_each(|x| images.push_rational(x))?;
        Ok(images)
    }

    /// The numbers, which have been read in `ring`.
    pub fn into_elements<R: Scalars>(self, ring: &R) -> Outcome<Vec<R::Elem>> {
        R::elements(self).ok_or_else(|| Failure::value(format!("the numbers do not lie in {ring}")))
    }

    /// Appends a fraction in lowest terms.
    pub fn push_rational(&mut self, value: BigRational) -> Outcome<()> {
        numbers!(self,
            Self::Integers(all) => match value.is_integer() {
                true => all.push(value.into_raw().0),
                false => *self = Self::Rationals(all.drain(..).map(Into::into).chain([value]).collect()),
            },
            Self::Rationals(all) => all.push(value);
            (ring, all) => all.push(ring.element_of_fraction(&value)?));
        Ok(())
    }

    /// Appends integers.
    pub fn extend(&mut self, values: impl Iterator<Item = BigInt>) {
        numbers!(self,
            Self::Integers(all) => all.extend(values),
            Self::Rationals(all) => all.extend(values.map(BigRational::from));
            (ring, all) => all.extend(values.map(|x| ring.element(&x))))
    }

    /// The numbers as fractions. Residues are taken for integers, and elements for their indices.
    pub fn into_rationals(self) -> Vec<BigRational> {
        numbers!(self,
            Self::Integers(all) => all.into_iter().map(Into::into).collect(),
            Self::Rationals(all) => all;
            (ring, all) => all.iter().map(|x| ring.lift(x).into_owned().into()).collect())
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
