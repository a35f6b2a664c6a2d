//! Each member's local axes, with its section as it is turned.

use gusset_core::vector::Vec3;
use gusset_core::{Directions, ElementRef, Outline, Section, Setting};

use super::point::Point;
use super::scene::Scene;
use super::style::Colour;

const AXES: [Colour; 3] = [Colour::VERMILION, Colour::GREEN, Colour::BLUE];
/// In pixels: half the greater side of a section, and the length of an axis.
const HALF_SECTION: f64 = 11.0;
const AXIS: f64 = 30.0;
/// No section is drawn thinner than this fraction of its greater side.
const THINNEST: f64 = 0.3;

/// Lines through points `[y, z]`, in a box that reaches ±1 each way.
type Strokes = &'static [&'static [[f64; 2]]];

const BOX: Strokes = &[&[[1.0, 1.0], [1.0, -1.0], [-1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]]];
const I: Strokes =
    &[&[[1.0, -1.0], [1.0, 1.0]], &[[1.0, 0.0], [-1.0, 0.0]], &[[-1.0, -1.0], [-1.0, 1.0]]];
const TEE: Strokes = &[&[[1.0, -1.0], [1.0, 1.0]], &[[1.0, 0.0], [-1.0, 0.0]]];
const CHANNEL: Strokes = &[&[[1.0, 1.0], [1.0, -1.0], [-1.0, -1.0], [-1.0, 1.0]]];

/// A sketch of a section: its outline or the middle of its walls.
struct Sketch {
    strokes: Vec<Vec<[f64; 2]>>,
    is_solid: bool,
    /// Whether it has no shape, and stands only for the ratio of Iz to Iy.
    is_guessed: bool,
}

impl Sketch {
    fn of(element: ElementRef<'_>) -> Option<Self> {
        let properties = element.properties();
        let section = properties.section_at(0.5).ok()?;
        let shape = properties.settings().into_iter().find_map(|setting| match setting {
            ("shape", Setting::Word(shape)) => Some(shape),
            _ => None,
        });
        let points = match section.outline {
            Outline::Corners(half) => half.iter().flat_map(|&[y, z]| [[y, z], [y, -z]]).collect(),
            Outline::Points(points) => points.to_vec(),
            _ => Vec::new(),
        };
        let reach = |axis: usize| {
            let along = points.iter().map(|point| point[axis]);
            [along.clone().fold(0.0, f64::min), along.fold(0.0, f64::max)]
        };
        let sides = match (shape, section) {
            (Some("circle" | "pipe"), _) => [1.0; 2],
            (Some(_), _) => [0, 1].map(|axis| reach(axis)[1] - reach(axis)[0]),
            // A rectangle with the same ratio has sides in proportion to √I.
            (None, Section { inertia: [Some(iz), Some(iy)], .. }) => [iz.sqrt(), iy.sqrt()],
            (None, _) => return None,
        };
        let listed = |strokes: Strokes| strokes.iter().map(|stroke| stroke.to_vec()).collect();
        let mut strokes: Vec<Vec<[f64; 2]>> = match shape {
            Some("circle" | "pipe") => {
                let angles = (0..=24).map(|step| (15.0 * f64::from(step)).to_radians());
                vec![angles.map(|angle| [angle.cos(), angle.sin()]).collect()]
            }
            Some("I") => listed(I),
            Some("tee") => listed(TEE),
            Some("channel") => listed(CHANNEL),
            Some("angle") => {
                // The heel is at the sides that are nearer the centroid.
                let [y, z] = [0, 1].map(|axis| -(reach(axis)[0] + reach(axis)[1]).signum());
                vec![vec![[-y, z], [y, z], [y, -z]]]
            }
            _ => listed(BOX),
        };
        let [deep, wide] = sides.map(|side| (side / sides[0].max(sides[1])).max(THINNEST));
        strokes.iter_mut().flatten().for_each(|[y, z]| (*y, *z) = (*y * deep, *z * wide));
        Some(Self {
            strokes,
            is_solid: matches!(shape, Some("rectangle" | "circle")),
            is_guessed: shape.is_none(),
        })
    }
}

pub(super) fn draw(scene: &mut Scene<'_>) {
    for element in scene.elements() {
        let Some(length) = element.body().length() else { continue };
        let Some(station) = element.station(length / 2.0) else { continue };
        let [x, y, z] = station.axes.0;
        let [from, centre, to] =
            [0.0, 0.5, 1.0].map(|part| scene.on_member(element, part * length));
        // The axes of neighbours must not meet.
        let size = ((to - from).length() / (4.0 * AXIS)).clamp(0.3, 1.0);
        let along = scene.view.direction(x);
        let tip = scene.on_member(element, 0.85 * length);
        scene.canvas.arrow(tip - along * (0.7 * AXIS * size), tip, AXES[0].pen(1.6 * size));
        scene.canvas.note(Some(AXES[0]), "Local x, from end i to end j");
        if (element.local_directions(0) & Directions::BENDING).is_empty() {
            continue;
        }
        // A flat figure would show a section edge on, so it is turned into the page, as on drawings.
        let on_page = |axis: Vec3| {
            let turned = if scene.is_flat { scene.view.toward_reader(axis) } else { 0.0 };
            (scene.view.along(axis) - along * turned) * size
        };
        let (y, z) = (on_page(y), on_page(z));
        let sketch = Sketch::of(element);
        if scene.is_flat && sketch.is_some() {
            scene.canvas.circle(
                centre,
                1.5 * HALF_SECTION * size,
                Colour::PAPER,
                Colour::PAPER.pen(0.1),
            );
            scene.canvas.note(
                None,
                "Each section is turned into the page, as seen from end j, and is not to scale",
            );
        }
        scene.canvas.arrow(centre, centre + y * AXIS, AXES[1].pen(1.2 * size));
        scene
            .canvas
            .note(Some(AXES[1]), "Local y, along the depth h; Iz and Mz are for bending this way");
        if sketch.is_some() || !scene.model.space().is_plane() {
            scene.canvas.arrow(centre, centre + z * AXIS, AXES[2].pen(1.2 * size));
            scene.canvas.note(Some(AXES[2]), "Local z, along the width b");
        }
        sketch.into_iter().for_each(|sketch| draw_sketch(scene, &sketch, centre, [y, z], size));
    }
}

fn draw_sketch(
    scene: &mut Scene<'_>,
    sketch: &Sketch,
    centre: Point,
    [y, z]: [Point; 2],
    size: f64,
) {
    for stroke in &sketch.strokes {
        let points: Vec<Point> =
            stroke.iter().map(|at| centre + (y * at[0] + z * at[1]) * HALF_SECTION).collect();
        if sketch.is_solid {
            scene.canvas.tint(&points, Colour::INK, 0.25);
        }
        let pen = if sketch.is_guessed {
            Colour::NOTE.pen(0.9).dashed()
        } else {
            Colour::INK.pen(1.8 * size)
        };
        scene.canvas.stroke(&points, pen);
    }
    if sketch.is_guessed {
        scene.canvas.note(
            None,
            "A dashed section has no shape given: it is deeper the way that it is stiffer",
        );
    }
}
