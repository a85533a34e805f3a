use proc_macro2::{Delimiter, Group, TokenStream};
use quote::quote;

use super::*;

fn lowered(rules: &str) -> Module {
    from_source(&format!(r#"mod m; token N: u8 = "0" => 0; token W = r"[a-z]+"; {rules}"#))
}

#[test]
fn default_values_leave_out_literals_unless_alone() {
    let module =
        lowered(r#"pub a -> T { "x", "(" N ")", N "," W, "x" "y", (), () "z", _:W N, ("x" N) W }"#);
    let expected = [
        r#"a → "x" => $0"#,
        r#"a → "(" N ")" => $1"#,
        r#"a → N "," W => ($0,$2)"#,
        r#"a → "x" "y""#,
        "a →",
        r#"a → "z" => $0"#,
        "a → W N => $1",
        r#"a → "x" N W => ($1,$2)"#,
    ];
    assert_eq!(productions(&module), expected);
}

#[test]
fn repetitions_become_helpers() {
    let module = lowered(r#"pub a -> T { N? N* %% "," }"#);
    let expected = [
        r#"a → N? N* %% "," => ($0,$1)"#,
        "N? → => None",
        "N? → N => Some($0)",
        r#"N* %% "," → => []"#,
        r#"N* %% "," → N+ %% "," => $0"#,
        r#"N+ %% "," → N+ % "," => $0"#,
        r#"N+ %% "," → N+ % "," "," => $0"#,
        r#"N+ % "," → N => []+$0"#,
        r#"N+ % "," → N+ % "," "," N => $0+$2"#,
    ];
    assert_eq!(productions(&module), expected);
}

#[test]
fn a_helper_has_a_type_only_where_its_value_is_read() {
    let module = lowered(
        r#"pub a -> T { x:(W "," N)+ N+ _:W? => x, y:(W "," N)+ => y } pub b -> () { N+ }"#,
    );
    let expected = ["a: T", r#"(W "," N)+: Vec<(&'inputstr,u8)>"#, "N+: -", "W?: -", "b: -"];
    assert_eq!(rule_types(&module), expected);
}

#[test]
fn parentheses_are_arguments_only_after_a_rule_with_parameters() {
    let module = lowered(
        "pub a { n:N b(n + 1, f::<A, B>(), |x, y| x) c (N W)? } b(x: u8, y: Y, z: Z) { W } c { N }",
    );
    assert_eq!(productions(&module)[0], "a → N b[n+1][f::<A,B>()][|x,y|x] c (N W)? n=$0@1");
}

#[test]
fn helpers_with_arguments_are_not_shared() {
    let module = lowered("pub a { b(1)? b(2)? } b(x: u8) { W }");
    assert_eq!(productions(&module)[1..5], ["b? →", "b? → b[1]", "b? →", "b? → b[2]"]);
}

#[test]
fn generic_rules_substitute_types_and_are_made_once() {
    let module = lowered(
        r#"pub a { list<N> list<N> list<pair<W, "x">> }
        list<X> -> Vec<X> { x:X => Vec::<X>::from([x, X::default()]), list<X> _:X }
        pair<A, B> -> (A, B) { A B }"#,
    );
    let pair = r#"pair<W, "x">"#;
    let expected = [
        "a: -".to_owned(),
        "list<N>: Vec<u8>".to_owned(),
        format!("list<{pair}>: Vec<(&'inputstr,&'inputstr)>"),
        format!("{pair}: (&'inputstr,&'inputstr)"),
    ];
    assert_eq!(rule_types(&module), expected);
    assert_eq!(
        productions(&module)[1],
        "list<N> → N x=$0@1 => {Vec::<u8>::from([x,<u8>::default()])}"
    );
    assert_eq!(productions(&module)[5], format!(r#"{pair} → W "x" => ($0,$1)"#));
}

#[test]
fn arguments_inside_angle_brackets_are_handed_on() {
    let module = lowered(
        "pub a { n:N many<b(n)>(7) } many<X>(own: u8) { X, X many<X>(own) } b(x: u16) { W }",
    );
    let expected = [
        "a → N many<b>[7][n] n=$0@1",
        "many<b> → b[__passed1]",
        "many<b> → b[__passed1] many<b>[own][__passed1]",
        "b → W",
    ];
    assert_eq!(productions(&module), expected);
    assert_eq!(tight(&module.rules.get(1).unwrap().parameters[1].ty), "u16");
}

#[test]
fn sequences_share_an_action_if_their_labels_have_the_same_types() {
    let module = lowered("pub a -> T { x:N y:W | y:W x:N | x:W y:W => f(x, y) }");
    assert_eq!(productions(&module)[1], "a → W N x=$1@2 y=$0@1 => {f(x,y)}");
    let actions: Vec<_> = module
        .productions
        .iter()
        .map(|production| match production.outcome {
            Outcome::Action(action) => action,
            Outcome::Default(_) => panic!("no action"),
        })
        .collect();
    assert!(actions[0] == actions[1] && actions[1] != actions[2]);
}

#[test]
fn an_action_ends_as_a_match_arm_does() {
    let module = lowered(
        r#"pub a -> T { "a" => { 1 } ("b") => if x { 2 } else { 3 } "c" => { 4 }.min(5), "d" => |p, q| p as M<A, B> }"#,
    );
    let bodies: Vec<_> =
        module.actions.iter().skip(1).map(|action| body_text(&action.body)).collect();
    assert_eq!(bodies, ["{1}", "ifx{2}else{3}", "{4}.min(5)", "|p,q|pasM<A,B>"]);
}

#[test]
fn span_and_text_are_found_inside_other_macros() {
    let module = lowered(
        r#"pub a -> T { "a" => vec![span!()], "b" => format!("{}", text!()), "c" => log::span!()?, "d" => return Err(super::E) }"#,
    );
    let facts: Vec<_> = module
        .actions
        .iter()
        .skip(1)
        .map(|a| (body_text(&a.body), a.uses_span, a.uses_text, a.fallible))
        .collect();
    let expected = [
        ("vec![(__span.0..__span.1)]", true, false, false),
        (r#"format!("{}",__text)"#, false, true, false),
        ("log::span!()?", false, false, true),
        ("returnErr(super::super::E)", false, false, true),
    ];
    assert_eq!(
        facts,
        expected.map(|(body, span, text, fallible)| (body.to_owned(), span, text, fallible))
    );
}

#[test]
fn elided_lifetimes_are_the_inputs() {
    let module = from_source(
        r#"mod m<'a, 'b>; pub a -> (&str, Cow<'_, &'b u8>, fn(&u8), Box<dyn Fn(&u8)>) { "a" }"#,
    );
    assert_eq!(rule_types(&module), ["a: (&'astr,Cow<'a,&'bu8>,fn(&u8),Box<dynFn(&u8)>)"]);
}

#[test]
fn records_get_distinct_structs_with_the_generics_they_mention() {
    let module = from_source(
        r#"mod m<'a, T: Clone, const K: usize>;
        two__words -> {} { "a" }
        pub two_words -> { text: &str, all: [u8; K] } { text:"a" two__words boxed<"a"> boxed<t> => { text, all: [0; K] } }
        boxed<X> -> { value: X } { value:X => { value } }
        t -> T { "t" => todo!() }"#,
    );
    let expected = [
        "two__words: __records::TwoWords2",
        "two_words: __records::TwoWords<'a,K>",
        r#"boxed<"a">: __records::Boxed<'a>"#,
        "boxed<t>: __records::Boxed3<T>",
        "t: T",
    ];
    assert_eq!(rule_types(&module), expected);
    assert!(productions(&module)[1].ends_with("=> {text:text;all:[0;K];}"));
}

#[test]
fn keywords_are_contextual() {
    let module = from_source(
        r#"mod m; pub r#type { token mode skip(1) left<if> r#fn:extern } token { "a" } mode -> u8 { "b" => 0 }
        skip(n: u8) { "c" } left<X> { X } if { type "d", "e" } extern { "f" }"#,
    );
    assert_eq!(productions(&module)[0], "type → token mode skip[1] left<if> extern r#fn=()@5");
}

#[test]
fn a_greedy_rule_has_helpers_of_its_own() {
    let module = lowered(r#"#[greedy("x")] pub a { b "x"? } b { W "x"? }"#);
    let greedy: Vec<_> =
        module.rules.iter().map(|rule| (rule.spelling.as_str(), rule.greedy.len())).collect();
    assert_eq!(greedy, [("a", 1), (r#""x"?"#, 1), ("b", 0), (r#""x"?"#, 0)]);
}

#[test]
fn prec_names_a_level() {
    let module = lowered(r#"left "-"; right NEG; pub e { e "-" e, #[prec(NEG)] "-" e, N }"#);
    let ranks: Vec<_> = module.precedence().productions.values().map(|level| level.rank).collect();
    assert_eq!(ranks, [0, 1]);
}

#[test]
fn fragments_from_macro_rules_are_read() {
    let wrap = |tokens: TokenStream| Group::new(Delimiter::None, tokens);
    let [meta, visibility, nothing, lifetime, literal, pattern, ty, action] = [
        quote!(engine(lalr)),
        quote!(pub(crate)),
        quote!(),
        quote!('a),
        quote!("+"),
        quote!("a" | "b"),
        quote!(Vec<&str>),
        quote!(1 + 2),
    ]
    .map(wrap);
    let source = quote!(#[#meta] #visibility mod m<#lifetime>; token T = #pattern+; left #literal;
        pub a -> #ty { #literal b => #action * 3 } #nothing b { T });
    let mut diagnostics = Diagnostics::default();
    let module =
        crate::lower::lower(&crate::syntax::parse(source, &mut diagnostics), &mut diagnostics);
    let module = module.unwrap_or_else(|| panic!("{:#?}", diagnostics.sorted()));
    assert_eq!(rule_types(&module), ["a: Vec<&'astr>", "b: -"]);
    assert_eq!(module.header.engine, Some(crate::ir::Engine::Lalr));
    let Body::Expression(syn::Expr::Binary(product)) = &module.actions.first().unwrap().body else {
        panic!("not a product")
    };
    assert_eq!(tight(&product.right), "3");
}

#[test]
fn look_ahead_covers_a_rule_and_its_own_helpers() {
    let source = r#"mod m; pub a { "x"? b } #[lookahead] b { #[prefer] "x"? "y" | "z", "w" }"#;
    let covered = |module: &Module| Vec::from_iter(module.rules.iter().map(|rule| rule.lookahead));
    let module = from_source(source);
    assert_eq!(covered(&module), [false, false, true, true]);
    assert_eq!(module.productions.iter().map(|it| it.preferred).sum::<usize>(), 2);
    assert_eq!(covered(&from_source(&format!("#[lookahead] {source}"))), [true; 3]);
}
