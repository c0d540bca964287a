//! The commands and flags of both programs, as their help lists them.

use std::collections::BTreeSet;
use std::process::Command;

use argus_testkit::programs::program;
use argus_testkit::release::recorded;

/// Marks a fact that a later release may drop, and may not add to a command that exists.
const REQUIRES: &str = ": requires ";

#[test]
fn no_command_or_flag_has_gone_or_changed() {
    let today = BTreeSet::from_iter(["argus", "argus-node"].into_iter().flat_map(facts));
    let text = String::from_iter(today.iter().map(|fact| format!("{fact}\n")));
    let released = BTreeSet::from_iter(recorded("commands.txt", &text).lines().map(String::from));

    let lost = released.difference(&today).filter(|fact| !fact.contains(REQUIRES));
    let demanded = today.difference(&released).filter(|fact| {
        fact.split_once(REQUIRES).is_some_and(|(command, _)| released.contains(command))
    });
    assert_eq!(Vec::from_iter(lost.chain(demanded)), [""; 0]);
}

/// All that a script could rely on in a command and those under it, a line for each.
fn facts(command: &str) -> Vec<String> {
    let mut words = command.split(' ');
    let help = Command::new(program(words.next().unwrap())).args(words).arg("--help").output();
    let help = String::from_utf8(help.unwrap().stdout).unwrap();

    let usage = help.lines().find_map(|line| line.strip_prefix("Usage: ")).expect(command);
    let flags = usage.split(' ').filter(|word| word.starts_with("--"));
    let mut own = Vec::from_iter(flags.map(|flag| format!("requires {flag}")));
    let (mut below, mut position) = (Vec::new(), 0);
    for (heading, entry) in entries(&help) {
        let (head, text) = entry.split_once("  ").unwrap_or((&entry, ""));
        let name = match heading {
            "Commands:" if head != "help" => {
                below.extend(facts(&format!("{command} {head}")));
                continue;
            }
            "Arguments:" => {
                position += 1;
                own.extend(head.starts_with('<').then(|| format!("requires argument {position}")));
                format!("argument {position}")
            }
            _ if head.starts_with('-') => {
                let (short, long) = head.split_once(", ").unzip();
                let name = long.unwrap_or(head).split([' ', '[', '.']).next().unwrap();
                own.extend(short.map(|short| format!("{name} is also {short}")));
                own.push(format!(
                    "{name} takes {}",
                    if head.contains('<') { "a value" } else { "none" }
                ));
                name.into()
            }
            _ => continue,
        };
        own.extend(head.ends_with("...").then(|| format!("{name} repeats")));
        own.extend(details(text).map(|detail| format!("{name} {detail}")));
        own.extend(heading.eq("Arguments:").then_some(name));
    }
    own.iter()
        .map(|fact| format!("{command}: {fact}"))
        .chain([command.into()])
        .chain(below)
        .collect()
}

/// Each item of the help with its heading, on one line, with two spaces before its description.
fn entries(help: &str) -> Vec<(&str, String)> {
    let (mut heading, mut entries) = ("", Vec::<(_, String)>::new());
    for line in help.lines().filter(|line| !line.trim().is_empty()) {
        match (line.len() - line.trim_start().len(), entries.last_mut()) {
            (0, _) => heading = line,
            (2 | 6, _) => entries.push((heading, format!("{}  ", line.trim()))),
            (_, Some((_, entry))) => *entry += &format!(" {}", line.trim()),
            _ => (),
        }
    }
    entries
}

/// An entry's variable, default and possible values. A default in words is only a description.
fn details(text: &str) -> impl Iterator<Item = String> {
    let text = Vec::from_iter(text.split_whitespace()).join(" ");
    let bracket = |name| text.split(name).nth(1).and_then(|rest| rest.split(']').next());
    let variable = bracket("[env: ").map(|it| format!("reads {}", it.trim_end_matches('=')));
    let default = bracket("[default: ").filter(|it| !it.contains(' '));
    let inline = bracket("[possible values: ").into_iter().flat_map(|list| list.split(", "));
    let listed = text.split("Possible values:").skip(1).flat_map(|list| list.split(" - ").skip(1));
    let listed = listed.filter_map(|item| item.split([':', ' ']).next());
    let values = inline.chain(listed).map(|value| format!("can be {value}"));
    Vec::from_iter(values.chain(variable).chain(default.map(|it| format!("defaults to {it}"))))
        .into_iter()
}
