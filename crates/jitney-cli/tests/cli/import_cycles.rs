//! No crate has sibling modules that import each other, directly or through others, at any level.
//!
//! A path counts for the module that defines the item, whichever module re-exports it. Test code is left out.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::project::Project;

const CRATES: [&str; 6] =
    ["jitney", "jitney-cli", "jitney-io", "jitney-python", "jitney-report", "jitney-server"];

/// The segments of a path. A module's path starts below the root of its crate.
type Segments = Vec<String>;

#[derive(Default)]
struct Module {
    /// The paths in its code, as they are written.
    paths: Vec<Segments>,
    /// The path behind each name that it imports.
    imports: BTreeMap<String, Segments>,
}

#[derive(Default)]
struct Crate(BTreeMap<Segments, Module>);

impl Crate {
    fn read(source: &Path) -> Self {
        let mut modules = Self::default();
        modules.scan(tokens_of(&source.join("lib.rs")), &[], source);
        modules
    }

    fn module(&mut self, path: &[String]) -> &mut Module {
        self.0.entry(path.to_vec()).or_default()
    }

    /// Takes in code of the module `here`, whose children lie in `folder`.
    fn scan(&mut self, code: TokenStream, here: &[String], folder: &Path) {
        self.module(here);
        let tokens: Vec<_> = code.into_iter().collect();
        let mut rest = &tokens[..];
        while let [first, after @ ..] = rest {
            rest = match (first, after) {
                (TokenTree::Group(group), _) if group.to_string().replace(' ', "") == "[cfg(test)]" => {
                    after.iter().position(ends_item).map_or(&[], |end| &after[end + 1..])
                }
                (TokenTree::Group(group), _) => {
                    self.scan(group.stream(), here, folder);
                    after
                }
                (TokenTree::Ident(word), [name, body, after @ ..]) if word == "mod" => {
                    let child = folder.join(name.to_string());
                    let code = match body {
                        TokenTree::Group(inline) => inline.stream(),
                        _ if child.join("mod.rs").exists() => tokens_of(&child.join("mod.rs")),
                        _ => tokens_of(&child.with_extension("rs")),
                    };
                    self.scan(code, &[here, &[name.to_string()]].concat(), &child);
                    after
                }
                (TokenTree::Ident(word), _) if word == "use" => {
                    let mut found = Vec::new();
                    let after = read_tree(after, Vec::new(), &mut found);
                    self.module(here).paths.extend(found.iter().map(|(_, path)| path.clone()));
                    self.module(here).imports.extend(found);
                    after
                }
                (TokenTree::Ident(_), _) if after_colons(after).is_some() => {
                    let mut found = Vec::new();
                    let after = read_tree(rest, Vec::new(), &mut found);
                    self.module(here).paths.extend(found.into_iter().map(|(_, path)| path));
                    after
                }
                _ => after,
            };
        }
    }

    /// The module that a path leads to from `here`. Those that re-export it on the way are added to `passed`.
    fn resolve(&self, here: &[String], path: &[String], passed: &mut Vec<Segments>) -> Segments {
        let mut module = here.to_vec();
        for segment in path {
            let child = [&module[..], std::slice::from_ref(segment)].concat();
            let import = self.0[&module].imports.get(segment).filter(|import| import[0] != *segment);
            match (segment.as_str(), import) {
                ("crate", _) => module.clear(),
                ("super", _) => drop(module.pop()),
                ("self", _) => {}
                _ if self.0.contains_key(&child) => module = child,
                (_, Some(import)) => {
                    passed.push(module.clone());
                    module = self.resolve(&module, import, passed);
                    if module.last() != import.last() {
                        break;
                    }
                }
                (_, None) => break,
            }
        }
        module
    }

