use num_bigint::BigInt;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::approximant::Conditions;
use super::lifting::Lifting;
use super::plan::{Route, Sizes};
use super::{PolyMatrix, RationalPolyMatrix, mul};
use crate::engine::{Engine, Random};
use crate::testing::{PRIMES, for_each_route, horner, integer, moduli, residues};
use crate::{Error, Integers, Limits, Matrix, Poly, RationalPoly, Ring, Zn};

fn field(engine: &Engine, rng: &mut Random) -> Zn {
    Zn::with_engine(*PRIMES.choose(rng).unwrap(), engine).unwrap()
}

fn random(rng: &mut Random, ring: &Zn, [rows, columns, len]: [usize; 3]) -> PolyMatrix<Zn> {
    let coefficients = residues(rng, ring.modulus(), rows * columns * len);
    PolyMatrix::from_coefficients(ring, rows, columns, coefficients).unwrap()
}

/// A square matrix: dense, of uneven degrees, singular at 0, or singular.
fn awkward(rng: &mut Random, ring: &Zn, n: usize, len: usize) -> PolyMatrix<Zn> {
    let a = random(rng, ring, [n, n, len]);
    match rng.random_range(0..6) {
        0 if n > 0 => {
            (random(rng, ring, [n, n - 1, 2]).try_mul(&random(rng, ring, [n - 1, n, len]))).unwrap()
        }
        1 | 2 => {
            let vary = |f: &Poly<Zn>| {
                let kept = f.coefficients().iter().take(rng.random_range(0..=2 * len));
                let zeros = std::iter::repeat_n(&0, rng.random_range(0..3));
                Poly::new(ring, zeros.chain(kept).copied().collect())
            };
            PolyMatrix::new(ring, n, n, &Vec::from_iter(a.entries().iter().map(vary))).unwrap()
        }
        _ => a,
    }
}

fn over_z(
    rng: &mut Random,
    z: &Integers,
    [rows, columns, len]: [usize; 3],
) -> PolyMatrix<Integers> {
    let bits = *[1, 3, 30, 100].choose(rng).unwrap();
    let coefficients = (0..rows * columns * len).map(|_| integer(rng, bits));
    PolyMatrix::from_coefficients(z, rows, columns, coefficients.collect()).unwrap()
}

fn naive_product<R: Ring>(a: &PolyMatrix<R>, b: &PolyMatrix<R>) -> PolyMatrix<R> {
    let (left, right, k, n) = (a.entries(), b.entries(), a.columns(), b.columns());
    let entry = |at: usize| {
        let terms = (0..k).map(|t| {
            left[at / n * k + t]
                .try_mul(&right[t * n + at % n])
                .unwrap()
        });
        terms.fold(Poly::zero(a.ring()), |sum, f| sum.try_add(&f).unwrap())
    };
    let entries = Vec::from_iter((0..a.rows() * n).map(entry));
    PolyMatrix::new(a.ring(), a.rows(), n, &entries).unwrap()
}

fn times<R: Ring>(a: &PolyMatrix<R>, f: &Poly<R>) -> PolyMatrix<R> {
    let entries = Vec::from_iter(a.entries().iter().map(|g| g.try_mul(f).unwrap()));
    PolyMatrix::new(a.ring(), a.rows(), a.columns(), &entries).unwrap()
}

