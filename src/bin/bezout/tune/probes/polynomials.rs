//! Polynomials modulo a word: division, Euclid, points and factoring.

use bezout::Poly;
use bezout::poly::PolyModulus;

use super::{CLASSES, F30, F50, P26, P60, WIDTHS};
use crate::tune::probe::{Probe, among, around, crossover, threaded};
use crate::tune::workload::{Workload, job};

/// Of length 2n by length n.
pub fn division(p: u64) -> Workload {
    dividing(p, 2)
}

fn dividing(p: u64, times: usize) -> Workload {
    Box::new(move |inputs, n| {
        let (a, b) = (inputs.poly(p, times * n)?, inputs.poly(p, n)?);
        job(move || a.div_rem(&b))
    })
}

pub fn gcd(p: u64) -> Workload {
    Box::new(move |inputs, n| {
        let (a, b) = (inputs.poly(p, n)?, inputs.poly(p, n - 1)?);
        job(move || a.gcd(&b))
    })
}

fn evaluation(p: u64) -> Workload {
    Box::new(move |inputs, n| {
        let (f, points) = (inputs.poly(p, n)?, inputs.points(p, n));
        job(move || f.evaluate_many(&points))
    })
}

fn interpolation(p: u64) -> Workload {
    Box::new(move |inputs, n| {
        let (ring, points, values) = (inputs.ring(p)?, inputs.points(p, n), inputs.residues(p, n));
        job(move || Poly::interpolate(&ring, &points, &values))
    })
}

fn geometric(p: u64) -> Workload {
    Box::new(move |inputs, n| {
        let f = inputs.poly(p, n)?;
        job(move || f.evaluate_geometric(&5, &3, n))
    })
}

fn shift(p: u64) -> Workload {
    Box::new(move |inputs, n| {
        let f = inputs.poly(p, n + 1)?;
        job(move || f.taylor_shift(&12345))
    })
}

pub fn probes() -> Vec<Probe> {
    let mut all = Vec::new();
    for (width, p) in WIDTHS {
        let key = format!("poly.{width}_divisor");
        all.push(crossover(&key, 2..=64, division(p)).also(dividing(p, 10)));
    }
    all.push(crossover("poly.narrow_gather", 16..=400, division(P26)));
    all.push(
        among(
            "poly.division_blocks",
            &[2, 4, 8, 16],
            &[3000, 14_000],
            division(F30),
        )
        .also(division(P60)),
    );
    for (class, p) in CLASSES {
        all.push(crossover(
            &format!("poly.{class}_division"),
            24..=1300,
            division(p),
        ));
    }
    all.push(crossover("poly.wide_euclid", 8..=400, gcd(P60)).without("poly.wide_gcd"));
    for (class, p) in CLASSES.into_iter().chain([("medium_one_prime", F50)]) {
        let key = |name| format!("poly.{class}_{name}");
        all.extend([
            among(
                &key("half_gcd"),
                &[33, 65, 129, 257, 513, 1025],
                &[1800, 3500],
                gcd(p),
            )
            .with(&key("gcd"), 600),
            around(
                &key("gcd"),
                &[280, 400, 560, 800, 1150, 1600, 2300, 3200],
                gcd(p),
            ),
        ]);
    }
    for (class, p) in CLASSES {
        let key = |name| format!("poly.{class}_{name}");
        all.extend([
            among(
                &key("leaf"),
                &[32, 64, 128, 256, 512],
                &[5000],
                evaluation(p),
            )
            .also(interpolation(p)),
            crossover(&key("evaluation"), 64..=8000, evaluation(p)),
        ]);
    }
    all.extend([
        among(
            "poly.least_leaf",
            &[4, 8, 16, 32],
            &[20, 50, 120],
            interpolation(F30),
        )
        .also(interpolation(P60)),
        among(
            "poly.lean_tree",
            &[1 << 13],
            &[9000, 14_000],
            interpolation(F30),
        ),
        crossover("poly.geometric", 16..=1500, geometric(F30))
            .also(geometric(P26))
            .also(geometric(P60)),
        crossover("poly.taylor_shift", 3..=200, shift(F30)).also(shift(P60)),
    ]);
    all
}

/// Modulo a prepared polynomial of degree n.
fn modular_product(p: u64) -> Workload {
    Box::new(move |inputs, n| {
        let f = PolyModulus::new(&inputs.poly(p, n + 1)?)?;
        let (a, b) = (inputs.poly(p, n)?, inputs.poly(p, n)?);
        job(move || f.mul(&a, &b))
    })
}

/// Modulo a polynomial of degree n, which is prepared on the clock.
fn composition(p: u64) -> Workload {
    Box::new(move |inputs, n| {
        let (f, g, h) = (
            inputs.poly(p, n + 1)?,
            inputs.poly(p, n)?,
            inputs.poly(p, n)?,
        );
        job(move || PolyModulus::new(&f)?.compose(&g, &h))
    })
}

fn roots(p: u64) -> Workload {
    Box::new(move |inputs, n| {
        let f = Poly::from_roots(&inputs.ring(p)?, &inputs.points(p, n));
        job(move || f.roots())
    })
}

fn factor(p: u64) -> Workload {
    Box::new(move |inputs, n| {
        let f = inputs.poly(p, n + 1)?;
        job(move || f.factor())
    })
}

pub fn factoring() -> Vec<Probe> {
    let table = |(class, p)| {
        crossover(
            &format!("factor.{class}_table"),
            6..=600,
            modular_product(p),
        )
    };
    let mut all = Vec::from(WIDTHS.map(table));
    all.extend([
        table(CLASSES[0]).without("factor.narrow_table"),
        crossover("factor.spectra", 40..=200, modular_product(P60)).with("factor.wide_table", 0),
        around("factor.multiplier_table", &[20, 45, 90], composition(P26)).also(factor(P26)),
        among(
            "factor.single_split",
            &[0, 8, 14, 20],
            &[20, 60, 200],
            roots(P26),
        )
        .also(roots(P60)),
        crossover("factor.graeffe", 8..=300, roots(F30)),
        around("factor.baby_blocks", &[65, 90, 125, 180], factor(P26)).also(factor(F30)),
        among("factor.lean", &[1100], &[1150], factor(P60)).slow(),
        threaded("poly.parallel", &[1500, 5000, 16_000], evaluation(P26)),
        threaded("factor.parallel", &[100, 250, 650], factor(P26)),
    ]);
    all
}
