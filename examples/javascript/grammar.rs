//! The syntax of ECMAScript 2017, with the rules and the names of annex A of ECMA-262, 8th edition,
//! and what annex B adds for browsers.
//!
//! Where the standard parses a text by a cover grammar and then once more, the rules here say what
//! is meant, and the parser reads on until it can tell. So there are no actions, and every entry
//! gives the same verdict. The early errors that need more than rules are not found, such as a name
//! that is declared twice, a `break` with no loop, or a mistake inside a regular expression. In a module,
//! `a <!--b` is refused, though it means `a < !--b` there.

use crate::hooks::{self, Code};

lfa_macros::grammar! {
    // LALR's merged states would have the parser read on far more often.
    #[engine(lr1)]
    #[lexer_state(Code)]
    #[lookahead]
    #[recover]
    #[tree]
    pub mod javascript;

    // White space and comments.

    fragment WHITE_SPACE = r"[\t\x0B\x0C\uFEFF\p{Zs}]";
    fragment LINE_TERMINATOR = r"[\n\r\u2028\u2029]";
    fragment BLOCK_COMMENT = "/*" r"([^*]|\*+[^*/])*\*+/";
    fragment LONG_COMMENT = BLOCK_COMMENT & ANYTHING LINE_TERMINATOR ANYTHING;
    fragment ANYTHING = r"(?s).*";

    skip WHITE_SPACE+;
    skip LINE_TERMINATOR;
    skip BLOCK_COMMENT;
    // One that never ends is an error, and no `/` with a `*`.
    #[scan(|_, _, _| None)] skip "/*";
    skip r"//[^\n\r\u2028\u2029]*";
    #[scan(hooks::html_comment)] skip "<!--";
    #[scan(hooks::html_comment)]
    skip (LINE_TERMINATOR | LONG_COMMENT) (WHITE_SPACE | BLOCK_COMMENT - LONG_COMMENT)* "-->";
    #[contextual] #[name = "a statement"] #[scan(hooks::html_comment)] token HTML_CLOSE_COMMENT = "-->";

    // Names.

    fragment HEX = r"[0-9a-fA-F]";
    fragment UNICODE_ESCAPE = r"\\u" (HEX HEX HEX HEX | r"\{0*(10[0-9a-fA-F]{4}|[0-9a-fA-F]{1,5})\}");
    fragment NAME_START = r"[$_\p{ID_Start}]";
    fragment NAME_PART = r"[$\u200C\u200D\p{ID_Continue}]";

    #[name = "a name"] token NAME = NAME_START NAME_PART*;
    #[name = "a name"] #[scan(hooks::escaped_name)]
    token ESCAPED_NAME = NAME? UNICODE_ESCAPE (NAME_PART | UNICODE_ESCAPE)*;
    soft "as" "from" "get" "of" "set" "static" "target" as NAME;

    // Numbers.

    fragment INTEGER = r"0|[1-9][0-9]*";
    fragment LEADING_ZERO = r"0[0-9]*[89][0-9]*";
    fragment FRACTION = r"\.[0-9]*";
    fragment EXPONENT = r"[eE][+-]?[0-9]+";

    #[name = "a number"] #[scan(hooks::end_of_number)]
    token NUMBER = (INTEGER FRACTION? | r"\.[0-9]+") EXPONENT? | r"0[bB][01]+|0[oO][0-7]+" | r"0[xX]" HEX+;
    #[name = "a number"] #[scan(hooks::end_of_legacy_number)]
    token LEGACY_NUMBER = r"0[0-7]+" | LEADING_ZERO FRACTION? EXPONENT?;

    // Strings and templates. An octal escape is allowed only in the strings of code that isn't strict.
    // U+2028 and U+2029 may stand in a string, as in JSON and in the editions since 2019.

    fragment ESCAPE = r"\\([^ux89]|\r\n)" | r"\\x" HEX HEX | UNICODE_ESCAPE;
    fragment UP_TO_AN_ESCAPE = r"(?s)([^\\]|\\.)*";
    fragment WITH_OCTAL = UP_TO_AN_ESCAPE r"\\(0[0-9]|[1-7])" ANYTHING;
    fragment QUOTED = "'" (r"[^'\\\n\r]" | ESCAPE)* "'" | "\"" (r#"[^"\\\n\r]"# | ESCAPE)* "\"";
    fragment CHARACTERS = (r"[^`\\]" | ESCAPE)* - (UP_TO_AN_ESCAPE "${" ANYTHING | WITH_OCTAL);

    #[name = "a string"] token STRING = QUOTED - WITH_OCTAL;
    #[name = "a string"] #[scan(hooks::not_strict)] token LEGACY_STRING = QUOTED & WITH_OCTAL;
    #[name = "a string"] token USE_STRICT = "'use strict'" | "\"use strict\"";

    #[name = "a template"] token TEMPLATE = "`" CHARACTERS "`";
    #[name = "a template"] token TEMPLATE_HEAD = "`" CHARACTERS "${";
    #[contextual] #[name = "the rest of the template"] token TEMPLATE_MIDDLE = "}" CHARACTERS "${";
    #[contextual] #[name = "the rest of the template"] token TEMPLATE_TAIL = "}" CHARACTERS "`";

    // A `/` starts a regular expression where the parser can take one.

    fragment BACKSLASHED = r"\\[^\n\r\u2028\u2029]";
    fragment CLASS = "[" (r"[^\]\\\n\r\u2028\u2029]" | BACKSLASHED)* "]";
    fragment REGEX_BODY = (r"[^/\[\\\n\r\u2028\u2029]" | BACKSLASHED | CLASS)+ - "*" ANYTHING;

    #[contextual] #[name = "a regular expression"] token REGEX = "/" REGEX_BODY "/" NAME_PART*;

    // Tokens that depend on line breaks. The standard's `[no LineTerminator here]` is `SAME_LINE`, or
    // part of the token after it.

    #[name = "more on the same line"] #[scan(hooks::same_line)] token SAME_LINE;
    #[name = "an operator"] #[scan(hooks::postfix_operator)] token POSTFIX_OPERATOR;
    #[name = "\"=>\""] #[scan(hooks::arrow)] token ARROW;
    #[name = "\";\""] #[scan(hooks::automatic_semicolon)] #[fallback] token AUTOMATIC_SEMICOLON;

    // Empty tokens that tell the lexer what kind of code it reads, and that ask it. As flags, `STRICT` and
    // `MODULE` would each need copies of nearly all the rules.

    #[name = "a module, which has no HTML comments"] #[scan(hooks::start_module)] token MODULE_START;
    #[scan(hooks::start_strict)] token STRICT_START;
    #[scan(hooks::end_strict)] token STRICT_END;
    #[name = "code that isn't strict"] #[scan(hooks::not_strict)] token NOT_STRICT;
    #[name = "code that isn't a module"] #[scan(hooks::not_module)] #[fallback] token NOT_MODULE;

    flag IN = true;
    flag YIELD = false;
    flag AWAIT = false;
    flag RETURN = false;

    left "||";
    left "&&";
    left "|";
    left "^";
    left "&";
    left "==" "!=" "===" "!==";
    left "<" ">" "<=" ">=" "instanceof" "in";
    left "<<" ">>" ">>>";
    left "+" "-";
    left "*" "/" "%";

    // Scripts and modules.

    pub script { HTML_CLOSE_COMMENT? (body | strict_body) }

    pub module { MODULE_START module_item* }

    // The strings at the start of a body are directives. One can make it strict, but not after an octal escape.
    body { directive* (statement_list_item* | LEGACY_STRING semicolon after_legacy_directive) }

    strict_body { directive* USE_STRICT semicolon STRICT_START statement_list_item* }

    directive { STRING semicolon }

    after_legacy_directive {
        (STRING | LEGACY_STRING) semicolon after_legacy_directive,
        !(USE_STRICT ";" | USE_STRICT AUTOMATIC_SEMICOLON) statement_list_item*,
    }

    #[name = "a statement"]
    module_item { import_declaration, export_declaration, statement_list_item }

    import_declaration { "import" (import_clause "from")? module_specifier semicolon }

    import_clause {
        binding_identifier,
        (binding_identifier ",")? "*" "as" binding_identifier,
        (binding_identifier ",")? "{" import_specifier* %% "," "}",
    }

    import_specifier { binding_identifier, identifier_name "as" binding_identifier }

    export_declaration {
        "export" "*" "from" module_specifier semicolon,
        "export" "{" export_specifier* %% "," "}" ("from" module_specifier)? semicolon,
        "export" (variable_statement | declaration),
        "export" "default" (default_function | "class" STRICT_START binding_identifier? class_tail),
        "export" "default" !("function" | "async" SAME_LINE "function" | "class") assignment_expression semicolon,
    }

    module_specifier { STRING, USE_STRICT }

    export_specifier { identifier_name ("as" identifier_name)? }

    default_function {
        "function" binding_identifier? function_tail<YIELD = false, AWAIT = false>,
        "function" "*" binding_identifier? function_tail<YIELD = true, AWAIT = false>,
        "async" SAME_LINE "function" binding_identifier? function_tail<YIELD = false, AWAIT = true>,
    }

    // Statements.

    #[name = "a statement"]
    statement_list_item { statement, declaration }

    declaration { function_declaration, generator_declaration, async_function_declaration, class_declaration, lexical_declaration semicolon }

    #[name = "a statement"]
    statement {
        block,
        variable_statement,
        empty_statement,
        expression_statement,
        if_statement,
        iteration_statement,
        switch_statement,
        continue_statement,
        break_statement,
        return_statement if RETURN,
        with_statement,
        labelled_statement,
        throw_statement,
        try_statement,
        debugger_statement,
    }

    semicolon { ";", AUTOMATIC_SEMICOLON }

    block { "{" statement_list_item* "}" }

    variable_statement { "var" variable_declaration+ % "," semicolon }

    lexical_declaration { "let" variable_declaration+ % ",", "const" constant_declaration+ % "," }

    variable_declaration { binding_identifier initializer?, binding_pattern initializer }

    constant_declaration { binding initializer }

    empty_statement { ";" }

    expression_statement {
        !("{" | "function" | "async" SAME_LINE "function" | "class" | "let" "[") expression semicolon
    }

    #[greedy("else")]
    if_statement { "if" "(" expression ")" branch ("else" branch)? }

    #[name = "a statement"]
    branch { statement, "function" NOT_STRICT binding_identifier function_tail<YIELD = false, AWAIT = false> }

    // A semicolon is inserted after `do … while (…)` wherever it is missing.
    #[greedy(";")]
    iteration_statement {
        "do" statement "while" "(" expression ")" ";"?,
        "while" "(" expression ")" statement,
        "for" "(" for_head ")" statement,
    }

    for_head {
        for_start<IN = false>? ";" expression? ";" expression?,
        (!("let" "[") assignment_target | for_declaration) "in" expression,
        (!"let" assignment_target | for_declaration) "of" assignment_expression,
        "var" binding_identifier initializer<IN = false> "in" NOT_STRICT expression,
    }

    for_start { !("let" "[") expression, "var" variable_declaration+ % ",", lexical_declaration }

    for_declaration { "var" binding, "let" binding, "const" binding }

    continue_statement { "continue" (SAME_LINE identifier?)? semicolon }

    break_statement { "break" (SAME_LINE identifier?)? semicolon }

    return_statement { "return" (SAME_LINE expression?)? semicolon }

    with_statement { "with" NOT_STRICT "(" expression ")" statement }

    switch_statement { "switch" "(" expression ")" "{" case_clause* (default_clause case_clause*)? "}" }

    case_clause { "case" expression ":" statement_list_item* }

    default_clause { "default" ":" statement_list_item* }

    labelled_statement { identifier ":" branch }

    throw_statement { "throw" SAME_LINE expression semicolon }

    try_statement { "try" block (catch finally? | finally) }

    catch { "catch" "(" binding ")" block }

    finally { "finally" block }

    debugger_statement { "debugger" semicolon }

    // Functions and classes.

    function_declaration { "function" binding_identifier function_tail<YIELD = false, AWAIT = false> }

    generator_declaration { "function" "*" binding_identifier function_tail<YIELD = true, AWAIT = false> }

    async_function_declaration {
        "async" SAME_LINE "function" binding_identifier function_tail<YIELD = false, AWAIT = true>
    }

    function_expression { "function" binding_identifier? function_tail }

    generator_expression { "function" "*" binding_identifier? function_tail }

    async_function_expression { "async" SAME_LINE "function" binding_identifier? function_tail }

    function_tail { formal_parameters function_body }

    formal_parameters { "(" (binding_element ",")* (binding_element | rest_binding)? ")" }

    function_body {
        "{" body<IN = true, RETURN = true> "}",
        "{" strict_body<IN = true, RETURN = true> "}" STRICT_END,
    }

    arrow_function {
        (binding_identifier | formal_parameters) ARROW concise_body<YIELD = false, AWAIT = false>,
        "async" SAME_LINE (binding_identifier<AWAIT = true> | formal_parameters) ARROW concise_body<YIELD = false, AWAIT = true>,
    }

    concise_body { !"{" assignment_expression, function_body }

    method_definition {
        property_name function_tail<YIELD = false, AWAIT = false>,
        "*" property_name function_tail<YIELD = true, AWAIT = false>,
        "async" SAME_LINE property_name function_tail<YIELD = false, AWAIT = true>,
        "get" property_name getter_tail<YIELD = false, AWAIT = false>,
        "set" property_name setter_tail<YIELD = false, AWAIT = false>,
    }

    getter_tail { "(" ")" function_body }

    setter_tail { "(" binding_element ")" function_body }

    class_declaration { "class" STRICT_START binding_identifier class_tail }

    class_expression { "class" STRICT_START binding_identifier? class_tail }

    class_tail { ("extends" left_hand_side_expression)? "{" class_element* "}" STRICT_END }

    #[name = "a method"]
    class_element { "static"? method_definition, ";" }

    // Bindings.

    #[name = "a name"]
    identifier {
        NAME,
        ESCAPED_NAME,
        "async" SAME_LINE?,
        "await" NOT_MODULE if !AWAIT,
        "yield" if !YIELD,
        "let",
    }

    binding_identifier { identifier }

    binding { binding_identifier, binding_pattern }

    binding_pattern {
        "{" binding_property* %% "," "}",
        "[" elision? (binding_element elision)* (binding_element | rest_binding)? "]",
    }

    binding_property { binding_identifier initializer<IN = true>?, property_name ":" binding_element }

    binding_element { binding initializer<IN = true>? }

    rest_binding { "..." binding }

    initializer { "=" assignment_expression }

    // What can be assigned to.

    #[name = "an expression"]
    assignment_target { simple_target, assignment_pattern }

    #[name = "an expression"]
    simple_target { reference, call_reference, "(" simple_target ")" }

    assignment_pattern {
        "{" assignment_property* %% "," "}",
        "[" elision? (assignment_element elision)* (assignment_element | "..." assignment_target)? "]",
    }

    assignment_property { identifier initializer<IN = true>?, property_name ":" assignment_element }

    assignment_element { assignment_target initializer<IN = true>? }

    // Expressions.

    #[name = "an expression"]
    expression { assignment_expression+ % "," }

    #[name = "an expression"]
    assignment_expression {
        conditional_expression,
        yield_expression if YIELD,
        arrow_function,
        assignment_target "=" assignment_expression,
        simple_target assignment_operator assignment_expression,
    }

    #[name = "an operator"]
    assignment_operator { "*=", "/=", "%=", "+=", "-=", "<<=", ">>=", ">>>=", "&=", "^=", "|=", "**=" }

    yield_expression { "yield" (SAME_LINE ("*"? assignment_expression)?)? }

    conditional_expression {
        binary_expression,
        binary_expression "?" assignment_expression<IN = true> ":" assignment_expression,
    }

    // The standard's ten rules from `LogicalORExpression` to `MultiplicativeExpression`.
    #[name = "an expression"]
    binary_expression {
        exponentiation_expression,
        binary_expression "||" binary_expression,
        binary_expression "&&" binary_expression,
        binary_expression "|" binary_expression,
        binary_expression "^" binary_expression,
        binary_expression "&" binary_expression,
        #[prec("==")] binary_expression equality_operator binary_expression,
        #[prec("<")] binary_expression relational_operator binary_expression,
        #[prec("<<")] binary_expression shift_operator binary_expression,
        #[prec("+")] binary_expression additive_operator binary_expression,
        #[prec("*")] binary_expression multiplicative_operator binary_expression,
    }

    #[name = "an operator"] equality_operator { "==", "!=", "===", "!==" }
    #[name = "an operator"] relational_operator { "<", ">", "<=", ">=", "instanceof", "in" if IN }
    #[name = "an operator"] shift_operator { "<<", ">>", ">>>" }
    #[name = "an operator"] additive_operator { "+", "-" }
    #[name = "an operator"] multiplicative_operator { "*", "/", "%" }

    #[name = "an expression"]
    exponentiation_expression { unary_expression, update_expression "**" exponentiation_expression }

    #[name = "an expression"]
    unary_expression { update_expression, unary_operator unary_expression }

    unary_operator { "delete", "void", "typeof", "+", "-", "~", "!", "await" if AWAIT }

    update_expression { left_hand_side_expression, simple_target POSTFIX_OPERATOR, ("++" | "--") simple_target }

    #[name = "an expression"]
    left_hand_side_expression { new_expression, call_expression }

    new_expression { member_expression, "new" new_expression }

    member_expression {
        primary_expression,
        reference,
        member_expression template_literal,
        "new" "." "target",
        "new" member_expression arguments,
    }

    // The member expressions that can be assigned to.
    reference { identifier, member_expression property_access, "super" property_access }

    call_expression {
        member_expression arguments,
        "super" arguments,
        call_expression arguments,
        call_expression template_literal,
        call_reference,
    }

    call_reference { call_expression property_access }

    property_access { "." identifier_name, "[" expression<IN = true> "]" }

    arguments { "(" element* %% "," ")" }

    #[name = "an expression"]
    element { assignment_expression<IN = true>, "..." assignment_expression<IN = true> }

    primary_expression {
        "this",
        literal,
        array_literal,
        object_literal,
        function_expression<YIELD = false, AWAIT = false>,
        generator_expression<YIELD = true, AWAIT = false>,
        async_function_expression<YIELD = false, AWAIT = true>,
        class_expression,
        REGEX,
        template_literal,
        "(" expression<IN = true> ")",
    }

    literal { "null", "true", "false", numeric_literal, string_literal }

    numeric_literal { NUMBER, LEGACY_NUMBER }

    // A statement that is only a string is a directive, where it can be one.
    #[greedy(";", AUTOMATIC_SEMICOLON)]
    string_literal { STRING, USE_STRICT, LEGACY_STRING }

    array_literal { "[" elision? (element elision)* element? "]" }

    elision { ","+ }

    object_literal { "{" property_definition* %% "," "}" }

    #[name = "a property"]
    property_definition { identifier, property_name ":" assignment_expression<IN = true>, method_definition }

    #[name = "a property"]
    property_name { identifier_name, string_literal, numeric_literal, "[" assignment_expression<IN = true> "]" }

    template_literal { TEMPLATE, TEMPLATE_HEAD expression<IN = true>+ % TEMPLATE_MIDDLE TEMPLATE_TAIL }

    #[name = "a name"]
    identifier_name {
        NAME, ESCAPED_NAME, "async" SAME_LINE?, "await", "break", "case", "catch", "class", "const", "continue", "debugger",
        "default", "delete", "do", "else", "enum", "export", "extends", "false", "finally", "for", "function", "if", "import",
        "in", "instanceof", "let", "new", "null", "return", "super", "switch", "this", "throw", "true", "try",
        "typeof", "var", "void", "while", "with", "yield",
    }
}
