//! Single residues modulo an integer of any size.
//!
//! An odd modulus of a few limbs takes Montgomery's product. Any other takes an integer product and
//! a prepared division, which a sum of products shares.

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{One, Signed};

use super::element::{BigResidue, INLINE, Limbs, Short};
use super::montgomery::{self, Montgomery};
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::integer::limbs::{self, assign, compare, trimmed, with_scratch};
use crate::integer::{self, Divisor, copy_limbs, mul_into, to_limbs};
use crate::view::Update;

/// A modulus n ≥ 2. Unless a method says otherwise, it takes *residues*: numbers below n, with no
/// more limbs than n or a short number has.
pub(crate) struct BigModulus {
    engine: Engine,
    value: BigUint,
    divisor: Divisor,
    short: Option<Short>,
    montgomery: Option<Montgomery>,
}

impl BigModulus {
    pub(crate) fn new(engine: &Engine, value: BigUint) -> Self {
        let limbs = to_limbs(&value);
        Self {
            engine: engine.clone(),
            divisor: Divisor::new(engine, &limbs, limbs.len() + 1, 16),
            short: (limbs.len() <= INLINE).then(|| *BigResidue::new(&limbs).as_short()),
            montgomery: Montgomery::new(&value),
            value,
        }
    }

    #[inline]
    pub(crate) fn engine(&self) -> &Engine {
        &self.engine
    }

    #[inline]
    pub(crate) fn get(&self) -> &BigUint {
        &self.value
    }

    #[inline]
    pub(crate) fn limbs(&self) -> &[u64] {
        self.divisor.limbs()
    }

    /// Whether any number is a residue.
    #[inline]
    pub(crate) fn holds(&self, a: &BigResidue) -> bool {
        match (&self.short, &a.0) {
            (Some(n), Limbs::Short(a)) => montgomery::borrowing_sub(a, n).1,
            (Some(_), Limbs::Long(_)) => false,
            (None, _) => {
                a.limbs().len() <= self.limbs().len() && compare(a.limbs(), self.limbs()).is_lt()
            }
        }
    }

    /// The residue of a number of at most `len` limbs, which `fill` writes to so many.
    fn remainder(&self, len: usize, fill: impl FnOnce(&mut [u64])) -> BigResidue {
        let n = self.limbs().len();
        let room = len.max(n) + 1;
        with_scratch(2 * room - n, |scratch| {
            let (a, quotient) = scratch.split_at_mut(room);
            a[len..].fill(0);
            fill(&mut a[..len]);
            // The top limbs of a dividend are less than the divisor.
            let mut used = trimmed(a).len().max(n);
            used += usize::from(compare(&a[used - n..used], self.limbs()).is_ge());
            if used > n {
                (self.divisor).div_into(&self.engine, &mut quotient[..used - n], &mut a[..used]);
            }
            BigResidue::new(&a[..n])
        })
    }

    /// The residue of any number.
    pub(crate) fn reduce(&self, a: &BigResidue) -> BigResidue {
        self.remainder(a.limbs().len(), |room| room.copy_from_slice(a.limbs()))
    }

    /// The residue of any integer.
    pub(crate) fn element(&self, a: &BigInt) -> BigResidue {
        let residue = match a.magnitude() {
            a if *a < self.value => a.into(),
            a => self.remainder(a.iter_u64_digits().len(), |room| copy_limbs(room, a)),
        };
        match a.sign() {
            Sign::Minus => self.sub(&BigResidue::ZERO, &residue),
            _ => residue,
        }
    }

    /// Sets, raises or lowers `entry` by `value`.
    #[inline(always)]
    pub(crate) fn update(&self, entry: &mut BigResidue, value: &BigResidue, update: Update) {
        self.update_by_limbs(entry, value.limbs(), update);
    }

    /// The same by the limbs of a residue.
    #[inline(always)]
    pub(super) fn update_by_limbs(&self, entry: &mut BigResidue, value: &[u64], update: Update) {
        let (Some(n), Limbs::Short(a), Ok(b)) = (&self.short, &mut entry.0, value.try_into())
        else {
            return self.update_long(entry, value, update);
        };
        *a = match update {
            Update::Set => b,
            Update::Add => montgomery::add(a, &b, n),
            Update::Sub => montgomery::sub(a, &b, n),
        };
    }

    fn update_long(&self, entry: &mut BigResidue, value: &[u64], update: Update) {
        let (n, value) = (self.limbs(), trimmed(value));
        if value.is_empty() && (update != Update::Set || entry.is_zero()) {
            return;
        }
        let a = entry.widened(n.len());
        match update {
            Update::Set => assign(a, value),
            Update::Add if limbs::add(a, value) || compare(a, n).is_ge() => _ = limbs::sub(a, n),
            Update::Sub if limbs::sub(a, value) => _ = limbs::add(a, n),
            _ => {}
        }
    }

    #[inline]
    pub(crate) fn add(&self, a: &BigResidue, b: &BigResidue) -> BigResidue {
        let mut sum = a.clone();
        self.update(&mut sum, b, Update::Add);
        sum
    }

    #[inline]
    pub(crate) fn sub(&self, a: &BigResidue, b: &BigResidue) -> BigResidue {
        let mut difference = a.clone();
        self.update(&mut difference, b, Update::Sub);
        difference
    }

