//! Profiles: the cutoffs for one machine, as text.
//!
//! A stored profile opens, whole, in every later release. So keys may be added freely, but one that
//! is renamed or removed goes into [`FORMER`], and a range never narrows. A cutoff whose unit or
//! meaning changes takes a new name. [`FORMAT`] rises only with what an older release would misread.

use std::collections::BTreeMap;
use std::str::FromStr;

use super::toml::{self, Pair, Place, Value};
use super::{Cutoff, Cutoffs};
use crate::error::{Error, Result};
use crate::simd::{Backend, cpu_name};

/// The newest format that this release reads.
const FORMAT: i128 = 1;

/// A key that a release has had, with its present name, or `None` if nothing reads it any more.
type Former = (&'static str, Option<&'static str>);

const FORMER: &[Former] = &[];

/// The crossovers between algorithms that suit one machine, as `bezout tune` writes them.
///
/// A profile changes speed, and never an answer. The library reads no file: parse the text and give
/// the result to [`Engine::with_profile`](crate::Engine::with_profile). `docs/tuning.md` has the
/// format. Parsing takes time close to linear in the text.
///
/// ```
/// use bezout::{Engine, Profile, Zn};
///
/// // Or std::fs::read_to_string(path).
/// let text = "format = 1\nbackend = 'avx2'\n[product]\nnarrow_transform = 300\n";
/// let profile: Profile = text.parse()?;
/// let engine = Engine::shared()?.clone().with_profile(&profile);
/// for warning in profile.warnings(engine.backend()) {
///     eprintln!("warning: {warning}");
/// }
/// let ring = Zn::with_engine(101, &engine)?;
/// # Ok::<(), bezout::Error>(())
/// ```
///
/// # Errors
/// Parsing gives [`Error::Parse`], with the line, for damaged text, a newer format, a repeated key,
/// or a cutoff outside its range.
#[derive(Clone, Debug, Default)]
pub struct Profile {
    backend: Option<String>,
    cpu: Option<String>,
    origin: Option<String>,
    values: BTreeMap<String, usize>,
    /// The keys that this release does not know, with their lines.
    unknown: Vec<(usize, String)>,
}

impl Profile {
    /// The back end that it is for, if it names one that this release knows.
    ///
    /// ```
    /// let profile: bezout::Profile = "format = 1\nbackend = 'avx2'".parse()?;
    /// assert_eq!(profile.backend(), Some(bezout::Backend::Avx2));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn backend(&self) -> Option<Backend> {
        self.backend.as_ref()?.parse().ok()
    }

    /// The CPU on which it was measured, if it says.
    ///
    /// ```
    /// let profile: bezout::Profile = "format = 1\ncpu = 'Z80'".parse()?;
    /// assert_eq!(profile.cpu(), Some("Z80"));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn cpu(&self) -> Option<&str> {
        self.cpu.as_deref()
    }

    /// What a user should know before running it on this CPU and that back end: that it is for
    /// another of either, or has keys that this release ignores. The wording may change.
    ///
    /// ```
    /// let profile: bezout::Profile = "format = 1\ncpu = 'Z80'".parse()?;
    /// assert!(profile.warnings(bezout::Backend::best())[0].contains("Z80"));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn warnings(&self, backend: Backend) -> Vec<String> {
        const MOST_LISTED: usize = 5;
        let (mut warnings, here) = (Vec::new(), cpu_name());
        if let Some(cpu) = self.cpu().filter(|&cpu| cpu != here) {
            warnings.push(format!("measured on another CPU: {cpu}, not {here}"));
        }
        if let Some(name) = &self.backend
            && self.backend() != Some(backend)
        {
            warnings.push(format!("made for another back end: {name}, not {backend}"));
        }
        for (line, key) in self.unknown.iter().take(MOST_LISTED) {
            warnings.push(format!("line {line}: the unknown key {key} is ignored"));
        }
        if let more @ 1.. = self.unknown.len().saturating_sub(MOST_LISTED) {
            warnings.push(format!("{more} more unknown keys are ignored"));
        }
        warnings
    }

    /// For the tuner: how it says that its values were found.
    #[doc(hidden)]
    pub fn origin(&self) -> Option<&str> {
        self.origin.as_deref()
    }

    /// For the tuner: the value that it gives to `section.name`.
    #[doc(hidden)]
    pub fn get(&self, key: &str) -> Option<usize> {
        self.values.get(key).copied()
    }

    /// For the tuner: the name that a profile measured here gives to its CPU.
    #[doc(hidden)]
    pub fn this_cpu() -> String {
        cpu_name()
    }

    fn parse(text: &str, former: &[Former]) -> Result<Self> {
        let mut pairs = toml::pairs(text);
        let first = check_format(pairs.next().transpose()?)?;
        let table = Cutoffs::default().table();
        let (mut profile, mut lines) = (Self::default(), BTreeMap::from([first]));
        for pair in pairs {
            let mut pair = pair?;
            match former.iter().find(|(old, _)| *old == pair.key) {
                Some((_, None)) => continue,
                Some((_, Some(new))) => pair.key = (*new).into(),
                None => {}
            }
            let (key, place) = (&pair.key, pair.place);
            if let Some(line) = lines.insert(key.clone(), place.0) {
                return Err(place.error(format!("{key} was already given on line {line}")));
            }
            match key.as_str() {
                "backend" => profile.backend = Some(text_of(pair)?),
                "cpu" => profile.cpu = Some(text_of(pair)?),
                "origin" => profile.origin = Some(text_of(pair)?),
                _ => match table.iter().find(|cutoff| cutoff.key == *key) {
                    Some(cutoff) => {
                        _ = profile.values.insert(key.clone(), value_of(&pair, cutoff)?)
                    }
                    None => profile.unknown.push((place.0, pair.key)),
                },
            }
        }
        Ok(profile)
    }
}

