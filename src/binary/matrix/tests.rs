//! Packed matrices against the route that every ring has.

use rand::RngExt;

use crate::engine::{Engine, Random};
use crate::matrix::multiply;
use crate::matrix::tests::awkward;
use crate::testing::for_each_route;
use crate::view::{Update, ViewMut};
use crate::{Matrix, Result, Zn};

/// F_2 that always packs, and F_2 that never does.
fn rings(engine: &Engine) -> [Zn; 2] {
    [1, usize::MAX].map(|cutoff| {
        let mut engine = engine.clone();
        engine.cutoffs_mut().binary.pack_matrix = cutoff;
        Zn::with_engine(2, &engine).unwrap()
    })
}

/// A dimension near the end of a table, a word or, if it may be `long`, a panel.
fn dimension(rng: &mut Random, long: bool) -> usize {
    let edges = [2, 16, 32, 64, 128, 512, 1024];
    edges[rng.random_range(0..if long { 7 } else { 5 })] - 2 + rng.random_range(0..6)
}

fn over(ring: &Zn, a: &Matrix<Zn>) -> Matrix<Zn> {
    Matrix::new(ring, a.rows(), a.columns(), a.entries().to_vec()).unwrap()
}

fn entries(result: Result<Matrix<Zn>>) -> Result<Vec<u64>> {
    result.map(Matrix::into_entries)
}

#[test]
fn products_update_a_part_of_a_matrix() {
    for_each_route(60, |engine, rng| {
        let (rings, long) = (rings(engine), rng.random_range(0..3));
        let [rows, inner, columns] = [0, 1, 2].map(|i| dimension(rng, i == long));
        let [a, b, c] = [(rows, inner), (inner, columns), (rows, columns)]
            .map(|(rows, columns)| awkward(rng, &rings[1], rows + 1, columns + 1));
        let update = [Update::Set, Update::Add, Update::Sub][rng.random_range(0..3)];
        let [packed, plain] = rings.map(|ring| {
            let mut entries = c.entries().to_vec();
            let mut out = ViewMut::new(&mut entries[..], rows + 1, columns + 1);
            let (a, b) = (
                a.view().part(0..rows, 1..inner + 1),
                b.view().part(1..inner + 1, 0..columns),
            );
            multiply(&ring, out.part_mut(0..rows, 1..columns + 1), a, b, update);
            entries
        });
        assert_eq!(packed, plain);
    });
}

#[test]
fn echelon_forms_and_profiles_agree() {
    for_each_route(80, |engine, rng| {
        let (rings, wide) = (rings(engine), rng.random::<bool>());
        let (rows, columns) = (dimension(rng, !wide), dimension(rng, wide));
        let (a, b) = (
            awkward(rng, &rings[1], rows, columns),
            awkward(rng, &rings[1], rows, 2),
        );
        let [packed, plain] = rings.map(|ring| {
            let a = over(&ring, &a);
            (
                a.rank_profiles(),
                entries(a.rref()),
                entries(a.solve(&over(&ring, &b))),
            )
        });
        assert_eq!(packed, plain);
    });
}

#[test]
fn inverses_and_determinants_agree() {
    let mut inverted = 0;
    for_each_route(60, |engine, rng| {
        let (rings, n) = (rings(engine), dimension(rng, false));
        let a = awkward(rng, &rings[1], n, n);
        let [packed, plain] = rings
            .map(|ring| over(&ring, &a))
            .map(|a| (a.det(), entries(a.inverse())));
        assert_eq!(packed, plain);
        inverted += usize::from(n > 64 && packed.1.is_ok());
    });
    assert!(inverted > 0);
}

#[test]
fn a_matrix_of_several_panels_is_inverted() {
    for_each_route(1, |engine, rng| {
        let ([ring, _], n) = (rings(engine), 600);
        let random = || {
            Matrix::new(
                &ring,
                n,
                n,
                (0..n * n).map(|_| rng.random_range(0..2)).collect(),
            )
        };
        let mut draws = std::iter::repeat_with(random).take(100).map(Result::unwrap);
        let a = draws.find(|a| a.det() == Ok(1)).unwrap();
        let (inverse, one) = (a.inverse().unwrap(), Matrix::identity(&ring, n).unwrap());
        assert_eq!(a.try_mul(&inverse).unwrap(), one);
        assert_eq!(a.solve(&one).unwrap(), inverse);
    });
}
