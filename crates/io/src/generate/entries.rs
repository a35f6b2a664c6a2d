//! Sends a generated model to a builder or a writer, entry by entry.
//!
//! One sequence of random numbers serves every step. So the steps must keep their order, or a seed
//! would give another model than it gave before.

use fastrand::Rng;
use gusset_core::vector::{self, Axes, Vec3};
use gusset_core::{Value, table};

use super::Generator;
use super::grid::Mesh;
use super::lattice::Form;
use super::properties::Properties;
use crate::FORMAT;
use crate::document::Sink;

/// Standard gravity, in m/s².
const GRAVITY: f64 = 9.80665;

/// The ids of the nodes or of the bars, which are their places in the file, from one.
pub(super) struct Numbering {
    /// Their indices in the mesh, in the order of the file.
    order: Vec<u32>,
    ids: Vec<u32>,
}

impl Numbering {
    fn new(count: usize, shuffle: bool, random: &mut Rng) -> Self {
        let mut order: Vec<u32> = (0..count as u32).collect();
        if shuffle {
            random.shuffle(&mut order);
        }
        let mut ids = vec![0; count];
        for (id, index) in (1..).zip(&order) {
            ids[*index as usize] = id;
        }
        Self { order, ids }
    }

    pub fn id(&self, index: u32) -> Value<'static> {
        self.ids[index as usize].into()
    }
}

/// A mesh in its final position, with its ids.
pub(super) struct Numbered {
    pub mesh: Mesh,
    pub nodes: Numbering,
    pub bars: Numbering,
}

/// A random number from −1 to 1.
fn either_way(random: &mut Rng) -> f64 {
    2.0 * random.f64() - 1.0
}

/// Adds a key to a table.
pub(super) fn add(table: &mut Value<'static>, key: &'static str, value: impl Into<Value<'static>>) {
    if let Value::Table(entries) = table {
        entries.push((key.into(), value.into()));
    }
}

impl Generator {
    pub(super) fn send(&self, sink: &mut impl Sink) {
        let random = &mut Rng::with_seed(self.seed);
        let mut mesh = match self.mesh() {
            Ok(mesh) => mesh,
            Err(fault) => return sink.fault(fault),
        };
        if self.jitter > 0.0 {
            self.move_nodes(&mut mesh, random);
        }
        let attitude = if self.turn { turn(&mut mesh, random) } else { Axes::GLOBAL };
        let nodes = Numbering::new(mesh.points.len(), self.shuffle, random);
        let bars = Numbering::new(mesh.bars.len(), self.shuffle, random);
        let numbered = Numbered { mesh, nodes, bars };
        let properties =
            self.given.completed(self.structure.standard, self.scale, self.scatter > 1.0);

        self.send_settings(&numbered, &properties, sink);
        for &node in &numbered.nodes.order {
            let point = &numbered.mesh.points[node as usize][..self.structure.coordinates];
            sink.entry("nodes", Some(numbered.nodes.id(node)), point.to_vec().into());
        }
        if let Some(lattice) = &self.lattice {
            lattice.send_groups(&numbered, sink);
        }
        self.send_elements(&numbered, &properties, random, sink);
        if let Some(specimen) = self.specimen() {
            return specimen.send_grips(&numbered, sink);
        }
        for &(node, support) in &numbered.mesh.supports {
            sink.entry("supports", Some(numbered.nodes.id(node)), support.into());
        }
        for case in 0..self.cases {
            if sink.is_closed() {
                return;
            }
            send_loads(&numbered, case, random, sink);
        }
        if self.has_weight {
            self.send_weight(&attitude, sink);
        }
    }

    /// Gravity acts down z in space and down y otherwise, and turns with the model.
    fn send_weight(&self, attitude: &Axes, sink: &mut impl Sink) {
        let gravity = GRAVITY / self.metres;
        let acceleration = if self.structure.coordinates == 3 {
            attitude.to_global([0.0, 0.0, -gravity]).to_vec()
        } else {
            vec![0.0, -gravity]
        };
        let mut load = table! { acceleration: acceleration };
        add(&mut load, "type", "gravity");
        sink.entry("loads", None, load);
    }

