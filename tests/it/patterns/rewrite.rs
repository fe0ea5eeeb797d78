use pretty_assertions::assert_eq;

use super::{project, rule, text_after};
use crate::common::brief;

/// Each row is a query before and after.
#[track_caller]
fn check(pattern: &str, replacement: &str, rows: &[(&str, &str)]) {
    for (before, after) in rows {
        let rewritten = project(&[("q.xq", before)]).rewrite(&rule(pattern, replacement).unwrap()).unwrap();
        assert_eq!(rewritten.diagnostics, [], "{before}");
        assert_eq!(text_after(&rewritten, before), *after);
    }
}

#[test]
fn parentheses_come_and_go_as_they_are_needed() {
    check(
        "concat($x, $y)",
        "$x || $y",
        &[
            ("concat($a = 1, $b)", "($a = 1) || $b"),
            ("$items ! concat(., 'x'), a/concat(b, c)[1]", "$items ! (. || 'x'), a/(b || c)[1]"),
            ("<p a='{ concat($a,$b) }'>{concat($a,$b)}</p>", "<p a='{ $a || $b }'>{$a || $b}</p>"),
            ("concat(concat($a, $b), concat($c, $d || $e))", "$a || $b || $c || $d || $e"),
            ("$a || concat($b, $c), (concat($a, $b))", "$a || $b || $c, ($a || $b)"),
        ],
    );
    check("$x * 2", "twice($x)", &[("($a + 1) * 2", "twice($a + 1)"), ("-($a * 2)", "-twice($a)")]);
    check("$x and $y", "$y and $x", &[("($a = 1) and ( $b )", "( $b ) and ($a = 1)")]);
    check("$x + $y", "round($x + $y)", &[("(1  +  2) * 3", "round(1  +  2) * 3")]);
    check("f($x)", "($x) + 1", &[("f(2)", "(2) + 1")]);
}

#[test]
fn chains_are_cut_and_joined() {
    check(
        "head($x)",
        "$x[1]",
        &[
            ("head($a), head(a[2]), head($a/b), head($m?k)", "$a[1], a[2][1], ($a/b)[1], $m?k[1]"),
            ("head(ancestor::a), head((1, 2)), $a/head(b)/c", "(ancestor::a)[1], (1, 2)[1], $a/b[1]/c"),
        ],
    );
    check("$x[1]", "head($x)", &[("$a/b[2][1][3], (a | b)[1], $a[1]", "$a/head(b[2])[3], head(a | b), head($a)")]);
    check("$x/text()", "string($x)", &[("$a/b/text(), $a/text()/..", "string($a/b), string($a)/..")]);
    check("f($x)", "$x/c", &[("f($a//b), f(a | b), $z/f(a), f(/)", "$a//b/c, (a | b)/c, $z/a/c, /c")]);
    check("f($x)", "$x ! c", &[("f(a ! b), f(a) ! d, f(1 + 2)", "a ! b ! c, a ! c ! d, (1 + 2) ! c")]);
    check("get($m, $k)", "$m($k)", &[("get($f(1), 2), get($a/b, 3)", "$f(1)(2), ($a/b)(3)")]);
    check("old", "new", &[("$a/old[1]/@old, old", "$a/new[1]/@old, new")]);
}

#[test]
fn an_arrow_stays_an_arrow() {
    check("f($x)", "g($x, 1)", &[("$a\n  => e()\n  => f()\n  => h()", "$a\n  => e()\n  => g(1)\n  => h()")]);
    check("f(...)", "g(...)", &[("(1 + 2) => f(3) => f(), f(?, 1)", "(1 + 2) => g(3) => g(), g(?, 1)")]);
    check("f($x, $y)", "g($y, $x)", &[("1 => f(2) => h()", "g(2, 1) => h()")]);
    check("f($x)", "$x => f()", &[("f(f(1))", "1 => f() => f()")]);
}

