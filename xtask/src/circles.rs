//! `cargo xtask circles`: fails if the modules of a crate depend on each other in a circle.
//!
//! A module depends on those that define what it names; listing or re-exporting a child does not
//! count. What a child needs counts for its parent too, so two folders cannot need each other.
//! Test modules are left out, and so are paths inside macros and methods called on a value.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use syn::visit::{self, Visit};
use syn::{Attribute, Item, ItemMod, ItemUse, UseTree, Visibility};

use crate::shell;

const CRATE_ROOTS: [&str; 8] = [
    "server/core/src/lib.rs",
    "server/syntax/src/lib.rs",
    "server/report/src/lib.rs",
    "server/ide/src/lib.rs",
    "server/lsp/src/lib.rs",
    "server/cli/src/main.rs",
    "bench/src/main.rs",
    "xtask/src/main.rs",
];

/// The segments of a path. For a module they are those after `crate`.
type Segments = Vec<String>;

#[derive(Default)]
struct Module {
    children: Vec<String>,
    /// Each name that it imports, with its path as written. A glob's name is `*`.
    imports: Vec<(String, Segments)>,
    /// The names among those that it does not export again.
    private: BTreeSet<String>,
    defined: BTreeSet<String>,
    /// The paths that its own code names, as written.
    named: Vec<Segments>,
}

pub(crate) fn check() -> Result<()> {
    let mut found = String::new();
    for root in CRATE_ROOTS {
        for circle in circles_in(&shell::root().join(root))? {
            found += &format!("\n{root}: {circle}");
        }
    }
    ensure!(found.is_empty(), "these modules depend on each other in a circle:{found}");
    Ok(())
}

/// Each dependency that lies on a circle, as `from -> to`.
fn circles_in(root: &Path) -> Result<Vec<String>> {
    let mut modules = BTreeMap::new();
    load(root, root.parent().context("a crate's root is in a folder")?, Vec::new(), &mut modules)?;
    let mut edges = BTreeSet::new();
    for (from, module) in &modules {
        for to in module.named.iter().filter_map(|path| definer(&modules, from, path)) {
            let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
            let sibling = |path: &[String]| path[..path.len().min(shared + 1)].join("::");
            edges.extend([(from.join("::"), to.join("::")), (sibling(from), sibling(&to))]);
        }
    }
    let on_circles = edges.iter().filter(|(from, to)| from != to && reaches(&edges, to, from));
    Ok(on_circles.map(|(from, to)| format!("{from} -> {to}")).collect())
}

fn reaches(edges: &BTreeSet<(String, String)>, start: &str, goal: &str) -> bool {
    let (mut seen, mut waiting) = (BTreeSet::from([start]), vec![start]);
    while let Some(module) = waiting.pop() {
        let needed = edges.iter().filter(|edge| edge.0 == module).map(|edge| edge.1.as_str());
        waiting.extend(needed.filter(|&next| seen.insert(next)));
    }
    seen.contains(goal)
}

fn load(
    file: &Path,
    folder: &Path,
    path: Segments,
    all: &mut BTreeMap<Segments, Module>,
) -> Result<()> {
    let text =
        fs::read_to_string(file).with_context(|| format!("cannot read {}", file.display()))?;
    let mut module = Module::default();
    module.visit_file(&syn::parse_file(&text)?);
    for child in &module.children {
        let path = [&path[..], std::slice::from_ref(child)].concat();
        load(&folder.join(format!("{child}.rs")), &folder.join(child), path, all)?;
    }
    all.insert(path, module);
    Ok(())
}

/// The module that defines what `path` means in `start`. `None` if it is not in this crate.
fn definer(
    all: &BTreeMap<Segments, Module>,
    start: &[String],
    path: &[String],
) -> Option<Segments> {
    let (module, (first, rest)) = (all.get(start)?, path.split_first()?);
    let within = |next: &[String]| definer(all, next, rest);
    let is_child = |word: &String| module.children.contains(word);
    match first.as_str() {
        "crate" => within(&[]),
        "self" => within(start),
        "super" => within(start.split_last()?.1),
        _ if is_child(first) && !rest.is_empty() => within(&[start, &path[..1]].concat()),
        _ if module.defined.contains(first) => Some(start.to_vec()),
        _ => module.imports.iter().find_map(|(name, source)| {
            let source = source.strip_prefix(&["self".to_owned()]).unwrap_or(source);
            let is_from_child = source.first().is_some_and(is_child);
            let is_from_above = source.first().is_some_and(|it| it == "crate" || it == "super");
            // Any other import is of another crate, or could lead back to this one.
            match name.as_str() {
                "*" if is_from_child => {
                    let child = [start, source].concat();
                    all.get(&child).filter(|it| !it.private.contains(first))?;
                    definer(all, &child, path)
                }
                _ if name != first || source.len() < 2 => None,
                _ if is_from_child || is_from_above && !is_child(first) => {
                    definer(all, start, &[source, rest].concat())
                }
                _ => None,
            }
        }),
    }
}

