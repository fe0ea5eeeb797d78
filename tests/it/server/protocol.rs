use std::fs;

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use super::{Editor, IMPORT, LIBRARY, parameters, strings};

#[test]
fn columns_count_in_the_unit_that_was_agreed() {
    for (encodings, agreed, column) in [(json!(["utf-32"]), "utf-16", 7), (json!(["utf-16", "utf-8"]), "utf-8", 10)] {
        let mut editor = Editor::start(&[], &[]);
        editor.initialize(json!({ "general": { "positionEncodings": encodings } }));
        assert_eq!(editor.capabilities["positionEncoding"], agreed);
        let uri = editor.uri("a.xq");
        editor.open("a.xq", "\u{FEFF}'😀',\r\n1,\r'é😀', $a");
        assert_eq!(editor.codes("a.xq"), ["XPST0008"]);
        assert_eq!(editor.places(&editor.diagnostics[&uri]), [format!(":2:{column}")]);

        let at = |character| json!({ "line": 2, "character": character });
        let changes = json!([
            { "range": { "start": at(column), "end": at(999) }, "text": "let $b := 1 return $" },
            { "range": { "start": at(column + 20), "end": { "line": 9, "character": 0 } }, "text": "b" },
        ]);
        editor.notify(
            "textDocument/didChange",
            json!({ "textDocument": { "uri": uri, "version": 9 }, "contentChanges": changes }),
        );
        let found = editor.ask("textDocument/definition", parameters(&uri, at(column + 20)));
        assert_eq!(editor.places(&found), [format!("a.xq:2:{}", column + 4)]);
    }
}

#[test]
fn uris_may_hold_spaces_and_other_scripts() {
    let library = "module namespace g = 'urn:g'; declare variable $g:a := 1;";
    let mut editor = Editor::with(&[("my [files]/βιβλίο 100%.xqm", library)]);
    let text = "import module namespace g = 'urn:g'; $g:a";
    // Not every editor escapes these, and a new buffer has no file.
    for uri in [editor.uri("") + "my [files]/главная.xq", "untitled:Untitled-1".to_owned()] {
        let document = json!({ "uri": uri, "languageId": "xquery", "version": 1, "text": text });
        editor.notify("textDocument/didOpen", json!({ "textDocument": document }));
        let found = editor.ask("textDocument/definition", parameters(&uri, json!({ "line": 0, "character": 41 })));
        assert_eq!(strings(&found, "uri"), [editor.uri("my [files]/βιβλίο 100%.xqm")]);
    }
}

#[test]
fn changes_on_disk_are_noticed() {
    let mut editor = Editor::start(&[], &[]);
    editor.initialize(json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } }));
    editor.open("main.xq", &format!("{IMPORT}x:whisper(), //tei:a"));
    assert_eq!(editor.codes("main.xq"), ["XPST0017", "XPST0081"]);
    assert_eq!(editor.told.remove(0)["method"], "client/registerCapability");
    let mut after_writing = |name: &str, text: &str| {
        editor.write(name, text);
        editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
        editor.codes("main.xq")
    };
    assert_eq!(
        after_writing("lib/text.xqm", &LIBRARY.replace("%private function t:hidden", "function t:whisper")),
        ["XPST0081"]
    );
    assert_eq!(after_writing("xqx.toml", "[namespaces]\ntei = 'urn:tei'").len(), 0);
    assert_eq!(after_writing("xqx.toml", "widht = 1"), ["XPST0081"]);
    // An import still reaches a file that is no part of the project.
    assert_eq!(after_writing("xqx.toml", "exclude = ['lib']"), ["XPST0081"]);
    assert_eq!(after_writing("lib/text.xqm", LIBRARY), ["XPST0017", "XPST0081"]);
    assert!(
        matches!(&editor.told[..], [fault] if fault["params"]["message"].as_str().unwrap().contains("xqx.toml:1:1"))
    );

    // Also when the editor says nothing.
    fs::remove_file(editor.path("lib/text.xqm")).unwrap();
    editor.receive();
    assert_eq!(strings(&editor.diagnostics[&editor.uri("main.xq")], "code"), ["XPST0081"]);
}

