//! One kit of laws, run on every ring: the axioms, and each bulk hook against the arithmetic of
//! single elements.

use num_bigint::BigInt;
use rand::RngExt;

use super::{for_each_route, integer, moduli};
use crate::engine::Random;
use crate::{BigZn, Error, FiniteField, Fq, Integers, Matrix, Ring, Zn};

/// Draws an element.
type Draw<'a, R> = &'a dyn Fn(&mut Random) -> <R as Ring>::Elem;

/// `len` elements, among which 0, 1 and -1 are common.
fn elements<R: Ring>(ring: &R, rng: &mut Random, draw: Draw<R>, len: usize) -> Vec<R::Elem> {
    let mut one = || match rng.random_range(0..8) {
        0 => ring.zero(),
        1 => ring.one(),
        2 => ring.neg(&ring.one()),
        _ => draw(rng),
    };
    (0..len).map(|_| one()).collect()
}

/// Σ a · b over the pairs.
fn dot<'a, R: Ring>(ring: &R, pairs: impl Iterator<Item = (&'a R::Elem, &'a R::Elem)>) -> R::Elem {
    pairs.fold(ring.zero(), |sum, (a, b)| ring.add(&sum, &ring.mul(a, b)))
}

fn axioms<R: Ring>(ring: &R, [a, b, c]: [&R::Elem; 3]) {
    let (add, mul) = (|a: &_, b: &_| ring.add(a, b), |a: &_, b: &_| ring.mul(a, b));
    let (zero, one) = (&ring.zero(), &ring.one());
    for (operation, neutral) in [
        (&add as &dyn Fn(&R::Elem, &R::Elem) -> R::Elem, zero),
        (&mul, one),
    ] {
        assert_eq!(operation(a, neutral), *a, "{ring}");
        assert_eq!(operation(a, b), operation(b, a), "{ring}");
        assert_eq!(
            operation(&operation(a, b), c),
            operation(a, &operation(b, c)),
            "{ring}"
        );
    }
    assert_eq!(mul(a, &add(b, c)), add(&mul(a, b), &mul(a, c)), "{ring}");
    assert_eq!(add(a, &ring.neg(a)), *zero, "{ring}");
    assert_eq!(add(&ring.sub(a, b), b), *a, "{ring}");
    assert_eq!(
        (ring.is_zero(a), ring.is_zero(one)),
        (a == zero, false),
        "{ring}"
    );
    assert_eq!(ring.power(a, &3.into()), Ok(mul(a, &mul(a, a))), "{ring}");
    match ring.inv(a) {
        Ok(inverse) => assert_eq!(mul(a, &inverse), *one, "{ring}"),
        Err(Error::DivisionByZero) => assert_eq!(a, zero, "{ring}"),
        Err(Error::NotInvertible { factor }) => {
            // The factor is no unit, and n / factor annihilates a.
            let (n, factor) = (ring.characteristic(), BigInt::from(factor));
            assert_ne!(factor, BigInt::ONE, "{ring}");
            if factor != BigInt::ZERO {
                assert_eq!(&n % &factor, BigInt::ZERO, "{ring}");
                assert_eq!(mul(a, &ring.element(&(n / factor))), *zero, "{ring}");
            }
        }
        Err(other) => panic!("{other} in {ring}"),
    }
}

/// The map from Z is a homomorphism, with the characteristic in its kernel.
fn images<R: Ring>(ring: &R, rng: &mut Random) {
    let ([m, n], word) = ([300, 70].map(|bits| integer(rng, bits)), rng.random());
    let [a, b] = [&m, &n].map(|value| ring.element(value));
    assert_eq!(ring.element(&(&m - &n)), ring.sub(&a, &b), "{ring}");
    assert_eq!(ring.element(&(m * n)), ring.mul(&a, &b), "{ring}");
    assert_eq!(ring.element(&BigInt::ONE), ring.one(), "{ring}");
    assert_eq!(ring.element(&ring.characteristic()), ring.zero(), "{ring}");
    assert_eq!(
        ring.element_of_word(word),
        ring.element(&word.into()),
        "{ring}"
    );
}

/// The hooks on two slices of one length.
fn slices<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem], c: &R::Elem) {
    type Single<'a, E> = &'a dyn Fn(&E, &E) -> E;
    let check = |name, hook: &dyn Fn(&mut [R::Elem]), single: Single<R::Elem>| {
        let (mut found, pairs) = (a.to_vec(), a.iter().zip(b));
        hook(&mut found);
        assert_eq!(
            found,
            Vec::from_iter(pairs.map(|(x, y)| single(x, y))),
            "{name} in {ring}"
        );
    };
    check("canonicalize", &|a| ring.canonicalize(a), &|x, _| x.clone());
    check("add", &|a| ring.add_assign(a, b), &|x, y| ring.add(x, y));
    check("sub", &|a| ring.sub_assign(a, b), &|x, y| ring.sub(x, y));
    check("mul", &|a| ring.mul_assign(a, b), &|x, y| ring.mul(x, y));
    check("scale", &|a| ring.scale_assign(a, c), &|x, _| {
        ring.mul(x, c)
    });
    check("add_scaled", &|a| ring.add_scaled(a, b, c), &|x, y| {
        ring.add(x, &ring.mul(y, c))
    });
    assert_eq!(
        ring.reversed_dot(a, b),
        dot(ring, a.iter().zip(b.iter().rev())),
        "{ring}"
    );
}

