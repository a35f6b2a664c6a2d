//! Elements coloured by the extreme of a result, such as the axial force or a stress.

use std::collections::BTreeSet;

use gusset_core::{Dimension, ElementRef, Quantity};

use super::labels::Label;
use super::scene::Scene;
use super::style::Colour;
use crate::scales::largest;
use crate::selection::Selection;
use crate::{results, words};

/// Few enough shades and layers that a lattice's bars share a few long paths.
const SHADES: f64 = 8.0;
const LAYERS: f64 = 32.0;
/// In place of the shade of a value that is off the figure's scale.
const UNGRADED: i32 = i32::MAX;

/// The least and greatest value of one element.
struct Entry<'m> {
    element: ElementRef<'m>,
    range: [f64; 2],
    quantity: Quantity,
    /// Whether it is a peak, which has either sign.
    is_peak: bool,
}

impl Entry<'_> {
    fn governing(&self) -> f64 {
        // Round-off must not choose the colour of a symmetric section in pure bending.
        if -self.range[0] > self.range[1] * (1.0 + 1e-9) { self.range[0] } else { self.range[1] }
    }

    /// Whether it shares the figure's scale and its colours for the two signs.
    fn is_graded(&self) -> bool {
        !results::is_namesake(self.quantity)
    }

    fn colour(&self) -> Colour {
        if self.is_graded() && !self.is_peak {
            Colour::of_sign(self.governing())
        } else {
            Colour::PURPLE
        }
    }

    /// Its largest value, and the largest of the other sign if it has both.
    fn text(&self, scene: &Scene<'_>) -> String {
        let (quantity, [least, greatest]) = (self.quantity, self.range);
        let written = |value: f64| {
            if results::is_tension(quantity) {
                scene.number(value.abs(), quantity.dimension) + words::sense(value)
            } else if self.is_graded() {
                scene.number(value, quantity.dimension)
            } else {
                scene.amount(value, quantity.dimension)
            }
        };
        if self.is_peak && greatest != 0.0 {
            format!("±{}", scene.number(greatest, quantity.dimension))
        } else if scene.slack.contains(&self.element.index()) && self.range == [0.0; 2] {
            "slack".to_owned()
        } else if least < 0.0 && greatest > 0.0 {
            format!("{} to {}", written(least), written(greatest))
        } else {
            written(self.governing())
        }
    }
}

/// One result of every element that gives it.
pub(super) struct Values<'m> {
    entries: Vec<Entry<'m>>,
    is_peak: bool,
}

