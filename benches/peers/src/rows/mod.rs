//! What is measured: each row's sizes, target, inputs and contestants.

mod binary;
mod euclid;
mod extensions;
mod factoring;
mod gcd;
mod integer_factoring;
mod integer_matrices;
mod integer_polynomials;
mod integers;
mod largest;
mod lattices;
mod long_moduli;
mod matrices;
mod plane_factoring;
mod poly_matrices;
mod polynomials;
mod products;
mod random;
mod residues;
mod resultants;
mod semiprimes;
mod sequences;
mod series;
mod structured;
mod transforms;

use bezout::{Backend, Engine, Result};

use crate::contestant::{Check, Checked, Contestant, Load, Problem};
use crate::options::Options;
use crate::sizes::{Size, choose};
use crate::wire::Wire;
use crate::{Fallible, foreign};

pub use largest::LARGEST;
pub use random::Random;

/// Our name among the contestants.
pub const US: &str = "Bezout";

/// Every row of every section.
pub fn all() -> Vec<Row> {
    let (mut rows, mut field) = (products::rows(), Section::new("field"));
    euclid::add_rows(&mut field);
    factoring::add_rows(&mut field);
    binary::add_rows(&mut field);
    rows.extend(field.rows);
    rows.extend(matrices::rows());
    rows.extend(poly_matrices::rows());
    rows.extend(integer_polynomials::rows());
    let mut rings = Section::slow("larger-rings");
    long_moduli::add_rows(&mut rings);
    semiprimes::add_rows(&mut rings);
    extensions::add_rows(&mut rings);
    plane_factoring::add_rows(&mut rings);
    rows.extend(rings.rows);
    let mut series = Section::slow("series");
    series::add_rows(&mut series);
    sequences::add_rows(&mut series);
    rows.extend(series.rows);
    let mut structured = Section::slow("structured");
    structured::add_rows(&mut structured);
    rows.extend(structured.rows);
    rows.extend(largest::rows(&rows));
    rows
}

/// The ratio to reach without AVX-512 IFMA, and with it.
#[derive(Clone, Copy)]
pub struct Target(pub f64, pub f64);

impl Target {
    pub fn on(self, backend: Backend) -> f64 {
        if backend == Backend::Ifma {
            self.1
        } else {
            self.0
        }
    }
}

/// Draws one input, given the modulus and the size.
type Draw = fn(&Engine, &mut Random, u64, Size) -> Result<Wire>;

/// Something that the contestants race at.
struct Operation {
    /// The name under which the shims list their routes for it.
    name: &'static str,
    /// What its sizes count.
    unit: &'static str,
    draw: Draw,
    /// The contestants written in Rust, ours first.
    rust: &'static [(&'static str, Load)],
}

#[derive(Clone)]
pub struct Row {
    pub section: &'static str,
    /// The rows of one group of a section count as one in the overall mean.
    pub group: usize,
    pub name: String,
    pub title: String,
    operation: &'static Operation,
    /// The modulus, or 0 over Z.
    pub modulus: u64,
    /// A row without a target has no floor either.
    pub target: Option<Target>,
    sizes: Vec<usize>,
    /// The second dimension, if there is one.
    bits: Vec<usize>,
    /// The largest volume in quick mode.
    quick: usize,
    /// Which pairs of a size and bits are run.
    grid: fn(Size) -> bool,
    /// Whether times grow so fast that a peer which loses ground is left out of larger sizes.
    pub slow: bool,
    /// What judges each answer, where right ones may differ.
    check: Option<Check>,
    /// Inputs that are given, not drawn.
    given: Vec<(Size, Wire)>,
    /// The only routes that race, if any are named.
    routes: &'static [&'static str],
    /// Why the row cannot run.
    pub skipped: Option<String>,
}

impl Row {
    pub fn answers_to(&self, name: &str) -> bool {
        let rest = self.name.strip_prefix(name);
        self.section == name || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
    }

    /// The sizes to run: by bits, then by length, but with the largest last.
    pub fn sizes(&self, options: &Options) -> Vec<Size> {
        let lengths = choose(&self.sizes, &options.sizes);
        let bits = match &self.bits[..] {
            [] => vec![0],
            own => choose(own, &options.bits),
        };
        let chosen = !(options.sizes.is_empty() || options.bits.is_empty());
        let mut sizes: Vec<_> = (bits.iter())
            .flat_map(|&bits| lengths.iter().map(move |&n| Size { n, bits, label: "" }))
            .filter(|&size| chosen || (self.grid)(size))
            .filter(|size| !options.quick || options.chooses_sizes() || size.volume() <= self.quick)
            .collect();
        if !self.given.is_empty() {
            let given = self.given.iter().map(|&(size, _)| size);
            sizes = given
                .filter(|own| sizes.iter().any(|size| size.n == own.n))
                .collect();
        }
        if let Some(largest) = (0..sizes.len()).max_by_key(|&i| sizes[i].volume()) {
            sizes[largest..].rotate_left(1);
        }
        sizes
    }

