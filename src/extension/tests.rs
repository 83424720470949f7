use num_bigint::{BigInt, BigUint};
use num_traits::{Euclid, Zero};
use rand::RngExt;

use super::{Fq, FqElement};
use crate::engine::Random;
use crate::factor::FactorAlgorithm;
use crate::poly::{MulAlgorithm, PolyModulus};
use crate::testing::{for_each_route, limbs, rng};
use crate::text::Reader;
use crate::{BigZn, Bivariate, Engine, Error, FiniteField, Matrix, Poly, Ring, Zn};

/// Primes and degrees on both sides of every boundary between layouts and kernels.
const SHAPES: [(u64, usize); 30] = [
    (2, 1),
    (2, 2),
    (2, 8),
    (2, 9),
    (2, 10),
    (2, 32),
    (2, 33),
    (2, 64),
    (2, 65),
    (2, 128),
    (2, 193),
    (3, 1),
    (3, 2),
    (3, 20),
    (3, 64),
    (3, 65),
    (5, 3),
    (7, 9),
    (251, 7),
    (67_108_879, 4),
    (998_244_353, 3),
    ((1 << 30) - 35, 13),
    ((1 << 31) - 1, 5),
    ((1 << 32) - 5, 2),
    ((1 << 50) - 27, 3),
    ((1 << 52) - 47, 2),
    ((1 << 60) - 93, 5),
    (u64::MAX - 58, 1),
    (u64::MAX - 58, 2),
    (u64::MAX - 58, 9),
];

fn small(p: u64, k: usize) -> Fq {
    Fq::new(&Zn::new(p).unwrap(), k).unwrap()
}

/// Runs `case` on every shape in turn, with a sparse or a dense modulus.
fn for_each_field(rounds: usize, mut case: impl FnMut(&Fq, &mut Random)) {
    let mut shapes = SHAPES.iter().cycle();
    for_each_route(rounds * SHAPES.len(), |engine, rng| {
        let &(p, k) = shapes.next().unwrap();
        let sparse = small(p, k);
        let mut modulus = sparse.minpoly(&sparse.random_element(rng));
        if modulus.len() <= k || rng.random() {
            modulus = sparse.modulus().to_vec();
        }
        let base = Zn::with_engine(p, engine).unwrap();
        case(
            &Fq::with_modulus(&Poly::from_integers(&base, modulus)).unwrap(),
            rng,
        );
    });
}

/// Uniform, all as large as can be, or mostly zero.
fn elements(field: &Fq, rng: &mut Random, len: usize) -> Vec<FqElement> {
    let (style, largest) = (rng.random_range(0..6), vec![-1; field.degree()]);
    let largest = field.from_coefficients(largest);
    let element = |_| match style {
        0 => largest.clone(),
        1 if rng.random_ratio(2, 3) => field.element_of_word(rng.random_range(0..2)),
        _ => field.random_element(rng),
    };
    (0..len).map(element).collect()
}

/// A length that shrinks as the field grows.
fn length(field: &Fq, rng: &mut Random, most: usize) -> usize {
    rng.random_range(
        1..=(most / field.shared().layout.words.isqrt() / (1 + field.degree() / 16)).max(3),
    )
}

fn monic(field: &Fq, rng: &mut Random, degree: usize) -> Poly<Fq> {
    Poly::new(
        field,
        [elements(field, rng, degree), vec![field.one()]].concat(),
    )
}

fn naive_product(field: &Fq, a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
    let (k, p) = (field.degree(), field.prime());
    let mut wide = vec![BigInt::ZERO; 2 * k - 1];
    for (i, x) in a.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
        (wide[i..].iter_mut().zip(b)).for_each(|(sum, y)| *sum += x * y);
    }
    for i in (0..k - 1).rev() {
        let top = wide.pop().unwrap() % p;
        (wide[i..].iter_mut().zip(field.modulus())).for_each(|(sum, c)| *sum -= &top * c);
    }
    wide.iter().map(|c| c.rem_euclid(p)).collect()
}

