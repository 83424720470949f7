use super::*;
use crate::testing::for_each_route;
use crate::{Error, RationalPoly};

#[test]
fn every_route_meets_the_defining_equations() {
    for_each_route(150, |engine, rng| {
        let len = length(rng, 5);
        let mut draw = |first: &[BigRational]| rational(rng, engine, first, len);
        check_exponential(&draw(&[ratio(0, 1)]));
        check_division(&draw(&[]), &draw(&[ratio(-3, 2)]));
        let f = draw(&[ratio(1, 1)]).truncate(14);
        check_power(&f, rng.random_range(-9..9), rng.random_range(1..5));
        check_power(&f.truncate(6), 35, 17);
    });
}

#[test]
fn bounds_hold_for_composition_and_reversion() {
    for_each_route(150, |engine, rng| {
        let len = length(rng, 4) + 1;
        let linear = [ratio(1, 1), ratio(-1, 1), ratio(5, 3), ratio(1, 1000)]
            [rng.random_range(0..4)]
        .clone();
        let mut draw = |first: &[BigRational]| rational(rng, engine, first, len);
        let (f, g) = (draw(&[]), draw(&[ratio(0, 1)]));
        assert_eq!(f.compose(&g).unwrap().truncate(len), horner(&f, &g));
        let g = draw(&[ratio(0, 1), linear]);
        assert_eq!(
            Ok(horner(&g, &g.revert().unwrap())),
            Series::variable(&g.field, len)
        );
    });
}

#[test]
fn classical_series_cancel() {
    let q = Rationals::new().unwrap();
    let series = |text| Series::parse(&q, text, 220).unwrap();
    for (left, right) in [
        ("revert(exp(x) - 1)", "log(1 + x)"),
        ("exp(-2*log(1 - x))", "1/(1 - x)^2"),
        ("sin(x)^2 + cos(x)^2", "1"),
        ("revert(x - x^2)", "(1 - sqrt(1 - 4x))/2"),
        ("deriv(tan(x))", "1/cos(x)^2"),
    ] {
        assert_eq!(series(left), series(right), "{left}");
    }
}

#[test]
fn pade_approximants_recover_fractions() {
    for_each_route(60, |engine, rng| {
        let [m, n] = [(); 2].map(|()| rng.random_range(0..9));
        let [r, t] = [
            rational(rng, engine, &[], m + 1),
            rational(rng, engine, &[ratio(1, 1)], n + 1),
        ];
        let f = t.field.quotient(&r.terms, &t.terms, m + n + 3).unwrap();
        let (u, v) = f.pade(m + 1, n + rng.random_range(0..2)).unwrap();
        assert_eq!(&u * &t.terms, &v * &r.terms);
        assert_eq!(
            (u.gcd(&v).degree(), v.coefficients().next()),
            (Some(0), Some(ratio(1, 1)))
        );

        let monic = RationalPoly::monic(t.terms.into_parts().0);
        let sums = monic.power_sums(monic.degree().unwrap()).unwrap();
        assert_eq!(
            RationalPoly::from_power_sums(monic.numerator().ring(), &sums),
            Ok(monic)
        );
    });
    let f = Series::parse(&Rationals::new().unwrap(), "1 + x^2", 3).unwrap();
    assert!(matches!(f.terms.pade(1, 1), Err(Error::NoSolution { .. })));
    assert_eq!(
        f.terms.power_sums(4),
        Ok([0, -2, 0, 2].map(|c| ratio(c, 1)).into())
    );
}
