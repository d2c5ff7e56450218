//! Makes each target's first inputs from `examples/`, in the directory that `fuzz/run` names.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use msgd_compiler::xopen::gencat;
use msgd_compiler::{Unit, expand};
use msgd_format::Language;
use msgd_format::catalog::Format;
use msgd_format::index::{IndexWriter, Placed, Query};
use msgd_format::link::LinkTable;

use crate::source::DIVIDER;
use crate::{compile, gettext, input, origin};

/// What the examples do not show.
const RARE: [&str; 6] = [
    ".TITLE T t\n.IDENT 'V1'\n.FACILITY F,1/SYSTEM/SHARED\n.LITERAL A=^X1F@2,B=(A+1)*-2,C\n\
     .BASE A\nM \"!2(3UL) !#<!AD!> !1%Cx!%Ey!%F !-!@XQ !5*- !%D\"/ID=N/USER=1/WARNING\n.PAGE\n.END\n",
    "$ format=mpe\n$SET 1                 00001000\n1 A !1&                00002000\n\
     B~!                    00003000\n",
    "$SET 1\n1 ONE\n$ kept\n2 TWO%\nLINES\n$SET 3\n1 X\n\n@@\n$SET 1\n1\n3 NEW\n$DELSET 3\n",
    "$ codeset=UTF-8\n$quote \"\n$set 2 c\n1 \"a\\n\\101 %s \\\n%-5.*ld\"\n2\n$delset 3\n",
    "$set Main\nFirst %2$s is %1$.1f%% full\n7 %#llx %c %p %e %a %g %n %m\nLast \\t\n",
    "$ codeset=EUC-JP\n$set 70000\n1000000000 far\n1 near\n",
];

const RULES: [&str; 4] = [
    "nplurals=2; plural=n != 1;",
    "nplurals=3; plural=n%10==1 && n%100!=11 ? 0 : !(n%10<2 || n%10>4) ? 1 : 2;",
    "plural=(n/2*3+1-n)%4>=2; nplurals=4",
    "nplurals=1; plural=0",
];

/// A `.po` file with each rule.
fn translations() -> impl Iterator<Item = String> {
    const ENTRIES: &str = r#"
#, c-format
msgctxt "c" msgid "%<PRIu64> of %s\n" msgstr "%2$s: %1$<PRIu64>\n"
#, python-format, range: 1..5
msgid "%(n)d" msgid_plural "%(n)d s" msgstr[0] "\x41" msgstr[1] "%(n)d " "ä"
#, python-brace-format
msgid "{a.b!r:>{w}}" msgstr "{{{a.b!r:>{w}}"
#, php-format
msgid "%'*5s" msgstr "%1$s"
#, fuzzy
msgid "f" msgstr "g"
msgid "%P: %H:%M" msgstr "%P %H"
#~ msgid "old"
#~ msgstr "alt"
"#;
    RULES.into_iter().zip(["UTF-8", "ISO-8859-1", "CP932", "UTF-8"]).map(|(rule, set)| {
        let header = format!("Content-Type: text/plain; charset={set}\\nPlural-Forms: {rule}\\n");
        format!("msgid \"\" msgstr \"{header}\"\n{ENTRIES}")
    })
}

fn files_in(directory: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}

/// Each source that compiles, or whose first part does, with its first catalog.
fn examples() -> impl Iterator<Item = (Vec<u8>, Unit)> {
    let files = files_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/catalogs"));
    let files = files.into_iter().filter(|path| path.extension().is_none_or(|it| it != "po"));
    let sources = files.map(|path| fs::read(path).unwrap());
    sources.chain(RARE.map(Vec::from)).map(|source| {
        let end = source.windows(DIVIDER.len()).position(|window| window == DIVIDER);
        let compiled = compile(&source[..end.unwrap_or(source.len())], None);
        assert!(!compiled.has_errors(), "{:#?}", compiled.diagnostics);
        (source, compiled.units[0].clone())
    })
}

