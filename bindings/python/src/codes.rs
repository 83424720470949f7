//! The class `Code`.

use std::sync::OnceLock;

use bezout::codes::{self, Roots};
use bezout::{BigZn, Fq, Zn};
use num_traits::ToPrimitive;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyTuple};

use crate::convert::scalar::natural;
use crate::error::{Failure, Outcome};
use crate::helper;
use crate::matrix::Matrix;
use crate::output::{Answer, Context, Output, output};
use crate::poly::Poly;
use crate::rings::{Finite, Scalars, ring_argument, ring_modulo};
use crate::run::{Cost, Effort, run};
use crate::value::Value;

type Any<'py> = Bound<'py, PyAny>;

enum Over {
    Word(codes::Code<Zn>),
    Large(codes::Code<BigZn>),
    Extension(codes::Code<Fq>),
}

/// A linear error-correcting code over a finite field, made by one of the static methods.
///
/// `mod` is a prime or a `GF`; it is 2 unless an argument has another. A word is a sequence of
/// symbols, from the constant term up. Over a field of at most 256 elements it may be `bytes`,
/// which hold the elements' indices; the results are then `bytes` too.
#[pyclass(frozen, module = "bezout")]
pub struct Code {
    over: Over,
    /// The name and the arguments of a call that makes this code again. None of them can change.
    recipe: OnceLock<Py<PyTuple>>,
}

impl From<Over> for Code {
    fn from(over: Over) -> Self {
        let recipe = OnceLock::new();
        Self { over, recipe }
    }
}

/// Gives a new code its recipe.
fn made_by<'py>(code: Any<'py>, recipe: impl IntoPyObject<'py, Target = PyTuple>) -> Answer<'py> {
    let recipe = recipe.into_bound_py_any(code.py())?.cast_into::<PyTuple>();
    let recipe = recipe.map_err(PyErr::from)?.unbind();
    (code.cast::<Code>().map_err(PyErr::from)?.get().recipe).get_or_init(|| recipe);
    Ok(code)
}

output! {
    codes::Code<Zn>: |code, context| Code::from(Over::Word(code)).into_bound_py_any(context.py);
    codes::Code<BigZn>: |code, context| Code::from(Over::Large(code)).into_bound_py_any(context.py);
    codes::Code<Fq>: |code, context| Code::from(Over::Extension(code)).into_bound_py_any(context.py);
}

/// One expression in the code, whichever its field.
macro_rules! held {
    ($self:ident, $code:ident => $body:expr) => {
        match &$self.over {
            Over::Word($code) => $body,
            Over::Large($code) => $body,
            Over::Extension($code) => $body,
        }
    };
}

/// The result of a task that may be long.
fn long<'py, T: Output + Send>(
    py: Python<'py>,
    field: &impl Scalars,
    task: impl FnOnce() -> bezout::Result<T> + Send,
) -> Answer<'py> {
    Context::new(py).compute(Effort::Long, field.domain(), task)
}

fn size(value: isize) -> Outcome<usize> {
    natural(value, "a size or a position")
}

/// That ring, or else F_2.
fn or_binary(ring: Option<Finite>) -> Outcome<Finite> {
    ring.map_or_else(|| ring_modulo(&2.into()), Ok)
}

fn from_matrix<'py>(source: &Any<'py>, ring: Option<&Any>, is_check: bool) -> Answer<'py> {
    let (py, value) = (
        source.py(),
        Matrix::read(source, ring_argument(ring)?)?.value,
    );
    let value = value.copy_in(Some(&or_binary(value.domain().ring())?))?;
    if_finite!(&value, a => {
        let (name, make): (_, fn(&_) -> _) = match is_check {
            true => ("from_check", codes::Code::from_check),
            false => ("from_generator", codes::Code::from_generator),
        };
        made_by(long(py, a.ring(), || make(a))?, (name, a.clone().output(Context::new(py))?))
    }, Err(value.domain().unsupported()))
}