impl<'m> Values<'m> {
    /// Of the first of `names`. An element that has no centreline to draw diagrams along shows them all.
    pub fn new(scene: &Scene<'m>, selection: &Selection<'_>, names: &[&str]) -> Self {
        let mut storage = Vec::new();
        let (mut entries, is_peak) = (Vec::new(), selection.is_peak());
        for element in scene.elements() {
            let has_centreline = element.station(0.0).is_some();
            let mut entry: Option<Entry<'m>> = None;
            for result in selection.results(element, &mut storage) {
                for name in if has_centreline { &names[..1] } else { names } {
                    // The diagram itself shows any other result that has one.
                    if has_centreline
                        && results::twins(name).is_none()
                        && result.diagram(name).is_some()
                    {
                        continue;
                    }
                    if let Some((quantity, range)) = results::range(result, name, &selection.scales)
                    {
                        let [least, greatest] = &mut entry
                            .get_or_insert(Entry { element, range, quantity, is_peak })
                            .range;
                        (*least, *greatest) = (least.min(range[0]), greatest.max(range[1]));
                    }
                }
            }
            entries.extend(entry);
        }
        Self { entries, is_peak }
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The largest magnitude.
    pub fn peak(&self) -> f64 {
        largest(self.entries.iter().map(Entry::governing))
    }

    /// Draws the structure. The elements at the positions `unlabelled` have labels of their own.
    pub fn draw(&self, scene: &mut Scene<'_>, unlabelled: &BTreeSet<usize>) {
        let (model, weight) = (scene.model, scene.weight());
        let graded = self.entries.iter().filter(|entry| entry.is_graded());
        let peak = largest(graded.clone().map(Entry::governing));
        let shade = |entry: &Entry<'_>| match entry.governing() {
            0.0 => 0,
            _ if !entry.is_graded() => UNGRADED,
            value => (SHADES * value.abs() / peak).ceil().copysign(value) as i32,
        };
        let mut shades = vec![None; model.elements().len()];
        self.entries.iter().for_each(|entry| shades[entry.element.index()] = Some(shade(entry)));
        let layer = |element: &ElementRef<'_>| {
            let nearness = element.nodes().map(|node| scene.view.nearness(node.position()));
            (LAYERS * nearness.sum::<f64>() / (element.kind().nodes as f64 * model.size())) as i32
        };
        let mut order: Vec<ElementRef<'_>> = scene.elements();
        order.sort_by_cached_key(|element| {
            (layer(element), shades[element.index()].map(|shade| (shade.abs(), shade)))
        });
        for element in order {
            let (pen, opacity) = match shades[element.index()] {
                None | Some(0) => (Colour::GHOST.pen(0.7 * weight), 0.05),
                Some(UNGRADED) => (Colour::PURPLE.pen(weight), 0.1),
                Some(shade) => {
                    let strength = f64::from(shade.abs()) / SHADES;
                    let colour =
                        if self.is_peak { Colour::PURPLE } else { Colour::of_sign(shade.into()) };
                    let paleness = if scene.is_dense { 0.65 * (1.0 - strength) } else { 0.0 };
                    let colour = colour.toward(Colour::PAPER, paleness);
                    (colour.pen(weight * (0.6 + 1.3 * strength)), 0.1 + 0.55 * strength)
                }
            };
            scene.element_in_place(element, pen, opacity);
        }
        let lacks_it = |element: &ElementRef<'_>| {
            shades[element.index()].is_none() && element.body().length().is_some()
        };
        if self.entries[0].quantity.dimension == Dimension::STRESS
            && scene.elements().iter().any(lacks_it)
        {
            scene.canvas.note(
                Some(Colour::GHOST),
                "A member without a label or a colour has no stress given, and may have more",
            );
        }
        let least = graded.clone().min_by(|a, b| a.range[0].total_cmp(&b.range[0]));
        let least = least.filter(|_| !self.is_peak);
        let greatest = graded.clone().max_by(|a, b| a.range[1].total_cmp(&b.range[1]));
        let labelled: Vec<&Entry<'_>> = match scene.is_dense {
            true => {
                let others =
                    greatest.filter(|one| least.is_none_or(|other| !std::ptr::eq(*one, other)));
                least.into_iter().chain(others).collect()
            }
            false => self.entries.iter().collect(),
        };
        for entry in labelled.into_iter().filter(|e| !unlabelled.contains(&e.element.index())) {
            if entry.range[0] != entry.range[1] && !self.is_peak {
                scene.canvas.note(
                    None,
                    "A label is the largest value in its member, of each sign that it has",
                );
            } else if entry.range == [0.0; 2] && scene.is_compact {
                continue;
            }
            let (text, colour) = (entry.text(scene), entry.colour());
            let label =
                scene.element_label(entry.element, scene.naming(entry.element, text), colour);
            let rank = 1.0 + (entry.governing().abs() / peak.max(f64::MIN_POSITIVE)).min(1.0);
            scene.canvas.label(Label { rank, ..label });
        }
        if self.is_peak {
            return scene.canvas.note(
                Some(Colour::PURPLE),
                "The peak of each member, thickest where it is greatest",
            );
        }
        for entry in self.entries.iter().filter(|entry| !entry.is_graded()) {
            let meaning = entry.quantity.summary.replace('`', "");
            scene.canvas.note(Some(Colour::PURPLE), format!("Signed {meaning}"));
        }
        let names = if graded.clone().all(|entry| results::is_tension(entry.quantity)) {
            ["Tension (T)", "Compression (C)"]
        } else {
            ["Positive", "Negative"]
        };
        let extremes = [greatest.map(|e| e.range[1].max(0.0)), least.map(|e| e.range[0].min(0.0))];
        for ((name, sign), extreme) in names.into_iter().zip([1.0, -1.0]).zip(extremes) {
            let Some(extreme) = extreme.filter(|extreme| *extreme != 0.0) else { continue };
            let note = match scene.is_dense {
                true => format!(
                    "{name}, darkest at {}",
                    scene.number(extreme.abs(), self.entries[0].quantity.dimension)
                ),
                false => name.to_owned(),
            };
            scene.canvas.note(Some(Colour::of_sign(sign)), note);
        }
    }
}
