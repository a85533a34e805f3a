//! The syntax of Python 3.11, with the rules and the names of section 10 of its language reference.
//!
//! Targets are parsed as expressions, and parameters and arguments as plain lists. The actions then
//! check them, which gives better messages, and `recover` keeps the tree all the same.

use lfa_macros::grammar;

use crate::ast::Context::{Del, Load, Store};
use crate::ast::*;
use crate::checks;
use crate::literals::{self, end_of_number};

grammar! {
    #[engine(ll1)]
    #[recover(pure)]
    #[tree]
    pub mod python<'a>;

    skip r"[ \t\x0C]+";
    skip r"#[^\r\n\x00]*";
    #[scan(literals::end_of_joint)] skip r"\\(\r\n?|\n)";
    layout NEWLINE INDENT DEDENT outside "(" ")", "[" "]", "{" "}";

    #[name = "a name"] token NAME = r"[_\p{XID_Start}]\p{XID_Continue}*";
    soft "match" "case" as NAME;

    fragment DIGITS = r"[0-9](_?[0-9])*";
    fragment POINT_FLOAT = DIGITS? "." DIGITS | DIGITS ".";
    #[name = "a number"] #[scan(end_of_number)]
    token INTEGER = r"[1-9](_?[0-9])*|0(_?0)*|0[bB](_?[01])+|0[oO](_?[0-7])+|0[xX](_?[0-9a-fA-F])+";
    #[name = "a number"] #[scan(end_of_number)]
    token FLOAT = POINT_FLOAT | (DIGITS | POINT_FLOAT) r"[eE][+-]?" DIGITS;
    #[name = "a number"] #[scan(end_of_number)]
    token IMAGINARY = (FLOAT | DIGITS) r"[jJ]";

    fragment ESCAPE = r"\\(\r\n|[^\x00])";
    fragment SHORT_STRING = "'" (r"[^'\\\r\n\x00]" | ESCAPE)* "'" | "\"" (r#"[^"\\\r\n\x00]"# | ESCAPE)* "\"";
    fragment LONG_STRING = "'''" (r"'?'?" (r"[^'\\\x00]" | ESCAPE))* "'''"
        | "\"\"\"" (r#""?"?"# (r#"[^"\\\x00]"# | ESCAPE))* "\"\"\"";
    #[name = "a string"] #[scan(literals::end_of_string)]
    token STRING = r"(?i-u:[rubf]|[bf]r|r[bf])?" (SHORT_STRING | LONG_STRING);

    pub file -> Block<'a> { lines:statement* => flatten(lines) }

    /// The start of an f-string's field. Its brace lets the expression run over several lines.
    pub f_expression -> Expression<'a> {
        "{" (yield_expr | named_expression),
        "{" bare:(bare_tuple<star_named_expression> | bare_genexp) => bare.value.at(span!()),
    }

    // Statements.

    #[name = "a statement"]
    statement -> Line<'a> { only:compound_stmt => Line::One(only), simple_stmts }

    simple_stmts -> Line<'a> {
        only:simple_stmt ";"? NEWLINE => Line::One(only),
        first:simple_stmt ";" others:simple_stmt+ %% ";" NEWLINE => Line::Several(prepend(first, others)),
    }

    #[name = "a statement"]
    simple_stmt -> Statement<'a> {
        assignment,
        value:star_expressions | value:yield_expr => Stmt::Expr(value).at(span!()),
        import_stmt,
        "return" value:star_expressions? => Stmt::Return(value).at(span!()),
        "raise" => Stmt::Raise { exception: None, cause: None }.at(span!()),
        "raise" exception:expression cause:("from" expression)?
            => Stmt::Raise { exception: Some(exception.into()), cause: boxed(cause) }.at(span!()),
        "del" targets:del_target+ %% "," => Stmt::Delete(targets).at(span!()),
        "assert" test:expression message:("," expression)?
            => Stmt::Assert { test: test.into(), message: boxed(message) }.at(span!()),
        "global" names:name+ % "," => Stmt::Global(names).at(span!()),
        "nonlocal" names:name+ % "," => Stmt::Nonlocal(names).at(span!()),
        "pass" => Stmt::Pass.at(span!()),
        "break" => Stmt::Break.at(span!()),
        "continue" => Stmt::Continue.at(span!()),
    }

    assignment -> Statement<'a> {
        first:star_expressions mut targets:("=" assigned)+ => {
            let value = targets.remove(targets.len() - 1).into();
            targets.insert(0, first);
            for target in &mut targets {
                if let Err((why, at)) = checks::target(target, Store) { recoverable!(why, at) }
            }
            Stmt::Assign { targets, value }.at(span!())
        }
        mut target:star_expressions operator:augassign value:assigned => {
            if let Err((why, at)) = checks::single_target(&mut target) { recoverable!(why, at) }
            Stmt::AugAssign { target: target.into(), operator, value: value.into() }.at(span!())
        }
        mut target:star_expressions ":" annotation:expression value:("=" assigned)? => {
            if let Err((why, at)) = checks::annotated_target(&mut target) { recoverable!(why, at) }
            let is_simple = matches!(target.value, Expr::Name(..)) && !text!().starts_with('(');
            Stmt::AnnAssign { target: target.into(), annotation: annotation.into(), value: boxed(value), is_simple }
                .at(span!())
        }
    }

    #[name = "an expression"]
    assigned -> Expression<'a> { yield_expr, star_expressions }

    #[name = "an operator"]
    augassign -> Binary {
        "+=" => Binary::Add,
        "-=" => Binary::Sub,
        "*=" => Binary::Mult,
        "@=" => Binary::MatMult,
        "/=" => Binary::Div,
        "%=" => Binary::Mod,
        "&=" => Binary::BitAnd,
        "|=" => Binary::BitOr,
        "^=" => Binary::BitXor,
        "<<=" => Binary::LShift,
        ">>=" => Binary::RShift,
        "**=" => Binary::Pow,
        "//=" => Binary::FloorDiv,
    }

    import_stmt -> Statement<'a> {
        "import" names:alias<dotted_name>+ % "," => Stmt::Import(names).at(span!()),
        "from" dots:dots* module:dotted_name "import" names:import_from_targets
            => Stmt::ImportFrom { level: dots.iter().sum(), module: Some(module), names }.at(span!()),
        "from" dots:dots+ "import" names:import_from_targets
            => Stmt::ImportFrom { level: dots.iter().sum(), module: None, names }.at(span!()),
    }

    dots -> u32 { "." => 1, "..." => 3 }

    import_from_targets -> Vec<Node<Alias<'a>>> {
        "(" alias<name>+ %% "," ")",
        alias<name>+ % ",",
        "*" => vec![Alias { name: literals::name("*").at(span!()), rename: None }.at(span!())],
    }

    alias<Imported> -> Node<Alias<'a>> { name:Imported rename:("as" name)? => Alias { name, rename }.at(span!()) }

    dotted_name -> Name<'a> {
        name,
        mut path:dotted_name "." last:name => {
            path.value.to_mut().extend([".", &last.value]);
            path.value.at(span!())
        }
    }

    // `match (a)` may begin a call or a match statement, and only what follows tells.
    #[lookahead]
    name -> Name<'a> { text:NAME => literals::name(text).at(span!()) }

    // Compound statements.

    compound_stmt -> Statement<'a> {
        function_def,
        class_def,
        decorators:("@" named_expression _:NEWLINE)+ mut definition:(function_def | class_def) => {
            match &mut definition.value {
                Stmt::FunctionDef(function) => function.decorators = decorators,
                Stmt::ClassDef(class) => class.decorators = decorators,
                _ => {}
            }
            definition
        }
        if_stmt,
        while_stmt,
        for_stmt,
        with_stmt,
        try_stmt,
        match_stmt,
    }

    block -> Block<'a> {
        NEWLINE INDENT lines:statement+ DEDENT => flatten(lines),
        line:simple_stmts => flatten(vec![line]),
    }

    class_def -> Statement<'a> {
        "class" name:name arguments:("(" arguments ")")? ":" body:block => {
            let arguments = arguments.unwrap_or_default();
            Stmt::ClassDef(Box::new(Class { decorators: Vec::new(), name, arguments, body })).at(span!())
        }
    }

    function_def -> Statement<'a> {
        is_async:is_async "def" name:name "(" parameters:parameters<param, star_param> ")"
            returns:("->" expression)? ":" body:block => {
            let function = Function { decorators: Vec::new(), is_async, name, parameters, returns, body };
            Stmt::FunctionDef(Box::new(function)).at(span!())
        }
    }

    #[inline]
    is_async -> bool { "async" => true, () => false }

    parameters<Param, StarParam> -> Vec<Node<Parameter<'a>>> {
        parameters:parameter<Param, StarParam>* %% "," => {
            if let Err((why, at)) = checks::parameters(&parameters) { recoverable!(why, at) }
            parameters
        }
    }

    #[name = "a parameter"]
    parameter<Param, StarParam> -> Node<Parameter<'a>> {
        variable:Param default:("=" expression)? => Parameter::Plain(variable, boxed(default)).at(span!()),
        "/" => Parameter::Slash.at(span!()),
        "*" variable:StarParam? => Parameter::Star(variable).at(span!()),
        "**" variable:Param => Parameter::DoubleStar(variable).at(span!()),
    }

    param -> Node<Variable<'a>> {
        name:name annotation:(":" expression)? => Variable { name, annotation: boxed(annotation) }.at(span!()),
    }

    star_param -> Node<Variable<'a>> {
        name:name annotation:(":" star_expression)? => Variable { name, annotation: boxed(annotation) }.at(span!()),
    }

    lambda_param -> Node<Variable<'a>> { name:name => Variable { name, annotation: None }.at(span!()) }

    if_stmt -> Statement<'a> {
        "if" test:named_expression ":" body:block mut others:elif_branch* last:else_branch? => {
            others.extend(last);
            Stmt::If { test: test.into(), body, others }.at(span!())
        }
    }

    elif_branch -> Node<Branch<'a>> {
        "elif" test:named_expression ":" body:block => Branch { test: Some(test), body }.at(span!()),
    }

    else_branch -> Node<Branch<'a>> { body:else_block => Branch { test: None, body }.at(span!()) }

    else_block -> Block<'a> { "else" ":" block }

    while_stmt -> Statement<'a> {
        "while" test:named_expression ":" body:block otherwise:else_block?
            => Stmt::While { test: test.into(), body, otherwise: otherwise.unwrap_or_default() }.at(span!()),
    }

    for_stmt -> Statement<'a> {
        is_async:is_async "for" target:star_targets "in" iterable:star_expressions ":" body:block
            otherwise:else_block? => {
            let otherwise = otherwise.unwrap_or_default();
            Stmt::For(Box::new(For { is_async, target, iterable, body, otherwise })).at(span!())
        }
    }

    // `with (a, b):` has two items, and not one tuple.
    with_stmt -> Statement<'a> {
        #[prefer]
        is_async:is_async "with" "(" items:with_item+ %% "," ")" ":" body:block
            => Stmt::With { is_async, items, body }.at(span!()),
        is_async:is_async "with" items:with_item+ % "," ":" body:block
            => Stmt::With { is_async, items, body }.at(span!()),
    }

    #[lookahead]
    with_item -> Node<WithItem<'a>> {
        manager:expression target:("as" stored<star_target>)? => WithItem { manager, target: boxed(target) }.at(span!()),
    }

    try_stmt -> Statement<'a> {
        "try" ":" body:block finally:finally_block => {
            Stmt::Try(Box::new(Try { body, is_star: false, handlers: Vec::new(), otherwise: Vec::new(), finally }))
                .at(span!())
        }
        "try" ":" body:block (is_star, handlers):handlers otherwise:else_block? finally:finally_block? => {
            let otherwise = otherwise.unwrap_or_default();
            let finally = finally.unwrap_or_default();
            Stmt::Try(Box::new(Try { body, is_star, handlers, otherwise, finally })).at(span!())
        }
    }

    handlers -> (bool, Vec<Node<Handler<'a>>>) {
        handlers:except_block+ => (false, handlers),
        handlers:except_star_block+ => (true, handlers),
    }

    except_block -> Node<Handler<'a>> {
        "except" class:expression name:("as" name)? ":" body:block
            => Handler { class: Some(class), name, body }.at(span!()),
        "except" ":" body:block => Handler { class: None, name: None, body }.at(span!()),
    }

    except_star_block -> Node<Handler<'a>> {
        "except" "*" class:expression name:("as" name)? ":" body:block
            => Handler { class: Some(class), name, body }.at(span!()),
    }

    finally_block -> Block<'a> { "finally" ":" block }

    // The match statement.

    match_stmt -> Statement<'a> {
        "match" subject:(named_expression | bare_tuple<star_named_expression>) ":"
            NEWLINE INDENT cases:case_block+ DEDENT => Stmt::Match { subject: subject.into(), cases }.at(span!()),
    }

    case_block -> Node<Case<'a>> {
        "case" pattern:patterns guard:("if" named_expression)? ":" body:block
            => Case { pattern, guard, body }.at(span!()),
    }

    #[name = "a pattern"]
    patterns -> Node<Pattern<'a>> { pattern, items:open_sequence_pattern => Pattern::Sequence(items).at(span!()) }

    #[name = "a pattern"]
    pattern -> Node<Pattern<'a>> {
        or_pattern,
        inner:or_pattern "as" name:capture_target => Pattern::As(Some(Box::new(inner)), Some(name)).at(span!()),
    }

    or_pattern -> Node<Pattern<'a>> {
        closed_pattern,
        first:closed_pattern others:("|" closed_pattern)+ => Pattern::Or(prepend(first, others)).at(span!()),
    }

    #[name = "a pattern"]
    closed_pattern -> Node<Pattern<'a>> {
        value:literal_expr => Pattern::Value(value).at(span!()),
        value:attr => {
            if let Err((why, at)) = checks::path(&value) { recoverable!(why, at) }
            Pattern::Value(value).at(span!())
        }
        value:singleton => Pattern::Singleton(value).at(span!()),
        name:name => Pattern::As(None, unless_wildcard(name)).at(span!()),
        "(" pattern ")",
        "(" items:open_sequence_pattern? ")" => Pattern::Sequence(items.unwrap_or_default()).at(span!()),
        "[" items:maybe_star_pattern* %% "," "]" => Pattern::Sequence(items).at(span!()),
        "{" items:key_value_pattern* %% "," "}" => Pattern::Mapping { items, rest: None }.at(span!()),
        "{" items:(key_value_pattern+ % "," ",")? "**" rest:capture_target ","? "}"
            => Pattern::Mapping { items: items.unwrap_or_default(), rest: Some(rest) }.at(span!()),
        class:name_or_attr "(" arguments:class_pattern_argument* %% "," ")" => {
            if let Err((why, at)) = checks::class_pattern(&class, &arguments) { recoverable!(why, at) }
            Pattern::Class { class: class.into(), arguments }.at(span!())
        }
    }

    literal_expr -> Expression<'a> {
        strings,
        signed<real_number>,
        signed<imaginary_number>,
        a:signed<real_number> "+" b:imaginary_number => Binary::Add.of(a, b).at(span!()),
        a:signed<real_number> "-" b:imaginary_number => Binary::Sub.of(a, b).at(span!()),
    }

    signed<Number> -> Expression<'a> { Number, "-" number:Number => Unary::USub.of(number).at(span!()) }

    capture_target -> Name<'a> {
        name:name => {
            if name.value == "_" { recoverable!("`_` can't be a target here") }
            name
        }
    }

    attr -> Expression<'a> { value:name_or_attr "." name:name => Expr::Attribute(value.into(), name, Load).at(span!()) }

    name_or_attr -> Expression<'a> { attr, variable }

    open_sequence_pattern -> Vec<Node<Pattern<'a>>> {
        first:maybe_star_pattern "," others:maybe_star_pattern* %% "," => prepend(first, others),
    }

    #[name = "a pattern"]
    maybe_star_pattern -> Node<Pattern<'a>> { pattern, "*" name:name => Pattern::Star(unless_wildcard(name)).at(span!()) }

    key_value_pattern -> (Expression<'a>, Node<Pattern<'a>>) {
        (literal_expr | constant<singleton> | attr) ":" pattern,
    }

    class_pattern_argument -> (Option<Name<'a>>, Node<Pattern<'a>>) {
        pattern:pattern => (None, pattern),
        name:name "=" pattern:pattern => (Some(name), pattern),
    }

    // Targets.

    star_targets -> Expression<'a> { stored<star_target>, stored<bare_tuple<star_target>> }

    #[name = "a target"]
    star_target -> Expression<'a> { primary, starred<primary> }

    stored<Target> -> Expression<'a> {
        mut target:Target => {
            if let Err((why, at)) = checks::target(&mut target, Store) { recoverable!(why, at) }
            target
        }
    }

    #[name = "a target"]
    del_target -> Expression<'a> {
        mut target:primary => {
            if let Err((why, at)) = checks::target(&mut target, Del) { recoverable!(why, at) }
            target
        }
    }

    // Expressions, from the loosest to the tightest.

    #[name = "an expression"]
    star_expressions -> Expression<'a> { star_expression, bare_tuple<star_expression> }

    bare_tuple<Item> -> Expression<'a> {
        first:Item "," others:Item* %% "," => Expr::Tuple(prepend(first, others), Load).at(span!()),
    }

    #[name = "an expression"]
    star_expression -> Expression<'a> { expression, starred<bitwise_or> }

    #[name = "an expression"]
    star_named_expression -> Expression<'a> { named_expression, starred<bitwise_or> }

    starred<Value> -> Expression<'a> { "*" value:Value => Expr::Starred(value.into(), Load).at(span!()) }

    yield_expr -> Expression<'a> {
        "yield" value:star_expressions? => Expr::Yield(boxed(value)).at(span!()),
        "yield" "from" value:expression => Expr::YieldFrom(value.into()).at(span!()),
    }

    #[name = "an expression"]
    named_expression -> Expression<'a> {
        expression,
        name:name ":=" value:expression => {
            let target = Expr::Name(name.value, Store).at(name.span).into();
            Expr::NamedExpr { target, value: value.into() }.at(span!())
        }
    }

    #[name = "an expression"]
    expression -> Expression<'a> {
        disjunction,
        body:disjunction "if" test:disjunction "else" otherwise:expression
            => Expr::IfExp { body: body.into(), test: test.into(), otherwise: otherwise.into() }.at(span!()),
        "lambda" parameters:parameters<lambda_param, lambda_param> ":" body:expression
            => Expr::Lambda { parameters, body: body.into() }.at(span!()),
    }

    #[name = "an expression"]
    disjunction -> Expression<'a> {
        conjunction,
        first:conjunction others:("or" conjunction)+ => Expr::BoolOp(Boolean::Or, prepend(first, others)).at(span!()),
    }

    #[name = "an expression"]
    conjunction -> Expression<'a> {
        inversion,
        first:inversion others:("and" inversion)+ => Expr::BoolOp(Boolean::And, prepend(first, others)).at(span!()),
    }

    #[name = "an expression"]
    inversion -> Expression<'a> { comparison, "not" a:inversion => Unary::Not.of(a).at(span!()) }

    comparison -> Expression<'a> {
        bitwise_or,
        first:bitwise_or others:(compare_op bitwise_or)+ => Expr::Compare(first.into(), others).at(span!()),
    }

    #[name = "an operator"]
    compare_op -> Comparison {
        "==" => Comparison::Eq,
        "!=" => Comparison::NotEq,
        "<=" => Comparison::LtE,
        "<" => Comparison::Lt,
        ">=" => Comparison::GtE,
        ">" => Comparison::Gt,
        "not" "in" => Comparison::NotIn,
        "in" => Comparison::In,
        "is" "not" => Comparison::IsNot,
        "is" => Comparison::Is,
    }

    #[name = "an expression"]
    bitwise_or -> Expression<'a> { bitwise_xor, a:bitwise_or "|" b:bitwise_xor => Binary::BitOr.of(a, b).at(span!()) }

    #[name = "an expression"]
    bitwise_xor -> Expression<'a> { bitwise_and, a:bitwise_xor "^" b:bitwise_and => Binary::BitXor.of(a, b).at(span!()) }

    #[name = "an expression"]
    bitwise_and -> Expression<'a> { shift_expr, a:bitwise_and "&" b:shift_expr => Binary::BitAnd.of(a, b).at(span!()) }

    #[name = "an expression"]
    shift_expr -> Expression<'a> {
        sum,
        a:shift_expr "<<" b:sum => Binary::LShift.of(a, b).at(span!()),
        a:shift_expr ">>" b:sum => Binary::RShift.of(a, b).at(span!()),
    }

    #[name = "an expression"]
    sum -> Expression<'a> {
        term,
        a:sum "+" b:term => Binary::Add.of(a, b).at(span!()),
        a:sum "-" b:term => Binary::Sub.of(a, b).at(span!()),
    }

    #[name = "an expression"]
    term -> Expression<'a> {
        factor,
        a:term "*" b:factor => Binary::Mult.of(a, b).at(span!()),
        a:term "/" b:factor => Binary::Div.of(a, b).at(span!()),
        a:term "//" b:factor => Binary::FloorDiv.of(a, b).at(span!()),
        a:term "%" b:factor => Binary::Mod.of(a, b).at(span!()),
        a:term "@" b:factor => Binary::MatMult.of(a, b).at(span!()),
    }

    #[name = "an expression"]
    factor -> Expression<'a> {
        power,
        "+" a:factor => Unary::UAdd.of(a).at(span!()),
        "-" a:factor => Unary::USub.of(a).at(span!()),
        "~" a:factor => Unary::Invert.of(a).at(span!()),
    }

    power -> Expression<'a> { await_primary, a:await_primary "**" b:factor => Binary::Pow.of(a, b).at(span!()) }

    await_primary -> Expression<'a> { primary, "await" value:primary => Expr::Await(value.into()).at(span!()) }

    #[name = "an expression"]
    primary -> Expression<'a> {
        atom,
        value:primary "." name:name => Expr::Attribute(value.into(), name, Load).at(span!()),
        callee:primary "(" arguments:arguments ")" => Expr::Call(callee.into(), arguments).at(span!()),
        callee:primary only:genexp => Expr::Call(callee.into(), vec![Argument::Positional(only)]).at(span!()),
        value:primary "[" index:slices "]" => Expr::Subscript(value.into(), index.into(), Load).at(span!()),
    }

    arguments -> Vec<Argument<'a>> {
        arguments:argument* %% "," => {
            if let Err((why, at)) = checks::arguments(&arguments) { recoverable!(why, at) }
            arguments
        }
    }

    #[name = "an argument"]
    argument -> Argument<'a> {
        value:named_expression | value:starred<expression> => Argument::Positional(value),
        name:name "=" value:expression => Argument::Keyword((Some(name), value.into()).at(span!())),
        "**" value:expression => Argument::Keyword((None, value.into()).at(span!())),
    }

    #[name = "an index"]
    slices -> Expression<'a> {
        slice,
        only:starred<expression> => Expr::Tuple(vec![only], Load).at(span!()),
        bare_tuple<(slice | starred<expression>)>,
    }

    #[name = "an index"]
    slice -> Expression<'a> {
        named_expression,
        lower:expression? ":" upper:expression? step:(":" expression?)?
            => Expr::Slice { lower: boxed(lower), upper: boxed(upper), step: boxed(step.flatten()) }.at(span!()),
    }

    atom -> Expression<'a> {
        variable,
        constant<singleton>,
        "..." => Expr::Constant(Constant::Ellipsis).at(span!()),
        strings,
        real_number,
        imaginary_number,
        "(" (yield_expr | named_expression) ")",
        tuple,
        genexp,
        "[" items:star_named_expression* %% "," "]" => Expr::List(items, Load).at(span!()),
        "[" item:named_expression clauses:for_if_clause+ "]" => Expr::ListComp(item.into(), clauses).at(span!()),
        "{" items:star_named_expression+ %% "," "}" => Expr::Set(items).at(span!()),
        "{" item:named_expression clauses:for_if_clause+ "}" => Expr::SetComp(item.into(), clauses).at(span!()),
        "{" items:double_starred_kvpair* %% "," "}" => Expr::Dict(items).at(span!()),
        "{" item:kvpair clauses:for_if_clause+ "}" => Expr::DictComp(Box::new(item), clauses).at(span!()),
    }

    tuple -> Expression<'a> {
        "(" ")" => Expr::Tuple(Vec::new(), Load).at(span!()),
        "(" tuple:bare_tuple<star_named_expression> ")" => tuple.value.at(span!()),
    }

    genexp -> Expression<'a> { "(" generator:bare_genexp ")" => generator.value.at(span!()) }

    bare_genexp -> Expression<'a> {
        item:named_expression clauses:for_if_clause+ => Expr::GeneratorExp(item.into(), clauses).at(span!()),
    }

    for_if_clause -> Node<Comprehension<'a>> {
        is_async:is_async "for" target:star_targets "in" iterable:disjunction conditions:("if" disjunction)*
            => Comprehension { is_async, target, iterable, conditions }.at(span!()),
    }

    double_starred_kvpair -> (Option<Expression<'a>>, Expression<'a>) {
        (key, value):kvpair => (Some(key), value),
        "**" mapping:bitwise_or => (None, mapping),
    }

    kvpair -> (Expression<'a>, Expression<'a>) { expression ":" expression }

    variable -> Expression<'a> { name:name => Expr::Name(name.value, Load).at(name.span) }

    // Literals.

    constant<Value> -> Expression<'a> { value:Value => Expr::Constant(value).at(span!()) }

    singleton -> Constant<'a> { "None" => Constant::None, "True" => Constant::Bool(true), "False" => Constant::Bool(false) }

    real_number -> Expression<'a> {
        text:INTEGER => Expr::Constant(literals::integer(text)).at(span!()),
        text:FLOAT => Expr::Constant(Constant::Float(literals::float(text))).at(span!()),
    }

    imaginary_number -> Expression<'a> {
        text:IMAGINARY => Expr::Constant(Constant::Imaginary(literals::float(text))).at(span!()),
    }

    strings -> Expression<'a> {
        string,
        first:string others:string+ => literals::concatenate(first, others)?.at(span!()),
    }

    string -> Expression<'a> { text:STRING => literals::string(text, span!())? }
}

/// The statements of a logical line.
enum Line<'a> {
    One(Statement<'a>),
    Several(Block<'a>),
}

fn flatten(lines: Vec<Line<'_>>) -> Block<'_> {
    let mut block = Vec::with_capacity(lines.len());
    for line in lines {
        match line {
            Line::One(statement) => block.push(statement),
            Line::Several(statements) => block.extend(statements),
        }
    }
    block
}

fn prepend<T>(first: T, mut others: Vec<T>) -> Vec<T> {
    others.insert(0, first);
    others
}

fn boxed(expression: Option<Expression<'_>>) -> Option<Operand<'_>> {
    expression.map(Operand::from)
}

fn unless_wildcard(name: Name<'_>) -> Option<Name<'_>> {
    (name.value != "_").then_some(name)
}
