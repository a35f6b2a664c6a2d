//! A unit cell, built in or from a model, and what can be generated from one.

use std::collections::HashMap;

use gusset_core::vector::{self, Vec3};
use gusset_core::{Diagnostic, UnitCell, Value, table};

use super::entries::Numbered;
use super::grid::{Index, Mesh};
use super::own::OwnProperties;
use super::patterns::Pattern;
use super::specimen::Test;
use super::structures::{OWN_IN_SPACE, OWN_IN_THE_PLANE, TOP_LOAD};
use super::tiling::{self, Block, ON_FACE};
use super::{Generator, Structure};
use crate::document::Sink;
use crate::{ModelFile, ReadError};

/// The groups of the low and the high face along each edge of a block.
pub(super) const FACES: [[&str; 2]; 3] =
    [["x_min", "x_max"], ["y_min", "y_max"], ["z_min", "z_max"]];

/// What is made of a cell.
#[derive(Clone, Copy, Debug)]
pub(super) enum Form {
    /// A block that is held below and loaded on top.
    Loaded,
    /// A block without supports or loads.
    Bare,
    /// A block between two grips.
    Strained(Test),
    /// The cell itself, with its vectors.
    UnitCell,
}

/// A node of the lattice: a site, moved by whole cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Image {
    pub site: usize,
    pub shift: Index,
}

#[derive(Clone, Debug)]
pub(super) struct Site {
    pub position: Vec3,
    pub is_hinge: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Strut {
    /// Its own nodes, and then any that are joined to it between its ends.
    pub nodes: Vec<Image>,
    pub own_nodes: usize,
}

/// One copy of each node and strut of an endless lattice.
#[derive(Clone, Debug)]
pub(super) struct Lattice {
    pub name: String,
    /// Two in the plane, and three in space.
    pub vectors: Vec<Vec3>,
    /// The corner at which a block starts.
    pub origin: Vec3,
    /// They lie in the cell at the origin.
    pub sites: Vec<Site>,
    pub struts: Vec<Strut>,
    /// The support under a loaded block, and the force on each of its top nodes.
    pub base: &'static str,
    pub top_load: f64,
    /// `None` for a built-in cell, which has its structure's properties.
    pub own: Option<OwnProperties>,
}

impl Lattice {
    pub fn of_pattern(name: &str, pattern: &Pattern) -> Self {
        let Pattern { edges, divisions, .. } = *pattern;
        let points: Vec<Index> =
            tiling::indices([0; 3], divisions).filter(|at| (pattern.has_node)(*at)).collect();
        let mut struts = Vec::new();
        for (site, from) in points.iter().enumerate() {
            for step in pattern.steps {
                let to: Index = std::array::from_fn(|axis| from[axis] + step[axis]);
                let within = std::array::from_fn(|axis| to[axis].rem_euclid(divisions[axis]));
                let shift = std::array::from_fn(|axis| to[axis].div_euclid(divisions[axis]));
                let other = points.iter().position(|point| *point == within);
                if let Some(other) = other.filter(|_| (pattern.has_strut)([*from, within])) {
                    let nodes = vec![Image { site, shift: [0; 3] }, Image { site: other, shift }];
                    struts.push(Strut { nodes, own_nodes: 2 });
                }
            }
        }
        let site = |at: &Index| Site {
            position: std::array::from_fn(|i| edges[i] * at[i] as f64 / divisions[i] as f64),
            is_hinge: false,
        };
        let axes = (0..3).filter(|axis| edges[*axis] > 0.0);
        Self {
            name: name.to_owned(),
            vectors: axes.map(|axis| vector::scale(vector::unit(axis), edges[axis])).collect(),
            origin: [0.0; 3],
            sites: points.iter().map(site).collect(),
            struts,
            base: pattern.base,
            top_load: TOP_LOAD,
            own: None,
        }
    }

    fn of_cell(cell: &UnitCell<'_>, file: &mut ModelFile) -> Result<Self, ReadError> {
        let (model, vectors) = (cell.model(), cell.vectors().to_vec());
        let origin = origin_of(cell);
        let first_cell = Block::new(origin, &vectors, [1; 3]);
        let (mut sites, mut cells_of_sites) = (Vec::new(), Vec::<Index>::new());
        for node in cell.sites() {
            let own_cell =
                first_cell.coordinates(node.position()).map(|at| (at + ON_FACE).floor() as i64);
            let position = moved(node.position(), &vectors, own_cell.map(|count| -count));
            sites.push(Site { position, is_hinge: false });
            cells_of_sites.push(own_cell);
        }

        let (mut struts, mut elements) = (Vec::new(), Vec::new());
        for segments in cell.struts().chunk_by(|a, b| a.element.index() == b.element.index()) {
            let element = model.element_at(segments[0].element.index());
            if segments.len() < element.segments().count() {
                let message =
                    format!("only a part of element {} is a copy of another", element.id());
                let fault =
                    Diagnostic::invalid(message).with_hint("split it at the nodes along it");
                return Err(fault.into());
            }
            let mut nodes = Vec::new();
            for (node, image) in segments.iter().flat_map(|it| it.element.nodes().zip(&it.nodes)) {
                sites[image.site].is_hinge |= node.is_hinge();
                let own_cell = cells_of_sites[image.site];
                let shift = std::array::from_fn(|at| own_cell[at] + i64::from(image.shift[at]));
                nodes.push(Image { site: image.site, shift });
            }
            if segments.len() > 1 {
                // From i, joint, joint, j to i, j, joint.
                nodes.dedup();
                nodes[1..].rotate_right(1);
            }
            struts.push(Strut { nodes, own_nodes: element.nodes().len() });
            elements.push(element);
        }
        let name = if model.title().is_empty() { "lattice" } else { model.title() };
        Ok(Self {
            name: name.to_owned(),
            vectors,
            origin,
            sites,
            struts,
            base: "fixed",
            top_load: 1.0,
            own: Some(OwnProperties::read(file, model, &elements)?),
        })
    }

