use std::time::Duration;

use num_bigint::BigInt;

use super::{FactorAlgorithm, Factoring};
use crate::error::{Error, Result};
use crate::factor::Factorization;
use crate::factorize::tests::prime;
use crate::ring::Integers;
use crate::tasks::Control;
use crate::testing::{engines, for_each_route, rng};

const METHODS: [FactorAlgorithm; 6] = [
    FactorAlgorithm::PollardStrassen,
    FactorAlgorithm::TrialDivision,
    FactorAlgorithm::Automatic,
    FactorAlgorithm::Rho,
    FactorAlgorithm::EllipticCurves,
    FactorAlgorithm::QuadraticSieve,
];

#[test]
fn the_named_tests_have_their_known_pseudoprimes() {
    let z = &Integers::with_engine(&engines()[0]);
    let errors = |test: fn(&Integers, &BigInt, &BigInt) -> Result<bool>| -> Vec<i32> {
        let is_wrong = |&n: &i32| test(z, &n.into(), &3.into()) != z.is_prime(&n.into());
        (-9..1000).filter(is_wrong).collect()
    };
    assert_eq!(
        errors(Integers::passes_fermat),
        [3, 91, 121, 286, 671, 703, 949]
    );
    assert_eq!(errors(Integers::passes_miller_rabin), [3, 121, 703]);
    assert!(z.passes_fermat(&3.into(), &(-6).into()).is_err());
}

#[test]
fn every_method_gives_the_same_factors() {
    for_each_route(2, |engine, rng| {
        let z = Integers::with_engine(engine);
        let [p, q, r, s] = [4, 14, 22, 47].map(|bits| prime(engine, rng, bits));
        let n = -p.pow(3) * q.pow(2) * &r * &s;
        let expected = Factorization::new((-1).into(), vec![(p, 3), (q, 2), (r, 1), (s, 1)]);
        for method in METHODS {
            let finish = |n: &BigInt| Factoring::new(&z, n)?.finish(method);
            assert_eq!(finish(&n).as_ref(), Ok(&expected));
            for n in (-2..130).map(BigInt::from) {
                assert_eq!(finish(&n), z.factor(&n));
            }
        }
    });
}

#[test]
fn cancelled_work_keeps_an_exact_product() {
    let (engine, rng) = (&engines()[0], &mut rng(1));
    let primes = [5, 19, 27, 33, 300, 300].map(|bits| prime(engine, rng, bits));
    let n = primes.iter().product::<BigInt>() * 4;
    let mut work = Factoring::new(&Integers::with_engine(engine), &n).unwrap();
    assert_eq!(work.to_string(), format!("2^2 * untested({})", &n / 4));
    let mut allowed = 1;
    while work.primes().factors().len() < 5 || !work.untested().is_empty() {
        let looks = std::sync::atomic::AtomicUsize::new(0);
        let control = Control::watched(Duration::ZERO, move |control| {
            if looks.fetch_add(1, std::sync::atomic::Ordering::Relaxed) >= allowed {
                control.cancel();
            }
        });
        let outcome = (control.on_one_thread()).run(|| work.finish(FactorAlgorithm::Automatic));
        assert_eq!(outcome, Err(Error::Cancelled));
        let all = [
            work.primes().into_parts().1,
            work.composites(),
            work.untested(),
        ]
        .concat();
        let powers = all.iter().map(|(p, e)| p.pow(*e as u32));
        assert_eq!(powers.product::<BigInt>(), n);
        allowed *= 2;
    }
    let [p, q, r, s, t, u] = primes;
    let expected = format!("2^2 * {p} * {q} * {r} * {s} * composite({})", t * u);
    assert_eq!(work.to_string(), expected);
}
