//! Multi-modular arithmetic.
