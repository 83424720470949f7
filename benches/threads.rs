//! What threads gain and cost, and how smooth the product is past a power of two.
//!
//! `cargo bench --bench threads -- [WORD...] [section.name=VALUE...]` runs the rows whose names hold
//! one of the words, with those cutoffs. Contestants take turns, and each one's best time counts.
//! Where cores differ in speed, run the `small` rows on one: `taskset -c 0`.

use std::hint::black_box;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use bezout::{BigInt, BigUint, Engine, Integers, Matrix, Poly, Result, Ring, Zn};
use rayon::{ThreadPool, ThreadPoolBuilder};

const F: u64 = 998_244_353;
const P26: u64 = 67_108_879;
const P60: u64 = (1 << 60) - 93;

/// Makes so many calls, and returns the seconds for each.
type Work = Box<dyn Fn(usize) -> f64 + Sync>;

/// Every sample's last answer must be the same.
fn work<I: Sync + 'static, T: PartialEq + Send + Sync + 'static>(
    input: I,
    task: fn(&I) -> T,
) -> Work {
    let first = OnceLock::new();
    Box::new(move |count| {
        let start = Instant::now();
        (1..count).for_each(|_| drop(black_box(task(black_box(&input)))));
        let (answer, seconds) = (task(&input), start.elapsed().as_secs_f64());
        if let Err(answer) = first.set(answer) {
            assert!(first.get() == Some(&answer), "the answers differ");
        }
        seconds / count as f64
    })
}

/// The source of random operands.
struct Inputs {
    engine: Engine,
    state: u64,
}

impl Inputs {
    fn words(&mut self, len: usize) -> Vec<u64> {
        let next = |_| {
            self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
            let wide = u128::from(self.state) * u128::from(self.state ^ 0xd1b5_4a32_d192_ed03);
            (wide >> 64) as u64 ^ wide as u64
        };
        (0..len).map(next).collect()
    }

    fn integers(&mut self, len: usize, bits: usize) -> Vec<BigInt> {
        let next = |_| {
            let halves = self.words(bits.div_ceil(32)).into_iter();
            let value = BigUint::new(halves.map(|word| word as u32).collect());
            BigInt::from(value >> (bits.next_multiple_of(32) - bits)) - (BigInt::ONE << (bits - 1))
        };
        (0..len).map(next).collect()
    }

    fn zn(&self, p: u64) -> Zn {
        Zn::with_engine(p, &self.engine).expect("the modulus is above 1")
    }

    fn z(&self) -> Integers {
        Integers::with_engine(&self.engine)
    }

    fn poly(&mut self, p: u64, len: usize) -> Poly<Zn> {
        Poly::new(&self.zn(p), self.words(len))
    }

    fn integer_polys<const N: usize>(&mut self, len: usize, bits: usize) -> [Poly<Integers>; N] {
        [(); N].map(|()| Poly::new(&self.z(), self.integers(len, bits)))
    }

    fn matrix(&mut self, p: u64, n: usize) -> Matrix<Zn> {
        Matrix::new(&self.zn(p), n, n, self.words(n * n)).expect("the entries fit")
    }

    fn integer_matrix(&mut self, n: usize, bits: usize) -> Matrix<Integers> {
        Matrix::new(&self.z(), n, n, self.integers(n * n, bits)).expect("the entries fit")
    }

    fn product(&mut self, p: u64, n: usize) -> Work {
        work([self.poly(p, n), self.poly(p, n)], |[f, g]| f.try_mul(g))
    }
}

