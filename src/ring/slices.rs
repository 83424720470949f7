//! Operations on a user's slices of words modulo n.

use std::borrow::Cow;

use super::Zn;
use crate::error::{Error, Result};

impl Zn {
    /// The residues of a user's words, which are usually the words themselves.
    fn residues<'a>(&self, words: &'a [u64]) -> Cow<'a, [u64]> {
        match self.vectors().are_residues(words) {
            true => Cow::Borrowed(words),
            false => words.iter().map(|&word| self.residue(word)).collect(),
        }
    }

    /// Σ a\[i\] · b\[i\], on vectors and with delayed reduction.
    ///
    /// ```
    /// assert_eq!(bezout::Zn::new(7)?.dot(&[1, 2, 3], &[4, 5, 6])?, 4);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LengthMismatch`].
    pub fn dot(&self, a: &[u64], b: &[u64]) -> Result<u64> {
        Error::check_len(a.len(), b.len())?;
        Ok(self.vectors().dot(&self.residues(a), &self.residues(b)))
    }

    /// a\[i\] += `factor` · b\[i\], on vectors.
    ///
    /// ```
    /// let mut a = [1, 2, 3];
    /// bezout::Zn::new(7)?.add_scaled(&mut a, &[1, 1, 2], 3)?;
    /// assert_eq!(a, [4, 5, 2]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LengthMismatch`], and then nothing changes.
    pub fn add_scaled(&self, a: &mut [u64], b: &[u64], factor: u64) -> Result<()> {
        Error::check_len(a.len(), b.len())?;
        self.vectors().reduce(a);
        self.vectors()
            .add_scaled(a, &self.residues(b), self.residue(factor));
        Ok(())
    }

    /// a\[i\] *= b\[i\], on vectors.
    ///
    /// ```
    /// let mut a = [1, 2, 3];
    /// bezout::Zn::new(7)?.mul_each(&mut a, &[4, 5, 6])?;
    /// assert_eq!(a, [4, 3, 4]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LengthMismatch`], and then nothing changes.
    pub fn mul_each(&self, a: &mut [u64], b: &[u64]) -> Result<()> {
        Error::check_len(a.len(), b.len())?;
        self.vectors().reduce(a);
        self.vectors().mul_assign(a, &self.residues(b));
        Ok(())
    }
}
