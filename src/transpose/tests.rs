use rand::RngExt;
use rand::seq::IndexedRandom;

use super::LinearProgram;
use crate::testing::{PRIMES, for_each_route, horner, moduli, polynomial, residues, rng};
use crate::{Error, Integers, Poly, Ring, Zn};

fn dot(ring: &Zn, a: &[u64], b: &[u64]) -> u64 {
    (a.iter().zip(b)).fold(0, |sum, (x, y)| ring.add(&sum, &ring.mul(x, y)))
}

/// A form on the image of g is the transposed form on g.
#[test]
fn the_maps_are_adjoint() {
    let moduli = moduli();
    for_each_route(150, |engine, rng| {
        let n = *[moduli.choose(rng), PRIMES.choose(rng)]
            .choose(rng)
            .unwrap()
            .unwrap();
        let (ring, most) = (
            &Zn::with_engine(n, engine).unwrap(),
            1 << rng.random_range(1..9),
        );
        let [len, other, size] = [(); 3].map(|_| rng.random_range(0..most));
        let (f, g) = (polynomial(rng, ring, other), polynomial(rng, ring, len));
        let check = |transposed: Vec<u64>, form: &[u64], image: &[u64]| {
            assert_eq!(transposed.len(), len);
            assert_eq!(
                dot(ring, &transposed, g.coefficients()),
                dot(ring, form, image),
                "{ring}"
            );
        };
        let form = residues(rng, u64::MAX, size);
        check(
            f.mul_transposed(&form, len).unwrap(),
            &form,
            f.try_mul(&g).unwrap().coefficients(),
        );

        let points = residues(rng, n, size);
        let values = Vec::from_iter(points.iter().map(|x| horner(&g, x)));
        check(
            Poly::evaluate_transposed(ring, &points, &form, len).unwrap(),
            &form,
            &values,
        );

        let form = residues(rng, u64::MAX, f.degree().unwrap_or(0));
        match f.rem_transposed(&form, len) {
            Ok(terms) => check(terms, &form, g.div_rem(&f).unwrap().1.coefficients()),
            Err(_) => assert!(ring.inv(f.leading_coefficient().unwrap_or(&0)).is_err()),
        }
    });
}

#[test]
fn a_transposed_program_has_the_transposed_matrix_and_the_same_cost() {
    let (ring, rng) = (&Zn::new(1009).unwrap(), &mut rng(0));
    for round in 0..300 {
        let inputs = rng.random_range(1..6);
        let (mut program, mut is_used) = (
            LinearProgram::new(ring, inputs).unwrap(),
            vec![false; inputs],
        );
        for _ in 0..rng.random_range(0..20) {
            let [a, mut b] = [(); 2].map(|_| rng.random_range(0..is_used.len()));
            let value = match rng.random_range(0..3) {
                0 => program.add(a, b),
                1 => program.sub(a, b),
                _ => program.scale(&rng.random(), a).inspect(|_| b = a),
            };
            assert_eq!(value, Ok(is_used.len()));
            (is_used[a], is_used[b]) = (true, true);
            is_used.push(false);
        }
        let is_whole = round % 2 == 0;
        for (value, is_used) in is_used.into_iter().enumerate() {
            if (is_whole && !is_used) || rng.random_range(0..4) == 0 {
                program.output(value).unwrap();
            }
        }
        let (back, matrix) = (program.transpose(), program.matrix().unwrap());
        assert_eq!(back.matrix().unwrap(), matrix.transpose());
        assert_eq!(back.transpose().matrix().unwrap(), matrix);
        if is_whole {
            assert_eq!(back.multiplications(), program.multiplications());
            assert_eq!(
                back.additions() + inputs,
                program.additions() + program.outputs()
            );
        }
    }
}

#[test]
fn bad_input_is_named() {
    let (z, ring) = (&Integers::new().unwrap(), &Zn::new(7).unwrap());
    let mut program = LinearProgram::new(z, 2).unwrap();
    assert!(program.add(0, 2).is_err() && program.output(2).is_err());
    assert!(matches!(
        program.run(&[]),
        Err(Error::LengthMismatch { .. })
    ));
    assert!(LinearProgram::new(z, usize::MAX).is_err());
    let f = Poly::new(ring, vec![1, 1]);
    assert!(matches!(
        f.mul_transposed(&[], usize::MAX),
        Err(Error::LimitExceeded { .. })
    ));
    assert!(matches!(
        f.rem_transposed(&[], 3),
        Err(Error::LengthMismatch { .. })
    ));
    assert_eq!(
        Poly::zero(ring).rem_transposed(&[], 3),
        Err(Error::DivisionByZero)
    );
    assert!(Poly::evaluate_transposed(ring, &[1], &[], 3).is_err());
}
