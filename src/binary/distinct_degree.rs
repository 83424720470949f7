//! Distinct-degree factoring over F_2, where x^(2^i) + x^(2^j) is divisible by the irreducibles
//! whose degrees divide i - j.
//!
//! Short polynomials take one squaring for each degree. Long ones take baby steps by squaring and
//! giant steps by composition, as in Kaltofen and Shoup, "Subquadratic-time factoring of polynomials
//! over finite fields" (1998). Both take one gcd for a whole interval of degrees.

use super::compose::{Composer, powers};
use super::words::{add_at, degree, sum};
use super::{Binary, Modulus};

/// Products of the irreducible factors of one degree, each with that degree.
type Found = Vec<(Vec<u64>, usize)>;

const X: [u64; 1] = [0b10];
/// The degrees that squarings cover between two gcds.
pub(super) const INTERVAL: usize = 64;
/// The baby steps that make one polynomial in the giant step.
const GROUP: usize = 8;

/// The product of y + b over [`GROUP`] baby steps b, prepared to be evaluated in half as many
/// products, by the inner product of Winograd, "A new algorithm for inner product" (1968).
///
/// Each two terms c y^(i+1) + d y^(i+2) are (c + y^(i+2))(d + y^(i+1)) + cd + y^(2i+3). The
/// constant term here includes the products cd.
struct Group(Vec<Vec<u64>>);

impl Group {
    fn new(modulus: &Modulus, babies: &[Vec<u64>]) -> Self {
        let mut terms = vec![vec![1]];
        for baby in babies {
            terms.insert(0, Vec::new());
            for i in 1..terms.len() {
                let product = modulus.mul(&terms[i], baby);
                add_at(&mut terms[i - 1], &product, 0);
            }
        }
        let mut constant = std::mem::take(&mut terms[0]);
        for pair in terms[1..].chunks_exact(2) {
            add_at(&mut constant, &modulus.binary.mul(&pair[0], &pair[1]), 0);
        }
        terms[0] = modulus.reduce(constant);
        Self(terms)
    }

    /// The product of the groups' values at y.
    fn product(groups: &[Self], modulus: &Modulus, y: &[u64]) -> Vec<u64> {
        let (binary, powers) = (modulus.binary, powers(modulus, y, GROUP + 1));
        let mut shared = Vec::new();
        for pair in powers[1..].chunks_exact(2) {
            add_at(&mut shared, &binary.mul(&pair[0], &pair[1]), 0);
        }
        groups.iter().fold(vec![1], |product, Self(terms)| {
            let mut value = sum(&shared, &terms[0]);
            for (c, y) in terms[1..].chunks_exact(2).zip(powers[1..].chunks_exact(2)) {
                add_at(
                    &mut value,
                    &binary.mul(&sum(&c[0], &y[1]), &sum(&c[1], &y[0])),
                    0,
                );
            }
            modulus.mul(&product, &modulus.reduce(value))
        })
    }
}

impl Modulus<'_> {
    /// Squares `power` `count` times, and returns the product of x + each square.
    pub(super) fn interval(&self, power: &mut Vec<u64>, count: usize) -> Vec<u64> {
        (0..count).fold(vec![1], |product, _| {
            *power = self.square(power);
            self.mul(&product, &sum(power, &X))
        })
    }
}

/// A squarefree polynomial, as its factors are taken out by degree.
struct Search<'a> {
    binary: Binary<'a>,
    /// What is left. It has no factor of degree up to `done`.
    rest: Vec<u64>,
    done: usize,
    /// x^(2^`done`), modulo a multiple of `rest`.
    power: Vec<u64>,
    found: Found,
}

impl Search<'_> {
    /// Whether what is left could still be a product.
    fn is_open(&self) -> bool {
        self.done < degree(&self.rest) / 2
    }

    /// Takes out the factors of the next `count` degrees, which are those that divide `product`.
    /// `power` is the one at the end of them.
    fn advance(&mut self, count: usize, product: &[u64], power: Vec<u64>) {
        let common = self.binary.gcd(&self.rest, product);
        let (done, power) = (self.done, std::mem::replace(&mut self.power, power));
        self.done += count;
        if common == [1] {
            return;
        }
        self.rest = self.binary.quotient(&self.rest, &common);
        if count == 1 {
            return self.found.push((common, self.done));
        }
        let (binary, rest, found) = (self.binary, common, Vec::new());
        let mut within = Search {
            binary,
            rest,
            done,
            power,
            found,
        };
        within.by_squarings(self.done, count.div_ceil(8));
        self.found.extend(within.finish());
    }

    /// Covers the degrees up to `end`, `interval` at a time.
    fn by_squarings(&mut self, end: usize, interval: usize) {
        while self.is_open() && self.done < end {
            let modulus = Modulus::new(self.binary, &self.rest);
            self.power = modulus.reduce(std::mem::take(&mut self.power));
            let end = end.min(modulus.degree() / 2);
            while self.done < end && degree(&self.rest) == modulus.degree() {
                let (count, mut power) = (interval.min(end - self.done), self.power.clone());
                let product = modulus.interval(&mut power, count);
                self.advance(count, &product, power);
            }
        }
    }

    /// Covers all the degrees that are left.
    fn by_compositions(&mut self) {
        let mut modulus = Modulus::new(self.binary, &self.rest);
        let stride = modulus.degree().isqrt().next_multiple_of(GROUP);
        let mut babies = vec![modulus.reduce(X.to_vec())];
        for i in 0..stride {
            babies.push(modulus.square(&babies[i]));
        }
        // The search mostly ends near a third of the degree.
        let mut composer = Composer::new(&modulus, &babies[stride], modulus.degree() / 3 / stride);
        let prepare = |babies| Group::new(&modulus, babies);
        let mut groups: Vec<_> = babies.chunks_exact(GROUP).map(prepare).collect();
        self.power = modulus.reduce(std::mem::take(&mut self.power));
        while self.is_open() {
            // The tables are reduced only once the products would be much shorter.
            if 8 * degree(&self.rest) < 7 * modulus.degree() {
                modulus = Modulus::new(self.binary, &self.rest);
                composer = composer.reduced(&modulus);
                let terms = groups.iter_mut().flat_map(|group| &mut group.0);
                for residue in terms.chain([&mut self.power]) {
                    *residue = modulus.reduce(std::mem::take(residue));
                }
            }
            let power = composer.compose(&modulus, &self.power);
            self.advance(stride, &Group::product(&groups, &modulus, &power), power);
        }
    }

    /// All the factors, once what is left is 1 or irreducible.
    fn finish(mut self) -> Found {
        let degree = degree(&self.rest);
        self.found
            .extend((degree > 0).then_some((self.rest, degree)));
        self.found
    }
}

impl Binary<'_> {
    /// For each degree, the product of the irreducible factors of a squarefree `f` that have it.
    pub(super) fn distinct_degree(self, f: Vec<u64>) -> Found {
        let mut search = Search {
            binary: self,
            rest: f,
            done: 0,
            power: X.to_vec(),
            found: Vec::new(),
        };
        // Where all the factors are small, tables would be wasted.
        search.by_squarings(degree(&search.rest).isqrt(), INTERVAL);
        if search.is_open() && degree(&search.rest) >= self.cutoffs().composition {
            search.by_compositions();
        }
        search.by_squarings(usize::MAX, INTERVAL);
        search.finish()
    }
}
