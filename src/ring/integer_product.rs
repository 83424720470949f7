//! The choice of a product over the integers.

use num_bigint::BigInt;

use super::{Integers, Ring};
use crate::cutoffs::Cutoff;
use crate::product::Window;
use crate::product::integer::{self as routes, Operands, Pairs, Plan, Size, Words};

/// A product is done in blocks of this many times its shorter length, each with its own bound.
const BLOCK_RATIO: usize = 32;

#[derive(Clone, Copy)]
enum Route {
    Termwise,
    Digits,
    Kronecker,
    Modular(Plan),
    /// With so many points.
    Fermat(usize),
}

impl Integers {
    pub(super) fn choose_product(&self, window: &Window<BigInt>) -> Vec<BigInt> {
        let (engine, c) = (self.engine(), &self.engine().cutoffs().integer_product);
        let block = (window.short.len().saturating_mul(BLOCK_RATIO)).max(c.block);
        if window.range.len() / 2 > block {
            let mut out = Vec::with_capacity(window.range.len());
            (window.parts(block)).for_each(|part| out.extend(self.choose_product(&part)));
            return out;
        }

        if let Some(words) = &mut Words::read(window) {
            let (size, bits) = (window.size(), words.bits());
            if bits < 64
                && size >= c.word_transform
                && let Some(family) = words.prime()
            {
                return words.transform(engine, family);
            } else if bits < 64 && size / 3 < c.word_transform {
                return words.schoolbook(engine);
            } else if bits < 128 && size < c.double_word {
                return words.double_schoolbook();
            }
        }
        self.choose_by_cost(window)
    }

    /// Products of words do not pay for this function's frame.
    #[inline(never)]
    fn choose_by_cost(&self, window: &Window<BigInt>) -> Vec<BigInt> {
        let engine = self.engine();
        if let Some(pairs) = Pairs::read(engine, window) {
            return match self.cheapest_schoolbook(&pairs.operands) {
                (route, cost) if cost < pairs.cost(engine) => self.run(&pairs.operands, route),
                _ => pairs.product(engine),
            };
        }

        let operands = Operands::new(window);
        let (route, cost) = self.cheapest(&operands);
        match self.outlier_bits(&operands, cost) {
            Some(most) => self.with_outliers(window, most),
            None => self.run(&operands, route),
        }
    }

    pub(super) fn schoolbook_product(&self, window: &Window<BigInt>) -> Vec<BigInt> {
        match &mut Words::read(window) {
            Some(words) if words.bits() < 64 => words.schoolbook(self.engine()),
            Some(words) if words.bits() < 128 => words.double_schoolbook(),
            _ => {
                let operands = Operands::new(window);
                self.run(&operands, self.cheapest_schoolbook(&operands).0)
            }
        }
    }

    pub(super) fn transform_product(&self, window: &Window<BigInt>) -> Vec<BigInt> {
        let operands = Operands::new(window);
        self.run(&operands, self.cheapest_transform(&operands).0)
    }

    fn run(&self, operands: &Operands, route: Route) -> Vec<BigInt> {
        match route {
            Route::Termwise => routes::termwise(self.engine(), operands.window),
            Route::Digits => routes::digit_schoolbook(self.engine(), operands),
            Route::Kronecker => routes::kronecker(self.engine(), operands),
            Route::Modular(plan) => routes::modular(self.engine(), operands, plan),
            Route::Fermat(points) => routes::fermat(self.engine(), operands, points),
        }
    }

    fn cheapest_schoolbook(&self, operands: &Operands) -> (Route, f64) {
        let termwise = routes::termwise_cost(self.engine(), operands.window, operands.sizes);
        match routes::digit_cost(self.engine(), operands) {
            digits if digits < termwise => (Route::Digits, digits),
            _ => (Route::Termwise, termwise),
        }
    }

