//! Help, its examples, and completion.

use crate::answer;

/// The commands that a help text lists.
fn listed(help: &str) -> Vec<&str> {
    let lines = help.lines().skip_while(|&line| line != "Commands:").skip(1);
    let names = lines.map_while(|line| line.split_whitespace().next());
    names.filter(|&name| name != "help").collect()
}

/// Runs the example of a command and of those below it, and counts them.
fn run_examples(name: &str) -> usize {
    let help = answer(&format!("{name} -h"), "");
    let Some((_, example)) = help.split_once("$ bezout ") else {
        panic!("{name} has no example");
    };
    let mut example = example.lines().map(str::trim);
    let line = example.next().unwrap();
    assert!(line.starts_with(name), "{line}");
    // Every second piece is in quotes, and its spaces belong to one argument.
    let pieces = (line.split(if line.contains('"') { '"' } else { '\'' }))
        .zip([" ", "_"].into_iter().cycle());
    let arguments: String = pieces
        .map(|(piece, space)| piece.replace(' ', space))
        .collect();
    let found = answer(&arguments, "");
    match example.collect::<Vec<_>>()[..] {
        ["...", line, "..."] => assert!(found.lines().any(|found| found == line), "{name}"),
        ref lines => assert_eq!(found, lines.join("\n")),
    }
    let below = listed(&help).into_iter();
    1 + below
        .map(|sub| run_examples(&format!("{name} {sub}")))
        .sum::<usize>()
}

#[test]
fn every_command_has_a_true_example() {
    let help = answer("--help", "");
    let names = listed(&help);
    assert!(names.iter().map(|name| run_examples(name)).sum::<usize>() > names.len());
}

#[test]
fn completions_name_every_command() {
    let help = answer("--help", "");
    for shell in ["bash", "fish", "zsh"] {
        let script = answer(&format!("completions {shell} --tuning no-such-file"), "");
        assert!(
            listed(&help).iter().all(|name| script.contains(name)),
            "{shell}"
        );
    }
}
