//! Lists of rows or of columns.

use std::borrow::Borrow;

/// The indices below `end` that are not listed, ascending.
pub(crate) fn others(listed: impl IntoIterator<Item: Borrow<usize>>, end: usize) -> Vec<usize> {
    let mut is_listed = vec![false; end];
    for i in listed.into_iter().map(|i| *i.borrow()).filter(|&i| i < end) {
        is_listed[i] = true;
    }
    (0..end).filter(|&i| !is_listed[i]).collect()
}

/// Whether a permutation is odd.
pub(crate) fn is_odd(mut permutation: Vec<usize>) -> bool {
    let mut is_odd = false;
    for i in 0..permutation.len() {
        while let j = permutation[i]
            && j != i
        {
            permutation.swap(i, j);
            is_odd = !is_odd;
        }
    }
    is_odd
}
