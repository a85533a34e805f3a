//! Holds rewritten grammars against Earley's parser and, with precedence, against the LR(1) tables.

use lfa_theory::grammar::{Associativity, Earley, Label, Level, Precedence, Tree};
use lfa_theory::lr::Method;
use lfa_theory::testing::{self, Random, Size};

use super::*;

fn rewrite(
    grammar: &Grammar,
    precedence: &Precedence,
    strict: bool,
) -> (Table, Result<Plan, Vec<Conflict>>) {
    let table = Table::build(grammar, precedence, Method::Lr1, 10_000).unwrap();
    let shapes = &grammar.rules().map(|_| Shape::Written).collect();
    let lookahead = &IdSet::new();
    let source =
        Source { grammar, shapes, table: &table, lookahead, strict, first_conflict_only: false };
    let plan = plan(source);
    (table, plan)
}

/// The productions that the plan reduces, in order, or the position of the token that it refuses.
/// It checks that each node and reduction finds the symbols that it expects on the stack.
fn run(grammar: &Grammar, plan: &Plan, word: &[TerminalId]) -> Result<Vec<ProductionId>, usize> {
    enum Task {
        Enter(NodeId, usize),
        Do(PlanStep),
    }
    let (mut at, mut stack, mut reduced) = (0, Vec::new(), Vec::new());
    let mut tasks = vec![Task::Enter(plan.starts[&grammar.starts()[0]], 0)];
    while let Some(task) = tasks.pop() {
        let next = word.get(at).copied().unwrap_or(TerminalId::END);
        match task {
            Task::Enter(node, context) | Task::Do(PlanStep::Call { node, context }) => {
                let node = &plan.nodes[node];
                assert!(stack.ends_with(&node.inputs));
                let choice = if node.decides() {
                    node.choose(next, &plan.contexts[node.rule][context])
                } else {
                    Some(0)
                };
                let arm = &node.arms[choice.ok_or(at)?];
                tasks.extend(arm.next.map(|next| Task::Enter(next, context)));
                tasks.extend(arm.steps.iter().rev().map(|&step| Task::Do(step)));
            }
            Task::Do(PlanStep::Token(terminal)) if terminal == next => {
                stack.push(Symbol::Terminal(terminal));
                at += 1;
            }
            Task::Do(PlanStep::Token(_)) => return Err(at),
            Task::Do(PlanStep::Reduce(id)) => {
                let production = &grammar.productions()[id];
                assert_eq!(stack.split_off(stack.len() - production.body.len()), production.body);
                stack.push(Symbol::Rule(production.head));
                reduced.push(id);
            }
        }
    }
    if at == word.len() { Ok(reduced) } else { Err(at) }
}

fn reductions(tree: &Tree) -> Vec<ProductionId> {
    let production =
        |label| if let Label::Branch(production) = label { Some(production) } else { None };
    tree.root().postorder().filter_map(production).collect()
}

fn words(random: &mut Random, grammar: &Grammar) -> Vec<Vec<TerminalId>> {
    let start = grammar.starts()[0];
    (0..8)
        .flat_map(|size| {
            [
                random.sentence(grammar, start, size * 2),
                random.near_sentence(grammar, start, size * 2),
            ]
        })
        .collect()
}

/// Whether the grammar has a plan. If so, it parses as the LR(1) table does.
fn agrees_with_table(random: &mut Random, grammar: &Grammar, precedence: &Precedence) -> bool {
    let (table, Ok(plan)) = rewrite(grammar, precedence, false) else { return false };
    if !table.conflicts().is_empty() {
        return false;
    }
    let climbing = climb_ladders(grammar, plan.clone());
    for word in words(random, grammar) {
        let expected = testing::parse(grammar, &table, grammar.starts()[0], &word)
            .map(|tree| reductions(&tree));
        assert_eq!(run(grammar, &climbing, &word), expected, "{}", testing::show(grammar));
        assert_eq!(
            run(grammar, &plan, &word),
            expected,
            "{}\n{precedence:?}\n{word:?}",
            testing::show(grammar)
        );
    }
    true
}

fn cases(default: u64) -> u64 {
    std::env::var("LFA_CASES").map_or(default, |cases| cases.parse().unwrap())
}

