//! Computing with a root of a polynomial that may be reducible: Della Dora, Dicrescenzo and Duval,
//! "About a new method for computing in algebraic number fields" (1985).

use crate::bivariate::{Bivariate, EliminationRing};
use crate::error::{Error, Result};
use crate::poly::{Poly, RationalModulus, RationalPoly};
use crate::ring::Integers;

/// The ring Q\[x\]/(f) for a squarefree f, in which x stands for any root of f.
///
/// It can be used as if it were a number field. Where an element turns out to vanish at only some of
/// the roots, [`zero_test`](Self::zero_test) splits f, and the work goes on in either part.
///
/// ```
/// use bezout::algebraic::{Algebra, ZeroTest};
/// use bezout::{Integers, Poly, RationalPoly};
///
/// let z = Integers::new()?;
/// let poly = |c: &[i32]| RationalPoly::from(Poly::new(&z, c.iter().map(|&c| c.into()).collect()));
/// let algebra = Algebra::new(&poly(&[6, 0, -5, 0, 1]))?; // x is ±√2 or ±√3
/// assert_eq!(algebra.zero_test(&poly(&[1, 1])), ZeroTest::Unit);
///
/// let a = poly(&[-2, 0, 1]);
/// let ZeroTest::Split { zero, unit } = algebra.zero_test(&a) else { panic!() };
/// assert_eq!(zero.modulus().polynomial(), &a);
/// assert_eq!(unit.modulus().inv(&a)?, poly(&[1]));
/// assert_eq!(unit.minpoly(&poly(&[1, 1]))?, poly(&[-2, -2, 1]));
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Algebra {
    modulus: RationalModulus,
}

/// Where an element of an [`Algebra`] vanishes. These three cases are all there can be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ZeroTest {
    /// At every root.
    Zero,
    /// At no root, so it has an inverse.
    Unit,
    /// At some roots. The product of the two moduli is the algebra's.
    Split {
        /// The part in which the element is zero.
        zero: Algebra,
        /// The part in which it has an inverse.
        unit: Algebra,
    },
}

impl Algebra {
    /// The algebra of the roots of f. Its modulus is the monic squarefree part, which costs a gcd.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if f is constant.
    pub fn new(f: &RationalPoly) -> Result<Self> {
        if f.degree() <= Some(0) {
            return Err(Error::invalid(
                "a constant polynomial defines no algebraic numbers",
            ));
        }
        Ok(Self::of_squarefree(Integers::radical(f.numerator())?))
    }

    fn of_squarefree(f: Poly<Integers>) -> Self {
        let modulus = RationalModulus::new(&RationalPoly::monic(f)).expect("it is not zero");
        Self { modulus }
    }

    /// The modulus, which does the arithmetic. Elements are polynomials of any degree.
    pub fn modulus(&self) -> &RationalModulus {
        &self.modulus
    }

    /// Whether `a` vanishes at the roots. The answer is exact, and costs a gcd.
    pub fn zero_test(&self, a: &RationalPoly) -> ZeroTest {
        let (gcd, rest, _) =
            (self.modulus.polynomial().numerator()).gcd_with_cofactors(a.numerator());
        match (gcd.degree(), rest.degree()) {
            (Some(0), _) => ZeroTest::Unit,
            (_, Some(0)) => ZeroTest::Zero,
            _ => ZeroTest::Split {
                zero: Self::of_squarefree(gcd),
                unit: Self::of_squarefree(rest),
            },
        }
    }

    /// The monic polynomial of least degree that vanishes at `a`, whose roots are the values of `a`.
    /// It costs a resultant in two variables.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn minpoly(&self, a: &RationalPoly) -> Result<RationalPoly> {
        let (f, a) = (
            self.modulus.polynomial().numerator(),
            self.modulus.reduce(a)?,
        );
        let in_y = |f: &Poly<Integers>| Bivariate::from_rows(f.ring(), [f.clone()]).transpose();
        let x = Bivariate::from_terms(f.ring(), [(1, 0, a.denominator().clone())])?;
        let characteristic = in_y(f)?.resultant(&x.try_sub(&in_y(a.numerator())?)?)?;
        Integers::radical(&characteristic).map(RationalPoly::monic)
    }
}
