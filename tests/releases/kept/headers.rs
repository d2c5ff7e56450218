//! What the installed headers and FORTRAN include files declare.

use std::fmt::Write;
use std::fs;

use msgd_tests::{Run, Site, tool};

use super::assert_kept;
use crate::installation::Installation;

/// The names and contents of the files whose names match `pattern`.
fn includes(installation: &Installation, pattern: &str) -> Vec<(String, String)> {
    let mut find = tool("find");
    let paths = find.arg(installation.path("include")).args(["-name", pattern]).run().success();
    let read = |path: &str| {
        (path.rsplit('/').next().unwrap().to_owned(), fs::read_to_string(path).unwrap())
    };
    paths.lines().map(read).collect()
}

/// Each line of the preprocessor's output, with definitions, that is from the installation's files.
fn own_lines(site: &Site, installation: &Installation) -> Vec<String> {
    let output = installation.compiler(site, "gcc -E -dD header.c").run().success();
    let (root, mut is_own) = (installation.root.to_str().unwrap(), false);
    let mut lines = Vec::new();
    for line in output.lines() {
        match line.strip_prefix("# ") {
            Some(marker) => is_own = marker.contains(root),
            None => lines.extend(is_own.then(|| line.trim().to_owned())),
        }
    }
    lines
}

/// The statements of a C program that prints the macros, the constants and the types' layouts.
fn statements(lines: &[String]) -> String {
    let (mut code, mut record) = (String::new(), None);
    let last_name = |line: &str| {
        let declarator = line.split(['[', ';']).next().unwrap();
        declarator.rsplit([' ', '*']).next().unwrap().to_owned()
    };
    for line in lines {
        let words: Vec<_> = line.trim_start_matches("typedef ").split_whitespace().collect();
        match (&words[..], &record) {
            (["#define", name, value @ ..], _) => {
                let is_number = value.first().is_some_and(|it| {
                    it.trim_start_matches(['(', '-']).starts_with(|c: char| c.is_ascii_digit())
                });
                match name.split('(').next().unwrap() {
                    private if private.ends_with('_') => Ok(()),
                    whole if is_number && whole == *name => writeln!(code, "CONSTANT({name});"),
                    name => writeln!(code, r#"puts("macro {name}");"#),
                }
                .unwrap();
            }
            ([kind @ ("struct" | "union"), tag, "{"], _) => {
                writeln!(code, "SIZE({kind} {tag});").unwrap();
                record = Some(format!("{kind} {tag}"));
            }
            (["};"], _) => record = None,
            (["}", _], Some(_)) => {
                writeln!(code, "SIZE({});", last_name(line)).unwrap();
                record = None;
            }
            ([_, ..], Some(record)) => {
                writeln!(code, r#"MEMBER({record}, {}, "{line}");"#, last_name(line)).unwrap();
            }
            _ if line.starts_with("typedef ") => writeln!(code, r#"puts("{line}");"#).unwrap(),
            _ => {}
        }
    }
    code
}

const PRELUDE: &str = r#"#include <stddef.h>
#include <stdio.h>
#define CONSTANT(name) printf(#name " = %lld\n", (long long)name)
#define SIZE(type) printf(#type " has %zu bytes\n", sizeof(type))
#define MEMBER(type, name, text) printf(#type " at %zu: " text "\n", offsetof(type, name))
"#;

/// What a program gets by including one header. A name that ends in `_` is private.
fn declarations(installation: &Installation, header: &str) -> Vec<String> {
    let (site, include) = (Site::new(), format!("#include <{header}>\n"));
    site.save("header.c", &include);
    let statements = statements(&own_lines(&site, installation));
    site.save("show.c", format!("{include}{PRELUDE}int main(void) {{\n{statements}}}\n"));
    let build = "gcc -Wall -Wextra -Werror -aux-info functions -o show show.c";
    installation.compiler(&site, build).run().success();
    let shown = site.command(site.path("show")).run().success();

    // Each line is `/* FILE:LINE:NC */ PROTOTYPE;`, and a comment follows that of a definition.
    let functions = fs::read_to_string(site.path("functions")).unwrap();
    let own = functions.lines().filter(|it| it.contains(installation.root.to_str().unwrap()));
    let prototypes = own.filter_map(|line| line.split_once("*/ ")?.1.split(';').next());
    let public = prototypes.filter(|prototype| !prototype.contains("_ ("));
    shown.lines().chain(public).map(|it| format!("{header}: {it}")).collect()
}

#[test]
fn no_c_declaration_macro_constant_or_layout_has_gone() {
    let samples = [
        "msgd.h: extern struct msgd *msgd_open (const char *, const char *)",
        "msgd.h: macro msgd_format",
        "msgd.h: MSGD_NO_MSGDEST = -32768",
        "msgd.h: msgd_key has 24 bytes",
        "descrip.h: struct dsc$descriptor_s at 8: char *dsc$a_pointer;",
        "ssdef.h: SS$_ABORT = 44",
    ];
    assert_kept(&samples, |it| {
        includes(it, "*.h").iter().flat_map(|(header, _)| declarations(it, header)).collect()
    });
}

#[test]
fn no_fortran_constant_or_routine_has_gone() {
    let samples = ["($STSDEF): STS$S_CODE = 12", "(LIB$ROUTINES): LIB$MATCH_COND"];
    assert_kept(&samples, |it| {
        let mut declared = Vec::new();
        for (name, text) in includes(it, "(*)") {
            for line in text.lines().filter(|line| !line.starts_with('!')) {
                let list = line.split_once("::").or(line.split_once("EXTERNAL")).unzip().1;
                let items = list.unwrap_or("").split(',').filter(|item| item.contains('$'));
                declared.extend(items.map(|item| format!("{name}: {}", item.trim())));
            }
        }
        declared
    });
}
