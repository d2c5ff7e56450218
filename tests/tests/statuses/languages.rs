//! Each language's compiler gives every status its value.

use crate::generated::{MODULES, statuses};
use crate::*;

/// A statement for each status, and what a program prints if each writes its value on a line.
fn statements(statement: impl Fn(&str) -> String) -> (String, String) {
    statuses().iter().map(|(name, value)| (statement(name), format!("{value}\n"))).unzip()
}

#[test]
fn the_c_headers_define_every_status() {
    let site = Site::new();
    let includes = MODULES.map(|(_, module, _)| format!("#include <{module}.h>\n")).concat();
    let (body, values) = statements(|name| format!("printf(\"%d\\n\", {name});\n"));
    // Programs had to define this one themselves.
    let own = "#define RMS$_FNF 0x18292";
    site.save("all.c", format!("#include <stdio.h>\n{includes}{own}\nint main(void) {{\n{body}}}"));
    assert_eq!(run(&site, &format!("{GCC} all.c\n./a.out")), values);
}

#[test]
fn the_fortran_modules_define_every_status_in_fixed_and_free_form() {
    let site = Site::new();
    let include =
        |(_, module, _): (_, &str, _)| format!("      INCLUDE '(${})'\n", module.to_uppercase());
    let includes = MODULES.map(include).concat();
    let (body, values) = statements(|name| format!("      PRINT '(I0)', {name}\n"));
    for file in ["all.for", "all.f90"] {
        site.save(file, format!("      IMPLICIT NONE\n{includes}{body}      END\n"));
        assert_eq!(run(&site, &format!("{GFORTRAN} -Wall -Werror {file}\n./a.out")), values);
    }
}

#[test]
fn the_copybook_defines_every_status_in_fixed_and_free_format() {
    let site = Site::new();
    let (body, values) = statements(|name| format!("    DISPLAY {}.\n", name.replace('$', "")));
    let program = format!(
        "IDENTIFICATION DIVISION.\nPROGRAM-ID. EVERY.\nDATA DIVISION.\nWORKING-STORAGE SECTION.\n\
         COPY \"statuses.cpy\".\nPROCEDURE DIVISION.\n{body}"
    );
    site.save(
        "all.cob",
        program.lines().map(|line| format!("       {line}\n")).collect::<String>(),
    );
    for format in ["-fixed", "-free"] {
        assert_eq!(run(&site, &format!("cobc -x {format} -o all all.cob\n./all")), values);
    }
}

#[test]
fn both_libraries_define_every_status_as_a_symbol_for_fortran_and_c() {
    let site = Site::new();
    let (externals, _) = statements(|name| format!("      EXTERNAL {name}\n"));
    let (body, values) = statements(|name| format!("      PRINT '(I0)', %LOC({name})\n"));
    site.save("all.for", format!("{externals}{body}      END\n"));
    let (body, _) =
        statements(|it| format!("extern char {it}[]; printf(\"%ld\\n\", (long){it});\n"));
    site.save("all.c", format!("#include <stdio.h>\nint main(void) {{\n{body}}}"));
    for library in ["-lmsgd".to_owned(), format!("-no-pie {}", built("libmsgd.a").display())] {
        for compile in [format!("{GFORTRAN} all.for"), format!("{GCC} -fPIC all.c")] {
            assert_eq!(run(&site, &format!("{compile} {library}\n./a.out")), values, "{library}");
        }
    }
}