fn is_for_tests(attributes: &[Attribute]) -> bool {
    let is_test = |it: &Attribute| it.parse_args::<syn::Ident>().is_ok_and(|name| name == "test");
    attributes.iter().any(|it| it.path().is_ident("cfg") && is_test(it))
}

fn flatten(tree: &UseTree, prefix: &[String], imports: &mut Vec<(String, Segments)>) {
    let path_to = |name: &syn::Ident| [prefix, &[name.to_string()]].concat();
    match tree {
        UseTree::Path(path) => flatten(&path.tree, &path_to(&path.ident), imports),
        UseTree::Name(name) if name.ident == "self" => {
            imports.extend(prefix.last().map(|last| (last.clone(), prefix.to_vec())));
        }
        UseTree::Name(name) => imports.push((name.ident.to_string(), path_to(&name.ident))),
        UseTree::Rename(it) => imports.push((it.rename.to_string(), path_to(&it.ident))),
        UseTree::Glob(_) => imports.push(("*".to_owned(), prefix.to_vec())),
        UseTree::Group(group) => group.items.iter().for_each(|it| flatten(it, prefix, imports)),
    }
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &Item) {
        let name = match item {
            Item::Const(it) => Some(&it.ident),
            Item::Enum(it) => Some(&it.ident),
            Item::Fn(it) => Some(&it.sig.ident),
            Item::Static(it) => Some(&it.ident),
            Item::Struct(it) => Some(&it.ident),
            Item::Trait(it) => Some(&it.ident),
            Item::Type(it) => Some(&it.ident),
            _ => None,
        };
        self.defined.extend(name.map(ToString::to_string));
        visit::visit_item(self, item);
    }

    fn visit_item_mod(&mut self, item: &ItemMod) {
        if item.content.is_none() && !is_for_tests(&item.attrs) {
            self.children.push(item.ident.to_string());
        }
    }

    fn visit_item_use(&mut self, item: &ItemUse) {
        let known = self.imports.len();
        if !is_for_tests(&item.attrs) {
            flatten(&item.tree, &[], &mut self.imports);
        }
        if matches!(item.vis, Visibility::Inherited) {
            self.private.extend(self.imports[known..].iter().map(|(name, _)| name.clone()));
            self.named.extend(self.imports[known..].iter().map(|(_, path)| path.clone()));
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        // One word that begins in lower case is more often a variable than a function.
        if path.get_ident().is_none_or(|word| word.to_string().starts_with(char::is_uppercase)) {
            self.named.push(path.segments.iter().map(|it| it.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    fn circles(files: &[(&str, &str)]) -> Vec<String> {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("a")).unwrap();
        fs::write(folder.path().join("lib.rs"), "mod a; mod b; pub use b::*;").unwrap();
        files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
        super::circles_in(&folder.path().join("lib.rs")).unwrap()
    }

    #[test]
    fn a_circle_is_found_through_re_exports_and_between_folders() {
        let a = ("a.rs", "mod x; mod y; pub use x::X;");
        let (x, y) = (("a/x.rs", "pub struct X;"), ("a/y.rs", "use crate::B;"));
        assert_eq!(circles(&[a, x, y, ("b.rs", "pub struct B;")]), [""; 0]);
        assert_eq!(
            circles(&[a, x, y, ("b.rs", "pub struct B(crate::a::X);")]),
            ["a -> b", "b -> a"]
        );
    }

    #[test]
    fn a_child_may_not_use_a_parent_that_uses_it() {
        let (x, b) = (("a/x.rs", "pub fn f(_: super::A) {}"), ("b.rs", ""));
        assert_eq!(circles(&[("a.rs", "mod x; pub struct A;"), x, b]), [""; 0]);
        let parent = ("a.rs", "mod x; pub struct A; fn g() { x::f(A) }");
        assert_eq!(circles(&[parent, x, b]), ["a -> a::x", "a::x -> a"]);
    }
}
