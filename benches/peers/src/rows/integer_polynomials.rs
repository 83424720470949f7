//! The section "Integer polynomials".

use super::{Row, Section, integer_factoring, lattices, resultants};

pub fn rows() -> Vec<Row> {
    let mut section = Section::slow("integer-polynomials");
    resultants::add_rows(&mut section);
    integer_factoring::add_rows(&mut section);
    lattices::add_rows(&mut section);
    section.rows
}
