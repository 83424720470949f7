//! The tuner and its profiles, through the command line.
#![cfg(feature = "cli")]

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use bezout::{Engine, Profile};

/// A working folder of its own, with the configuration folder inside it.
struct Home(PathBuf);

impl Home {
    fn new(name: &str) -> Self {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("tune-{name}"));
        let _ = fs::remove_dir_all(&path);
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    /// A first word with `=` sets a variable.
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_bezout"));
        (command.current_dir(&self.0).env_remove("BEZOUT_TUNING")).env("XDG_CONFIG_HOME", &self.0);
        for word in line.split(' ') {
            match word.split_once('=') {
                Some((name, value)) => command.env(name, value),
                None => command.arg(word),
            };
        }
        command
    }

    /// Checks the status, and that the output or the messages hold `expected`.
    #[track_caller]
    fn check(&self, line: &str, status: i32, expected: &str) -> String {
        let output = self.command(line).output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(output.status.code(), Some(status), "{line}: {text}");
        assert!(text.contains(expected), "{line}: {text}");
        text
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.join(name)).unwrap()
    }
}

fn stored(extension: &str) -> String {
    format!("bezout/{}.{extension}", Engine::shared().unwrap().backend())
}

#[test]
fn takes_the_first_profile_in_order() {
    let home = Home::new("order");
    home.check("info", 0, "profile: built-in\n");
    for (name, value) in [(&*stored("toml"), 1), ("b.toml", 2), ("c.toml", 3)] {
        home.write(name, &format!("format = 1\nproduct.overhang = {value}"));
    }
    for (setting, source, value) in [
        ("BEZOUT_TUNING=", "(from the configuration folder)", 1),
        ("BEZOUT_TUNING=b.toml", "b.toml (from BEZOUT_TUNING)", 2),
        (
            "BEZOUT_TUNING=b.toml --tuning c.toml",
            "c.toml (from --tuning)",
            3,
        ),
    ] {
        assert!(
            !home
                .check(&format!("info {setting}"), 0, source)
                .contains("warning")
        );
        home.check(
            &format!("tune --list {setting}"),
            0,
            &format!("overhang: {value}\n"),
        );
    }
    home.check("info --tuning built-in", 0, "profile: built-in\n");
}

#[test]
fn refuses_a_bad_profile_and_warns_of_a_foreign_one() {
    let home = Home::new("bad");
    home.check(
        "mul 6 7 --tuning a.toml",
        2,
        "a.toml (from --tuning): cannot read it",
    );
    for (text, status, expected) in [
        (
            "format = 1\n[poly",
            2,
            "a.toml (from --tuning): line 2, column 6",
        ),
        ("\nformat = 7", 2, "line 2, column 10: format 7 is newer"),
        (
            "format = 1\n[integer]\nkaratsuba = 0",
            2,
            "line 3, column 13: integer.karatsuba",
        ),
        ("format = 1\ncpu = 'Z80'", 0, "another CPU: Z80"),
        (
            "format = 1\n[integer]\nkaratusba = 30",
            0,
            "line 3: the unknown key",
        ),
    ] {
        home.write("a.toml", text);
        let output = home.check("mul 6 7 --tuning a.toml", status, expected);
        assert_eq!(output.starts_with("42\n"), status == 0);
    }
}

#[test]
fn a_partial_run_keeps_the_rest_of_the_profile() {
    let home = Home::new("partial");
    home.write(&stored("toml"), "format = 1\ninteger.gcd = 777");
    home.check(
        "tune --quick --only product.narrow_loops",
        0,
        "measured: 1\n",
    );
    let profile: Profile = home.read(&stored("toml")).parse().unwrap();
    assert_eq!(profile.get("integer.gcd"), Some(777));
    assert!(profile.get("product.narrow_loops").is_some());
    assert_eq!(profile.get("product.wide_loops"), None);
    assert!(home.read(&stored("html")).contains("<svg"));
    assert!(
        !home
            .check("info", 0, "configuration folder")
            .contains("warning")
    );

    home.check(
        "tune --only multimod.parallel --threads 1 --output a.toml",
        0,
        "skipped: 1\n",
    );
    assert!(
        home.read("a.toml")
            .contains("second thread: multimod.parallel")
    );
}

#[test]
fn refuses_before_it_measures() {
    let home = Home::new("usage");
    home.write("notes", "mine");
    home.check("tune --only prod", 2, "no cutoff or section called 'prod'");
    home.check("tune --output .", 2, "not a regular file");
    home.check("tune --output notes/a.toml", 2, "cannot write notes/a.toml");
    home.check("tune --output a.html", 2, "would replace the profile");
    home.check(
        "tune --only product --output notes",
        2,
        "cannot add to the profile notes",
    );
    assert_eq!(home.read("notes"), "mine");
}

#[test]
fn an_interrupted_run_leaves_the_old_profile() {
    let home = Home::new("interrupted");
    // No machine keeps this value, so the run soon reports a change.
    let old = "format = 1\nproduct.narrow_karatsuba = 2\n";
    home.write("a.toml", old);
    let mut command = home.command("tune --only product,poly --output a.toml");
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(child.stderr.as_mut().unwrap())
        .lines()
        .next();
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(first.unwrap().unwrap().contains(" -> "));
    assert_eq!(home.read("a.toml"), old);
    assert_eq!(fs::read_dir(&home.0).unwrap().count(), 1);
}

#[test]
fn a_stored_profile_of_format_1_opens_whole() {
    let stored = include_str!("profiles/format-1.toml");
    // Then with each value at either end of the range that its comment gives.
    let at_end = |end: usize| -> String {
        let line = |line: &str| match (line.split_once(" = "), line.rsplit_once(" # ")) {
            (Some((key, _)), Some((_, range))) => {
                let value = range.split(" to ").nth(end).unwrap();
                format!("{key} = {}\n", value.replace("never", "'never'"))
            }
            _ => format!("{line}\n"),
        };
        stored.lines().map(line).collect()
    };
    for text in [stored.into(), at_end(0), at_end(1)] {
        let profile: Profile = text.parse().unwrap();
        let warnings = profile.warnings(profile.backend().unwrap());
        assert!(
            warnings.iter().all(|text| text.contains("another CPU")),
            "{warnings:?}"
        );
    }
}
