//! The least relation among series, over a field and over Q.
//!
//! Order the monomials x^k of entry j by k + shift\[j\], then by j. The relation with the least
//! leading monomial is unique up to a constant, and is a row of the approximant basis. Modulo a prime
//! that monomial can only fall, so a relation over Z with the monomial of an image is the least.

use std::sync::OnceLock;

use num_bigint::BigInt;
use num_traits::Signed;

use super::approximant::Conditions;
use super::dense::PolyMatrix;
use crate::error::{Error, Result};
use crate::multimod::{Image, rational_within, with_images};
use crate::poly::{Poly, RationalPoly, content_with};
use crate::ring::{Field, Integers, Ring, Zn};

/// A row of polynomials whose leading monomial has the coefficient 1.
pub(crate) struct Relation<R: Ring> {
    pub(crate) row: PolyMatrix<R>,
    /// The shifted degree and the index of the leading monomial.
    pub(crate) leading: (i64, usize),
}

impl<R: Field> Conditions<'_, R> {
    /// The least row that meets the conditions, if its leading monomial `is_wanted`.
    pub(crate) fn least(
        &self,
        shift: &[i64],
        is_wanted: impl Fn((i64, usize)) -> bool,
    ) -> Result<Option<Relation<R>>> {
        let mut degrees = shift.to_vec();
        let mut factors = self.factors(&mut degrees)?.into_iter().rev();
        let leading = degrees.into_iter().zip(0..).min();
        let (Some(leading), Some(last)) = (leading.filter(|&at| is_wanted(at)), factors.next())
        else {
            return Ok(None);
        };
        let row = last.select(&[leading.1], 0..shift.len());
        let row = factors.try_fold(row, |row, factor| row.try_mul(&factor))?;
        Ok(Some(Relation { row, leading }))
    }
}

/// What a prime tells of a relation over Q.
pub(crate) enum Modular {
    /// It divides a denominator.
    Useless,
    /// The least relation modulo the prime, if there is one within the bounds.
    Least(Option<Relation<Zn>>),
}

/// Finds that from the residues of the inputs.
type Reduction<'a> = dyn Fn(&Zn, [&[u64]; 2]) -> Result<Modular> + Sync + 'a;

/// The integers that are proportional to the small fractions with these residues, if there are such.
fn proportional(z: &Integers, residues: &[BigInt], modulus: &BigInt) -> Option<Vec<BigInt>> {
    let bound = BigInt::ONE << (modulus.bits().saturating_sub(8) / 2);
    let (mut scale, mut integers) = (BigInt::ONE, Vec::<BigInt>::with_capacity(residues.len()));
    for residue in residues {
        let rest = z.div_rem(&z.mul(residue, &scale), modulus).ok()?.1;
        let rest = if rest.is_negative() {
            rest + modulus
        } else {
            rest
        };
        let [a, m, bound] = [&rest, modulus, &bound].map(BigInt::magnitude);
        let (top, bottom) = rational_within(z.engine(), a, m, bound, bound)?.into_raw();
        if bottom != BigInt::ONE {
            z.scale_assign(&mut integers, &bottom);
            scale = Some(z.mul(&scale, &bottom)).filter(|scale| scale.magnitude() <= bound)?;
        }
        integers.push(top);
    }
    Some(integers)
}

/// The least relation over Q among `count` series, as primitive polynomials whose leading monomial
/// is positive. `image` works on the inputs' residues, with shifts from 0 up, and `holds` over Z.
pub(crate) fn rational_relation(
    z: &Integers,
    (inputs, count): ([&[BigInt]; 2], usize),
    image: &Reduction,
    holds: &dyn Fn(&[Poly<Integers>]) -> Result<bool>,
) -> Result<Option<Vec<Poly<Integers>>>> {
    let failure = OnceLock::new();
    let image = |prime, inputs: [&[u64]; 2]| {
        let (rank, values) = match image(&Zn::from_convolver(prime), inputs) {
            Ok(Modular::Useless) => return None,
            Ok(Modular::Least(Some(Relation { row, leading }))) => {
                let (len, mut values) = (leading.0 as usize + 1, row.coefficients().to_vec());
                values.resize(len * count, 0);
                (usize::MAX - len * count - leading.1, values)
            }
            Ok(Modular::Least(None)) => (0, Vec::new()),
            Err(error) => {
                failure.get_or_init(|| error);
                (0, Vec::new())
            }
        };
        Some(Image { rank, values })
    };
    let found = with_images(z.engine(), inputs, image, |images| {
        let mut bits = 1;
        loop {
            images.reach(bits);
            if images.rank() == 0 {
                return Ok(None);
            }
            let (residues, modulus) = images.values();
            if let Some(integers) = proportional(z, &residues, &modulus) {
                let content = content_with(z, BigInt::ZERO, &integers);
                let primitive = integers.iter().map(|c| c / &content).collect();
                let row = PolyMatrix::from_canonical(z, 1, count, primitive).entries();
                if holds(&row)? {
                    return Ok(Some(row));
                }
            }
            bits = bits.max(modulus.bits()) * 4 / 3 + 1;
            (z.engine().limits()).check_bits(u128::from(bits) * residues.len() as u128)?;
        }
    });
    failure.into_inner().map_or(found, Err)
}

