//! A residue number system: many integers to their residues modulo many words, and back.

use std::fmt;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use num_bigint::{BigInt, BigUint};

use super::cofactors::MOST_MODULI;
use super::leaf::Leaf;
use super::{Garner, Tree, supply};
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::integer::from_limbs;
use crate::simd::{dispatch, largest};
use crate::tasks;

/// The bases of up to this many primes of the supply are one leaf, and are kept for the life of
/// the process: about 12 MiB if all are used.
pub(crate) const KEPT_PRIMES: usize = 128;

/// The tables of a basis have about this many entries at most, unless its leaves would then have
/// fewer moduli than `LEAST_LEAF`.
const TABLE_ENTRIES: usize = 1 << 20;
const LEAST_LEAF: usize = 32;

/// The longest run of primes whose basis is remembered. Those remembered have no more entries in
/// all than one basis may have.
const LONGEST_REMEMBERED: usize = 512;

/// About how many bits a large basis stores for each bit of its modulus.
const STORED_BITS: u128 = 256;

/// Pairwise coprime moduli, prepared for taking many integers to their residues and back.
///
/// Residues are laid out in rows: those of all the integers by the first modulus, then by the
/// second, and so on. With k moduli whose product M has n bits, an integer costs O(k²) operations
/// on vectors, as a share of a matrix product, and O(M(n) log k) once that is less. The tables are
/// built on first use, and clones share them.
///
/// ```
/// use bezout::BigInt;
/// use bezout::multimod::Basis;
///
/// let basis = Basis::new(&[5, 7, 9])?;
/// let values = [BigInt::from(100), BigInt::from(-3)];
/// let residues = basis.reduce(&values);
/// assert_eq!(residues, [0, 2, 2, 4, 1, 6]);
/// assert_eq!(basis.reconstruct(&residues)?, values);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone)]
pub struct Basis {
    pub(super) engine: Engine,
    pub(super) parts: Arc<Parts>,
}

pub(super) struct Parts {
    moduli: Vec<u64>,
    pub(super) modulus: BigUint,
    /// Whether every modulus suits the vector kernels. If not, each is a leaf by itself.
    pub(super) vectors: bool,
    /// All but the last have the same number of moduli.
    pub(super) leaves: Vec<Leaf>,
    /// The tree over the leaves, unless there is one and it has tables.
    pub(super) tree: Option<Tree>,
    inverted: OnceLock<Result<()>>,
}

impl Parts {
    fn new(engine: &Engine, moduli: Vec<u64>, leaf: usize) -> Self {
        let vectors = moduli.iter().all(|m| m % 2 == 1 && m >> 50 == 0);
        let count = moduli.len().div_ceil(if vectors { leaf } else { 1 });
        let leaves = moduli.chunks(moduli.len().div_ceil(count));
        let leaves: Vec<Leaf> = leaves.map(Leaf::new).collect();
        let products = leaves.iter().map(|leaf| leaf.product.clone());
        let tree = (count > 1 || !vectors).then(|| Tree::new(engine, products.collect(), 1000));
        Self {
            modulus: from_limbs(tree.as_ref().map_or(&leaves[0].product, Tree::modulus)),
            moduli,
            vectors,
            leaves,
            tree,
            inverted: OnceLock::new(),
        }
    }

    fn kept(engine: &Engine, count: usize) -> &'static Arc<Self> {
        static KEPT: [OnceLock<Arc<Parts>>; KEPT_PRIMES] = [const { OnceLock::new() }; KEPT_PRIMES];
        tasks::once(&KEPT[count - 1], || {
            Arc::new(Self::new(engine, supply::primes(0..count), count))
        })
    }

    /// Makes the leaves ready to reconstruct. Fails unless the moduli are coprime.
    pub(super) fn invert(&self) -> &Result<()> {
        tasks::once(&self.inverted, || {
            let others = (self.tree.as_ref()).map_or_else(|| vec![vec![1]], Tree::cofactors);
            (self.leaves.iter().zip(others))
                .try_for_each(|(leaf, others)| leaf.invert(&others))
                .map_err(|(m, factor)| {
                    Error::invalid(format!(
                        "the moduli must be coprime, but {m} shares the factor {factor} with the rest"
                    ))
                })
        })
    }
}

impl Leaf {
    /// The first `count` primes of the supply, from 1 to [`KEPT_PRIMES`].
    pub(crate) fn supplied(engine: &Engine, count: usize) -> &'static Self {
        let parts = Parts::kept(engine, count);
        debug_assert!(parts.tree.is_none());
        parts.invert();
        &parts.leaves[0]
    }
}

