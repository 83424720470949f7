//! Big integers.

use bezout::{Integers, Result, Ring};
use criterion::Criterion;

use crate::operands::{integer, time};

pub fn bench(c: &mut Criterion) -> Result<()> {
    let z = Integers::new()?;
    for bits in [1000, 30_000, 1_000_000] {
        let name = |operation| format!("integer/{operation}/{bits}");
        let one = |rng: &mut _| integer(rng, bits);
        let two = |rng: &mut _| (one(rng), one(rng));
        let long_and_short = |rng: &mut _| (integer(rng, 2 * bits), one(rng));
        let text = |rng: &mut _| z.to_decimal(&one(rng));
        time(c, name("mul"), two, |(a, b)| z.mul(a, b));
        time(c, name("div-rem"), long_and_short, |(a, b)| {
            z.div_rem(a, b).unwrap()
        });
        time(c, name("gcd"), two, |(a, b)| z.gcd(a, b));
        time(c, name("to-decimal"), one, |a| z.to_decimal(a));
        time(c, name("parse-decimal"), text, |text| {
            z.parse_decimal(text).unwrap()
        });
    }
    Ok(())
}
