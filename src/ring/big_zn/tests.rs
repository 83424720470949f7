//! Z/n against the same computation over Z.

use num_integer::Integer;
use rand::seq::IndexedRandom;

use super::*;
use crate::poly::PolyModulus;
use crate::testing::{engines, for_each_route, integer, natural};
use crate::{Matrix, Poly, Zn};

/// Moduli around the boundaries of limbs and digits, odd and even, and one too long for vectors.
fn ring(engine: &Engine, rng: &mut Random) -> BigZn {
    let edges = [2, 40, 52, 64, 104, 128, 192, 208, 256, 260, 312, 520, 1024];
    let bits = match rng.random_range(0..16) {
        0 => rng.random_range(1000..3300),
        1..6 => rng.random_range(2..700),
        _ => edges.choose(rng).unwrap() + rng.random_range(0..3) - 1,
    };
    let n = match rng.random_range(0..6) {
        0 => BigUint::ONE << bits,
        1 => (BigUint::ONE << bits) + 1u8,
        _ => natural(rng, bits) | BigUint::ONE << (bits - 1),
    };
    BigZn::with_engine(&n.max(2u8.into()).into(), engine).unwrap()
}

fn field(engine: &Engine, rng: &mut Random) -> BigZn {
    let primes = [
        (2, -1),
        (64, 13),
        (127, -1),
        (255, -19),
        (256, -189),
        (521, -1),
    ];
    let &(bits, offset) = primes.choose(rng).unwrap();
    BigZn::with_engine(&((BigInt::ONE << bits) + offset), engine).unwrap()
}

/// Uniform, all n - 1, sparse, or extreme values only.
fn elements(ring: &BigZn, rng: &mut Random, len: usize) -> Vec<BigResidue> {
    let style = rng.random_range(0..6);
    let mut draw = || match style {
        0 => ring.neg(&1.into()),
        1 if rng.random_range(0..8) > 0 => ring.zero(),
        2 => ring.element(&rng.random_range(-1..=1).into()),
        3 => ring.element(&integer(rng, ring.modulus().bits() as usize)),
        _ => ring.random_element(rng),
    };
    (0..len).map(|_| draw()).collect()
}

fn polynomial(ring: &BigZn, rng: &mut Random, longest: usize) -> Poly<BigZn> {
    let len = rng.random_range(1..=longest);
    Poly::new(ring, elements(ring, rng, len))
}

fn lifted(a: &[BigResidue]) -> Vec<BigInt> {
    a.iter().map(BigInt::from).collect()
}

fn reduced(ring: &BigZn, a: &[BigInt]) -> Vec<BigResidue> {
    let n = ring.characteristic();
    (a.iter().map(|c| c.mod_floor(&n).magnitude().into())).collect()
}

#[test]
fn elements_follow_the_integers() {
    for_each_route(600, |engine, rng| {
        let ring = ring(engine, rng);
        let (n, bits) = (ring.characteristic(), ring.modulus().bits() as usize);
        // A user's elements need not be reduced.
        let [a, b] = [(); 2].map(|()| match rng.random_range(0..4) {
            0 => BigResidue::from(&natural(rng, 2 * bits + 70)),
            _ => elements(&ring, rng, 1).remove(0),
        });
        let (x, y, z) = (BigInt::from(&a), BigInt::from(&b), integer(rng, 3 * bits));
        let found = [
            ring.add(&a, &b),
            ring.sub(&a, &b),
            ring.neg(&a),
            ring.mul(&a, &b),
            ring.element(&z),
            ring.element_of_word(u64::MAX),
        ];
        let expected = [&x + &y, &x - &y, -&x, &x * &y, z, u64::MAX.into()];
        assert_eq!(found[..], reduced(&ring, &expected), "{ring}");
        assert_eq!(ring.is_zero(&a), x.is_multiple_of(&n));
        match ring.inv(&a) {
            Ok(inverse) => assert_eq!(ring.mul(&inverse, &a), ring.one()),
            Err(error) => assert_eq!(error, Error::not_invertible(x.gcd(&n).into_parts().1)),
        }
        let size = rng.random_range(0..70);
        let exponent = natural(rng, size).into();
        let power = ring.pow(&a, &exponent).unwrap();
        assert_eq!(BigInt::from(&power), x.modpow(&exponent, &n));
    });
    for n in [-7, 0, 1] {
        assert_eq!(
            BigZn::new(&n.into()),
            Err(Error::ModulusTooSmall { least: 2 })
        );
    }
}

