//! Chinese remaindering for moduli that may share factors.
//!
//! Coprime moduli go through the subproduct tree. Others are merged in pairs along a balanced tree,
//! each merge by one extended gcd.

use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::Tree;
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::integer::{div_exact, from_limbs, gcd, mul, rem, to_limbs, xgcd};

/// A residue and its modulus.
type Congruence = (BigInt, BigInt);

/// The least x ≥ 0 that meets every congruence, and the lcm of the moduli.
pub(crate) fn crt(engine: &Engine, system: &[Congruence]) -> Result<Congruence> {
    if system.iter().any(|(_, modulus)| !modulus.is_positive()) {
        return Err(Error::ModulusTooSmall { least: 1 });
    }
    if system.len() > 2
        && let Some(solution) = solve_coprime(engine, system)
    {
        return Ok(solution);
    }
    solve(engine, system).map_err(|(i, j)| {
        let common = gcd(engine, &system[i].1, &system[j].1);
        let modulo = match u128::try_from(&common) {
            Ok(common) => format!("{common}, which divides both moduli"),
            Err(_) => "the gcd of their moduli".into(),
        };
        let (i, j) = (i + 1, j + 1);
        Error::no_solution(format!("congruences {i} and {j} disagree modulo {modulo}"))
    })
}

/// The solution, if the moduli are coprime.
fn solve_coprime(engine: &Engine, system: &[Congruence]) -> Option<Congruence> {
    let moduli = system.iter().map(|(_, m)| to_limbs(m.magnitude()));
    let tree = Tree::new(engine, moduli.collect(), 1);
    let values = (system.iter().zip(tree.cofactors())).map(|((a, m), cofactor)| {
        let (common, inverse, _) = xgcd(engine, &from_limbs(&cofactor).into(), m);
        (common.is_one()).then(|| to_limbs(rem(engine, &mul(engine, a, &inverse), m).magnitude()))
    });
    let x = tree.combine(values.collect::<Option<_>>()?);
    Some((from_limbs(&x).into(), from_limbs(tree.modulus()).into()))
}

/// The solution, or the positions of two congruences that disagree.
fn solve(
    engine: &Engine,
    system: &[Congruence],
) -> std::result::Result<Congruence, (usize, usize)> {
    match system {
        [] => Ok((BigInt::ZERO, BigInt::ONE)),
        [(residue, modulus)] => Ok((rem(engine, residue, modulus), modulus.clone())),
        _ => {
            let half = system.len() / 2;
            let (first, second) = system.split_at(half);
            let left = solve(engine, first)?;
            let right = solve(engine, second).map_err(|(i, j)| (half + i, half + j))?;
            merge(engine, &left, &right).ok_or_else(|| {
                let j = culprit(engine, second, &left);
                (culprit(engine, first, &second[j]), half + j)
            })
        }
    }
}

/// The congruence that two others amount to, if they agree. It is reduced if the first is.
fn merge(engine: &Engine, (a, m): &Congruence, (b, n): &Congruence) -> Option<Congruence> {
    let (common, inverse, _) = xgcd(engine, m, n);
    let gap = div_exact(engine, &(b - a), &common)?;
    let rest = div_exact(engine, n, &common)?;
    let steps = rem(engine, &mul(engine, &gap, &inverse), &rest);
    Some((a + mul(engine, m, &steps), mul(engine, m, &rest)))
}

/// In a system that can be solved but disagrees with `other`, the position of a congruence that
/// does so by itself. There is one, since congruences that agree in pairs have a solution.
fn culprit(engine: &Engine, system: &[Congruence], other: &Congruence) -> usize {
    if system.len() == 1 {
        return 0;
    }
    let (first, second) = system.split_at(system.len() / 2);
    if solve(engine, first).is_ok_and(|left| merge(engine, &left, other).is_some()) {
        first.len() + culprit(engine, second, other)
    } else {
        culprit(engine, first, other)
    }
}

#[cfg(test)]
mod tests {
    use num_integer::Integer;
    use rand::RngExt;

    use super::*;
    use crate::testing::{for_each_route, integer, natural};

    #[test]
    fn solves_a_system_or_names_two_congruences_that_disagree() {
        for_each_route(40, |engine, rng| {
            let (x, bits) = (integer(rng, 3000), rng.random_range(1..300));
            let mut system: Vec<Congruence> = (0..rng.random_range(0..20))
                .map(|_| (x.clone(), BigInt::from(natural(rng, bits)) + 1))
                .collect();
            let lcm = system.iter().fold(BigInt::ONE, |l, (_, m)| l.lcm(m));
            assert_eq!(crt(engine, &system), Ok((x.mod_floor(&lcm), lcm)));

            let at = rng.random_range(0..=system.len());
            system.insert(at, (x + 1, BigInt::from(rng.random_range(1..30))));
            match solve(engine, &system) {
                Ok((y, _)) => assert!(system.iter().all(|(a, m)| (&y - a).is_multiple_of(m))),
                Err((i, j)) => {
                    let ((a, m), (b, n)) = (&system[i], &system[j]);
                    assert!(i < j && !(a - b).is_multiple_of(&m.gcd(n)));
                }
            }
        });
    }

    #[test]
    fn coprime_moduli_take_the_tree() {
        for_each_route(8, |engine, rng| {
            let system = [2, 3, 5, 7, 11, 13, 17].map(|p| {
                (
                    integer(rng, 900),
                    BigInt::from(p).pow(rng.random_range(0..400)),
                )
            });
            assert_eq!(
                solve_coprime(engine, &system),
                Some(solve(engine, &system).unwrap())
            );
        });
    }

    #[test]
    fn errors_name_their_cause() {
        let engine = Engine::shared().unwrap();
        let error = |system: &[(i32, i32)]| {
            let system: Vec<_> = system.iter().map(|&(a, m)| (a.into(), m.into())).collect();
            crt(engine, &system).unwrap_err().to_string()
        };
        assert_eq!(
            error(&[(1, 4), (3, 7), (2, 6)]),
            "congruences 1 and 3 disagree modulo 2, which divides both moduli"
        );
        assert_eq!(error(&[(1, 4), (1, 0)]), "the modulus must be at least 1");
    }
}