fn dot<'a>(field: &Fq, pairs: impl Iterator<Item = (&'a FqElement, &'a FqElement)>) -> FqElement {
    pairs.fold(field.zero(), |sum, (x, y)| {
        field.add(&sum, &field.mul(x, y))
    })
}

fn check_scalars(field: &Fq, rng: &mut Random) {
    let (pair, p) = (elements(field, rng, 2), field.prime());
    let (a, b) = (&pair[0], &pair[1]);
    let (x, y) = (field.coefficients(a), field.coefficients(b));
    let sums =
        |sign: i32| Vec::from_iter(x.iter().zip(&y).map(|(x, y)| (x + y * sign).rem_euclid(p)));
    assert_eq!(field.coefficients(&field.add(a, b)), sums(1), "{field}");
    assert_eq!(field.coefficients(&field.sub(a, b)), sums(-1), "{field}");
    assert_eq!(
        field.mul(a, b),
        field.from_coefficients(naive_product(field, &x, &y)),
        "{field}"
    );
    assert_eq!(field.from_index(&field.index(a)).as_ref(), Ok(a));
    assert_eq!(a.cmp(b), field.index(a).cmp(&field.index(b)));
    match field.inv(a) {
        Ok(inverse) => assert_eq!(field.mul(a, &inverse), field.one(), "{field}"),
        Err(error) => assert!(a.is_zero() && error.is_mathematical()),
    }
    let place = BigUint::from(rng.random::<u64>()) % field.cardinality().unwrap();
    assert_eq!(
        field.index(&field.element_at(u64::try_from(&place).unwrap())),
        place
    );
    assert!(field.from_coefficients(field.modulus().to_vec()).is_zero());

    // An element of another field stands for one of this.
    let len = rng.random_range(0..6);
    let stray = FqElement::of_words(&limbs(rng, len));
    let own = field.from_coefficients(field.coefficients(&stray));
    assert_eq!(field.mul(&stray, &field.one()), own, "{field}");
    assert_eq!(
        Poly::new(field, vec![stray, field.one()]).coefficients()[0],
        own
    );
}

fn check_polynomials(field: &Fq, rng: &mut Random) {
    let [a, b] = [90, 50].map(|most| {
        let degree = length(field, rng, most) - 1;
        monic(field, rng, degree).scale(
            &field
                .add(&field.generator(), &field.generator())
                .max(field.one()),
        )
    });
    let (x, y) = (a.coefficients(), b.coefficients());
    let coefficient = |n: usize| {
        let terms = x
            .iter()
            .zip(0..=n)
            .filter_map(|(c, i)| Some((c, y.get(n - i)?)));
        dot(field, terms)
    };
    let product = Poly::new(field, (0..x.len() + y.len()).map(coefficient).collect());
    assert_eq!(a.times(&b), product, "{field}");
    assert_eq!(a.mul_by(&b, MulAlgorithm::Schoolbook).unwrap(), product);
    assert_eq!(a.square(), a.times(&a.clone()), "{field}");
    let start = rng.random_range(0..product.coefficients().len());
    let range = start..rng.random_range(start..product.coefficients().len()) + 1;
    let part = |f: &Poly<Fq>| Poly::new(field, f.coefficients()[range.clone()].to_vec());
    assert_eq!(a.mul_range(&b, range.clone()).unwrap(), part(&product));
    if range.end < 2 * x.len() {
        assert_eq!(a.mul_range(&a, range.clone()).unwrap(), part(&a.square()));
    }

    let (quotient, rest) = a.div_rem(&b).unwrap();
    assert!(
        rest.degree() < b.degree() && quotient.times(&b).try_add(&rest).unwrap() == a,
        "{field}"
    );
    let (gcd, s, t) = a.xgcd(&b).unwrap();
    assert_eq!(s.times(&a).try_add(&t.times(&b)).unwrap(), gcd);
    assert!(
        [&a, &b]
            .iter()
            .all(|f| f.div_rem(&gcd).unwrap().1.is_zero())
    );
    let cube = PolyModulus::new(&a).unwrap().pow(&b, &3.into()).unwrap();
    assert_eq!(cube, b.pow(3).unwrap().div_rem(&a).unwrap().1, "{field}");
    let points = elements(field, rng, 19);
    let horner = |at| {
        y.iter()
            .rev()
            .fold(field.zero(), |sum, c| field.add(&field.mul(&sum, at), c))
    };
    assert_eq!(
        b.evaluate_many(&points),
        Vec::from_iter(points.iter().map(horner))
    );
}

