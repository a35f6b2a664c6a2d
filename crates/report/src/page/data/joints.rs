//! Hinges, releases and ties, which `assets/joints.js` draws.

use gusset_core::{Body, Direction, Directions, Line, Model, Tie};
use serde::Serialize;
use serde_json::{Value, json};

use super::{Packed, Palette};

/// How one end of a member differs from a rigid joint.
#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "camelCase")]
struct Release {
    is_hinged: bool,
    is_part_hinged: bool,
    twists: bool,
    slides: bool,
    is_sprung: bool,
    words: String,
}

fn names(directions: Directions) -> String {
    directions.iter().map(Direction::name).collect::<Vec<_>>().join(" ")
}

impl Release {
    /// That of an `end` with these local `directions`, if it has any.
    fn of(line: &Line, end: usize, directions: Directions) -> Option<Self> {
        let (released, sprung) = (line.released[end] & directions, line.sprung[end] & directions);
        if (released | sprung).is_empty() {
            return None;
        }
        let is_hinged = !(released & Directions::BENDING).is_empty();
        let parts = [("released", released), ("on springs", sprung)].into_iter();
        let words: Vec<String> = parts
            .filter(|(_, directions)| !directions.is_empty())
            .map(|(how, directions)| format!("{how} in {}", names(directions)))
            .collect();
        Some(Self {
            is_hinged,
            is_part_hinged: is_hinged
                && !((directions - released) & Directions::BENDING).is_empty(),
            twists: released.contains(Direction::Rx),
            slides: !(released & Directions::TRANSLATIONS).is_empty(),
            is_sprung: !sprung.is_empty(),
            words: words.join("; "),
        })
    }
}

/// The nodes at which every member is hinged, so that one pin stands for all the hinges.
fn pins(model: &Model) -> Vec<usize> {
    let mut is_pin: Vec<Option<bool>> = vec![None; model.nodes().len()];
    for segment in model.segments() {
        let body = segment.body();
        for (end, node) in segment.nodes().enumerate() {
            let bending = segment.local_directions(end) & Directions::BENDING;
            let is_hinged = match body {
                Body::Line(line) => {
                    let is_at_node =
                        line.arms[end] == [0.0; 3] || node.is_hinge() && segment.is_segment();
                    is_at_node && (node.is_hinge() || (bending - line.released[end]).is_empty())
                }
                Body::Curve(_) => node.is_hinge() || bending.is_empty(),
                _ => continue,
            };
            *is_pin[node.index()].get_or_insert(true) &= is_hinged;
        }
    }
    (0..is_pin.len()).filter(|node| is_pin[*node] == Some(true)).collect()
}

/// The pins, and the releases at the ends of members.
pub(super) fn of(model: &Model) -> Value {
    let (mut ends, mut releases) = (Vec::new(), Vec::new());
    for element in model.elements() {
        let Body::Line(line) = element.body() else { continue };
        for end in 0..2 {
            if let Some(release) = Release::of(&line, end, element.local_directions(end)) {
                ends.push(2 * element.index() + end);
                releases.push(release);
            }
        }
    }
    let Palette { distinct, of } = releases.into_iter().collect();
    json!({
        "pins": Packed::indices(&pins(model)),
        "ends": Packed::indices(&ends),
        "distinct": distinct,
        "of": Packed::indices(&of),
    })
}

/// The constraints.
pub(super) fn ties(model: &Model) -> Value {
    let ties = model.constraints().iter().map(|constraint| {
        let (tie, words) = match constraint.tie {
            Tie::Rigid => ("rigid", "A thick amber line is a rigid tie".to_owned()),
            Tie::Diaphragm => (
                "diaphragm",
                "Amber shading is a rigid diaphragm, through the ringed nodes".to_owned(),
            ),
            Tie::Equal(directions) => {
                ("equal", format!("A dashed amber line ties {}", names(directions)))
            }
            _ => ("equal", "A dashed amber line is a tie".to_owned()),
        };
        json!({ "tie": tie, "words": words, "nodes": Packed::indices(&constraint.nodes) })
    });
    ties.collect()
}
