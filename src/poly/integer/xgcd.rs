//! The extended gcd over Q.
//!
//! The cofactors are mostly as large as the resultant, and are then found with it. Far smaller ones,
//! such as those of cyclotomic polynomials, are guessed from a few primes and checked by products.

use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::resultant::{Operands, full_degree};
use super::{RationalModulus, padded};
use crate::error::{Error, Result};
use crate::integer::rem;
use crate::multimod::{Images, rational_within, with_images};
use crate::poly::{Poly, RationalPoly};
use crate::ring::{Integers, Ring, Zn};

/// Guesses stop at this fraction of the resultant's bound, so that failing costs little.
const GUESSED_SHARE: u64 = 64;

/// A common denominator of the images' values, if they are fractions of half the modulus's length.
fn denominator(z: &Integers, images: &Images) -> Option<BigInt> {
    let (values, modulus) = images.values();
    let most = BigInt::ONE << (modulus.bits() / 2).saturating_sub(2);
    let mut below = BigInt::ONE;
    for value in values {
        let scaled = rem(z.engine(), &z.mul(&value.abs(), &below), &modulus);
        if scaled > most && &modulus - &scaled > most {
            let room = &most / &below;
            let [a, m, top, bottom] = [&scaled, &modulus, &most, &room].map(BigInt::magnitude);
            below *= rational_within(z.engine(), a, m, top, bottom)?.denom();
        }
    }
    Some(below)
}

/// A nonzero d, and the s and t of least degrees with s·a + t·b = d, if they have far fewer than
/// `bound` bits. The operands are coprime, and not constant.
fn small_cofactors(
    [a, b]: [&Poly<Integers>; 2],
    bound: u64,
) -> Result<Option<(BigInt, [Poly<Integers>; 2])>> {
    let (z, pair) = (a.ring(), [a, b].map(Poly::coefficients));
    if bound < z.engine().cutoffs().integer_poly.structure as u64 {
        return Ok(None);
    }
    let (n, len) = (pair[1].len() - 1, pair[0].len() + pair[1].len() - 2);
    let image = |prime, pair: [&[u64]; 2]| {
        let [a, b] = full_degree(&Zn::from_convolver(prime), pair)?;
        let (_, s, t) = a.xgcd(&b).ok().filter(|(g, ..)| g.degree() == Some(0))?;
        let mut values = padded(s.into_coefficients(), n).values;
        values.extend(t.coefficients());
        Some(padded(values, len))
    };
    with_images(z.engine(), pair, image, |images| {
        let mut bits = 90;
        loop {
            (z.engine().limits()).check_bits(u128::from(bits) * len as u128)?;
            images.reach(bits);
            if let Some(below) = denominator(z, images)
                && let Some(mut s) = images.candidate(0..len, &below)
            {
                let t = Poly::from_canonical(z, s.split_off(n));
                let s = Poly::from_canonical(z, s);
                if (&s * a + &t * b).coefficients() == std::slice::from_ref(&below) {
                    return Ok(Some((below, [s, t])));
                }
            }
            bits *= 3;
            if bits > bound / GUESSED_SHARE {
                return Ok(None);
            }
        }
    })
}

/// The extended gcd of two polynomials over their denominators.
fn xgcd(
    [a, b]: [&Poly<Integers>; 2],
    denominators: [&BigInt; 2],
) -> Result<(RationalPoly, RationalPoly, RationalPoly)> {
    let (z, (gcd, a, b)) = (a.ring(), a.gcd_with_cofactors(b));
    let (zero, one) = (Poly::zero(z), Poly::new(z, vec![BigInt::ONE]));
    let Some(leading) = gcd.coefficients().last().cloned() else {
        return Ok((gcd.into(), a.into(), b.into()));
    };
    // s·a + t·b = r for the coprime parts.
    let (r, [s, t]) = match (a.coefficients(), b.coefficients()) {
        (_, [constant]) => (constant.clone(), [zero, one]),
        ([constant], _) => (constant.clone(), [one, zero]),
        (f, g) => {
            let operands = Operands::new(z, f, g);
            match small_cofactors([&a, &b], operands.hadamard_bits())? {
                Some(found) => found,
                None => operands.cofactors()?,
            }
        }
    };
    let r = z.mul(&r, &leading);
    let over = |f: Poly<Integers>, factor: &BigInt| {
        RationalPoly::new(if factor.is_one() { f } else { f.scale(factor) }, r.clone())
    };
    let (s, t) = (over(s, denominators[0])?, over(t, denominators[1])?);
    Ok((RationalPoly::new(gcd, leading)?, s, t))
}

impl Poly<Integers> {
    /// The extended gcd over Q, as in [`RationalPoly::xgcd`]. Z\[x\] has none of its own;
    /// [`resultant_with_cofactors`](Self::resultant_with_cofactors) stays within it.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn xgcd(&self, other: &Self) -> Result<(RationalPoly, RationalPoly, RationalPoly)> {
        xgcd([self, other], [&BigInt::ONE; 2])
    }
}

impl RationalPoly {
    /// The monic gcd g, and the s and t of least degrees with s · self + t · other = g, as in
    /// [`Poly::xgcd`] over a field. It costs a gcd and [`Poly::resultant_with_cofactors`], or
    /// less where s and t are far smaller than the resultant's bound.
    ///
    /// ```
    /// use bezout::{BigInt, Integers, Poly, RationalPoly};
    ///
    /// let z = Integers::new()?;
    /// let f = RationalPoly::from(Poly::new(&z, [1, 0, 1].map(BigInt::from).into()));
    /// let g = RationalPoly::from(Poly::new(&z, [1, 2].map(BigInt::from).into()));
    /// let (one, s, t) = f.xgcd(&g)?;
    /// assert_eq!([one, s, t].map(|f| f.to_string()), ["1", "4/5", "-2/5*x + 1/5"]);
    /// assert_eq!(g.inv_mod(&f)?.to_string(), "-2/5*x + 1/5");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn xgcd(&self, other: &Self) -> Result<(Self, Self, Self)> {
        xgcd(
            [self, other].map(Self::numerator),
            [self, other].map(Self::denominator),
        )
    }

    /// The inverse modulo a polynomial, of lower degree than it. It costs an extended gcd.
    ///
    /// # Errors
    /// [`Error::CommonFactor`], with the gcd's coefficients as `BigRational`s;
    /// [`Error::DivisionByZero`] if the modulus is zero; [`Error::LimitExceeded`].
    pub fn inv_mod(&self, modulus: &Self) -> Result<Self> {
        let rest = RationalModulus::new(modulus)?.reduce(self)?;
        let gcd = rest.gcd(modulus);
        if gcd.degree() > Some(0) {
            return Err(Error::common_factor(gcd.coefficients().collect()));
        }
        Ok(rest.xgcd(modulus)?.1)
    }
}
