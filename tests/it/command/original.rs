//! `xqx to-text --original`.

use std::fs;

use pretty_assertions::assert_eq;

use super::Folder;

const QUERY: &str = "(: total :)\n( $old  +  1 )";
const EDITED: &str = "(: total :)\n( $new  +  1 )";

/// XML with neither layout nor comments.
fn bare_xml() -> String {
    xqx::to_xml("$new + 1").unwrap()
}

#[test]
fn a_file_gives_its_layout_and_may_be_written_over() {
    let folder = Folder::with(&[("a.txt", QUERY), ("edited.xml", &bare_xml())]);
    assert_eq!(folder.pipe("to-text --original a.txt", &bare_xml()).stdout, EDITED);
    let run = folder.run("to-text edited.xml --original a.txt -o ./a.txt");
    assert_eq!((run.status, run.stderr.as_str(), folder.read("a.txt").as_str()), (0, "", EDITED));
}

#[test]
fn a_folder_mirrors_the_inputs_and_a_new_query_needs_no_original() {
    let sql = "select  XMLQUERY('( 1+1 )') from t";
    let folder = Folder::with(&[("src/a.xq", QUERY), ("src/lib/b.xqm", QUERY), ("src/c.sql", sql)]);
    folder.run("to-xml --sql src --out-dir xml");
    fs::create_dir(folder.path("xml/more")).unwrap();
    for name in ["xml/a.xqx", "xml/lib/b.xqm.xqx", "xml/more/new.xqx"] {
        fs::write(folder.path(name), bare_xml()).unwrap();
    }
    let modified = || fs::metadata(folder.path("src/c.sql")).unwrap().modified().unwrap();
    let before = modified();

    let run = folder.run("to-text xml --original src --out-dir src");
    assert!(run.status == 0 && run.stderr.lines().count() == 1 && run.stderr.contains("no original"), "{}", run.stderr);
    let texts = ["a.xq", "lib/b.xqm", "c.sql", "more/new.xq"].map(|name| folder.read(&format!("src/{name}")));
    assert_eq!(texts, [EDITED, EDITED, sql, "$new + 1\n"]);
    assert_eq!(modified(), before);
    assert_eq!(folder.run("to-text xml/a.xqx --original src").stdout, EDITED);
}

#[test]
fn a_named_original_must_exist_and_any_must_parse() {
    let folder = Folder::with(&[("xml/a.xqx", &bare_xml()), ("src/a.xq", "(: precious :) 1 +")]);
    let run = folder.run("to-text xml/a.xqx --original gone.xq");
    assert!(run.status == 2 && run.stdout.is_empty() && run.stderr.contains("gone.xq: cannot read"), "{}", run.stderr);
    let run = folder.run("to-text xml --original src --out-dir src");
    assert!(run.status == 1 && run.stderr.contains("a.xq:1:19"), "{}", run.stderr);
    assert_eq!(folder.read("src/a.xq"), "(: precious :) 1 +");
    for misuse in ["xml --original src/a.xq --out-dir out", "xml --original gone --out-dir out", "--original src"] {
        assert_eq!(folder.pipe(&format!("to-text {misuse}"), &bare_xml()).status, 2, "{misuse}");
    }
}

#[test]
fn the_original_of_another_input_is_not_overwritten() {
    let xml = bare_xml();
    let folder =
        Folder::with(&[("xml/a.xqx", &xml), ("xml/sub/a.xqx", &xml), ("src/a.xq", "1"), ("src/sub/a.xq", QUERY)]);
    let run = folder.run("to-text xml --original src --out-dir src/sub");
    assert!(run.status == 2 && run.stderr.contains("would overwrite the input"), "{}", run.stderr);
    assert_eq!(folder.read("src/sub/a.xq"), QUERY);
}

#[test]
fn the_settings_and_the_encoding_flag_are_the_originals() {
    let folder = Folder::with(&[
        ("a.xqx", &xqx::to_xml("'é' || 2").unwrap()),
        ("old/xqx.toml", "lang = '1.0'"),
        ("old/a.xq", "1"),
    ]);
    assert_eq!(folder.run("to-text a.xqx --original old").status, 1);
    fs::write(folder.path("a.xq"), b"'\xE9'  ||  1").unwrap();
    assert_eq!(folder.run("to-text a.xqx --original a.xq --encoding ISO-8859-1 -o a.xq").stderr, "");
    assert_eq!(fs::read(folder.path("a.xq")).unwrap(), b"'\xE9'  ||  2");
}

#[test]
fn the_original_is_read_in_the_dialect_that_the_xml_records() {
    let sql = "SELECT  'it\\'s', XMLQUERY('( 1+1 )') # isn't\n";
    let folder = Folder::with(&[("a.sql", sql), ("b.xq", "if (1)  then 2")]);
    for (name, dialect) in [("a.sql", "mysql"), ("b.xq", "basex")] {
        let xml = folder.run(&format!("to-xml --dialect {dialect} {name}")).stdout;
        let run = folder.pipe(&format!("to-text --original {name}"), &xml);
        assert_eq!((run.stdout, run.stderr), (folder.read(name), String::new()));
    }
}
