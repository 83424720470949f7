//! The library's results as Python's objects.

use bezout::factor::Factorization;
use bezout::{BigInt, BigRational, BigResidue, Error, Fq, FqElement, RationalPoly};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyTuple};

use crate::convert::{int, list, scalar};
use crate::error::{Outcome, exception};
use crate::field::Element;
use crate::rings::Domain;
use crate::run::{Effort, run};
use crate::text::Name;
use crate::value::integers;

/// What a method returns.
pub type Answer<'py> = Outcome<Bound<'py, PyAny>>;

/// What results take from their operands: the names of the variables.
#[derive(Clone, Copy)]
pub struct Context<'a, 'py> {
    pub py: Python<'py>,
    pub names: [&'a Name; 2],
    /// Where elements of type `FqElement` lie.
    field: Option<&'a Fq>,
}

impl<'a, 'py> Context<'a, 'py> {
    /// For polynomials in x.
    #[inline]
    pub fn new(py: Python<'py>) -> Self {
        static X: Name = Name::X;
        Self::named(py, &X)
    }

    /// For polynomials in one variable.
    #[inline]
    pub fn named(py: Python<'py>, name: &'a Name) -> Self {
        Self::plane(py, [name; 2])
    }

    /// For polynomials in two variables.
    #[inline]
    pub fn plane(py: Python<'py>, names: [&'a Name; 2]) -> Self {
        let field = None;
        Self { py, names, field }
    }

    /// The same, for results whose elements lie in `domain`.
    #[inline]
    pub fn over(self, domain: Domain<'a>) -> Self {
        let field = match domain {
            Domain::Extension(field) => Some(field),
            _ => None,
        };
        Self { field, ..self }
    }

    /// Runs a task over `domain`, and converts what it gives.
    #[inline]
    pub fn compute<T: Output + Send>(
        self,
        effort: Effort,
        domain: Domain,
        task: impl FnOnce() -> bezout::Result<T> + Send,
    ) -> Answer<'py> {
        match run(self.py, effort, task)? {
            Ok(value) => Ok(value.output(self.over(domain))?),
            Err(error) => self.raise(domain, &error),
        }
    }

    /// Fails with `error`, and the polynomial that it carries.
    #[cold]
    fn raise(self, domain: Domain, error: &Error) -> Answer<'py> {
        let mut found = None;
        if let Error::CommonFactor { factor, .. } = error {
            if let Some(ring) = domain.ring() {
                found = finite!(&ring, ring => (factor.coefficients())
                    .map(|all| bezout::Poly::new(ring, all.to_vec()).output(self))
                    .transpose()?);
            } else if let Some(all) = factor.coefficients::<BigRational>() {
                let factor = RationalPoly::from_coefficients(&integers()?, all.to_vec())?;
                found = Some(factor.output(self)?);
            }
        }
        Err(exception(self.py, error, found).into())
    }
}

/// A result that Python can be given.
pub trait Output {
    fn output<'py>(self, context: Context<'_, 'py>) -> PyResult<Bound<'py, PyAny>>;
}

/// Implements [`Output`] by an expression in the value and the context.
macro_rules! output {
    ($($type:ty: |$value:pat_param, $context:ident| $body:expr;)+) => {$(
        impl $crate::output::Output for $type {
            #[inline]
            fn output<'py>(
                self,
                $context: $crate::output::Context<'_, 'py>,
            ) -> PyResult<Bound<'py, PyAny>> {
                let $value = self;
                $body
            }
        }
    )+};
}
pub(crate) use output;

output! {
    bool: |value, context| value.into_bound_py_any(context.py);
    usize: |value, context| value.into_bound_py_any(context.py);
    u64: |value, context| (&value).output(context);
    BigInt: |value, context| (&value).output(context);
    BigRational: |value, context| scalar::to_python(context.py, &value);
    &BigInt: |value, context| int::to_python(context.py, value);
    BigResidue: |value, context| (&value).output(context);
    &BigResidue: |value, context| BigInt::from(value).output(context);
    &FqElement: |value, context| value.clone().output(context);
    FqElement: |value, context| {
        let field = context.field.expect("a context over a field knows it");
        Element::of(field, value).into_bound_py_any(context.py)
    };
    // Python has a shorter way for signed words.
    &u64: |&value, context| Ok(match i64::try_from(value) {
        Ok(word) => PyInt::new(context.py, word),
        Err(_) => PyInt::new(context.py, value),
    }.into_any());
}

/// The list of the items.
#[inline]
pub fn items<'py>(
    context: Context<'_, 'py>,
    items: impl IntoIterator<Item: Output, IntoIter: ExactSizeIterator>,
) -> PyResult<Bound<'py, PyAny>> {
    list(context.py, items.into_iter(), |item| item.output(context))
}

impl<T: Output> Output for Vec<T> {
    fn output<'py>(self, context: Context<'_, 'py>) -> PyResult<Bound<'py, PyAny>> {
        items(context, self)
    }
}

macro_rules! tuple {
    ($($item:ident: $type:ident),+) => {
        impl<$($type: Output),+> Output for ($($type,)+) {
            fn output<'py>(self, context: Context<'_, 'py>) -> PyResult<Bound<'py, PyAny>> {
                let ($($item,)+) = self;
                Ok(PyTuple::new(context.py, [$($item.output(context)?),+])?.into_any())
            }
        }
    };
}
tuple!(a: A, b: B);
tuple!(a: A, b: B, c: C);
tuple!(a: A, b: B, c: C, d: D);

impl<T: Output, C: Output> Output for Factorization<T, C> {
    fn output<'py>(self, context: Context<'_, 'py>) -> PyResult<Bound<'py, PyAny>> {
        self.into_parts().output(context)
    }
}

/// What an operator returns for an operand that it does not know.
pub fn not_implemented(py: Python<'_>) -> Answer<'_> {
    Ok(py.NotImplemented().into_bound(py))
}
