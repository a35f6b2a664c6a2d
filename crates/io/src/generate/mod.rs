//! Generated lattices and everyday structures.

mod grid;
mod structures;

use std::io::{self, Write};

use fastrand::Rng;
use gusset_core::vector::{self, Axes, Vec3};
use gusset_core::{Diagnostic, Error, Model, ModelBuilder, Registry, Value, keys, table};

use crate::document::Sink;
use crate::limits::GENERATED_ELEMENTS;
use crate::write::model::ModelWriter;
use crate::{FORMAT, Syntax};
use grid::Mesh;
pub use structures::Structure;

/// The recipe for a model. The same recipe always gives the same model.
#[derive(Clone, Debug)]
pub struct Generator {
    structure: &'static Structure,
    cells: [i64; 3],
    properties: Vec<(String, Value<'static>)>,
    jitter: f64,
    scatter: f64,
    turn: bool,
    shuffle: bool,
    seed: u64,
    cases: usize,
}

impl Generator {
    /// The [`Structure`] called `name`, with one size for all its axes or one for each.
    pub fn new(name: &str, cells: &[usize]) -> Result<Self, Diagnostic> {
        let found =
            Structure::ALL.iter().find(|structure| structure.name.eq_ignore_ascii_case(name));
        let structure = found.ok_or_else(|| {
            Diagnostic::unknown(
                "unknown-keyword",
                "structure",
                name,
                Structure::ALL.iter().map(|s| s.name),
            )
        })?;
        let (name, axes) = (structure.name, structure.sizes.len());
        if cells.len() != 1 && cells.len() != axes {
            return Err(Diagnostic::invalid(format!(
                "{name} takes one size, or one for each of: {}",
                structure.sizes.join(", ")
            )));
        }
        let sizes: Vec<usize> = cells.iter().cycle().take(axes).copied().collect();
        let fewest = if name == "pratt" { 2 } else { 1 };
        if sizes.iter().any(|size| *size < fewest) {
            return Err(Diagnostic::invalid(format!(
                "each size of {name} must be at least {fewest}"
            )));
        }
        // Half a cell more on each axis allows for the faces of a thin block.
        let bars =
            structure.bars_per_cell * sizes.iter().map(|size| *size as f64 + 0.5).product::<f64>();
        if bars > GENERATED_ELEMENTS as f64 {
            return Err(Diagnostic::new(
                "limit",
                format!(
                    "that would be about {bars:.1e} elements, over the limit of {GENERATED_ELEMENTS}"
                ),
            ));
        }
        gusset_core::limits::require_memory(
            "the generated model",
            (if axes == 3 { 64.0 } else { 200.0 } * bars) as u64,
        )?;
        Ok(Self {
            structure,
            cells: std::array::from_fn(|axis| sizes.get(axis).map_or(0, |size| *size as i64)),
            properties: structure
                .properties
                .iter()
                .map(|(key, value)| ((*key).to_owned(), (*value).into()))
                .collect(),
            jitter: 0.0,
            scatter: 1.0,
            turn: false,
            shuffle: false,
            seed: 0,
            cases: 1,
        })
    }

    /// Gives every element a material or section value. A `shape` replaces the standard section.
    #[must_use]
    pub fn set(mut self, key: &str, value: impl Into<Value<'static>>) -> Self {
        let key = if key == "I" { "Iz" } else { key };
        let is_standard = |(name, value): &(String, Value<'_>)| {
            self.structure.properties.iter().any(|p| p.0 == name && Value::from(p.1) == *value)
        };
        let is_replaced = |old: &(String, Value<'_>)| match key {
            "shape" => {
                is_standard(old) && keys::SECTION.iter().any(|section| section.name == old.0)
            }
            "nu" => is_standard(old) && old.0 == "G",
            _ => false,
        };
        self.properties.retain(|old| old.0 != key && !is_replaced(old));
        self.properties.push((key.to_owned(), value.into()));
        self
    }

    /// Moves each node at random along each axis, by up to this fraction of the shortest bar.
    pub fn jitter(self, fraction: f64) -> Result<Self, Diagnostic> {
        match (0.0..=0.4).contains(&fraction) {
            true => Ok(Self { jitter: fraction, ..self }),
            false => Err(Diagnostic::invalid("the jitter must be from 0 to 0.4")),
        }
    }

    /// Scatters the areas at random, evenly in their logarithm, over this ratio of largest to smallest.
    /// Call it after [`set`](Self::set).
    pub fn scatter(self, ratio: f64) -> Result<Self, Diagnostic> {
        match (1.0..=1e12).contains(&ratio) {
            true if self.area().is_none() => {
                Err(Diagnostic::invalid("scatter needs a number for `A`"))
            }
            true => Ok(Self { scatter: ratio, ..self }),
            false => Err(Diagnostic::invalid("the scatter must be from 1 to 1e12")),
        }
    }

    /// Turns a space model, with its loads, to a random attitude.
    pub fn turn(self) -> Result<Self, Diagnostic> {
        match self.structure.coordinates {
            3 => Ok(Self { turn: true, ..self }),
            _ => Err(Diagnostic::invalid("only a structure in space can be turned")),
        }
    }

    /// Numbers the nodes and the elements in a random order.
    #[must_use]
    pub fn shuffle(self) -> Self {
        Self { shuffle: true, ..self }
    }

    /// Seeds everything that is random.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Makes this many load cases. Each after the first scales every load by a random factor.
    pub fn cases(self, cases: usize) -> Result<Self, Diagnostic> {
        match cases {
            1..=1000 => Ok(Self { cases, ..self }),
            _ => Err(Diagnostic::new("limit", "the number of cases must be from 1 to 1000")),
        }
    }