fn check_matrices(field: &Fq, rng: &mut Random) {
    let [m, n, l] = [14, 14, 45].map(|most| length(field, rng, most));
    let [a, b, square] = [[m, n], [n, l], [n, n]].map(|[rows, columns]| {
        Matrix::new(field, rows, columns, elements(field, rng, rows * columns)).unwrap()
    });
    let entry = |at: usize| {
        let column = b.entries()[at % l..].iter().step_by(l);
        dot(field, a.entries()[at / l * n..].iter().zip(column))
    };
    assert_eq!(
        a.try_mul(&b).unwrap().entries(),
        Vec::from_iter((0..m * l).map(entry)),
        "{field}"
    );
    let (identity, det) = (Matrix::identity(field, n).unwrap(), square.det().unwrap());
    match square.inverse() {
        Ok(inverse) => assert_eq!(inverse.try_mul(&square).unwrap(), identity),
        Err(error) => assert!(matches!(error, Error::Singular { .. }) && det.is_zero()),
    }
    let charpoly = square.charpoly().unwrap();
    assert_eq!(
        charpoly.coefficients()[0],
        if n % 2 == 0 { det } else { field.neg(&det) }
    );
    for f in [charpoly, square.minpoly().unwrap()] {
        let step = |sum: Matrix<Fq>, c| {
            sum.try_mul(&square)
                .unwrap()
                .try_add(&identity.scale(c))
                .unwrap()
        };
        let zero = Matrix::zero(field, n, n).unwrap();
        assert_eq!(
            f.coefficients().iter().rev().fold(zero.clone(), step),
            zero,
            "{field}"
        );
    }
}

fn check_factors(field: &Fq, rng: &mut Random) {
    let most = (600 / field.bits(&field.one()) as usize).clamp(2, 24);
    let [a, b] = [most, 2].map(|most| {
        let degree = rng.random_range(1..=most);
        monic(field, rng, degree)
    });
    let f = a.times(&b.pow(rng.random_range(1..4)).unwrap());
    let found = f.factor().unwrap();
    let powers = found
        .factors()
        .iter()
        .map(|(g, e)| g.pow(*e as u64).unwrap());
    assert_eq!(
        powers.reduce(|a: Poly<Fq>, b| a.times(&b)).unwrap(),
        f,
        "{field}"
    );
    assert_eq!(
        f.factor_by(FactorAlgorithm::Berlekamp).unwrap(),
        found,
        "{field}"
    );
    assert_eq!(f.is_irreducible(), Ok(false));
    let linear = found
        .factors()
        .iter()
        .filter(|(g, _)| g.degree() == Some(1));
    let mut roots = Vec::from_iter(linear.map(|(g, _)| field.neg(&g.coefficients()[0])));
    roots.sort();
    assert_eq!(f.roots().unwrap(), roots);
}