#[test]
fn a_rewritten_grammar_gives_earleys_trees_and_errors() {
    let mut rewritten = 0;
    for seed in 0..cases(2000) {
        let random = &mut Random::new(seed);
        let grammar = random.grammar(Size::SMALL);
        let (table, Ok(plan)) = rewrite(&grammar, &Precedence::default(), false) else { continue };
        assert!(table.conflicts().is_empty(), "{}", testing::show(&grammar));
        rewritten += usize::from(!lfa_theory::ll::Table::build(&grammar).conflicts().is_empty());
        for word in words(random, &grammar) {
            let earley = Earley::parse(&grammar, grammar.starts()[0], &word, 1_000_000).unwrap();
            let expected = match &earley.trees().unwrap()[..] {
                [] => Err(earley.viable()),
                [tree] => Ok(reductions(tree)),
                _ => panic!("an ambiguous grammar has a plan: {}", testing::show(&grammar)),
            };
            assert_eq!(
                run(&grammar, &plan, &word),
                expected,
                "{}\n{word:?}",
                testing::show(&grammar)
            );
        }
    }
    assert!(rewritten > 100, "only {rewritten} grammars needed rewriting");
}

#[test]
fn strict_is_the_textbook_test() {
    for seed in 0..cases(2000) {
        let grammar = Random::new(seed).grammar(Size::SMALL);
        let is_ll1 = lfa_theory::ll::Table::build(&grammar).conflicts().is_empty();
        assert_eq!(
            rewrite(&grammar, &Precedence::default(), true).1.is_ok(),
            is_ll1,
            "{}",
            testing::show(&grammar)
        );
    }
}

#[test]
fn precedence_settles_random_grammars_as_in_the_lr_tables() {
    let taken = (0..cases(2500)).filter(|&seed| {
        let random = &mut Random::new(seed);
        let grammar = random.grammar(Size::SMALL);
        let precedence = random.precedence(&grammar);
        agrees_with_table(random, &grammar, &precedence)
            && rewrite(&grammar, &Precedence::default(), false).1.is_err()
    });
    assert!(taken.count() > 30);
}

#[test]
fn every_operator_table_has_a_plan() {
    let forms = [
        "E+E", "E*E", "E^E", "E<E", "+E", "~E", "E!", "E?E:E", "E[E]", "E(E)", "iEtE", "iEtEeE",
        "U",
    ];
    for seed in 0..cases(250) {
        let random = &mut Random::new(seed);
        let chosen: Vec<_> =
            forms.iter().filter(|_| random.below(2) == 0).copied().chain(["n", "(E)"]).collect();
        let has_other_rule = chosen.contains(&"U");
        let text = format!("E→{}{}", chosen.join("|"), if has_other_rule { "; U→-E" } else { "" });
        let grammar = testing::grammar(&text);
        let kinds = [Associativity::Left, Associativity::Right, Associativity::NonAssociative];
        let levels: Vec<_> =
            (0..4).map(|rank| Level { rank, associativity: kinds[random.below(3)] }).collect();
        let mut precedence = Precedence::default();
        precedence.terminals.extend(
            grammar.terminals().skip(1).map(|terminal| (terminal, levels[random.below(4)])),
        );
        precedence.productions.extend(
            grammar.productions().ids().map(|production| (production, levels[random.below(4)])),
        );
        // An else that goes to the farthest if depends on the caller, and has no plan.
        let tightest = Level { rank: 4, associativity: Associativity::Left };
        precedence
            .terminals
            .extend(grammar.terminal_named("e").map(|dangling| (dangling, tightest)));
        assert!(agrees_with_table(random, &grammar, &precedence), "{text}\n{precedence:?}");
    }
}

#[test]
fn prefixes_are_factored_through_rules_and_loops() {
    let grammars = [
        "S→L=R|R; L→*R|i; R→L",
        "E→XT; X→ε|E+; T→a|(E)",
        "S→[L]|[L,]; L→x|L,x",
        "S→V=P|C; P→V|C|(P); V→n|P.n; C→P()",
        "S→Ax|By; A→a|Aa; B→b|Bb|ac",
        // Unfolding `E` for more than `n` would meet the clash in `A` again, for ever.
        "N→n=E|E; E→A|E+A; A→n|{N}|{E:E}",
    ];
    for text in grammars {
        assert!(
            agrees_with_table(&mut Random::new(1), &testing::grammar(text), &Precedence::default()),
            "{text}"
        );
    }
}

/// `named { NAME ":=" e0, e0 }`, with `e0 { e1, e1 ("op0" e1)+ }` and so on.
fn ladder(levels: usize) -> Grammar {
    let mut grammar = Grammar::new();
    let [name, assign, open, close] = ["n", ":=", "(", ")"].map(|it| grammar.add_terminal(it));
    let named = grammar.add_rule("named");
    let mut operand = grammar.add_rule("atom");
    grammar.add_production(operand, vec![name.into()]);
    grammar.add_production(operand, vec![open.into(), named.into(), close.into()]);
    for level in 0..levels {
        let operator = grammar.add_terminal(format!("op{level}"));
        let list = grammar.add_rule(format!("list{level}"));
        grammar.add_production(list, vec![operator.into(), operand.into()]);
        grammar.add_production(list, vec![list.into(), operator.into(), operand.into()]);
        let rule = grammar.add_rule(format!("e{level}"));
        grammar.add_production(rule, vec![operand.into()]);
        grammar.add_production(rule, vec![operand.into(), list.into()]);
        operand = rule;
    }
    grammar.add_production(named, vec![name.into(), assign.into(), operand.into()]);
    grammar.add_production(named, vec![operand.into()]);
    grammar.add_start(named);
    grammar
}