#[test]
fn slices_follow_their_elements() {
    for_each_route(200, |engine, rng| {
        let (ring, len) = (ring(engine, rng), rng.random_range(0..80));
        let [a, b] = [(); 2].map(|()| elements(&ring, rng, len));
        let c = &elements(&ring, rng, 1)[0];
        let check = |bulk: &dyn Fn(&mut [BigResidue]), each: &dyn Fn(usize) -> BigResidue| {
            let mut found = a.clone();
            bulk(&mut found);
            assert_eq!(found, Vec::from_iter((0..len).map(each)), "{ring}");
        };
        check(&|a| ring.add_assign(a, &b), &|i| ring.add(&a[i], &b[i]));
        check(&|a| ring.sub_assign(a, &b), &|i| ring.sub(&a[i], &b[i]));
        check(&|a| ring.mul_assign(a, &b), &|i| ring.mul(&a[i], &b[i]));
        check(&|a| ring.scale_assign(a, c), &|i| ring.mul(&a[i], c));
        check(&|a| ring.add_scaled(a, &b, c), &|i| {
            ring.add(&a[i], &ring.mul(&b[i], c))
        });
    });
}

#[test]
fn products_are_those_over_the_integers() {
    for_each_route(200, |engine, rng| {
        let ring = ring(engine, rng);
        let longest = (100_000 / ring.modulus().bits() as usize).min(4 << rng.random_range(0..8));
        let [a, b] = [(); 2].map(|()| {
            let len = rng.random_range(1..=longest);
            elements(&ring, rng, len)
        });
        let b = if rng.random_range(0..4) == 0 { &a } else { &b };
        let z = Integers::new().unwrap();
        let expected = reduced(&ring, &z.full_product(&lifted(&a), &lifted(b)));
        assert_eq!(ring.schoolbook(&a, b), expected, "{ring}");
        assert_eq!(ring.transform(&a, b), expected, "{ring}");
        let start = rng.random_range(0..expected.len());
        let range = start..rng.random_range(start..expected.len()) + 1;
        assert_eq!(
            ring.product(&a, b, range.clone()),
            expected[range],
            "{ring}"
        );
    });
}

/// With every coefficient at n - 1, coefficient i of a product counts its terms. These moduli fill
/// their digits, or their primes at one of the lengths.
#[test]
fn every_bound_holds_where_it_is_met() {
    for engine in engines() {
        for bits in [23, 51, 69, 93, 259, 260, 261, 1039, 3040] {
            let ring = BigZn::with_engine(&((BigInt::ONE << bits) - 1), &engine).unwrap();
            for len in [3, 4, 5, 63, 64, 65, 60_000 / bits].map(|len: usize| len.min(90_000 / bits))
            {
                let a = vec![ring.neg(&ring.one()); len];
                let counts = (1..2 * len).map(|i| BigResidue::from(i.min(2 * len - i) as u64));
                let expected = Vec::from_iter(counts);
                assert_eq!(
                    ring.schoolbook(&a, &a),
                    expected,
                    "{bits} bits, length {len}"
                );
                assert_eq!(
                    ring.transform(&a, &a),
                    expected,
                    "{bits} bits, length {len}"
                );
            }
        }
    }
}

#[test]
fn division_undoes_a_product() {
    for_each_route(60, |engine, rng| {
        let ring = ring(engine, rng);
        let longest = (30_000 / ring.modulus().bits() as usize).min(2 << rng.random_range(0..7));
        let degree = rng.random_range(0..longest);
        let leading = ring.element(&[1, -1].choose(rng).copied().unwrap().into());
        let b = Poly::new(
            &ring,
            [elements(&ring, rng, degree), vec![leading]].concat(),
        );
        let (q, r) = (
            polynomial(&ring, rng, 40),
            Poly::new(&ring, elements(&ring, rng, degree)),
        );
        let a = q.try_mul(&b).unwrap().try_add(&r).unwrap();
        assert_eq!(a.div_rem(&b), Ok((q, r)), "{ring}");
    });
}

#[test]
fn prepared_moduli_agree_with_division() {
    for_each_route(40, |engine, rng| {
        let ring = ring(engine, rng);
        let degree = rng.random_range(1..(30_000 / ring.modulus().bits() as usize).min(170));
        let f = Poly::new(
            &ring,
            [elements(&ring, rng, degree), vec![ring.one()]].concat(),
        );
        let [a, b, g] = [degree, degree, 12].map(|longest| polynomial(&ring, rng, longest));
        let (modulus, rem) = (PolyModulus::new(&f).unwrap(), |a: Poly<BigZn>| {
            a.div_rem(&f).unwrap().1
        });
        assert_eq!(modulus.mul(&a, &b), a.try_mul(&b).map(rem), "{ring}");
        assert_eq!(modulus.compose(&g, &a), g.compose(&a).map(rem), "{ring}");
    });
}

