//! Buckled shapes and the shapes of natural modes.

use std::io::Write;

use gusset_core::vector::{self, Vec3};
use gusset_core::{Buckling, BucklingLoad, Diagnostic, ElementRef, ElementResult, NaturalModes};

use super::deformed::{self, Motion};
use super::scene::{Purpose, Scene};
use super::style::Colour;
use super::{Figure, PlotOptions};
use crate::loading::Loading;
use crate::scales::largest;
use crate::shape::{Hidden, Shape};
use crate::{Error, words};

/// A member whose twist or stretch is below this fraction of the largest is not picked out.
const TAKES_PART: f64 = 0.05;
/// A motion across a member that is below this fraction of the largest motion cannot be seen.
const UNSEEN: f64 = 1e-3;

/// Writes an SVG figure of a buckled shape. It is under the load that has the lowest factor, unless
/// the options name another.
pub fn plot_buckling(
    buckling: &Buckling<'_>,
    options: &PlotOptions,
    out: &mut dyn Write,
) -> Result<(), Error> {
    options.check()?;
    let factor = |load: &BucklingLoad<'_>| load.modes.first().map_or(f64::INFINITY, |it| it.factor);
    let lowest = buckling.loads().min_by(|a, b| factor(a).total_cmp(&factor(b)));
    let load = match (&options.case, lowest) {
        (Some(name), Some(any)) => {
            let name = any.reference.solution().case(name)?.name();
            buckling.loads().find(|load| load.reference.name() == name)
        }
        (_, lowest) => lowest,
    };
    let load = load.ok_or_else(|| Diagnostic::invalid("no buckling was found for that load"))?;
    let shape = Shape::buckled(&load, options.mode_position(), buckling.divisions());
    let shape = shape.ok_or_else(|| {
        let subject = Loading::of(load.reference).caption.unwrap_or_else(|| "the load".to_owned());
        let message = if load.is_compressed || !load.modes.is_empty() {
            format!("{subject} has {}", words::count(load.modes.len(), "buckled shape"))
        } else {
            format!("{subject} compresses nothing, so it has no buckled shape")
        };
        Diagnostic::new("unknown-mode", message)
    })?;
    Ok(out.write_all(of_shape_in(&shape, options)?.titled(buckling.model()).as_bytes())?)
}

/// Writes an SVG figure of the shape of a natural mode.
pub fn plot_mode(
    modes: &NaturalModes<'_>,
    options: &PlotOptions,
    out: &mut dyn Write,
) -> Result<(), Error> {
    options.check()?;
    let shape = Shape::of_mode(modes, options.mode_position()).ok_or_else(|| {
        let count = words::count(modes.modes().len(), "natural mode");
        Diagnostic::new("unknown-mode", format!("the model has {count}"))
    })?;
    Ok(out.write_all(of_shape_in(&shape, options)?.titled(modes.model()).as_bytes())?)
}

fn of_shape_in<'s>(shape: &Shape<'s>, options: &PlotOptions) -> Result<Figure<'s>, Diagnostic> {
    Ok(draw(
        Scene::new(shape.motion.solution().model(), options, Purpose::Results)?,
        shape,
        options,
    ))
}

/// Of the whole model.
pub(crate) fn of_shape<'s>(shape: &Shape<'s>, options: &PlotOptions) -> Figure<'s> {
    draw(Scene::whole(shape.motion.solution().model(), Purpose::Results), shape, options)
}

fn draw<'s>(mut scene: Scene<'s>, shape: &Shape<'s>, options: &PlotOptions) -> Figure<'s> {
    if let Some(load) = shape.load {
        scene.find_slack(&[load]);
        scene.mark_lifted(&[load]);
    }
    deformed::undeformed(&mut scene);
    scene.label_nodes();
    scene.label_elements();
    let most = deformed::largest_motion(&scene, shape.motion);
    let travel = vector::norm(most.motion);
    match shape.hidden(travel) {
        Some(_) if !scene.excerpt.name.is_empty() => {
            scene.canvas.note(None, "No centreline moves within this part of the model");
        }
        Some(hidden) => pick_out(&mut scene, shape, hidden),
        None => {
            let factor =
                deformed::magnification(&scene, travel) * options.scale.unwrap_or(1.0).min(100.0);
            deformed::displaced(&mut scene, &[shape.motion], factor);
            scene.canvas.note(Some(Colour::BLUE), "The shape, to no scale");
            if is_along_members(&scene, shape, travel) {
                let tip = scene.moved(most.at, most.motion, factor);
                scene.canvas.arrow(most.at, tip, Colour::VERMILION.pen(1.6));
                let note = "Members move only along their own lines, and most at the arrow";
                scene.canvas.note(Some(Colour::VERMILION), note);
            }
        }
    }
    shape.notes.iter().for_each(|note| scene.canvas.note(None, note));
    Figure::new(scene, &shape.heading, None, false)
}

/// Whether the displaced members would lie on the undisplaced ones.
fn is_along_members(scene: &Scene<'_>, shape: &Shape<'_>, travel: f64) -> bool {
    let mut result = ElementResult::new();
    scene.elements().into_iter().all(|element: ElementRef<'_>| {
        let Some(station) = element.station(0.0) else { return false };
        let across = |motion: Vec3| vector::norm(vector::cross(station.axes.0[0], motion));
        let motions = deformed::motions(scene, shape.motion, element, &mut result);
        motions.iter().all(|Motion { motion, .. }| across(*motion) <= UNSEEN * travel)
    })
}

/// Colours the members that twist or stretch.
fn pick_out(scene: &mut Scene<'_>, shape: &Shape<'_>, hidden: Hidden) {
    let sizes = shape.hidden_sizes(hidden);
    let least = TAKES_PART * largest(sizes.iter().copied());
    for element in scene.elements().into_iter().filter(|element| sizes[element.index()] > least) {
        scene.element_in_place(element, Colour::PURPLE.pen(1.6 * scene.weight()), 0.12);
    }
    scene.canvas.note(Some(Colour::PURPLE), hidden.in_words());
}