#[test]
fn further_arguments_are_spread() {
    check("concat($x, ...)", "$x || ...", &[("concat(1, 2, 3 = 4), concat(5)", "1 || 2 || (3 = 4), 5")]);
    check("concat(...)", "string-join((...))", &[("concat(1, 2), concat()", "string-join((1, 2)), string-join(())")]);
    check("f($x, ...)", "g(..., $x)", &[("f(1, 2, 3), f(1)", "g(2, 3, 1), g(1)")]);
}

#[test]
fn nested_matches_are_replaced_and_new_code_is_not() {
    check("f($x)", "f(f($x))", &[("f(f(1))", "f(f(f(f(1))))")]);
    check("not(not($x))", "boolean($x)", &[("not(not(not(not(not(1)))))", "boolean(boolean(not(1)))")]);
}

#[test]
fn layout_and_comments_stay() {
    check(
        "count($x) > 0",
        "exists($x)",
        &[
            (
                "if (count( //a[@b  = 1] ) > 0) (: why :) then 1 else 2",
                "if (exists( //a[@b  = 1] )) (: why :) then 1 else 2",
            ),
            ("count(\r\n\t$a (: all :)\r\n) > 0\r\n", "exists(\r\n\t$a (: all :)\r\n)\r\n"),
            ("count($a) > (: none :) 0", "exists($a) (: none :)"),
        ],
    );
    check(
        "concat($x, ...)",
        "$x || ...",
        &[("concat(\n  $a, (: first :)\n  $b (: second :)\n)\n", "$a (: first :)\n|| $b (: second :)\n")],
    );
    check(
        "if (not($c)) then $x else $y",
        "if ($c) then $y else $x",
        &[(
            "if (not($a)) then\n  1 (: one :)\nelse\n  2 (: two :)\n",
            "if ($a) then\n  2 (: two :)\nelse\n  1 (: one :)\n",
        )],
    );
    check(
        "concat(...)",
        "string-join((...))",
        &[("concat(\n  1, (: one :)\n  2\n)", "string-join(\n  (\n    1, (: one :)\n    2\n  )\n)")],
    );
    check("f($x, $y)", "g($x)", &[("f(\n  1,\n  2 (: two :)\n)", "g(\n  1 (: two :)\n)")]);
    check("f($x)", "g($x, $x)", &[("f(h( 1 (: once :) ))", "g(h( 1 (: once :) ), h( 1 ))")]);
    check("f($x)", "(: TODO :) g($x, \"b\")", &[("1 + f('a')", "1 + (: TODO :) g('a', 'b')")]);
    check(
        "f($x)",
        "let $v := $x\nreturn $v",
        &[("if (1) then\n    f(2)\nelse 3", "if (1) then\n    let $v := 2\n    return $v\nelse 3")],
    );
}

#[test]
fn the_comments_of_a_dropped_part_come_after_what_is_left() {
    check("f($x)", "0", &[("f(g(g((: a :)\n  $a)))", "0 (: a :)")]);
    check("f($x, $y, $z)", "f($x, $z)", &[("f(1, (: a :) 2, 3)", "f(1 (: a :), 3)")]);
    check(
        "f($x, $y)",
        "$x",
        &[
            ("f((: two\n   lines :)\n1, $a (: a :))", "(: two\n   lines :) 1 (: a :)"),
            ("f((\n  $a\n), (: b :) $b)", "(\n  $a\n) (: b :)"),
            ("f(($a), <p>{$b (: b :)}</p>)", "($a) (: b :)"),
        ],
    );
    check("f($x, $y)", "f($y)", &[("f(\n  $a, (: a :)\n  $a\n)", "f(\n  $a (: a :)\n)")]);
    check("f($x)", "$x", &[("g(1, f((: a :) $a))", "g(1, (: a :) $a)")]);
    check("f($x, $y)", "f($x)", &[("f(1, g(2,  (: a :)\n(: b :) 3) (: c :))", "f(1) (: a :) (: b :) (: c :)")]);
}

