use num_traits::ToPrimitive;
use rand::RngExt;

use super::{Code, Roots};
use crate::engine::{Engine, Random};
use crate::testing::{engines, for_each_route, rng};
use crate::{Error, FiniteField, Fq, Limits, Matrix, Poly, Zn};

fn symbols<R: FiniteField>(field: &R, rng: &mut Random, len: usize) -> Vec<R::Elem> {
    (0..len).map(|_| field.random_element(rng)).collect()
}

fn places(rng: &mut Random, n: usize, count: usize) -> Vec<usize> {
    let mut all = Vec::from_iter(0..n);
    (0..count).for_each(|i| all.swap(i, rng.random_range(i..n)));
    all[..count].to_vec()
}

fn codewords<R: FiniteField>(code: &Code<R>) -> Vec<Vec<R::Elem>> {
    let (field, k) = (code.field(), code.dimension() as u32);
    let q = field.cardinality().unwrap().to_u64().unwrap();
    let digits = |m: u64| (0..k).map(move |i| field.element_at(m / q.pow(i) % q));
    let messages = (0..q.pow(k)).flat_map(digits).collect();
    let messages = Matrix::new(field, q.pow(k) as usize, k as usize, messages).unwrap();
    let all = messages.try_mul(&code.generator_matrix().unwrap()).unwrap();
    all.entries()
        .chunks(code.length())
        .map(<[_]>::to_vec)
        .collect()
}

fn distance<E: PartialEq>(a: &[E], b: &[E], erased: &[usize]) -> usize {
    (0..a.len())
        .filter(|i| a[*i] != b[*i] && !erased.contains(i))
        .count()
}

/// The matrices agree with each other, with encoding and with syndromes.
fn check_matrices<R: FiniteField>(code: &Code<R>, rng: &mut Random) {
    let (field, n, k) = (code.field(), code.length(), code.dimension());
    let (g, h) = (
        code.generator_matrix().unwrap(),
        code.check_matrix().unwrap(),
    );
    assert_eq!(
        (g.rank(), h.rank(), g.rows(), h.rows()),
        (Ok(k), Ok(n - k), k, n - k)
    );
    assert_eq!(g.try_mul(&h.transpose()), Matrix::zero(field, k, n - k));
    let [m, w] = [k, n].map(|len| Matrix::new(field, 1, len, symbols(field, rng, len)).unwrap());
    assert_eq!(
        code.encode(m.entries()).unwrap(),
        m.try_mul(&g).unwrap().entries()
    );
    assert_eq!(
        code.syndrome(w.entries()).unwrap(),
        h.try_mul(&w.transpose()).unwrap().entries()
    );
}

/// The distance and both decoders agree with a list of all codewords.
fn check_exhaustively<R: FiniteField>(code: &Code<R>, is_algebraic: bool, rng: &mut Random) {
    check_matrices(code, rng);
    let (field, n, all) = (code.field(), code.length(), codewords(code));
    let least = all[1..].iter().map(|c| distance(c, &all[0], &[])).min();
    assert_eq!(code.minimum_distance().ok(), least, "{code}");
    assert!(least.is_none_or(|least| least >= code.designed_distance()));
    for round in 0..6 {
        let mut word = all[rng.random_range(0..all.len())].clone();
        let spoilt = rng.random_range(0..=n.min(least.unwrap_or(n) + 1));
        let spoilt = places(rng, n, spoilt);
        spoilt
            .iter()
            .for_each(|&i| word[i] = field.random_element(rng));
        let erased = &spoilt[..rng.random_range(0..=spoilt.len()) * (round % 2)];
        let gap = all
            .iter()
            .map(|c| distance(c, &word, erased))
            .min()
            .unwrap();
        let nearest = Vec::from_iter(all.iter().filter(|c| distance(c, &word, erased) == gap));
        let is_near = 2 * gap + erased.len() < code.designed_distance();
        for (found, is_due) in [
            (code.decode_by_syndrome(&word, erased), nearest.len() == 1),
            (
                code.decode(&word, erased),
                nearest.len() == 1 && (is_near || !is_algebraic),
            ),
        ] {
            match found {
                Ok(found) => {
                    assert!(is_due && found.codeword == *nearest[0], "{code}");
                    assert_eq!(code.encode(&found.message), Ok(found.codeword));
                    assert_eq!(found.errors.len(), gap);
                }
                Err(error) => assert!(!is_due && error.is_mathematical(), "{code}: {error}"),
            }
        }
    }
}