    /// Each pair of siblings of which the first, or a module below it, uses the second.
    fn dependencies(&self) -> BTreeSet<(String, String)> {
        let mut pairs = BTreeSet::new();
        for (here, module) in &self.0 {
            for path in &module.paths {
                let mut used = Vec::new();
                let target = self.resolve(here, path, &mut used);
                for other in used.iter().chain([&target]) {
                    if let Some(level) = here.iter().zip(other).position(|(own, theirs)| own != theirs) {
                        pairs.insert((here[..=level].join("::"), other[..=level].join("::")));
                    }
                }
            }
        }
        pairs
    }

    /// The dependencies that lie on a cycle.
    fn cycles(&self) -> Vec<String> {
        let pairs = self.dependencies();
        let reaches = |start: &String, goal: &String| {
            let mut seen = BTreeSet::from([start]);
            let mut open = vec![start];
            while let Some(module) = open.pop() {
                let next = pairs.iter().filter(|(from, _)| from == module).map(|(_, to)| to);
                open.extend(next.filter(|to| seen.insert(to)));
            }
            seen.contains(goal)
        };
        pairs
            .iter()
            .filter(|(from, to)| reaches(to, from))
            .map(|(from, to)| format!("{from} uses {to}"))
            .collect()
    }
}

fn tokens_of(file: &Path) -> TokenStream {
    fs::read_to_string(file).unwrap_or_else(|error| panic!("{}: {error}", file.display())).parse().unwrap()
}

fn ends_item(token: &TokenTree) -> bool {
    match token {
        TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
        _ => is_mark(token, ';'),
    }
}

fn is_mark(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(found) if found.as_char() == mark)
}

/// What follows a `::` at the start.
fn after_colons(tokens: &[TokenTree]) -> Option<&[TokenTree]> {
    let (colons, rest) = tokens.split_at_checked(2)?;
    colons.iter().all(|token| is_mark(token, ':')).then_some(rest)
}

/// Reads `a::{b, c::d as e}` into each path with the name that it gets, and returns what follows.
fn read_tree<'a>(
    tokens: &'a [TokenTree],
    mut path: Segments,
    found: &mut Vec<(String, Segments)>,
) -> &'a [TokenTree] {
    match tokens {
        [TokenTree::Group(list), rest @ ..] => {
            let items: Vec<_> = list.stream().into_iter().collect();
            for item in items.split(|token| is_mark(token, ',')) {
                read_tree(item, path.clone(), found);
            }
            rest
        }
        [TokenTree::Ident(segment), rest @ ..] => {
            if segment != "self" || path.is_empty() {
                path.push(segment.to_string());
            }
            if let Some(rest) = after_colons(rest) {
                return read_tree(rest, path, found);
            }
            let name = match rest {
                [TokenTree::Ident(word), alias, ..] if word == "as" => alias.to_string(),
                _ => path[path.len() - 1].clone(),
            };
            found.push((name, path));
            rest
        }
        [star, rest @ ..] if is_mark(star, '*') => {
            found.push(("*".into(), path));
            rest
        }
        _ => tokens,
    }
}

#[test]
fn no_crate_has_an_import_cycle() {
    for name in CRATES {
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name).join("src");
        let modules = Crate::read(&source);
        assert!(!modules.dependencies().is_empty(), "no imports were found in {name}");
        assert_eq!(modules.cycles(), [""; 0], "in {name}");
    }
}

#[test]
fn cycles_are_found_through_re_exports_and_at_any_level() {
    let files = Project::empty()
        .with("lib.rs", "mod a; mod b; mod c; pub use a::x::Thing as Renamed;")
        .with("a/mod.rs", "pub mod x; mod y; use y::Other; use crate::{b::{self}, c};")
        .with("a/x.rs", "use super::Other; pub struct Thing;")
        .with("a/y.rs", "pub struct Other(Vec<super::x::Thing>);")
        .with("b.rs", "fn f() { println!(\"{:?}\", crate::Renamed); }")
        .with("c.rs", "// use crate::a;\n#[cfg(test)] mod tests { use crate::a; }");
    let cycles = Crate::read(&files.path("")).cycles();
    assert_eq!(cycles, ["a uses b", "a::x uses a::y", "a::y uses a::x", "b uses a"]);
}
