//! Inputs and answers as plain words, the form in which they pass between contestants.
//!
//! `shims/shim.h` reads and writes the same encoding.

use bezout::{BigInt, BigUint};
use num_bigint::Sign;

/// An encoded value.
pub type Wire = Vec<u64>;

pub trait Encode {
    fn write(&self, out: &mut Wire);

    fn encode(&self) -> Wire {
        let mut out = Wire::new();
        self.write(&mut out);
        out
    }
}

pub trait Decode {
    /// Takes one value from the front of `words`.
    fn read(words: &mut &[u64]) -> Self;
}

fn take<'a>(words: &mut &'a [u64], count: usize) -> &'a [u64] {
    words.split_off(..count).expect("an input is whole")
}

impl Encode for u64 {
    fn write(&self, out: &mut Wire) {
        out.push(*self);
    }
}

impl Decode for u64 {
    fn read(words: &mut &[u64]) -> Self {
        take(words, 1)[0]
    }
}

impl Encode for BigInt {
    fn write(&self, out: &mut Wire) {
        let count = self.iter_u64_digits().len() as i64;
        let negative = self.sign() == Sign::Minus;
        out.push(if negative { -count } else { count } as u64);
        out.extend(self.iter_u64_digits());
    }
}

impl Decode for BigInt {
    fn read(words: &mut &[u64]) -> Self {
        let count = u64::read(words) as i64;
        let limbs = take(words, count.unsigned_abs() as usize);
        let magnitude = BigInt::from(BigUint::from_slice(bytemuck::cast_slice(limbs)));
        if count < 0 { -magnitude } else { magnitude }
    }
}

impl Encode for String {
    fn write(&self, out: &mut Wire) {
        out.push(self.len() as u64);
        let start = out.len();
        out.resize(start + self.len().div_ceil(8), 0);
        bytemuck::cast_slice_mut(&mut out[start..])[..self.len()].copy_from_slice(self.as_bytes());
    }
}

impl Decode for String {
    fn read(words: &mut &[u64]) -> Self {
        let len = u64::read(words) as usize;
        let bytes = &bytemuck::cast_slice(take(words, len.div_ceil(8)))[..len];
        String::from_utf8_lossy(bytes).into_owned()
    }
}

impl<T: Encode> Encode for [T] {
    fn write(&self, out: &mut Wire) {
        out.push(self.len() as u64);
        self.iter().for_each(|item| item.write(out));
    }
}

impl<T: Encode> Encode for Vec<T> {
    fn write(&self, out: &mut Wire) {
        self[..].write(out);
    }
}

impl<T: Decode> Decode for Vec<T> {
    fn read(words: &mut &[u64]) -> Self {
        (0..u64::read(words)).map(|_| T::read(words)).collect()
    }
}

impl<R: bezout::Ring<Elem: Encode>> Encode for bezout::Poly<R> {
    fn write(&self, out: &mut Wire) {
        self.coefficients().write(out);
    }
}

/// The number of columns, then the list of entries.
impl<R: bezout::Ring<Elem: Encode>> Encode for bezout::Matrix<R> {
    fn write(&self, out: &mut Wire) {
        out.push(self.columns() as u64);
        self.entries().write(out);
    }
}

impl<A: Encode, B: Encode> Encode for (A, B) {
    fn write(&self, out: &mut Wire) {
        self.0.write(out);
        self.1.write(out);
    }
}

impl<A: Decode, B: Decode> Decode for (A, B) {
    fn read(words: &mut &[u64]) -> Self {
        (A::read(words), B::read(words))
    }
}