    fn cheapest_transform(&self, operands: &Operands) -> (Route, f64) {
        let kronecker = routes::kronecker_cost(self.engine(), operands);
        let (route, cost) = match Plan::best(self.engine(), operands) {
            plan if plan.cost < kronecker => (Route::Modular(plan), plan.cost),
            _ => (Route::Kronecker, kronecker),
        };
        // The transform modulo 2^N + 1 is not truncated, so it has to be nearly full.
        let least = self.engine().cutoffs().integer_product.fermat;
        let is_huge = least < Cutoff::NEVER && operands.bits() >= least as u64;
        match routes::fermat_points(operands) {
            Some(points) if is_huge && 4 * operands.window.range.len() >= 3 * points => {
                (Route::Fermat(points), cost)
            }
            _ => (route, cost),
        }
    }

    fn cheapest(&self, operands: &Operands) -> (Route, f64) {
        let schoolbook = self.cheapest_schoolbook(operands);
        if schoolbook.1 <= Plan::least_cost(self.engine(), operands) {
            return schoolbook;
        }
        match self.cheapest_transform(operands) {
            transform if transform.1 < schoolbook.1 => transform,
            _ => schoolbook,
        }
    }

    /// A size such that taking the larger coefficients apart costs less than `cost`, if any.
    fn outlier_bits(&self, operands: &Operands, mut cost: f64) -> Option<u64> {
        let (window, sizes) = (operands.window, operands.sizes);
        let is_even = |size: &Size| size.bits <= 4 * size.total / size.nonzero.max(1) as u64;
        if sizes.iter().all(is_even) {
            return None;
        }
        let (mut most, mut best) = (sizes[0].bits.max(sizes[1].bits), None);
        while most >= 128 {
            most /= 4;
            let both = [window.long, window.short];
            let small = both.map(|a| Size::of(a, |bits| bits <= most));
            let large = both.map(|a| Size::of(a, |bits| bits > most));
            let apart = |sizes| routes::termwise_cost(self.engine(), window, sizes);
            let rest = Operands {
                window,
                sizes: small,
            };
            let total =
                self.cheapest(&rest).1 + apart([large[0], sizes[1]]) + apart([small[0], large[1]]);
            if total < cost {
                (cost, best) = (total, Some(most));
            }
        }
        best
    }