#[test]
fn every_route_gives_the_product() {
    let moduli = moduli();
    for_each_route(160, |engine, rng| {
        let ring = &Zn::with_engine(*moduli.choose(rng).unwrap(), engine).unwrap();
        let (most, longest) = *[(3, 300), (6, 40), (19, 6)].choose(rng).unwrap();
        let [m, k, n] = [(); 3].map(|_| rng.random_range(1..=most));
        let [la, lb] = [(); 2].map(|_| rng.random_range(1..=longest));
        let (a, b) = (random(rng, ring, [m, k, la]), random(rng, ring, [k, n, lb]));
        let expected = naive_product(&a, &b);
        assert_eq!(a.try_mul(&b).unwrap(), expected, "{ring}");
        let start = rng.random_range(0..la + lb);
        let range = start..start + rng.random_range(0..la + lb);
        assert_eq!(
            a.mul_range(&b, range.clone()).unwrap(),
            expected.window(range)
        );

        let (a, b) = (a.slab(), b.slab());
        if a.len() == 0 || b.len() == 0 {
            return;
        }
        let range = match a.len() <= b.len() && rng.random() {
            true => a.len() - 1..b.len(),
            false => 0..a.len() + b.len() - 1,
        };
        let (sizes, expected) = (
            Sizes::of(a, b, range.clone()),
            expected.window(range.clone()),
        );
        let points = sizes.period().next_power_of_two().max(8);
        let mut routes = vec![Route::Toeplitz, Route::Entrywise, Route::Roots(points)];
        routes.extend((longest < 100).then_some(Route::Vandermonde));
        routes.extend(
            (points > 8 && 4 * sizes.period() < 3 * points).then_some(Route::Roots(points / 2)),
        );
        for route in routes {
            let found = expected.with(mul::by_route(ring, a, b, &sizes, route));
            assert_eq!(found, expected, "{route:?} {sizes:?} {ring}");
        }
        let chunks = mul::in_chunks(ring, a, b, range, rng.random_range(8..40));
        assert_eq!(expected.with(chunks), expected);
    });
}

/// The dimension of the rows of shifted degree below `bound` that meet the conditions.
fn dimension(conditions: &Conditions<Zn>, shift: &[i64], bound: i64) -> usize {
    let (f, order) = (conditions.data, conditions.order);
    let (ring, n, mut rows, mut count) = (f.ring(), f.columns(), Vec::new(), 0);
    for (i, s) in shift.iter().enumerate() {
        for k in 0..(bound - s).max(0) as usize {
            let at = |t: usize, j| *f.coefficient(t).get(i, j).unwrap();
            rows.extend((0..order * n).map(|c| match conditions.points {
                Some(points) => ring.mul(&at(c, 0), &ring.word().pow(points[c], k as u64)),
                None => (c / n).checked_sub(k).map_or(0, |t| at(t, c % n)),
            }));
            count += 1;
        }
    }
    count
        - Matrix::new(ring, count, order * n, rows)
            .unwrap()
            .rank()
            .unwrap()
}

/// Checks the form of a basis, and that it spans as much as linear algebra finds.
fn check_basis(
    conditions: &Conditions<Zn>,
    shift: &[i64],
    basis: &PolyMatrix<Zn>,
    degrees: &[i64],
) {
    let (entries, m) = (basis.entries(), shift.len());
    for (i, row) in entries.chunks(m).enumerate() {
        let monomials = (0..m).filter_map(|j| Some((row[j].degree()? as i64 + shift[j], j)));
        assert_eq!(monomials.max(), Some((degrees[i], i)));
        assert_eq!(row[i].leading_coefficient(), Some(&1));
    }
    let bound = degrees.iter().max().unwrap() + 1;
    let spanned: i64 = degrees.iter().map(|d| bound - d).sum();
    assert_eq!(dimension(conditions, shift, bound), spanned as usize);
}

#[test]
fn approximant_bases_are_minimal() {
    for_each_route(120, |engine, rng| {
        let ring = &field(engine, rng);
        let [m, n, order, len] = [1..7, 1..5, 0..24, 1..26].map(|range| rng.random_range(range));
        let data = &random(rng, ring, [m, n, len]);
        let spread = *[0, 2, 12].choose(rng).unwrap();
        let shift = Vec::from_iter((0..m).map(|_| rng.random_range(-spread..=spread)));
        let (basis, degrees) = data.approximant_basis(order, &shift).unwrap();
        let points = None;
        let conditions = Conditions {
            data,
            order,
            points,
        };
        assert_eq!(naive_product(&basis, data).window(0..order).degree(), None);
        check_basis(&conditions, &shift, &basis, &degrees);

        let popov = data.popov_approximant_basis(order, &shift).unwrap().0;
        assert_eq!(naive_product(&popov, data).window(0..order).degree(), None);
        check_basis(&conditions, &shift, &popov, &degrees);
        let entries = popov.entries();
        for at in (0..m * m).filter(|at| at / m != at % m) {
            assert!(entries[at].degree() < entries[at % m * (m + 1)].degree());
        }
    });
}

