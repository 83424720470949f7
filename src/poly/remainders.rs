//! Remainders by many polynomials at once, and the Chinese remainder theorem, on a product tree:
//! von zur Gathen and Gerhard, *Modern Computer Algebra*, section 10.3.

use super::Poly;
use super::dense::trimmed;
use super::division::div_rem;
use super::mul::product;
use super::tree::Tree;
use super::xgcd::inv_mod;
use crate::error::{Error, Result};
use crate::ring::{Field, check_same};

/// The tree of the moduli that are not constant, made monic, if there are any.
fn tree_of<'a, R: Field + 'a>(
    ring: &R,
    moduli: impl Iterator<Item = &'a Poly<R>>,
) -> Result<Option<Tree<R::Elem>>> {
    let mut leaves = Vec::new();
    for modulus in moduli {
        check_same(ring, modulus.ring())?;
        let unit = ring.inv(modulus.coefficients().last().ok_or(Error::DivisionByZero)?)?;
        if is_proper(modulus) {
            leaves.push(modulus.scale(&unit).into_coefficients());
        }
    }
    Ok((!leaves.is_empty()).then(|| Tree::new(ring, leaves)))
}

fn is_proper<R: Field>(modulus: &Poly<R>) -> bool {
    modulus.degree() > Some(0)
}

fn remainders<R: Field>(
    ring: &R,
    tree: &Tree<R::Elem>,
    f: &[R::Elem],
) -> Result<Vec<Vec<R::Elem>>> {
    let mut all = Vec::new();
    tree.remainders(ring, f, |rest| all.push(trimmed(ring, rest).to_vec()))?;
    Ok(all)
}

impl<R: Field> Poly<R> {
    /// The remainder by each of the moduli. For k moduli of total degree n, and a polynomial of
    /// degree n, it costs O(n log n log k) if their degrees are alike, and O(n log² n) at most.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let ring = Zn::new(7)?;
    /// let moduli = [vec![6, 1], vec![1, 0, 1]].map(|m| Poly::new(&ring, m));
    /// let rests = Poly::new(&ring, vec![0, 0, 0, 1]).remainders(&moduli)?;
    /// assert_eq!((rests[0].coefficients(), rests[1].coefficients()), (&[1][..], &[0, 6][..]));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::DivisionByZero`]; [`Error::NotInvertible`] if a modulus's leading coefficient is
    /// not a unit; [`Error::RingMismatch`].
    pub fn remainders(&self, moduli: &[Self]) -> Result<Vec<Self>> {
        let ring = self.ring();
        let mut rests = match tree_of(ring, moduli.iter())? {
            Some(tree) => remainders(ring, &tree, self.coefficients())?.into_iter(),
            None => Vec::new().into_iter(),
        };
        let rest = |modulus| {
            let rest = if is_proper(modulus) {
                rests.next()
            } else {
                None
            };
            Self::from_canonical(ring, rest.unwrap_or_default())
        };
        Ok(moduli.iter().map(rest).collect())
    }

    /// The polynomial of least degree with the given residues, for pairs of a residue and its
    /// modulus. The moduli are pairwise coprime. It costs O(n log² n) for total degree n.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let ring = Zn::new(7)?;
    /// let poly = |coefficients: &[u64]| Poly::new(&ring, coefficients.to_vec());
    /// let system = [(poly(&[1]), poly(&[0, 1])), (poly(&[3]), poly(&[6, 1]))];
    /// assert_eq!(Poly::crt(&ring, &system)?, poly(&[1, 2]));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::CommonFactor`], with what one modulus shares with the others; and those of
    /// [`Poly::remainders`] and [`Poly::gcd`].
    pub fn crt(ring: &R, congruences: &[(Self, Self)]) -> Result<Self> {
        (congruences.iter()).try_for_each(|(residue, _)| check_same(ring, residue.ring()))?;
        let Some(tree) = tree_of(ring, congruences.iter().map(|(_, modulus)| modulus))? else {
            return Ok(Self::zero(ring));
        };
        // Modulo each leaf, the sum of all cofactors is that leaf's own.
        let sum = tree.combine(ring, &mut |_| vec![ring.one()]);
        let proper = congruences.iter().filter(|(_, modulus)| is_proper(modulus));
        let mut parts = Vec::new();
        for ((residue, modulus), cofactor) in proper.zip(remainders(ring, &tree, &sum)?) {
            let modulus = modulus.coefficients();
            let inverse = inv_mod(ring, &cofactor, modulus)?;
            let scaled = product(ring, residue.coefficients(), &inverse);
            let [_, part] = div_rem(ring, trimmed(ring, &scaled), modulus)?;
            parts.push(part);
        }
        let mut parts = parts.into_iter();
        let solution = tree.combine(ring, &mut |_| parts.next().unwrap_or_default());
        Ok(Self::from_canonical(ring, solution))
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand::seq::IndexedRandom;

    use super::*;
    use crate::Zn;
    use crate::testing::{PRIMES, for_each_route, polynomial};

    #[test]
    fn remainders_are_those_of_division_and_the_crt_undoes_them() {
        for_each_route(48, |engine, rng| {
            let ring = &Zn::with_engine(*PRIMES.choose(rng).unwrap(), engine).unwrap();
            let mut moduli = Vec::new();
            for _ in 0..rng.random_range(0..10) {
                let len = 1 + (rng.random_range(0..200) >> rng.random_range(0..8));
                moduli.push(polynomial(rng, ring, len));
            }
            moduli.retain(|modulus| !modulus.is_zero());
            let len = rng.random_range(0..900) >> rng.random_range(0..4);
            let f = polynomial(rng, ring, len);
            let rests = f.remainders(&moduli).unwrap();
            assert!(
                moduli
                    .iter()
                    .map(|m| f.div_rem(m).unwrap().1)
                    .eq(rests.clone())
            );

            let (mut whole, mut are_coprime) = (Poly::new(ring, vec![1]), true);
            for modulus in &moduli {
                are_coprime &= whole.gcd(modulus).unwrap().degree() == Some(0);
                whole = whole.times(modulus);
            }
            let system: Vec<_> = rests.into_iter().zip(moduli).collect();
            match Poly::crt(ring, &system) {
                Ok(solution) => assert!(are_coprime && solution == f.div_rem(&whole).unwrap().1),
                Err(error) => assert!(!are_coprime && matches!(error, Error::CommonFactor { .. })),
            }
            assert_eq!(
                f.remainders(&[Poly::zero(ring)]),
                Err(Error::DivisionByZero)
            );
        });
    }
}
