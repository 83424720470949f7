//! Factoring over Q, which is that of the numerator.

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::error::Result;
use crate::factor::Factorization;
use crate::poly::{Poly, RationalPoly};
use crate::ring::Integers;

type OverQ = Factorization<Poly<Integers>, BigRational>;

impl RationalPoly {
    fn over_denominator(&self, found: Factorization<Poly<Integers>, BigInt>) -> OverQ {
        let (content, factors) = found.into_parts();
        Factorization::new(
            BigRational::new_raw(content, self.denominator().clone()),
            factors,
        )
    }

    /// A rational constant, and the squarefree parts of the
    /// numerator, at their cost.
    ///
    /// ```
    /// use bezout::{BigInt, Integers, Poly, RationalPoly};
    ///
    /// let square = Poly::new(&Integers::new()?, [1, 2, 1].map(BigInt::from).into());
    /// let f = RationalPoly::new(square, 3.into())?;
    /// assert_eq!(f.squarefree()?.factors()[0].1, 2);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`InvalidArgument`](crate::Error::InvalidArgument) for the zero polynomial.
    pub fn squarefree(&self) -> Result<Factorization<Poly<Integers>, BigRational>> {
        Ok(self.over_denominator(self.numerator().squarefree()?))
    }

    /// A rational constant, and the irreducible factors of the numerator, at their cost. They are
    /// primitive, with positive leading coefficients.
    ///
    /// ```
    /// use bezout::{BigInt, Integers, Poly, RationalPoly};
    ///
    /// let numerator = Poly::new(&Integers::new()?, [-1, 0, 4].map(BigInt::from).into());
    /// let found = RationalPoly::new(numerator, 8.into())?.factor()?;
    /// assert_eq!(found.constant().to_string(), "1/8");
    /// assert_eq!(found.factors()[0].0.to_string(), "2*x - 1");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of factoring the numerator: see [`Poly`].
    pub fn factor(&self) -> Result<Factorization<Poly<Integers>, BigRational>> {
        Ok(self.over_denominator(self.numerator().factor()?))
    }

    /// Whether this polynomial is irreducible, at the cost of that test on the numerator.
    ///
    /// ```
    /// use bezout::{BigInt, Integers, Poly, RationalPoly};
    ///
    /// let numerator = Poly::new(&Integers::new()?, [-1, 0, 2].map(BigInt::from).into());
    /// assert!(RationalPoly::new(numerator, 2.into())?.is_irreducible()?);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of the test on the numerator: see [`Poly`].
    pub fn is_irreducible(&self) -> Result<bool> {
        self.numerator().is_irreducible()
    }

    /// The distinct rational roots, ascending, at the cost of those of the numerator.
    ///
    /// ```
    /// use bezout::{BigInt, Integers, Poly, RationalPoly};
    ///
    /// let numerator = Poly::new(&Integers::new()?, [-1, 2].map(BigInt::from).into());
    /// assert_eq!(RationalPoly::new(numerator, 2.into())?.roots()?[0].to_string(), "1/2");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`factor`](Self::factor).
    pub fn roots(&self) -> Result<Vec<BigRational>> {
        self.numerator().roots()
    }
}