#[test]
fn bases_at_points_are_minimal() {
    for_each_route(80, |engine, rng| {
        let ring = &field(engine, rng);
        let [m, order] = [1..6, 1..50].map(|range| rng.random_range(range));
        let (data, points) = (
            &random(rng, ring, [m, 1, order]),
            residues(rng, ring.modulus(), order),
        );
        let conditions = Conditions {
            data,
            order,
            points: Some(&points),
        };
        let mut degrees = vec![0; m];
        let basis = conditions.basis(&mut degrees).unwrap();
        for (t, point) in points.iter().enumerate() {
            let values = basis.entries().iter().map(|f| horner(f, point)).collect();
            let product = Matrix::new(ring, m, m, values)
                .unwrap()
                .try_mul(&data.coefficient(t));
            assert_eq!(product.unwrap().entries(), vec![0; m]);
        }
        check_basis(&conditions, &vec![0; m], &basis, &degrees);
    });
}

#[test]
fn hermite_pade_approximants_agree_over_q_and_modulo_a_prime() {
    for_each_route(40, |engine, rng| {
        let (z, m) = (&Integers::with_engine(engine), rng.random_range(1..5));
        let degrees = Vec::from_iter((0..m).map(|_| rng.random_range(0..4)));
        let order = degrees.iter().sum::<usize>() + m - 1;
        let len = rng.random_range(1..order + 3);
        let numerators = over_z(rng, z, [m, 1, len]).entries();
        let fraction = |f| RationalPoly::new(f, rng.random_range(1..7).into()).unwrap();
        let series = Vec::from_iter(numerators.into_iter().map(fraction));
        let found = RationalPoly::hermite_pade(&series, &degrees).unwrap();
        let terms = found
            .iter()
            .zip(&series)
            .map(|(p, f)| &RationalPoly::from(p.clone()) * f);
        let sum = terms.reduce(|sum, f| &sum + &f).unwrap();
        assert!(
            sum.numerator()
                .coefficients()
                .iter()
                .take(order)
                .all(|c| *c == BigInt::ZERO)
        );
        assert!(
            found
                .iter()
                .zip(&degrees)
                .all(|(p, &d)| p.degree() <= Some(d))
        );

        let ring = &Zn::with_engine(u64::MAX - 58, engine).unwrap();
        let reduce = |f: &Poly<Integers>| Poly::from_integers(ring, f.coefficients().to_vec());
        let unit = |c: &BigInt| ring.inv(&ring.element(c)).unwrap();
        let images = series
            .iter()
            .map(|f| reduce(f.numerator()).scale(&unit(f.denominator())));
        let image = Poly::hermite_pade(&Vec::from_iter(images), &degrees).unwrap();
        let excess = |i: usize| Some(found[i].degree()? as i64 - degrees[i] as i64);
        let leading = found[(0..m).max_by_key(|&i| excess(i)).unwrap()]
            .leading_coefficient()
            .unwrap();
        assert!(*leading > BigInt::ZERO);
        assert_eq!(
            Vec::from_iter(found.iter().map(|p| reduce(p).scale(&unit(leading)))),
            image
        );
    });
}

#[test]
fn determinants_agree_with_minors() {
    let moduli = moduli();
    for_each_route(150, |engine, rng| {
        let (ring, [n, len]) = (
            &field(engine, rng),
            [0..9, 1..7].map(|range| rng.random_range(range)),
        );
        let a = awkward(rng, ring, n, len);
        let expected = a.det_by_minors();
        assert_eq!(a.det().unwrap(), expected, "{a:?}");
        if n >= 2 {
            assert_eq!(a.det_by_kernels().unwrap(), expected, "{a:?}");
        }
        let point = rng.random_range(0..ring.modulus());
        let values = a.entries().iter().map(|f| horner(f, &point)).collect();
        assert_eq!(
            Matrix::new(ring, n, n, values).unwrap().det().unwrap(),
            horner(&expected, &point)
        );

        let ring = &Zn::with_engine(*moduli.choose(rng).unwrap(), engine).unwrap();
        let a = awkward(rng, ring, n.min(6), len.min(3));
        assert_eq!(a.det().unwrap(), a.det_by_minors(), "{a:?}");
    });
}

