//! Resultants in one variable, and what is built on them.

use crate::boundary::call;
use crate::number::Number;
use crate::over::{in_their_field, in_their_ring};
use crate::poly::{Poly, PolyList};
use crate::status::Status;

/// Sylvester's determinant, sign included; 0 if f or g is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_resultant(
    f: Option<&Poly>,
    g: Option<&Poly>,
    out: *mut *mut Number,
) -> Status {
    call(out, || {
        in_their_ring!(
            |f, g| Number::of(f.ring(), &f.resultant(g)?),
            f.resultant(g)?.into()
        )
    })
}

/// The discriminant; 0 for a constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_discriminant(
    f: Option<&Poly>,
    out: *mut *mut Number,
) -> Status {
    call(out, || {
        in_their_ring!(
            |f| Number::of(f.ring(), &f.discriminant()?),
            f.discriminant()?.into()
        )
    })
}

/// The subresultant sequence, from the operands on. Each multiplicity is 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_subresultants(
    f: Option<&Poly>,
    g: Option<&Poly>,
    out: *mut *mut PolyList,
) -> Status {
    call(out, || {
        in_their_ring!(|f, g| PolyList(
            f.subresultants(g)?
                .into_iter()
                .map(|term| (term.into(), 1))
                .collect()
        ))
    })
}

/// The monic polynomial whose roots are the sums of a root of f and a root of g.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_composed_sum(
    f: Option<&Poly>,
    g: Option<&Poly>,
    out: *mut *mut Poly,
) -> Status {
    call(out, || in_their_field!(|f, g| f.composed_sum(g)?.into()))
}

/// The same for their products.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_composed_product(
    f: Option<&Poly>,
    g: Option<&Poly>,
    out: *mut *mut Poly,
) -> Status {
    call(out, || {
        in_their_field!(|f, g| f.composed_product(g)?.into())
    })
}
