//! Limits on the size of inputs and results, checked before memory is taken.

/// Limits on the size of inputs and results.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {}