/// A word comes back from as many errors and erasures as the code allows.
fn check_capacity<R: FiniteField>(code: &Code<R>, rng: &mut Random) {
    let (field, most) = (code.field(), code.designed_distance() - 1);
    for erasures in [0, rng.random_range(0..=most), most] {
        let message = symbols(field, rng, code.dimension());
        let mut word = code.encode(&message).unwrap();
        let mut spoilt = places(rng, code.length(), (most + erasures) / 2);
        for &i in &spoilt {
            let mut noise = std::iter::repeat_with(|| field.random_element(rng));
            word[i] = noise.find(|c| *c != word[i]).unwrap();
        }
        let erased = spoilt.split_off(spoilt.len() - erasures);
        spoilt.sort_unstable();
        let found = code.decode(&word, &erased).unwrap();
        assert_eq!((found.message, found.errors), (message, spoilt), "{code}");
    }
}

fn prime_field(engine: &Engine, p: u64) -> Zn {
    Zn::with_engine(p, engine).unwrap()
}

fn extension(engine: &Engine, p: u64, degree: usize) -> Fq {
    Fq::new(&prime_field(engine, p), degree).unwrap()
}

fn check_random_codes<R: FiniteField>(field: &R, most: usize, rng: &mut Random) {
    let k = rng.random_range(0..=most);
    let n = (k + [rng.random_range(0..10), rng.random_range(0..24)][k % 2]).max(1);
    let g = Matrix::new(field, k, n, symbols(field, rng, k * n)).unwrap();
    let code = Code::from_generator(&g).unwrap();
    check_exhaustively(&code, false, rng);
    let same = Code::from_check(&code.dual().unwrap().generator_matrix().unwrap()).unwrap();
    check_exhaustively(&same, false, rng);
}

#[test]
fn random_codes_agree_with_their_lists() {
    for_each_route(24, |engine, rng| {
        for (p, most) in [(2, 10), (3, 6), (31, 2)] {
            check_random_codes(&prime_field(engine, p), most, rng);
        }
        check_random_codes(&extension(engine, 2, 2), 4, rng);
    });
}

#[test]
fn long_binary_codes_agree_with_their_lists() {
    for_each_route(4, |engine, rng| {
        let (field, n) = (&prime_field(engine, 2), rng.random_range(70..150));
        let g = Matrix::new(field, 9, n, symbols(field, rng, 9 * n)).unwrap();
        check_exhaustively(&Code::from_generator(&g).unwrap(), false, rng);
    });
}

#[test]
fn cyclic_codes_agree_with_their_lists() {
    let (engine, rng) = (&engines()[0], &mut rng(1));
    for (p, n, count, most) in [
        (2, 1, 2, 1),
        (2, 12, 25, 10),
        (2, 21, 64, 10),
        (3, 8, 32, 6),
    ] {
        let all = Code::cyclic_generators(&prime_field(engine, p), n).unwrap();
        assert!(all.len() == count && all.windows(2).all(|pair| pair[0] != pair[1]));
        let codes = all.iter().map(|g| Code::cyclic(n, g).unwrap());
        for code in codes.filter(|code| code.dimension() <= most) {
            check_exhaustively(&code, false, rng);
        }
    }
}