#[test]
fn a_settings_file_marks_a_project_that_the_editor_did_not_name() {
    let mut editor = Editor::start(&[("xqx.toml", "")], &["--stdio"]);
    editor.ask("initialize", json!({ "capabilities": {} }));
    editor.open("src/a.xq", "1");
    assert_eq!(strings(&editor.ask("workspace/symbol", json!({ "query": "mark" })), "name"), ["$t:mark"]);
}

#[test]
fn only_the_parameters_of_the_handshake_that_are_used_must_be_valid() {
    let mut editor = Editor::start(&[("a.xq", "declare variable $mine := 1; 2")], &[]);
    assert_eq!(editor.request("initialize", json!({ "rootUri": 1 }))["error"]["code"], -32602);
    let folders = json!([{ "uri": editor.uri(""), "name": "project" }]);
    editor.ask("initialize", json!({ "capabilities": { "textDocument": 1 }, "workspaceFolders": folders }));
    assert_eq!(strings(&editor.ask("workspace/symbol", json!({ "query": "mine" })), "name"), ["$mine"]);
}

#[test]
fn faults_get_an_error_and_the_server_goes_on() {
    let mut editor = Editor::start(&[], &["--max-size", "1000"]);
    let code = |response: Value| response["error"]["code"].as_i64();
    assert_eq!(code(editor.request("textDocument/hover", json!({}))), Some(-32002));
    editor.initialize(json!({}));

    for (body, id, expected) in
        [("{", Value::Null, -32700), ("[]", Value::Null, -32600), (r#"{"id":7}"#, json!(7), -32600)]
    {
        editor.send(body);
        let response = editor.response();
        assert_eq!((response["id"].clone(), code(response)), (id, Some(expected)), "{body}");
    }
    editor.send_bytes("Content-Length: many\r\n\r\n{}");
    assert_eq!(code(editor.response()), Some(-32700));
    editor.notify("$/unknown", json!({}));
    assert_eq!(code(editor.request("unknown", json!({}))), Some(-32601));
    assert_eq!(code(editor.request("textDocument/hover", json!({ "position": 1 }))), Some(-32602));

    let mut params = editor.open("a.xq", "cou‸nt(1)");
    assert!(editor.ask("textDocument/hover", params.clone()).is_object());
    params["position"]["line"] = json!(1);
    assert_eq!(code(editor.request("textDocument/hover", params)), Some(-32602));
    let unknown = parameters(&editor.uri("unknown.xq"), json!({ "line": 0, "character": 0 }));
    assert_eq!(code(editor.request("textDocument/hover", unknown)), Some(-32602));

    let params = editor.open("a.xq", &"1,".repeat(600));
    assert_eq!(code(editor.request("textDocument/hover", params)), Some(-32803));
    assert_eq!(editor.codes("a.xq"), ["XPDY0130"]);
    editor.open("a.xq", "1");
    assert_eq!(editor.codes("a.xq").len(), 0);
    assert_eq!(editor.told.len(), 0);
}

#[test]
fn it_ends_with_exit_or_with_its_input() {
    for (shuts_down, status) in [(true, 0), (false, 1)] {
        let mut editor = Editor::with(&[]);
        if shuts_down {
            editor.ask("shutdown", Value::Null);
            assert_eq!(editor.request("workspace/symbol", json!({ "query": "" }))["error"]["code"], -32600);
        }
        editor.notify("exit", Value::Null);
        // The input stays open, which `wait` would close.
        let _input = editor.server.stdin.take();
        assert_eq!(editor.server.wait().unwrap().code(), Some(status));
    }
    let mut editor = Editor::with(&[]);
    editor.send_bytes("Content-Length: 99999999999999\r\n\r\n{");
    assert_eq!(editor.server.wait().unwrap().code(), Some(0));
}
