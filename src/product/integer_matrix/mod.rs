//! Products of matrices of integers. Each route has an estimate of its time, in picoseconds.

mod digits;
mod doubles;
mod modular;
mod termwise;
mod transform;
mod words;

use num_bigint::BigInt;

use super::integer::Size;
use crate::engine::Engine;
use crate::error::Result;
use crate::tasks;
use crate::view::{Update, View, ViewMut};

/// Fails if one column of `a` times its row of `b` is past the limit on bits. A product that can be
/// only a few times as large as its factors is not looked at.
pub(crate) fn check_size(engine: &Engine, a: View<BigInt>, b: View<BigInt>) -> Result<()> {
    if a.rows.max(b.columns) <= 32 {
        return Ok(());
    }
    let limbs = |a: View<BigInt>| {
        let rows = (0..a.rows).flat_map(|i| a.row(i));
        rows.fold(0, |all, x| all | x.iter_u64_digits().len())
    };
    let (left, right) = (limbs(a), limbs(b));
    let most = a.rows as u128 * b.columns as u128 * 64 * (left + right) as u128;
    if engine.limits().check_bits(most).is_ok() {
        return Ok(());
    }
    (0..b.rows).try_for_each(|t| {
        let column = a.part(0..a.rows, t..t + 1).to_vec();
        let [x, y] = [&column[..], b.row(t)].map(|list| Size::of(list, |_| true));
        let share = |x: Size, y: Size| u128::from(x.total) * y.nonzero as u128;
        engine.limits().check_bits(share(x, y) + share(y, x))
    })
}

/// Updates `out` by a · b, on the fastest route.
pub(crate) fn multiply(
    engine: &Engine,
    mut out: ViewMut<BigInt>,
    [a, b]: [View<BigInt>; 2],
    update: Update,
) {
    if update == Update::Set && words::multiply(engine, &mut out, [a, b]) {
        return;
    }
    let (left, right) = (a.contiguous(), b.contiguous());
    let factors = Factors::new(engine, [&left, &right], [a.rows, a.columns, b.columns]);
    let mut product = factors.product().into_iter();
    for i in 0..a.rows {
        for (entry, x) in out.row_mut(i).iter_mut().zip(&mut product) {
            match update {
                Update::Set => *entry = x,
                Update::Add => *entry += x,
                Update::Sub => *entry -= x,
            }
        }
    }
}

/// A way to multiply.
#[derive(Clone, Copy, Debug)]
enum Route {
    Termwise,
    Digits,
    Modular,
    Transform,
}

/// Two matrices, row by row, of shapes `rows` × `inner` and `inner` × `columns`.
#[derive(Clone, Copy)]
struct Factors<'a> {
    engine: &'a Engine,
    entries: [&'a [BigInt]; 2],
    sizes: [Size; 2],
    rows: usize,
    inner: usize,
    columns: usize,
}

impl<'a> Factors<'a> {
    fn new(
        engine: &'a Engine,
        entries: [&'a [BigInt]; 2],
        [rows, inner, columns]: [usize; 3],
    ) -> Self {
        // Measuring an entry takes as long as some tens of products.
        let is_long = 32 * entries[0].len() >= engine.cutoffs().multimod.parallel;
        Self {
            engine,
            entries,
            sizes: tasks::pair(is_long, entries, |a| Size::of(a, |_| true)),
            rows,
            inner,
            columns,
        }
    }

    /// The product, by the cheapest route.
    fn product(&self) -> Vec<BigInt> {
        let (route, cost) = self.cheapest(&ALL);
        match self.outlier_bits(cost) {
            Some(most) => self.with_outliers(most),
            None => self.run(route),
        }
    }

    /// The product, by the cheapest of these routes.
    fn product_by(&self, routes: &[Route]) -> Vec<BigInt> {
        self.run(self.cheapest(routes).0)
    }

    /// The entries of the product are below two to this power in absolute value.
    fn bits(&self) -> u64 {
        self.sizes[0].bits + self.sizes[1].bits + u64::from(self.inner.next_power_of_two().ilog2())
    }

    /// The numbers of entries of both factors and of the product.
    fn counts(&self) -> [f64; 3] {
        let [m, k, n] = [self.rows, self.inner, self.columns].map(|x| x as f64);
        [m * k, k * n, m * n]
    }

    fn run(&self, route: Route) -> Vec<BigInt> {
        match route {
            _ if self.sizes.iter().any(|size| size.nonzero == 0) => self.zeros(),
            Route::Termwise => {
                let mut out = self.zeros();
                termwise::add_terms(self, &mut out, [&|_| true, &|_| true]);
                out
            }
            Route::Digits => digits::product(self),
            Route::Modular => modular::product(self),
            Route::Transform => transform::product(self),
        }
    }

    fn zeros(&self) -> Vec<BigInt> {
        vec![BigInt::ZERO; self.rows * self.columns]
    }

    fn cheapest(&self, routes: &[Route]) -> (Route, f64) {
        let cost = |route| match route {
            Route::Termwise => termwise::cost(self, self.sizes),
            Route::Digits => digits::cost(self),
            Route::Modular => modular::cost(self),
            Route::Transform => transform::cost(self),
        };
        (routes.iter().map(|&route| (route, cost(route))))
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .expect("there is a route")
    }

    /// A size such that taking the larger entries apart costs less than `cost`, if any.
    fn outlier_bits(&self, mut cost: f64) -> Option<u64> {
        let is_even = |size: &Size| size.bits <= 4 * size.total / size.nonzero.max(1) as u64;
        if self.sizes.iter().all(is_even) {
            return None;
        }
        let (mut most, mut best) = (self.sizes[0].bits.max(self.sizes[1].bits), None);
        while most >= 128 {
            most /= 4;
            let sizes = self.entries.map(|a| Size::of(a, |bits| bits <= most));
            let large = self.entries.map(|a| Size::of(a, |bits| bits > most));
            let total = Self { sizes, ..*self }.cheapest(&ALL).1
                + termwise::cost(self, [large[0], self.sizes[1]])
                + termwise::cost(self, [sizes[0], large[1]]);
            if total < cost {
                (cost, best) = (total, Some(most));
            }
        }
        best
    }

    /// The product of the entries of at most `most` bits, plus the other terms one by one.
    fn with_outliers(&self, most: u64) -> Vec<BigInt> {
        let kept = |x: &BigInt| {
            if x.bits() <= most {
                x.clone()
            } else {
                BigInt::ZERO
            }
        };
        let [a, b] = self.entries.map(|a| a.iter().map(kept).collect::<Vec<_>>());
        let shape = [self.rows, self.inner, self.columns];
        let mut out = Factors::new(self.engine, [&a, &b], shape).product_by(&ALL);
        let (small, large) = (|bits| bits <= most, |bits| bits > most);
        termwise::add_terms(self, &mut out, [&large, &|_| true]);
        termwise::add_terms(self, &mut out, [&small, &large]);
        out
    }
}

const ALL: [Route; 4] = [
    Route::Termwise,
    Route::Digits,
    Route::Modular,
    Route::Transform,
];

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::testing::{engines, for_each_route, integer};