/// The order and the shift for approximants of `count` series with these degrees.
fn setting(ring: Option<&impl Ring>, count: usize, degrees: &[usize]) -> Result<(usize, Vec<i64>)> {
    let ring = ring.ok_or_else(|| Error::invalid("an approximant needs at least one series"))?;
    Error::check_len(count, degrees.len())?;
    let unknowns: u128 = degrees.iter().map(|&d| d as u128 + 1).sum();
    let order = ring.engine().limits().check_degree(unknowns - 1)?;
    let top = degrees.iter().max().unwrap_or(&0);
    Ok((order, degrees.iter().map(|d| (top - d) as i64).collect()))
}

/// The column of the series, cut to `order` terms.
fn column<R: Ring>(series: &[Poly<R>], order: usize) -> Result<PolyMatrix<R>> {
    let cut = |f: &Poly<R>| {
        let terms = f.coefficients().iter().take(order).cloned();
        Poly::from_canonical(f.ring(), terms.collect())
    };
    let entries: Vec<_> = series.iter().map(cut).collect();
    PolyMatrix::new(series[0].ring(), series.len(), 1, &entries)
}

fn least<R: Field>(data: &PolyMatrix<R>, order: usize, shift: &[i64]) -> Result<Relation<R>> {
    let conditions = Conditions {
        data,
        order,
        points: None,
    };
    Ok((conditions.least(shift, |_| true)?).expect("a basis has a least row"))
}

impl<R: Field> Poly<R> {
    /// A Hermite–Padé approximant: polynomials p, not all zero and of at most these degrees, with
    /// Σ p\[i\] · `series`\[i\] = 0 modulo x^σ, where σ = Σ (`degrees`\[i\] + 1) - 1.
    ///
    /// One always exists. This is the one that stays farthest below the degrees; the last entry that
    /// comes nearest to its bound is monic. The cost is that of [`PolyMatrix::approximant_basis`].
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let ring = Zn::new(101)?;
    /// let c = Poly::new(&ring, vec![1, 1, 2, 5, 14]);
    /// let p = Poly::hermite_pade(&[c.pow(0)?, c.clone(), c.square()], &[1, 1, 1])?;
    /// assert_eq!(Vec::from_iter(p.iter().map(Poly::to_string)), ["1", "100", "x"]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if there is no series; [`Error::LengthMismatch`] unless each has a
    /// degree; [`Error::RingMismatch`]; [`Error::LimitExceeded`]; [`Error::NotInvertible`] modulo a
    /// composite.
    pub fn hermite_pade(series: &[Self], degrees: &[usize]) -> Result<Vec<Self>> {
        let (order, shift) = setting(series.first().map(Self::ring), series.len(), degrees)?;
        Ok(least(&column(series, order)?, order, &shift)?.row.entries())
    }
}

impl RationalPoly {
    /// The approximant of [`Poly::hermite_pade`] over Q, scaled to integers without a common factor.
    /// It is found modulo primes, and checked over Z.
    ///
    /// # Errors
    /// Those of [`Poly::hermite_pade`].
    pub fn hermite_pade(series: &[Self], degrees: &[usize]) -> Result<Vec<Poly<Integers>>> {
        let ring = series.first().map(|f| f.numerator().ring());
        let (order, shift) = setting(ring, series.len(), degrees)?;
        let (z, m) = (series[0].numerator().ring(), series.len());
        let data = column(&super::rational::over_one_denominator(z, series)?.0, order)?;
        let image = |field: &Zn, [residues, _]: [&[u64]; 2]| {
            let data = PolyMatrix::from_canonical(field, m, 1, residues.to_vec());
            Ok(Modular::Least(Some(least(&data, order, &shift)?)))
        };
        let holds = |row: &[Poly<Integers>]| {
            Ok(PolyMatrix::new(z, 1, m, row)?
                .mul_range(&data, 0..order)?
                .len()
                == 0)
        };
        let found = rational_relation(z, ([data.coefficients(), &[]], m), &image, &holds)?;
        Ok(found.expect("every image has a relation"))
    }
}
