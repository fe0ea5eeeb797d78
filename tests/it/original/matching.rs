//! Which node of an edited query is taken for which of the original. Odd spacing shows where each one's layout went.

use super::each_becomes;

#[test]
fn an_item_is_known_by_most_of_its_names_when_it_has_moved_and_changed() {
    each_becomes(&[
        ("h(1, f( $a, 1 ))", "h(g(1), 1)", "h(g( 1 ), 1)"),
        (
            "h(f( 1, 2, 3 ), g(  4,  5,  6  ), 1, 2, 4, 5)",
            "h(g(4, 5, $x), f(1, 2, 8), 1, 2, 4, 5)",
            "h(g(  4,  5,  $x  ), f( 1, 2, 8 ), 1, 2, 4, 5)",
        ),
        ("f(2, $a (: gone :))", "f($new, 2)", "f($new, 2)"),
        ("h(f( 1, 2, 3 ) (: gone :), 1, $z)", "h(1, $z, g(1, 8, 9))", "h(1, $z, g(1, 8, 9))"),
        ("(f( $a ), 1, g($b))", "(g($b), 1, f())", "(g($b), 1, f( ))"),
    ]);
}

#[test]
fn a_swap_is_not_two_renames() {
    each_becomes(&[
        ("let $i := $a\nreturn ( $b )", "let $i := $b return $a", "let $i := ( $b )\nreturn $a"),
        ("h(($a), $b, $c)", "h($new, $c, $a)", "h($new, $c, ($a))"),
        ("f(($a), $b), f(($a), $b)", "f($x, $y), f($a, $b)", "f(($x), $y), f(($a), $b)"),
    ]);
}

#[test]
fn of_equal_items_each_keeps_its_place_seen_from_the_nearer_end() {
    each_becomes(&[
        ("h($a, 's', $a (: last :))", "h('s', $a)", "h('s', $a (: last :))"),
        ("h(($a), 1, ( $a ), 2)", "h(0, 1, $a, 2)", "h((0), 1, ( $a ), 2)"),
        ("h(1, ($a), ( $a ), 2, 3)", "h(3, 2, $a, $a)", "h(3, 2, ($a), ( $a ))"),
        ("h( f($a, $a) )", "h($a)", "h( $a )"),
    ]);
}

#[test]
fn a_new_item_takes_the_place_of_the_old_one_that_it_is_most_like() {
    each_becomes(&[
        ("g(( $a ), ($b))", "g($x, $y, 9)", "g(( $x ), ($y), 9)"),
        ("g(($a), ( $b ))", "g(1, 2, $y)", "g((1), 2, ( $y ))"),
        ("g(1, ($a) (: gone :), 2, ( $b ))", "g(1, 2, $y)", "g(1, 2, ( $y ))"),
        ("g(1, ( $a ), 2, 3)", "g(3, 1, $x, 2)", "g(3, 1, ( $x ), 2)"),
        ("f(3, 1, ( $a ), 2)", "f(1, $x, 2, 3)", "f(1, ( $x ), 2, 3)"),
        ("f(4, 1, 2, ( $a ), 3)", "f(1, 2, $x, 3, 4)", "f(1, 2, ( $x ), 3, 4)"),
    ]);
}

#[test]
fn wrapped_and_unwrapped_code_is_found_although_it_stands_twice() {
    each_becomes(&[
        ("( $a ), $a", "f($a), $a", "f(( $a )), $a"),
        ("f(( $a )), $a", "$a, $a", "( $a ), $a"),
        ("k(( $a ), ($a))", "$a + $a", "( $a ) + ($a)"),
        ("f(\n  $a,\n  $a (: last :)\n)", "f(f($a, $a, $a), $new)", "f(\n  f($a, $a, $a),\n  $new (: last :)\n)"),
    ]);
}

#[test]
fn large_code_is_found_in_its_heir_although_its_names_have_changed() {
    each_becomes(&[
        ("1 + h( $a, $b, $c, $d, $e )", "[g($v, $w, $x, $y, $z)]", "[g( $v, $w, $x, $y, $z )]"),
        ("1 + h( $a )", "[g($v)]", "[g($v)]"),
        ("$p/q[( $a )]/r", "h($p/q[$x]/r, $y)", "h($p/q[( $x )]/r, $y)"),
    ]);
}

#[test]
fn small_code_is_followed_only_within_its_declaration() {
    let module = |f: &str, g: &str, body: &str| {
        format!("declare function f() {{ {f} }};\ndeclare function g() {{ {g} }};\n{body}")
    };
    let (small, large) = (["( $a )", "$a"], ["k( $a, $b, $c )", "k($a, $b, $c)"]);
    for ([before, plain], after) in [(small, small[1]), (large, large[0])] {
        let original = module(&format!("h({before}, 1)"), "[2]", "[3]");
        each_becomes(&[
            (
                &original,
                &module("h(1)", &format!("[2, {plain}]"), "[3]"),
                &module("h(1)", &format!("[2, {after}]"), "[3]"),
            ),
            (
                &original,
                &module("h(1)", "[2]", &format!("[3, {plain}]")),
                &module("h(1)", "[2]", &format!("[3, {after}]")),
            ),
            (
                &original,
                &module(&format!("h(1, [{plain}])"), "[2]", "[3]"),
                &module(&format!("h(1, [{before}])"), "[2]", "[3]"),
            ),
        ]);
    }
}

#[test]
fn a_function_is_known_by_its_name_and_arity() {
    each_becomes(&[(
        "(:~ One. :)\ndeclare function f($a) { 1 };\n\n(:~ Two. :)\ndeclare function f($a, $b) { 2 };\n0",
        "declare function f($x, $y) { 1 }; declare function f($x) { 2 }; 0",
        "(:~ Two. :)\ndeclare function f($x, $y) { 1 };\n\n(:~ One. :)\ndeclare function f($x) { 2 };\n0",
    )]);
}

#[test]
fn a_binding_is_known_by_its_name() {
    each_becomes(&[(
        "let $a := 1, (: a :)\n  $b := 2, (: b :)\n  $c := 0\nreturn 0",
        "let $b := f(3, 4), $a := [5], $c := 0 return 0",
        "let $b := f(3, 4), (: b :)\n  $a := [5], (: a :)\n  $c := 0\nreturn 0",
    )]);
}

#[test]
fn an_operator_is_changed_in_place() {
    each_becomes(&[
        ("$a  +  $b", "$a = $b", "$a  =  $b"),
        ("f($a  +  $b)", "[$a to $b]", "[$a  to  $b]"),
        ("($a  +  1) = $b", "$a = $b", "$a = $b"),
        ("$a\nand g($b, $c)", "$new and ($a and g($b, $c))", "$new and ($a\n  and g($b, $c))"),
    ]);
}