/// A task, with its large size and its small one.
type Row = (&'static str, [usize; 2], fn(&mut Inputs, usize) -> Work);

const ROWS: &[Row] = &[
    ("gcd over Z, 1000 bits", [2000, 10], |i, n| {
        let [a, b, c] = i.integer_polys(n, 1000);
        work([a * &c, b * &c], |[f, g]| f.gcd(g))
    }),
    ("det over Z, 32 bits", [400, 10], |i, n| {
        work(i.integer_matrix(n, 32), |a| a.det())
    }),
    ("det over Z, 1000 bits", [60, 4], |i, n| {
        work(i.integer_matrix(n, 1000), |a| a.det())
    }),
    ("resultant over Z, 64 bits", [500, 10], |i, n| {
        work(i.integer_polys(n, 64), |[f, g]| f.resultant(g))
    }),
    ("matrix product mod P26", [1200, 16], |i, n| {
        work(i.matrix(P26, n), |a| a.try_mul(a))
    }),
    ("matrix product mod P60", [800, 16], |i, n| {
        work(i.matrix(P60, n), |a| a.try_mul(a))
    }),
    ("matrix product over Z, 256 bits", [300, 4], |i, n| {
        work(i.integer_matrix(n, 256), |a| a.try_mul(a))
    }),
    ("det mod P26", [1500, 16], |i, n| {
        work(i.matrix(P26, n), |a| a.det())
    }),
    ("poly product mod F", [1_000_000, 500], |i, n| {
        i.product(F, n)
    }),
    ("poly product mod P26", [1_000_000, 16], |i, n| {
        i.product(P26, n)
    }),
    ("poly product mod P60", [1_000_000, 100], |i, n| {
        i.product(P60, n)
    }),
    ("integer product, bits", [50_000_000, 10_000], |i, n| {
        work((i.z(), i.integers(2, n)), |(z, x)| z.mul(&x[0], &x[1]))
    }),
    ("factoring mod P26", [3000, 30], |i, n| {
        work(i.poly(P26, n + 1), |f| f.factor())
    }),
    ("factoring mod P60", [2000, 10], |i, n| {
        work(i.poly(P60, n + 1), |f| f.factor())
    }),
    ("factoring over Z, 64 bits", [1500, 20], |i, n| {
        let [a, b, c] = i.integer_polys(n / 3 + 1, 64);
        work(a * b * c, |f| f.factor())
    }),
    ("gcd mod P26", [100_000, 100], |i, n| {
        work([i.poly(P26, n + 1), i.poly(P26, n)], |[f, g]| f.gcd(g))
    }),
    ("evaluation mod P26", [200_000, 100], |i, n| {
        work((i.poly(P26, n), i.words(n)), |(f, points)| {
            f.evaluate_many(points)
        })
    }),
];

/// Each contestant's least time, over at least three rounds and so many milliseconds.
fn race<const N: usize>(milliseconds: u64, contestants: [&dyn Fn() -> f64; N]) -> [f64; N] {
    let (start, mut best, mut rounds) = (Instant::now(), [f64::MAX; N], 0);
    while rounds < 3 || start.elapsed() < Duration::from_millis(milliseconds) {
        for (best, contestant) in best.iter_mut().zip(contestants) {
            *best = best.min(contestant());
        }
        rounds += 1;
    }
    best
}

/// How many calls make a sample of about a millisecond.
fn calls(work: &Work) -> usize {
    work(1);
    (1e-3 / work(1)) as usize + 1
}

fn pool(threads: usize) -> ThreadPool {
    let pool = ThreadPoolBuilder::new().num_threads(threads);
    pool.build().expect("threads can be started")
}

fn main() -> Result<()> {
    let (mut engine, mut words) = (Engine::shared()?.clone(), Vec::new());
    for word in std::env::args().skip(1).filter(|word| word != "--bench") {
        match word.split_once('=') {
            Some((name, value)) => {
                engine = engine.with_cutoff(name, value.parse().expect("a number"))?
            }
            None => words.push(word),
        }
    }
    let is_wanted = |name: &str| words.is_empty() || words.iter().any(|word| name.contains(word));
    let (inputs, [one, other]) = (&mut Inputs { engine, state: 0 }, [pool(1), pool(1)]);
    let alone = |count, work: &Work| one.install(|| work(count));

    // The calls on two threads come from outside the pool, as a program's do.
    let two = ThreadPoolBuilder::new().num_threads(2).build_global();
    two.expect("threads can be started");
    for &(name, [size, _], make) in ROWS {
        if is_wanted(&format!("large {name}")) {
            let work = &make(inputs, size);
            let copies = || {
                std::thread::scope(|scope| {
                    let second = scope.spawn(|| other.install(|| work(1)));
                    alone(1, work).max(second.join().expect("the copy ends"))
                })
            };
            let [one, copies, two] = race(800, [&|| alone(1, work), &copies, &|| work(1)]);
            println!(
                "large {name:32} {size:9} {:8.1} ms; two copies gain {:.2}, two threads {:.2}",
                one * 1e3,
                2.0 * one / copies,
                one / two
            );
        }
    }

    for &(name, [_, size], make) in ROWS {
        if is_wanted(&format!("small {name}")) {
            let work = &make(inputs, size);
            let count = calls(work);
            let [one, two] = race(100, [&|| alone(count, work), &|| work(count)]);
            println!(
                "small {name:32} {size:9} {:8.2} us; with threads allowed {:+.1}%",
                one * 1e6,
                100.0 * (two / one - 1.0)
            );
        }
    }

    for (name, p) in [("F", F), ("P26", P26), ("P60", P60)] {
        if is_wanted(&format!("steps mod {name}")) {
            print!("steps mod {name:3}, length 2^k + 1 over 2^k:");
            for k in 10..=20 {
                let [even, odd] = &[0, 1].map(|more| inputs.product(p, (1 << k) + more));
                let count = one.install(|| calls(even));
                let [even, odd] = race(30, [&|| alone(count, even), &|| alone(count, odd)]);
                print!(" {k}: {:+.0}%", 100.0 * (odd / even - 1.0));
            }
            println!();
        }
    }
    Ok(())
}