    pub fn position(&self, image: Image) -> Vec3 {
        moved(self.sites[image.site].position, &self.vectors, image.shift)
    }

    /// The volume of a cell; in the plane, its area.
    pub fn volume(&self) -> f64 {
        Block::new(self.origin, &self.vectors, [1; 3]).cell_volume()
    }

    pub fn mesh(&self, form: Form, cells: Index) -> Result<Mesh, Diagnostic> {
        let block = Block::new(self.origin, &self.vectors, cells);
        match form {
            Form::UnitCell => Ok(self.one_of_each(&block)),
            Form::Bare => self.tiled(&block),
            Form::Strained(test) => test.mesh(self, cells),
            Form::Loaded => {
                let (mut mesh, up) = (self.tiled(&block)?, self.vectors.len() - 1);
                let mut force = [self.top_load, 0.0, 0.0];
                force[up] = -self.top_load;
                let [bottom, top] = &mesh.faces[up];
                mesh.supports = bottom.iter().map(|node| (*node, self.base)).collect();
                mesh.forces = top.iter().map(|node| (*node, force)).collect();
                Ok(mesh)
            }
        }
    }

    /// The copy of each strut whose middle lies in the first cell.
    fn one_of_each(&self, block: &Block) -> Mesh {
        let (mut mesh, mut numbers) = (Mesh::default(), HashMap::new());
        for (at, strut) in self.struts.iter().enumerate() {
            let [start, end] = [0, 1].map(|end| self.position(strut.nodes[end]));
            let middle = block.coordinates(vector::scale(vector::add(start, end), 0.5));
            let number = |node: &Image| {
                let shift =
                    std::array::from_fn(|i| node.shift[i] - (middle[i] + ON_FACE).floor() as i64);
                let image = Image { shift, ..*node };
                *numbers.entry(image).or_insert_with(|| self.add_node(image, &mut mesh))
            };
            let nodes: Vec<u32> = strut.nodes.iter().map(number).collect();
            self.add_bar(at, &nodes, &mut mesh);
        }
        mesh
    }

    /// Returns its number.
    pub fn add_node(&self, image: Image, mesh: &mut Mesh) -> u32 {
        let number = mesh.points.len() as u32;
        mesh.points.push(self.position(image));
        mesh.hinges.extend(self.sites[image.site].is_hinge.then_some(number));
        number
    }

    pub fn add_bar(&self, strut: usize, nodes: &[u32], mesh: &mut Mesh) {
        let further = &nodes[2..self.struts[strut].own_nodes];
        if !further.is_empty() {
            mesh.further_nodes.insert(mesh.bars.len() as u32, further.to_vec());
        }
        mesh.bars.push([nodes[0], nodes[1]]);
        mesh.struts.push(strut as u32);
    }

    pub fn send_settings(&self, form: Form, numbered: &Numbered, sink: &mut impl Sink) {
        for (key, value) in self.own.iter().flat_map(|own| &own.settings) {
            sink.setting(key, value.clone());
        }
        if let Form::UnitCell = form {
            let vectors = self.vectors.iter().map(|it| it[..self.vectors.len()].to_vec());
            sink.setting("cell", vectors.collect::<Vec<_>>().into());
        }
        if !numbered.mesh.hinges.is_empty() {
            sink.setting("hinges", node_ids(numbered, &numbered.mesh.hinges));
        }
    }

    pub fn send_groups(&self, numbered: &Numbered, sink: &mut impl Sink) {
        for (name, nodes) in FACES.iter().flatten().zip(numbered.mesh.faces.iter().flatten()) {
            if !nodes.is_empty() {
                sink.entry(
                    "groups",
                    Some((*name).into()),
                    table! { nodes: node_ids(numbered, nodes) },
                );
            }
        }
        if let Some(own) = &self.own {
            own.send_assignments(numbered, sink);
        }
    }
}

fn node_ids(numbered: &Numbered, nodes: &[u32]) -> Value<'static> {
    Value::List(nodes.iter().map(|node| numbered.nodes.id(*node)).collect())
}

fn moved(position: Vec3, vectors: &[Vec3], shift: Index) -> Vec3 {
    let steps = vectors.iter().zip(shift).map(|(step, count)| vector::scale(*step, count as f64));
    steps.fold(position, vector::add)
}

