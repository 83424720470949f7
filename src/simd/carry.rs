//! Loops over limbs that carry from each to the next.
//!
//! The compiler cannot keep two carry chains in the flags, so on x86-64 whole blocks of limbs go
//! through assembly. Plain Rust does the rest, and all of it on other CPUs. The slices given to
//! one call have the same length.

/// a += b. Returns the carry.
#[inline]
pub(crate) fn add(a: &mut [u64], b: &[u64]) -> bool {
    let (done, carry) = blocks::add(a, b);
    plain::add(&mut a[done..], &b[done..], carry)
}

/// a -= b. Returns the borrow.
#[inline]
pub(crate) fn sub(a: &mut [u64], b: &[u64]) -> bool {
    let (done, borrow) = blocks::sub(a, b);
    plain::sub(&mut a[done..], &b[done..], borrow)
}

/// a += b · c. Returns the limb carried out.
#[inline(always)]
pub(crate) fn add_mul(a: &mut [u64], b: &[u64], c: u64) -> u64 {
    let (done, carry) = blocks::add_mul(a, b, c);
    plain::add_mul(&mut a[done..], &b[done..], c, carry)
}

/// a -= b · c. Returns the limb borrowed.
#[inline(always)]
pub(crate) fn sub_mul(a: &mut [u64], b: &[u64], c: u64) -> u64 {
    let (done, borrow) = blocks::sub_mul(a, b, c);
    plain::sub_mul(&mut a[done..], &b[done..], c, borrow)
}

mod plain {
    #[inline(always)]
    pub(super) fn add(a: &mut [u64], b: &[u64], carry: bool) -> bool {
        a.iter_mut().zip(b).fold(carry, |carry, (x, &y)| {
            let (sum, first) = x.overflowing_add(y);
            let (sum, second) = sum.overflowing_add(carry.into());
            *x = sum;
            first | second
        })
    }

    #[inline(always)]
    pub(super) fn sub(a: &mut [u64], b: &[u64], borrow: bool) -> bool {
        a.iter_mut().zip(b).fold(borrow, |borrow, (x, &y)| {
            let (difference, first) = x.overflowing_sub(y);
            let (difference, second) = difference.overflowing_sub(borrow.into());
            *x = difference;
            first | second
        })
    }

    #[inline(always)]
    pub(super) fn add_mul(a: &mut [u64], b: &[u64], c: u64, carry: u64) -> u64 {
        a.iter_mut().zip(b).fold(carry, |carry, (x, &y)| {
            let sum = u128::from(y) * u128::from(c) + u128::from(*x) + u128::from(carry);
            *x = sum as u64;
            (sum >> 64) as u64
        })
    }

    /// Complementing `a` before and after turns the difference into a sum.
    #[inline(always)]
    pub(super) fn sub_mul(a: &mut [u64], b: &[u64], c: u64, borrow: u64) -> u64 {
        a.iter_mut().zip(b).fold(borrow, |borrow, (x, &y)| {
            let sum = u128::from(y) * u128::from(c) + u128::from(!*x) + u128::from(borrow);
            *x = !(sum as u64);
            (sum >> 64) as u64
        })
    }
}

/// Each function does some of the lowest limbs, and returns how many and their carry.
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
mod blocks {
    use std::arch::{asm, is_x86_feature_detected};

    macro_rules! one_chain {
        ($name:ident, $instruction:literal) => {
            #[inline(always)]
            pub(super) fn $name(a: &mut [u64], b: &[u64]) -> (usize, bool) {
                let (mut done, mut carry) = (0, 0u64);
                for (x, y) in (a.as_chunks_mut::<8>().0.iter_mut()).zip(b.as_chunks::<8>().0) {
                    // SAFETY: this touches only the eight limbs of `x` and of `y`.
                    unsafe {
                        asm!(
                            "neg {carry}",
                            ".irp i, 0, 8, 16, 24, 32, 40, 48, 56",
                            "mov {limb}, [{x} + \\i]",
                            concat!($instruction, " {limb}, [{y} + \\i]"),
                            "mov [{x} + \\i], {limb}",
                            ".endr",
                            "sbb {carry}, {carry}",
                            x = in(reg) x.as_mut_ptr(),
                            y = in(reg) y.as_ptr(),
                            carry = inout(reg) carry,
                            limb = out(reg) _,
                            options(nostack),
                        );
                    }
                    done += 8;
                }
                (done, carry != 0)
            }
        };
    }