    fn check(engine: &Engine, [a, b]: [&[BigInt]; 2], [m, k, n]: [usize; 3]) {
        let entry = |at: usize| {
            (0..k)
                .map(|t| &a[at / n * k + t] * &b[t * n + at % n])
                .sum()
        };
        let expected: Vec<BigInt> = (0..m * n).map(entry).collect();
        let factors = Factors::new(engine, [a, b], [m, k, n]);
        assert_eq!(factors.product(), expected);
        let mut out = vec![BigInt::ONE; m * n];
        let views = [View::new(a, m, k), View::new(b, k, n)];
        multiply(engine, ViewMut::new(&mut out, m, n), views, Update::Sub);
        assert!(out.iter().zip(&expected).all(|(x, y)| x + y == BigInt::ONE));
        multiply(engine, ViewMut::new(&mut out, m, n), views, Update::Set);
        assert_eq!(out, expected);
        for route in ALL {
            assert_eq!(factors.run(route), expected, "{route:?}");
        }
    }

    #[test]
    fn every_route_agrees_with_the_definition() {
        for_each_route(72, |engine, rng| {
            let most = [3, 9, 22][rng.random_range(0..3)];
            let [m, k, n] = [(); 3].map(|()| rng.random_range(0..most));
            let [a, b] = [m * k, k * n].map(|len| {
                let bits = [1, 8, 32, 51, 52, 63, 64, 103, 104, 300][rng.random_range(0..10)];
                let is_uneven = rng.random_range(0..4) == 0;
                let draw = |_| match rng.random_range(0..60) {
                    0 if is_uneven => integer(rng, 2000),
                    _ => integer(rng, bits),
                };
                (0..len).map(draw).collect::<Vec<_>>()
            });
            check(engine, [&a, &b], [m, k, n]);
        });
    }

    #[test]
    fn the_largest_sums_fit_the_doubles() {
        for engine in engines() {
            for (bits, sign) in (20..25)
                .chain(42..56)
                .flat_map(|bits| [(bits, 1), (bits, -1)])
            {
                for other in [0, 1, bits, bits + 1] {
                    let [a, b] = [(bits, sign), (other, 1)]
                        .map(|(bits, sign)| vec![((BigInt::ONE << bits) - 1) * sign; 5 * 16]);
                    check(&engine, [&a, &b], [5, 16, 5]);
                }
            }
        }
    }

    #[test]
    fn blocks_of_rows_are_shared() {
        for_each_route(8, |engine, rng| {
            let [a, b] =
                [75 * 7, 7 * 9].map(|len| Vec::from_iter((0..len).map(|_| integer(rng, 40))));
            check(engine, [&a, &b], [75, 7, 9]);
        });
    }

    #[test]
    fn long_sums_of_extreme_entries_do_not_overflow() {
        for engine in engines() {
            for (bits, sign) in [(51, 1), (51, -1), (57, -1), (58, 1), (155, 1), (128, -1)] {
                let a = vec![((BigInt::ONE << bits) - 1) * sign; 2 * 5001];
                check(&engine, [&a, &a], [2, 5001, 2]);
            }
        }
    }
}
