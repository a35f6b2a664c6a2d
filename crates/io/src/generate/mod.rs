//! Generated lattices and everyday structures.

mod effect;
mod entries;
mod grid;
mod lattice;
mod own;
mod patterns;
mod properties;
mod sizing;
mod specimen;
mod structures;
mod tiling;

use std::io::{self, Write};

use gusset_core::{Diagnostic, Error, Model, ModelBuilder, Registry, Value};

use crate::Syntax;
use crate::limits::GENERATED_ELEMENTS;
use crate::write::model::ModelWriter;
use grid::Mesh;
use lattice::{Form, Lattice};
use properties::{Properties, Scale};
pub use sizing::Sizing;
pub use specimen::Specimen;
pub use structures::Structure;

/// Below a half, the two ends of the shortest bar cannot meet.
const MOST_JITTER: f64 = 0.4;
/// Stiffnesses further apart than this leave a solution few good digits.
const MOST_SCATTER: f64 = 1e12;
const MOST_CASES: usize = 1000;

/// The memory that a mesh and its ids take for each bar, in a block of cells.
const BYTES_FOR_A_BAR_OF_A_BLOCK: f64 = 64.0;
/// The other structures have fewer bars to a node, and more loads.
const BYTES_FOR_A_BAR: f64 = 200.0;

/// The recipe for a model. The same recipe always gives the same model.
#[derive(Clone, Debug)]
pub struct Generator {
    structure: &'static Structure,
    /// Its sizes, then zeros.
    cells: [i64; 3],
    /// The values given to [`set`](Self::set).
    given: Properties,
    jitter: f64,
    scatter: f64,
    has_weight: bool,
    turn: bool,
    shuffle: bool,
    seed: u64,
    cases: usize,
    /// The cell to tile. Without one, the structure makes its own mesh.
    lattice: Option<Lattice>,
    form: Form,
    scale: Scale,
    /// The model's unit of length.
    metres: f64,
}

impl Generator {
    /// The [`Structure`] called `name`, with one size for all its axes or one for each.
    pub fn new(name: &str, cells: &[usize]) -> Result<Self, Diagnostic> {
        let structure = Structure::named(name)?;
        let pattern = structure.pattern.filter(|_| structure.mesh.is_none());
        Self::of(structure, pattern.map(|it| Lattice::of_pattern(structure.name, it))).cells(cells)
    }

    /// The same recipe with other sizes.
    pub fn cells(self, cells: &[usize]) -> Result<Self, Diagnostic> {
        let sizes = sizes_of(self.structure, cells)?;
        let of_lattice = self.lattice.as_ref().map(|lattice| lattice.struts.len() as f64);
        check_room(of_lattice.unwrap_or(self.structure.bars_per_cell), &sizes)?;
        let cells = std::array::from_fn(|axis| sizes.get(axis).map_or(0, |size| *size as i64));
        Ok(Self { cells, ..self })
    }

    fn of(structure: &'static Structure, lattice: Option<Lattice>) -> Self {
        Self {
            structure,
            cells: [0; 3],
            given: Properties::default(),
            jitter: 0.0,
            scatter: 1.0,
            has_weight: false,
            turn: false,
            shuffle: false,
            seed: 0,
            cases: 1,
            lattice,
            form: Form::Loaded,
            scale: Scale::ONE,
            metres: 1.0,
        }
    }

    /// Gives every element a material or section value. The standard values follow it:
    ///
    /// - `G` keeps its ratio to `E`.
    /// - A `shape` replaces the standard section. So do the sizes of a circle, pipe, rectangle or box.
    /// - Round struts stay round: any of `A`, `I` and `J` settles the others.
    #[must_use]
    pub fn set(mut self, key: &str, value: impl Into<Value<'static>>) -> Self {
        self.given.set(if key == "I" { "Iz" } else { key }, value);
        self
    }

    /// Adds the elements' weight to the first case. A `density` must have been [`set`](Self::set).
    pub fn self_weight(self) -> Result<Self, Diagnostic> {
        if self.own_properties().is_some() {
            let fault = Diagnostic::invalid("only a built-in structure can be given its weight");
            return Err(
                fault.with_hint("add a load of type \"self_weight\" to the generated model")
            );
        }
        if !self.given.has("density") {
            let fault = Diagnostic::invalid("self-weight needs a density");
            return Err(fault.with_hint("for steel, add --set density=7850"));
        }
        Ok(Self { has_weight: true, ..self })
    }

