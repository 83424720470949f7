//! Codes that are given by a matrix, and Hamming's.

use num_traits::ToPrimitive;

use super::code::{Code, Form, check_length};
use crate::error::{Error, Result};
use crate::matrix::{Matrix, others};
use crate::ring::FiniteField;
use crate::tasks::checkpoint;

/// A code whose words c are those with c\[checks\] + `parity` · c\[information\] = 0.
#[derive(Clone)]
pub(super) struct Systematic<R: FiniteField> {
    pub(super) information: Vec<usize>,
    pub(super) checks: Vec<usize>,
    pub(super) parity: Matrix<R>,
    given: Given<R>,
}

/// The matrix that the code came from, with independent rows.
#[derive(Clone)]
enum Given<R: FiniteField> {
    /// And the matrix that takes c\[information\] to the message.
    Generator(Matrix<R>, Matrix<R>),
    Check(Matrix<R>),
}

pub(super) fn indices(count: usize) -> Vec<usize> {
    (0..count).collect()
}

fn gather<E: Clone>(word: &[E], places: &[usize]) -> Vec<E> {
    places.iter().map(|&i| word[i].clone()).collect()
}

/// a · v.
pub(super) fn times<R: FiniteField>(a: &Matrix<R>, v: Vec<R::Elem>) -> Result<Vec<R::Elem>> {
    let column = Matrix::from_canonical(a.ring(), v.len(), 1, v);
    Ok(a.try_mul(&column)?.into_entries())
}

/// v · a.
fn combine<R: FiniteField>(v: Vec<R::Elem>, a: &Matrix<R>) -> Result<Vec<R::Elem>> {
    let row = Matrix::from_canonical(a.ring(), 1, v.len(), v);
    Ok(row.try_mul(a)?.into_entries())
}

/// The matrix that is the identity in the columns `units`, and `rest` in the columns `places`.
pub(super) fn spread<R: FiniteField>(
    units: &[usize],
    rest: &Matrix<R>,
    places: &[usize],
) -> Result<Matrix<R>> {
    let (field, n) = (rest.ring(), units.len() + places.len());
    let mut entries = Matrix::zero(field, units.len(), n)?.into_entries();
    for (i, (row, &unit)) in entries.chunks_mut(n).zip(units).enumerate() {
        row[unit] = field.one();
        (places.iter().zip(rest.view().row(i))).for_each(|(&j, c)| row[j] = c.clone());
    }
    Ok(Matrix::from_canonical(field, units.len(), n, entries))
}

/// The first independent rows and columns of a matrix.
struct Basis<R: FiniteField> {
    rows: Matrix<R>,
    pivots: Vec<usize>,
    free: Vec<usize>,
    /// The inverse of the columns `pivots`, and its product with the others.
    inverse: Matrix<R>,
    reduced: Matrix<R>,
}

impl<R: FiniteField> Basis<R> {
    fn new(a: &Matrix<R>) -> Result<Self> {
        let (rows, pivots) = a.rank_profiles()?;
        let free = others(&pivots, a.columns());
        let inverse = a.select(&rows, &pivots).inverse()?;
        Ok(Self {
            reduced: inverse.try_mul(&a.select(&rows, &free))?,
            rows: a.select(&rows, &indices(a.columns())),
            pivots,
            free,
            inverse,
        })
    }
}

impl<R: FiniteField> Systematic<R> {
    /// The checks are the first independent columns.
    pub(super) fn from_check(check: &Matrix<R>) -> Result<Self> {
        let basis = Basis::new(check)?;
        Ok(Self {
            information: basis.free,
            checks: basis.pivots,
            parity: basis.reduced,
            given: Given::Check(basis.rows),
        })
    }

    pub(super) fn generator_matrix(&self) -> Result<Matrix<R>> {
        match &self.given {
            Given::Generator(generator, _) => Ok(generator.clone()),
            Given::Check(_) => spread(&self.information, &-&self.parity.transpose(), &self.checks),
        }
    }

    pub(super) fn check_matrix(&self) -> Result<Matrix<R>> {
        match &self.given {
            Given::Generator(..) => spread(&self.checks, &self.parity, &self.information),
            Given::Check(check) => Ok(check.clone()),
        }
    }

    pub(super) fn encode(&self, message: Vec<R::Elem>) -> Result<Vec<R::Elem>> {
        if let Given::Generator(generator, _) = &self.given {
            return combine(message, generator);
        }
        let field = self.parity.ring();
        let mut word = vec![field.zero(); message.len() + self.checks.len()];
        (self.information.iter().zip(&message)).for_each(|(&i, c)| word[i] = c.clone());
        (self.checks.iter().zip(times(&self.parity, message)?))
            .for_each(|(&i, sum)| word[i] = field.neg(&sum));
        Ok(word)
    }

