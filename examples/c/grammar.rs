//! The syntax of C11 after preprocessing, in the order of the standard's Annex A.
//!
//! `T * x;` declares a pointer if `T` names a type, and is a product otherwise. The lexer gives every
//! identifier as a `NAME`, and guards tell the two apart once the parser has taken it. The treatment
//! of scopes and specifiers follows Jourdan and Pottier, "A Simple, Possibly Correct LR Parser for
//! C11" (2017).

use lfa_macros::grammar;

use super::scope::{Declarator, Meaning, Names, Scope};

grammar! {
    #[recover]
    #[tree]
    pub mod c<'a>(scope: &mut Scope<'a>);

    // A.1 Lexical grammar

    skip r"[ \t\r\n\x0B\x0C]+";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    // The preprocessor leaves lines that start with `#`, such as line markers and pragmas.
    skip r"(//|#)(\\\r?\n|[^\n])*";

    fragment HEX = r"[0-9A-Fa-f]";
    fragment UNIVERSAL = r"\\u[0-9A-Fa-f]{4}|\\U[0-9A-Fa-f]{8}";
    #[name = "a name"]
    token NAME = (r"[\p{XID_Start}_$]" | UNIVERSAL) (r"[\p{XID_Continue}$]" | UNIVERSAL)*;

    fragment INTEGER = r"([1-9][0-9]*|0[0-7]*|0[xX][0-9A-Fa-f]+)([uU](ll|LL|[lL])?|(ll|LL|[lL])[uU]?)?";
    fragment DECIMAL_FLOAT = r"([0-9]*\.[0-9]+|[0-9]+\.)([eE][+-]?[0-9]+)?|[0-9]+[eE][+-]?[0-9]+";
    fragment HEX_FLOAT = r"0[xX]" (HEX* "." HEX+ | HEX+ "."?) r"[pP][+-]?[0-9]+";
    #[name = "a number"]
    token NUMBER = INTEGER | (DECIMAL_FLOAT | HEX_FLOAT) r"[flFL]?";

    fragment ESCAPE = r#"\\['"?\\abfnrtv0-7]"# | "\\x" HEX | UNIVERSAL;
    #[name = "a character"]
    token CHARACTER = r"[LuU]?'" (r"[^'\\\n]" | ESCAPE)+ "'";
    #[name = "a string"]
    token STRING = r#"(u8|[LuU])?""# (r#"[^"\\\n]"# | ESCAPE)* "\"";

    // Each of these may be written as a digraph.
    #[name = "\"[\""] token LEFT_BRACKET = "[" | "<:";
    #[name = "\"]\""] token RIGHT_BRACKET = "]" | ":>";
    #[name = "\"{\""] token LEFT_BRACE = "{" | "<%";
    #[name = "\"}\""] token RIGHT_BRACE = "}" | "%>";
    brackets<X> { LEFT_BRACKET X RIGHT_BRACKET }
    braces<X> { LEFT_BRACE X RIGHT_BRACE }

    // Names and their scopes (6.2.1). Where a name could be read as a type or be declared anew, as
    // in `void f(int (T))`, it is a type (6.7.6.3): a guard that holds beats a way with none.

    typedef_name { name:NAME if scope.is_type(name) }
    variable { name:NAME if !scope.is_type(name) }
    identifier -> &'a str { NAME }

    open { () => scope.open() }
    close -> Names<'a> { () => scope.close() }
    block<X> { open X close }

    // A.2.1 Expressions

    primary_expression {
        variable | NUMBER | CHARACTER | STRING+ | "(" expression ")",
        "_Generic" "(" assignment_expression "," generic_association+ % "," ")",
    }
    generic_association { (type_name | "default") ":" assignment_expression }

    postfix_expression {
        primary_expression,
        postfix_expression brackets<expression>,
        postfix_expression "(" assignment_expression* % "," ")",
        postfix_expression ("." | "->") NAME,
        postfix_expression ("++" | "--"),
        "(" type_name ")" initializer_list,
    }

    #[name = "an expression"]
    unary_expression {
        postfix_expression,
        ("++" | "--" | "sizeof") unary_expression,
        ("&" | "*" | "+" | "-" | "~" | "!") cast_expression,
        ("sizeof" | "_Alignof") "(" type_name ")",
    }

    #[name = "an expression"]
    cast_expression { unary_expression | "(" type_name ")" cast_expression }

    left "||";
    left "&&";
    left "|";
    left "^";
    left "&";
    left "==" "!=";
    left "<" ">" "<=" ">=";
    left "<<" ">>";
    left "+" "-";
    left "*" "/" "%";

    #[name = "an expression"]
    binary_expression {
        cast_expression,
        binary_expression (
            "||" | "&&" | "|" | "^" | "&" | "==" | "!=" | "<" | ">" | "<=" | ">=" | "<<" | ">>"
            | "+" | "-" | "*" | "/" | "%"
        ) binary_expression,
    }

    #[name = "an expression"]
    conditional_expression { binary_expression ("?" expression ":" conditional_expression)? }

    #[name = "an expression"]
    assignment_expression {
        conditional_expression,
        unary_expression assignment_operator assignment_expression,
    }
    #[name = "an assignment"]
    assignment_operator {
        "=" | "*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | "&=" | "^=" | "|=",
    }

    #[name = "an expression"]
    expression { assignment_expression+ % "," }

    // A.2.2 Declarations

    #[name = "a declaration"]
    declaration {
        specifiers<specifier> init_declarator* % "," ";",
        typedef_specifiers typedef_declarator* % "," ";",
        static_assert_declaration,
    }

    // A name is in scope as soon as its declarator is complete, and so in its own initializer.
    init_declarator { object_declarator ("=" initializer)? }
    object_declarator -> Declarator<'a> {
        declarator:declarator => { scope.declare(declarator.name, Meaning::Object); declarator }
    }
    typedef_declarator { declarator:declarator => scope.declare(declarator.name, Meaning::Type) }

    // There is one type specifier that stands alone, or some that combine (6.7.2). So in
    // `unsigned T;` and in `T T;` the last name is being declared, whatever it meant before.
    specifiers<Other> {
        Other* sole_type_specifier Other*,
        Other* combining_type_specifier (Other | combining_type_specifier)*,
    }
    typedef_specifiers {
        specifier* "typedef" specifiers<specifier>,
        specifier* sole_type_specifier specifier* "typedef" specifier*,
        specifier* combining_type_specifier (specifier | combining_type_specifier)*
            "typedef" (specifier | combining_type_specifier)*,
    }
    specifier {
        "extern" | "static" | "_Thread_local" | "auto" | "register" | "inline" | "_Noreturn",
        member_specifier,
    }
    member_specifier { type_qualifier | alignment_specifier }

    #[name = "a type"]
    sole_type_specifier {
        "void" | "_Bool" | "_Atomic" "(" type_name ")",
        struct_or_union_specifier | enum_specifier | typedef_name,
    }
    #[name = "a type"]
    combining_type_specifier {
        "char" | "short" | "int" | "long" | "float" | "double" | "signed" | "unsigned" | "_Complex",
    }

    struct_or_union_specifier {
        ("struct" | "union") NAME? braces<struct_declaration+>,
        ("struct" | "union") NAME,
    }
    #[name = "a member"]
    struct_declaration {
        specifiers<member_specifier> struct_declarator* % "," ";",
        static_assert_declaration,
    }
    struct_declarator { declarator | declarator? ":" conditional_expression }

    enum_specifier { "enum" NAME? braces<enumerator+ %% ","> | "enum" NAME }
    enumerator { name:NAME ("=" conditional_expression)? => scope.declare(name, Meaning::Object) }

    // Before a parenthesis, `_Atomic` is a type specifier (6.7.2.4).
    #[name = "a qualifier"]
    type_qualifier { "const" | "restrict" | "volatile" | "_Atomic" !"(" }
    alignment_specifier { "_Alignas" "(" (type_name | conditional_expression) ")" }

    #[name = "a declarator"]
    declarator -> Declarator<'a> {
        direct_declarator,
        pointer inner:declarator => inner.derived(),
    }
    // A parenthesis opens a scope before the parser knows whether parameters follow.
    direct_declarator -> Declarator<'a> {
        name:identifier => Declarator::new(name),
        "(" open inner:declarator ")" => { scope.merge(); inner },
        inner:direct_declarator brackets<array_size> => inner.derived(),
        inner:direct_declarator parameters:parameters => inner.function(parameters),
        inner:direct_declarator "(" open variable+ % "," names:close ")" => inner.function(names),
    }
    pointer { "*" type_qualifier* }
    array_size {
        type_qualifier* (assignment_expression | "*")?,
        "static" type_qualifier* assignment_expression,
        type_qualifier+ "static" assignment_expression,
    }
    parameters -> Names<'a> {
        "(" open (parameter_declaration+ % "," ("," "...")?)? names:close ")" => names,
    }
    #[name = "a parameter"]
    parameter_declaration { specifiers<specifier> (object_declarator | abstract_declarator)? }

    #[name = "a type"]
    type_name { specifiers<member_specifier> abstract_declarator? }
    abstract_declarator { pointer abstract_declarator? | direct_abstract_declarator }
    direct_abstract_declarator {
        "(" open abstract_declarator ")" => scope.merge(),
        direct_abstract_declarator? (brackets<array_size> | parameters),
    }

    initializer { assignment_expression | initializer_list }
    initializer_list { braces<((designator+ "=")? initializer)+ %% ","> }
    designator { brackets<conditional_expression> | "." NAME }

    static_assert_declaration { "_Static_assert" "(" conditional_expression "," STRING+ ")" ";" }

    // A.2.3 Statements. A selection or a loop is a block, and so is each statement in it (6.8.4).

    #[name = "a statement"]
    statement {
        (NAME | "case" conditional_expression | "default") ":" statement,
        block<compound_statement>,
        expression? ";",
        block<selection_statement>,
        block<iteration_statement>,
        ("goto" NAME | "continue" | "break" | "return" expression?) ";",
    }
    compound_statement { braces<(declaration | statement)*> }

    #[greedy("else")]
    selection_statement {
        "if" "(" expression ")" block<statement> ("else" block<statement>)?,
        "switch" "(" expression ")" block<statement>,
    }
    iteration_statement {
        "while" "(" expression ")" block<statement>,
        "do" block<statement> "while" "(" expression ")" ";",
        "for" "(" (expression? ";" | declaration) expression? ";" expression? ")" block<statement>,
    }

    // A.2.4 External definitions

    pub translation_unit { (function_definition | declaration)* }

    #[name = "a declaration"]
    function_definition { function_head declaration* compound_statement close }
    // The parameters are in scope again in the body.
    function_head { specifiers<specifier> function:object_declarator => scope.open_body(function) }
}
