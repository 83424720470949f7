//! The order of the modules in `lib.rs` is that of the layers, and nothing imports upward.

use std::fs;
use std::path::Path;

/// The words of `text`, which is Rust.
fn words(text: &str) -> impl Iterator<Item = &str> {
    (text.split(|c: char| !c.is_alphanumeric() && c != '_')).filter(|word| !word.is_empty())
}

/// Each name at the crate's root, with the place of the layer that defines it.
fn layers(root: &str) -> Vec<(&str, usize)> {
    let mut names: Vec<(&str, usize)> = Vec::new();
    for line in root.lines().filter(|line| line.ends_with(';')) {
        match Vec::from_iter(words(line))[..] {
            ["mod", name] | ["pub", "mod", name] => names.push((name, names.len())),
            ["pub", "use", module, ref items @ ..] => {
                if let Some(&(_, place)) = names.iter().find(|(name, _)| *name == module) {
                    names.extend(items.iter().map(|&item| (item, place)));
                }
            }
            _ => {}
        }
    }
    names
}

/// The names at the root that a file reaches, if its module is `depth` below the root. Its comments
/// and its tests do not count.
fn imports(source: &str, depth: usize) -> Vec<String> {
    let lines = source
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"));
    let code = Vec::from_iter(lines).join("\n");
    let is_tests = |rest: &str| {
        rest.lines()
            .nth(1)
            .is_some_and(|line| line.ends_with("mod tests {"))
    };
    let tests = code
        .match_indices("#[cfg(test)]")
        .find(|&(at, _)| is_tests(&code[at..]));
    let code =
        code[..tests.map_or(code.len(), |(at, _)| at)].replace(&"super::".repeat(depth), "crate::");
    let mut names = Vec::new();
    for path in code.split("crate::").skip(1) {
        let items = match path.strip_prefix('{') {
            Some(group) => group
                .split(';')
                .next()
                .unwrap_or(group)
                .split(',')
                .collect(),
            None => vec![path],
        };
        names.extend(
            items
                .into_iter()
                .filter_map(|item| words(item).next().map(String::from)),
        );
    }
    names
}

/// Calls `visit` with each file under `path`, apart from tests, and the depth of its module.
fn walk(path: &Path, depth: usize, visit: &mut impl FnMut(&Path, usize)) {
    match path.file_stem().and_then(|stem| stem.to_str()) {
        Some("tests") => {}
        Some("mod") => visit(path, depth - 1),
        _ if path.is_file() => visit(path, depth),
        _ => (fs::read_dir(path).into_iter().flatten())
            .for_each(|entry| walk(&entry.unwrap().path(), depth + 1, visit)),
    }
}

#[test]
fn imports_are_found_in_every_spelling() {
    let source = "use crate::{Poly, ring::Zn};\n// crate::text\nuse super::super::ntt;\n\
                  #[cfg(test)]\nmod other;\nfn f() { crate::word::g() }\n\
                  #[cfg(test)]\nmod tests {\nuse crate::guess;\n}";
    assert_eq!(imports(source, 2), ["Poly", "ring", "ntt", "word"]);
}

#[test]
fn no_module_uses_a_later_one() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let layers = layers(include_str!("../lib.rs"));
    let (mut upward, mut seen) = (Vec::new(), 0);
    for &(module, place) in layers
        .iter()
        .filter(|(name, _)| name.starts_with(char::is_lowercase))
    {
        for path in [
            folder.join(module),
            folder.join(module).with_extension("rs"),
        ] {
            walk(&path, 1, &mut |file, depth| {
                for name in imports(&fs::read_to_string(file).unwrap(), depth) {
                    seen += 1;
                    let is_later = |&(other, at): &(&str, usize)| other == name && at > place;
                    if name != "testing" && layers.iter().any(is_later) {
                        upward.push(format!("{} uses {name}", file.display()));
                    }
                }
            });
        }
    }
    assert!(seen > 1000, "only {seen} imports were read");
    assert!(upward.is_empty(), "{upward:#?}");
}