    pub(super) fn message(&self, codeword: &[R::Elem]) -> Result<Vec<R::Elem>> {
        let information = gather(codeword, &self.information);
        match &self.given {
            Given::Generator(_, inverse) => combine(information, inverse),
            Given::Check(_) => Ok(information),
        }
    }

    pub(super) fn syndrome(&self, word: &[R::Elem]) -> Result<Vec<R::Elem>> {
        if let Given::Check(check) = &self.given {
            return times(check, word.to_vec());
        }
        let mut sums = times(&self.parity, gather(word, &self.information))?;
        (self.parity.ring()).add_assign(&mut sums, &gather(word, &self.checks));
        Ok(sums)
    }

    fn into_code(self) -> Code<R> {
        Code {
            field: self.parity.ring().clone(),
            length: self.information.len() + self.checks.len(),
            dimension: self.information.len(),
            designed: 1,
            form: Form::Systematic(self),
        }
    }
}

impl<R: FiniteField> Code<R> {
    /// The code that the rows span, at the cost of an elimination. A message m is encoded as
    /// m · G, where G lacks the rows that depend on earlier ones.
    ///
    /// # Errors
    /// [`Error::NotPrime`] if the ring is not a field; [`Error::InvalidArgument`] if there is no
    /// column.
    ///
    /// ```
    /// use bezout::codes::Code;
    /// use bezout::{Matrix, Zn};
    ///
    /// let code = Code::from_generator(&Matrix::new(&Zn::new(2)?, 1, 3, vec![1, 1, 1])?)?;
    /// assert_eq!(code.decode(&[1, 0, 1], &[])?.message, [1]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn from_generator(generator: &Matrix<R>) -> Result<Self> {
        check_length(generator.ring(), generator.columns())?;
        let basis = Basis::new(generator)?;
        let form = Systematic {
            information: basis.pivots,
            checks: basis.free,
            parity: -&basis.reduced.transpose(),
            given: Given::Generator(basis.rows, basis.inverse),
        };
        Ok(form.into_code())
    }

    /// The words w with H · w = 0, at the cost of an elimination. Rows that depend on earlier ones
    /// are dropped. The first independent columns hold the checks, and the others the message.
    ///
    /// # Errors
    /// Those of [`Code::from_generator`].
    pub fn from_check(check: &Matrix<R>) -> Result<Self> {
        check_length(check.ring(), check.columns())?;
        Ok(Systematic::from_check(check)?.into_code())
    }

    /// Hamming's code with r checks, of length (q^r - 1)/(q - 1) and distance 3. The columns of
    /// its check matrix are the numbers in base q whose first digit is 1, ascending, with the top
    /// digit in the top row.
    ///
    /// # Errors
    /// [`Error::NotPrime`] if the ring is not a field; [`Error::InvalidArgument`] if r < 2;
    /// [`Error::LimitExceeded`] if the code is too long.
    ///
    /// ```
    /// use bezout::{Zn, codes::Code};
    ///
    /// let code = Code::hamming(&Zn::new(2)?, 3)?;
    /// assert_eq!(code.encode(&[1, 0, 1, 1])?, [0, 1, 1, 0, 0, 1, 1]);
    /// assert_eq!(code.syndrome(&[0, 1, 1, 0, 0, 0, 1])?, [1, 1, 0]); // the sixth symbol
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn hamming(field: &R, checks: usize) -> Result<Self> {
        let (q, limits) = (field.cardinality()?, field.engine().limits());
        if checks < 2 {
            return Err(Error::invalid("a Hamming code has at least 2 checks"));
        }
        let q = q.to_u64().unwrap_or(u64::MAX);
        let next = |n: usize, _| limits.check_degree(n as u128 * u128::from(q) + 1);
        let length = (0..checks).try_fold(0, next)?;
        let mut entries = Matrix::zero(field, checks, length)?.into_entries();
        let numbers = (0..checks as u32).flat_map(|top| q.pow(top)..2 * q.pow(top));
        for (j, mut number) in numbers.enumerate() {
            checkpoint(8 * checks);
            for row in entries.chunks_mut(length).rev() {
                (row[j], number) = (field.element_at(number % q), number / q);
            }
        }
        let code = Self::from_check(&Matrix::from_canonical(field, checks, length, entries))?;
        Ok(Self {
            designed: 3,
            ..code
        })
    }
}