    /// Checks the values given to [`set`](Self::set), on the smallest model of its kind.
    pub fn check(&self, registry: &Registry) -> Result<(), Error> {
        Self { cells: self.cells.map(|count| count.min(2)), cases: 1, ..self.clone() }
            .model(registry)
            .map(drop)
    }

    /// The model.
    pub fn model(&self, registry: &Registry) -> Result<Model, Error> {
        let mut builder = ModelBuilder::new(registry);
        self.send(&mut builder);
        builder.build()
    }

    /// Writes it as a model file.
    pub fn write(&self, syntax: Syntax, out: &mut dyn Write) -> io::Result<()> {
        let mut writer = ModelWriter::new(syntax, out);
        self.send(&mut writer);
        writer.finish()
    }

    fn area(&self) -> Option<f64> {
        self.properties.iter().find_map(|property| match property {
            (key, Value::Number(area)) if key == "A" => Some(*area),
            _ => None,
        })
    }

    /// The mesh, moved and turned.
    fn mesh(&self, random: &mut Rng) -> Mesh {
        let mut mesh = (self.structure.mesh)(self.cells);
        if self.jitter > 0.0 {
            let length = |bar: &[u32; 2]| {
                vector::norm(vector::sub(
                    mesh.points[bar[0] as usize],
                    mesh.points[bar[1] as usize],
                ))
            };
            let reach = self.jitter * mesh.bars.iter().map(length).fold(f64::INFINITY, f64::min);
            let coordinates =
                mesh.points.iter_mut().flat_map(|point| &mut point[..self.structure.coordinates]);
            coordinates.for_each(|coordinate| *coordinate += reach * (2.0 * random.f64() - 1.0));
        }
        if self.turn {
            let axes = [2, 1, 0]
                .into_iter()
                .fold(Axes::GLOBAL, |axes, axis| axes.turned(axis, 360.0 * random.f64()));
            let vectors =
                mesh.points.iter_mut().chain(mesh.forces.iter_mut().map(|force| &mut force.1));
            vectors.for_each(|vector| *vector = axes.to_global(*vector));
        }
        mesh
    }

    /// The order in which to write `count` things, and the id that each one then has.
    fn numbering(&self, count: usize, random: &mut Rng) -> (Vec<u32>, Vec<u32>) {
        let (mut order, mut ids): (Vec<u32>, _) = ((0..count as u32).collect(), vec![0; count]);
        if self.shuffle {
            random.shuffle(&mut order);
        }
        (1..).zip(&order).for_each(|(id, thing)| ids[*thing as usize] = id);
        (order, ids)
    }

    fn send(&self, sink: &mut impl Sink) {
        let mut random = Rng::with_seed(self.seed);
        let mesh = self.mesh(&mut random);
        let (nodes, node_ids) = self.numbering(mesh.points.len(), &mut random);
        let (bars, bar_ids) = self.numbering(mesh.bars.len(), &mut random);
        let node_id = |node: u32| node_ids[node as usize];
        let sizes: Vec<String> =
            self.cells.iter().filter(|count| **count > 0).map(i64::to_string).collect();
        sink.setting("format", FORMAT.into());
        sink.setting("title", format!("{} {}", self.structure.name, sizes.join(" x ")).into());
        let has_unit = |value: &Value<'_>| matches!(value, Value::Text(text) if text.starts_with(|c: char| c.is_ascii_digit()));
        if self.properties.iter().any(|property| has_unit(&property.1)) {
            sink.setting("units", table! { length: "m", force: "N" });
        }
        let kind = ("kind".into(), self.structure.kind.into());
        let properties = self.properties.iter().map(|(key, value)| (key.into(), value.clone()));
        sink.setting(
            "defaults",
            Value::Table(
                [kind]
                    .into_iter()
                    .filter(|_| self.properties.iter().all(|p| p.0 != "kind"))
                    .chain(properties)
                    .collect(),
            ),
        );
        for node in nodes {
            sink.entry(
                "nodes",
                Some(node_id(node).into()),
                mesh.points[node as usize][..self.structure.coordinates].to_vec().into(),
            );
        }
        let area = self.area().filter(|_| self.scatter > 1.0);
        for bar in bars {
            let ends = mesh.bars[bar as usize].map(node_id);
            let entry = match area {
                Some(area) => {
                    table! { nodes: ends, A: area * self.scatter.powf(random.f64() - 0.5) }
                }
                None => table! { nodes: ends },
            };
            sink.entry("elements", Some(bar_ids[bar as usize].into()), entry);
            if sink.is_closed() {
                return;
            }
        }
        for &(node, support) in &mesh.supports {
            sink.entry("supports", Some(node_id(node).into()), support.into());
        }
        for case in 0..self.cases {
            let mut send = |target: Vec<(&'static str, Value<'static>)>, force: Vec3| {
                let factor = if case == 0 { 1.0 } else { 2.0 * random.f64() - 1.0 };
                let name = (case > 0).then(|| ("case", format!("random-{case}").into()));
                let parts = ["fx", "fy", "fz"]
                    .into_iter()
                    .zip(force)
                    .filter(|part| part.1 != 0.0)
                    .map(|(key, part)| (key, (factor * part).into()));
                sink.entry(
                    "loads",
                    None,
                    Value::Table(
                        name.into_iter()
                            .chain(target)
                            .chain(parts)
                            .map(|(key, value)| (key.into(), value))
                            .collect(),
                    ),
                );
            };
            mesh.forces
                .iter()
                .for_each(|&(node, force)| send(vec![("node", node_id(node).into())], force));
            for &(bar, load) in &mesh.line_loads {
                send(
                    vec![("element", bar_ids[bar as usize].into()), ("type", "distributed".into())],
                    [0.0, load, 0.0],
                );
            }
            if sink.is_closed() {
                return;
            }
        }
    }
}
