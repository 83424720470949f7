//! Polynomials over Z: products, resultants and factoring.

use bezout::poly::MulAlgorithm;
use bezout::{BigInt, BigRational, Bivariate, Cutoff, Integers, Poly, RationalPoly, Result};

use crate::tune::probe::{Probe, among, around, crossover, threaded};
use crate::tune::workload::{Inputs, Job, Workload, job};

/// An operation on polynomials of the two lengths that go with n.
fn pair<T: std::fmt::Debug + 'static>(
    bits: usize,
    lengths: fn(usize) -> [usize; 2],
    operation: fn(&Poly<Integers>, &Poly<Integers>) -> T,
) -> Workload {
    Box::new(move |inputs, n| {
        let [a, b] = lengths(n).map(|len| inputs.integer_poly(len, bits));
        job(move || operation(&a, &b))
    })
}

fn product(bits: usize) -> Workload {
    pair(bits, |n| [n, n], Poly::try_mul)
}

pub fn products() -> Vec<Probe> {
    let key = |name| format!("integer_product.{name}");
    let karatsuba = pair(100, |n| [n, n], |a, b| a.mul_by(b, MulAlgorithm::Karatsuba));
    let lopsided = pair(100, |n| [n, 10], Poly::try_mul);
    let mut all = vec![
        crossover(&key("word_transform"), 16..=600, product(16)),
        crossover(&key("double_word"), 8..=400, product(50)),
        around(&key("karatsuba"), &[70, 110, 180], karatsuba),
        among(&key("block"), &[1024, 4096, 16_384], &[20_000], lopsided),
        among(
            &key("fermat"),
            &[20_000, Cutoff::NEVER],
            &[16],
            product(30_000),
        ),
    ];
    for cost in [
        "term", "digits", "table", "residue", "level", "prime", "limb",
    ] {
        let probe = around(&key(cost), &[3, 6, 11, 24, 60], product(130));
        all.push(
            [500, 2000, 5000, 14_000]
                .map(product)
                .into_iter()
                .fold(probe, Probe::also),
        );
    }
    all
}

/// Of degree n.
fn resultant(bits: usize) -> Workload {
    pair(bits, |n| [n + 1; 2], |a, b| a.resultant(b))
}

/// Modulo a prime, of degree n in y and 1 in x.
fn eliminant() -> Workload {
    Box::new(|inputs, n| {
        let ring = inputs.ring(super::P26)?;
        let mut draw = |len| {
            let rows = inputs.points(ring.modulus(), (n + 1) * len);
            Bivariate::new(&ring, rows.chunks(len).map(Vec::from).collect())
        };
        let (a, b) = (draw(2), draw(1));
        job(move || a.resultant(&b))
    })
}

fn division(bits: usize) -> Workload {
    pair(bits, |n| [2 * n - 1, n], Poly::pseudo_div_rem)
}

fn shift(bits: usize) -> Workload {
    pair(bits, |n| [n + 1, 1], |f, _| f.taylor_shift(&3.into()))
}

/// Of n integers, which are or are not the values of a polynomial over Z.
fn interpolation(is_integral: bool) -> Workload {
    Box::new(move |inputs, n| {
        let points: Vec<_> = (0..n).map(BigInt::from).collect();
        let values = match is_integral {
            true => inputs.integer_poly(n, 64).evaluate_many(&points)?,
            false => inputs.integers(n, 64),
        };
        let [points, values] =
            [points, values].map(|all| Vec::from_iter(all.into_iter().map(BigRational::from)));
        let z = inputs.z.clone();
        job(move || RationalPoly::interpolate(&z, &points, &values))
    })
}

/// Of two factors of this degree, to this many digits.
fn lift(inputs: &mut Inputs, degree: usize, digits: usize) -> Result<Job> {
    const PRIME: u64 = (1 << 30) - 35;
    let factors = [
        inputs.poly(PRIME, degree + 1)?,
        inputs.poly(PRIME, degree + 1)?,
    ];
    let image = factors[0].try_mul(&factors[1])?;
    let f = Poly::new(
        &inputs.z,
        image.coefficients().iter().map(|&c| c.into()).collect(),
    );
    job(move || f.lift_factors(&factors, digits as u64))
}

/// Factoring a product of shifted Swinnerton-Dyer polynomials, one for each bit of the degree n.
/// Modulo any prime it has at least n / 2 factors.
fn recombination() -> Workload {
    Box::new(|inputs, n| {
        let z = inputs.z.clone();
        let poly = |all: &[i32]| Poly::new(&z, all.iter().map(|&c| c.into()).collect());
        let (mut f, mut factor) = (poly(&[1]), RationalPoly::from(poly(&[0, 1])));
        for (bit, prime) in (1..=n.ilog2()).zip([2, 3, 5, 7, 11, 13, 17]) {
            factor = factor.composed_sum(&poly(&[-prime, 0, 1]).into())?;
            if n >> bit & 1 == 1 {
                f = f.try_mul(&factor.numerator().taylor_shift(&inputs.natural(3))?)?;
            }
        }
        job(move || f.factor())
    })
}

pub fn probes() -> Vec<Probe> {
    let lopsided = pair(16, |n| [4 * n + 4, 4], |a, b| a.resultant(b));
    let by_degree = |digits| -> Workload { Box::new(move |inputs, n| lift(inputs, n, digits)) };
    let by_digits = |degree| -> Workload { Box::new(move |inputs, n| lift(inputs, degree, n)) };
    vec![
        crossover("integer_poly.modular_resultant", 2..=24, resultant(64)).also(resultant(1000)),
        among(
            "integer_poly.leap_leaf",
            &[16, 32, 64],
            &[400],
            resultant(2),
        )
        .slow(),
        around("integer_poly.leaps", &[150, 220, 300, 420], resultant(2)).slow(),
        crossover("integer_poly.lanes", 100..=8000, resultant(2)).slow(),
        // These operands have no structure, so timing alone would put off the search for it.
        among(
            "integer_poly.structure",
            &[1 << 14],
            &[20, 28],
            resultant(500),
        ),
        around("integer_poly.lopsided", &[150, 220, 300, 420], lopsided),
        crossover("integer_poly.half_gcd", 100..=2000, eliminant()).slow(),
        crossover("integer_poly.modular_division", 2..=100, division(32)).also(division(300)),
        crossover("integer_poly.modular_shift", 6..=400, shift(32)).also(shift(500)),
        crossover(
            "integer_poly.modular_interpolation",
            2..=64,
            interpolation(true),
        )
        .also(interpolation(false)),
        crossover("integer_factor.lift_transform", 3..=200, by_degree(30)),
        around(
            "integer_factor.lift_newton",
            &[150, 230, 350],
            by_digits(12),
        )
        .slow(),
        among(
            "integer_factor.knapsack",
            &[8, 10, 13, 16],
            &[16, 22, 28, 32],
            recombination(),
        ),
        among(
            "integer_factor.precise_lattice",
            &[32],
            &[64],
            recombination(),
        ),
        threaded("multimod.parallel", &[60, 200, 700, 2000], product(500)).also(pair(
            64,
            |n| [n.isqrt() * 2; 2],
            |a, b| a.resultant(b),
        )),
        threaded(
            "integer_factor.parallel",
            &[10, 30, 100, 300],
            by_degree(20),
        ),
    ]
}
