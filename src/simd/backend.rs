//! The names of the back ends, and which of them this CPU runs.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result};

/// A family of vector kernels. Every back end gives the same answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// Plain Rust, for any CPU.
    Portable,
    /// AVX2 with FMA and BMI2.
    Avx2,
    /// AVX-512 F, DQ, BW and VL.
    Avx512,
    /// AVX-512 with the 52-bit integer multiply-add.
    Ifma,
    /// NEON, on 64-bit Arm.
    Neon,
}

impl Backend {
    /// From the slowest to the fastest.
    const ALL: [Self; 5] = [
        Self::Portable,
        Self::Neon,
        Self::Avx2,
        Self::Avx512,
        Self::Ifma,
    ];

    /// The back ends that this CPU runs, from the slowest to the fastest.
    pub fn available() -> impl Iterator<Item = Self> {
        (Self::ALL.into_iter()).filter(|&backend| super::Token::new(backend).is_some())
    }

    /// The fastest back end that this CPU runs.
    pub fn best() -> Self {
        Self::available().last().unwrap_or(Self::Portable)
    }

    /// The name, as `BEZOUT_BACKEND` spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
            Self::Ifma => "ifma",
            Self::Neon => "neon",
        }
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Backend {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        (Self::ALL.into_iter())
            .find(|backend| backend.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| Error::BackendUnavailable {
                name: name.into(),
                reason: "the back ends are portable, avx2, avx512, ifma and neon",
            })
    }
}
