//! The common points of two plane curves, as a rational univariate representation.
//!
//! After a shear t = x + h(y), the roots of the resultant in y are the values of t at the points.
//! Above each, the gcd of the curves is the first subresultant whose leading coefficient does not
//! vanish there. The shear separates the points if every such gcd is a power of y - β, which is
//! checked, and gives β: González-Vega and El Kahoui, "An improved upper complexity bound for the
//! topology computation of a real algebraic plane curve" (1996).

use num_bigint::BigInt;

use super::dense::check_size;
use super::{Bivariate, EliminationRing};
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::ring::Ring;

/// A small field is given this many shears, which then need not be linear.
const LEAST_SHEARS: u64 = 64;

/// The common points of two curves, over the algebraic closure of the coefficients.
///
/// They are (x(t)/d(t), y(t)/d(t)) at the roots t of the eliminant, one point for each root.
/// [`Bivariate::intersect`] has an example.
#[derive(Clone, Debug, PartialEq)]
pub struct Intersection<R: Ring> {
    eliminant: Poly<R>,
    /// x, y and d.
    fractions: [Poly<R>; 3],
    shear: Poly<R>,
}

impl<R: Ring> Intersection<R> {
    /// The squarefree polynomial in t whose degree is the number of points. It is monic modulo a
    /// prime, and over Z primitive with a positive leading coefficient.
    pub fn eliminant(&self) -> &Poly<R> {
        &self.eliminant
    }

    /// The numerator of the first coordinate, of lower degree than the eliminant.
    pub fn x(&self) -> &Poly<R> {
        &self.fractions[0]
    }

    /// The numerator of the second coordinate, of lower degree than the eliminant.
    pub fn y(&self) -> &Poly<R> {
        &self.fractions[1]
    }

    /// The denominator d of both, which has no root in common with the eliminant. Modulo a prime it
    /// is 1. Over Z a fraction is much smaller than the polynomial that equals it.
    pub fn denominator(&self) -> &Poly<R> {
        &self.fractions[2]
    }

    /// The h with t = x + h(y) at every point. It is a multiple of y, the zero one if that will do,
    /// except that a tiny field may need higher powers.
    pub fn shear(&self) -> &Poly<R> {
        &self.shear
    }
}

/// The shears to try: 0, y, -y, 2y, ... over Z, and modulo p the multiples of y in counting order.
fn shears<R: Ring>(ring: &R) -> impl Iterator<Item = Poly<R>> {
    let p = u64::try_from(ring.characteristic()).unwrap_or(u64::MAX);
    (0..if p == 0 {
        u64::MAX
    } else {
        p.max(LEAST_SHEARS)
    })
        .map(move |mut index| {
            let mut h = vec![BigInt::ZERO];
            if p == 0 {
                h.push(BigInt::from(index.div_ceil(2)) * if index % 2 == 1 { 1 } else { -1 });
            }
            while p > 0 && index > 0 {
                h.push((index % p).into());
                index /= p;
            }
            Poly::new(ring, h.iter().map(|c| ring.element(c)).collect())
        })
}

/// f(x - h(y), y), by Horner's rule.
fn sheared<R: Ring>(f: &Bivariate<R>, h: &Poly<R>) -> Result<Bivariate<R>> {
    let Some(degree) = h.degree() else {
        return Ok(f.clone());
    };
    let height = f.coefficients().len() as u128 + f.width() as u128 * degree as u128;
    check_size(f.ring(), f.width() as u128, height)?;
    let mut columns = f.transpose()?.coefficients().to_vec();
    for start in (1..columns.len()).rev() {
        for i in start..columns.len() {
            columns[i - 1] = columns[i - 1].try_sub(&columns[i].try_mul(h)?)?;
        }
    }
    Bivariate::from_rows(f.ring(), columns).transpose()
}

/// The β, as a fraction, with g = lc(g) · (y - β)^k at the roots of `part`, if g is such a power
/// there. Its leading coefficient vanishes at none of them.
fn only_root<R: EliminationRing>(g: &[Poly<R>], part: &Poly<R>) -> Result<Option<[Poly<R>; 2]>> {
    let (ring, k) = (part.ring(), g.len() - 1);
    // With k = q·n for a power q of the characteristic, (y - β)^k = (y^q - β^q)^n.
    let (p, mut n, mut e) = (usize::try_from(ring.characteristic()).unwrap_or(0), k, 0);
    while p > 0 && n % p == 0 {
        (n, e) = (n / p, e + 1);
    }
    let (q, zero) = (k / n, Poly::zero(ring));
    let fraction = [-&g[k - q], g[k].scale(&ring.element(&n.into()))];
    // The coefficient q·i places down must be lc(g) · C(n, i) · (-β^q)^i, and the others 0.
    let (mut expected, mut scale, mut binomial) =
        (g[k].clone(), fraction[1].clone(), BigInt::from(n));
    for (depth, coefficient) in g.iter().rev().enumerate().skip(1) {
        let difference = match (depth % q, depth / q) {
            (0, 1) => {
                expected = expected.checked_mul(&g[k - q])?;
                zero.clone()
            }
            (0, i) => {
                binomial = binomial * (n + 1 - i) / i;
                expected = expected.checked_mul(&g[k - q])?;
                scale = scale.checked_mul(&fraction[1])?;
                (coefficient.checked_mul(&scale)?)
                    .try_sub(&expected.scale(&ring.element(&binomial)))?
            }
            _ => coefficient.clone(),
        };
        match R::exact_quotient(&difference, part) {
            Err(Error::InexactDivision) => return Ok(None),
            other => other?,
        };
    }
    if e == 0 {
        return Ok(Some(fraction));
    }
    let [power, one] = R::at_roots(fraction, part)?;
    Ok(Some([R::frobenius_root(power, part, e)?, one]))
}

