//! Bounds that say how many primes are enough. Each is a number of bits b with |x| < 2^b, found in
//! integer arithmetic that only ever rounds up.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::word::wide;

/// mantissa · 2^exponent, where the mantissa is kept at most 2^32.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate<const UP: bool> {
    mantissa: u64,
    exponent: u64,
}

impl<const UP: bool> Estimate<UP> {
    pub(super) const ONE: Self = Self {
        mantissa: 1,
        exponent: 0,
    };

    /// value · 2^exponent, rounded up or down.
    fn new(value: u128, exponent: u64) -> Self {
        let shift = 96u32.saturating_sub(value.leading_zeros());
        let mantissa = (value >> shift) as u64 + u64::from(UP && value.trailing_zeros() < shift);
        Self {
            mantissa,
            exponent: exponent + u64::from(shift),
        }
    }

    /// The product by word · 2^exponent.
    pub(super) fn times(self, word: u64, exponent: u64) -> Self {
        Self::new(
            u128::from(self.mantissa) * u128::from(word),
            self.exponent + exponent,
        )
    }

    /// The length in bits.
    pub(super) fn bits(self) -> u64 {
        self.mantissa
            .checked_ilog2()
            .map_or(0, |log| u64::from(log) + 1 + self.exponent)
    }
}

/// The bits of the largest absolute value.
pub(crate) fn height_bits(values: &[BigInt]) -> u64 {
    let size = |value: &BigInt| {
        let mut limbs = value.iter_u64_digits();
        (limbs.len() as u128) << 64 | u128::from(limbs.next_back().unwrap_or(0))
    };
    match values.iter().map(size).max() {
        None | Some(0) => 0,
        Some(size) => 64 * (size >> 64) as u64 - u64::from((size as u64).leading_zeros()),
    }
}

/// The sum of the squares, from the top 32 bits of the largest.
fn squared_norm<'a>(values: impl IntoIterator<Item = &'a BigInt> + Clone) -> Estimate<true> {
    let height = values.clone().into_iter().map(BigInt::bits).max();
    let shift = height.unwrap_or(0).saturating_sub(32);
    if shift == 0 {
        let word = |value: &BigInt| value.iter_u64_digits().next().unwrap_or(0);
        let squares = values.into_iter().map(|x| u128::from(word(x) * word(x)));
        return Estimate::new(squares.sum(), 0);
    }
    let square = |value: &BigInt| {
        let mut limbs = value
            .iter_u64_digits()
            .skip((shift / 64) as usize)
            .map(u128::from);
        let window = limbs.next().unwrap_or(0) | limbs.next().unwrap_or(0) << 64;
        let is_cut = value.trailing_zeros().is_some_and(|zeros| zeros < shift);
        ((window >> (shift % 64)) + u128::from(is_cut)).pow(2)
    };
    Estimate::new(values.into_iter().map(square).sum(), 2 * shift)
}

/// Landau's bound: the Euclidean norm of these coefficients, and so the polynomial's Mahler
/// measure, is below 2^b. It takes time linear in their number.
///
/// ```
/// use bezout::{BigInt, multimod::landau_bits};
///
/// assert_eq!(landau_bits(&[BigInt::from(3), BigInt::from(-4)]), 3); // the norm is 5
/// ```
pub fn landau_bits(coefficients: &[BigInt]) -> u64 {
    squared_norm(coefficients).bits().div_ceil(2)
}

/// Mignotte's bound: if g in Z\[x\] divides the nonzero f with these coefficients and has at most
/// this degree, then each coefficient of g is below 2^b in absolute value. That holds even after
/// scaling g to have the leading coefficient of f.
///
/// ```
/// use bezout::{BigInt, multimod::mignotte_bits};
///
/// let f = [-1, 0, 0, 0, 1].map(BigInt::from); // x^4 - 1
/// assert_eq!(mignotte_bits(&f, 2), 2);
/// ```
pub fn mignotte_bits(coefficients: &[BigInt], degree: usize) -> u64 {
    // A binomial coefficient of the degree is at most 2^(degree - 1).
    landau_bits(coefficients) + degree.min(coefficients.len()).saturating_sub(1) as u64
}

/// Hadamard's bound: the determinant of the square matrix with these rows, or columns, is below
/// 2^b in absolute value. Zeros may be left out of a row.
///
/// ```
/// use bezout::{BigInt, multimod::hadamard_bits};
///
/// let rows = [[1, 1], [1, -1]].map(|row| row.map(BigInt::from));
/// assert_eq!(hadamard_bits(&rows), 2); // the determinant is -2
/// ```
pub fn hadamard_bits(rows: impl IntoIterator<Item: AsRef<[BigInt]>>) -> u64 {
    product_bits(rows.into_iter().map(|row| squared_norm(row.as_ref())))
}

/// The product of the norms with these squares is below two to this power.
fn product_bits(squares: impl Iterator<Item = Estimate<true>>) -> u64 {
    let times = |product: Estimate<true>, x: Estimate<true>| product.times(x.mantissa, x.exponent);
    squares.fold(Estimate::ONE, times).bits().div_ceil(2)
}

/// The Euclidean norms of the rows and of the columns of a square matrix A. Each bound is the
/// better of the two that they give.
pub(crate) struct Norms {
    /// Those of the rows, squared, then those of the columns.
    squares: Vec<Estimate<true>>,
    order: usize,
    /// Hadamard's bound by the rows, and by the columns.
    products: [u64; 2],
}

