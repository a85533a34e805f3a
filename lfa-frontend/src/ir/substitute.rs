//! Writes a production of one rule out in a production that uses the rule.

use lfa_theory::light::Gather;

use crate::ir::{Computed, ComputedKind, Module, Outcome, Production, Value};

/// `user` with the elements of `body` for its element at `position`. If `body` has an action, that
/// runs before all that `user` computes already, so the positions are to be taken from the right.
///
/// With `a → x:b c` and `b → "(" y:d ")" => f(y)`, this gives `a → "(" d ")" c`, which computes
/// `f` of its second element, and binds `x` to that.
pub fn substitute(
    module: &Module,
    user: &Production,
    position: usize,
    body: &Production,
) -> Production {
    let length = body.elements.len();
    let mut inner = body.clone();
    inner.replace_leaves(&|leaf| leaf.move_elements(&|at| position + at));
    let mut computed = inner.computed;
    for Computed { elements, .. } in &mut computed {
        *elements = position + elements.start..position + elements.end;
    }
    let value = match inner.outcome {
        Outcome::Default(value) => value,
        Outcome::Action(action) => {
            let labels = inner.bindings.into_iter().map(|binding| binding.value).gather();
            let kind = ComputedKind::Action(action, labels);
            computed.push(Computed { elements: position..position + length, kind });
            Value::Computed(computed.len() - 1)
        }
    };

    let moved = |at: usize| if at > position { at + length - 1 } else { at };
    let mut variant = user.clone();
    variant.elements.splice(position..=position, inner.elements);
    variant.replace_leaves(&|leaf| match *leaf {
        Value::Element(at) if at == position => value.clone(),
        Value::Computed(index) => Value::Computed(computed.len() + index),
        _ => leaf.move_elements(&moved),
    });
    for binding in &mut variant.bindings {
        binding.after = moved(binding.after);
    }
    for Computed { elements, .. } in &mut variant.computed {
        *elements = moved(elements.start)..moved(elements.end);
    }
    variant.computed.splice(0..0, computed);
    variant.preferred += body.preferred;
    // A `#[prec]` stands in for its alternative's last token, so a later token comes first.
    if user.level.is_none() && module.last_token(&user.elements[position + 1..]).is_none() {
        variant.level = body.level;
    }
    variant
}

/// Each way to write out the rules at some positions of `user`, given each one's productions. The
/// positions are in increasing order.
pub fn variants(
    module: &Module,
    user: &Production,
    chosen: &[(usize, Vec<&Production>)],
) -> Vec<Production> {
    let mut variants = vec![user.clone()];
    for (position, bodies) in chosen.iter().rev() {
        let mut longer = Vec::new();
        for body in bodies {
            for variant in &variants {
                longer.push(substitute(module, variant, *position, body));
            }
        }
        variants = longer;
    }
    variants
}