fn plant(seeds: impl Iterator<Item = Vec<u8>>) {
    let Some(corpus) = std::env::var_os("MSGD_FUZZ_CORPUS") else { return };
    for (number, seed) in seeds.enumerate() {
        fs::write(Path::new(&corpus).join(format!("seed-{number}")), seed).unwrap();
    }
}

pub fn sources(format: Format) {
    let own = examples().filter(|(_, unit)| unit.block.catalog().format() == Some(format));
    plant(own.flat_map(|(source, unit)| {
        let short = expand(unit.block.catalog()).unwrap();
        let utf16 = short.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let record = |line: &str| {
            let pad = &[0][..line.len() % 2];
            [&(line.len() as u16).to_le_bytes(), line.as_bytes(), pad].concat()
        };
        let records = short.lines().flat_map(record).collect();
        [source, utf16, records, [short.as_bytes(); 2].join(DIVIDER)]
    }));
}

pub fn po() {
    plant(translations().map(Vec::from));
}

pub fn mo() {
    plant(translations().zip(["big", "little"].into_iter().cycle()).map(|(source, order)| {
        let script = format!("printf %s \"$0\" | msgfmt --endianness={order} -o - -");
        let output = Command::new("sh").args(["-c", &script, &source]).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        output.stdout
    }));
}

pub fn plural() {
    plant(RULES.into_iter().map(Vec::from));
}

pub fn templates() {
    let values = [[1, 2, 0, 0, 0, 0, 0, 0, 0], [0, 4, 0, 0, 0, 0, 0, 0, 0], [3; 9]].concat();
    plant(examples().flat_map(|(_, unit)| {
        let texts = unit.messages().map(|(entry, _)| [entry.text_bytes(), &values].join(&0));
        texts.collect::<Vec<_>>()
    }));
}

pub fn binary() {
    let compiled =
        |source: String| (vec![], gettext::compile(source.as_bytes(), "po").units.remove(0));
    plant(examples().chain(translations().take(2).map(compiled)).flat_map(|(source, unit)| {
        let catalog = unit.block.catalog();
        let block = catalog.as_bytes();
        let table = LinkTable { catalog, has_text: true, pointer: Some("orders") }.to_bytes();
        let mut index = IndexWriter::new(block.len());
        let claims = catalog.entries().take(1).map(|entry| Query::Id(entry.id()).claim());
        index.add(
            catalog.name(),
            &[Placed { language: Language::BASE, offset: 0, catalog }],
            claims,
        );
        let region = [block, &index.finish(1, &[]), &(block.len() as u32).to_le_bytes()].concat();
        let cat = gencat::generate(&[(input(&source), origin())], None).catalog;
        [block.to_vec(), table, region].into_iter().chain(cat).collect::<Vec<_>>()
    }));
}

pub fn fortran() {
    const SOURCES: [&str; 4] = [
        "      include '($ssdef)/nolist'\nC note\n   10 IF (I.EQ.SS$_ABORT) CALL LIB$ SIGNAL(A,,\n     \
         1 %DESCR('it''s'), 3Ha,)) ! x\nD     CALL SYS$EXIT\n\tI = SYS$FAO(C,\n\t1 ,B)\n      END\n",
        "      STRUCTURE /V/\n      INTEGER*2 N\n      END STRUCTURE\n      RECORD /V/ R(2)\n      \
         CALL SYS$PUTMSG(R(1))\n      CALL SYS$FAOL(A,,B,%REF(L))\n    1 FORMAT(1X2H')\n",
        "module m\ntype p\ninteger(8) :: a\nend type\ncontains\nsubroutine s(x)\ntype(p) x\n\
         call sys$put&\n  &msg(x); y = lib$match_cond(a, & ! z\n b)\nend subroutine\nend\n",
        "# 7 \"a\"\n#if A\n      INCLUDE 'x'\n#endif\n      USE M\n      END\n@@\n      CALL LIB$STOP(X)\n",
    ];
    plant(SOURCES.into_iter().map(Vec::from));
}
