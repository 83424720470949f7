//! What tuning achieves: the choosers against the best named algorithm, and one profile against
//! another. `cargo bench --bench tuning` first runs `bezout tune --quick` twice; with
//! `-- A.toml B.toml` it takes those profiles. All is timed on one thread.

use std::error::Error;
use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use bezout::matrix::CharpolyAlgorithm;
use bezout::{BigInt, BigUint, Engine, Integers, Matrix, Poly, Profile, Ring, Zn, matrix, poly};
use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::{RngExt, SeedableRng};

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;
type Call = Box<dyn Fn()>;

const MODULI: [(&str, u64); 5] = [
    ("17", 17),
    ("F", 998_244_353),
    ("P26", 67_108_879),
    ("P50", (1 << 50) - 27),
    ("P60", (1 << 60) - 93),
];

fn call<T>(work: impl Fn() -> T + 'static) -> Call {
    Box::new(move || drop(black_box(work())))
}

fn residues(random: &mut Random, ring: &Zn, len: usize) -> Vec<u64> {
    Vec::from_iter((0..len).map(|_| random.random_range(1..ring.modulus())))
}

fn integer(random: &mut Random, bits: usize) -> BigInt {
    BigUint::new((0..bits.div_ceil(32)).map(|_| random.random()).collect()).into()
}

/// The seconds of each contestant: the best of interleaved samples. While `is_open` holds of them,
/// they get a few more rounds, each on a fresh copy of the operands.
fn race(make: &dyn Fn() -> Result<Vec<Call>>, is_open: fn(&[f64]) -> bool) -> Result<Vec<f64>> {
    let mut best = Vec::new();
    for _ in 0..20 {
        let calls = make()?;
        best.resize(calls.len(), f64::MAX);
        for round in 0..3 {
            for (call, best) in calls.iter().zip(&mut best) {
                let count = if round == 0 {
                    1
                } else {
                    (1e-4 / *best).max(1.0) as u32
                };
                let start = Instant::now();
                (0..count).for_each(|_| call());
                *best = best.min(start.elapsed().as_secs_f64().max(1e-8) / f64::from(count));
            }
        }
        if !is_open(&best) {
            break;
        }
    }
    Ok(best)
}

fn sizes(least: usize, most: usize, step: f64) -> impl Iterator<Item = usize> {
    let next = move |&n: &usize| Some((n + 1).max((n as f64 * step) as usize));
    std::iter::successors(Some(least), next).take_while(move |&n| n <= most)
}

/// `make` gives the chooser, and then each named algorithm.
fn sweep(
    name: &str,
    [least, most]: [usize; 2],
    make: &dyn Fn(usize) -> Result<Vec<Call>>,
) -> Result<()> {
    let ratio = |times: &[f64]| times[0] / times[1..].iter().copied().fold(f64::MAX, f64::min);
    let is_open = |times: &[f64]| times[1..].iter().any(|time| times[0] > 1.05 * time);
    let mut ratios = Vec::new();
    for n in sizes(least, most, 1.17) {
        ratios.push((ratio(&race(&|| make(n), is_open)?), n));
    }
    let misses = ratios.iter().filter(|(ratio, _)| *ratio > 1.1).count();
    let (worst, at) = ratios.iter().max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    let count = ratios.len();
    println!("| {name} | {least} to {most} | {worst:.2} | {at} | {misses} of {count} |");
    Ok(())
}

fn products<R: Ring + 'static>(a: Poly<R>, b: Poly<R>) -> Vec<Call> {
    use poly::MulAlgorithm::{Karatsuba, Schoolbook, Transform};
    let contestant = |named| {
        let (a, b) = (a.clone(), b.clone());
        match named {
            None => call(move || a.try_mul(&b)),
            Some(named) => call(move || a.mul_by(&b, named)),
        }
    };
    [None, Some(Schoolbook), Some(Karatsuba), Some(Transform)]
        .map(contestant)
        .into()
}

fn choosers(engine: &Engine) -> Result<()> {
    println!("| Chooser | Sizes | Worst time over the best named | At | Sizes above 1.10 |");
    println!("|---|---|--:|--:|--:|");
    let (z, random) = (Integers::with_engine(engine), || Random::seed_from_u64(1));
    for (name, p) in MODULI {
        let ring = Zn::with_engine(p, engine)?;
        sweep(&format!("Product mod {name}"), [2, 3000], &|n| {
            let random = &mut random();
            let [a, b] = [n; 2].map(|n| Poly::new(&ring, residues(random, &ring, n)));
            Ok(products(a, b))
        })?;
    }
    for (bits, most) in [(20, 500), (200, 300), (2000, 80)] {
        sweep(&format!("Product in Z[x], {bits} bits"), [2, most], &|n| {
            let random = &mut random();
            let mut draw = |_| integer(random, bits) >> (bits.next_multiple_of(32) - bits);
            let [a, b] = [n; 2].map(|n| Poly::new(&z, (0..n).map(&mut draw).collect()));
            Ok(products(a, b))
        })?;
    }
    for (name, p, most) in [("P26", MODULI[2].1, 750), ("P60", MODULI[4].1, 450)] {
        let ring = Zn::with_engine(p, engine)?;
        let square = |n| Matrix::new(&ring, n, n, residues(&mut random(), &ring, n * n));
        sweep(&format!("Matrix product mod {name}"), [4, most], &|n| {
            use matrix::MulAlgorithm::{Classical, Strassen};
            let contestant = |named| {
                let (a, b) = (square(n)?, square(n)?);
                Ok(match named {
                    None => call(move || a.try_mul(&b)),
                    Some(named) => call(move || a.mul_by(&b, named)),
                })
            };
            [None, Some(Classical), Some(Strassen)]
                .map(contestant)
                .into_iter()
                .collect()
        })?;
        sweep(
            &format!("Characteristic polynomial mod {name}"),
            [3, 100],
            &|n| {
                use CharpolyAlgorithm::{BlockKrylov, Hessenberg};
                let contestant = |named| {
                    let a = square(n)?;
                    Ok(match named {
                        None => call(move || a.charpoly()),
                        Some(named) => call(move || a.charpoly_by(named)),
                    })
                };
                [None, Some(Hessenberg), Some(BlockKrylov)]
                    .map(contestant)
                    .into_iter()
                    .collect()
            },
        )?;
    }
    Ok(())
}

