//! Big integers as slices of limbs.