    pub(crate) fn mul(&self, a: &BigResidue, b: &BigResidue) -> BigResidue {
        if let Some(m) = &self.montgomery {
            return BigResidue::short(m.scaled(&m.product(a.as_short(), b.as_short())));
        }
        match [a, b].map(|x| trimmed(x.limbs())) {
            [[], _] | [_, []] => BigResidue::ZERO,
            [a, b] => self.remainder(a.len() + b.len(), |room| mul_into(&self.engine, room, a, b)),
        }
    }

    /// The product by `c`, prepared for many uses.
    pub(crate) fn times<'a>(&'a self, c: &'a BigResidue) -> impl Fn(&BigResidue) -> BigResidue {
        let scaled = (self.montgomery.as_ref()).map(|m| (m, m.scaled(c.as_short())));
        move |a| match &scaled {
            Some((m, c)) => BigResidue::short(m.product(a.as_short(), c)),
            None => self.mul(a, c),
        }
    }

    /// The sum of the products of the pairs.
    pub(crate) fn dot<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a BigResidue, &'a BigResidue)>,
    ) -> BigResidue {
        if let (Some(m), Some(n)) = (&self.montgomery, &self.short) {
            let sum = pairs.fold([0; INLINE], |sum, (a, b)| {
                montgomery::add(&sum, &m.product(a.as_short(), b.as_short()), n)
            });
            return BigResidue::short(m.scaled(&sum));
        }
        let len = 2 * self.limbs().len();
        self.remainder(len + 1, |sum| {
            assign(sum, &[]);
            with_scratch(len, |product| {
                for (a, b) in pairs {
                    let (a, b) = (trimmed(a.limbs()), trimmed(b.limbs()));
                    if !a.is_empty() && !b.is_empty() {
                        let product = &mut product[..a.len() + b.len()];
                        mul_into(&self.engine, product, a, b);
                        limbs::add(sum, product);
                    }
                }
            });
        })
    }

    /// 1/a, or [`Error::NotInvertible`] with the gcd of a and n.
    pub(crate) fn inv(&self, a: &BigResidue) -> Result<BigResidue> {
        if a.is_one() {
            return Ok(1.into());
        }
        let n = BigInt::from(self.value.clone());
        let (gcd, inverse, _) = integer::xgcd(&self.engine, &a.into(), &n);
        match gcd.is_one() {
            true if inverse.is_negative() => Ok((inverse + n).magnitude().into()),
            true => Ok(inverse.magnitude().into()),
            false => Err(Error::not_invertible(gcd.into_parts().1)),
        }
    }

    /// a^`exponent`.
    pub(crate) fn pow(&self, a: &BigResidue, exponent: &BigUint) -> BigResidue {
        const WINDOW: u64 = 4;
        let Some(m) = &self.montgomery else {
            return (&integer::pow_mod(&self.engine, &a.into(), exponent, &self.value)).into();
        };
        let one = *BigResidue::from(1).as_short();
        let (base, mut powers) = (m.scaled(a.as_short()), [m.scaled(&one); 1 << WINDOW]);
        for i in 1..1 << exponent.bits().min(WINDOW) {
            powers[i] = m.product(&powers[i - 1], &base);
        }
        let mut windows = (0..exponent.bits().div_ceil(WINDOW)).rev().map(|i| {
            let bits = i * WINDOW..(i + 1) * WINDOW;
            &powers[bits.rfold(0, |window, bit| 2 * window + usize::from(exponent.bit(bit)))]
        });
        let first = *windows.next().unwrap_or(&powers[0]);
        let power = windows.fold(first, |power, factor| {
            crate::tasks::checkpoint(100);
            m.product(&(0..WINDOW).fold(power, |x, _| m.product(&x, &x)), factor)
        });
        BigResidue::short(m.product(&power, &one))
    }

    /// A square root of a nonzero square, if n is an odd prime: Cipolla, "Un metodo per la
    /// risoluzione della congruenza di secondo grado" (1903). The root is checked.
    pub(crate) fn sqrt(&self, a: &BigResidue) -> Option<BigResidue> {
        /// Half of all trials succeed.
        const TRIALS: u64 = 256;
        let half = &self.value >> 1;
        let root = if self.value.bit(1) {
            self.pow(a, &((half >> 1) + 1u8))
        } else {
            let with_norm = |t: u64| {
                let t = self.reduce(&t.into());
                (self.sub(&self.mul(&t, &t), a), t)
            };
            let (d, t) =
                ((0..TRIALS).map(with_norm)).find(|(d, _)| !self.pow(d, &half).is_one())?;
            // (t + √d)^((n + 1)/2) is x + y√d.
            let (exponent, mut x, mut y) = (half + 1u8, t.clone(), BigResidue::from(1));
            for bit in (0..exponent.bits() - 1).rev() {
                let cross = self.mul(&x, &y);
                x = self.dot([(&x, &x), (&self.mul(&y, &y), &d)].into_iter());
                y = self.add(&cross, &cross);
                if exponent.bit(bit) {
                    let next = self.dot([(&x, &t), (&y, &d)].into_iter());
                    (x, y) = (next, self.add(&x, &self.mul(&y, &t)));
                }
            }
            if d.is_zero() { t } else { x }
        };
        (self.mul(&root, &root) == *a).then_some(root)
    }
}
