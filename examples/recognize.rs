//! Finds an integer polynomial that has a given decimal for an approximate root.
//!
//! A short vector in the lattice of the rows (e_i, 10^digits · α^i) is a relation among the powers
//! of α. Of its irreducible factors, the one that changes sign around the decimal is printed.
//!
//! `cargo run --release --example recognize 2.856463132680503431123327034989807666961 6`

use bezout::{BigInt, BigRational, Integers, Matrix, Poly, RationalPoly};

/// The square root of 2 plus the cube root of 3.
const EXAMPLE: &str = "2.856463132680503431123327034989807666961";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let decimal = arguments.next().unwrap_or(EXAMPLE.into());
    let degree: u8 = arguments.next().map_or(Ok(6), |word| word.parse())?;
    let degree = usize::from(degree);

    let z = Integers::new()?;
    let (whole, digits) = decimal.split_once('.').ok_or("expected a decimal point")?;
    let scale = z.pow(&10.into(), digits.len() as u64)?;
    let alpha = BigRational::new(z.parse_decimal(&[whole, digits].concat())?, scale.clone());

    let row = |i: usize| {
        let mut row = vec![BigInt::ZERO; degree + 2];
        row[i] = BigInt::ONE;
        row[degree + 1] = (alpha.pow(i as i32) * &scale).round().to_integer();
        row
    };
    let reduced = Matrix::from_rows(&z, (0..=degree).map(row).collect())?.lll();
    let relation = Poly::new(&z, reduced.entries()[..=degree].to_vec());

    let unit = BigRational::new(BigInt::ONE, scale);
    for (factor, _) in relation.factor()?.factors() {
        let f = RationalPoly::from(factor.clone());
        let product = f.evaluate(&(&alpha - &unit))? * f.evaluate(&(&alpha + &unit))?;
        if *product.numer() <= BigInt::ZERO {
            println!("{f} has a root within 10^-{} of it", digits.len());
            return Ok(());
        }
    }
    Err("no polynomial found; give more digits or another degree".into())
}
