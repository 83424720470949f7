//! Matrices over F_2 on packed bits, for operands that come with a word for each entry.
//!
//! Products and elimination both rest on the method of the Four Russians (Arlazarov, Dinic, Kronrod
//! and Faradzev, 1970). Even at order 3000, packing and unpacking take longer than
//! that kernel, so there is no Strassen recursion above it.

mod echelon;
mod panels;
mod russians;
#[cfg(test)]
mod tests;

pub(crate) use echelon::Reduction;
