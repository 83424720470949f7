//! Counts the spanning trees of a square grid, and finds its sandpile group.
//!
//! By Kirchhoff's theorem the count is the determinant of the Laplacian without one vertex. The
//! group, of that order, is the same matrix's cokernel, which its Smith form describes.
//!
//! `cargo run --release --example spanning_trees 8`

use bezout::{BigInt, Integers, Matrix};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let side: u8 = std::env::args().nth(1).map_or(Ok(8), |word| word.parse())?;
    let vertices = Vec::from_iter((0..side).flat_map(|i| (0..side).map(move |j| (i, j))));
    let adjacent = |a: &(u8, u8), b: &(u8, u8)| {
        matches!((a.0.abs_diff(b.0), a.1.abs_diff(b.1)), (0, 1) | (1, 0))
    };

    let (z, order) = (Integers::new()?, vertices.len().saturating_sub(1));
    let mut entries = Matrix::zero(&z, order, order)?.into_entries();
    for (i, a) in vertices[..order].iter().enumerate() {
        for (j, _) in vertices.iter().enumerate().filter(|(_, b)| adjacent(a, b)) {
            entries[i * order + i] += 1;
            if j < order {
                entries[i * order + j] -= 1;
            }
        }
    }
    let laplacian = Matrix::new(&z, order, order, entries)?;

    println!("spanning trees: {}", laplacian.det()?);
    println!("the sandpile group is the product of cyclic groups of these orders:");
    for order in laplacian.snf()?.iter().filter(|&d| *d != BigInt::ONE) {
        println!("  {order}");
    }
    Ok(())
}