fn check_conjugates(field: &Fq, rng: &mut Random) {
    let (a, k) = (elements(field, rng, 1).remove(0), field.degree());
    let next = |a: &FqElement| field.pow(a, field.prime()).ok();
    let conjugates = Vec::from_iter(std::iter::successors(Some(a.clone()), next).take(k));
    let times = rng.random_range(0..3 * k);
    assert_eq!(field.frobenius(&a, times), conjugates[times % k], "{field}");
    let sum = conjugates
        .iter()
        .fold(field.zero(), |sum, c| field.add(&sum, c));
    let product = conjugates
        .iter()
        .fold(field.one(), |product, c| field.mul(&product, c));
    assert_eq!(
        [field.trace(&a), field.norm(&a)].map(|c| field.element(&c)),
        [sum, product]
    );
    let minimal = Poly::from_integers(field, field.minpoly(&a));
    let period = conjugates[1..]
        .iter()
        .position(|c| *c == a)
        .map_or(k, |i| i + 1);
    assert!(minimal.degree() == Some(period) && minimal.evaluate(&a).is_zero());
}

#[test]
fn scalars_match_the_definition() {
    for_each_field(2, |field, rng| {
        (0..3).for_each(|_| check_scalars(field, rng));
        check_conjugates(field, rng);
    });
}

#[test]
fn polynomials_match_scalars() {
    for_each_field(2, check_polynomials);
}

#[test]
fn matrices_match_scalars() {
    for_each_field(2, check_matrices);
}

#[test]
fn large_matrices_match_their_rows() {
    let rng = &mut rng(5);
    for (p, k) in [(3, 2), (3, 3), (67_108_879, 4), (u64::MAX - 58, 5), (2, 8)] {
        let field = &small(p, k);
        let [a, b] = [[7, 33], [33, 37]]
            .map(|[m, n]| Matrix::new(field, m, n, elements(field, rng, m * n)).unwrap());
        let product = a.try_mul(&b).unwrap();
        for (i, row) in a.entries().chunks(33).enumerate() {
            let row = Matrix::new(field, 1, 33, row.to_vec()).unwrap();
            assert_eq!(Some(row.try_mul(&b).unwrap().entries()), product.row(i));
        }
    }
}

#[test]
fn factors_agree_and_multiply_back() {
    for_each_field(1, check_factors);
}

#[test]
fn large_primes_pass_the_same_checks() {
    let mut shapes = [
        (89, 1, 1),
        (89, 1, 3),
        (127, 1, 2),
        (255, 19, 2),
        (521, 1, 2),
    ]
    .iter()
    .cycle();
    for_each_route(5, |engine, rng| {
        let &(bits, gap, k) = shapes.next().unwrap();
        let base = BigZn::with_engine(&((BigInt::from(1) << bits) - gap), engine).unwrap();
        let checks = [
            check_scalars,
            check_conjugates,
            check_polynomials,
            check_matrices,
            check_factors,
        ];
        let field = Fq::new(&base, k).unwrap();
        checks.iter().for_each(|check| check(&field, rng));
    });
}

#[test]
fn kept_transforms_match_plain_division() {
    let rng = &mut rng(1);
    let engine = Engine::shared()
        .unwrap()
        .clone()
        .with_cutoff("extension.table", 0)
        .unwrap();
    let engine = engine.with_cutoff("extension.reuse", 0).unwrap();
    for (p, k, n) in [
        (3, 5, 140),
        (67_108_879, 4, 270),
        (u64::MAX - 58, 3, 128),
        (998_244_353, 1, 200),
    ] {
        let field = &Fq::new(&Zn::with_engine(p, &engine).unwrap(), k).unwrap();
        let [f, g, h] = [n, 12, n - 1].map(|degree| monic(field, rng, degree));
        let expected = g.compose(&h).unwrap().div_rem(&f).unwrap().1;
        assert_eq!(
            PolyModulus::new(&f).unwrap().compose(&g, &h).unwrap(),
            expected
        );
        assert_eq!(
            f.times(&g).gcd(&h.times(&g)).unwrap(),
            g.times(&f.gcd(&h).unwrap())
        );
    }
}

