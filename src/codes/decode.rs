//! Decoding, with errors and erasures.

use super::code::{Code, Form};
use super::search;
use crate::error::{Error, Result};
use crate::ring::FiniteField;

/// A word that was decoded, with symbols of type `E`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decoded<E> {
    /// What was encoded.
    pub message: Vec<E>,
    /// Its encoding.
    pub codeword: Vec<E>,
    /// The positions, from 0, at which that differs from the word and which were not erased.
    pub errors: Vec<usize>,
}

pub(super) fn undecodable(reason: impl std::fmt::Display) -> Error {
    Error::no_solution(format!("the word cannot be decoded: {reason}"))
}

impl<R: FiniteField> Code<R> {
    /// The one codeword that is nearest to a word, whose symbols at the positions `erased` count
    /// for nothing. With e errors and s erasures, it is the one sent if 2e + s < d.
    ///
    /// BCH and Reed-Solomon codes are decoded algebraically, in O(M(n) log n) operations, and only
    /// up to that bound, with the designed distance for d. Other codes go to
    /// [`Code::decode_by_syndrome`]. The [module](super) has an example.
    ///
    /// # Errors
    /// [`Error::NoSolution`] if the word cannot be decoded; those of [`Code::decode_by_syndrome`].
    pub fn decode(&self, word: &[R::Elem], erased: &[usize]) -> Result<Decoded<R::Elem>> {
        let (word, erased) = self.received(word, erased)?;
        let radius = (self.designed - 1)
            .checked_sub(erased.len())
            .ok_or_else(|| {
                let (count, most) = (erased.len(), self.designed - 1);
                undecodable(format!(
                    "{count} erasures are more than the {most} that the code allows"
                ))
            });
        let too_far = |radius: usize| {
            undecodable(format!(
                "no codeword is within distance {} of it",
                radius / 2
            ))
        };
        if let Form::Evaluation(form) = &self.form {
            let radius = radius?;
            let message = form.decode(&word, &erased, self.dimension)?;
            let message = message.ok_or_else(|| too_far(radius))?;
            return Ok(decoded(
                &word,
                &erased,
                form.encode(message.clone()),
                message,
            ));
        }
        if let Form::Polynomial(form) = &self.form
            && let Some(locator) = &form.locator
        {
            let radius = radius?;
            let found = locator.errors(form.syndrome(word.clone())?, &erased, self.length)?;
            let found = self.corrected(&word, &erased, found.ok_or_else(|| too_far(radius))?)?;
            let syndrome = form.syndrome(found.codeword.clone())?;
            let is_codeword = syndrome.iter().all(|c| self.field.is_zero(c));
            return is_codeword.then_some(found).ok_or_else(|| too_far(radius));
        }
        self.decode_by_syndrome(&word, &erased)
    }

    /// The same at any distance, by a search for the lightest error that has the word's syndrome.
    /// It holds no table. For e errors it takes at most about (n - k) · C(n, e) operations, and
    /// far fewer if the field is small.
    ///
    /// # Errors
    /// [`Error::NoSolution`] if several codewords are nearest. [`Error::LengthMismatch`] unless the
    /// word has n symbols; [`Error::InvalidArgument`] if an erasure lies beyond them.
    /// [`Error::LimitExceeded`] as for [`Code::minimum_distance`].
    pub fn decode_by_syndrome(
        &self,
        word: &[R::Elem],
        erased: &[usize],
    ) -> Result<Decoded<R::Elem>> {
        let (word, erased) = self.received(word, erased)?;
        let (check, syndrome) = (self.check_matrix()?, self.syndrome(&word)?);
        let errors = search::lightest_error(&check, syndrome, &erased, self.designed)?;
        self.corrected(&word, &erased, errors)
    }

    /// The canonical word, and its distinct erasures, ascending.
    fn received(&self, word: &[R::Elem], erased: &[usize]) -> Result<(Vec<R::Elem>, Vec<usize>)> {
        let (word, mut erased) = (self.symbols(word, self.length)?, erased.to_vec());
        erased.sort_unstable();
        erased.dedup();
        match erased.last() {
            Some(&last) if last >= self.length => Err(Error::invalid(format!(
                "the erasure at {last} is not among the positions 0 to {}",
                self.length - 1
            ))),
            _ => Ok((word, erased)),
        }
    }

    /// The word less an error, which is given by its positions and values.
    fn corrected(
        &self,
        word: &[R::Elem],
        erased: &[usize],
        error: Vec<(usize, R::Elem)>,
    ) -> Result<Decoded<R::Elem>> {
        let mut codeword = word.to_vec();
        (error.iter()).for_each(|(i, value)| codeword[*i] = self.field.sub(&word[*i], value));
        let message = match &self.form {
            Form::Systematic(form) => form.message(&codeword)?,
            Form::Polynomial(_) => codeword[self.length - self.dimension..].to_vec(),
            Form::Evaluation(form) => form.message(&codeword, self.dimension)?,
        };
        Ok(decoded(word, erased, codeword, message))
    }
}

fn decoded<E: PartialEq>(
    word: &[E],
    erased: &[usize],
    codeword: Vec<E>,
    message: Vec<E>,
) -> Decoded<E> {
    let is_error = |&i: &usize| word[i] != codeword[i] && erased.binary_search(&i).is_err();
    Decoded {
        errors: (0..word.len()).filter(is_error).collect(),
        message,
        codeword,
    }
}