    /// Multiplies the coefficients of up to `most` bits together, and the rest term by term.
    fn with_outliers(&self, window: &Window<BigInt>, most: u64) -> Vec<BigInt> {
        let (small, large) = (|bits| bits <= most, |bits| bits > most);
        let keep = |x: &BigInt| if small(x.bits()) { x } else { &BigInt::ZERO }.clone();
        let [long, short] =
            [window.long, window.short].map(|a| a.iter().map(keep).collect::<Vec<_>>());
        let mut out = self.product(&long, &short, window.range.clone());
        routes::add_terms(self.engine(), &mut out, window, [&large, &|_| true]);
        routes::add_terms(self.engine(), &mut out, window, [&small, &large]);
        out
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::engine::Random;
    use crate::testing::{engines, for_each_route, integer};

    fn naive(a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
        let mut out = vec![BigInt::ZERO; a.len() + b.len() - 1];
        for (i, x) in a.iter().enumerate() {
            (out[i..].iter_mut().zip(b)).for_each(|(sum, y)| *sum += x * y);
        }
        out
    }

    /// Random, extreme, sparse, or small with a few outliers.
    fn operand(rng: &mut Random, len: usize, bits: usize) -> Vec<BigInt> {
        let (style, top) = (rng.random_range(0..8), (BigInt::ONE << bits) - 1u32);
        let mut draw = || match style {
            0 => top.clone(),
            1 => -&top,
            2 => &top * rng.random_range(-1..=1),
            3 if rng.random_range(0..8) > 0 => BigInt::ZERO,
            4 if rng.random_range(0..16) > 0 => integer(rng, bits / 40),
            _ => integer(rng, bits),
        };
        (0..len).map(|_| draw()).collect()
    }

    #[test]
    fn every_route_agrees_with_the_definition() {
        for_each_route(300, |engine, rng| {
            let shapes = [
                (300, 16),
                (200, 32),
                (100, 100),
                (50, 500),
                (16, 3000),
                (5, 9000),
            ];
            let (len, bits) = shapes[rng.random_range(0..shapes.len())];
            let [a, b] = [len, len >> rng.random_range(0..3)].map(|len| {
                let (len, bits) = (rng.random_range(1..=len), rng.random_range(0..=bits));
                operand(rng, len, bits)
            });
            let b = if rng.random_range(0..4) == 0 { &a } else { &b };
            let (z, expected) = (Integers::with_engine(engine), naive(&a, b));
            let start = rng.random_range(0..expected.len());
            for range in [
                0..expected.len(),
                start..rng.random_range(start..expected.len()) + 1,
            ] {
                let (window, expected) = (Window::new(&a, b, range.clone()), &expected[range]);
                assert_eq!(z.choose_product(&window), expected);
                assert_eq!(z.schoolbook_product(&window), expected);
                assert_eq!(z.transform_product(&window), expected);
                if let Some(pairs) = Pairs::read(engine, &window) {
                    assert_eq!(pairs.product(engine), expected);
                }
                let operands = Operands::new(&window);
                assert_eq!(routes::kronecker(engine, &operands), expected);
                let points = window.full_len().next_power_of_two();
                assert_eq!(routes::fermat(engine, &operands, points), expected);
                let plan = Plan::new(engine, &operands, rng.random_range(1..12)).unwrap();
                assert_eq!(routes::modular(engine, &operands, plan), expected);
            }
        });
    }

    /// Constant operands at the top of their range meet each bound as closely as can be.
    fn check_extremes(z: &Integers, len: usize, bits: usize) {
        let [x, y] = [bits / 2, bits.div_ceil(2)].map(|bits| (BigInt::ONE << bits) - 1u32);
        for y in [-&y, y] {
            let term = &x * &y;
            let expected: Vec<_> = (1..2 * len).map(|i| &term * i.min(2 * len - i)).collect();
            let (a, b) = (vec![x.clone(); len], vec![y; len]);
            assert_eq!(z.full_product(&a, &b), expected, "{len} × {bits}");
            assert_eq!(z.schoolbook(&a, &b), expected, "{len} × {bits}");
            let (window, engine) = (Window::whole(&a, &b), z.engine());
            match Pairs::read(engine, &window) {
                Some(pairs) => assert_eq!(pairs.product(engine), expected, "{len} × {bits}"),
                None => assert!(bits > 180),
            }
            let operands = Operands::new(&window);
            for route in [
                Route::Kronecker,
                Route::Fermat(window.full_len().next_power_of_two()),
                Route::Modular(Plan::best(engine, &operands)),
            ] {
                assert_eq!(z.run(&operands, route), expected, "{len} × {bits}");
            }
        }
    }

    #[test]
    fn every_bound_holds_where_it_is_met() {
        for z in engines().iter().map(Integers::with_engine) {
            for len in [1, 14, 16, 113, 128] {
                let sizes = (0..150).chain(180..191);
                sizes.for_each(|bits| check_extremes(&z, len, bits));
            }
            // The fullest columns of the schoolbook product on digits.
            for digits in [2, 9, 50] {
                check_extremes(&z, 1020 / (digits + 1), 104 * digits);
            }
        }
    }

    #[test]
    fn huge_coefficients_among_small_ones_are_taken_apart() {
        // Cut to the size of the largest, these would take hundreds of gigabytes.
        let (z, len) = (Integers::new().unwrap(), 100_000);
        let huge = BigInt::ONE << 10_000_000u32;
        let (mut a, mut b) = (vec![BigInt::ONE; len], vec![BigInt::ZERO; len]);
        (a[len / 2], b[0], b[len - 1]) = (huge.clone(), 2.into(), 3.into());
        let product = z.full_product(&a, &b);
        assert_eq!(product[len / 2], &huge * 2);
        assert_eq!(product.iter().sum::<BigInt>(), (&huge + len - 1) * 5);

        a.swap(len / 2, len - 1);
        let low = z.product(&a, &a, 0..len);
        assert_eq!(low[len - 1], huge * 2 + len - 2);
        assert!((0..len - 1).all(|i| low[i] == (i + 1).into()));
    }
}
