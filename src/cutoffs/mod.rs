//! The one table of crossovers between algorithms, in one section per layer.
//!
//! A cutoff changes the route and never the answer. Each has a least value, below which its
//! algorithm would not terminate, and a default for each back end.

use crate::error::{Error, Result};
use crate::simd::Backend;

/// Declares a section: `name: least => [portable, avx2, avx512, ifma],`.
macro_rules! section {
    ($(#[$doc:meta])* $section:ident {
        $($(#[$field_doc:meta])* $name:ident: $least:expr => $defaults:expr,)*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        pub(crate) struct $section {
            $($(#[$field_doc])* pub(crate) $name: usize,)*
        }

        impl $section {
            pub(super) fn new(backend: crate::simd::Backend) -> Self {
                Self { $($name: $defaults[backend as usize],)* }
            }

            pub(super) fn entries(&mut self) -> Vec<super::Entry<'_>> {
                vec![$(super::Entry {
                    name: stringify!($name),
                    least: $least,
                    value: &mut self.$name,
                },)*]
            }
        }
    };
}

mod binary;
mod elimination;
mod factor;
mod integer;
mod integer_factor;
mod integer_product;
mod matrix;
mod multimod;
mod poly;
mod product;

pub(crate) use binary::Binary;

/// One cutoff, open for change.
pub(crate) struct Entry<'a> {
    pub(crate) name: &'static str,
    pub(crate) least: usize,
    pub(crate) value: &'a mut usize,
}

/// Every crossover that the choosers read.
#[derive(Clone, Debug)]
pub(crate) struct Cutoffs {
    pub(crate) product: product::Product,
    pub(crate) binary: Binary,
    pub(crate) integer: integer::Integer,
    pub(crate) multimod: multimod::Multimod,
    pub(crate) integer_product: integer_product::IntegerProduct,
    pub(crate) matrix: matrix::Matrix,
    pub(crate) poly: poly::Poly,
    pub(crate) elimination: elimination::Elimination,
    pub(crate) factor: factor::Factor,
    pub(crate) integer_factor: integer_factor::IntegerFactor,
}

impl Cutoffs {
    /// The defaults for a back end.
    pub(crate) fn new(backend: Backend) -> Self {
        Self {
            product: product::Product::new(backend),
            binary: Binary::new(backend),
            integer: integer::Integer::new(backend),
            multimod: multimod::Multimod::new(backend),
            integer_product: integer_product::IntegerProduct::new(backend),
            matrix: matrix::Matrix::new(backend),
            poly: poly::Poly::new(backend),
            elimination: elimination::Elimination::new(backend),
            factor: factor::Factor::new(backend),
            integer_factor: integer_factor::IntegerFactor::new(backend),
        }
    }

    /// Each section's name and entries.
    pub(crate) fn sections(&mut self) -> Vec<(&'static str, Vec<Entry<'_>>)> {
        vec![
            ("product", self.product.entries()),
            ("binary", self.binary.entries()),
            ("integer", self.integer.entries()),
            ("multimod", self.multimod.entries()),
            ("integer_product", self.integer_product.entries()),
            ("matrix", self.matrix.entries()),
            ("poly", self.poly.entries()),
            ("elimination", self.elimination.entries()),
            ("factor", self.factor.entries()),
            ("integer_factor", self.integer_factor.entries()),
        ]
    }

    /// Sets the cutoff called `section.name`.
    pub(crate) fn set(&mut self, key: &str, value: usize) -> Result<()> {
        let (wanted, name) = key.split_once('.').unwrap_or_default();
        let entry = (self.sections().into_iter())
            .filter(|(section, _)| *section == wanted)
            .flat_map(|(_, entries)| entries)
            .find(|entry| entry.name == name)
            .ok_or_else(|| Error::invalid(format!("there is no cutoff called '{key}'")))?;
        if value < entry.least {
            let least = entry.least;
            return Err(Error::invalid(format!("{key} must be at least {least}")));
        }
        *entry.value = value;
        Ok(())
    }
}
