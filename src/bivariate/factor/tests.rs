//! Factors against a sieve over tiny fields, and against products of known irreducibles.

use std::collections::HashSet;

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::*;
use crate::engine::Random;
use crate::testing::{PRIMES, for_each_route, residues};
use crate::text::Reader;
use crate::{Poly, Zn};

fn read(p: u64, text: &str) -> Bivariate<Zn> {
    let text = Reader::new().unwrap().bivariate(text).unwrap();
    (text.bivariate_over(&Zn::new(p).unwrap(), ["x", "y"])).unwrap()
}

fn expand<R: Ring>(ring: &R, constant: &R::Elem, powers: &[(Bivariate<R>, usize)]) -> Bivariate<R> {
    let constant = Bivariate::new(ring, vec![vec![constant.clone()]]);
    let factors = powers.iter().flat_map(|(f, e)| std::iter::repeat_n(f, *e));
    factors.fold(constant, |all, f| all.try_mul(f).unwrap())
}

/// Every polynomial of at most this total degree.
fn all_up_to(ring: &Zn, degree: usize) -> Vec<Bivariate<Zn>> {
    let places = (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| (i, j)));
    let (p, places) = (ring.modulus(), Vec::from_iter(places));
    let polynomial = |index: u64| {
        let terms = (places.iter().zip(0..)).map(|(&(i, j), k)| (i, j, index / p.pow(k) % p));
        Bivariate::from_terms(ring, terms).unwrap()
    };
    (1..p.pow(places.len() as u32)).map(polynomial).collect()
}

#[test]
fn agrees_with_a_sieve() {
    for (p, degree, step) in [(2, 4, 7), (3, 3, 23)] {
        let ring = &Zn::new(p).unwrap();
        let mut reducible = HashSet::new();
        for low in 1..=degree / 2 {
            let [short, long] = [low, degree - low].map(|degree| all_up_to(ring, degree));
            for f in short.iter().filter(|f| f.total_degree() == Some(low)) {
                let others = long.iter().filter(|g| g.total_degree() > Some(0));
                reducible.extend(others.map(|g| f.try_mul(g).unwrap().to_string()));
            }
        }
        for f in all_up_to(ring, degree).iter().step_by(step) {
            let found = f.factor().unwrap();
            assert_eq!(expand(ring, found.constant(), found.factors()), *f);
            for (g, _) in found.factors() {
                assert!(
                    g.total_degree() > Some(0) && !reducible.contains(&g.to_string()),
                    "{f}"
                );
            }
        }
    }
}

/// A monic polynomial that is irreducible by Eisenstein's criterion at some x - a, or in x alone.
fn irreducible(rng: &mut Random, ring: &Zn, most: usize) -> Bivariate<Zn> {
    let p = ring.modulus();
    let prime = Poly::new(ring, vec![rng.random(), 1]);
    let (width, n) = (rng.random_range(1..=most), rng.random_range(0..=most));
    // A stride of p makes it inseparable.
    let stride = *[1, 1, 1, 2, p.min(5) as usize].choose(rng).unwrap();
    let is_triangle = rng.random_bool(0.5);
    let mut rows = vec![Poly::zero(ring); n + 1];
    for (j, row) in rows.iter_mut().enumerate().step_by(stride) {
        let len = if is_triangle { n - j } else { width };
        *row = Poly::new(ring, residues(rng, p, len))
            .try_mul(&prime)
            .unwrap();
    }
    let one = Poly::new(ring, vec![1]);
    rows[0] = rows[0].try_add(&one).unwrap().try_mul(&prime).unwrap();
    if n == 0 {
        return Bivariate::from_rows(ring, [prime]);
    }
    rows[n] = rows[n].try_add(&one).unwrap();
    let (_, f) = Bivariate::from_rows(ring, rows).split_content().unwrap();
    monic(&transposed_if(rng.random(), f).unwrap()).unwrap()
}

