//! The section "Products".

use super::{Row, Section, gcd, integers, polynomials, residues, transforms};
use crate::sizes::ladder;

pub const F: (&str, u64) = ("F", 998_244_353);
pub const P26: (&str, u64) = ("P26", 67_108_879);
pub const P50: (&str, u64) = ("P50", (1 << 50) - 27);
pub const P60: (&str, u64) = ("P60", (1 << 60) - 93);
const P64: (&str, u64) = ("P64", u64::MAX - 58);

pub fn rows() -> Vec<Row> {
    let mut section = Section::new("products");

    // The largest primes of 30 and 50 bits that are 1 modulo 2^21.
    let primes = [("Q30", 1_012_924_417), ("Q50", 1_125_899_846_025_217)];
    (section.group([8, 10, 12, 14, 16, 17].map(|log| 1 << log).into()))
        .target(1.1, 1.1)
        .modulo(
            "ntt-forward",
            "Negacyclic NTT",
            &transforms::FORWARD,
            &primes,
        )
        .modulo(
            "ntt-inverse",
            "Inverse negacyclic NTT",
            &transforms::INVERSE,
            &primes,
        );

    let product = &polynomials::MODULAR_PRODUCT;
    for (moduli, without_ifma, with_ifma) in [
        (&[F][..], 2.0, 3.0),
        (&[P26, P50], 1.3, 2.0),
        (&[P60, P64], 1.2, 2.0),
    ] {
        (section.group(ladder(500, 4_000_000)))
            .quick(600_000)
            .target(without_ifma, with_ifma)
            .modulo("mul", "Product", product, moduli);
    }
    let moduli = [F, P26, P50, P60, P64, ("17", 17)];
    (section.group(ladder(4, 500))).target(1.5, 2.5).modulo(
        "short",
        "Short product",
        product,
        &moduli,
    );

    (section.group(ladder(10, 100_000)))
        .bits(ladder(16, 10_000))
        .quick(30_000_000)
        .target(1.3, 2.0)
        .row("zx-mul", "Z[x] product", &polynomials::INTEGER_PRODUCT);

    (section.group(ladder(64, 50_000))).row(
        "int-small",
        "Small integer product",
        &integers::PRODUCT,
    );
    (section.group(ladder(100_000, 1_000_000_000)))
        .quick(150_000_000)
        .target(1.1, 1.7)
        .row("int-mul", "Integer product", &integers::PRODUCT);
    (section.group(ladder(1_000_000, 100_000_000)))
        .quick(5_000_000)
        .target(1.0, 1.5)
        .row("int-div", "Integer division", &integers::DIVISION)
        .row("int-gcd", "Integer gcd", &integers::GCD)
        .row(
            "int-to-decimal",
            "Integer to decimal",
            &integers::TO_DECIMAL,
        )
        .row(
            "int-from-decimal",
            "Integer from decimal",
            &integers::FROM_DECIMAL,
        );

    (section.group(ladder(200, 100_000)))
        .quick(20_000)
        .target(2.0, 4.0)
        .row("reduce", "Reduction of 1000 numbers", &residues::REDUCTION)
        .row("crt", "CRT of 1000 numbers", &residues::CRT);

    (section.group(ladder(20, 5000)))
        .bits(ladder(32, 2000))
        .quick(1_000_000)
        .target(3.0, 5.0)
        .row("zx-gcd", "Z[x] gcd", &gcd::INTEGER_GCD);

    section.rows
}
