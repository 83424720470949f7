//! Embeddings between fields of one characteristic.

use super::{Fq, FqElement};
use crate::error::{Error, Result};
use crate::poly::{Poly, powers};
use crate::ring::Ring;

/// A field as a subfield of another: see [`Fq::embedding`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Embedding {
    source: Fq,
    target: Fq,
    /// The image of the source's generator.
    root: FqElement,
}

impl Fq {
    /// The embedding in `target` that takes the generator to the least root of its modulus there,
    /// at the cost of [`Poly::roots`]. The others are this one followed by a
    /// [`frobenius`](Self::frobenius). Two in a row need not give the direct one.
    ///
    /// ```
    /// use bezout::{Fq, Zn};
    ///
    /// let two = Zn::new(2)?;
    /// let (small, large) = (Fq::new(&two, 2)?, Fq::new(&two, 4)?);
    /// let embedding = small.embedding(&large)?;
    /// let image = embedding.apply(&small.generator());
    /// assert_eq!(image, large.from_coefficients([0, 1, 1]));
    /// assert_eq!(embedding.preimage(&image)?, small.generator());
    /// assert!(embedding.preimage(&large.generator()).is_err());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSolution`] unless the primes are equal and this degree divides the target's.
    pub fn embedding(&self, target: &Self) -> Result<Embedding> {
        let (k, n) = (self.degree(), target.degree());
        if self.prime() != target.prime() {
            let reason = "there is no embedding between fields of different characteristics";
            return Err(Error::no_solution(reason));
        } else if n % k != 0 {
            let reason = format!("there is no embedding: the degree {k} does not divide {n}");
            return Err(Error::no_solution(reason));
        }
        let modulus = Poly::from_integers(target, self.modulus().iter().cloned());
        Ok(Embedding {
            source: self.clone(),
            target: target.clone(),
            root: modulus.roots()?.swap_remove(0),
        })
    }
}

impl Embedding {
    /// The subfield.
    pub fn source(&self) -> &Fq {
        &self.source
    }

    /// The field that holds it.
    pub fn target(&self) -> &Fq {
        &self.target
    }

    /// The image of an element of the source, by one composition in the target.
    pub fn apply(&self, a: &FqElement) -> FqElement {
        let (target, root) = (self.target.shared(), self.target.coefficients(&self.root));
        (target.layout).write(&target.algebra.compose(&self.source.coefficients(a), &root))
    }

    /// The element of the source whose image is `b`, by one linear system over F_p.
    ///
    /// # Errors
    /// [`Error::NoSolution`] if b is not in the subfield; [`Error::LimitExceeded`] if the system is
    /// past the limit on entries.
    pub fn preimage(&self, b: &FqElement) -> Result<FqElement> {
        let (target, k) = (&self.target, self.source.degree());
        target.engine().limits().check_entries(target.degree(), k)?;
        let basis = powers(target, &self.root, k);
        let basis = Vec::from_iter(basis.iter().map(|power| target.coefficients(power)));
        let weights = target
            .shared()
            .algebra
            .weights(&basis, &target.coefficients(b))?;
        let weights =
            weights.ok_or_else(|| Error::no_solution("the element is not in the subfield"))?;
        Ok(self.source.reduced(weights))
    }
}