impl FromStr for Profile {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text, FORMER)
    }
}

/// The key and line of a first pair that gives a known format.
fn check_format(first: Option<Pair>) -> Result<(String, usize)> {
    const MISSING: &str = "a profile begins with 'format = 1'";
    let Pair { key, value, place } = first.ok_or_else(|| Place(1, 1).error(MISSING))?;
    match (key.as_str(), value) {
        ("format", Value::Integer(1..=FORMAT)) => Ok((key, place.0)),
        ("format", Value::Integer(format @ 1..)) => Err(place.error(format!(
            "format {format} is newer than this release, which reads format {FORMAT}"
        ))),
        _ => Err(Place(place.0, 1).error(MISSING)),
    }
}

fn text_of(pair: Pair) -> Result<String> {
    match pair.value {
        Value::Text(text) => Ok(text),
        Value::Integer(_) => Err((pair.place).error(format!("{} needs text in quotes", pair.key))),
    }
}

fn value_of(pair: &Pair, cutoff: &Cutoff) -> Result<usize> {
    let value = match &pair.value {
        Value::Integer(value) => usize::try_from(*value).ok(),
        Value::Text(text) => (text == "never").then_some(Cutoff::NEVER),
    };
    let (key, range) = (&cutoff.key, &cutoff.range);
    value.filter(|value| range.contains(value)).ok_or_else(|| {
        let (least, most) = (range.start(), range.end());
        let or = ["", ", or \"never\""][usize::from(*most == Cutoff::NEVER)];
        (pair.place).error(format!("{key} must be a number from {least} to {most}{or}"))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_a_profile_as_people_save_it() {
        let text = "\u{feff}# Mine\r\n\r\nformat=1\r\ncpu = \"a \\\"b\\\" # c\" # d\r\n\
            poly.geometric = 0x10\r\n [ product ] # é\r\n\toverhang = +1_0\r\npacked = 'never'";
        let profile: Profile = text.parse().unwrap();
        assert_eq!(profile.cpu(), Some("a \"b\" # c"));
        let mut cutoffs = Cutoffs::new(Backend::Avx2);
        let absent = cutoffs.integer.gcd;
        cutoffs.apply(&profile);
        assert_eq!((cutoffs.poly.geometric, cutoffs.product.overhang), (16, 10));
        assert_eq!(cutoffs.product.packed, Cutoff::NEVER);
        assert_eq!(cutoffs.integer.gcd, absent);
    }

    #[test]
    fn names_each_fault_with_its_line() {
        let check = |text: &str, start: &str, cause: &str| {
            let message = text.parse::<Profile>().unwrap_err().to_string();
            assert!(message.starts_with(start), "{text}: {message}");
            assert!(message.contains(cause), "{text}: {message}");
        };
        check("", "line 1,", "begins with");
        check("\n[product]\noverhang = 3", "line 3,", "begins with");
        check("format = 0", "line 1,", "begins with");
        check("#\nformat = 2\nx = [1, 2]", "line 2,", "format 2 is newer");
        check("format = 1\nformat = 1", "line 2,", "on line 1");
        check("format = 1\ncpu = 3", "line 2, column 7", "in quotes");
        for (line, column, cause) in [
            ("gcd", 4, "expected '='"),
            ("gcd =", 6, "whole number"),
            ("gcd = 2.5", 7, "whole number"),
            ("gcd = 20 30", 10, "end of the line"),
            ("gcd = 5", 7, "integer.gcd must be a number from 6 to"),
            ("gcd = -300", 7, "from 6 to"),
            ("gcd = 'never'", 7, "from 6 to"),
            (&format!("gcd = 1{:050}", 0), 7, "from 6 to"),
            ("gcd = \"30", 7, "closing quote"),
            ("[poly", 6, "expected ']'"),
            ("\0\0\0", 1, "expected a name"),
        ] {
            let text = format!("format = 1\n[integer]\n{line}\n");
            check(&text, &format!("line 3, column {column}:"), cause);
        }
    }

    #[test]
    fn follows_renamed_keys_and_warns_of_unknown_ones() {
        let former = [("old.gcd", Some("integer.gcd")), ("old.gone", None)];
        let text = "format = 1\nbackend = 'neon'\n[old]\ngcd = 77\ngone = 1\nlater = 2";
        let profile = Profile::parse(text, &former).unwrap();
        assert_eq!(profile.get("integer.gcd"), Some(77));
        assert_eq!(
            profile.warnings(Backend::Avx2),
            [
                "made for another back end: neon, not avx2",
                "line 6: the unknown key old.later is ignored"
            ]
        );
    }

    #[test]
    fn built_in_profiles_are_whole_and_say_where_they_come_from() {
        for name in ["portable", "avx2", "avx512", "ifma", "neon"] {
            let backend = name.parse().unwrap();
            let profile: Profile = super::super::built_in(backend).parse().unwrap();
            assert_eq!(profile.backend(), Some(backend));
            assert!(
                profile.origin.is_some() && profile.unknown.is_empty(),
                "{name}"
            );
            for Cutoff { key, .. } in Cutoffs::default().table() {
                assert!(
                    profile.get(&key).is_some(),
                    "tuning/{name}.toml lacks {key}"
                );
            }
        }
    }
}
