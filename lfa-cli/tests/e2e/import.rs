//! What `lfa import` prints builds, and has the grammar's language.

use lfa_codegen::inspect;

use crate::escaping::MARKUP;
use crate::shell::Shell;

// rustc builds this, and a test checks that it is what `import` prints.
include!("fixtures/awkward.rs");

/// Imports a file, and passes the result through the macro.
#[track_caller]
pub fn import(shell: &Shell, file: &str) -> String {
    let text = shell.yes(&format!("lfa import '{file}'"));
    let mut calls = inspect::calls(&text).unwrap_or_default();
    assert_eq!(calls.len(), 1, "{text}");
    let expansion = lfa_codegen::expand(calls.remove(0).body).to_string();
    assert!(!expansion.contains("compile_error"), "{text}");
    text
}

#[test]
fn awkward_names_build_with_rustc_and_parse() {
    let shell = Shell::new();
    shell.write("awkward.y", include_str!("fixtures/awkward.y"));
    assert_eq!(import(&shell, "awkward.y"), include_str!("fixtures/awkward.rs"));
    assert!(awkward::start("} left } { \" a_b a_b_ \n \"*/").is_ok());
    assert!(awkward::start("} \" } \\ }").is_err());
    let (value, errors) = awkward::recover::start("[ § { { left }");
    assert!(value.is_some() && !errors.is_empty());
}

#[test]
fn textbook_grammars_keep_their_language() {
    let shell = Shell::new();
    shell.write("markup.cfg", MARKUP);
    shell.write("primes.cfg", "E -> TE'\nE' -> +TE' | ε\nT -> a | (E)\nU -> U");
    shell.write("bnf.cfg", "<a list> ::= <fn> | <a list> ',' <fn>\n<fn> ::= if | '//'");
    shell.write("lr1.cfg", "S→aAd|bBd|aBe|bAe; A→c; B→c");
    shell.write("empty.cfg", "S -> ε");
    for file in ["expr", "anbn", "dangling", "markup", "primes", "bnf", "lr1", "empty"] {
        shell.write("imported.rs", import(&shell, &format!("{file}.cfg")));
        shell.yes(&format!("lfa equal imported.rs {file}.cfg --length 5"));
    }
}

#[test]
fn conflicts_are_carried_over_and_said() {
    let shell = Shell::new();
    shell.write("g.y", "%token A B\n%%\ns: s s | x | y; x: A; y: A;\nx: B; y: B;");
    let text = import(&shell, "g.y");
    assert!(text.contains("// The grammar has 2 shift/reduce and 6 reduce/reduce"), "{text}");
    assert!(text.contains("// To fill in: 2 token patterns"), "{text}");
    shell.write("g.rs", text);
    let summary = |file| shell.answer(&format!("lfa check {file} --engine lalr --explain 0"));
    assert_eq!(summary("g.rs"), summary("g.y").replace('\n', ", as the grammar expects\n"));
}

#[test]
fn a_grammar_with_no_sentence_is_refused() {
    let shell = Shell::new();
    shell.write("g.cfg", "S -> a S");
    shell.refuses("lfa import g.cfg", &["no sentence"]);
}

#[test]
fn expand_prints_the_module_or_the_errors() {
    let shell = Shell::new();
    let expansion = shell.yes("lfa expand calc.rs");
    assert!(expansion.contains("pub mod calc {\n") && expansion.contains("a + b"));
    shell.write("g.rs", "grammar! { mod m; pub s { s s, \"a\" } }");
    let outcome = shell.run("lfa expand g.rs");
    assert!(outcome.status == 1 && outcome.stderr.contains("error[L201]"), "{outcome:?}");
}

/// Imports a grammar with its lexer, and checks which texts the result takes.
#[track_caller]
fn import_pair(yacc: &str, lex: &str, accepted: &[&str], rejected: &[&str]) -> String {
    let shell = Shell::new();
    shell.write("g.y", yacc);
    shell.write("g.l", lex);
    let text = import(&shell, "g.y");
    assert_eq!(shell.yes("lfa import g.y g.l"), text);
    shell.write("g.rs", &text);
    for (inputs, status) in [(accepted, 0), (rejected, 1)] {
        for input in inputs {
            shell.write("input", input);
            let outcome = shell.run("lfa parse g.rs input");
            assert_eq!(outcome.status, status, "{input}\n{text}\n{outcome:?}");
        }
    }
    text
}

#[test]
fn a_flex_file_gives_the_tokens_and_actions_stay_as_comments() {
    let yacc = "%token WORD HEX LET ARROW\n%%\n\
        all: %empty | all item ';' { keep($2); } ;\n\
        item: LET WORD ARROW HEX { /* two\n  lines */ } | '{' WORD '}' ;";
    let lex = r#"%{
#define RET(t) return t
%}
L   [[:alpha:]_]
W   {L}({L}|{D})*
D   [0-9]
%%
    /* Earlier rules win. */
