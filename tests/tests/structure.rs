//! Rules that the client's source keeps, and that the compiler does not check.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use msgd_tests::project_dir;
use syn::visit::{self, Visit};
use syn::{Expr, ItemFn, Stmt, UseTree, Visibility};

type Names = Vec<String>;

/// A crate's files, by the paths of their modules.
fn modules(directory: &Path, path: &[String]) -> BTreeMap<Names, syn::File> {
    let mut all = BTreeMap::new();
    for entry in fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path()) {
        let name = entry.file_stem().unwrap().to_str().unwrap().to_owned();
        let own = [path, std::slice::from_ref(&name)].concat();
        if entry.is_dir() {
            all.extend(modules(&entry, &own));
        } else if entry.extension().is_some_and(|it| it == "rs") {
            let file = syn::parse_file(&fs::read_to_string(entry).unwrap()).unwrap();
            all.insert(if name == "lib" || name == "mod" { path.to_vec() } else { own }, file);
        }
    }
    all
}

fn crates() -> impl Iterator<Item = BTreeMap<Names, syn::File>> {
    let all = fs::read_dir(project_dir().join("client")).unwrap();
    all.map(|entry| modules(&entry.unwrap().path().join("src"), &[]))
}

#[derive(Default)]
struct Mentions {
    paths: Vec<Names>,
    imports: BTreeMap<String, Names>,
}

fn leaves(tree: &UseTree, before: &[String]) -> Vec<(String, Names)> {
    let with = |name: &syn::Ident| [before, &[name.to_string()]].concat();
    match tree {
        UseTree::Path(it) => leaves(&it.tree, &with(&it.ident)),
        UseTree::Name(it) => vec![(it.ident.to_string(), with(&it.ident))],
        UseTree::Rename(it) => vec![(it.rename.to_string(), with(&it.ident))],
        UseTree::Glob(_) => vec![("*".into(), before.to_vec())],
        UseTree::Group(it) => it.items.iter().flat_map(|tree| leaves(tree, before)).collect(),
    }
}

impl Visit<'_> for Mentions {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        for (name, path) in leaves(&item.tree, &[]) {
            self.paths.push(path.clone());
            self.imports.insert(name, path);
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let names: Names = path.segments.iter().map(|it| it.ident.to_string()).collect();
        let is_imported = self.imports.contains_key(&names[0]);
        self.paths.extend((names.len() > 1 || is_imported).then_some(names));
        visit::visit_path(self, path);
    }

    // Unit tests, and who may see an item, are no imports.
    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}
    fn visit_visibility(&mut self, _: &Visibility) {}
}

/// The module that defines what `path` names in the module `at`.
fn home(all: &BTreeMap<Names, Mentions>, mut at: Names, path: &[String]) -> Names {
    for (position, name) in path.iter().enumerate() {
        let child = [&at[..], std::slice::from_ref(name)].concat();
        match (name.as_str(), all[&at].imports.get(name)) {
            ("crate", _) => at.clear(),
            ("super", _) => drop(at.pop()),
            ("self", _) => {}
            _ if all.contains_key(&child) => at = child,
            (_, Some(import)) if import[0] != *name => {
                return home(all, at, &[import, &path[position + 1..]].concat());
            }
            _ => break,
        }
    }
    at
}

#[test]
fn no_file_of_the_client_depends_on_itself_through_others() {
    let mut cycles = Vec::new();
    for files in crates() {
        let read = |(path, file): (&Names, _)| {
            let mut mentions = Mentions::default();
            mentions.visit_file(file);
            (path.clone(), mentions)
        };
        let all: BTreeMap<_, _> = files.iter().map(read).collect();
        let needs = |(at, mentions): (&Names, &Mentions)| {
            let homes = mentions.paths.iter().map(|path| home(&all, at.clone(), path));
            (at.join("::"), homes.filter(|it| it != at).map(|it| it.join("::")).collect())
        };
        let mut left: BTreeMap<String, BTreeSet<String>> = all.iter().map(needs).collect();
        for _ in 0..all.len() {
            let before = left.clone();
            left.values_mut().for_each(|needs| needs.retain(|it| before.contains_key(it)));
            left.retain(|name, needs| {
                !needs.is_empty() && before.values().any(|needs| needs.contains(name))
            });
        }
        cycles.extend(left.iter().map(|(name, needs)| format!("{name} needs {needs:?}")));
    }
    assert!(cycles.is_empty(), "{}", cycles.join("\n"));
}

/// The functions that C can call, and whether each does nothing but call a guard.
#[derive(Default)]
struct Entries(Vec<(String, bool)>);

fn is_guarded(block: &syn::Block) -> bool {
    match &block.stmts[..] {
        [Stmt::Expr(Expr::Unsafe(inner), _)] => is_guarded(&inner.block),
        [Stmt::Expr(Expr::Call(call), _)] => matches!(&*call.func, Expr::Path(it)
            if ["guard", "attempt", "intrinsic"].iter().any(|guard| it.path.is_ident(guard))),
        _ => false,
    }
}

impl Visit<'_> for Entries {
    fn visit_item_fn(&mut self, function: &ItemFn) {
        let entry = || (function.sig.ident.to_string(), is_guarded(&function.block));
        self.0.extend(function.sig.abi.is_some().then(entry));
        visit::visit_item_fn(self, function);
    }
}

/// A panic that reached the caller would abort its program. The vendor's routines are made by a
/// macro, which has one guard for them all.
#[test]
fn every_function_that_c_can_call_is_inside_a_guard() {
    let mut entries = Entries::default();
    crates().flat_map(BTreeMap::into_values).for_each(|file| entries.visit_file(&file));
    assert!(entries.0.len() > 25, "only {:?} were found", entries.0);
    entries.0.retain(|(_, is_guarded)| !is_guarded);
    assert_eq!(entries.0, []);
}
