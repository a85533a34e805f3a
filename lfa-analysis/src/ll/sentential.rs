//! Sets of sentential forms with markers: what is left to do on the ways through a rule.
//!
//! A set is a node of a trie whose equal subtries are shared, so equal sets have equal numbers. That
//! keeps a ladder of precedence levels small. Each level of `e0 { e1, e1 ("+" e1)+ }` doubles the
//! forms when it is unfolded, but adds only a few nodes.

use lfa_theory::grammar::{ProductionId, TerminalId, TerminalSet};
use lfa_theory::light::{Gather, HashMap, Order};
use lfa_theory::{IdSet, IdVec};

use super::left_corner::GoalId;

lfa_theory::id_type! {
    /// A set of forms that isn't empty.
    pub FormsId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    Token(TerminalId),
    Goal(GoalId),
    /// The marker at the end of a production.
    Reduce(ProductionId),
}

/// The forms of a set that have one head: that head, and what follows it in them. The empty form
/// has the edge [`Forms::END`].
pub type Edge = (Option<Item>, FormsId);

/// What is known of the words that some forms or a goal derive.
#[derive(Clone, Default)]
pub struct Words {
    pub first: TerminalSet,
    pub nullable: bool,
}

struct Set {
    /// In the order of their heads.
    edges: Vec<Edge>,
    words: Words,
    has_one_form: bool,
    /// See [`Forms::open_productions`].
    open: Option<Vec<IdSet<ProductionId>>>,
}

pub struct Forms {
    sets: IdVec<FormsId, Set>,
    known: HashMap<Vec<Edge>, FormsId>,
    unions: HashMap<Vec<FormsId>, FormsId>,
    goal_words: IdVec<GoalId, Words>,
}

impl Forms {
    /// The set that has only the empty form.
    pub const EMPTY: FormsId = FormsId(0);
    pub const END: Edge = (None, Self::EMPTY);

    pub fn new(goal_words: IdVec<GoalId, Words>) -> Self {
        let mut forms =
            Self { sets: IdVec::new(), known: HashMap::new(), unions: HashMap::new(), goal_words };
        forms.set(vec![Self::END]);
        forms
    }

    /// `items`, then each form of `rest`.
    pub fn prepend(&mut self, items: &[Item], mut rest: FormsId) -> FormsId {
        for &item in items.iter().rev() {
            rest = self.set(vec![(Some(item), rest)]);
        }
        rest
    }

    /// The set with these edges, which are in the order of their heads.
    pub fn set(&mut self, edges: Vec<Edge>) -> FormsId {
        if let Some(&known) = self.known.get(&edges) {
            return known;
        }
        let mut words = Words::default();
        for &edge in &edges {
            let own = self.edge_words(edge);
            words.first.union_with(&own.first);
            words.nullable |= own.nullable;
        }
        let has_one_form = match edges[..] {
            [(head, rest)] => head.is_none() || self.sets[rest].has_one_form,
            _ => false,
        };
        let id = self.sets.push(Set { edges: edges.clone(), words, has_one_form, open: None });
        self.known.insert(edges, id);
        id
    }

    /// All the forms of `sets`, of which there is at least one.
    pub fn union(&mut self, mut sets: Vec<FormsId>) -> FormsId {
        sets.order();
        sets.dedup();
        // A union waits here for those of its subtries: a common prefix can be long.
        let mut pending = vec![sets.clone()];
        loop {
            if let Some(union) = self.known_union(&sets) {
                return union;
            }
            let waiting = pending.len() - 1;
            let mut all = Vec::new();
            for &set in &pending[waiting] {
                all.extend_from_slice(self.edges(set));
            }
            all.order();
            all.dedup();
            let mut edges = Vec::new();
            for alike in all.chunk_by(|one, other| one.0 == other.0) {
                let rests = alike.iter().map(|edge| edge.1).gather::<Vec<_>>();
                match self.known_union(&rests) {
                    Some(rest) => edges.push((alike[0].0, rest)),
                    None => pending.push(rests),
                }
            }
            if pending.len() == waiting + 1 {
                let union = self.set(edges);
                self.unions.insert(pending.swap_remove(waiting), union);
            }
        }
    }

