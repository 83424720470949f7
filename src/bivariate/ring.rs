//! What elimination needs of its coefficients, for Z, Z/n and F_q.

use num_bigint::BigInt;
use num_traits::Signed;

use super::{Bivariate, extension, resultant};
use crate::error::Result;
use crate::extension::Fq;
use crate::poly::{GcdRing, Poly, PolyModulus};
use crate::ring::{BigZn, Integers, Ring, Zn};

/// A ring over which a [`Bivariate`] has resultants: [`Integers`], [`Zn`], [`BigZn`] or [`Fq`].
///
/// The trait is sealed, and its hidden methods are not part of the public interface.
pub trait EliminationRing: GcdRing {
    /// The coefficients of 1, y, ..., y^j in subresultant j. Both degrees in y are at least j, and
    /// the first is the greater and exceeds it.
    #[doc(hidden)]
    fn subresultant(pair: [&Bivariate<Self>; 2], j: usize) -> Result<Vec<Poly<Self>>>;

    /// The product of the irreducible factors of positive degree, normalised, for a nonzero f.
    #[doc(hidden)]
    fn radical(f: &Poly<Self>) -> Result<Poly<Self>>;

    /// Fractions over the last polynomial that have the same values at the roots of f, where it does
    /// not vanish, in lower degrees than f. In a field the new denominator is 1.
    #[doc(hidden)]
    fn at_roots<const N: usize>(
        fractions: [Poly<Self>; N],
        f: &Poly<Self>,
    ) -> Result<[Poly<Self>; N]>;

    /// The root of order p^e of `a` modulo the squarefree f, where p is the characteristic.
    #[doc(hidden)]
    fn frobenius_root(a: Poly<Self>, _f: &Poly<Self>, _e: usize) -> Result<Poly<Self>> {
        Ok(a)
    }
}

impl EliminationRing for Integers {
    fn subresultant(pair: [&Bivariate<Self>; 2], j: usize) -> Result<Vec<Poly<Self>>> {
        resultant::over_integers(pair, j)
    }

    fn radical(f: &Poly<Self>) -> Result<Poly<Self>> {
        Ok(f.gcd_with_cofactors(&f.derivative()).1.primitive_part())
    }

    fn at_roots<const N: usize>(
        mut fractions: [Poly<Self>; N],
        f: &Poly<Self>,
    ) -> Result<[Poly<Self>; N]> {
        let (z, divisor) = (f.ring(), f.coefficients());
        let steps = |a: &Poly<Self>| (a.coefficients().len() + 1).saturating_sub(divisor.len());
        let (most, mut common) = (
            fractions.iter().map(steps).fold(0, usize::max),
            Poly::zero(z),
        );
        for a in fractions.iter_mut().rev() {
            let scale = z.pow(&divisor[divisor.len() - 1], (most - steps(a)) as u64)?;
            *a = a.pseudo_div_rem(f)?.1.scale(&scale);
            common = common.gcd(a);
        }
        if fractions[N - 1]
            .coefficients()
            .last()
            .is_some_and(BigInt::is_negative)
        {
            common = -common;
        }
        for a in &mut fractions {
            *a = a.div_exact(&common)?;
        }
        Ok(fractions)
    }
}

macro_rules! residue_rings {
    ($($ring:ty: $subresultant:path),*) => {$(
        impl EliminationRing for $ring {
            fn subresultant(pair: [&Bivariate<Self>; 2], j: usize) -> Result<Vec<Poly<Self>>> {
                $subresultant(pair, j)
            }

            fn radical(f: &Poly<Self>) -> Result<Poly<Self>> {
                let one = Poly::new(f.ring(), vec![f.ring().one()]);
                (f.squarefree()?.factors().iter()).try_fold(one, |all, (part, _)| all.try_mul(part))
            }

            fn at_roots<const N: usize>(
                mut fractions: [Poly<Self>; N],
                f: &Poly<Self>,
            ) -> Result<[Poly<Self>; N]> {
                let modulus = PolyModulus::new(f)?;
                let inverse = modulus.inv(&fractions[N - 1])?;
                for a in &mut fractions {
                    *a = modulus.mul(a, &inverse)?;
                }
                Ok(fractions)
            }

            fn frobenius_root(a: Poly<Self>, f: &Poly<Self>, e: usize) -> Result<Poly<Self>> {
                // Modulo a factor of degree d, the p-th power has the order d, times the field's degree.
                let root = |(factor, _): (Poly<Self>, usize)| {
                    let d = (factor.coefficients().len() - 1) * f.ring().extension_degree();
                    let exponent = f.ring().characteristic().pow((d - e % d) as u32);
                    Ok((
                        PolyModulus::new(&factor)?.pow(&a, &exponent)?,
                        factor,
                    ))
                };
                let roots = f.factor()?.into_parts().1.into_iter().map(root);
                Poly::crt(f.ring(), &roots.collect::<Result<Vec<_>>>()?)
            }
        }
    )*};
}

residue_rings!(Zn: resultant::over_residues, BigZn: super::long_modulus::subresultant, Fq: extension::subresultant);