let             RET(LET);
[a-f]{2}        |
0x{D}{1,2}      { yylval = hex(yytext); return (HEX); }
{W}             return lookup();
"->"|"=>"       { return yy::parser::make_ARROW(loc); }
"/*"            { comment(); }
[ \t]*          ;
"{"|"<%"        return '{';
.               return *yytext;
%%
int lookup(void) { return WORD; }
"#;
    let accepted = ["let abc -> ff; /* ; */\n<% a1 };", "let lets=>0x12;", ""];
    let text =
        import_pair(yacc, lex, &accepted, &["let ab -> ff;", "let x -> 0x123;", "{ let };", "?"]);
    for part in ["// { keep($2); }", "// lines */ }", "fragment D = ", "// { yylval = hex(yytext);"]
    {
        assert!(text.contains(part), "{part} is not in\n{text}");
    }
    assert!(text.contains("one way is taken: `\"/*\"`") && !text.contains("placeholder"), "{text}");
}

#[test]
fn start_conditions_become_modes() {
    let yacc = "%token TEXT N\n%left '+'\n%%\ne: e '+' e | TEXT | N | '[' e ']' ;";
    let lex = r#"%option case-insensitive
%x STR NOTE
%s LIST
%%
\"              BEGIN STR;
<STR>{
  \"            { BEGIN(INITIAL); return TEXT; }
  \\.|[^"\\]+
}
<INITIAL,NOTE>"(*"  yy_push_state(NOTE);
<NOTE>"*)"      yy_pop_state();
<NOTE><<EOF>>   yyterminate();
"["             { yy_push_state(LIST); return '['; }
<LIST>"]"       { yy_pop_state(); return ']'; }
<LIST>one       return N;
\+              return '+';
[0-9]+/[^.]     return N;
"#;
    let accepted = [r#"1 + "a\"+" (* (* ? *) *) + [ONE + [2]]"#];
    let text = import_pair(yacc, lex, &accepted, &["one", "\"open", "1 (* *) *)"]);
    assert!(
        text.contains("without their `^`, `$` or `/` context") && !text.contains("conflicts"),
        "{text}"
    );
}

#[test]
fn a_change_of_condition_may_be_in_a_macro_or_depend_on_the_character() {
    let lex = "%{\n#define LEAVE() \\\n BEGIN(0)\n%}\n%x KEY\n%%\n<KEY>[a-z0-9]+ { LEAVE(); return NAME; }\n\
               [0-9]+ return N;\n. { if (*yytext == '.') BEGIN(KEY); return *yytext; }";
    import_pair("%token NAME N\n%%\ns: N | s '.' NAME | s '+' N;", lex, &["1.2+3.a"], &["1+a"]);
}

#[test]
fn grmtools_files_are_read() {
    let yacc = "%grmtools{yacckind: Grmtools}\n%start List\n%avoid_insert \"NUM\"\n%epp NUM \"a number\"\n\
        %parse-param names: &mut Vec<&'a str>\n%left \"-\"\n%%\n\
        List -> Result<Vec<ast::Item>, ()>: List '-' List { $1 } | \"NUM\" { f::<'a>() } | 'nil' { } ;\n\
        %%\nfn f<'a>() {}";
    let lex = "%x NOTE\n%%\n[0-9]+ \"NUM\"\n- '-'\nnil \"nil\"\n//.*?$ ;\n/\\*.*?\\*/ ;\n\
        \\( <+NOTE>;\n<NOTE>\\) <-NOTE>;\n<NOTE>. ;\n[\\t\\n ]+ ;\n";
    let text = import_pair(yacc, lex, &["1 - /* a\n */ nil (x) // b\n- 2"], &["1 2", "NUM"]);
    assert!(text.contains("#[name = \"a number\"]"), "{text}");
}

#[test]
fn a_faulty_lexer_is_refused_at_its_place() {
    let shell = Shell::new();
    shell.write("g.y", "%token A\n%%\ns: A;");
    for (lex, cause) in [
        ("a return A;", "no `%%`"),
        ("%%\n{X} return A;", "no definition"),
        ("X {X}a\n%%\n{X} return A;", "uses itself"),
        ("%%\n<S>a return A;", "isn't declared"),
        ("%%\n[a return A;", "never closed"),
        ("%%\na { return A;", "never closed"),
        ("%%\n[z-a] return A;", "can't be a token's"),
    ] {
        shell.write("g.l", lex);
        shell.refuses("lfa import g.y", &[cause, "--no-lexer"]);
    }
    shell.yes("lfa import g.y --no-lexer");
}
