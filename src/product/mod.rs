//! Products of coefficient slices.
