use lfa_core::Comparison;
use lfa_core::DEFAULT_LIMIT as LIMIT;
use lfa_core::pushdown::{Acceptance, Pda};
use lfa_core::regular::Automaton;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::write::{self, Notation};
use super::{looks_like, read};
use crate::read::tests::{assert_error, names, read_fa, shapes};
use crate::read::{Language, pda, typeset};

#[track_caller]
fn assert_same(text: &str, expected: impl Into<Language>) {
    let plain = typeset::plain(text).unwrap_or_else(|error| panic!("{text}\n{error}"));
    assert!(looks_like(&plain), "{text}");
    let found = read(&plain).unwrap_or_else(|error| panic!("{text}\n{error:?}"));
    let [found, expected] = [found, expected.into()].map(|it| it.to_grammar(LIMIT).unwrap());
    let comparison = found.compare(&expected, 5, LIMIT).unwrap();
    assert!(
        matches!(comparison, Comparison::Equal | Comparison::EqualUpTo(5)),
        "{text}\n{comparison:?}"
    );
}

#[test]
fn every_form_gives_the_same_finite_automaton() {
    let clean = read_fa("start: p\nfinal: r\np x -> p r\np y -> p\nr y -> r").unwrap();
    for text in [
        "A = {x, y}\nQ = {p, r}\nq0 = p\nF = {r}\nδ = {(p, x, p), (p,x,r),\n (p, y, p), (r, y, r)}",
        "Let M = (Q, Σ, δ, q₀, F), where Σ = {x,y}, q₀ = p and F = {r}.\nδ: Q × Σ → 2^Q\n\
         δ(p, x) = {p, r}, δ(p, y) = p\nδ(r, x) = ∅\nδ(r, y) = {r}",
        "M = ({p, r}, {x, y}, {(p,x,p), (p,x,r), (p,y,p), (r,y,r)}, p, {r})",
        "M = ({x, y}, {p, r}, p, δ, {r})\nδ = {((p,x), {p,r}), ((p,y), p), ((r,y), r)}",
        "Exercise 3\nδ    x      y\n→ p  {p,r}  p\n* r  -      r",
        "     x     y\n*r   ∅     r\n->p  p, r  p",
        "| | State | x | y |\n| --- | --- | --- | --- |\n| → | p | p, r | p |\n| \\* | r | | r |",
        "start: p\nfinal: r\nstate\tx\ty\np\t{p, r}\tp\nr\t\tr",
        "q0 = p\nF = {r}\nstate x y state x y\np {p,r} p r {} r",
        "$$q_0 = p$$\n$$F = \\{r\\}$$\n$$\\begin{array}{c|cc}\nx & y \\\\\n\\hline\n\
         p & \\{p, r\\} & p \\\\\nr & \\emptyset & r\n\\end{array}$$",
        "δ | x y\n--+----\n→{p} | {p,r} {p}\n*{p,r} | {p,r} {p,r}",
    ] {
        assert_same(text, clean.clone());
    }
}

#[test]
fn every_form_gives_the_same_pushdown_automaton() {
    let clean =
        "start: p\nstack: z\np x z -> p x z\np x x -> p x x\np y x -> q\nq y x -> q\nq ε z -> q";
    for text in [
        "qI = p, zI = z\nδ(p, z, x) = {(p, xz)}\nδ(p, x, x) = {(p, xx)}\nδ(p, x, y) = {(q, λ)}\n\
         δ(q, x, y) = {(q, λ)}\nδ(q, z, λ) = {(q, λ)}",
        "q0 = p\nZ0 = z\nδ(p, x, z) = (p, x z)\nδ(p, x, x) = (p, xx)\nδ(p, y, x) = (q, ε)\n\
         δ(q, y, x) = (q, ε)\nδ(q, ε, z) = (q, ε)",
        "qI = p, zI = z, F = ∅\nδ x y λ\np, z p, xz - -\np, x p, xx q, λ -\nq, x - q, λ -\nq, z - - q, λ",
        "qI = p, zI = z\nδ\tx\ty\tλ\np, z\tp, xz\np, x\tp, xx\tq, λ\nq, x\t\tq, λ\nq, z\t\t\tq, λ",
    ] {
        assert_same(text, pda::read(clean).unwrap());
    }
}

#[test]
fn errors_name_the_place_and_the_cause() {
    for (text, place, cause) in [
        ("F = {p}\nδ = {(p, x, p)}", None, "no initial state"),
        ("q0 = p\nδ = {(p, x, p)}", None, "no state is final"),
        ("Q = {p}\nq0 = p\nF = ∅\nδ = {(p, x, r)}", Some("r)}"), "`r` is not in the set of states"),
        ("A = {x}\nq0 = p\nF = ∅\nδ(p, y ) = p", Some("y"), "not in the alphabet"),
        ("q0 = p\nF = { f }\nδ = {(p, x, p)}", Some("f"), "not a state"),
        ("q0 = p\nδ = {(p, x, p), p, y, p)}", Some("p)}"), "closes nothing"),
        ("q0 = p\nδ = { (p, x, p)", Some("{"), "`}` is missing"),
        ("q0 = p\nF = ∅\nF = {p}", Some("F"), "twice"),
        ("δ x y\n→ p p\n* r r r", Some("→ p p"), "empty cell"),
        ("q0 = p\nδ(p, x, z) = (p, z)", None, "no initial stack symbol"),
        ("q0 = p\nz0 = z\nδ(p, x, z) = (p, zw )", Some("zw"), "`w` begins with no stack symbol"),
    ] {
        assert_error(text, read(text), place, cause);
    }
    assert!(looks_like("x\ty\np\tp\tr\nr\tr\tp"));
    assert!(!looks_like("G = (T, N, P, S)\nT = {a}\nS -> a"));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn what_is_printed_reads_back(states in names(), symbols in names(), shapes in shapes()) {
        let state = |at: usize| &*states[at % 4];
        let symbol = |&at: &usize| &*symbols[at % 4];
        let acceptance = [Acceptance::EmptyStack, Acceptance::FinalState, Acceptance::Both][shapes.len() % 3];
        let mut finite = Automaton::new(state(0));
        let mut pushdown = Pda::new(state(0), &[symbol(&0)], acceptance);
        for shape in &shapes {
            let read = symbols.get(shape[1]).map(String::as_str);
            let stack = Vec::from_iter(shape[3..].iter().map(symbol));
            let (pop, push) = stack.split_at(stack.len() / 2);
            finite.add_transition(state(shape[0]), read, state(shape[2]));
            pushdown.add_transition(state(shape[0]), read, pop, state(shape[2]), push);
        }
        finite.add_final(state(1));
        pushdown.add_final(state(1));
        for notation in [Notation::Tuple, Notation::Table] {
            assert_same(&write::finite(&finite, notation), finite.clone());
            assert_same(&write::pushdown(&pushdown, notation), pushdown.clone());
        }
    }
}
