use num_bigint::BigInt;
use rand::RngExt;

use super::*;
use crate::engine::Random;
use crate::testing::for_each_route;

/// Integers of mixed sizes, many of them zero or multiples of small primes.
fn integers(rng: &mut Random, count: usize) -> Vec<BigInt> {
    let shift = [0, 0, 30, 200][rng.random_range(0..4)];
    let mut draw = || (BigInt::from(rng.random_range(-9..10)) << shift) + rng.random_range(-2..3);
    (0..count).map(|_| draw()).collect()
}

/// The pieces give the answer, images modulo any primes are right, and a wrong image is noticed.
fn check<T: PartialEq + std::fmt::Debug>(
    rng: &mut Random,
    problem: &Problem<T>,
    values: Vec<BigInt>,
) {
    let (z, plan) = (problem.question.ring(), problem.plan().unwrap());
    let primes = [2, 3, 5, 3, 7, (1 << 28) - 57, (1 << 50) - 27, u64::MAX - 58];
    for primes in [&primes[..], &primes[2..5], &primes[5..6], &[]] {
        let rings = primes.iter().map(|&p| Zn::new(p).unwrap());
        let residues = rings.flat_map(|ring| values.iter().map(move |x| ring.element(x)));
        assert_eq!(problem.images(primes), Ok(residues.collect()));
    }
    let batches = plan.primes().chunks(rng.random_range(1..12));
    let mut images = Vec::from_iter(batches.flat_map(|batch| problem.images(batch).unwrap()));
    assert_eq!(
        problem.combine(&plan, &images),
        Ok((problem.answer)(z, values))
    );
    if !z.engine().has_tiny_primes() {
        let place = rng.random_range(0..images.len());
        for wrong in [images[place] ^ 1, u64::MAX] {
            images[place] = wrong;
            assert_eq!(problem.combine(&plan, &images), Err(Error::WrongImage));
        }
    }
    let short = problem.combine(&plan, &images[1..]);
    assert!(matches!(short, Err(Error::LengthMismatch { .. })));
}

#[test]
fn matrices_agree_with_one_machine() {
    for_each_route(60, |engine, rng| {
        let (z, n) = (Integers::with_engine(engine), rng.random_range(0..9));
        let mut entries = integers(rng, n * n);
        if n > 1 && rng.random_bool(0.2) {
            (0..n).for_each(|j| entries[j] = entries[n + j].clone());
        }
        let a = Matrix::new(&z, n, n, entries).unwrap();
        let det = vec![a.det_by(DetAlgorithm::Bareiss).unwrap()];
        check(rng, &Problem::det(&a).unwrap(), det.clone());
        for algorithm in [DetAlgorithm::Modular, DetAlgorithm::Divisor] {
            check(rng, &Problem::det_by(&a, algorithm).unwrap(), det.clone());
        }
        let charpoly = a.charpoly().unwrap().into_coefficients();
        check(rng, &Problem::charpoly(&a).unwrap(), charpoly);
    });
}

#[test]
fn shares_give_a_divisor_and_wrong_ones_no_wrong_answer() {
    let mut divisors = 0;
    for_each_route(24, |engine, rng| {
        let (z, n) = (Integers::with_engine(engine), rng.random_range(1..9));
        let a = Matrix::new(&z, n, n, integers(rng, n * n)).unwrap();
        let (det, count) = (a.det_by(DetAlgorithm::Bareiss), rng.random_range(1..5));
        let problem = Problem::det_by(&a, DetAlgorithm::Divisor).unwrap();
        let mut shares = Vec::from_iter((0..count).map(|i| problem.share(i, count).unwrap()));
        let answer = |plan: Plan| problem.combine(&plan, &problem.images(plan.primes())?);
        // This one seeks no divisor of its own.
        let modular = Problem::det_by(&a, DetAlgorithm::Modular).unwrap();
        let plan = modular.plan_from(&shares).unwrap();
        divisors += usize::from(plan.divisor.bits() > 1);
        assert_eq!(answer(plan), det);
        assert_eq!(answer(problem.plan_from(&shares[1..]).unwrap()), det);
        if let Some(word) = shares[0].last_mut().filter(|_| !engine.has_tiny_primes()) {
            *word ^= 1;
            let found = answer(problem.plan_from(&shares).unwrap());
            assert!(found == det || found == Err(Error::WrongImage));
        }
        assert!(problem.share(count, count).is_err());
    });
    assert!(divisors >= 8);
}

#[test]
fn resultants_agree_with_one_machine() {
    for_each_route(150, |engine, rng| {
        let z = Integers::with_engine(engine);
        let [f, g] = [(); 2].map(|()| {
            let len = rng.random_range(0..8);
            let mut coefficients = integers(rng, len);
            if let Some(leading) = coefficients.last_mut().filter(|_| rng.random_bool(0.3)) {
                *leading *= crate::multimod::supply::primes(0..1)[0];
            }
            Poly::new(&z, coefficients)
        });
        check(
            rng,
            &Problem::resultant(&f, &g),
            vec![f.resultant(&g).unwrap()],
        );
    });
}

#[test]
fn refuses_bad_input() {
    let z = Integers::new().unwrap();
    let (wide, a) = (
        Matrix::zero(&z, 2, 3).unwrap(),
        Matrix::identity(&z, 2).unwrap(),
    );
    assert!(matches!(Problem::det(&wide), Err(Error::NotSquare { .. })));
    assert!(matches!(
        Problem::charpoly(&wide),
        Err(Error::NotSquare { .. })
    ));
    assert!(Problem::det_by(&a, DetAlgorithm::Bareiss).is_err());
    for composite in [0, 1, 15] {
        let images = Problem::det(&a).unwrap().images(&[7, composite]);
        assert_eq!(images, Err(Error::not_prime(composite)));
    }
}
