//! Elements coloured by a single value, such as the axial force or a stress.

use std::collections::BTreeSet;

use gusset_core::{Dimension, ElementRef, ElementResult, Quantity};

use super::labels::Label;
use super::scene::Scene;
use super::style::Colour;
use crate::scales::largest;
use crate::selection::Selection;
use crate::words;

/// Few enough shades and layers that a lattice's bars share a few long paths.
const SHADES: f64 = 8.0;
const LAYERS: f64 = 32.0;

/// The least and greatest value of one element.
struct Entry<'m> {
    element: ElementRef<'m>,
    range: [f64; 2],
    dimension: Dimension,
}

impl Entry<'_> {
    fn governing(&self) -> f64 {
        if -self.range[0] > self.range[1] { self.range[0] } else { self.range[1] }
    }
}

/// One result of every element that gives it.
pub(super) struct Values<'m> {
    entries: Vec<Entry<'m>>,
    is_axial: bool,
}

impl<'m> Values<'m> {
    pub fn new(scene: &Scene<'m>, selection: &Selection<'_>, name: &str) -> Self {
        let mut result = ElementResult::without_diagrams();
        let entries = scene.model.elements().filter_map(|element| {
            let found = selection.responses.iter().filter_map(|response| {
                response.recover(element, &mut result);
                let (quantity, value) =
                    selection.scales.values(&result).find(|value| value.0.name == name)?;
                Some(Entry { element, range: [value; 2], dimension: quantity.dimension })
            });
            found.reduce(|a, b| Entry {
                range: [a.range[0].min(b.range[0]), a.range[1].max(b.range[1])],
                ..a
            })
        });
        Self { entries: entries.collect(), is_axial: name == Quantity::AXIAL.name }
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    fn text(&self, scene: &Scene<'_>, entry: &Entry<'_>) -> String {
        let one = |value: f64| match (self.is_axial, entry.dimension) {
            (true, Dimension::FORCE) => words::brief(value.abs()) + words::sense(value),
            (true, other) => scene.amount(value, other),
            (false, _) => words::brief(value),
        };
        let [least, greatest] = entry.range.map(one);
        if least == greatest { least } else { format!("{least} to {greatest}") }
    }

    /// Draws the structure. The elements at the positions `unlabelled` have labels of their own.
    pub fn draw(&self, scene: &mut Scene<'_>, unlabelled: &BTreeSet<usize>) {
        let (model, weight) = (scene.model, scene.weight());
        let peak = largest(self.entries.iter().map(Entry::governing));
        let shade = |entry: &Entry<'_>| match entry.governing() {
            0.0 => 0,
            value => (SHADES * value.abs() / peak).ceil().copysign(value) as i32,
        };
        let mut shades = vec![None; model.elements().len()];
        self.entries.iter().for_each(|entry| shades[entry.element.index()] = Some(shade(entry)));
        let layer = |element: &ElementRef<'_>| {
            let nearness = element.nodes().map(|node| scene.view.nearness(node.position()));
            (LAYERS * nearness.sum::<f64>() / (element.kind().nodes as f64 * model.size())) as i32
        };
        let mut order: Vec<ElementRef<'_>> = model.elements().collect();
        order.sort_by_cached_key(|element| {
            (layer(element), shades[element.index()].map(|shade| (shade.abs(), shade)))
        });
        for element in order {
            let (pen, opacity) = match shades[element.index()] {
                None | Some(0) => (Colour::GHOST.pen(0.7 * weight), 0.05),
                Some(shade) => {
                    let (strength, colour) =
                        (f64::from(shade.abs()) / SHADES, Colour::of_sign(shade.into()));
                    let paleness = if scene.is_dense { 0.65 * (1.0 - strength) } else { 0.0 };
                    let colour = colour.toward(Colour::PAPER, paleness);
                    (colour.pen(weight * (0.6 + 1.3 * strength)), 0.1 + 0.55 * strength)
                }
            };
            scene.element_in_place(element, pen, opacity);
        }
        let least = self.entries.iter().min_by(|a, b| a.range[0].total_cmp(&b.range[0]));
        let greatest = self.entries.iter().max_by(|a, b| a.range[1].total_cmp(&b.range[1]));
        let labelled: Vec<&Entry<'_>> = match scene.is_dense {
            true => {
                let others =
                    greatest.filter(|one| least.is_none_or(|other| !std::ptr::eq(*one, other)));
                least.into_iter().chain(others).collect()
            }
            false => self.entries.iter().collect(),
        };
        for entry in labelled.into_iter().filter(|e| !unlabelled.contains(&e.element.index())) {
            let (text, colour) = (self.text(scene, entry), Colour::of_sign(entry.governing()));
            let label =
                scene.element_label(entry.element, scene.naming(entry.element, text), colour);
            let rank = 1.0 + entry.governing().abs() / peak.max(f64::MIN_POSITIVE);
            scene.canvas.label(Label { rank, ..label });
        }
        let names = if self.is_axial {
            ["Tension (T)", "Compression (C)"]
        } else {
            ["Positive", "Negative"]
        };
        let extremes = [greatest.map(|e| e.range[1].max(0.0)), least.map(|e| e.range[0].min(0.0))];
        for ((name, sign), extreme) in names.into_iter().zip([1.0, -1.0]).zip(extremes) {
            let Some(extreme) = extreme.filter(|extreme| *extreme != 0.0) else { continue };
            let note = match scene.is_dense {
                true => format!("{name}, darkest at {}", words::brief(extreme.abs())),
                false => name.to_owned(),
            };
            scene.canvas.note(Some(Colour::of_sign(sign)), note);
        }
    }
}