    pub fn unit(&self) -> &'static str {
        self.operation.unit
    }

    pub fn draw(&self, engine: &Engine, rng: &mut Random, size: Size) -> Result<Wire> {
        match self.given.iter().find(|(own, _)| *own == size) {
            Some((_, input)) => Ok(input.clone()),
            None => (self.operation.draw)(engine, rng, self.modulus, size),
        }
    }

    /// Those of the `wanted` contestants that can do the problem, ours first.
    pub fn load(
        &self,
        engine: &Engine,
        problem: &Problem,
        wanted: impl Fn(&'static str) -> bool,
    ) -> Fallible<Vec<(&'static str, Box<dyn Contestant>)>> {
        let rust = (self.operation.rust.iter())
            .filter(|(name, _)| wanted(name))
            .map(|&(name, load)| Ok((name, load(engine, problem)?)));
        let foreign = foreign::routes(self.operation.name)
            .filter(|route| wanted(route.name()))
            .filter(|route| self.routes.is_empty() || self.routes.contains(&route.name()))
            .filter_map(|route| Some(Ok((route.name(), route.load(problem)?))));
        let checked = |(name, contestant)| match self.check {
            Some(check) => (name, Checked::wrap(name, contestant, problem, check)),
            None => (name, contestant),
        };
        rust.chain(foreign)
            .map(|loaded| loaded.map(checked))
            .collect()
    }
}

/// The rows of one section, as they are listed.
struct Section {
    name: &'static str,
    rows: Vec<Row>,
    slow: bool,
}

/// Rows that share their sizes and target.
struct Group<'a> {
    section: &'a mut Section,
    number: usize,
    target: Option<Target>,
    sizes: Vec<usize>,
    bits: Vec<usize>,
    quick: usize,
    grid: fn(Size) -> bool,
}

impl Section {
    fn new(name: &'static str) -> Self {
        let rows = Vec::new();
        Self {
            name,
            rows,
            slow: false,
        }
    }

    /// A section of [`Row::slow`] rows.
    fn slow(name: &'static str) -> Self {
        Self {
            slow: true,
            ..Self::new(name)
        }
    }

    fn group(&mut self, sizes: Vec<usize>) -> Group<'_> {
        Group {
            number: self.rows.last().map_or(0, |row| row.group + 1),
            section: self,
            target: None,
            sizes,
            bits: Vec::new(),
            quick: usize::MAX,
            grid: |_| true,
        }
    }
}

impl Group<'_> {
    fn target(self, without_ifma: f64, with_ifma: f64) -> Self {
        let target = Some(Target(without_ifma, with_ifma));
        Self { target, ..self }
    }

    fn bits(self, bits: Vec<usize>) -> Self {
        Self { bits, ..self }
    }

    fn quick(self, quick: usize) -> Self {
        Self { quick, ..self }
    }

    fn grid(self, grid: fn(Size) -> bool) -> Self {
        Self { grid, ..self }
    }

    /// Gives the last row these inputs in place of drawn ones, or the reason to skip it.
    fn given(self, inputs: Fallible<Vec<(Size, Wire)>>) {
        let row = self.section.rows.last_mut().expect("a row was added");
        match inputs {
            Ok(inputs) => row.given = inputs,
            Err(error) => row.skipped = Some(error.to_string()),
        }
        row.sizes = row.given.iter().map(|(size, _)| size.n).collect();
    }

    /// Has the last row's answers checked one by one, and not compared.
    fn checked_by(self, check: Check) {
        self.section.rows.last_mut().expect("a row was added").check = Some(check);
    }

    /// Adds a row over Z.
    fn row(self, name: &str, title: &str, operation: &'static Operation) -> Self {
        self.add(name.into(), title.into(), operation, 0)
    }

    /// Adds a row for each of the labelled moduli.
    fn modulo(
        self,
        name: &str,
        title: &str,
        operation: &'static Operation,
        moduli: &[(&str, u64)],
    ) -> Self {
        moduli.iter().fold(self, |group, &(label, modulus)| {
            let name = format!("{name}-{}", label.to_lowercase());
            group.add(name, format!("{title} mod {label}"), operation, modulus)
        })
    }

    fn add(self, name: String, title: String, operation: &'static Operation, modulus: u64) -> Self {
        self.section.rows.push(Row {
            section: self.section.name,
            group: self.number,
            name,
            title,
            operation,
            modulus,
            target: self.target,
            sizes: self.sizes.clone(),
            bits: self.bits.clone(),
            quick: self.quick,
            grid: self.grid,
            slow: self.section.slow,
            check: None,
            given: Vec::new(),
            routes: &[],
            skipped: None,
        });
        self
    }
}
