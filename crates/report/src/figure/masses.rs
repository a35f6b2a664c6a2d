//! The masses that a model has beside those of its material.

use gusset_core::{Dimension, vector};

use super::labels::Label;
use super::scene::Scene;
use super::style::Colour;
use crate::handbook::Handbook;
use crate::words;

/// The radius in pixels of the disc that stands for a mass.
const DISC: f64 = 9.0;

/// Draws a disc at each node that has a mass. It goes beneath the members.
pub(super) fn draw(scene: &mut Scene<'_>) {
    let (model, fill) = (scene.model, Colour::GREEN.toward(Colour::PAPER, 0.7));
    for mass in model.masses() {
        if !scene.shows(mass.node) {
            continue;
        }
        let at = scene.at(model.node_at(mass.node));
        let radius = if scene.is_dense { 0.5 * DISC } else { DISC };
        scene.canvas.circle(at, radius, fill, Colour::GREEN.pen(1.0));
        scene.canvas.note(Some(Colour::GREEN), "A disc is a mass at a node");
        let mut parts = Vec::new();
        if mass.mass != 0.0 {
            parts.push(format!("m = {}", Handbook::of(Dimension::MASS, model).amount(mass.mass)));
        }
        if vector::norm(mass.inertia) != 0.0 {
            let given = ["Ix", "Iy", "Iz"].into_iter().zip(mass.inertia);
            parts.extend(given.filter(|(_, value)| *value != 0.0).map(|(name, value)| {
                format!(
                    "{name} = {}",
                    Handbook::of(Dimension::MOMENT_OF_INERTIA, model).amount(value)
                )
            }));
        }
        if !scene.is_dense && !parts.is_empty() {
            let label = Label::new(parts.join(", "), Colour::GREEN, at, scene.open_side(mass.node));
            scene.canvas.label(Label { gap: DISC + 3.0, ..label });
        }
    }
    for element in scene.elements() {
        let added = element.properties().optional("added_mass").filter(|mass| *mass > 0.0);
        let Some(added) = added else { continue };
        scene.element_in_place(element, fill.pen(3.5 * scene.weight()), 0.0);
        scene.canvas.note(Some(fill), "A band is mass added along a member");
        if !scene.is_dense {
            let text =
                format!("m = {}", Handbook::of(Dimension::MASS_PER_LENGTH, model).amount(added));
            scene.canvas.label(scene.element_label(element, text, Colour::GREEN));
        }
    }
    let terms = model.mass_from().iter().map(|(case, factor)| {
        let name = model.cases().nth(*case).unwrap_or_default();
        format!("{} × {}", words::brief(*factor), words::shortened(name, 32))
    });
    let terms: Vec<String> = terms.collect();
    if !terms.is_empty() {
        scene.canvas.note(None, format!("These loads count as mass: {}", terms.join(" + ")));
    }
}
