//! What differs between the problems that can be split: the bound, the primes and the images.

use num_bigint::BigInt;
use num_traits::Zero;

use crate::error::Result;
use crate::integer_matrix::{self, Share};
use crate::matrix::{DetAlgorithm, Matrix};
use crate::multimod::{Basis, Norms, matrix_primes, norm_product_bits, supply};
use crate::poly::{Poly, resultant_images};
use crate::ring::{Integers, Ring, Zn};
use crate::tasks;

/// The residues of the input that are held at one time are about this many words.
const BATCH_WORDS: usize = 1 << 20;

/// The matrices are square.
#[derive(Clone, Copy, Debug)]
pub(super) enum Question<'a> {
    Det(&'a Matrix<Integers>, Option<DetAlgorithm>),
    Charpoly(&'a Matrix<Integers>),
    Resultant([&'a Poly<Integers>; 2]),
}

impl Question<'_> {
    pub(super) fn ring(&self) -> &Integers {
        match self {
            Self::Det(a, _) | Self::Charpoly(a) => a.ring(),
            Self::Resultant([f, _]) => f.ring(),
        }
    }

    /// The words in an image.
    pub(super) fn image_len(&self) -> usize {
        match self {
            Self::Charpoly(a) => a.rows() + 1,
            _ => 1,
        }
    }

    fn inputs(&self) -> [&[BigInt]; 2] {
        match self {
            Self::Det(a, _) | Self::Charpoly(a) => [a.entries(), &[]],
            Self::Resultant(pair) => pair.map(Poly::coefficients),
        }
    }

    /// A number of bits and a positive divisor of the values, whose quotients are below 2^bits.
    pub(super) fn bound(&self, shares: &[Share]) -> Result<(u64, BigInt)> {
        let (bits, divisor) = match (*self, self.inputs()) {
            (_, [[], _]) | (Self::Resultant(_), [_, []]) => (1, BigInt::ONE),
            (Self::Det(a, algorithm), _) => integer_matrix::det_bound(a, algorithm, shares),
            (Self::Charpoly(a), [entries, _]) => {
                (Norms::new(entries, a.rows()).charpoly_bits(), BigInt::ONE)
            }
            (Self::Resultant(_), [f, g]) => (
                norm_product_bits([(f, g.len() - 1), (g, f.len() - 1)]),
                BigInt::ONE,
            ),
        };
        let limits = self.ring().engine().limits();
        limits.check_bits(u128::from(bits) * self.image_len() as u128)?;
        Ok((bits, divisor))
    }

    /// Primes that tell apart the integers below 2^`bits` in absolute value, and one more. None
    /// divides `divisor`.
    pub(super) fn primes(&self, bits: u64, divisor: &BigInt) -> Vec<u64> {
        let (engine, mut first) = (self.ring().engine(), 0);
        if let Self::Resultant(_) = self {
            return supply::primes(0..(bits + 1).div_ceil(supply::PRIME_BITS.into()) as usize + 1);
        }
        loop {
            let end = matrix_primes::reaching(engine, first, bits + 1).end + 1;
            let primes = matrix_primes::primes(engine, first..end);
            let residues = Basis::of_primes(engine, &primes).reduce(std::slice::from_ref(divisor));
            match residues.iter().rposition(Zero::is_zero) {
                Some(place) => first += place + 1,
                None => return primes,
            }
        }
    }

    /// The images modulo some primes, by the routes that one machine takes if they apply.
    pub(super) fn images(&self, primes: &[u64]) -> Result<Vec<u64>> {
        let numbers = || matrix_primes::numbers(self.ring().engine(), primes);
        match *self {
            Self::Det(a, _) if a.rows() > 0 => {
                if let Some(numbers) = numbers() {
                    return Ok(integer_matrix::det_images(a, numbers));
                }
            }
            Self::Charpoly(a) if a.rows() > 0 => {
                if let Some(numbers) = numbers() {
                    let rows = integer_matrix::charpoly_images(a, numbers)?;
                    let monic = rows.chunks(a.rows()).flat_map(|row| row.iter().chain(&[1]));
                    return Ok(monic.copied().collect());
                }
            }
            Self::Resultant([f, g]) => {
                if let Some(mut images) = resultant_images(f, g, primes) {
                    for (image, &prime) in images.iter_mut().zip(primes) {
                        if *image >= prime {
                            *image = self.images_apart(&[prime])?[0];
                        }
                    }
                    return Ok(images);
                }
            }
            _ => {}
        }
        self.images_apart(primes)
    }

    /// The same, for each prime on its own.
    pub(super) fn images_apart(&self, primes: &[u64]) -> Result<Vec<u64>> {
        let (engine, inputs) = (self.ring().engine(), self.inputs());
        let (count, mut images) = (inputs[0].len() + inputs[1].len(), Vec::new());
        for batch in primes.chunks((BATCH_WORDS / count.max(1)).max(tasks::threads())) {
            let mut distinct = batch.to_vec();
            distinct.sort_unstable();
            distinct.dedup();
            let basis = Basis::of_primes(engine, &distinct);
            let rows = inputs.map(|input| basis.reduce(input));
            let is_long = count * count * batch.len() >= engine.cutoffs().multimod.parallel;
            let found = tasks::map(is_long, batch.iter(), |&prime| {
                let i = distinct.partition_point(|&p| p < prime);
                let row = |k: usize| rows[k][i * inputs[k].len()..][..inputs[k].len()].to_vec();
                self.image(&Zn::with_engine(prime, engine)?, [row(0), row(1)])
            });
            for image in found {
                images.extend(image?);
            }
        }
        Ok(images)
    }

    fn image(&self, ring: &Zn, [first, second]: [Vec<u64>; 2]) -> Result<Vec<u64>> {
        let reduced =
            |a: &Matrix<Integers>, all| Matrix::from_canonical(ring, a.rows(), a.rows(), all);
        Ok(match self {
            Self::Det(a, _) => vec![reduced(a, first).det()?],
            Self::Charpoly(a) => reduced(a, first).charpoly()?.into_coefficients(),
            Self::Resultant(_) => vec![sylvester_det(ring, first, second)?],
        })
    }
}

/// The determinant of Sylvester's matrix for coefficients whose leading ones may be zero.
fn sylvester_det(ring: &Zn, f: Vec<u64>, g: Vec<u64>) -> Result<u64> {
    let (Some(&a), Some(&b)) = (f.last(), g.last()) else {
        return Ok(0);
    };
    let (m, n) = (f.len() - 1, g.len() - 1);
    let power = |base, exponent: usize| ring.pow(base, &exponent.into());
    if m == 0 || n == 0 {
        return Ok(ring.mul(&power(a, n)?, &power(b, m)?));
    }
    let (f, g) = (Poly::new(ring, f), Poly::new(ring, g));
    let (Some(low_m), Some(low_n)) = (f.degree(), g.degree()) else {
        return Ok(0);
    };
    // While one leading coefficient is zero, the first column holds only the other.
    let b = if n % 2 == 1 { ring.neg(&b) } else { b };
    let scale = ring.mul(&power(a, n - low_n)?, &power(b, m - low_m)?);
    Ok(ring.mul(&scale, &f.resultant(&g)?))
}
