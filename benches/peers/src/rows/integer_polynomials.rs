//! The section "Integer polynomials".

use super::{Row, Section, integer_factoring, lattices};

pub fn rows() -> Vec<Row> {
    let mut section = Section::slow("integer-polynomials");
    integer_factoring::add_rows(&mut section);
    lattices::add_rows(&mut section);
    section.rows
}