#[test]
fn orders_are_those_that_counting_finds() {
    for (p, k) in [(2, 1), (2, 6), (3, 4), (5, 2), (13, 1), (17, 2)] {
        let (field, q) = (small(p, k), p.pow(k as u32));
        let mut primitive = Vec::new();
        for a in (1..q).map(|i| field.element_at(i)) {
            let powers = std::iter::successors(Some(a.clone()), |b| Some(field.mul(b, &a)));
            let order = 1 + powers.take_while(|b| *b != field.one()).count() as u64;
            assert_eq!(field.order(&a), Ok(order.into()));
            assert_eq!(
                field.pow(&a, &BigInt::from(4 - 5 * q as i64)),
                field.inv(&a)
            );
            primitive.extend((order == q - 1).then_some(a));
        }
        assert_eq!(field.primitive_element().as_ref(), Ok(&primitive[0]));
        assert!(field.order(&field.zero()).unwrap_err().is_mathematical());
        assert_eq!(
            field.pow(&field.zero(), &(7 * (q - 1)).into()),
            Ok(field.zero())
        );
    }
}

#[test]
fn embeddings_keep_sums_and_products() {
    let rng = &mut rng(2);
    for (p, k, n) in [
        (2, 1, 3),
        (2, 4, 12),
        (2, 7, 70),
        (3, 5, 20),
        (5, 3, 3),
        (67_108_879, 2, 6),
    ] {
        let (source, target) = (small(p, k), small(p, n));
        let embedding = source.embedding(&target).unwrap();
        let [a, b, c] = [(); 3].map(|()| source.random_element(rng));
        let [x, y, z] = [&a, &b, &c].map(|a| embedding.apply(a));
        let (value, image) = (
            source.add(&source.mul(&a, &b), &c),
            target.add(&target.mul(&x, &y), &z),
        );
        assert_eq!(embedding.apply(&value), image);
        assert_eq!(embedding.preimage(&image), Ok(value));
        assert_eq!(embedding.preimage(&target.generator()).is_ok(), k == n);
    }
    for target in [small(2, 3), small(3, 4)] {
        assert!(
            small(2, 2)
                .embedding(&target)
                .unwrap_err()
                .is_mathematical()
        );
    }
}

#[test]
fn elimination_agrees_with_known_roots() {
    let rng = &mut rng(4);
    for (p, k) in [(2, 2), (2, 8), (3, 3), (5, 1), (101, 2), (u64::MAX - 58, 2)] {
        let field = &small(p, k);
        let [a, b] = [3, 2].map(|len| elements(field, rng, len));
        let [f, g] =
            [&a, &b].map(|roots| Poly::from_roots(field, roots).scale(&field.element_at(2)));
        let all = |operation: fn(&Fq, &FqElement, &FqElement) -> FqElement| {
            let pairs = a
                .iter()
                .flat_map(|x| b.iter().map(move |y| operation(field, x, y)));
            Poly::from_roots(field, &Vec::from_iter(pairs))
        };
        assert_eq!(f.composed_sum(&g), Ok(all(Fq::add)), "{field}");
        assert_eq!(f.composed_product(&g), Ok(all(Fq::mul)), "{field}");

        // The resultant of products of curves y = u(x) is the product of the differences.
        let [u, v, w, z] = [2, 1, 3, 0].map(|degree| monic(field, rng, degree));
        let curve =
            |u: &Poly<Fq>| Bivariate::new(field, vec![(-u).into_coefficients(), vec![field.one()]]);
        let [left, right] = [[&u, &v], [&w, &z]].map(|[u, v]| curve(u).try_mul(&curve(v)).unwrap());
        let gaps = [[&u, &w], [&u, &z], [&v, &w], [&v, &z]].map(|[u, v]| u.try_sub(v).unwrap());
        assert_eq!(
            left.resultant(&right).ok(),
            gaps.into_iter().reduce(|a, b| a.times(&b))
        );
    }
    // Over F_4, with a² = a + 1: (y + a·x)² meets (y + 1)² + x² where (a + 1)·x = 1.
    let (field, reader) = (&small(2, 2), Reader::new().unwrap().with_generator("a"));
    let read = |text: &str| {
        reader
            .bivariate(text)
            .unwrap()
            .bivariate_over(field, ["x", "y"])
            .unwrap()
    };
    let point = read("(y + a*x)^2")
        .intersect(&read("(y + 1)^2 + x^2"))
        .unwrap();
    assert_eq!(
        [point.x(), point.y()].map(ToString::to_string),
        ["a", "a + 1"]
    );
    let [x, y, one] =
        ["a*t^2", "t^4", "1"].map(|text| reader.polynomial(text).unwrap().over(field).unwrap());
    assert_eq!(
        Bivariate::implicitize([&x, &one], [&y, &one]),
        Ok(read("y + a*x^2"))
    );
}