    /// Moves each node at random along each axis, by up to this fraction of the shortest bar.
    pub fn jitter(self, fraction: f64) -> Result<Self, Diagnostic> {
        if !(0.0..=MOST_JITTER).contains(&fraction) {
            return Err(Diagnostic::invalid(format!("the jitter must be from 0 to {MOST_JITTER}")));
        }
        Ok(Self { jitter: fraction, ..self })
    }

    /// Scatters the areas at random, evenly in their logarithm, over this ratio of largest to
    /// smallest. Each section keeps its proportions, so `I` and `J` go with the square of its area.
    pub fn scatter(self, ratio: f64) -> Result<Self, Diagnostic> {
        if !(1.0..=MOST_SCATTER).contains(&ratio) {
            let message = format!("the scatter must be from 1 to {MOST_SCATTER:e}");
            return Err(Diagnostic::invalid(message));
        }
        Ok(Self { scatter: ratio, ..self })
    }

    /// Turns a space model, with its loads, to a random attitude.
    pub fn turn(self) -> Result<Self, Diagnostic> {
        if self.structure.coordinates < 3 {
            return Err(Diagnostic::invalid("only a structure in space can be turned"));
        }
        Ok(Self { turn: true, ..self })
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
        if !(1..=MOST_CASES).contains(&cases) {
            let message = format!("the number of cases must be from 1 to {MOST_CASES}");
            return Err(Diagnostic::new("limit", message));
        }
        Ok(Self { cases, ..self })
    }

    /// Checks the values given to [`set`](Self::set), on the smallest model of its kind. One that
    /// would have no effect is an error.
    pub fn check(&self, registry: &Registry) -> Result<(), Error> {
        self.check_lattice()?;
        if self.own_properties().is_some() {
            return Self { form: Form::UnitCell, ..self.clone() }.model(registry).map(drop);
        }
        let cells = self.cells.map(|count| count.min(self.structure.fewest_cells as i64));
        let small = Self { cells, cases: 1, form: Form::Loaded, ..self.clone() };
        // Its elements are alike, so each would repeat the fault of the first.
        small.model(registry).map_err(|error| match error.diagnostics() {
            [first, _, ..] => first.clone().into(),
            _ => error,
        })?;
        Self { scatter: 1.0, ..small }.check_effects(registry)
    }

    fn mesh(&self) -> Result<Mesh, Diagnostic> {
        match (&self.lattice, self.structure.mesh) {
            (Some(lattice), _) => lattice.mesh(self.form, self.cells),
            (None, mesh) => Ok(mesh.map(|mesh| mesh(self.cells)).unwrap_or_default()),
        }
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
}

/// A size for each of the structure's axes.
fn sizes_of(structure: &Structure, cells: &[usize]) -> Result<Vec<usize>, Diagnostic> {
    let Structure { name, sizes: axes, fewest_cells, .. } = structure;
    if cells.len() != 1 && cells.len() != axes.len() {
        let message = format!("{name} takes one size, or one for each of: {}", axes.join(", "));
        return Err(Diagnostic::invalid(message));
    }
    if cells.iter().any(|size| size < fewest_cells) {
        let message = format!("each size of {name} must be at least {fewest_cells}");
        return Err(Diagnostic::invalid(message));
    }
    Ok(cells.iter().cycle().take(axes.len()).copied().collect())
}

/// Refuses a model that would pass the limit on elements, or not fit in memory.
fn check_room(bars_per_cell: f64, sizes: &[usize]) -> Result<(), Diagnostic> {
    // Half a cell more on each axis allows for the faces of a thin block.
    let cells: f64 = sizes.iter().map(|size| *size as f64 + 0.5).product();
    let bars = bars_per_cell * cells;
    if bars > GENERATED_ELEMENTS as f64 {
        let message = format!(
            "that would be about {bars:.1e} elements, over the limit of {GENERATED_ELEMENTS}"
        );
        return Err(Diagnostic::new("limit", message));
    }
    let bytes_for_a_bar =
        if sizes.len() == 3 { BYTES_FOR_A_BAR_OF_A_BLOCK } else { BYTES_FOR_A_BAR };
    gusset_core::limits::require_memory("the generated model", (bytes_for_a_bar * bars) as u64)
}