impl Basis {
    /// The basis of these moduli, on the default engine. They may be any words; the vector kernels
    /// run if all are odd and below 2^50.
    ///
    /// # Errors
    /// [`Error::ModulusTooSmall`] if a modulus is below 2; [`Error::InvalidArgument`] if there is
    /// none, or two share a factor; those of [`Engine::shared`].
    pub fn new(moduli: &[u64]) -> Result<Self> {
        Self::with_engine(moduli, Engine::shared()?)
    }

    /// [`Basis::new`], on the given engine.
    pub fn with_engine(moduli: &[u64], engine: &Engine) -> Result<Self> {
        if moduli.is_empty() {
            return Err(Error::invalid("a basis needs at least one modulus"));
        }
        if moduli.iter().any(|&m| m < 2) {
            return Err(Error::ModulusTooSmall { least: 2 });
        }
        let basis = Self::of_primes(engine, moduli);
        basis.parts.invert().clone().map(|()| basis)
    }

    /// Just enough primes to tell apart the integers of absolute value below 2^`bits`, on the
    /// default engine. They have 48 bits, and are Fourier primes.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`] if its tables, counted as 256 times `bits`, would be past the limit
    /// on size; those of [`Engine::shared`].
    ///
    /// ```
    /// let basis = bezout::multimod::Basis::for_bits(200)?;
    /// assert_eq!(basis.moduli().len(), 5);
    /// assert!(basis.modulus().bits() > 201);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn for_bits(bits: u64) -> Result<Self> {
        Self::for_bits_with_engine(bits, Engine::shared()?)
    }

    /// [`Basis::for_bits`], on the given engine.
    pub fn for_bits_with_engine(bits: u64, engine: &Engine) -> Result<Self> {
        engine.limits().check_bits(u128::from(bits) * STORED_BITS)?;
        let most = (bits + 1).div_ceil(supply::PRIME_BITS.into()) as usize;
        // Lower bounds on the logarithms, in units of 2^-32.
        let (mut reached, wanted) = (0, u128::from(bits + 1) << 32);
        let enough = supply::primes(0..most).into_iter().position(|p| {
            reached += ((p as f64).log2() * (1u64 << 32) as f64) as u128 - 1;
            reached >= wanted
        });
        Ok(Self::supplied(engine, enough.map_or(most, |last| last + 1)))
    }

    /// The first `count` primes of the supply; at least one.
    pub(crate) fn supplied(engine: &Engine, count: usize) -> Self {
        if count > KEPT_PRIMES {
            return Self::of_primes(engine, &supply::primes(0..count));
        }
        let (parts, engine) = (Arc::clone(Parts::kept(engine, count)), engine.clone());
        Self { engine, parts }
    }

    /// One or more moduli that are known to be coprime.
    pub(crate) fn of_primes(engine: &Engine, primes: &[u64]) -> Self {
        Self::with_leaves(engine, primes, MOST_MODULI)
    }

    /// Consecutive primes of a supply, for about `uses` integers. The last few short runs are
    /// remembered, since problems of one size ask for the same ones.
    pub(super) fn of_run(engine: &Engine, primes: &[u64], uses: usize) -> Self {
        static RECENT: Mutex<Vec<Arc<Parts>>> = Mutex::new(Vec::new());
        if engine.has_tiny_primes() || primes.len() > LONGEST_REMEMBERED {
            // An entry of a leaf's tables costs about as much as thirty uses of it.
            return Self::with_leaves(engine, primes, uses.saturating_mul(8).max(LEAST_LEAF));
        }
        let lock = || RECENT.lock().unwrap_or_else(PoisonError::into_inner);
        let known = lock().iter().find(|parts| parts.moduli == primes).cloned();
        if let Some(parts) = known {
            let engine = engine.clone();
            return Self { engine, parts };
        }
        let (basis, mut entries) = (Self::of_primes(engine, primes), 0);
        let mut recent = lock();
        recent.insert(0, Arc::clone(&basis.parts));
        recent.retain(|parts| {
            entries += parts.moduli.len().max(128).pow(2);
            entries <= TABLE_ENTRIES
        });
        basis
    }

    fn with_leaves(engine: &Engine, primes: &[u64], most: usize) -> Self {
        let leaf = (engine.cutoffs().multimod.tree - 1).min(MOST_MODULI.min(most));
        let leaf = leaf.min((TABLE_ENTRIES / primes.len()).max(LEAST_LEAF));
        let parts = Arc::new(Parts::new(engine, primes.to_vec(), leaf));
        let engine = engine.clone();
        Self { engine, parts }
    }

    /// The moduli, in the order of the rows.
    pub fn moduli(&self) -> &[u64] {
        &self.parts.moduli
    }

    /// The product M of the moduli.
    pub fn modulus(&self) -> &BigUint {
        &self.parts.modulus
    }

    /// The residues of integers of any size and sign. Entry `i * values.len() + j` is `values[j]`
    /// modulo modulus i.
    pub fn reduce(&self, values: &[BigInt]) -> Vec<u64> {
        let mut rows = vec![0; self.moduli().len() * values.len()];
        self.reduce_into(values, &mut rows, values.len());
        rows
    }

    /// The integers x with these residues and -M/2 < x ≤ M/2.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if the rows cannot be of equal length, or an entry is not below
    /// its modulus.
    pub fn reconstruct(&self, residues: &[u64]) -> Result<Vec<BigInt>> {
        let count = self.check(residues)?;
        Ok(self.reconstruct_from(residues, count, count))
    }

    /// The mixed-radix digits of the integers in [0, M) with these residues, in the same layout:
    /// x = d₀ + m₀(d₁ + m₁(d₂ + …)) with each digit below its modulus. An integer costs O(k²).
    ///
    /// # Errors
    /// Those of [`Basis::reconstruct`].
    ///
    /// ```
    /// let basis = bezout::multimod::Basis::new(&[60, 7, 11])?;
    /// assert_eq!(basis.mixed_radix(&basis.reduce(&[1000.into()]))?, [40, 2, 2]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn mixed_radix(&self, residues: &[u64]) -> Result<Vec<u64>> {
        let (count, garner) = (self.check(residues)?, Garner::new(self.moduli())?);
        let (mut digits, mut column) = (residues.to_vec(), Vec::new());
        for j in 0..count {
            column.extend(residues[j..].iter().step_by(count));
            garner.to_digits(&mut column);
            for (digit, value) in digits[j..].iter_mut().step_by(count).zip(column.drain(..)) {
                *digit = value;
            }
        }
        Ok(digits)
    }

    /// The length of a row of a user's residues.
    fn check(&self, residues: &[u64]) -> Result<usize> {
        let (len, rows) = (residues.len(), self.moduli().len());
        if len % rows != 0 {
            return Err(Error::invalid(format!(
                "{len} residues do not make {rows} rows of equal length"
            )));
        }
        for (row, &m) in residues.chunks((len / rows).max(1)).zip(self.moduli()) {
            let largest = dispatch!(self.engine.token(), |s| largest(s, row));
            if largest >= m {
                return Err(Error::invalid(format!(
                    "the residue {largest} is not below its modulus {m}"
                )));
            }
        }
        Ok(len / rows)
    }
}

