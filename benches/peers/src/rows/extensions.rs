//! Polynomials over extension fields. An input is the field's modulus, then its operands, each as
//! the coefficients over F_p of all its coefficients in a row.

use bezout::{Engine, Fq, Poly, Result, Zn};

use super::products::P26;
use super::random::residues;
use super::{Operation, Random, Section, US};
use crate::sizes::ladder;
use crate::wire::Encode;

/// Each field's label, prime and degree.
const FIELDS: [(&str, u64, usize); 3] = [("2^8", 2, 8), ("3^20", 3, 20), ("P26^4", P26.1, 4)];

pub fn add_rows(section: &mut Section) {
    let operations = [
        ("mul", "Product", &PRODUCT, ladder(30, 10_000), 10_000),
        (
            "factor",
            "Factoring",
            &FACTORING,
            vec![30, 64, 129, 500],
            64,
        ),
    ];
    for (name, title, operation, sizes, quick) in operations {
        let group = section.group(sizes).quick(quick).target(1.5, 2.5);
        FIELDS.iter().fold(group, |group, &(label, p, _)| {
            let name = format!("fq-{name}-{}", label.to_lowercase().replace('^', "-"));
            group.add(name, format!("{title} over F_q, q = {label}"), operation, p)
        });
    }
}

/// In characteristic 2 the modulus is primitive, as Zech's logarithms demand.
fn field(engine: &Engine, p: u64) -> Result<Fq> {
    let degree = FIELDS.iter().find(|row| row.1 == p).expect("p is listed").2;
    let base = Zn::with_engine(p, engine)?;
    let field = Fq::new(&base, degree)?;
    if p > 2 {
        return Ok(field);
    }
    let modulus = field.minpoly(&field.primitive_element()?);
    Fq::with_modulus(&Poly::from_integers(&base, modulus))
}

fn words(residues: &[bezout::BigInt]) -> Vec<u64> {
    let word = |c| u64::try_from(c).expect("p is a word");
    residues.iter().map(word).collect()
}

fn monic(rng: &mut Random, field: &Fq, p: u64, degree: usize) -> Vec<u64> {
    let k = field.degree();
    [residues(rng, p, k * degree), vec![1], vec![0; k - 1]].concat()
}

fn polynomial(field: &Fq, words: Vec<u64>) -> Poly<Fq> {
    let element = |c: &[u64]| field.from_coefficients(c.iter().copied());
    Poly::new(field, words.chunks(field.degree()).map(element).collect())
}

fn flat(f: &Poly<Fq>) -> Vec<u64> {
    let element = |c| words(&f.ring().coefficients(c));
    f.coefficients().iter().flat_map(element).collect()
}

const PRODUCT: Operation = Operation {
    name: "fq-mul",
    unit: "Length",
    draw: |engine, rng, p, size| {
        let field = field(engine, p)?;
        let [a, b] = [(); 2].map(|()| monic(rng, &field, p, size.n - 1));
        Ok((words(field.modulus()), (a, b)).encode())
    },
    rust: &[(US, |engine, problem| {
        let field = field(engine, problem.modulus)?;
        problem.timed_with_answer(
            |(_, (a, b)): (Vec<u64>, _)| [a, b].map(|f| polynomial(&field, f)),
            |[a, b]| a.try_mul(b),
            |_, product| Ok(flat(product).encode()),
        )
    })],
};

const FACTORING: Operation = Operation {
    name: "fq-factor",
    unit: "Degree",
    draw: |engine, rng, p, size| {
        let field = field(engine, p)?;
        Ok((words(field.modulus()), monic(rng, &field, p, size.n)).encode())
    },
    rust: &[(US, |engine, problem| {
        let field = field(engine, problem.modulus)?;
        problem.timed_with_answer(
            |(_, f): (Vec<u64>, _)| polynomial(&field, f),
            |f| f.factor(),
            |_, found| {
                let entry = |(f, e): &(Poly<Fq>, usize)| (flat(f), *e as u64);
                let mut factors: Vec<_> = found.factors().iter().map(entry).collect();
                factors.sort();
                Ok(factors.encode())
            },
        )
    })],
};