/// The eliminant and y as a fraction, if no two points have the same x. The leading coefficient of
/// `a` in y is constant.
fn project<R: EliminationRing>(a: &Bivariate<R>, b: &Bivariate<R>) -> Result<Option<[Poly<R>; 3]>> {
    let (ring, resultant) = (a.ring(), a.resultant(b)?);
    if resultant.is_zero() {
        return Err(common_component());
    }
    let (eliminant, [m, n]) = (
        R::radical(&resultant)?,
        [a, b].map(|f| f.coefficients().len() - 1),
    );
    let (mut rest, mut y) = (eliminant.clone(), [Poly::zero(ring), Poly::zero(ring)]);
    let subresultants =
        (1..m.min(n)).map(|j| R::subresultant(if m < n { [b, a] } else { [a, b] }, j));
    let curves = (1..=m).contains(&n).then_some(b).into_iter().chain([a]);
    let mut gcds = subresultants.chain(curves.map(|f| Ok(f.coefficients().to_vec())));
    while rest.degree() > Some(0)
        && let Some(g) = gcds.next().transpose()?
    {
        let later = R::common_divisor(&rest, &g[g.len() - 1])?;
        let part = R::exact_quotient(&std::mem::replace(&mut rest, later), &rest)?;
        if part.degree() == Some(0) {
            continue;
        }
        let Some(root) = only_root(&g, &part)? else {
            return Ok(None);
        };
        // Each part's fraction is weighted to vanish at the other roots.
        let weight = R::exact_quotient(&eliminant, &part)?;
        for (sum, term) in y.iter_mut().zip(root) {
            *sum = sum.try_add(&term.checked_mul(&weight)?)?;
        }
    }
    let [above, below] = y;
    Ok(Some([eliminant, above, below]))
}

fn common_component() -> Error {
    Error::no_solution("the curves have a common component, so they meet in infinitely many points")
}

impl<R: EliminationRing> Bivariate<R> {
    /// The points where both polynomials vanish, without their multiplicities.
    ///
    /// It mostly costs three [resultants](Self::resultant), and that again for each shear that fails.
    /// A point where both curves are singular takes further subresultants.
    ///
    /// ```
    /// use bezout::{Bivariate, Integers};
    ///
    /// let z = Integers::new()?;
    /// let curve = |terms: [(_, _, i32); 3]| Bivariate::from_terms(&z, terms.map(|(i, j, c)| (i, j, c.into())));
    /// let circle = curve([(2, 0, 1), (0, 2, 1), (0, 0, -5)])?;
    /// let line = curve([(1, 0, 1), (0, 1, -1), (0, 0, 1)])?;
    /// let points = circle.intersect(&line)?; // (1, 2) and (-2, -1)
    /// assert_eq!(points.eliminant().to_string(), "x^2 + x - 2");
    /// assert_eq!([points.x(), points.y(), points.denominator()].map(|f| f.to_string()), ["x", "x + 1", "1"]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSolution`] if the curves have a common component, or if the field is so small that
    /// no shear tells their points apart: more than p points over F_p cannot have distinct values
    /// of t in it. [`Error::NotPrime`]; [`Error::RingMismatch`]; [`Error::LimitExceeded`].
    pub fn intersect(&self, other: &Self) -> Result<Intersection<R>> {
        let ring = self.ring();
        let (zero, one) = (Poly::zero(ring), Poly::new(ring, vec![ring.one()]));
        if self.gcd(other)?.total_degree() != Some(0) {
            return Err(common_component());
        }
        let empty = |shear| Intersection {
            eliminant: one.clone(),
            fractions: [zero.clone(), zero.clone(), one.clone()],
            shear,
        };
        if [self, other].iter().any(|f| f.total_degree() == Some(0)) {
            return Ok(empty(zero.clone()));
        }
        for shear in shears(ring) {
            let mut pair = [sheared(self, &shear)?, sheared(other, &shear)?];
            let is_monic = |f: &Self| f.coefficients().last().and_then(Poly::degree) == Some(0);
            pair.sort_by_key(|f| !is_monic(f));
            if !is_monic(&pair[0]) {
                continue;
            }
            let Some([eliminant, above, below]) = project(&pair[0], &pair[1])? else {
                continue;
            };
            if eliminant.degree() == Some(0) {
                return Ok(empty(shear));
            }
            // The shear is linear, or else the denominator is 1.
            let [y, below] = R::at_roots([above, below], &eliminant)?;
            let mut offset = zero.clone();
            for c in shear.coefficients()[1.min(shear.coefficients().len())..]
                .iter()
                .rev()
            {
                offset = offset.try_add(&one.scale(c))?.try_mul(&y)?;
            }
            let t = Poly::new(ring, vec![ring.zero(), ring.one()]);
            let x = t.try_mul(&below)?.try_sub(&offset)?;
            let fractions = R::at_roots([x, y, below], &eliminant)?;
            return Ok(Intersection {
                eliminant,
                fractions,
                shear,
            });
        }
        Err(Error::no_solution(
            "the field is too small for one parameter to tell the common points apart",
        ))
    }
}
