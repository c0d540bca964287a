//! The imports of this crate and of `argus-media` point one way.
//!
//! The source is read as text: every path that starts with `crate` or `super` counts, in a `use` or
//! not. Comments and unit tests do not, nor do methods that one module adds to another's type.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

/// The names that lead to a module or an item, from the root of its crate.
type Place = Vec<String>;

/// The words and signs of each module.
type Modules = BTreeMap<Place, Vec<String>>;

fn modules(folder: &Path, parent: &[String]) -> Modules {
    let mut found = Modules::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let place = if name == "lib" { Vec::new() } else { [parent, &[name]].concat() };
        if path.is_dir() {
            found.extend(modules(&path, &place));
        } else {
            found.insert(place, tokens(&fs::read_to_string(path).unwrap()));
        }
    }
    found
}

fn tokens(source: &str) -> Vec<String> {
    let code = source.split("#[cfg(test)]\nmod tests").next().unwrap();
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let space = |c: char| if c.is_alphanumeric() || c == '_' { c.into() } else { format!(" {c} ") };
    let spaced: String = lines.flat_map(|line| line.chars().chain([' '])).map(space).collect();
    spaced.replace(" :  : ", " :: ").split_whitespace().map(Into::into).collect()
}

/// Takes a path or a tree of them off `tokens`, and returns where each leads from `place`.
fn paths(tokens: &mut &[String], mut place: Place) -> Vec<Place> {
    loop {
        match tokens.split_off_first().unwrap().as_str() {
            "{" => {
                let mut all = Vec::new();
                while tokens[0] != "}" {
                    all.extend(paths(tokens, place.clone()));
                    *tokens = &tokens[tokens.iter().position(|t| t == "," || t == "}").unwrap()..];
                    *tokens = &tokens[usize::from(tokens[0] == ",")..];
                }
                tokens.split_off_first();
                return all;
            }
            "crate" => place.clear(),
            "super" => drop(place.pop()),
            "self" => {}
            name => place.push(name.into()),
        }
        if tokens[0] != "::" {
            return vec![place];
        }
        tokens.split_off_first();
    }
}

/// Each module, with each other one that it names.
fn imports(modules: &Modules) -> BTreeSet<(Place, Place)> {
    let mut imports = BTreeSet::new();
    for (from, tokens) in modules {
        let mut rest = &tokens[..];
        let starts_path =
            |pair: &[String]| matches!(&*pair[0], "crate" | "super") && pair[1] == "::";
        while let Some(start) = rest.windows(2).position(starts_path) {
            rest = &rest[start..];
            for mut to in paths(&mut rest, from.clone()) {
                while !modules.contains_key(&to) {
                    to.pop();
                }
                imports.insert((from.clone(), to));
            }
        }
    }
    imports
}

/// The imports that name an ancestor, or else those that are caught in a circle of siblings.
/// A module and its folder count as one sibling.
fn backward(modules: &Modules) -> Vec<String> {
    let show = |(from, to): &(Place, Place)| format!("{} -> {}", from.join("::"), to.join("::"));
    let mut edges = BTreeSet::new();
    for import @ (from, to) in &imports(modules) {
        match from.iter().zip(to).position(|(a, b)| a != b) {
            Some(fork) => drop(edges.insert((from[..=fork].to_vec(), to[..=fork].to_vec()))),
            None if to.len() < from.len() => return vec![show(import)],
            None => {}
        }
    }
    // What cannot be peeled off from either end lies on a circle, or between two.
    loop {
        let before = edges.clone();
        edges.retain(|(from, to)| {
            before.iter().any(|e| e.1 == *from) && before.iter().any(|e| e.0 == *to)
        });
        if edges == before {
            return edges.iter().map(show).collect();
        }
    }
}

#[test]
fn no_modules_import_each_other() {
    for folder in ["src", "../media/src"] {
        assert_eq!(backward(&modules(Path::new(folder), &[])), [""; 0], "in {folder}");
    }
}

#[test]
fn a_circle_would_be_found() {
    let check = |child: &str| {
        let files =
            [("", ""), ("a", ""), ("a/x", child), ("b", "fn f() { crate::a::g(); }"), ("c", "")];
        let place = |name: &str| name.split_terminator('/').map(Into::into).collect();
        backward(&files.into_iter().map(|(name, text)| (place(name), tokens(text))).collect())
    };
    assert_eq!(check("use crate::c::C;"), [""; 0]);
    assert_eq!(check("use crate::{c::{C as D, E}, b::{self}};"), ["a -> b", "b -> a"]);
    assert_eq!(check("use super::Item;"), ["a::x -> a"]);
}

#[test]
fn a_scheme_sees_no_mark_and_no_file() {
    let modules = modules(Path::new("src"), &[]);
    let is_step = |name: &String| matches!(&**name, "embed" | "detect" | "trace");
    let steps: Vec<_> = modules.keys().filter(|place| place.get(1).is_some_and(is_step)).collect();
    assert!(!steps.is_empty());
    for (from, to) in imports(&modules).iter().filter(|(from, _)| steps.contains(&from)) {
        assert!(
            [&*from[0], "scheme", "error"].contains(&&*to[0])
                || (&*from[0], &*to[0]) == ("video", "image"),
            "{from:?} imports {to:?}"
        );
    }
    for step in steps {
        for name in ["Mark", "Format", "File", "Input", "Source"] {
            assert!(!modules[step].contains(&name.into()), "{step:?} names {name}");
        }
    }
}
