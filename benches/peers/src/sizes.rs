//! The sizes at which a row runs, and the syntax for choosing others.

use std::fmt;

/// A length or a number of bits; over Z\[x\], both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub n: usize,
    /// The bits of a coefficient, or 0 in a row that has one dimension.
    pub bits: usize,
    /// The name of a given input, or nothing for a drawn one.
    pub label: &'static str,
}

impl Size {
    /// Whether this is a larger problem of the same kind.
    pub fn follows(self, other: Self) -> bool {
        self.n > other.n && (self.bits, self.label) == (other.bits, other.label)
    }

    pub fn volume(self) -> usize {
        self.n.saturating_mul(self.bits.max(1))
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.bits {
            0 if self.label.is_empty() => write!(f, "{}", self.n),
            0 => write!(f, "{} ({})", self.n, self.label),
            bits => write!(f, "{} × {bits}", self.n),
        }
    }
}

/// Sizes from `low` to `high` in steps of about 4. Between the ends, every other one is a power of
/// two, and the rest lie in turn just past one and midway between two.
pub fn ladder(low: usize, high: usize) -> Vec<usize> {
    let start = (low as f64).log2().round() as usize;
    let between = (1..).map(|step| {
        let power = 1 << (start + 2 * step);
        [power, power + 1, power, power / 4 * 3][step % 4]
    });
    let mut sizes = vec![low];
    sizes.extend(between.take_while(|size| 2 * size <= high));
    if sizes.last().is_some_and(|last| last * 5 < high) {
        sizes.push(1 << (high / 2).ilog2());
    }
    sizes.push(high);
    sizes
}

/// One item of `--size` or `--bits`.
#[derive(Clone, Copy, Debug)]
pub enum Choice {
    /// The row's own sizes in this range.
    Within(usize, usize),
    Exactly(usize),
}

/// Reads `N`, `A..B` and `A..B:COUNT`, between commas.
pub fn parse_choices(text: &str) -> Result<Vec<Choice>, String> {
    let mut choices = Vec::new();
    for item in text.split(',') {
        let Some((low, rest)) = item.split_once("..") else {
            choices.push(Choice::Exactly(number(item)?));
            continue;
        };
        let Some((high, count)) = rest.split_once(':') else {
            choices.push(Choice::Within(number(low)?, number(rest)?));
            continue;
        };
        let (low, high, count) = (number(low)? as f64, number(high)? as f64, number(count)?);
        let point = |i| low * (high / low).powf(i as f64 / (count - 1).max(1) as f64);
        choices.extend((0..count).map(|i| Choice::Exactly(point(i).round() as usize)));
    }
    Ok(choices)
}

/// Reads a positive number such as `500`, `4e6` or `2^20+1`.
fn number(text: &str) -> Result<usize, String> {
    let term = |term: &str| match term.split_once('^') {
        Some((base, exponent)) => Some(base.parse::<f64>().ok()?.powi(exponent.parse().ok()?)),
        None => term.parse().ok(),
    };
    (text.split('+').map(term).sum::<Option<f64>>())
        .filter(|value| (1.0..1e12).contains(value) && value.fract() == 0.0)
        .map(|value| value as usize)
        .ok_or_else(|| format!("'{text}' is not a size such as 500, 4e6 or 2^20+1"))
}

/// The sizes chosen, ascending; with no choice, the row's own.
pub fn choose(own: &[usize], choices: &[Choice]) -> Vec<usize> {
    let mut sizes = Vec::from(if choices.is_empty() { own } else { &[] });
    for &choice in choices {
        match choice {
            Choice::Within(low, high) => {
                sizes.extend(own.iter().filter(|&&n| low <= n && n <= high))
            }
            Choice::Exactly(size) => sizes.push(size),
        }
    }
    sizes.sort_unstable();
    sizes.dedup();
    sizes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ladders_mix_the_kinds_of_size() {
        assert_eq!(ladder(4, 500), [4, 17, 64, 192, 500]);
        assert_eq!(ladder(20, 5000), [20, 65, 256, 768, 2048, 5000]);
    }

    #[test]
    fn choices_filter_and_add() {
        let choices = parse_choices("2^4+1,50..1e3,1e3..1e5:3").unwrap();
        assert_eq!(
            choose(&[4, 64, 2000], &choices),
            [17, 64, 1000, 10_000, 100_000]
        );
        assert!(
            ["0", "1.5", "2^x", "3..", "1..9:0"]
                .iter()
                .all(|bad| parse_choices(bad).is_err())
        );
    }
}