    fn move_nodes(&self, mesh: &mut Mesh, random: &mut Rng) {
        let length = |&[i, j]: &[u32; 2]| {
            vector::norm(vector::sub(mesh.points[i as usize], mesh.points[j as usize]))
        };
        let reach = self.jitter * mesh.bars.iter().map(length).fold(f64::INFINITY, f64::min);
        for point in &mut mesh.points {
            for coordinate in &mut point[..self.structure.coordinates] {
                *coordinate += reach * either_way(random);
            }
        }
    }

    fn title(&self) -> String {
        let name = self.lattice.as_ref().map_or(self.structure.name, |lattice| &lattice.name);
        let sizes = &self.cells[..self.structure.sizes.len()];
        let sizes = sizes.iter().map(i64::to_string).collect::<Vec<_>>().join(" x ");
        match (self.form, self.specimen()) {
            (Form::UnitCell, _) => name.to_owned(),
            (_, Some(specimen)) => format!("{name} {sizes}, {specimen}"),
            (_, None) => format!("{name} {sizes}"),
        }
    }

    fn send_settings(&self, numbered: &Numbered, properties: &Properties, sink: &mut impl Sink) {
        sink.setting("format", FORMAT.into());
        sink.setting("title", self.title().into());
        if let Some(units) = properties.stated_units() {
            sink.setting("units", units);
        }
        if let Some(lattice) = &self.lattice {
            lattice.send_settings(self.form, numbered, sink);
            if let Some(own) = &lattice.own {
                return own.send_library(sink);
            }
        }
        let mut defaults = Vec::new();
        if !properties.has("kind") {
            defaults.push(("kind".into(), self.structure.kind.into()));
        }
        defaults.extend(properties.iter().map(|(key, value)| (key.into(), value.clone())));
        sink.setting("defaults", Value::Table(defaults));
    }

    fn send_elements(
        &self,
        Numbered { mesh, nodes, bars }: &Numbered,
        properties: &Properties,
        random: &mut Rng,
        sink: &mut impl Sink,
    ) {
        let section = (self.scatter > 1.0).then(|| properties.scalable());
        let own = self.own_properties();
        for &bar in &bars.order {
            let further = mesh.further_nodes.get(&bar).into_iter().flatten();
            let ids = mesh.bars[bar as usize].iter().chain(further).map(|node| nodes.id(*node));
            let mut element = table! { nodes: ids.collect::<Vec<_>>() };
            if let (Some(own), Value::Table(keys)) = (own, &mut element) {
                keys.extend_from_slice(&own.keys_of_struts[mesh.struts[bar as usize] as usize]);
            }
            if let Some(section) = &section {
                let factor_on_area = self.scatter.powf(random.f64() - 0.5);
                for property in section {
                    add(&mut element, property.key, property.at(factor_on_area));
                }
            }
            sink.entry("elements", Some(bars.id(bar)), element);
            if sink.is_closed() {
                return;
            }
        }
    }
}

/// Turns the nodes and their forces by a random angle about z, then y, then x. Returns where the
/// global axes have gone.
fn turn(mesh: &mut Mesh, random: &mut Rng) -> Axes {
    let mut axes = Axes::GLOBAL;
    for axis in [2, 1, 0] {
        axes = axes.turned(axis, 360.0 * random.f64());
    }
    let forces = mesh.forces.iter_mut().map(|(_, force)| force);
    for vector in mesh.points.iter_mut().chain(forces) {
        *vector = axes.to_global(*vector);
    }
    axes
}

/// The first case has the structure's loads as they are. The others scale each one at random.
fn send_loads(numbered: &Numbered, case: usize, random: &mut Rng, sink: &mut impl Sink) {
    let Numbered { mesh, nodes, bars } = numbered;
    let start = || {
        if case == 0 {
            table! {}
        } else {
            table! { case: format!("random-{case}") }
        }
    };
    let mut send = |mut load: Value<'static>, force: Vec3| {
        let factor = if case == 0 { 1.0 } else { either_way(random) };
        for (key, component) in ["fx", "fy", "fz"].into_iter().zip(force) {
            if component != 0.0 {
                add(&mut load, key, factor * component);
            }
        }
        sink.entry("loads", None, load);
    };
    for &(node, force) in &mesh.forces {
        let mut load = start();
        add(&mut load, "node", nodes.id(node));
        send(load, force);
    }
    for &(bar, per_length) in &mesh.line_loads {
        let mut load = start();
        add(&mut load, "element", bars.id(bar));
        add(&mut load, "type", "distributed");
        send(load, [0.0, per_length, 0.0]);
    }
}