    pub fn edges(&self, set: FormsId) -> &[Edge] {
        &self.sets[set].edges
    }

    pub fn words(&self, set: FormsId) -> &Words {
        &self.sets[set].words
    }

    pub fn has_one_form(&self, set: FormsId) -> bool {
        self.sets[set].has_one_form
    }

    pub fn edge_words(&self, (head, rest): Edge) -> Words {
        match head {
            None => Words { first: TerminalSet::new(), nullable: true },
            Some(Item::Token(terminal)) => {
                Words { first: TerminalSet::from_iter([terminal]), nullable: false }
            }
            Some(Item::Reduce(_)) => self.words(rest).clone(),
            Some(Item::Goal(goal)) => {
                let mut words = self.goal_words[goal].clone();
                if words.nullable {
                    words.first.union_with(&self.words(rest).first);
                    words.nullable = self.words(rest).nullable;
                }
                words
            }
        }
    }

    /// One form of `set`, and not the empty one if there is another.
    pub fn any_form(&self, mut set: FormsId) -> Vec<Item> {
        let mut items = Vec::new();
        while let Some(&(Some(item), rest)) = self.edges(set).last() {
            items.push(item);
            set = rest;
        }
        items
    }

    /// `set` and its subtries, each after its own subtries.
    pub fn subtries(&self, set: FormsId) -> IdSet<FormsId> {
        self.subtries_until(set, &|_| false)
    }

    /// The innermost production that each form behind `edges` is in.
    pub fn innermost(&self, mut edges: Vec<Edge>) -> Vec<ProductionId> {
        let mut productions = IdSet::new();
        let mut seen = IdSet::new();
        while let Some((head, rest)) = edges.pop() {
            match head {
                Some(Item::Reduce(production)) => _ = productions.insert(production),
                _ if seen.insert(rest) => edges.extend_from_slice(self.edges(rest)),
                _ => {}
            }
        }
        productions.iter().gather()
    }

    /// The productions that some form of `set` completes at least once, those that one completes at
    /// least twice, and so on.
    pub fn open_productions(&mut self, set: FormsId) -> &[IdSet<ProductionId>] {
        for id in self.subtries_until(set, &|set| set.open.is_some()).iter() {
            let mut open: Vec<IdSet<ProductionId>> = Vec::new();
            for &(head, rest) in self.edges(id) {
                let below = self.sets[rest].open.as_deref().unwrap_or_default();
                open.resize(open.len().max(below.len()), IdSet::new());
                for (times, productions) in below.iter().enumerate() {
                    open[times].union_with(productions);
                }
                if let Some(Item::Reduce(production)) = head {
                    let times = below.partition_point(|known| known.contains(production));
                    open.resize(open.len().max(times + 1), IdSet::new());
                    open[times].insert(production);
                }
            }
            self.sets[id].open = Some(open);
        }
        self.sets[set].open.as_deref().unwrap_or_default()
    }

    fn subtries_until(&self, set: FormsId, is_left_out: &dyn Fn(&Set) -> bool) -> IdSet<FormsId> {
        let mut found = IdSet::new();
        let mut unvisited = vec![set];
        while let Some(set) = unvisited.pop() {
            if !is_left_out(&self.sets[set]) && found.insert(set) {
                for &(_, rest) in self.edges(set) {
                    unvisited.push(rest);
                }
            }
        }
        found
    }

    /// `sets` are sorted.
    fn known_union(&self, sets: &[FormsId]) -> Option<FormsId> {
        if let [only] = sets { Some(*only) } else { self.unions.get(sets).copied() }
    }
}