impl Norms {
    /// For a positive order.
    pub(crate) fn new(entries: &[BigInt], order: usize) -> Self {
        let squares = Self::of_words(entries, order).unwrap_or_else(|| {
            let rows = entries.chunks(order).map(squared_norm);
            let columns = (0..order).map(|j| squared_norm(entries[j..].iter().step_by(order)));
            rows.chain(columns).collect()
        });
        let products =
            [&squares[..order], &squares[order..]].map(|x| product_bits(x.iter().copied()));
        Self {
            squares,
            order,
            products,
        }
    }

    /// The squares in one pass, if the entries have at most 48 bits.
    fn of_words(entries: &[BigInt], order: usize) -> Option<Vec<Estimate<true>>> {
        let mut sums = vec![0; 2 * order];
        let (rows, columns) = sums.split_at_mut(order);
        for (total, row) in rows.iter_mut().zip(entries.chunks(order)) {
            for (column, x) in columns.iter_mut().zip(row) {
                let word = x.magnitude().to_u64().filter(|word| word >> 48 == 0)?;
                *column += wide(word, word);
                *total += wide(word, word);
            }
        }
        Some(sums.iter().map(|&sum| Estimate::new(sum, 0)).collect())
    }

    /// Hadamard's bound on det A.
    pub(crate) fn det_bits(&self) -> u64 {
        self.products[0].min(self.products[1])
    }

    /// A bound on the entries of adj(A)·B, where B has these entries and A no zero row or column.
    pub(crate) fn cramer_bits(&self, right: &[BigInt]) -> u64 {
        // Each is a sum of n terms: an entry of B, times a minor that lacks its row and a column.
        let (rows, columns) = self.squares.split_at(self.order);
        // Dividing the rounded product by one of its rounded factors leaves a bound on the rest.
        let floor = |square: &Estimate<true>| square.bits().saturating_sub(1) / 2;
        let [all_rows, all_columns] = self.products;
        let heights = right.chunks((right.len() / self.order).max(1));
        let by_row = |(row, square)| (all_rows + height_bits(row)).saturating_sub(floor(square));
        let by_rows = heights.zip(rows).map(by_row).max().unwrap_or(0);
        let shortest = columns.iter().map(floor).min().unwrap_or(0);
        let by_columns = (all_columns + height_bits(right)).saturating_sub(shortest);
        by_rows.min(by_columns) + u64::from(self.order.next_power_of_two().ilog2())
    }

    /// A bound on the coefficients of the characteristic polynomial. Each is a sum of principal
    /// minors, so together they are at most the product of 1 + norm.
    pub(crate) fn charpoly_bits(&self) -> u64 {
        const POINT: u64 = 14;
        let times = |product: Estimate<true>, x: &Estimate<true>| {
            let root = (x.mantissa << (2 * POINT + x.exponent % 2)).isqrt() + 1;
            product.times(root + (1 << POINT), x.exponent / 2)
        };
        let bits = |squares: &[Estimate<true>]| squares.iter().fold(Estimate::ONE, times).bits();
        let (rows, columns) = self.squares.split_at(self.order);
        bits(rows).min(bits(columns)) - POINT * self.order as u64
    }
}

/// [`hadamard_bits`] for rows that are each repeated some number of times.
pub(crate) fn norm_product_bits<const N: usize>(rows: [(&[BigInt], usize); N]) -> u64 {
    let mut product = Estimate::<true>::ONE;
    for (row, mut count) in rows {
        let mut square = squared_norm(row);
        while count > 0 {
            if count % 2 == 1 {
                product = product.times(square.mantissa, square.exponent);
            }
            (square, count) = (square.times(square.mantissa, square.exponent), count / 2);
        }
    }
    product.bits().div_ceil(2)
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::testing::{integer, rng};

    #[test]
    fn bounds_hold_and_waste_at_most_a_bit() {
        let rng = &mut rng(3);
        for _ in 0..500 {
            let (size, bits) = (rng.random_range(0..6), rng.random_range(0..200));
            let rows: Vec<Vec<BigInt>> = (0..size)
                .map(|_| (0..size).map(|_| integer(rng, bits)).collect())
                .collect();
            let squared = |row: &Vec<BigInt>| row.iter().map(|x| x * x).sum::<BigInt>();
            let is_tight = |bound: u64, square: BigInt| {
                (square.bits().div_ceil(2)..=square.bits().div_ceil(2) + 1).contains(&bound)
            };
            assert!(is_tight(
                hadamard_bits(&rows),
                rows.iter().map(squared).product()
            ));
            assert!(
                rows.iter()
                    .all(|row| is_tight(landau_bits(row), squared(row)))
            );
        }
    }

    #[test]
    fn mignotte_covers_a_factor_larger_than_its_multiple() {
        // (x + 1)^8 divides (x^2 - 1)^8, and its middle coefficient is 70.
        let binomials = [1, -8, 28, -56, 70, -56, 28, -8, 1];
        let f: Vec<BigInt> = binomials
            .into_iter()
            .flat_map(|c| [c.into(), BigInt::ZERO])
            .collect();
        assert_eq!(mignotte_bits(&f[..17], 8), 14);
        assert_eq!(mignotte_bits(&f[..17], 0), landau_bits(&f));
    }
}
