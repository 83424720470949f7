//! How far the transform is from the machine's limit: its time per butterfly, over that of the same
//! arithmetic on values that stay in registers. Run it with `cargo bench --bench limit`.

use std::hint::black_box;
use std::time::Instant;

use bezout::ntt::{Plan, Word};
use bezout::word::fourier_prime;
use bezout::{Engine, Result};

/// Butterflies in one sample, about.
const BUTTERFLIES: usize = 1 << 24;

fn nanoseconds(work: impl FnOnce() -> Result<()>) -> Result<f64> {
    let start = Instant::now();
    work().map(|()| start.elapsed().as_secs_f64() * 1e9)
}

fn row<W: Word + TryFrom<u64>>(bits: u32) -> Result<()> {
    let word = |value: u64| W::try_from(value).ok().expect("the prime fits the word");
    let (p, _) = fourier_prime(bits, 23)?;
    print!("| {bits} bits |");
    for log in [10, 22] {
        let (plan, each) = (Plan::cyclic(word(p), 1 << log)?, log << (log - 1));
        let mut padded: Vec<W> = (0..(1 << log) + 16).map(|i| word(i * i % p)).collect();
        let start = padded.as_ptr().align_offset(64);
        let (values, calls) = (&mut padded[start..][..1 << log], BUTTERFLIES.div_ceil(each));
        let (mut real, mut bare) = (f64::MAX, f64::MAX);
        for _ in 0..20 {
            real = real.min(nanoseconds(|| {
                (0..calls).try_for_each(|_| plan.forward(black_box(values)))
            })?);
            bare = bare.min(nanoseconds(|| plan.spin(black_box(values), calls * each))?);
        }
        print!(
            " {:.3} ns | {:.2} |",
            real / (calls * each) as f64,
            real / bare
        );
    }
    println!();
    Ok(())
}

fn main() -> Result<()> {
    println!("Back end `{}`\n", Engine::shared()?.backend());
    println!("| Prime | Butterfly at 2^10 | Over the bare loop | At 2^22 | Over the bare loop |");
    println!("|---|--:|--:|--:|--:|");
    row::<u32>(30)?;
    row::<u64>(48)?;
    row::<u64>(50)
}