#[test]
fn a_comment_after_a_broken_match_stays_after_it() {
    check("f($x)", "for $j in $x return $j", &[("f(\n  1\n) (: a :)", "for $j in 1\nreturn $j (: a :)")]);
    check("$x + $y", "k($x, $y)", &[("f($a\n+ $b (: a :), 1)", "f(k($a, $b) (: a :), 1)")]);
    check("f($x)", "k(\n  $x\n)", &[("f( $a )", "k(\n  $a\n)")]);
}

#[test]
fn what_comes_to_stand_in_braces_stays_there() {
    check("f($x)", "$x", &[("<p>{f('a')}{f(<b/>)}</p>", "<p>{'a'}{<b/>}</p>")]);
    check("<b>{$x}</b>", "<i>{$x}</i>", &[("<p><b>{'a'}</b></p>", "<p><i>{'a'}</i></p>")]);
    check("<br/>", "f()", &[("<p>a<br/></p>", "<p>a{ f() }</p>")]);
}

#[test]
fn a_variable_that_both_bind_keeps_its_name() {
    check(
        "count(for $i in $s where $c return $i) > 0",
        "some $i in $s satisfies $c",
        &[("count(for $n in 1 to 3 where $n = 2 return $n) > 0", "some $n in 1 to 3 satisfies $n = 2")],
    );
    check("f()", "$Q{}id", &[("let $id := 1 return f()", "let $id := 1 return $id")]);
}

#[test]
fn a_new_name_is_spelled_as_the_file_would() {
    check("not(empty($x))", "exists($x)", &[("fn:not(fn:empty(1)), not(empty(2))", "fn:exists(1), exists(2)")]);
    check("fn:count($x)", "count($x)", &[("fn:count(1)", "count(1)")]);
    let prolog = "declare default function namespace 'urn:f';";
    check("$x = 1", "exists($x)", &[(&format!("{prolog} 2 = 1"), &format!("{prolog} fn:exists(2)"))]);
    check("f()", "Q{u}g(Q{v}a)", &[("declare namespace p = 'u'; f()", "declare namespace p = 'u'; p:g(Q{v}a)")]);
}

#[test]
fn what_the_replacement_needs_is_declared() {
    let library = ("lib/text.xqm", "module namespace t = 'urn:text'; declare function t:shout($s) { $s };");
    let elements = ("e.xq", "declare namespace e = 'urn:e'; 1");
    let after = |replacement, other: (&str, &str), before: &str| {
        let workspace = project(&[library, elements, other, ("app/q.xq", before)]);
        text_after(&workspace.rewrite(&rule("f($x)", replacement).unwrap()).unwrap(), before)
    };
    let import = "import module namespace t = 'urn:text' at '../lib/text.xqm';";
    let (version, own) = ("xquery version '3.1';\n\n", "import module namespace x = 'urn:text';");
    for (replacement, before, expected) in [
        ("t:shout($x)", format!("{own} f(1)"), format!("{own} x:shout(1)")),
        ("t:shout($x)", format!("{version}f('a'), f(2)\n"), format!("{version}{import}\n\nt:shout('a'), t:shout(2)\n")),
        (
            "Q{urn:text}shout($x)",
            "import module 'u';\ndeclare namespace t = 'v';\n\nf(1)".into(),
            format!("import module 'u';\n{}\ndeclare namespace t = 'v';\n\nt2:shout(1)", import.replace(" t ", " t2 ")),
        ),
        ("$x/e:a", "f('a')".into(), "declare namespace e = 'urn:e';\n\n'a'/e:a".into()),
    ] {
        assert_eq!(after(replacement, elements, &before), expected);
    }
    let absolute = "import module namespace t = \"urn:text\" at \"/db/text.xqm\";";
    assert_eq!(after("t:shout($x)", ("b.xq", &format!("{absolute} 1")), "f(1)"), format!("{absolute}\n\nt:shout(1)"));
}

