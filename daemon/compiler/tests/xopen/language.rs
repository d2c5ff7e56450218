use msgd_compiler::layers::{Layer, apply};
use msgd_compiler::{Options, hazard};

use crate::{compile_as, compiled, texts, unit};

#[test]
fn one_blank_separates_and_the_rest_is_text() {
    assert_eq!(
        texts("1 a\n2\tb\n3   c  \n4 \n010 \"d\"\n"),
        ["1.1=a", "1.2=b", "1.3=  c  ", "1.4=", "1.10=\"d\""]
    );
}

#[test]
fn sets_and_messages_may_come_in_any_order() {
    let source = "$\n$set 70000 far\n1000000000 c\n$set2\n9 b\n$set\t70000\n1 d\n$set 2\n3 a\n";
    assert_eq!(texts(source), ["2.3=a", "2.9=b", "70000.1=d", "70000.1000000000=c"]);
    assert!(unit(compiled(source)).block.as_bytes().len() < 1000);
}

#[test]
fn a_number_alone_and_delset_delete() {
    assert_eq!(
        texts("1 a\n2 b\n1\n7\n$set 2\n1 c\n$set N\n1 d\n$delset 2 gone\n$delset N\n"),
        ["1.2=b"]
    );
    assert_eq!(texts("1 a\n1\n1 b\n"), ["1.1=b"]);
}

#[test]
fn escapes_have_at_most_three_octal_digits() {
    assert_eq!(texts(r#"1 \n\t\v\b\r\f\\\"\?"#), ["1.1=\n\t\x0B\x08\r\x0C\\\"?"]);
    assert_eq!(texts(r"1 \0101\1011\400\78\303\251"), ["1.1=\x081A1 0\x078é"]);
    assert_eq!(texts("$ codeset=KOI8-R\n1 \\304\\301"), ["1.1=да"]);
}

#[test]
fn an_odd_number_of_backslashes_continues_a_line() {
    assert_eq!(texts("1 a\\\n  b\\\\\\\n$ c\\\\\n2 d\\"), ["1.1=a  b\\$ c\\", "1.2=d"]);
}

#[test]
fn quotes_enclose_a_text_while_they_are_on() {
    let source = "$quote \" a comment\n1 \" a \"  \n2 \"\"\n3 \"\\\"\\\n\"\n4 b\n$quote\n5 \"c\"\n";
    assert_eq!(texts(source), ["1.1= a ", "1.2=", "1.3=\"", "1.4=b", "1.5=\"c\""]);
}

#[test]
fn names_take_the_next_number_and_give_way_to_numbers() {
    let compiled = compiled("$set 4\nOne a\nTwo b\n1 c\n$set Disk\nOne d\n");
    let constants: Vec<_> = compiled.constants.iter().map(|it| (&*it.name, it.value)).collect();
    assert_eq!(constants, [("DiskSet", 5)]);
    let unit = unit(compiled);
    let symbols: Vec<_> =
        unit.messages().map(|(it, _)| format!("{} {}", it.id(), it.symbol())).collect();
    assert_eq!(symbols, ["4.1 ", "4.2 AutomaticSet5Two", "4.3 AutomaticSet5One", "5.1 DiskOne"]);
}

fn translated(base: &str, translation: &str) -> Vec<String> {
    let layer = unit(compile_as("de/x.msg", translation, &Options::default()));
    let served = apply(&unit(compiled(base)).block, &[Layer { file: "de/x.msg", unit: &layer }]);
    served.blocks[1].catalog().entries().map(|it| format!("{}={}", it.id(), it.text())).collect()
}

#[test]
fn a_partial_translation_finds_named_sets_by_name() {
    let base = "$set Disk\n1 full\n$set Net\nDown down\n2 slow\n";
    let translation = "$set Net\n2 langsam\n9 neu\nDown weg\n$set Typo\n1 falsch\n";
    assert_eq!(translated(base, translation), ["2.1=weg", "2.2=langsam", "2.9=neu"]);
}

#[test]
fn conversions_are_checked_across_translations_and_edits() {
    let base = "1 %s has %d\n2 %s is 50% done\n";
    assert_eq!(translated(base, "1 %2$d in %1$s\n2 %d\n"), ["1.1=%2$d in %1$s"]);
    let old = unit(compiled(base));
    let hazards = |new| hazard::between(old.block.catalog(), &unit(compiled(new))).len();
    assert_eq!(hazards("1 %2$5d in %1$s\n2 %s is 50% finished\n"), 0);
    assert_eq!(hazards("1 %d has %s\n2 %s is 50% done\n"), 1);
}
