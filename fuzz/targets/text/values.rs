//! Polynomials, vectors and matrices.

use bezout::text::Order;
use bezout::{Matrix, Poly, Result, SparseMatrix};

use super::{LOOSE, TIGHT, congruent, printers, round_trip};

pub fn polynomial(text: &[u8]) -> Result<()> {
    let ordered = TIGHT.reader.clone().with_order(Order::Descending);
    let text = (TIGHT.reader.polynomial(text)).or_else(|_| ordered.polynomial(text))?;
    let (exact, modular) = (text.over_rationals(), text.over(&TIGHT.zn));
    for printer in printers() {
        let printer = printer.with_variable(text.variable().unwrap_or("x"));
        if let Ok(f) = &exact {
            round_trip(f, printer.rational_polynomial(f), |t| {
                LOOSE.reader.polynomial(t)?.over_rationals()
            });
        }
        if let Ok(f) = &modular {
            round_trip(f, printer.polynomial(f), |t| Poly::parse(&LOOSE.zn, t));
        }
    }
    let exact = exact?;
    if let Ok(whole) = text.over(&TIGHT.z) {
        assert_eq!(
            (&whole, &1.into()),
            (exact.numerator(), exact.denominator())
        );
    }
    let (top, modular) = (exact.numerator().coefficients(), modular?);
    assert!(modular.coefficients().len() <= top.len());
    for (i, c) in top.iter().enumerate() {
        let residue = modular.coefficients().get(i).unwrap_or(&0);
        congruent(c, exact.denominator(), residue);
    }
    Ok(())
}

pub fn extension(text: &[u8]) -> Result<()> {
    let name = TIGHT.fq.name();
    let reader = TIGHT.reader.clone().with_generator(name);
    let f = reader.polynomial(text)?.over(&TIGHT.fq)?;
    let reader = LOOSE.reader.clone().with_generator(name);
    round_trip(&f, &f, |t| reader.polynomial(t)?.over(&LOOSE.fq));
    Ok(())
}

pub fn bivariate(text: &[u8]) -> Result<()> {
    const NAMES: [&str; 2] = ["x", "y"];
    let text = TIGHT.reader.bivariate(text)?;
    if let Ok(f) = text.bivariate_over(&TIGHT.zn, NAMES) {
        round_trip(&f, &f, |t| {
            LOOSE.reader.bivariate(t)?.bivariate_over(&LOOSE.zn, NAMES)
        });
    }
    let f = text.bivariate_over_rationals(NAMES)?;
    round_trip(&f, &f, |t| {
        LOOSE.reader.bivariate(t)?.bivariate_over_rationals(NAMES)
    });
    Ok(())
}

pub fn fraction(text: &[u8]) -> Result<()> {
    let text = TIGHT.reader.fraction(text)?;
    if let Ok(f) = text.fraction_over(&TIGHT.zn) {
        round_trip(&f, &f, |t| {
            LOOSE.reader.fraction(t)?.fraction_over(&LOOSE.zn)
        });
    }
    let f = text.fraction_over_rationals()?;
    round_trip(&f, &f, |t| {
        LOOSE.reader.fraction(t)?.fraction_over_rationals()
    });
    if let Ok((top, bottom)) = text.quotient_over(&TIGHT.z) {
        assert_eq!(&top * f.denominator(), &bottom * f.numerator());
    }
    Ok(())
}

pub fn vector(text: &[u8]) -> Result<()> {
    let text = TIGHT.reader.vector(text)?;
    let (exact, modular) = (text.over_rationals(), text.over(&TIGHT.zn));
    // FLINT's empty vector, `0`, is also a vector of one entry.
    let is_empty = modular.as_ref().is_ok_and(Vec::is_empty);
    for printer in printers().into_iter().take(if is_empty { 2 } else { 3 }) {
        if let Ok(v) = &exact {
            round_trip(v, printer.rational_vector(v), |t| {
                LOOSE.reader.vector(t)?.over_rationals()
            });
        }
        if let Ok(v) = &modular {
            round_trip(v, printer.vector(&TIGHT.zn, v), |t| {
                LOOSE.reader.vector(t)?.over(&LOOSE.zn)
            });
        }
    }
    let (exact, modular) = (exact?, modular?);
    assert_eq!(exact.len(), modular.len());
    for (value, residue) in exact.iter().zip(&modular) {
        congruent(value.numer(), value.denom(), residue);
    }
    Ok(())
}

pub fn matrix(text: &[u8]) -> Result<()> {
    TIGHT.reader.is_matrix(text);
    TIGHT.reader.is_sparse(text);
    let text = TIGHT.reader.matrix(text)?;
    let (exact, modular) = (text.over_rationals(), text.over(&TIGHT.zn));
    for printer in printers() {
        if let Ok(a) = &exact {
            round_trip(a, printer.rational_matrix(a), |t| {
                LOOSE.reader.matrix(t)?.over_rationals()
            });
        }
        if let Ok(a) = &modular {
            round_trip(a, printer.matrix(a), |t| Matrix::parse(&LOOSE.zn, t));
        }
    }
    let sparse = text.sparse_over(&TIGHT.zn)?;
    assert_eq!(sparse, SparseMatrix::from_dense(&modular?)?);
    Ok(())
}

pub fn poly_matrix(text: &[u8]) -> Result<()> {
    let text = TIGHT.reader.poly_matrix(text)?;
    if let Ok(a) = text.over(&TIGHT.zn) {
        round_trip(&a, &a, |t| LOOSE.reader.poly_matrix(t)?.over(&LOOSE.zn));
    }
    let a = text.over_rationals()?;
    round_trip(&a, &a, |t| LOOSE.reader.poly_matrix(t)?.over_rationals());
    Ok(())
}