#[test]
fn kernels_have_the_rank_and_no_common_factor() {
    for_each_route(80, |engine, rng| {
        let ring = &field(engine, rng);
        let [m, k, n] = [0..7, 0..6, 0..7].map(|range| rng.random_range(range));
        let a = random(rng, ring, [m, k, 3])
            .try_mul(&random(rng, ring, [k, n, 2]))
            .unwrap();
        let (rank, kernel) = (a.rank().unwrap(), a.kernel().unwrap());
        assert!(rank <= k && kernel.rows() == n - rank, "{a:?}");
        assert_eq!(naive_product(&a, &kernel.transpose()).degree(), None);
        let point = rng.random_range(0..ring.modulus());
        let rank_at = |a: &PolyMatrix<Zn>| {
            let values = a.entries().iter().map(|f| horner(f, &point)).collect();
            Matrix::new(ring, a.rows(), a.columns(), values)
                .unwrap()
                .rank()
                .unwrap()
        };
        assert_eq!(rank_at(&kernel), kernel.rows());
        assert!(rank_at(&a) == rank || (rank_at(&a) < rank && ring.modulus() < 20));
    });
}

#[test]
fn both_liftings_give_the_series() {
    for_each_route(40, |engine, rng| {
        let ring = &field(engine, rng);
        let [n, sides, len, count] =
            [1..12, 1..3, 1..5, 1..70].map(|range| rng.random_range(range));
        let (a, b) = (
            random(rng, ring, [n, n, len + 1]),
            random(rng, ring, [n, sides, len]),
        );
        let Ok(lifting) = Lifting::new(&a, len) else {
            return assert_eq!(a.coefficient(0).det().unwrap(), 0);
        };
        let digits = lifting.by_steps(&b, count).unwrap();
        assert_eq!(lifting.by_leaps(&b, count).unwrap(), digits);
        let found = a.mul_range(&lifting.joined(&b, digits), 0..count * len);
        assert_eq!(found.unwrap(), b);
    });
}

#[test]
fn solutions_are_in_lowest_terms() {
    for_each_route(120, |engine, rng| {
        let ring = &field(engine, rng);
        let [n, sides, len, other] = [0..7, 0..3, 1..5, 0..9].map(|range| rng.random_range(range));
        let (a, b) = (
            awkward(rng, ring, n, len),
            random(rng, ring, [n, sides, other]),
        );
        let (top, bottom) = match a.solve(&b) {
            Ok(found) => found,
            Err(Error::Singular { row }) => {
                let rank = |rows| a.select(&Vec::from_iter(0..rows), 0..n).rank().unwrap();
                assert_eq!((rank(row), rank(row + 1)), (row, row));
                return assert!(a.det_by_minors().is_zero());
            }
            Err(error) => panic!("{error} for {a:?}"),
        };
        assert_eq!(naive_product(&a, &top), times(&b, &bottom), "{a:?}");
        let common = (top.entries().iter()).fold(bottom.clone(), |g, f| g.gcd(f).unwrap());
        assert_eq!(
            (common.degree(), bottom.leading_coefficient()),
            (Some(0), Some(&1))
        );
    });
}