/// The hooks on polynomials that are not empty.
fn polynomials<R: Ring>(ring: &R, rng: &mut Random, a: &[R::Elem], b: &[R::Elem]) {
    let pairs = |k: usize| (a.iter().zip((0..=k).rev())).filter_map(|(x, j)| Some((x, b.get(j)?)));
    let product = Vec::from_iter((0..a.len() + b.len() - 1).map(|k| dot(ring, pairs(k))));
    for route in [R::full_product, R::schoolbook, R::transform] {
        assert_eq!(route(ring, a, b), product, "{ring}");
    }
    let start = rng.random_range(0..product.len());
    let range = start..rng.random_range(start..product.len()) + 1;
    assert_eq!(ring.product(a, b, range.clone()), product[range], "{ring}");
    let value = |x| (a.iter().rev()).fold(ring.zero(), |sum, c| ring.add(&ring.mul(&sum, x), c));
    assert_eq!(
        ring.evaluate(a, b),
        Vec::from_iter(b.iter().map(value)),
        "{ring}"
    );
}

fn matrices<R: Ring>(ring: &R, rng: &mut Random, draw: Draw<R>) {
    let [rows, inner, columns] = [(); 3].map(|()| rng.random_range(1..8));
    let [a, b] = [rows, columns].map(|count| elements(ring, rng, draw, count * inner));
    let column = |j: usize| b[j..].iter().step_by(columns);
    let entry = |at| {
        dot(
            ring,
            a[at / columns * inner..].iter().zip(column(at % columns)),
        )
    };
    let expected = Vec::from_iter((0..rows * columns).map(entry));
    let left = Matrix::new(ring, rows, inner, a).unwrap();
    let product = left.try_mul(&Matrix::new(ring, inner, columns, b).unwrap());
    assert_eq!(product.unwrap().entries(), expected, "{ring}");
}

/// The laws of every commutative ring.
fn ring_laws<R: Ring>(ring: &R, rng: &mut Random, draw: Draw<R>) {
    let (len, shorter) = (rng.random_range(3..24), rng.random_range(1..=3));
    let [a, b, c] = [(); 3].map(|()| elements(ring, rng, draw, len));
    (0..3).for_each(|i| axioms(ring, [&a[i], &b[i], &c[i]]));
    images(ring, rng);
    slices(ring, &a, &b, &c[0]);
    polynomials(ring, rng, &a, &b[..len / shorter]);
    matrices(ring, rng, draw);
}

/// The same, and those of a field if the ring says that it is one.
fn finite_laws<R: FiniteField>(ring: &R, rng: &mut Random) {
    ring_laws(ring, rng, &|rng| ring.random_element(rng));
    let Ok(q) = ring.cardinality() else { return };
    let a = ring.random_element(rng);
    assert_eq!(ring.inv(&a).is_ok(), !ring.is_zero(&a), "{ring}");
    assert_eq!(ring.power(&a, &q.into()).as_ref(), Ok(&a), "{ring}");
    let mut image = [a.clone()];
    ring.conjugate(&mut image, 1);
    assert_eq!(
        ring.power(&a, &ring.characteristic()).as_ref(),
        Ok(&image[0]),
        "{ring}"
    );
    assert_eq!(
        [0, 1].map(|i| ring.element_at(i)),
        [ring.zero(), ring.one()],
        "{ring}"
    );
    assert!(ring.compare(&ring.zero(), &a).is_le(), "{ring}");
}

#[test]
fn the_integers_obey_the_laws() {
    for_each_route(24, |engine, rng| {
        let bits = 1 << rng.random_range(0..10);
        ring_laws(&Integers::with_engine(engine), rng, &|rng| {
            integer(rng, bits + 1)
        });
    });
}

#[test]
fn residues_modulo_a_word_obey_the_laws() {
    for_each_route(2, |engine, rng| {
        (moduli().into_iter()).for_each(|n| finite_laws(&Zn::with_engine(n, engine).unwrap(), rng));
    });
}

#[test]
fn residues_of_any_size_obey_the_laws() {
    // Primes, and odd and even composites, on both sides of the ends of limbs.
    let shapes = [
        (2, -1),
        (64, 0),
        (64, 13),
        (127, -1),
        (128, -1),
        (255, -19),
        (521, -1),
        (1100, 2),
    ];
    for_each_route(2, |engine, rng| {
        for (bits, offset) in shapes {
            let n = (BigInt::ONE << bits) + offset;
            finite_laws(&BigZn::with_engine(&n, engine).unwrap(), rng);
        }
    });
}

#[test]
fn extension_fields_obey_the_laws() {
    // Each way to hold an element: in one word or several bits to a word, packed, and as residues.
    let shapes = [
        (2, 1),
        (2, 8),
        (2, 64),
        (2, 65),
        (3, 5),
        (3, 40),
        (65521, 3),
        (u64::MAX - 58, 2),
    ];
    for_each_route(2, |engine, rng| {
        for (p, degree) in shapes {
            finite_laws(
                &Fq::new(&Zn::with_engine(p, engine).unwrap(), degree).unwrap(),
                rng,
            );
        }
        let base = BigZn::with_engine(&((BigInt::ONE << 127) - 1), engine).unwrap();
        finite_laws(&Fq::new(&base, 2).unwrap(), rng);
    });
}
