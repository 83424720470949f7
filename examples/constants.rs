//! Prints e and π to any number of digits, from hypergeometric series. Every digit is proven.
//!
//! `cargo run --release --example constants 1000000`

use bezout::sequence::HypergeometricSeries;
use bezout::{BigInt, Integers, Poly, Result, Ring};

/// Within 2 of e · `unit`, where `unit` is 10^`digits`.
fn e(z: &Integers, digits: usize, unit: &BigInt) -> Result<BigInt> {
    // After n terms of Σ 1/n! the rest is below 2/n!, and n! is above (n/e)^n.
    let is_enough = |n: f64| n * (n / std::f64::consts::E).log10() > digits as f64 + 2.0;
    let mut count = 16;
    while !is_enough(count as f64) {
        count += count / 64 + 1;
    }
    let [one, next] = [Poly::parse(z, "1")?, Poly::parse(z, "n + 1")?];
    HypergeometricSeries::new(one.clone(), one, next).scaled_sum(count, unit)
}

/// Within 2 of π · `unit`: π = 426880·√10005 / S, for the Chudnovskys' sum S.
fn pi(z: &Integers, digits: usize, unit: &BigInt) -> Result<BigInt> {
    let series = HypergeometricSeries::new(
        Poly::parse(z, "13591409 + 545140134n")?,
        Poly::parse(z, "-(6n + 1)(2n + 1)(6n + 5)")?,
        Poly::parse(z, "26680 * 640320^2 * (n + 1)^3")?,
    );
    // Each term gains 14 digits. The errors in the sum and in the root count for a few hundredths.
    let sum = series.scaled_sum(digits / 14 + 2, unit)?;
    let root = z.isqrt(&(z.mul(unit, unit) * 10_005))?;
    Ok(z.div_rem(&z.mul(&(root * 426_880), unit), &sum)?.0)
}

/// The digits of a constant, with as many guard digits as it takes to be sure of the last.
fn digits_of(
    z: &Integers,
    digits: usize,
    near: fn(&Integers, usize, &BigInt) -> Result<BigInt>,
) -> Result<String> {
    let power = |exponent: usize| z.pow(&10.into(), exponent as u64);
    let mut guard = 16;
    loop {
        let value = near(z, digits + guard, &power(digits + guard)?)?;
        let (floor, rest) = z.div_rem(&(value - 2), &power(guard)?)?;
        if rest + 4 < power(guard)? {
            let text = z.to_decimal(&floor);
            return Ok(format!("{}.{}", &text[..1], &text[1..]));
        }
        guard *= 2;
    }
}

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let digits: u32 = std::env::args()
        .nth(1)
        .map_or(Ok(60), |word| word.parse())?;
    let z = Integers::new()?;
    println!("e  = {}", digits_of(&z, digits as usize, e)?);
    println!("pi = {}", digits_of(&z, digits as usize, pi)?);
    Ok(())
}