/// Each with its least and greatest size. The first seven are modulo a prime.
const TASKS: [(&str, usize, usize); 12] = [
    ("Product", 4, 10_000),
    ("Division", 4, 10_000),
    ("Gcd", 8, 4000),
    ("Evaluation", 16, 4000),
    ("Factoring", 10, 300),
    ("Matrix product", 4, 300),
    ("Determinant", 4, 300),
    ("Integer product", 2, 5000),
    ("Integer division", 2, 5000),
    ("Integer gcd", 4, 2000),
    ("Product in Z[x]", 2, 1000),
    ("Resultant over Z", 3, 100),
];

fn task(name: &str, engine: &Engine, p: u64, n: usize) -> Result<Call> {
    let (ring, z) = (Zn::with_engine(p, engine)?, Integers::with_engine(engine));
    let random = &mut Random::seed_from_u64(n as u64);
    let [f, g, h] = [n, n, 2 * n].map(|len| Poly::new(&ring, residues(random, &ring, len)));
    let [a, b, c] = [n, n, 2 * n].map(|limbs| integer(random, 64 * limbs));
    let [u, v] = [n; 2].map(|n| Poly::new(&z, (0..n).map(|_| integer(random, 128)).collect()));
    let mut square = || Matrix::new(&ring, n, n, residues(random, &ring, n * n));
    Ok(match name {
        "Product" => call(move || f.try_mul(&g)),
        "Division" => call(move || h.div_rem(&f)),
        "Gcd" => call(move || f.gcd(&g)),
        "Evaluation" => call(move || f.evaluate_many(g.coefficients())),
        "Factoring" => call(move || f.factor()),
        "Matrix product" => square().map(|a| call(move || a.try_mul(&a)))?,
        "Determinant" => square().map(|a| call(move || a.det()))?,
        "Integer product" => call(move || z.mul(&a, &b)),
        "Integer division" => call(move || z.div_rem(&c, &a)),
        "Integer gcd" => call(move || z.gcd(&a, &b)),
        "Product in Z[x]" => call(move || u.try_mul(&v)),
        _ => call(move || u.resultant(&v)),
    })
}

/// The engines have the first profile, the second, and the built-in one.
fn agreement(engines: &[Engine; 3]) -> Result<()> {
    println!(
        "| Task | Second over first, mean | Furthest | At | Sizes beyond 5% | Built-in over first |"
    );
    println!("|---|--:|--:|--:|--:|--:|");
    for (i, (name, least, most)) in TASKS.into_iter().enumerate() {
        let mut logs = Vec::new();
        for (_, p) in [1, 2, 4]
            .map(|k| MODULI[k])
            .into_iter()
            .take(if i < 7 { 3 } else { 1 })
        {
            for n in sizes(least, most, 1.6) {
                let make = || {
                    engines
                        .iter()
                        .map(|engine| task(name, engine, p, n))
                        .collect()
                };
                let times = race(&make, |times| (times[1] / times[0]).ln().abs() > 0.03)?;
                logs.push(([1, 2].map(|k| (times[k] / times[0]).ln()), n));
            }
        }
        let count = logs.len();
        let mean = |k: usize| (logs.iter().map(|x| x.0[k]).sum::<f64>() / count as f64).exp();
        let misses = logs.iter().filter(|x| x.0[0].abs() > 1.05f64.ln()).count();
        let furthest = logs
            .iter()
            .max_by(|a, b| a.0[0].abs().total_cmp(&b.0[0].abs()));
        let (furthest, at) = furthest.map(|(logs, n)| (logs[0].exp(), n)).unwrap();
        let (second, built_in) = (mean(0), mean(1));
        println!(
            "| {name} | {second:.3} | {furthest:.2} | {at} | {misses} of {count} | {built_in:.3} |"
        );
    }
    Ok(())
}

fn main() -> Result<()> {
    let mut paths = Vec::from_iter(std::env::args().skip(1).filter(|word| word != "--bench"));
    while paths.len() < 2 {
        let path = format!("{}/quick-{}.toml", env!("CARGO_TARGET_TMPDIR"), paths.len());
        let mut tune = Command::new(env!("CARGO_BIN_EXE_bezout"));
        if !(tune
            .args(["tune", "--quick", "--time", "--output", &path])
            .status()?)
        .success()
        {
            return Err("the tuner failed".into());
        }
        paths.push(path);
    }
    let built_in = Engine::shared()?.clone();
    let tuned = |path: &str| -> Result<Engine> {
        let profile: Profile = std::fs::read_to_string(path)?.parse()?;
        Ok(built_in.clone().with_profile(&profile))
    };
    let engines = [tuned(&paths[0])?, tuned(&paths[1])?, built_in];
    println!("\nBack end `{}`\n", engines[0].backend());
    let alone = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    alone.install(|| choosers(&engines[0]))?;
    println!();
    alone.install(|| agreement(&engines))
}