    /// One block of a product, at the given offsets of its pairs of limbs. High halves ride the
    /// carry flag, and the limbs of `x` the overflow flag.
    macro_rules! two_chains {
        ($offsets:literal, $complement:literal, $x:ident, $y:ident, $c:ident, $carry:ident) => {
            asm!(
                "xor {zero:e}, {zero:e}",
                concat!(".irp i, ", $offsets),
                "mulx {high}, {low}, [{y} + \\i]",
                "mov {limb}, [{x} + \\i]",
                $complement,
                "adcx {low}, {carry}",
                "adox {limb}, {low}",
                $complement,
                "mov [{x} + \\i], {limb}",
                "mulx {carry}, {low}, [{y} + \\i + 8]",
                "mov {limb}, [{x} + \\i + 8]",
                $complement,
                "adcx {low}, {high}",
                "adox {limb}, {low}",
                $complement,
                "mov [{x} + \\i + 8], {limb}",
                ".endr",
                "adcx {carry}, {zero}",
                "adox {carry}, {zero}",
                x = in(reg) $x.as_mut_ptr(),
                y = in(reg) $y.as_ptr(),
                in("rdx") $c,
                carry = inout(reg) $carry,
                zero = out(reg) _,
                low = out(reg) _,
                high = out(reg) _,
                limb = out(reg) _,
                options(nostack),
            )
        };
    }

    macro_rules! with_product {
        ($name:ident, $complement:literal) => {
            #[inline(always)]
            pub(super) fn $name(a: &mut [u64], b: &[u64], c: u64) -> (usize, u64) {
                let (len, mut carry) = (a.len(), 0u64);
                if !(is_x86_feature_detected!("adx") && is_x86_feature_detected!("bmi2")) {
                    return (0, carry);
                }
                let ((xs, a), (ys, b)) = (a.as_chunks_mut::<8>(), b[..len].as_chunks::<8>());
                let ((x4, a), (y4, b)) = (a.as_chunks_mut::<4>(), b.as_chunks::<4>());
                let (x2, y2) = (a.first_chunk_mut::<2>(), b.first_chunk::<2>());
                // SAFETY: the CPU has ADX and BMI2, and each block touches only the limbs of its
                // two arrays.
                unsafe {
                    for (x, y) in xs.iter_mut().zip(ys) {
                        two_chains!("0, 16, 32, 48", $complement, x, y, c, carry);
                    }
                    if let ([x], [y]) = (x4, y4) {
                        two_chains!("0, 16", $complement, x, y, c, carry);
                    }
                    if let (Some(x), Some(y)) = (x2, y2) {
                        two_chains!("0", $complement, x, y, c, carry);
                    }
                }
                (len & !1, carry)
            }
        };
    }

    one_chain!(add, "adc");
    one_chain!(sub, "sbb");
    with_product!(add_mul, "");
    with_product!(sub_mul, "not {limb}");
}

#[cfg(not(all(target_arch = "x86_64", target_pointer_width = "64")))]
mod blocks {
    pub(super) use {add as sub, add_mul as sub_mul};

    pub(super) fn add(_: &mut [u64], _: &[u64]) -> (usize, bool) {
        (0, false)
    }

    pub(super) fn add_mul(_: &mut [u64], _: &[u64], _: u64) -> (usize, u64) {
        (0, 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{limbs, rng};

    #[test]
    fn the_assembly_agrees_with_plain_rust() {
        let rng = &mut rng(1);
        for len in (0..2000).map(|round| round % 35) {
            let (mut x, b, c) = (limbs(rng, len), limbs(rng, len), limbs(rng, 1)[0]);
            let mut y = x.clone();
            assert_eq!(add(&mut x, &b), plain::add(&mut y, &b, false));
            assert_eq!(add_mul(&mut x, &b, c), plain::add_mul(&mut y, &b, c, 0));
            assert_eq!(x, y);
            assert_eq!(sub(&mut x, &b), plain::sub(&mut y, &b, false));
            assert_eq!(sub_mul(&mut x, &b, c), plain::sub_mul(&mut y, &b, c, 0));
            assert_eq!(x, y);
        }
    }
}