#[test]
fn finds_the_factors_of_a_product() {
    for_each_route(120, |engine, rng| {
        let primes = if rng.random() { &PRIMES[..3] } else { &PRIMES };
        let ring = &Zn::with_engine(*primes.choose(rng).unwrap(), engine).unwrap();
        let (most, repeats) = *[(2, 7), (4, 3), (6, 1), (14, 1)].choose(rng).unwrap();
        let mut powers: Powers<Zn> = Vec::new();
        for _ in 0..rng.random_range(0..5) {
            let f = irreducible(rng, ring, most);
            if powers.iter().all(|(g, _)| *g != f) {
                powers.push((f, rng.random_range(1..=repeats)));
            }
        }
        powers.sort_by(|(f, _), (g, _)| compare(f, g));
        let constant = rng.random_range(1..ring.modulus());
        let f = expand(ring, &constant, &powers);
        let found = f.factor().unwrap();
        assert_eq!(
            (*found.constant(), found.factors()),
            (constant, &powers[..])
        );

        let parts = f.squarefree().unwrap();
        assert_eq!(expand(ring, parts.constant(), parts.factors()), f);
        for (part, e) in parts.factors() {
            let members = powers.iter().filter(|(_, other)| other == e);
            let members = Vec::from_iter(members.map(|(f, _)| f.clone()));
            assert_eq!(*part, multiply(&members).unwrap());
        }
    });
}

#[test]
fn structured_polynomials() {
    let degrees = |p, text| {
        let f = read(p, text);
        let found = f.factor().unwrap();
        assert_eq!(expand(f.ring(), found.constant(), found.factors()), f);
        Vec::from_iter((found.factors().iter()).map(|(f, e)| f.total_degree().unwrap() * e))
    };
    // The polygon is a segment, or a triangle that is no sum.
    assert_eq!(degrees(7, "x*y^2*(x^12 - y^8)"), [2, 1, 3, 3, 6]);
    assert_eq!(degrees(3, "x^18*y^12 - 1"), [15, 15]);
    assert_eq!(degrees(5, "(x^2 - y)^2*(x^4 + 2*y^2)"), [4, 4]);
    assert_eq!(degrees(3, "y^81 + y - x^82"), [82]);
    // Every line splits these completely, or not at all.
    assert_eq!(degrees(61, "(x + 1)^60 - y^60"), [1; 60]);
    assert_eq!(degrees(61, "x^60 + y^60 - 2"), [60]);
    assert_eq!(degrees(7, "y^7 - y - x^7 + x"), [1; 7]);
    assert_eq!(degrees(7, "y^7 - y - x^50 + x^2"), [50]);
    assert_eq!(degrees(2, "y^16 + y + x^16 + x"), [1, 1, 2, 4, 4, 4]);
    // Conjugate factors, and factors that agree far along a line.
    assert_eq!(
        degrees(2, "(x^2 + x)^2 + (x^2 + x)*(y^2 + y) + (y^2 + y)^2"),
        [4]
    );
    assert_eq!(degrees(101, "(y^2 - 1)*(y^2 - 4) + x^40"), [40]);
    assert_eq!(
        degrees(101, "(y^2 - 1 - x^300)*(y^2 - 4 - x^301)"),
        [300, 301]
    );
    // No line in either direction is good.
    let nowhere = "(y^2 + y + x^2 + x)*(y^2 + y + x^4 + x)*((x^2 + x)*(y^2 + y) + 1)";
    assert_eq!(degrees(2, nowhere), [1, 1, 2, 2, 4]);
    assert_eq!(
        degrees(3, "(y^3 - x)^4*(x^3 - y)^9*x^2*y^3"),
        [3, 2, 12, 27]
    );
}

#[test]
fn bad_input_is_named() {
    assert!(matches!(
        read(6, "x*y").factor(),
        Err(Error::NotPrime { .. })
    ));
    assert!(matches!(
        read(6, "0").is_irreducible(),
        Err(Error::NotPrime { .. })
    ));
    assert!(matches!(
        read(7, "0").squarefree(),
        Err(Error::InvalidArgument { .. })
    ));
    assert_eq!(read(7, "3").factor().unwrap().to_string(), "3");
    for text in ["0", "3", "(x + y)^2", "x*y"] {
        assert_eq!(read(7, text).is_irreducible(), Ok(false));
    }
}
