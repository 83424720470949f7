//! Making a `Bivariate` from Python's objects and from the library's.

use std::borrow::Cow;

use bezout::bivariate::RationalBivariate;
use bezout::{BigInt, Integers, RationalPoly, Ring};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};

use super::Bivariate;
use crate::convert::{Numbers, numbers};
use crate::error::{Failure, Outcome};
use crate::helper;
use crate::output::{Context, Output, output};
use crate::poly::Poly;
use crate::rings::{Domain, Finite, Scalars};
use crate::text::{Name, reading, ring_for};
use crate::value::{Family, Value, integers, words};

/// Polynomials in two variables.
#[derive(Clone, PartialEq)]
pub struct Bivariates;

impl Family for Bivariates {
    type Over<R: Ring> = bezout::Bivariate<R>;
    type Q = RationalBivariate;

    fn parts(f: &Self::Q) -> (&Self::Over<Integers>, &BigInt) {
        (f.numerator(), f.denominator())
    }

    fn into_numerator(f: Self::Q) -> Self::Over<Integers> {
        f.into_parts().0
    }

    fn ring<R: Ring>(f: &Self::Over<R>) -> &R {
        f.ring()
    }

    fn map<R: Ring, S: Ring>(
        f: &Self::Over<R>,
        ring: &S,
        image: impl Fn(&R::Elem) -> S::Elem,
    ) -> bezout::Result<Self::Over<S>> {
        let row = |row: &bezout::Poly<R>| row.coefficients().iter().map(&image).collect();
        Ok(bezout::Bivariate::new(
            ring,
            f.coefficients().iter().map(row).collect(),
        ))
    }

    fn integer_words(f: &Self::Over<Integers>) -> u64 {
        f.coefficients()
            .iter()
            .map(|row| 1 + words(row.coefficients()))
            .sum()
    }

    fn count<R: Ring>(f: &Self::Over<R>) -> usize {
        f.coefficients()
            .iter()
            .map(|row| 1 + row.coefficients().len())
            .sum()
    }
}

impl<R: Scalars> Output for bezout::Bivariate<R> {
    #[inline]
    fn output<'py>(self, context: Context<'_, 'py>) -> PyResult<Bound<'py, PyAny>> {
        R::value::<Bivariates>(self).output(context)
    }
}

output! {
    bezout::Bivariate<Integers>: |f, context| Value::<Bivariates>::Integers(f).output(context);
    RationalBivariate: |f, context| Value::<Bivariates>::rational(f).output(context);
    Value<Bivariates>: |value, context| {
        let names = context.names.map(Name::clone);
        Bivariate { value, names }.into_bound_py_any(context.py)
    };
}

/// The names that `vars` gives.
pub fn plane([x, y]: [String; 2]) -> Outcome<[Name; 2]> {
    if x == y {
        return Err(Failure::value("the two variables need different names"));
    }
    Ok([Name::new(&x)?, Name::new(&y)?])
}

/// The names for a source that has these variables.
fn default_names(found: &[impl AsRef<str>]) -> [Name; 2] {
    let mut names: Vec<&str> = found.iter().map(AsRef::as_ref).collect();
    let spare = ["x", "y"]
        .into_iter()
        .filter(|&name| found.iter().all(|x| x.as_ref() != name));
    names.extend(spare);
    names[..2].sort_unstable();
    [names[0], names[1]].map(Name::known)
}

/// The sum of the terms with these exponents and coefficients.
fn from_terms(exponents: &[(usize, usize)], numbers: Numbers) -> Outcome<Value<Bivariates>> {
    fn sum<R: Ring>(
        ring: &R,
        exponents: &[(usize, usize)],
        all: Vec<R::Elem>,
    ) -> bezout::Result<bezout::Bivariate<R>> {
        bezout::Bivariate::from_terms(
            ring,
            exponents.iter().zip(all).map(|(&(i, j), c)| (i, j, c)),
        )
    }
    let z = &integers()?;
    Ok(numbers!(numbers,
        Numbers::Integers(all) => Value::Integers(sum(z, exponents, all)?),
        Numbers::Rationals(all) => {
            let cleared = RationalPoly::from_coefficients(z, all)?;
            let above = sum(z, exponents, cleared.numerator().coefficients().to_vec())?;
            Value::rational(RationalBivariate::new(above, cleared.denominator().clone())?)
        };
        (ring, all) => Value::finite(&ring, sum(&ring, exponents, all)?)))
}