#[test]
fn algebraic_codes_agree_with_their_lists() {
    for_each_route(8, |engine, rng| {
        let first = rng.random_range(0..4);
        for (p, n, d) in [
            (2, 15, 5),
            (2, 21, 7),
            (2, 31, 11),
            (3, 13, 6),
            (7, 6, 4),
            (13, 4, 3),
        ] {
            let roots = Roots::default().with_first(first);
            let code = Code::bch(
                &prime_field(engine, p),
                n,
                d + rng.random_range(0..2),
                &roots,
            );
            check_exhaustively(&code.unwrap(), true, rng);
        }
        let roots = Roots::default().with_first(first);
        let code = Code::bch(&extension(engine, 2, 2), 15, 9, &roots);
        check_exhaustively(&code.unwrap(), true, rng);

        let (field, k) = (&extension(engine, 3, 2), rng.random_range(0..4));
        let n = rng.random_range(k.max(1)..9);
        check_exhaustively(&Code::reed_solomon(field, n, k, &roots).unwrap(), true, rng);
        let points = Vec::from_iter(
            places(rng, 9, n + 1)
                .iter()
                .map(|&i| field.element_at(i as u64)),
        );
        check_exhaustively(
            &Code::reed_solomon_at(field, &points, k).unwrap(),
            true,
            rng,
        );
    });
}

#[test]
fn long_codes_reach_their_capacity() {
    for_each_route(4, |engine, rng| {
        let (bits, bytes) = (&prime_field(engine, 2), &extension(engine, 2, 8));
        check_capacity(&Code::bch(bits, 1023, 61, &Roots::default()).unwrap(), rng);
        let f = Poly::from_integers(bits, [1, 0, 1, 1, 1, 0, 0, 0, 1]);
        let shortened = Code::bch(bits, 200, 13, &Roots::default().with_polynomial(f));
        check_capacity(&shortened.unwrap(), rng);
        check_capacity(
            &Code::bch(&extension(engine, 3, 2), 41, 6, &Roots::default()).unwrap(),
            rng,
        );
        check_capacity(
            &Code::reed_solomon(bytes, 255, 223, &Roots::default()).unwrap(),
            rng,
        );
        let huge = &extension(engine, 65521, 5);
        check_capacity(
            &Code::reed_solomon(huge, 20, 9, &Roots::default()).unwrap(),
            rng,
        );
        let field = &prime_field(engine, (1 << 61) - 1);
        check_capacity(
            &Code::reed_solomon(field, 900, 500, &Roots::default()).unwrap(),
            rng,
        );
        check_capacity(&Code::bch(field, 16, 5, &Roots::default()).unwrap(), rng);
        let points = symbols(field, rng, 700);
        check_capacity(&Code::reed_solomon_at(field, &points, 301).unwrap(), rng);
        check_capacity(&Code::hamming(bits, 10).unwrap(), rng);
        check_capacity(&Code::hamming(bytes, 2).unwrap(), rng);
    });
}

#[test]
fn known_codes_have_their_parameters() {
    let (engine, rng) = (&engines()[0], &mut rng(2));
    let bits = &prime_field(engine, 2);
    let bch = |n, d| Code::bch(bits, n, d, &Roots::default()).unwrap();
    let generator = |code: Code<Zn>| code.generator_polynomial().unwrap().to_string();
    assert_eq!(generator(bch(15, 5)), "x^8 + x^7 + x^6 + x^4 + 1");
    assert_eq!(generator(bch(255, 3)), "x^8 + x^4 + x^3 + x^2 + 1");
    // Golay's code, a quadratic residue code, and duals of BCH codes.
    let duals = [bch(63, 5), bch(63, 11)].map(|code| code.dual().unwrap());
    let expected = [(12, 7), (24, 11), (12, 24), (27, 14)];
    for (code, (k, d)) in [bch(23, 5), bch(47, 3)].iter().chain(&duals).zip(expected) {
        assert_eq!((code.dimension(), code.minimum_distance()), (k, Ok(d)));
    }
    for (p, r, n) in [(2, 2, 3), (2, 4, 15), (3, 2, 4), (5, 2, 6)] {
        let code = Code::hamming(&prime_field(engine, p), r).unwrap();
        assert_eq!((code.length(), code.dimension()), (n, n - r));
        check_exhaustively(&code, false, rng);
    }
    // In a large field only the search through supports can end.
    let field = &prime_field(engine, (1 << 61) - 1);
    let code = Code::reed_solomon(field, 14, 8, &Roots::default()).unwrap();
    assert_eq!(code.dual().unwrap().minimum_distance(), Ok(9));
}

