//! LLL on knapsack lattices. Reduced bases differ, so each is checked, in exact arithmetic.

use bezout::{BigInt, Integers};

use super::matrices::{Entries, unary};
use super::random::positive;
use super::{Operation, Section, US};
use crate::Fallible;
use crate::wire::{Decode, Encode};

pub fn add_rows(section: &mut Section) {
    (section.group(vec![20, 33, 48, 80, 120]).quick(50))
        .target(1.5, 2.0)
        .row("lll", "LLL on knapsack lattices", &LLL)
        .checked_by(check);
}

/// Row i is a weight of 10 bits per dimension, then the i-th unit vector.
const LLL: Operation = Operation {
    name: "lll",
    unit: "Dimension",
    draw: |_, rng, _, size| {
        let mut entries = Vec::new();
        for i in 0..size.n {
            entries.push(positive(rng, 10 * size.n));
            entries.extend((0..size.n).map(|j| BigInt::from(u8::from(i == j))));
        }
        Ok((size.n as u64 + 1, entries).encode())
    },
    rust: &[(US, |e, p| {
        unary(&Integers::with_engine(e), p, |a| Ok(a.lll()))
    })],
};

fn dot(a: &[BigInt], b: &[BigInt]) -> BigInt {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

/// Whether the answer is a basis of the knapsack lattice, reduced with δ = 0.99 and η = 0.51.
fn check(mut input: &[u64], mut answer: &[u64]) -> Fallible<()> {
    let (width, knapsack) = Entries::<BigInt>::read(&mut input);
    let (columns, basis) = Entries::<BigInt>::read(&mut answer);
    if (columns, basis.len()) != (width, knapsack.len()) {
        return Err("a basis of another shape".into());
    }
    let weights: Vec<_> = knapsack.into_iter().step_by(width as usize).collect();
    let rows: Vec<_> = basis.chunks(width as usize).collect();
    if rows.iter().any(|row| row[0] != dot(&row[1..], &weights)) {
        return Err("a vector outside the lattice".into());
    }
    // Gram–Schmidt without fractions: d[i] is the Gram determinant of the first i rows, and
    // lambda[i][j] is d[j + 1] times the coefficient μ of row i on row j.
    let (mut d, mut lambda) = (vec![BigInt::from(1)], Vec::<Vec<BigInt>>::new());
    for (i, row) in rows.iter().enumerate() {
        lambda.push(Vec::new());
        for j in 0..=i {
            let step = |u, k: usize| (u * &d[k + 1] - &lambda[i][k] * &lambda[j][k]) / &d[k];
            let next = (0..j).fold(dot(row, rows[j]), step);
            lambda[i].push(next);
        }
        d.push(lambda[i][i].clone());
        let own = &lambda[i];
        if d[i + 1] == BigInt::ZERO {
            return Err("dependent vectors".into());
        } else if (0..i).any(|j| own[j].magnitude() * 100u8 > d[j + 1].magnitude() * 51u8) {
            return Err("a basis that is not size-reduced".into());
        } else if i > 0 && (&d[i + 1] * &d[i - 1] + own[i - 1].pow(2)) * 100 < d[i].pow(2) * 99 {
            return Err("a basis that fails Lovász's condition".into());
        }
    }
    if d[rows.len()] != dot(&weights, &weights) + 1 {
        return Err("a basis of a sublattice".into());
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_reduced_basis_of_the_lattice_passes() {
        let encode = |entries: [i32; 6]| (3, entries.map(BigInt::from).to_vec()).encode();
        let knapsack = encode([10, 1, 0, 11, 0, 1]);
        let verdict = |basis| check(&knapsack, &encode(basis)).map_err(|why| why.to_string());
        assert_eq!(verdict([1, -1, 1, 7, 4, -3]), Ok(()));
        for (basis, why) in [
            ([1, -1, 1, 8, 4, -3], "outside"),
            ([1, -1, 1, 2, -2, 2], "dependent"),
            ([1, -1, 1, 8, 3, -2], "size-reduced"),
            ([7, 4, -3, 1, -1, 1], "Lovász"),
            ([1, -1, 1, 14, 8, -6], "sublattice"),
        ] {
            assert!(verdict(basis).unwrap_err().contains(why), "{why}");
        }
    }
}