#[test]
fn results_over_z_and_q_are_exact() {
    for_each_route(24, |engine, rng| {
        let z = &Integers::with_engine(engine);
        let [n, sides, len, other] = [0..6, 1..5, 1..4, 1..4].map(|range| rng.random_range(range));
        let (a, b) = (
            over_z(rng, z, [n, n, len]),
            over_z(rng, z, [n, sides, other]),
        );
        assert_eq!(a.try_mul(&b).unwrap(), naive_product(&a, &b));
        let det = a.det().unwrap();
        assert_eq!(det, a.det_by_minors());
        let (left, right) = (
            RationalPolyMatrix::new(a.clone(), (-6).into()).unwrap(),
            RationalPolyMatrix::new(b.clone(), 4.into()).unwrap(),
        );
        assert_eq!(
            left.det(),
            RationalPoly::new(det.clone(), BigInt::from(-6).pow(n as u32))
        );
        assert_eq!(
            left.try_mul(&right),
            RationalPolyMatrix::new(naive_product(&a, &b), (-24).into())
        );
        assert_eq!(
            RationalPolyMatrix::from_entries(z, n, n, &left.entries()).unwrap(),
            left
        );
        let Ok((top, bottom)) = left.solve(&right) else {
            return assert!(det.is_zero());
        };
        let sides = [
            naive_product(&a, &top).scale(&4.into()),
            times(&b, &bottom).scale(&(-6).into()),
        ];
        assert_eq!(sides[0], sides[1]);
        let common = (top.entries().iter()).fold(bottom.clone(), |g, f| g.gcd(f));
        assert_eq!(common, Poly::from_integers(z, [1]));
        assert!(*bottom.leading_coefficient().unwrap() > BigInt::ZERO);
    });
}

#[test]
fn a_large_prime_gives_the_images_of_the_results_over_z() {
    for_each_route(8, |engine, rng| {
        let z = &Integers::with_engine(engine);
        let ring = &crate::BigZn::with_engine(&((BigInt::ONE << 127) - 1), engine).unwrap();
        let [n, len] = [1..7, 1..5].map(|range| rng.random_range(range));
        let [a, b] = [(); 2].map(|_| over_z(rng, z, [n, n, len]));
        let image = |a: &PolyMatrix<Integers>| PolyMatrix::parse(ring, &a.to_string()).unwrap();
        assert_eq!(
            image(&a).try_mul(&image(&b)).unwrap(),
            image(&naive_product(&a, &b))
        );
        let det = Poly::from_integers(ring, a.det_by_minors().into_coefficients());
        assert_eq!(image(&a).det().unwrap(), det);
        match image(&a).solve(&image(&b)) {
            Ok((top, bottom)) => {
                assert_eq!(naive_product(&image(&a), &top), times(&image(&b), &bottom))
            }
            Err(_) => assert!(det.is_zero()),
        }
    });
}

#[test]
fn bad_input_is_named() {
    let z = &Integers::new().unwrap();
    let rows = [
        [1, 1],
        [2, 0],
        [0, 1],
        [2, 2],
        [4, 0],
        [0, 2],
        [0, 0],
        [1, 0],
        [5, 5],
    ];
    let a = PolyMatrix::new(z, 3, 3, &rows.map(|c| Poly::from_integers(z, c))).unwrap();
    assert_eq!(a.solve(&a), Err(Error::Singular { row: 1 }));
    let wide = a.select(&[0], 0..3);
    assert!(matches!(wide.det(), Err(Error::NotSquare { .. })));
    assert!(matches!(a.try_mul(&wide), Err(Error::ShapeMismatch { .. })));

    let engine = Engine::shared().unwrap().clone();
    let ring =
        &Zn::with_engine(7, &engine.with_limits(Limits::default().with_entries(50))).unwrap();
    let f = PolyMatrix::from_coefficients(ring, 2, 2, vec![1; 40]).unwrap();
    assert!(matches!(f.try_mul(&f), Err(Error::LimitExceeded { .. })));
    assert!(matches!(
        f.approximant_basis(3, &[0]),
        Err(Error::LengthMismatch { .. })
    ));
    assert!(f.approximant_basis(3, &[0, i64::MIN]).is_err());
    assert!(f.approximant_basis(usize::MAX, &[0, 0]).is_err());
    assert!(PolyMatrix::from_coefficients(ring, 2, 2, vec![1; 5]).is_err());
    assert!(Poly::<Zn>::hermite_pade(&[], &[]).is_err());
    assert!(Poly::hermite_pade(&f.entries()[..1], &[usize::MAX]).is_err());
}
