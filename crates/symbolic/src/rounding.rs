//! A formula's constant factors as a decimal, for when the exact ones tell a reader little.

use crate::written::Node;

/// A whole number below this is read at a glance.
const SHORT: u32 = 1000;

fn factors(node: &Node) -> Vec<Node> {
    match node {
        Node::Product(factors) => factors.clone(),
        _ => vec![node.clone()],
    }
}

/// `None` if its constant factors are short whole numbers.
pub(crate) fn rounded(node: &Node) -> Option<Node> {
    let (top, bottom) = match node {
        Node::Negative(size) => return Some(Node::Negative(Box::new(rounded(size)?))),
        Node::Quotient(top, bottom) => (factors(top), factors(bottom)),
        _ => (factors(node), Vec::new()),
    };
    let [(above, top), (below, bottom)]: [(Vec<Node>, Vec<Node>); 2] =
        [top, bottom].map(|side| side.into_iter().partition(|factor| !factor.value(&[]).is_nan()));
    let is_short = |factor: &Node| matches!(factor, Node::Integer(whole) if *whole < SHORT.into());
    let is_whole = below.is_empty() && matches!(above[..], [Node::Integer(_)]);
    if is_whole || above.iter().chain(&below).all(is_short) {
        return None;
    }
    let value = Node::product(above).value(&[]) / Node::product(below).value(&[]);
    let top = Node::product([Node::Decimal(value.abs())].into_iter().chain(top).collect());
    let size = Node::quotient(top, Node::product(bottom));
    value.is_normal().then(|| if value < 0.0 { Node::Negative(Box::new(size)) } else { size })
}
