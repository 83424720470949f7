//! Python's `int`, through the stable ABI.

use bezout::{BigInt, BigUint};
use num_bigint::Sign;
use num_traits::ToPrimitive;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyInt, PyString};
use pyo3::{ffi, intern};

/// The methods of `int` that long values go through.
struct Methods {
    bit_length: Py<PyAny>,
    to_bytes: Py<PyAny>,
    from_bytes: Py<PyAny>,
    little: Py<PyString>,
}

fn methods(py: Python<'_>) -> PyResult<&Methods> {
    static METHODS: PyOnceLock<Methods> = PyOnceLock::new();
    METHODS.get_or_try_init(py, || {
        let method = |name| py.get_type::<PyInt>().getattr(name).map(Bound::unbind);
        Ok(Methods {
            bit_length: method("bit_length")?,
            to_bytes: method("to_bytes")?,
            from_bytes: method("from_bytes")?,
            little: intern!(py, "little").clone().unbind(),
        })
    })
}

/// Calls a function without building a tuple of its arguments.
#[allow(unsafe_code)]
fn call<'py, const N: usize>(
    py: Python<'py>,
    function: &Py<PyAny>,
    arguments: [&Bound<'py, PyAny>; N],
) -> PyResult<Bound<'py, PyAny>> {
    const { assert!(N <= 3) };
    let [a, b, c, end] = std::array::from_fn(|i| {
        (arguments.get(i)).map_or(std::ptr::null_mut(), |argument| argument.as_ptr())
    });
    // SAFETY: the objects are alive, the list ends with a null, and the result is a new reference.
    unsafe {
        let result = ffi::PyObject_CallFunctionObjArgs(function.as_ptr(), a, b, c, end);
        Bound::from_owned_ptr_or_err(py, result)
    }
}

/// The value if it fits a signed word, and otherwise its sign.
#[inline]
#[allow(unsafe_code)]
pub fn word(value: &Bound<PyInt>) -> Result<i64, Sign> {
    let mut overflow = 0;
    // SAFETY: the object is alive. It is an `int`, so the call raises nothing.
    let word = unsafe { ffi::PyLong_AsLongLongAndOverflow(value.as_ptr(), &mut overflow) };
    match overflow {
        0 => Ok(word),
        1 => Err(Sign::Plus),
        _ => Err(Sign::Minus),
    }
}

/// The value of an `int`, which must not be of a subclass.
#[inline]
pub fn from_python(value: &Bound<PyInt>) -> PyResult<BigInt> {
    word(value).map_or_else(|sign| long_from_python(value, sign), |word| Ok(word.into()))
}

#[allow(unsafe_code)]
fn long_from_python(value: &Bound<PyInt>, sign: Sign) -> PyResult<BigInt> {
    let (py, methods) = (value.py(), methods(value.py())?);
    let bits: usize = call(py, &methods.bit_length, [value])?.extract()?;
    if bits <= 64 {
        // SAFETY: as in `word`.
        let low = unsafe { ffi::PyLong_AsUnsignedLongLongMask(value.as_ptr()) };
        let magnitude = if sign == Sign::Minus {
            low.wrapping_neg()
        } else {
            low
        };
        return Ok(BigInt::from_biguint(sign, magnitude.into()));
    }
    let negated = (sign == Sign::Minus).then(|| value.neg()).transpose()?;
    let len = PyInt::new(py, bits.div_ceil(64) * 8);
    let arguments = [
        negated.as_ref().unwrap_or(value),
        &len,
        methods.little.bind(py),
    ];
    let bytes = call(py, &methods.to_bytes, arguments)?;
    Ok(BigInt::from_biguint(sign, magnitude(bytes.extract()?)))
}

/// The natural number with these bytes, from the least significant.
pub fn magnitude(bytes: &[u8]) -> BigUint {
    match bytemuck::try_cast_slice(bytes) {
        Ok(digits) if cfg!(target_endian = "little") => BigUint::from_slice(digits),
        _ => BigUint::from_bytes_le(bytes),
    }
}

/// The `int` with this value.
#[inline]
pub fn to_python<'py>(py: Python<'py>, value: &BigInt) -> PyResult<Bound<'py, PyAny>> {
    match value.to_i64() {
        Some(word) => Ok(PyInt::new(py, word).into_any()),
        None => long_to_python(py, value),
    }
}

fn long_to_python<'py>(py: Python<'py>, value: &BigInt) -> PyResult<Bound<'py, PyAny>> {
    let magnitude = match value.magnitude().to_u64() {
        Some(word) => PyInt::new(py, word).into_any(),
        None => {
            let (limbs, methods) = (value.iter_u64_digits(), methods(py)?);
            let bytes = PyBytes::new_with(py, 8 * limbs.len(), |bytes| {
                for (out, limb) in bytes.chunks_exact_mut(8).zip(limbs) {
                    out.copy_from_slice(&limb.to_le_bytes());
                }
                Ok(())
            })?;
            call(py, &methods.from_bytes, [&bytes, methods.little.bind(py)])?
        }
    };
    match value.sign() {
        Sign::Minus => magnitude.neg(),
        _ => Ok(magnitude),
    }
}