#[test]
fn encodes_a_qr_code() {
    let bits = &prime_field(&engines()[0], 2);
    let field = &Fq::with_modulus(&Poly::from_integers(bits, [1, 0, 1, 1, 1, 0, 0, 0, 1])).unwrap();
    let code = Code::reed_solomon(field, 26, 16, &Roots::default().with_first(0)).unwrap();
    // "HELLO WORLD" at version 1-M, from the top coefficient down.
    let data = [
        32, 91, 11, 120, 209, 114, 220, 77, 67, 64, 236, 17, 236, 17, 236, 17,
    ];
    let checks = [196, 35, 39, 119, 235, 215, 231, 226, 93, 23];
    let word = Vec::from_iter(
        data.iter()
            .chain(&checks)
            .rev()
            .map(|&i| field.element_at(i)),
    );
    assert_eq!(code.encode(&word[10..]), Ok(word));
}

#[test]
fn refuses_what_makes_no_code() {
    let engine = &engines()[0]
        .clone()
        .with_limits(Limits::default().with_steps(1 << 20));
    let (bits, field, open) = (
        &prime_field(engine, 2),
        &prime_field(engine, 7),
        Roots::default(),
    );
    let over = |f: &[u64]| open.clone().with_polynomial(Poly::new(bits, f.into()));
    for (outcome, cause) in [
        (Code::hamming(&prime_field(engine, 4), 3), "not prime"),
        (Code::hamming(bits, 1), "at least 2"),
        (Code::hamming(bits, usize::MAX), "degree limit"),
        (Code::cyclic(0, &Poly::new(bits, vec![1])), "at least 1"),
        (Code::cyclic(7, &Poly::new(bits, vec![1, 1, 1])), "x^7 - 1"),
        (Code::cyclic(7, &Poly::zero(bits)), "x^7 - 1"),
        (Code::bch(bits, 14, 3, &open), "characteristic 2"),
        (Code::bch(bits, 15, 16, &open), "between 1 and"),
        (Code::bch(bits, usize::MAX, 3, &open), "degree limit"),
        (
            Code::bch(bits, 15, 5, &over(&[1, 0, 1, 0, 1])),
            "irreducible",
        ),
        (Code::bch(bits, 15, 5, &over(&[1, 1, 1, 1, 1])), "order 5"),
        (
            Code::bch(bits, 6, 5, &over(&[1, 1, 0, 0, 1])),
            "more checks",
        ),
        (Code::bch(field, 6, 5, &over(&[1, 1])), "different rings"),
        (Code::reed_solomon(field, 7, 3, &open), "size of the field"),
        (Code::reed_solomon(field, 5, 6, &open), "exceeds"),
        (
            Code::reed_solomon(field, 5, 3, &open.clone().with_element(7)),
            "not be 0",
        ),
        (Code::reed_solomon_at(field, &[1, 2, 8], 2), "1 and 3"),
    ] {
        let message = outcome.unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    let code = Code::bch(bits, 255, 41, &open).unwrap();
    assert_eq!(
        code.encode(&[1]),
        Err(Error::check_len(115, 1).unwrap_err())
    );
    assert!(
        !code
            .decode(&[0; 255], &[255])
            .unwrap_err()
            .is_mathematical()
    );
    let (limit, allowed) = ("steps", 1 << 20);
    assert_eq!(
        code.minimum_distance(),
        Err(Error::LimitExceeded { limit, allowed })
    );
    assert!(Code::cyclic_generators(bits, 1023).is_err());
}
