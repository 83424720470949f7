//! What every linear code offers, whichever way it is held.

use std::fmt;

use super::cyclic::Polynomial;
use super::evaluation::Evaluation;
use super::linear::Systematic;
use super::search;
use crate::error::{Error, Result};
use crate::matrix::Matrix;
use crate::poly::Poly;
use crate::ring::FiniteField;

/// A linear code of length n and dimension k, with a fixed way to encode messages. The
/// [module](super) has an example.
///
/// Codes that are given by a polynomial or by points hold no matrix. Costs count operations in the
/// field, and M(n) is that of a product of polynomials.
#[derive(Clone)]
pub struct Code<R: FiniteField> {
    pub(super) field: R,
    pub(super) length: usize,
    pub(super) dimension: usize,
    /// A proven lower bound on the minimum distance.
    pub(super) designed: usize,
    pub(super) form: Form<R>,
}

#[derive(Clone)]
pub(super) enum Form<R: FiniteField> {
    Systematic(Systematic<R>),
    Polynomial(Polynomial<R>),
    Evaluation(Evaluation<R>),
}

impl<R: FiniteField> Code<R> {
    /// The field of the symbols.
    pub fn field(&self) -> &R {
        &self.field
    }

    /// The number n of symbols in a word.
    pub fn length(&self) -> usize {
        self.length
    }

    /// The number k of symbols in a message.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The lower bound on the minimum distance that the construction gives, or else 1.
    pub fn designed_distance(&self) -> usize {
        self.designed
    }

    /// The monic g whose multiples are the codewords, if the code was made from one.
    pub fn generator_polynomial(&self) -> Option<&Poly<R>> {
        match &self.form {
            Form::Polynomial(form) => Some(&form.generator),
            _ => None,
        }
    }

    /// The k × n matrix G by which a message m is encoded as m · G.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`] if it has too many entries.
    pub fn generator_matrix(&self) -> Result<Matrix<R>> {
        match &self.form {
            Form::Systematic(form) => form.generator_matrix(),
            Form::Polynomial(form) => form.generator_matrix(self.length),
            Form::Evaluation(form) => form.generator_matrix(self.dimension),
        }
    }

    /// The (n - k) × n matrix H by which a word w has the syndrome H · w.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`] if it has too many entries.
    pub fn check_matrix(&self) -> Result<Matrix<R>> {
        match &self.form {
            Form::Systematic(form) => form.check_matrix(),
            Form::Polynomial(form) => form.check_matrix(self.length),
            Form::Evaluation(form) => form.check_matrix(self.dimension),
        }
    }

    /// The code that the check matrix generates.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`] if that matrix has too many entries.
    pub fn dual(&self) -> Result<Self> {
        Self::from_generator(&self.check_matrix()?)
    }

    /// The codeword for a message. It costs O(kn) with a matrix, O(M(n)) with a polynomial, and
    /// O(M(n) log n) with points.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] unless the message has k symbols.
    pub fn encode(&self, message: &[R::Elem]) -> Result<Vec<R::Elem>> {
        let message = self.symbols(message, self.dimension)?;
        match &self.form {
            Form::Systematic(form) => form.encode(message),
            Form::Polynomial(form) => form.encode(message),
            Form::Evaluation(form) => Ok(form.encode(message)),
        }
    }

    /// The n - k symbols H · w, which are all zero just for a codeword. It costs about what
    /// [`Code::encode`] does.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] unless the word has n symbols.
    pub fn syndrome(&self, word: &[R::Elem]) -> Result<Vec<R::Elem>> {
        let word = self.symbols(word, self.length)?;
        match &self.form {
            Form::Systematic(form) => form.syndrome(&word),
            Form::Polynomial(form) => form.syndrome(word),
            Form::Evaluation(form) => form.syndrome(&word, self.dimension),
        }
    }

    /// The least number of nonzero symbols in a nonzero codeword, proven.
    ///
    /// This is NP-hard. Brouwer and Zimmermann's search through information sets takes turns with
    /// one for dependent columns of the check matrix, until the bounds meet.
    ///
    /// # Errors
    /// [`Error::NoSolution`] if k = 0. [`Error::LimitExceeded`] if the search would take too many
    /// steps, or the check matrix has too many entries.
    ///
    /// ```
    /// use bezout::codes::Code;
    /// use bezout::{Poly, Zn};
    ///
    /// let g = Poly::new(&Zn::new(3)?, vec![2, 0, 1, 2, 1, 1]);
    /// assert_eq!(Code::cyclic(11, &g)?.minimum_distance()?, 5); // Golay's ternary code
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn minimum_distance(&self) -> Result<usize> {
        if self.dimension == 0 {
            return Err(Error::no_solution("the code has no nonzero word"));
        }
        // Singleton's bound, and the weight of a word that is at hand.
        let mut known = self.length - self.dimension + 1;
        let mut is_cyclic = false;
        if let Form::Polynomial(form) = &self.form {
            (known, is_cyclic) = (form.generator.terms().count(), form.is_cyclic);
        }
        match known == self.designed {
            true => Ok(known),
            false => search::distance(&self.check_matrix()?, self.designed..known, is_cyclic),
        }
    }

    /// A user's symbols in canonical form.
    pub(super) fn symbols(&self, given: &[R::Elem], len: usize) -> Result<Vec<R::Elem>> {
        Error::check_len(len, given.len())?;
        let mut symbols = given.to_vec();
        self.field.canonicalize(&mut symbols);
        Ok(symbols)
    }
}

/// Fails unless the ring is a field and words of this length are allowed.
pub(super) fn check_length<R: FiniteField>(field: &R, length: usize) -> Result<()> {
    field.cardinality()?;
    match field.engine().limits().check_degree(length as u128)? {
        0 => Err(Error::invalid("the length of a code must be at least 1")),
        _ => Ok(()),
    }
}

/// Such as `[15, 7] code over Z/2`.
impl<R: FiniteField> fmt::Display for Code<R> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "[{}, {}] code over {}",
            self.length, self.dimension, self.field
        )
    }
}

impl<R: FiniteField> fmt::Debug for Code<R> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
