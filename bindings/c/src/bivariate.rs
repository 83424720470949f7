//! Polynomials in two variables, and plane curves.

use bezout::bivariate::{EliminationRing, RationalBivariate};
use bezout::{RationalMatrix, RationalPoly};

use crate::boundary::{call, given};
use crate::matrix::Matrix;
use crate::over::{Over, handle, in_their_ring, over};
use crate::poly::Poly;
use crate::status::{Outcome, Status};

/// A polynomial in x and y.
pub struct Bivariate(pub(crate) Value);

handle!(Bivariate, RationalBivariate);

fn from_matrix<R: bezout::Ring>(a: &bezout::Matrix<R>) -> bezout::Result<bezout::Bivariate<R>> {
    let terms = a.entries().iter().enumerate();
    bezout::Bivariate::from_terms(
        a.ring(),
        terms.map(|(k, c)| (k / a.columns(), k % a.columns(), c.clone())),
    )
}

fn to_matrix<R: bezout::Ring>(f: &bezout::Bivariate<R>) -> bezout::Result<bezout::Matrix<R>> {
    let [rows, columns] = [f.degree_x(), f.degree_y()].map(|degree| degree.map_or(0, |d| d + 1));
    let mut entries = bezout::Matrix::zero(f.ring(), rows, columns)?.into_entries();
    f.terms()
        .for_each(|(i, j, c)| entries[i * columns + j] = c.clone());
    bezout::Matrix::new(f.ring(), rows, columns, entries)
}

fn intersect<R: EliminationRing>(
    f: &bezout::Bivariate<R>,
    g: &bezout::Bivariate<R>,
) -> Outcome<[Poly; 4]>
where
    Poly: From<bezout::Poly<R>>,
{
    let points = f.intersect(g)?;
    Ok([
        points.eliminant(),
        points.x(),
        points.y(),
        points.denominator(),
    ]
    .map(|f| f.clone().into()))
}

/// The polynomial in which x^i * y^j has the entry in row i and column j for its coefficient.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_bivariate_from_matrix(
    a: Option<&Matrix>,
    out: *mut *mut Bivariate,
) -> Status {
    call(out, || {
        Ok(over!(&given(a)?.0,
            Over::Z(a) => from_matrix(a)?.into(),
            Over::Q(a) => {
                RationalBivariate::new(from_matrix(a.numerator())?, a.denominator().clone())?.into()
            };
            a => from_matrix(a)?.into()))
    })
}

/// The least such matrix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_bivariate_to_matrix(
    f: Option<&Bivariate>,
    out: *mut *mut Matrix,
) -> Status {
    call(out, || {
        Ok(over!(&given(f)?.0,
            Over::Z(f) => to_matrix(f)?.into(),
            Over::Q(f) => {
                RationalMatrix::new(to_matrix(f.numerator())?, f.denominator().clone())?.into()
            };
            f => to_matrix(f)?.into()))
    })
}

/// f with x and y exchanged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_bivariate_transpose(
    f: Option<&Bivariate>,
    out: *mut *mut Bivariate,
) -> Status {
    call(out, || in_their_ring!(|f| f.transpose()?.into()))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_bivariate_mul(
    f: Option<&Bivariate>,
    g: Option<&Bivariate>,
    out: *mut *mut Bivariate,
) -> Status {
    call(out, || in_their_ring!(|f, g| f.try_mul(g)?.into()))
}

/// The gcd, normalised as in one variable. The leading term is the highest in y, and then in x.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_bivariate_gcd(
    f: Option<&Bivariate>,
    g: Option<&Bivariate>,
    out: *mut *mut Bivariate,
) -> Status {
    call(out, || in_their_ring!(|f, g| f.gcd(g)?.into()))
}

/// The resultant with respect to y, a polynomial in x.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_bivariate_resultant(
    f: Option<&Bivariate>,
    g: Option<&Bivariate>,
    out: *mut *mut Poly,
) -> Status {
    call(out, || in_their_ring!(|f, g| f.resultant(g)?.into()))
}

/// The irreducible equation of the curve (x(t) / x_below(t), y(t) / y_below(t)).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_bivariate_implicitize(
    x: Option<&Poly>,
    x_below: Option<&Poly>,
    y: Option<&Poly>,
    y_below: Option<&Poly>,
    out: *mut *mut Bivariate,
) -> Status {
    call(out, || {
        let cleared = |f: &RationalPoly, g: &RationalPoly| {
            [
                f.numerator().scale(g.denominator()),
                g.numerator().scale(f.denominator()),
            ]
        };
        let all = [given(x)?, given(x_below)?, given(y)?, given(y_below)?].map(|f| &f.0);
        Ok(over!(Over::in_field(all)?,
            Over::Q([a, b, c, d]) => bezout::Bivariate::implicitize(
                cleared(&a, &b).each_ref(),
                cleared(&c, &d).each_ref(),
            )?
            .into();
            [a, b, c, d] => bezout::Bivariate::implicitize([a, b], [c, d])?.into()))
    })
}

/// The common points of two curves: (x(t) / below(t), y(t) / below(t)) at each root t of the
/// eliminant, over the algebraic closure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_bivariate_intersect(
    f: Option<&Bivariate>,
    g: Option<&Bivariate>,
    eliminant: *mut *mut Poly,
    x: *mut *mut Poly,
    y: *mut *mut Poly,
    below: *mut *mut Poly,
) -> Status {
    call([eliminant, x, y, below], || {
        over!(Over::common([&given(f)?.0, &given(g)?.0])?,
            Over::Z([f, g]) => intersect(f, g),
            Over::Q([f, g]) => intersect(f.numerator(), g.numerator());
            [f, g] => intersect(f, g))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn bezout_bivariate_free(f: Option<Box<Bivariate>>) {
    drop(f);
}
