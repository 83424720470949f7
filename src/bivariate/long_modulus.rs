//! Resultants in y modulo a long integer, from their values at x = 0, 1, 2, ...

use super::Bivariate;
use super::resultant::{by_lifting, length};
use crate::error::Result;
use crate::poly::Poly;
use crate::ring::{BigZn, Ring};
use crate::tasks;

/// The resultant, of fewer than `len` coefficients, unless a division fails or points are too few.
fn interpolated(pair: [&Bivariate<BigZn>; 2], len: usize) -> Option<Poly<BigZn>> {
    // A point at which a leading coefficient vanishes is passed over.
    let (ring, rows) = (pair[0].ring(), pair.map(Bivariate::coefficients));
    let spare: usize = rows.iter().filter_map(|rows| rows.last()?.degree()).sum();
    let all = Vec::from_iter((0..(len + spare) as u64).map(|x| ring.element_of_word(x)));
    let width = pair[0].width().max(pair[1].width()).max(64);
    let found = tasks::map(all.len() > 4 * width, all.chunks(width), |points| {
        let values =
            rows.map(|rows| Vec::from_iter(rows.iter().map(|row| row.evaluate_many(points))));
        let at = |(i, point): (usize, &_)| {
            let [a, b] = (values.each_ref())
                .map(|rows| Poly::new(ring, rows.iter().map(|row| row[i].clone()).collect()));
            let keeps_degrees = [&a, &b].map(|f| f.coefficients().len()) == rows.map(<[_]>::len);
            keeps_degrees.then(|| Some((Clone::clone(point), a.resultant(&b).ok()?)))?
        };
        Vec::from_iter(points.iter().enumerate().filter_map(at))
    });
    let (points, values): (Vec<_>, Vec<_>) = found.into_iter().flatten().take(len).unzip();
    (points.len() == len).then(|| Poly::interpolate(ring, &points, &values).ok())?
}

/// [`EliminationRing::subresultant`](super::EliminationRing::subresultant). What interpolation
/// does not give comes from the result over Z.
pub(super) fn subresultant(pair: [&Bivariate<BigZn>; 2], j: usize) -> Result<Vec<Poly<BigZn>>> {
    let len = length(pair, j)?;
    match (j == 0).then(|| interpolated(pair, len)).flatten() {
        Some(resultant) => Ok(vec![resultant]),
        None => by_lifting(pair, j),
    }
}