#[test]
fn a_ladder_of_precedence_levels_is_factored_in_linear_size() {
    assert!(agrees_with_table(&mut Random::new(1), &ladder(20), &Precedence::default()));
    let size =
        |levels| rewrite(&ladder(levels), &Precedence::default(), false).1.unwrap().nodes.len();
    assert!(size(40) <= 2 * size(20));
}

#[test]
fn random_ladders_are_climbed() {
    // `X` is the level itself, `Y` the next, and `o` its operator.
    let forms = ["Y|XoY", "Y|YoX", "Y|oX", "Y|Xo", "Y|YoY", "Y", "Y|X[S]o"];
    let mut climbed = 0;
    for seed in 0..cases(60) {
        let random = &mut Random::new(seed);
        let mut text = String::from("S→A|n=A");
        let levels = &b"ABCDEFGH"[..5 + random.below(4)];
        for (index, &level) in levels.iter().enumerate() {
            let next = levels.get(index + 1).map_or('Z', |&next| next.into());
            // Only one level may have brackets.
            let form = forms[random.below(if index == 2 { 7 } else { 6 })];
            let form =
                form.replace('X', &char::from(level).to_string()).replace('Y', &next.to_string());
            let operator = char::from(level.to_ascii_lowercase());
            text +=
                &format!("; {}→{}", char::from(level), form.replace('o', &operator.to_string()));
        }
        let grammar = testing::grammar(&format!("{text}; Z→n|x|y|z|(S)|<A>"));
        assert!(agrees_with_table(random, &grammar, &Precedence::default()), "{text}");
        let plan = rewrite(&grammar, &Precedence::default(), false).1.unwrap();
        let size = plan.nodes.len();
        climbed += u64::from(climb_ladders(&grammar, plan).nodes.len() > size);
    }
    assert!(climbed > cases(60) / 2, "only {climbed} ladders have shortcuts");
}

#[test]
fn a_prefix_that_reaches_the_bound_is_not_blamed_on_nesting() {
    let mut grammar = testing::grammar("S→ab|W; W→a");
    let wide = grammar.rule_named("W").unwrap();
    for index in 0..2_000 {
        let terminal = grammar.add_terminal(format!("t{index}"));
        grammar.add_production(wide, vec![terminal.into()]);
    }
    let conflicts = rewrite(&grammar, &Precedence::default(), false).1.err().unwrap();
    assert_eq!(conflicts[0].obstacle, Obstacle::LargePrefix);
}

#[test]
fn a_conflict_says_why_rewriting_cannot_help() {
    let cases = [
        ("S→A|B; A→aAb|c; B→aBd|e", false, ConflictKind::FirstFirst, Obstacle::EndlessPrefix),
        ("S→NSx|y; N→ε|n", false, ConflictKind::LeftRecursion, Obstacle::HiddenRecursion),
        ("S→icS|icSeS|a", false, ConflictKind::FirstFollow, Obstacle::Unsettled),
        ("E→E+E|a", false, ConflictKind::FirstFollow, Obstacle::Unsettled),
        ("E→E+a|a", true, ConflictKind::LeftRecursion, Obstacle::Strict),
        ("S→ab|ac", true, ConflictKind::FirstFirst, Obstacle::Strict),
    ];
    for (text, strict, kind, obstacle) in cases {
        let conflicts =
            rewrite(&testing::grammar(text), &Precedence::default(), strict).1.err().unwrap();
        let found: Vec<_> =
            conflicts.iter().map(|conflict| (conflict.kind, conflict.obstacle)).collect();
        assert_eq!(found, [(kind, obstacle)], "{text}");
    }
}

#[test]
fn a_group_of_rules_too_large_to_transform_is_refused() {
    let mut grammar = Grammar::new();
    let rules: Vec<_> = (0..200).map(|index| grammar.add_rule(format!("R{index}"))).collect();
    for (index, &rule) in rules.iter().enumerate() {
        let (terminal, next) =
            (grammar.add_terminal(format!("t{index}")), rules[(index + 1) % rules.len()]);
        grammar.add_production(rule, vec![next.into(), terminal.into()]);
        grammar.add_start(rule);
    }
    let last = grammar.add_terminal("x");
    grammar.add_production(rules[0], vec![last.into()]);
    let conflicts = rewrite(&grammar, &Precedence::default(), false).1.err().unwrap();
    assert_eq!(conflicts[0].obstacle, Obstacle::TooLarge);
}
