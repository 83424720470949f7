//! Long texts of odd shapes, which quadratic reading would take minutes over.

use bezout::series::Series;
use bezout::{BigInt, Poly, Ring, Zn};
use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::{RngExt, SeedableRng};

use crate::{polynomial, reader};

const P: u64 = 998_244_353;

/// Random brackets around x, each with a product and a sum, and the value at `point` modulo P.
fn nested(rng: &mut Random, depth: usize, point: u64) -> (String, u64) {
    let (mut before, mut after, mut value) = (Vec::new(), String::new(), point);
    for _ in 0..depth {
        let [a, b] = [(); 2].map(|()| rng.random_range(1..4));
        let (open, close);
        (open, close, value) = match rng.random_range(0..5) {
            0 => (
                format!("{a} + (x + {b})*("),
                ")".into(),
                a + (point + b) * value,
            ),
            1 => (
                "(".into(),
                format!(")*{b}x + {a}"),
                b * value % P * point + a,
            ),
            2 => (format!("{a} - ("), ")".into(), a + P - value),
            3 => ("x*(".into(), format!(") - {b}x"), point * (value + P - b)),
            _ => (
                "-(".into(),
                format!(")({a} + x)"),
                (P - value) * (a + point),
            ),
        };
        value %= P;
        before.push(open);
        after += &close;
    }
    before.reverse();
    (before.concat() + "x" + &after, value)
}

#[test]
fn nested_products_agree_with_their_values() {
    let (rng, ring) = (&mut Random::seed_from_u64(4), Zn::new(P).unwrap());
    for depth in [30, 70, 100, 200, 400, 10_000] {
        let point = rng.random_range(0..P);
        let (text, value) = nested(rng, depth, point);
        let text = reader().polynomial(text).unwrap();
        let f = text.over(&ring).unwrap();
        assert_eq!(f.evaluate(&point), value, "{depth}");
        if depth <= 200 {
            let whole = text.over_rationals().unwrap().into_parts().0;
            let residues = whole.coefficients().iter().map(|c| ring.element(c));
            assert_eq!(Poly::new(&ring, residues.collect()), f, "{depth}");
        }
    }
}

#[test]
fn an_integer_in_horners_form() {
    let digits: String = (0..5000)
        .map(|i| char::from(b'1' + (i % 7) as u8))
        .collect();
    let steps: String = digits
        .chars()
        .map(|digit| format!(")*10 + {digit}"))
        .collect();
    let text = "(".repeat(digits.len()) + "0" + &steps;
    assert_eq!(
        reader().integer(text),
        Ok(digits.parse::<BigInt>().unwrap())
    );
}

#[test]
fn sparse_products_stay_sparse() {
    let text = "(x^30000000 + 2)(x^30000000 - 3) - (x^30000000 + 1/2)^2 + 2x^30000000";
    assert_eq!(polynomial(text).as_deref(), Ok("-25/4"));
}

#[test]
fn sums_of_every_length_keep_all_their_terms() {
    let ring = Zn::new(P).unwrap();
    for len in (1..70).chain([127, 128, 129, 500]) {
        // Each term is 1/(x + i) - 1/(x + i + 1).
        let terms: String = (0..len)
            .map(|i| format!("+ 1/((x + {i})(x + {i} + 1))"))
            .collect();
        let read = |text: String| {
            reader()
                .fraction(text)
                .unwrap()
                .fraction_over(&ring)
                .unwrap()
        };
        assert_eq!(read(terms), read(format!("1/x - 1/(x + {len})")), "{len}");
    }
}

#[test]
fn long_sums_in_a_series() {
    let (ring, len) = (Zn::new(P).unwrap(), 2000);
    let sum: String = (0..len).map(|i| format!("+ {}*x**{i} ", i + 1)).collect();
    for text in [format!("{sum} + O(x**{len})"), format!("({sum})/exp(0)")] {
        let series = Series::parse(&ring, &text, len as usize).unwrap();
        assert_eq!(series.coefficients(), Vec::from_iter(1..=len));
    }
}

#[test]
fn a_long_series_that_ends_is_within_the_limit() {
    let q = bezout::series::Rationals::new().unwrap();
    let read = |text| Series::parse(&q, text, 10_000_000).map(|f| f.polynomial().to_string());
    assert_eq!(read("(1 + x)^300"), polynomial("(1 + x)^300"));
    assert_eq!(crate::limit(read("(1 + x)^-300")), Some("bits"));
}