impl fmt::Debug for Basis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Basis").field(&self.moduli()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn takes_just_enough_primes() {
        for bits in (0..300).chain(6130..6200) {
            let basis = Basis::for_bits(bits).unwrap();
            let fewer = basis.modulus() / basis.moduli().last().unwrap();
            assert!(basis.modulus().bits() > bits + 1 && fewer.bits() <= bits + 1);
        }
    }

    #[test]
    fn errors_name_their_cause() {
        let error = |moduli: &[u64]| Basis::new(moduli).unwrap_err().to_string();
        assert_eq!(error(&[]), "a basis needs at least one modulus");
        assert_eq!(error(&[3, 1]), "the modulus must be at least 2");
        for moduli in [[7, 15, 9], [8, 15, 9]] {
            let reason = "the moduli must be coprime, but 15 shares the factor 3 with the rest";
            assert_eq!(error(&moduli), reason);
        }
        let too_many = Basis::for_bits(u64::MAX);
        assert!(matches!(too_many, Err(Error::LimitExceeded { .. })));

        let basis = Basis::new(&[3, 5]).unwrap();
        let error = |residues: &[u64]| basis.reconstruct(residues).unwrap_err().to_string();
        assert_eq!(error(&[1]), "1 residues do not make 2 rows of equal length");
        assert_eq!(error(&[1, 5]), "the residue 5 is not below its modulus 5");
        assert!(basis.mixed_radix(&[3, 0]).is_err());
    }
}
