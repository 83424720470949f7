//! Profiles on disk: where they are looked for, and how they are written.

use std::fmt::Write as _;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use bezout::{Backend, Cutoff, Engine, Profile};

use crate::failure::{Failure, Outcome};

/// Far more bytes than any profile has.
const LONGEST: u64 = 1 << 20;

fn variable(name: &str) -> Option<PathBuf> {
    (std::env::var_os(name).filter(|value| !value.is_empty())).map(PathBuf::from)
}

/// The file that `BEZOUT_TUNING` names.
pub fn from_environment() -> Option<PathBuf> {
    variable("BEZOUT_TUNING")
}

/// The place of a back end's profile in the user's configuration folder.
pub fn personal(backend: Backend) -> Option<PathBuf> {
    let usual = || match cfg!(windows) {
        true => variable("APPDATA"),
        false => Some(variable("HOME")?.join(".config")),
    };
    let folder = variable("XDG_CONFIG_HOME").filter(|folder| folder.is_absolute());
    let folder = folder.or_else(usual)?;
    Some(folder.join("bezout").join(format!("{backend}.toml")))
}

/// The engine with the first profile that is found, and what `info` calls that profile.
pub fn load(engine: Engine, option: Option<&Path>) -> Outcome<(Engine, String)> {
    let stored = || personal(engine.backend()).filter(|path| path.exists());
    let found = (option.map(|path| (path.into(), "--tuning")))
        .or_else(|| Some((from_environment()?, "BEZOUT_TUNING")))
        .or_else(|| Some((stored()?, "the configuration folder")));
    let Some((path, source)) = found.filter(|(path, _)| path != Path::new("built-in")) else {
        return Ok((engine, "built-in".into()));
    };
    let name = format!("{} (from {source})", path.display());
    let profile =
        read(&path).map_err(|cause| Failure::Usage(format!("profile {name}: {cause}")))?;
    for warning in profile.warnings(engine.backend()) {
        let _ = writeln!(io::stderr(), "warning: profile {name}: {warning}");
    }
    Ok((engine.with_profile(&profile), name))
}

pub fn read(path: &Path) -> Result<Profile, String> {
    let mut bytes = Vec::new();
    (File::open(path).and_then(|file| file.take(LONGEST + 1).read_to_end(&mut bytes)))
        .map_err(|error| format!("cannot read it: {error}"))?;
    match bytes[..] {
        _ if bytes.len() as u64 > LONGEST => Err("it is too long to be a profile".into()),
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => Err("line 1: TOML is UTF-8, not UTF-16".into()),
        _ => (String::from_utf8_lossy(&bytes).parse::<Profile>()).map_err(|e| e.to_string()),
    }
}

pub fn spell(value: usize) -> String {
    match value {
        Cutoff::NEVER.. => "never".into(),
        _ => value.to_string(),
    }
}

/// The text of a profile. The cutoffs are in the order of the table.
pub fn profile_text(backend: Backend, cpu: Option<&str>, origin: &str, all: &[Cutoff]) -> String {
    let quoted = |text: &str| format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""));
    let mut text = String::from(
        "# A profile for Bezout. It changes speed, and never an answer.\n\
         # After each value comes its range. An absent key takes the built-in value.\n\
         format = 1\n",
    );
    let _ = writeln!(text, "backend = \"{backend}\"");
    if let Some(cpu) = cpu {
        let _ = writeln!(text, "cpu = {}", quoted(cpu));
    }
    let _ = writeln!(text, "origin = {}", quoted(origin));
    let mut last = "";
    for cutoff in all {
        let (section, name) = cutoff.key.split_once('.').unwrap_or_default();
        if std::mem::replace(&mut last, section) != section {
            let _ = writeln!(text, "\n[{section}]");
        }
        let value = match spell(cutoff.value) {
            word if cutoff.value >= Cutoff::NEVER => quoted(&word),
            number => number,
        };
        let (least, most) = (cutoff.range.start(), spell(*cutoff.range.end()));
        let _ = writeln!(
            text,
            "{:<36} # {least} to {most}",
            format!("{name} = {value}")
        );
    }
    text
}

/// A file that is replaced in one step, so that an interrupted run leaves the old one whole.
pub struct Destination {
    pub path: PathBuf,
    /// Where any links lead.
    real: PathBuf,
}

impl Destination {
    /// Fails now, and not after the measurements, if it cannot be written.
    pub fn new(path: PathBuf) -> Outcome<Self> {
        let real = fs::canonicalize(&path).unwrap_or_else(|_| path.clone());
        let destination = Self { path, real };
        destination.check().map_err(|e| destination.failure(e))?;
        Ok(destination)
    }

    fn check(&self) -> io::Result<()> {
        let is_folder = self
            .path
            .to_string_lossy()
            .ends_with(std::path::is_separator);
        let is_special = fs::metadata(&self.path).is_ok_and(|found| !found.is_file());
        if is_folder || is_special || self.real.file_name().is_none() {
            return Err(io::Error::other("it is not a regular file"));
        }
        self.real.parent().map_or(Ok(()), fs::create_dir_all)?;
        File::create_new(self.draft())?;
        fs::remove_file(self.draft())
    }

    pub fn is_same(&self, other: &Self) -> bool {
        let place = |path: &Path| {
            let folder = path.parent().map(|folder| Path::new(".").join(folder));
            Some(folder?.canonicalize().ok()?.join(path.file_name()?))
        };
        place(&self.real) == place(&other.real)
    }

    fn draft(&self) -> PathBuf {
        let mut name = self.real.clone().into_os_string();
        name.push(format!(".{}.new", std::process::id()));
        name.into()
    }

    fn failure(&self, error: io::Error) -> Failure {
        Failure::Usage(format!("cannot write {}: {error}", self.path.display()))
    }

    pub fn write(&self, text: &str) -> Outcome<()> {
        let mut file = File::create_new(self.draft()).map_err(|error| self.failure(error))?;
        (file.write_all(text.as_bytes()))
            .and_then(|()| file.sync_all())
            .and_then(|()| fs::rename(self.draft(), &self.real))
            .inspect_err(|_| _ = fs::remove_file(self.draft()))
            .map_err(|error| self.failure(error))
    }
}
