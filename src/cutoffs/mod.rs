//! The one table of crossovers between algorithms, in one section per layer.
//!
//! A cutoff changes the route and never the answer. Each has a range, within which its algorithm
//! ends in reasonable time and memory, and a value in each built-in profile in `tuning/`. Its name is
//! a key of stored profiles: see [`profile`] before you rename or remove one, or narrow a range.

use std::ops::{RangeFrom, RangeInclusive};

use crate::error::{Error, Result};
use crate::simd::Backend;

/// Declares a section: `name: least..=most,`. The range may also be a [`cost`], or `least..` if the
/// method can be turned off.
macro_rules! section {
    ($(#[$doc:meta])* $section:ident {
        $($(#[doc = $about:literal])* $name:ident: $range:expr,)*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Default)]
        pub(crate) struct $section {
            $($(#[doc = $about])* pub(crate) $name: usize,)*
        }

        impl $section {
            pub(super) fn entries(&mut self) -> Vec<super::Entry<'_>> {
                #[allow(unused_imports)]
                use super::cost;
                vec![$(super::Entry {
                    name: stringify!($name),
                    about: concat!($($about),*),
                    bounds: super::Bounds::from($range),
                    value: &mut self.$name,
                },)*]
            }
        }
    };
}

mod binary;
mod extension;
mod factor;
mod integer;
mod integer_factor;
mod integer_matrix;
mod integer_poly;
mod integer_product;
mod matrix;
mod multimod;
mod poly;
mod poly_matrix;
mod primes;
mod product;
mod profile;
mod residue;
mod sequence;
mod series;
mod sparse;
mod toml;

pub(crate) use binary::Binary;
pub use profile::Profile;

/// The values that a cutoff may take.
pub(crate) struct Bounds {
    /// The least with which its algorithm ends. Tests go down to it.
    pub(crate) least: usize,
    /// Those that a profile may give.
    pub(crate) range: RangeInclusive<usize>,
}

impl From<RangeInclusive<usize>> for Bounds {
    fn from(range: RangeInclusive<usize>) -> Self {
        let least = *range.start();
        Self { least, range }
    }
}

impl From<RangeFrom<usize>> for Bounds {
    fn from(range: RangeFrom<usize>) -> Self {
        (range.start..=Cutoff::NEVER).into()
    }
}

/// For a unit cost. Any value is sound, but one far from the truth picks ruinous routes.
fn cost(least: usize, most: usize) -> Bounds {
    let range = least..=most;
    Bounds { least: 0, range }
}

/// A row of the table, for the tuner. It is no part of the stable interface.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Cutoff {
    pub key: String,
    pub about: &'static str,
    pub range: RangeInclusive<usize>,
    pub value: usize,
}

impl Cutoff {
    /// What a profile spells "never".
    pub const NEVER: usize = 1 << 30;
}

/// One cutoff, open for change.
pub(crate) struct Entry<'a> {
    pub(crate) name: &'static str,
    about: &'static str,
    pub(crate) bounds: Bounds,
    pub(crate) value: &'a mut usize,
}

/// Declares the table: `name: Section,` for the section in each module.
macro_rules! table {
    ($($name:ident: $section:ident,)*) => {
        /// Every crossover that the choosers read. `default` gives only the names and ranges.
        #[derive(Clone, Debug, Default)]
        pub(crate) struct Cutoffs {
            $(pub(crate) $name: $name::$section,)*
        }

        impl Cutoffs {
            /// Each section's name and entries.
            pub(crate) fn sections(&mut self) -> Vec<(&'static str, Vec<Entry<'_>>)> {
                vec![$((stringify!($name), self.$name.entries()),)*]
            }
        }
    };
}

table! {
    product: Product,
    binary: Binary,
    integer: Integer,
    primes: Primes,
    multimod: Multimod,
    integer_product: IntegerProduct,
    matrix: Matrix,
    poly: Poly,
    series: Series,
    integer_poly: IntegerPoly,
    integer_matrix: IntegerMatrix,
    poly_matrix: PolyMatrix,
    sparse: Sparse,
    factor: Factor,
    extension: Extension,
    integer_factor: IntegerFactor,
    residue: Residue,
    sequence: Sequence,
}

/// The text of a back end's built-in profile.
fn built_in(backend: Backend) -> &'static str {
    match backend {
        Backend::Portable => include_str!("../../tuning/portable.toml"),
        Backend::Avx2 => include_str!("../../tuning/avx2.toml"),
        Backend::Avx512 => include_str!("../../tuning/avx512.toml"),
        Backend::Ifma => include_str!("../../tuning/ifma.toml"),
        Backend::Neon => include_str!("../../tuning/neon.toml"),
    }
}

impl Cutoffs {
    /// Those of the built-in profile.
    pub(crate) fn new(backend: Backend) -> Self {
        let (mut cutoffs, profile) = (Self::default(), built_in(backend).parse());
        cutoffs.apply(&profile.expect("a built-in profile is sound"));
        cutoffs
    }

    /// Every cutoff, in the order of the sections.
    pub(crate) fn table(mut self) -> Vec<Cutoff> {
        let mut table = Vec::new();
        for (section, entries) in self.sections() {
            table.extend(entries.into_iter().map(|entry| Cutoff {
                key: format!("{section}.{}", entry.name),
                about: entry.about.trim(),
                range: entry.bounds.range,
                value: *entry.value,
            }));
        }
        table
    }

    /// Takes the values that a profile gives.
    pub(crate) fn apply(&mut self, profile: &Profile) {
        for (section, entries) in self.sections() {
            for entry in entries {
                if let Some(value) = profile.get(&format!("{section}.{}", entry.name)) {
                    *entry.value = value;
                }
            }
        }
    }

    /// Sets the cutoff called `section.name`, even outside the range of a profile.
    pub(crate) fn set(&mut self, key: &str, value: usize) -> Result<()> {
        let (wanted, name) = key.split_once('.').unwrap_or_default();
        let entry = (self.sections().into_iter())
            .filter(|(section, _)| *section == wanted)
            .flat_map(|(_, entries)| entries)
            .find(|entry| entry.name == name)
            .ok_or_else(|| Error::invalid(format!("there is no cutoff called '{key}'")))?;
        if value < entry.bounds.least {
            let least = entry.bounds.least;
            return Err(Error::invalid(format!("{key} must be at least {least}")));
        }
        *entry.value = value;
        Ok(())
    }
}
