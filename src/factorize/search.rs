//! The driver: a factorization that is valid between any two steps, and the choice of a method.

use num_bigint::{BigInt, BigUint};
use num_traits::{One, ToPrimitive};

use super::curves::{by_curves, curves, rounds_within};
use super::primality::passes_baillie_psw;
use super::rho::rho;
use super::sieve::{SIEVED_BITS, sieve};
use super::trial::{perfect_power, remove, small_divisors};
use crate::engine::Engine;
use crate::error::Result;
use crate::{integer, word};

/// Finds a proper divisor of an odd composite that is not a power. The number counts the rounds of
/// elliptic curves that it has withstood.
pub(crate) type Splitter<'a> = &'a dyn Fn(&Engine, &BigInt, &mut usize) -> Result<BigInt>;

/// A factor that is not known to be prime.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub(crate) value: BigInt,
    pub(crate) exponent: usize,
    /// Whether it is known to be composite, and not a power.
    pub(crate) is_composite: bool,
    rounds: usize,
}

/// A positive integer as a product of primes and of pieces. Each step computes first and then
/// changes this, so that cancelled work leaves the product intact.
#[derive(Clone, Debug)]
pub(crate) struct Search {
    /// Ascending.
    pub(crate) primes: Vec<(BigInt, usize)>,
    /// Descending.
    pub(crate) pieces: Vec<Piece>,
    /// No piece has a prime below this.
    tried: u64,
}

impl Search {
    pub(crate) fn new(n: BigUint) -> Self {
        let mut search = Self {
            primes: Vec::new(),
            pieces: Vec::new(),
            tried: 3,
        };
        let twos = n.trailing_zeros().unwrap_or(0) as usize;
        search.add_prime(2.into(), twos);
        search.add_piece((n >> twos).into(), 1, 0);
        search
    }

    fn add_prime(&mut self, p: BigInt, exponent: usize) {
        match self.primes.binary_search_by(|(q, _)| q.cmp(&p)) {
            Ok(i) => self.primes[i].1 += exponent,
            Err(i) if exponent > 0 => self.primes.insert(i, (p, exponent)),
            Err(_) => {}
        }
    }

    fn add_piece(&mut self, value: BigInt, exponent: usize, rounds: usize) {
        match (self.pieces).binary_search_by(|piece| value.cmp(&piece.value)) {
            Ok(i) => self.pieces[i].exponent += exponent,
            Err(_) if value.is_one() => {}
            Err(i) => {
                let piece = Piece {
                    value,
                    exponent,
                    is_composite: false,
                    rounds,
                };
                self.pieces.insert(i, piece);
            }
        }
    }

    /// Divides by small primes for as long as that is cheap beside a primality test, or finds some.
    fn divide(&mut self, engine: &Engine) {
        let mut is_fruitful = false;
        while let [piece] = &self.pieces[..]
            && piece.value.bits() > 64
            && self.tried < (piece.value.bits() << if is_fruitful { 6 } else { 2 }).min(1 << 26)
        {
            let end = (2 * self.tried).max(512);
            let found = small_divisors(engine, &piece.value, self.tried..end);
            is_fruitful = !found.is_empty();
            for p in found.into_iter().map(BigInt::from) {
                let Some(piece) = self.pieces.first() else {
                    break;
                };
                let ((rest, count), piece) = (remove(engine, &piece.value, &p), self.pieces.pop());
                let (exponent, rounds) = piece.map_or((1, 0), |p| (p.exponent, p.rounds));
                self.add_prime(p, count * exponent);
                self.add_piece(rest, exponent, rounds);
            }
            self.tried = end;
        }
    }

    /// Settles whether a piece is a prime or a power. With `splits_words`, a word is factored too.
    fn classify(&mut self, engine: &Engine, index: usize, splits_words: bool) {
        let (n, exponent) = (&self.pieces[index].value, self.pieces[index].exponent);
        let word = n.to_u64();
        if let Some(word) = word.filter(|&word| splits_words || word::is_prime(word)) {
            let powers = word::prime_powers(word).into_iter();
            self.pieces.remove(index);
            powers.for_each(|(p, count)| self.add_prime(p.into(), count as usize * exponent));
        } else if let Some((root, degree)) = perfect_power(engine, n, self.tried) {
            let rounds = self.pieces.remove(index).rounds;
            self.add_piece(root, degree * exponent, rounds);
        } else if word.is_none() && passes_baillie_psw(engine, n) {
            let prime = self.pieces.remove(index).value;
            self.add_prime(prime, exponent);
        } else {
            self.pieces[index].is_composite = true;
        }
    }

    /// Works until no piece is left, on the smallest first.
    pub(crate) fn finish(&mut self, engine: &Engine, split: Splitter, words: bool) -> Result<()> {
        self.divide(engine);
        loop {
            while let Some(index) = self.pieces.iter().rposition(|piece| !piece.is_composite) {
                self.classify(engine, index, words);
            }
            let Some(piece) = self.pieces.last_mut() else {
                return Ok(());
            };
            let divisor = split(engine, &piece.value, &mut piece.rounds)?;
            let other = integer::div_rem(engine, &piece.value, &divisor).0;
            let divisor = divisor.min(other);
            let (rest, count) = remove(engine, &piece.value, &divisor);
            assert!(count > 0, "a divisor divides");
            let (exponent, rounds) = (piece.exponent, piece.rounds);
            self.pieces.pop();
            // All the primes of a composite divisor were found at once, so its bounds start afresh.
            self.add_piece(divisor, count * exponent, 0);
            self.add_piece(rest, exponent, rounds);
        }
    }
}

/// The default splitter: a little rho, curves for a small share of the sieve's time, the sieve.
pub(crate) fn by_choice(engine: &Engine, n: &BigInt, round: &mut usize) -> BigInt {
    let bits = n.bits() as usize;
    if let Some(divisor) = (*round == 0).then(|| rho(engine, n, 0, 128)).flatten() {
        return divisor;
    }
    if bits < engine.cutoffs().primes.sieve || !SIEVED_BITS.contains(&bits) {
        return by_curves(engine, n, round);
    }
    // The sieve's time doubles with every ten bits.
    let end = rounds_within(30_000.0 * ((bits as f64 - 200.0) / 10.5).exp2());
    curves(engine, n, round, end).unwrap_or_else(|| by_sieve(engine, n, round))
}

/// The sieve, and curves for a size that it does not take.
pub(crate) fn by_sieve(engine: &Engine, n: &BigInt, round: &mut usize) -> BigInt {
    let is_taken = SIEVED_BITS.contains(&(n.bits() as usize));
    (is_taken.then(|| sieve(engine, n)).flatten()).unwrap_or_else(|| by_curves(engine, n, round))
}