fn from_dict(terms: &Bound<PyDict>, ring: Option<Finite>) -> Outcome<Value<Bivariates>> {
    let (mut exponents, mut numbers) = (Vec::new(), Numbers::new(ring));
    // Reading a number can run code that changes the dict.
    for (key, coefficient) in terms.copy()? {
        let (i @ 0.., j @ 0..) = key.extract::<(isize, isize)>()? else {
            return Err(Failure::value("an exponent cannot be negative"));
        };
        exponents.push((i as usize, j as usize));
        numbers.push(&coefficient)?;
    }
    from_terms(&exponents, numbers)
}

/// A polynomial in one of the two variables.
fn from_poly(f: &Poly, [x, y]: &[Name; 2]) -> Outcome<Value<Bivariates>> {
    if f.len() > 1 && f.name != *x && f.name != *y {
        let [name, x, y] = [&f.name, x, y].map(Name::as_str);
        return Err(Failure::value(format!(
            "the variable {name} is neither {x} nor {y}"
        )));
    }
    let exponents = (0..f.len()).map(|i| if f.name == *y { (0, i) } else { (i, 0) });
    let numbers = match &f.value {
        Value::Integers(f) => Numbers::Integers(f.coefficients().to_vec()),
        Value::Rationals(f) => Numbers::Rationals(f.coefficients().collect()),
        Value::Residues(f) => f.ring().numbers(f.coefficients().to_vec()),
        Value::Large(f) => f.ring().numbers(f.coefficients().to_vec()),
        Value::Extension(f) => f.ring().numbers(f.coefficients().to_vec()),
    };
    from_terms(&Vec::from_iter(exponents), numbers)
}

impl Bivariate {
    fn parse(
        py: Python,
        source: &str,
        ring: Option<Finite>,
        names: Option<[Name; 2]>,
    ) -> Outcome<Self> {
        let text = reading(py, || Domain::of(ring.as_ref()).reader()?.bivariate(source))?;
        let ring = ring_for(ring, text.modulus())?;
        let names = names.unwrap_or_else(|| default_names(text.variables()));
        let vars = names.each_ref().map(Name::as_str);
        let value = reading(py, || match &ring {
            Some(ring) => {
                finite!(ring, ring => text.bivariate_over(ring, vars).map(|x| Value::finite(ring, x)))
            }
            None => text.bivariate_over_rationals(vars).map(Value::rational),
        })?;
        Ok(Self { value, names })
    }

    /// Whatever the constructor takes.
    pub fn read(
        source: &Bound<PyAny>,
        ring: Option<Finite>,
        names: Option<[Name; 2]>,
    ) -> Outcome<Self> {
        let py = source.py();
        let (value, names) = if let Ok(text) = source.cast::<PyString>() {
            return Self::parse(py, text.to_str()?, ring, names);
        } else if let Ok(terms) = source.cast() {
            (
                from_dict(terms, ring)?,
                names.unwrap_or_else(|| default_names(&["x"])),
            )
        } else if let Ok(other) = source.cast::<Self>() {
            let other = other.get();
            (
                other.value.copy_in(ring.as_ref())?,
                names.unwrap_or(other.names.clone()),
            )
        } else if let Some(f) = Poly::operand(source)? {
            let names = names.unwrap_or_else(|| default_names(&[f.name.as_str()]));
            (from_poly(&f, &names)?.copy_in(ring.as_ref())?, names)
        } else {
            let vars = names
                .as_ref()
                .map(|names| names.each_ref().map(Name::as_str));
            let arguments = (source, Domain::of(ring.as_ref()).modulus(py)?, vars);
            let found = helper(py, "_sympy", "to_bivariate")?.call1(arguments)?;
            if found.is_none() {
                return Err(Failure::expected(
                    "a text, a dict, a number or a polynomial",
                    source,
                ));
            }
            return Self::read(&found, ring, None);
        };
        Ok(Self { value, names })
    }

    /// A polynomial in these variables or a number, and `None` for anything else.
    pub fn operand<'a>(
        &self,
        object: &'a Bound<PyAny>,
    ) -> Outcome<Option<Cow<'a, Value<Bivariates>>>> {
        let Ok(other) = object.cast::<Self>().map(Bound::get) else {
            let convert = |f: Cow<Poly>| from_poly(&f, &self.names).map(Cow::Owned);
            return Poly::operand(object)?.map(convert).transpose();
        };
        if other.names != self.names {
            let [ours, theirs] =
                [self, other].map(|f| f.names.each_ref().map(Name::as_str).join(", "));
            return Err(Failure::value(format!(
                "the operands have different variables, ({ours}) and ({theirs}); name them with vars"
            )));
        }
        Ok(Some(Cow::Borrowed(&other.value)))
    }

    /// The same, with an error for anything else.
    pub fn argument<'a>(&self, object: &'a Bound<PyAny>) -> Outcome<Cow<'a, Value<Bivariates>>> {
        self.operand(object)?
            .ok_or_else(|| Failure::expected("a polynomial or a number", object))
    }
}