#[test]
fn a_match_whose_meaning_would_change_is_skipped() {
    for (pattern, replacement, query, reason) in [
        ("f($x)", "for $i in 1 to 3 return $x", "let $i := 5 return f($i)", "`$i` would mean"),
        ("let $v := $x return $y", "$y", "let $a := 1 return $a", "`$a` would mean"),
        ("try { 1 } catch * { $x }", "$x", "try { 1 } catch * { $err:code }", "`$err:code` would mean"),
        ("f($x)", "<a xmlns='u'>{$x}</a>", "f(b)", "`b` would mean"),
        ("for $i in $s return 1", "for $i in $s for $j in 2 return $i", "for $j in 3 return 1", "`$j` would mean"),
        ("$s[$p]", "if ($p) then $s else ()", "$books[@id]", "the context item"),
        ("f($x, $y)", "$x ! $y", "f(1, string())", "the context item"),
        ("f($x)", "function() { $x }", "f(.)", "the context item"),
        ("$s[$a][$b]", "$s[$a and $b]", "$s[@a][position() = 1]", "the context item"),
        ("concat($x, ...)", "$x || ...", "concat(1, ?)", "only in a call"),
        ("concat($x, $y)", "$x || $y", "xquery version '1.0'; concat(1, 2)", "`||` needs XQuery 3.0"),
    ] {
        let rewritten = project(&[("q.xq", query)]).rewrite(&rule(pattern, replacement).unwrap()).unwrap();
        let warnings: Vec<_> = rewritten.diagnostics.iter().map(|(_, warning)| brief(warning)).collect();
        assert!(
            matches!(&warnings[..], [only] if only.contains("XQX0017") && only.contains(reason)),
            "{query}: {warnings:?}"
        );
        assert_eq!(rewritten.changes, []);
    }
    check("$s[$p]", "if ($p) then $s else ()", &[("a[$b/c]", "if ($b/c) then a else ()")]);
    check("$s[$a][$b]", "$s[$a and $b]", &[("s[@a][@b]", "s[@a and @b]")]);
    check("$x/$y", "$x ! $y", &[("a/string()", "a ! string()")]);

    let query = "for $i in 1 return (f(f($i)), f(2))";
    let rewritten = project(&[("q.xq", query)]).rewrite(&rule("f($x)", "some $i in 1 satisfies $x").unwrap()).unwrap();
    assert_eq!(text_after(&rewritten, query), "for $i in 1 return (f(f($i)), some $i in 1 satisfies 2)");
}

#[test]
fn sql_keeps_its_quotes() {
    let sql = "SELECT XMLQUERY('f( ''a'' )'),\r\n  XMLQUERY('1  +  1') FROM t -- f(1)";
    let rewritten = project(&[("a.sql", sql)]).rewrite(&rule("f($x)", "g($x, 'b')").unwrap()).unwrap();
    assert_eq!(text_after(&rewritten, sql), sql.replace("f( ''a'' )", "g( ''a'', ''b'' )"));
}

#[test]
fn a_faulty_replacement_is_refused_before_any_file_is_read() {
    for (replacement, start) in [
        ("g($y)", "1:3 XQX0016 the pattern has no placeholder `$y`"),
        ("g(...)", "1:3 XQX0016 the pattern has no placeholder `...`"),
        ("-...", "1:2 XQX0016"),
        ("g(", "1:3 XPST0003"),
    ] {
        let error = brief(&rule("f($x)", replacement).unwrap_err());
        assert!(error.starts_with(start), "{error}");
    }
}

#[test]
fn a_broken_file_is_left_and_growth_is_bounded() {
    let deep = format!("{}1{}", "f(".repeat(40), ")".repeat(40));
    let workspace = project(&[("a.xq", "f(1) +"), ("b.xq", &deep), ("c.xq", "f(1)")]);
    let rewritten = workspace.rewrite(&rule("f($x)", "g($x, $x)").unwrap()).unwrap();
    assert_eq!(
        rewritten.diagnostics.iter().map(|(_, error)| error.code()).collect::<Vec<_>>(),
        ["XPST0003", "XPDY0130"]
    );
    assert_eq!(text_after(&rewritten, ""), "g(1, 1)");
}

#[test]
fn a_long_chain_needs_no_deep_stack() {
    let chain = |link: &str| format!("0{}", link.repeat(5000));
    check("$x - 1", "$x + 2", &[(&chain(" - 1"), &chain(" + 2"))]);
}
