//! Encodes a message in a Reed–Solomon code, damages a third of the codeword, and decodes it.
//!
//! The decoder is Gao's: it interpolates what was received, and stops Euclid's algorithm
//! midway, at a cofactor that vanishes at the errors. Every step is quasi-linear.
//!
//! `cargo run --release --example reed_solomon 'any text'`

use bezout::{Poly, Zn};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::env::args()
        .nth(1)
        .unwrap_or("Never wrong, however noisy.".into());
    let field = Zn::new(998_244_353)?;
    let message = Poly::new(&field, text.bytes().map(u64::from).collect());

    // With 3k values of a polynomial of degree below k, any k errors can be corrected.
    let k = text.len().max(1);
    let points = Vec::from_iter(0..3 * k as u64);
    let mut received = message.evaluate_many(&points);
    for value in received.iter_mut().step_by(3) {
        *value = (*value + 12_345) % field.modulus();
    }

    let through_all = Poly::interpolate(&field, &points, &received)?;
    let vanishing = Poly::from_roots(&field, &points);
    let (numerator, locator, _) = through_all.remainder_below(&vanishing, 2 * k)?;
    let (decoded, remainder) = numerator.div_rem(&locator)?;
    if !remainder.is_zero() {
        return Err("too many errors".into());
    }

    let bytes = decoded.coefficients().iter().map(|&c| u8::try_from(c));
    println!("errors corrected: {}", locator.roots()?.len());
    println!("{}", String::from_utf8(bytes.collect::<Result<_, _>>()?)?);
    Ok(())
}