#[test]
fn bad_moduli_are_refused() {
    let over = |p, f: &[u64]| Fq::with_modulus(&Poly::new(&Zn::new(p).unwrap(), f.to_vec()));
    let Err(Error::Reducible { factor, text }) = over(5, &[1, 0, 1]) else {
        panic!("a² + 1 splits modulo 5");
    };
    assert_eq!(
        (factor.coefficients(), &*text),
        (Some(&[2u64, 1][..]), "a + 2")
    );
    assert!(matches!(over(9, &[1, 0, 1]), Err(Error::NotPrime { .. })));
    for constant in [&[][..], &[3]] {
        assert!(matches!(
            over(5, constant),
            Err(Error::InvalidArgument { .. })
        ));
    }
    assert!(matches!(
        Fq::new(&small(3, 2), 2),
        Err(Error::InvalidArgument { .. })
    ));
    assert!(matches!(
        Fq::new(&Zn::new(3).unwrap(), usize::MAX),
        Err(Error::LimitExceeded { .. })
    ));
    assert_eq!(over(3, &[2, 0, 2]), Ok(small(3, 2)));
    assert!(small(3, 2).with_name("2a").is_err() && small(3, 2).from_index(&9u8.into()).is_err());
    let [f, g] = [small(3, 2), small(3, 3)].map(|field| Poly::from_integers(&field, [1, 1]));
    assert!(matches!(f.try_mul(&g), Err(Error::RingMismatch { .. })));
}

#[test]
fn text_reads_back() {
    let rng = &mut rng(3);
    for (&(p, k), name) in SHAPES.iter().zip(["a", "x", "w1"].into_iter().cycle()) {
        let field = &small(p, k).with_name(name).unwrap();
        let reader = Reader::new().unwrap().with_generator(name);
        let f = monic(field, rng, 4).scale(&field.random_element(rng));
        assert_eq!(reader.polynomial(f.to_string()).unwrap().over(field), Ok(f));
        for [rows, columns] in [[1, 1], [1, 3], [3, 1], [2, 2]] {
            let a =
                Matrix::new(field, rows, columns, elements(field, rng, rows * columns)).unwrap();
            let read = reader
                .matrix(a.to_string())
                .and_then(|text| text.over(field));
            assert_eq!(read.as_ref(), Ok(&a));
        }
    }
}

#[test]
fn a_constant_times_a_long_operand_reads_no_stale_scratch() {
    for_each_route(1, |engine, rng| {
        let base = Zn::with_engine((1 << 60) - 93, engine).unwrap();
        let field = &Fq::new(&base, 12).unwrap();
        let (three, b) = ([field.element_of_word(3)], elements(field, rng, 32 * 32));
        let expected: Vec<_> = b[..32].iter().map(|c| field.mul(c, &three[0])).collect();
        assert_eq!(field.product(&b[..32], &three, 0..32), expected);
        let right = crate::matrix::RightFactor::new(field, &b, 32);
        assert_eq!(right.product(field, &three, 1), expected);
    });
}