/// The roots that the arguments `root` and `first` name, and `root` as a polynomial.
fn roots<'py, R: Scalars>(
    field: &R,
    root: Option<&Any<'py>>,
    first: isize,
) -> Outcome<(Roots<R>, Option<Any<'py>>)> {
    let roots = Roots::default().with_first(size(first)? as u64);
    let Some(root) = root else {
        return Ok((roots, None));
    };
    let poly = Poly::read(root, field.domain().ring())?;
    let numbers = match &poly.value {
        Value::Residues(f) => f.ring().numbers(f.coefficients().into()),
        Value::Large(f) => f.ring().numbers(f.coefficients().into()),
        Value::Extension(f) => f.ring().numbers(f.coefficients().into()),
        value => return Err(value.domain().unsupported()),
    };
    let mut coefficients = numbers.into_elements(field)?;
    let roots = match coefficients.len() {
        0 | 1 => roots.with_element(coefficients.pop().unwrap_or_else(|| field.zero())),
        _ => roots.with_polynomial(bezout::Poly::new(field, coefficients)),
    };
    Ok((roots, Some(poly.into_bound_py_any(root.py())?)))
}

/// How a call's words are read and written.
struct Words<'a, 'py, R: Scalars> {
    code: &'a codes::Code<R>,
    py: Python<'py>,
    are_bytes: bool,
}

impl<'a, 'py, R: Scalars> Words<'a, 'py, R> {
    fn read(code: &'a codes::Code<R>, word: &Any<'py>) -> Outcome<(Self, Vec<R::Elem>)> {
        let (field, py) = (code.field(), word.py());
        let are_bytes = word.is_instance_of::<PyBytes>() || word.is_instance_of::<PyByteArray>();
        let words = Self {
            code,
            py,
            are_bytes,
        };
        if !are_bytes {
            return Ok((words, field.read_all(word)?));
        }
        let Some(q @ ..=256) = field.cardinality()?.to_u64() else {
            return Err(Failure::value("bytes need a field of at most 256 elements"));
        };
        let symbol = |byte: u8| match u64::from(byte) < q {
            true => Ok(field.element_at(byte.into())),
            false => Err(Failure::value(format!("the byte {byte} is not below {q}"))),
        };
        let symbols = word.extract::<Vec<u8>>()?.into_iter().map(symbol);
        Ok((words, symbols.collect::<Outcome<_>>()?))
    }

    fn write(&self, symbols: Vec<R::Elem>) -> Answer<'py> {
        let field = self.code.field();
        if !self.are_bytes {
            return Ok(symbols.output(Context::new(self.py).over(field.domain()))?);
        }
        let bytes = Vec::from_iter(symbols.iter().filter_map(|c| field.lift(c).to_u8()));
        Ok(PyBytes::new(self.py, &bytes).into_any())
    }

    /// The word that a method of the code makes of another.
    fn map(
        code: &'a codes::Code<R>,
        word: &Any<'py>,
        method: impl FnOnce(&codes::Code<R>, &[R::Elem]) -> bezout::Result<Vec<R::Elem>> + Send,
    ) -> Answer<'py> {
        let (words, symbols) = Self::read(code, word)?;
        let effort = Cost::Gcd.effort(code.length() as f64, code.field().domain());
        words.write(run(words.py, effort, || method(code, &symbols))??)
    }
}

#[pymethods]
impl Code {
    /// The code that the rows of a matrix G span. A message m is encoded as m·G.
    #[staticmethod]
    #[pyo3(signature = (matrix, r#mod=None))]
    fn from_generator<'py>(matrix: &Any<'py>, r#mod: Option<&Any>) -> Answer<'py> {
        from_matrix(matrix, r#mod, false)
    }

    /// The words w with H·w = 0.
    #[staticmethod]
    #[pyo3(signature = (matrix, r#mod=None))]
    fn from_check<'py>(matrix: &Any<'py>, r#mod: Option<&Any>) -> Answer<'py> {
        from_matrix(matrix, r#mod, true)
    }