/// A cell that is drawn within its faces is cut there. One whose struts reach beyond them starts at
/// the origin.
fn origin_of(cell: &UnitCell<'_>) -> Vec3 {
    let at_origin = Block::new([0.0; 3], cell.vectors(), [1; 3]);
    let nodes = cell.model().elements().flat_map(|element| element.nodes());
    let (low, high) = vector::bounds(nodes.map(|node| at_origin.coordinates(node.position())));
    let along = cell.vectors().iter().enumerate().map(|(at, step)| {
        let is_within = high[at] - low[at] <= 1.0 + ON_FACE;
        vector::scale(*step, if is_within { low[at] } else { 0.0 })
    });
    along.fold([0.0; 3], vector::add)
}

impl Generator {
    /// A block of copies of a `cell`, whose model was read from `file`. It is one cell
    /// large until it is given its [`cells`](Self::cells).
    pub fn of_cell(cell: &UnitCell<'_>, file: &mut ModelFile) -> Result<Self, ReadError> {
        let structure = if cell.vectors().len() == 2 { &OWN_IN_THE_PLANE } else { &OWN_IN_SPACE };
        let mut lattice = Lattice::of_cell(cell, file)?;
        lattice.top_load = gentle_load(cell);
        let units = lattice.own.as_ref().and_then(|own| own.units.clone());
        let mut generator = Self::of(structure, Some(lattice)).cells(&[1])?;
        generator.given.units = units;
        Ok(generator)
    }

    /// Gives a lattice groups for its faces: `x_min`, `x_max` and so on. All but `octet`, `bcc` and
    /// `kelvin` have them anyway, and so do those with any other option of a lattice.
    pub fn faces(mut self) -> Result<Self, Diagnostic> {
        self.lattice = Some(self.take_lattice()?);
        Ok(self)
    }

    /// Leaves out a lattice's supports and loads.
    pub fn bare(self) -> Result<Self, Diagnostic> {
        Ok(Self { form: Form::Bare, ..self.faces()? })
    }

    /// Makes a lattice's [`UnitCell`], and not a block of them.
    pub fn unit_cell(self) -> Result<Self, Diagnostic> {
        Ok(Self { form: Form::UnitCell, ..self.faces()? })
    }

    pub(super) fn take_lattice(&mut self) -> Result<Lattice, Diagnostic> {
        let Structure { name, pattern, .. } = self.structure;
        let built_in = || pattern.map(|pattern| Lattice::of_pattern(name, pattern));
        self.lattice.take().or_else(built_in).ok_or_else(|| {
            let lattices = Structure::ALL.iter().filter(|it| it.is_lattice());
            let names: Vec<&str> = lattices.map(|it| it.name).collect();
            Diagnostic::invalid(format!("{name} is not a lattice of unit cells")).with_hint(
                format!("give a model that has a `cell`, or one of: {}", names.join(", ")),
            )
        })
    }

    pub(super) fn own_properties(&self) -> Option<&OwnProperties> {
        self.lattice.as_ref()?.own.as_ref()
    }

    /// Refuses options that do not go together, and a block that cannot be cut.
    pub(super) fn check_lattice(&self) -> Result<(), Diagnostic> {
        let Some(lattice) = &self.lattice else { return Ok(()) };
        let is_own = lattice.own.is_some();
        let (is_strained, is_cell) =
            (matches!(self.form, Form::Strained(_)), matches!(self.form, Form::UnitCell));
        let has_loads = self.cases > 1 || self.has_weight;
        let is_random = self.jitter > 0.0 || self.turn || self.scatter > 1.0;
        let has_joints = lattice.struts.iter().any(|strut| strut.nodes.len() > strut.own_nodes);
        let conflict = if is_own && self.given.iter().next().is_some() {
            "a cell from a model takes its properties from there"
        } else if is_own && (self.turn || self.scatter > 1.0) {
            "only a built-in cell can be turned, or have its sections scattered"
        } else if has_joints && self.jitter > 0.0 {
            "jitter would move nodes off the members that they are joined to"
        } else if has_loads && !matches!(self.form, Form::Loaded) {
            "only a block that is loaded on top can have more cases, or its weight"
        } else if is_cell && is_random {
            "a unit cell cannot be jittered, scattered or turned"
        } else if is_strained && self.turn {
            "a specimen is strained along an axis, so it cannot be turned"
        } else if is_own || is_strained {
            return self.mesh().map(drop);
        } else {
            return Ok(());
        };
        Err(Diagnostic::invalid(conflict))
    }
}

/// A round force that strains the stiffest strut of a cell about as little as those of a built-in one.
fn gentle_load(cell: &UnitCell<'_>) -> f64 {
    const STRAIN: f64 = 1e-6;
    let along = cell.struts().iter().map(|strut| strut.element.stiffness()[(0, 0)]);
    let force = STRAIN * along.fold(0.0, f64::max) * vector::norm(cell.vectors()[0]);
    format!("{force:.0e}").parse().ok().filter(|force: &f64| force.is_normal()).unwrap_or(1.0)
}
