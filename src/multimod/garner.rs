//! Mixed-radix conversion for word moduli, after Garner, "The residue number system" (1959).

use crate::error::{Error, Result};
use crate::word::Modulus;

/// Coprime moduli m_i, each beside the inverse of the product of those before it.
#[derive(Clone, Debug)]
pub(crate) struct Garner(Vec<(Modulus, u64)>);

impl Garner {
    /// Prepares moduli that are at least 2. Fails with a factor that two of them share, if any.
    pub(crate) fn new(moduli: &[u64]) -> Result<Self> {
        let prepare = |(i, &m): (usize, &u64)| {
            let m = Modulus::new(m);
            let before = moduli[..i]
                .iter()
                .fold(1, |product, &other| m.mul(product, other));
            Ok((m, m.inv(before).map_err(Error::not_invertible)?))
        };
        moduli
            .iter()
            .enumerate()
            .map(prepare)
            .collect::<Result<_>>()
            .map(Self)
    }

    /// Turns the residues of x into its digits d_i < m_i, where x = d_0 + m_0(d_1 + m_1(d_2 + …)).
    pub(crate) fn to_digits(&self, values: &mut [u64]) {
        for (i, (m, inverse)) in self.0.iter().enumerate() {
            let known = (self.0[..i].iter().zip(&values[..i]))
                .rfold(0, |sum, ((radix, _), &digit)| {
                    m.mul_add(sum, radix.get(), m.reduce(digit))
                });
            values[i] = m.mul(m.sub(values[i], known), *inverse);
        }
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;
    use rand::RngExt;

    use super::*;
    use crate::testing::{moduli, natural, rng};
    use crate::word::gcd;

    #[test]
    fn recovers_a_number_from_its_residues() {
        let (rng, pool) = (&mut rng(1), moduli());
        for count in (0..300).map(|round| round % 20) {
            let mut moduli = Vec::new();
            for m in (0..count).map(|_| pool[rng.random_range(0..pool.len())]) {
                if moduli.iter().all(|&other| gcd(m, other) == 1) {
                    moduli.push(m);
                }
            }
            let (garner, all) = (
                Garner::new(&moduli).unwrap(),
                moduli.iter().product::<BigUint>(),
            );
            for x in [natural(rng, 2000) % &all, all - 1u32] {
                let mut values: Vec<u64> = moduli
                    .iter()
                    .map(|m| (&x % m).try_into().unwrap())
                    .collect();
                garner.to_digits(&mut values);
                assert!(values.iter().zip(&moduli).all(|(digit, m)| digit < m));
                let digits = values.iter().zip(&moduli).rev();
                assert_eq!(
                    digits.fold(BigUint::ZERO, |high, (&digit, &m)| high * m + digit),
                    x
                );
            }
        }
        assert_eq!(
            Garner::new(&[10, 7, 15]).unwrap_err(),
            Error::not_invertible(5u32)
        );
    }
}