    /// Hamming's code with so many checks.
    #[staticmethod]
    #[pyo3(signature = (checks, r#mod=None))]
    fn hamming<'py>(py: Python<'py>, checks: isize, r#mod: Option<&Any>) -> Answer<'py> {
        let (checks, field) = (size(checks)?, or_binary(ring_argument(r#mod)?)?);
        finite!(&field, field => {
            let code = long(py, field, || codes::Code::hamming(field, checks))?;
            made_by(code, ("hamming", checks, field.domain().modulus(py)?))
        })
    }

    /// The multiples of a divisor of x^length - 1. A message is the end of its codeword.
    #[staticmethod]
    #[pyo3(signature = (length, generator, r#mod=None))]
    fn cyclic<'py>(length: isize, generator: &Any<'py>, r#mod: Option<&Any>) -> Answer<'py> {
        let (n, value) = (
            size(length)?,
            Poly::read(generator, ring_argument(r#mod)?)?.value,
        );
        let value = value.copy_in(Some(&or_binary(value.domain().ring())?))?;
        let py = generator.py();
        if_finite!(&value, g => {
            let code = long(py, g.ring(), || codes::Code::cyclic(n, g))?;
            made_by(code, ("cyclic", n, g.clone().output(Context::new(py))?))
        }, Err(value.domain().unsupported()))
    }

    /// The generators of all cyclic codes of a length, by degree.
    #[staticmethod]
    #[pyo3(signature = (length, r#mod=None))]
    fn cyclic_generators<'py>(py: Python<'py>, length: isize, r#mod: Option<&Any>) -> Answer<'py> {
        let (n, field) = (size(length)?, or_binary(ring_argument(r#mod)?)?);
        finite!(&field, field => long(py, field, || codes::Code::cyclic_generators(field, n)))
    }

    /// The BCH code whose generator has distance - 1 powers of `root` as roots, from the `first`
    /// on. `root` is an element, or its minimal polynomial. By default its order is the length.
    #[staticmethod]
    #[pyo3(signature = (length, distance, r#mod=None, *, root=None, first=1))]
    fn bch<'py>(
        py: Python<'py>,
        length: isize,
        distance: isize,
        r#mod: Option<&Any>,
        root: Option<&Any<'py>>,
        first: isize,
    ) -> Answer<'py> {
        let (n, d) = (size(length)?, size(distance)?);
        finite!(&field_of(r#mod, root)?, field => {
            let (roots, root) = roots(field, root, first)?;
            let code = long(py, field, || codes::Code::bch(field, n, d, &roots))?;
            made_by(code, ("bch", n, d, field.domain().modulus(py)?, root, first))
        })
    }

    /// The Reed-Solomon code whose generator has length - dimension powers of `root` as roots,
    /// from the `first` on. By default `root` is the least primitive element.
    #[staticmethod]
    #[pyo3(signature = (length, dimension, r#mod=None, *, root=None, first=1))]
    fn reed_solomon<'py>(
        py: Python<'py>,
        length: isize,
        dimension: isize,
        r#mod: Option<&Any>,
        root: Option<&Any<'py>>,
        first: isize,
    ) -> Answer<'py> {
        let (n, k) = (size(length)?, size(dimension)?);
        finite!(&field_of(r#mod, root)?, field => {
            let (roots, root) = roots(field, root, first)?;
            let code = long(py, field, || codes::Code::reed_solomon(field, n, k, &roots))?;
            made_by(code, ("reed_solomon", n, k, field.domain().modulus(py)?, root, first))
        })
    }

    /// The values at the points of the polynomials of degree below the dimension. A message is the
    /// coefficients of one.
    #[staticmethod]
    #[pyo3(signature = (points, dimension, r#mod))]
    fn reed_solomon_at<'py>(points: &Any<'py>, dimension: isize, r#mod: &Any) -> Answer<'py> {
        let (py, k) = (points.py(), size(dimension)?);
        finite!(&or_binary(ring_argument(Some(r#mod))?)?, field => {
            let points = field.read_all(points)?;
            let code = long(py, field, || codes::Code::reed_solomon_at(field, &points, k))?;
            let points = points.output(Context::new(py).over(field.domain()))?;
            made_by(code, ("reed_solomon_at", points, k, field.domain().modulus(py)?))
        })
    }

    /// The number of symbols in a word.
    #[getter]
    fn length(&self) -> usize {
        held!(self, code => code.length())
    }

    /// The number of symbols in a message.
    #[getter]
    fn dimension(&self) -> usize {
        held!(self, code => code.dimension())
    }

    /// The lower bound on the minimum distance that the construction gives, or else 1.
    #[getter]
    fn designed_distance(&self) -> usize {
        held!(self, code => code.designed_distance())
    }

    /// The prime, or the `GF`.
    #[getter(r#mod)]
    fn modulus<'py>(&self, py: Python<'py>) -> PyResult<Any<'py>> {
        held!(self, code => code.field().domain().modulus(py))
    }

