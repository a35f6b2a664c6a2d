//! Elements that were typed twice.

use hashbrown::HashMap;
use rayon::prelude::*;

use super::{at_element, for_each_place};
use crate::diagnostic::wording::{listing, shorten};
use crate::{Body, Diagnostic, ElementRef, Model, Space};

pub(super) fn warnings(model: &Model) -> Vec<Diagnostic> {
    let mut keys: Vec<u64> = model.segments().map(key).collect();
    keys.par_sort_unstable();
    let repeated = keys.windows(2).filter(|pair| pair[0] == pair[1]);
    let mut sharing: HashMap<u64, Vec<ElementRef<'_>>> =
        repeated.map(|pair| (pair[0], Vec::new())).collect();
    if sharing.is_empty() {
        return Vec::new();
    }
    let mut pairs = Vec::new();
    for element in model.segments() {
        /// Comparing with more would make a heap of springs between two nodes quadratic.
        const MOST_COMPARED: usize = 8;
        let Some(earlier) = sharing.get_mut(&key(element)) else { continue };
        let twin = earlier
            .iter()
            .take(MOST_COMPARED)
            .find(|other| doubles(element, **other, model.space()));
        pairs.extend(twin.map(|twin| [*twin, element]));
        earlier.push(element);
    }
    pairs.dedup_by_key(|pair| pair.map(ElementRef::index));
    for_each_place(&pairs, |[first, second]| {
        let nodes: Vec<String> = first.nodes().map(|node| node.id().to_owned()).collect();
        let message = format!(
            "elements {} and {} both join {}, so their stiffnesses and weights add up",
            shorten(first.id()),
            shorten(second.id()),
            listing("node", &nodes)
        );
        let hint =
            "remove one; for members side by side, give one element the sum of their sections";
        at_element(Diagnostic::new("duplicate-element", message).with_hint(hint), *second)
            .with_nodes(nodes)
    })
}

/// Its lowest and highest nodes, packed into one number. Elements on the same nodes share it.
#[inline]
fn key(element: ElementRef<'_>) -> u64 {
    let nodes = element.node_indices().iter().map(|node| u64::from(*node));
    nodes.clone().min().unwrap_or(0) << 32 | nodes.max().unwrap_or(0)
}

fn doubles(a: ElementRef<'_>, b: ElementRef<'_>, space: Space) -> bool {
    let (nodes, others) = (a.node_indices(), b.node_indices());
    if nodes.len() != others.len() || !nodes.iter().all(|node| others.contains(node)) {
        return false;
    }
    match (a.body(), b.body()) {
        (Body::Line(line), Body::Line(other)) => {
            let [i, j] = other.arms;
            let lie_alike = line.arms == if nodes[0] == others[0] { [i, j] } else { [j, i] };
            // On a line, unlike members side by side are a composite bar or beam.
            lie_alike && (space != Space::Line || a.terms() == b.terms())
        }
        (Body::Curve(curve), Body::Curve(_)) => {
            let middle = |element: ElementRef<'_>| {
                let offset = element.station(element.extent().end / 2.0)?.offset;
                Some(crate::vector::add(element.first_node().position(), offset))
            };
            let gap = middle(a).zip(middle(b)).map(|(a, b)| crate::vector::distance(a, b));
            gap.is_some_and(|gap| gap <= crate::model::mesh::NEAR * curve.length)
        }
        (Body::Outline, Body::Outline) => a.kind().name == b.kind().name && nodes.len() > 2,
        // Springs in parallel are a textbook's staple.
        _ => false,
    }
}
