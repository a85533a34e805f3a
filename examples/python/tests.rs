use lfa_runtime::ErrorKind;
use python_syntax::ast::*;
use python_syntax::python;

fn expression(text: &str) -> Expression<'_> {
    match python::file(text).unwrap().remove(0).value {
        Stmt::Expr(value) => value,
        other => panic!("{other:?} is no expression"),
    }
}

fn slice(text: &str, span: Span) -> &str {
    &text[span.start as usize..span.end as usize]
}

fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_statement_has_its_parts() {
    let name = |text: &'static str, context, at| Expr::Name(text.into(), context).at(at..at + 1);
    let one = Expr::Constant(Constant::Integer(1)).at(10..11);
    let sum = Expr::BinOp(name("b", Context::Load, 5).into(), Binary::Add, one.into()).at(4..11);
    let assignment =
        Stmt::Assign { targets: vec![name("a", Context::Store, 0)], value: sum.into() };
    assert_eq!(python::file("a = (b) + 1 # note\n").unwrap(), [assignment.at(0..11)]);
}

#[test]
fn literals_are_decoded() {
    let cases = [
        ("0x_ff", Constant::Integer(255)),
        ("18446744073709551616", Constant::LongInteger("18446744073709551616")),
        ("1_0.5e1j", Constant::Imaginary(105.0)),
        (r"'\N{EM DASH}\x41' r'\n'", Constant::String("—A\\n".into())),
        (r"b'\xff' b'\u'", Constant::Bytes(b"\xff\\u".into())),
    ];
    for (text, value) in cases {
        assert_eq!(expression(text).value, Expr::Constant(value), "{text}");
    }
}

#[test]
fn the_pieces_of_an_f_string_have_their_own_spans() {
    let text = "'a' f'''b{{\n{c.d = !s:>{e}}'''";
    let Expr::JoinedStr(pieces) = expression(text).value else { panic!() };
    assert_eq!(pieces[0].value, Expr::Constant(Constant::String("ab{\nc.d = ".into())));
    assert_eq!(slice(text, pieces[1].span), "{c.d = !s:>{e}}");
    let Expr::FormattedValue { value, conversion, format } = &pieces[1].value else { panic!() };
    assert_eq!(slice(text, value.span), "c.d");
    assert_eq!(*conversion, Some('s'));
    assert_eq!(slice(text, format.as_ref().unwrap().span), ">{e}");
}

#[test]
fn soft_keywords_and_parentheses_are_settled_by_what_follows() {
    let text = "match (a).b: c\nmatch (a).b:\n case case: d\nwith (a, b): c\nwith (a, b) as c: d";
    let kinds: Vec<_> = python::file(text).unwrap().into_iter().map(|it| it.value).collect();
    assert!(matches!(kinds[..2], [Stmt::AnnAssign { .. }, Stmt::Match { .. }]));
    assert!(matches!(&kinds[2], Stmt::With { items, .. } if items.len() == 2));
    assert!(matches!(&kinds[3], Stmt::With { items, .. } if items.len() == 1));
}

#[test]
fn actions_say_what_is_wrong() {
    let message = |text| python::file(text).unwrap_err().message().to_string();
    assert_eq!(message("a, f() = b"), "cannot assign to a function call");
    assert_eq!(message("f(a=1, b)"), "a positional argument follows a keyword argument");
    assert_eq!(message("def f(*): pass"), "a named parameter must follow a bare `*`");
    assert_eq!(message(r"'\N{nothing}'"), r#"no character is named "nothing""#);
}

#[test]
fn recovery_reports_each_mistake_and_keeps_the_rest() {
    let (block, errors) = python::recover::file("def f(a, b)\n    return a\nx = [1, 2 3]\ny = f\n");
    assert_eq!(errors.iter().map(|error| error.line()).collect::<Vec<_>>(), [1, 3]);
    assert_eq!(block.unwrap().len(), 3);
}

#[test]
fn a_repair_is_the_one_that_a_person_would_make() {
    for (text, repair) in [
        ("x =\ny = 1\n", "missing a name"),
        ("x = a if b\n", r#"missing "else" a name"#),
        ("if a = 1:\n    b\n", r#"missing "==", unexpected "=""#),
        ("x = [1, 2\ny = 3\n", r#"missing "]""#),
        ("else:\n    a\n", r#"unexpected "else:""#),
    ] {
        let errors = python::recover::file(text).1;
        assert_eq!(Vec::from_iter(errors.iter().map(|error| error.repair())), [Some(repair)]);
    }
}

#[test]
fn a_failed_check_points_at_its_part_and_keeps_the_tree() {
    let text = "a, f() = b\ng(a=1, c)\n";
    let (block, errors) = python::recover::file(text);
    assert_eq!(Vec::from_iter(errors.iter().map(|error| &text[error.span()])), ["f()", "c"]);
    assert_eq!(block.unwrap().len(), 2);
}

#[test]
fn long_chains_are_parsed_and_dropped_on_a_small_stack() {
    on_a_small_stack(|| {
        let links = ["a+", "a.", "a().", "a[1].", "a if b else ", "a**", "-", "not ", "lambda: "];
        for link in links {
            let chain = link.repeat(3_000);
            for text in [format!("{chain}a"), format!("f'{{({chain}a)}}'")] {
                if let Err(error) = python::file(&text) {
                    assert!(error.to_string().contains("deep"), "{link}: {error}");
                }
                drop(python::recover::file(&text));
            }
        }
        assert!(python::file(&format!("a{}", "+a.b()".repeat(3_000))).is_ok());
        assert!(python::file(&format!("if a: b\n{}", "elif a: b\n".repeat(3_000))).is_ok());
    });
}

#[test]
fn nesting_is_bounded() {
    on_a_small_stack(|| {
        for (open, close) in [("(", ")"), ("[", "]"), ("{", "}"), ("f(", ")"), ("lambda a=", ":b")]
        {
            let nested = |depth| format!("{}a{}", open.repeat(depth), close.repeat(depth));
            let error = python::file(&nested(10_000)).unwrap_err();
            assert!(matches!(error.kind(), ErrorKind::TooDeep), "{open}");
            // Recovery nests on the heap, so its trees are as deep as the grammar's bound allows.
            for depth in [100, 200, 400, 800, 1600, 10_000] {
                drop(python::recover::file(&nested(depth)));
            }
        }
    });
}