#[test]
fn matrices_are_those_over_the_integers() {
    for_each_route(60, |engine, rng| {
        let (ring, z) = (ring(engine, rng), Integers::new().unwrap());
        let most = (8000 / ring.modulus().bits() as usize).min(30);
        let [m, k, n] = [(); 3].map(|()| rng.random_range(1..=most));
        let [a, b, c] = [(m, k), (k, n), (n.min(9), n.min(9))].map(|(rows, columns)| {
            let entries = elements(&ring, rng, rows * columns);
            let over_z = Matrix::new(&z, rows, columns, lifted(&entries)).unwrap();
            (Matrix::new(&ring, rows, columns, entries).unwrap(), over_z)
        });
        let expected = reduced(&ring, a.1.try_mul(&b.1).unwrap().entries());
        assert_eq!(a.0.try_mul(&b.0).unwrap().entries(), expected, "{ring}");
        assert_eq!(c.0.det(), Ok(ring.element(&c.1.det().unwrap())), "{ring}");
        let expected = reduced(&ring, c.1.charpoly().unwrap().coefficients());
        assert_eq!(c.0.charpoly().unwrap().coefficients(), expected, "{ring}");
    });
}

#[test]
fn euclid_gives_what_it_does_modulo_a_word() {
    for_each_route(100, |engine, rng| {
        let moduli = [3, 5, 17, 1009 * 1013, 3 * 65537, (1 << 61) - 1u64];
        let n = *moduli.choose(rng).unwrap();
        let word = Zn::with_engine(n, engine).unwrap();
        let ring = BigZn::with_engine(&n.into(), engine).unwrap();
        let narrow = |f: &Poly<BigZn>| {
            let residue = |c| word.element(&ring.lift(c));
            Poly::new(&word, f.coefficients().iter().map(residue).collect())
        };
        let [a, b, common] = [120, 120, 3].map(|longest| polynomial(&ring, rng, longest));
        let [a, b] = [a, b].map(|f| f.try_mul(&common).unwrap());
        let (x, y) = (narrow(&a), narrow(&b));
        assert_eq!(a.gcd(&b).map(|f| narrow(&f)), x.gcd(&y), "{ring}");
        let resultant = a.resultant(&b).map(|c| word.element(&ring.lift(&c)));
        assert_eq!(resultant, x.resultant(&y), "{ring}");
        let found = a
            .xgcd(&b)
            .map(|(g, s, t)| (narrow(&g), narrow(&s), narrow(&t)));
        assert_eq!(found, x.xgcd(&y), "{ring}");
    });
}

#[test]
fn gcds_divide_and_are_combinations() {
    for_each_route(24, |engine, rng| {
        let ring = field(engine, rng);
        let [a, b, common] = [150, 150, 20].map(|longest| polynomial(&ring, rng, longest));
        let [a, b] = [a, b].map(|f| f.try_mul(&common).unwrap());
        let (gcd, s, t) = a.xgcd(&b).unwrap();
        let (left, right) = (s.try_mul(&a).unwrap(), t.try_mul(&b).unwrap());
        assert_eq!(left.try_add(&right).as_ref(), Ok(&gcd));
        assert_eq!(a.gcd(&b).as_ref(), Ok(&gcd));
        assert!(
            [a, b]
                .iter()
                .all(|f| f.is_zero() || f.div_rem(&gcd).unwrap().1.is_zero())
        );
    });
}

#[test]
fn factors_are_irreducible_and_multiply_back() {
    for_each_route(10, |engine, rng| {
        let (ring, mut roots) = (field(engine, rng), Vec::new());
        let mut coefficients = elements(&ring, rng, 12);
        coefficients.push(ring.one());
        let mut f = Poly::new(&ring, coefficients);
        for root in elements(&ring, rng, 3) {
            f = f
                .try_mul(&Poly::new(&ring, vec![ring.neg(&root), ring.one()]))
                .unwrap();
            roots.push(root);
        }
        let (found, mut product) = (f.roots().unwrap(), Poly::new(&ring, vec![ring.one()]));
        assert!(roots.iter().all(|root| found.contains(root)) && found.is_sorted());
        for (factor, multiplicity) in f.factor().unwrap().factors() {
            assert_eq!(factor.is_irreducible(), Ok(true));
            product = product
                .try_mul(&factor.pow(*multiplicity as u64).unwrap())
                .unwrap();
        }
        assert_eq!(product, f);
    });
    let ring = BigZn::new(&(BigInt::ONE << 70)).unwrap();
    let f = Poly::new(&ring, vec![1.into(); 3]);
    assert_eq!(f.roots(), Err(Error::not_prime(BigUint::ONE << 70)));
}