    /// The polynomial whose multiples are the codewords, if the code was made from one.
    fn generator_polynomial<'py>(&self, py: Python<'py>) -> PyResult<Option<Any<'py>>> {
        let context = Context::new(py);
        held!(self, code => code.generator_polynomial().map(|g| g.clone().output(context)))
            .transpose()
    }

    /// The matrix G by which a message m is encoded as m·G.
    fn generator_matrix<'py>(&self, py: Python<'py>) -> Answer<'py> {
        held!(self, code => long(py, code.field(), || code.generator_matrix()))
    }

    /// The matrix H by which a word w has the syndrome H·w.
    fn check_matrix<'py>(&self, py: Python<'py>) -> Answer<'py> {
        held!(self, code => long(py, code.field(), || code.check_matrix()))
    }

    /// The code that the check matrix generates.
    fn dual<'py>(this: &Bound<'py, Self>) -> Answer<'py> {
        let (py, own) = (this.py(), this.get());
        let dual = held!(own, code => long(py, code.field(), || code.dual()))?;
        made_by(dual, ("dual", this))
    }

    /// The minimum distance, proven by a search. An OverflowError refuses one that is too long.
    fn minimum_distance<'py>(&self, py: Python<'py>) -> Answer<'py> {
        held!(self, code => long(py, code.field(), || code.minimum_distance()))
    }

    /// The codeword for a message.
    fn encode<'py>(&self, message: &Any<'py>) -> Answer<'py> {
        held!(self, code => Words::map(code, message, codes::Code::encode))
    }

    /// The syndrome of a word, which is zero just for a codeword.
    fn syndrome<'py>(&self, word: &Any<'py>) -> Answer<'py> {
        held!(self, code => Words::map(code, word, codes::Code::syndrome))
    }

    /// The message, its codeword and the positions in error, for the one codeword nearest to a
    /// word outside the positions `erased`; or a NoSolutionError. BCH and Reed-Solomon codes look
    /// only within half the designed distance, unless `nearest` asks for a search.
    #[pyo3(signature = (word, erased=None, *, nearest=false))]
    fn decode<'py>(&self, word: &Any<'py>, erased: Option<&Any>, nearest: bool) -> Answer<'py> {
        let (py, mut places) = (word.py(), Vec::new());
        for place in erased.map(Any::try_iter).transpose()?.into_iter().flatten() {
            places.push(size(place?.extract()?)?);
        }
        let fields = held!(self, code => {
            let (words, symbols) = Words::read(code, word)?;
            let found = run(py, Effort::Long, || match nearest {
                true => code.decode_by_syndrome(&symbols, &places),
                false => code.decode(&symbols, &places),
            })??;
            (words.write(found.message)?, words.write(found.codeword)?, found.errors)
        });
        Ok(helper(py, "_codes", "Decoded")?.call1(fields)?)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Any<'py>> {
        (helper(py, "_codes", "restore")?, self.recipe.get()).into_bound_py_any(py)
    }

    fn __repr__(&self) -> String {
        held!(self, code => format!("<{code}>"))
    }
}

/// The field that `mod` names, or else that of the root, or else F_2.
fn field_of(ring: Option<&Any>, root: Option<&Any>) -> Outcome<Finite> {
    or_binary(match (ring_argument(ring)?, root) {
        (None, Some(root)) => Poly::read(root, None)?.value.domain().ring(),
        (ring, _) => ring,
    })
}
