//! The manual: its transcripts are true, its Rust is compiled, and its links lead somewhere.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Each page's path from the root, and its text.
fn pages() -> Vec<(PathBuf, String)> {
    let mut paths = Vec::new();
    for folder in ["", "docs", "bindings/c", "bindings/python"].map(Path::new) {
        let entries = fs::read_dir(root().join(folder)).into_iter().flatten();
        paths.extend(entries.map(|entry| folder.join(entry.unwrap().file_name())));
    }
    paths.retain(|path| path.extension().is_some_and(|kind| kind == "md"));
    let read = |path| (fs::read_to_string(root().join(&path)).unwrap(), path);
    (paths.into_iter().map(read).map(|(text, path)| (path, text))).collect()
}

/// The commands in a page's `console` blocks, each with what it prints.
fn transcripts(page: &str) -> Vec<(String, String)> {
    let mut all: Vec<(String, String)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        for line in block.lines().take_while(|&line| line != "```") {
            match (line.strip_prefix("$ "), all.last_mut()) {
                (Some(command), _) => all.push((command.into(), String::new())),
                (_, Some((command, _))) if command.ends_with('\\') => {
                    *command += &format!("\n{line}")
                }
                (_, last) => last.expect("a command comes first").1 += &format!("{line}\n"),
            }
        }
    }
    all
}

/// Whether `found` is `expected`, in which `...` stands for anything.
fn agrees(expected: &str, found: &str) -> bool {
    let Some((start, rest)) = expected.split_once("...") else {
        return expected == found;
    };
    let tails = |text: &str| text.char_indices().any(|(at, _)| agrees(rest, &text[at..]));
    found.strip_prefix(start).is_some_and(tails)
}

/// Both streams of a line for the shell, with this build as `bezout`.
fn printed(line: &str, folder: &Path) -> String {
    let script = format!("exec 2>&1; bezout() {{ \"$0\" \"$@\"; }}; {line}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_bezout")]);
    (shell.env_remove("BEZOUT_TUNING")).env("XDG_CONFIG_HOME", folder);
    let output = shell.current_dir(folder).stdin(Stdio::null()).output();
    String::from_utf8(output.unwrap().stdout).unwrap()
}

#[test]
fn transcripts_are_true() {
    assert!(agrees("a...c\n", "ab\nc\n") && !agrees("a...c\n", "abc\nd\n"));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("manual");
    fs::create_dir_all(&folder).unwrap();
    let (mut wrong, mut count) = (String::new(), 0);
    for (path, text) in pages() {
        for (command, expected) in transcripts(&text) {
            let found = printed(&command, &folder);
            if !agrees(&expected, &found) {
                wrong += &format!("{path:?}: $ {command}\n{found}and not\n{expected}\n");
            }
            count += 1;
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
    assert!(count >= 70, "only {count} commands were found");
}

#[test]
fn pages_with_rust_are_doc_tests() {
    let library = include_str!("../../src/lib.rs");
    for (path, _) in pages().iter().filter(|(_, text)| text.contains("```rust")) {
        let line = format!("include_str!(\"../{}\")", path.display());
        assert!(library.contains(&line), "src/lib.rs lacks {line}");
    }
}

#[test]
fn links_lead_to_files_and_headings() {
    let anchor = |heading: &str| -> String {
        let words = heading.trim_start_matches(['#', ' ']).to_lowercase();
        let is_kept = |c: &char| c.is_alphanumeric() || "-_".contains(*c);
        words.replace(' ', "-").chars().filter(is_kept).collect()
    };
    let mut broken = Vec::new();
    for (path, text) in pages() {
        let prose = text.split('`').step_by(2).collect::<String>();
        let links = (prose.split("](").skip(1)).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| link.contains(['.', '#', '/']) && !link.contains(':')) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = match file {
                "" => root().join(&path),
                _ => root().join(path.with_file_name(file)),
            };
            let page = fs::read_to_string(&target).unwrap_or_default();
            let mut headings = page.lines().filter(|line| line.starts_with('#'));
            if !target.exists() || !(heading.is_empty() || headings.any(|h| anchor(h) == heading)) {
                broken.push(format!("{path:?}: {link}"));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}
