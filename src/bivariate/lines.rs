//! The gcd over a field with enough points, from its values on lines x = a: Brown, "On Euclid's
//! algorithm and the computation of polynomial greatest common divisors" (1971).
//!
//! The gcd's leading coefficient divides those of the operands. Where their gcd does not vanish, no
//! line shows a lower degree in y than the true one. So a common divisor of that degree is the gcd.

use super::Bivariate;
use crate::error::Result;
use crate::poly::{GcdRing, Points, Poly, evaluate};
use crate::ring::Ring;
use crate::tasks;

/// f on the line y = `point`.
fn across<R: Ring>(f: &Bivariate<R>, point: &R::Elem) -> Poly<R> {
    let ring = f.ring();
    let (mut sum, mut power) = (vec![ring.zero(); f.width()], ring.one());
    for row in f.coefficients() {
        ring.add_scaled(&mut sum, row.coefficients(), &power);
        power = ring.mul(&power, point);
    }
    Poly::from_canonical(ring, sum)
}

/// f on each line x = point.
fn along<R: Ring>(f: &Bivariate<R>, points: &[R::Elem]) -> Result<Vec<Poly<R>>> {
    let (ring, rows) = (f.ring(), f.coefficients());
    let mut lines = Vec::from_iter(points.iter().map(|_| Vec::with_capacity(rows.len())));
    for row in rows {
        tasks::checkpoint(row.coefficients().len() * points.len() / 8);
        let values = evaluate(ring, row.coefficients(), points)?;
        (lines.iter_mut().zip(values)).for_each(|(line, value)| line.push(value));
    }
    Ok(lines
        .into_iter()
        .map(|line| Poly::from_canonical(ring, line))
        .collect())
}

/// A polynomial whose degree in y is at least that of the gcd of two nonzero ones. Its primitive
/// part is mostly that of the gcd. It is `None` if the ring has too few good points.
pub(super) fn likely_gcd<R: GcdRing>(pair: [&Bivariate<R>; 2]) -> Result<Option<Bivariate<R>>> {
    let ring = pair[0].ring();
    let Some(point) = ring.distinct_points(1) else {
        return Ok(None);
    };
    let [a, b] = pair.map(|f| &f.coefficients()[f.coefficients().len() - 1]);
    let leading = R::common_divisor(a, b)?;
    let [a, b] = pair.map(|f| across(f, &point[0]));
    let degree = R::common_divisor(&a, &b)?.degree().unwrap_or(0);
    let count = degree + leading.coefficients().len();
    let Some(points) = ring.distinct_points(count + count / 32 + 1) else {
        return Ok(None);
    };

    let scales = evaluate(ring, leading.coefficients(), &points)?;
    let lines = along(pair[0], &points)?
        .into_iter()
        .zip(along(pair[1], &points)?);
    let (mut kept, mut rows) = (Vec::new(), Vec::<Vec<_>>::new());
    for ((point, scale), (a, b)) in points.into_iter().zip(scales).zip(lines) {
        if ring.is_zero(&scale) || kept.len() == count {
            continue;
        }
        tasks::checkpoint(a.coefficients().len() * b.coefficients().len() / 8);
        let gcd = R::common_divisor(&a, &b)?.scale(&scale).into_coefficients();
        if kept.is_empty() || gcd.len() < rows.len() {
            (kept, rows) = (Vec::new(), vec![Vec::new(); gcd.len()]);
        }
        if gcd.len() == 1 {
            return Ok(Some(Bivariate::new(ring, vec![gcd])));
        } else if gcd.len() == rows.len() {
            kept.push(point);
            (rows.iter_mut().zip(gcd)).for_each(|(row, c)| row.push(c));
        }
    }
    if kept.len() < count {
        return Ok(None);
    }
    let points = Points::new(ring, &kept);
    let rows = rows
        .iter()
        .map(|values| Ok(Poly::from_canonical(ring, points.interpolate(values)?)));
    Ok(Some(Bivariate::from_rows(
        ring,
        rows.collect::<Result<Vec<_>>>()?,
    )))
}
