//! A lattice's effective elasticity, as text or JSON.

use std::io::{self, Write};

use gusset_core::{Dimension, DirectionalModulus, Elasticity, Matrix, Model, UnitCell, vector};
use serde_json::{Map, Value as Json, json};

use super::json::{inline, write_opening};
use super::text::{counted, section};
use crate::display::{self, Shown, Table, printable};
use crate::{Placed, Specimen};

const AXES: [&str; 3] = ["x", "y", "z"];

/// The dimension of a lattice's moduli: a stress, or in the plane a stress times the thickness.
pub fn modulus_dimension(model: &Model) -> Dimension {
    if model.space().is_plane() { Dimension::LINE_LOAD } else { Dimension::STRESS }
}

/// The outcome of testing a block of a lattice.
#[derive(Clone, Copy, Debug)]
struct Tested {
    cells: usize,
    specimen: Specimen,
    modulus: Option<f64>,
}

/// What is known of a lattice as a material.
pub struct LatticeResults<'a> {
    cell: &'a UnitCell<'a>,
    elasticity: &'a Elasticity,
    tested: Vec<Tested>,
}

fn name([first, second]: [usize; 2]) -> String {
    format!("{}{}", AXES[first], AXES[second])
}

fn rows(matrix: &Matrix) -> Vec<&[f64]> {
    (0..matrix.rows()).map(|row| matrix.row(row)).collect()
}

impl<'a> LatticeResults<'a> {
    /// Those of a cell that has been homogenised.
    pub fn new(cell: &'a UnitCell<'a>, elasticity: &'a Elasticity) -> Self {
        Self { cell, elasticity, tested: Vec::new() }
    }

    /// Adds the modulus of a specimen of so many `cells` each way; `None` if it is a mechanism.
    pub fn add_specimen(&mut self, cells: usize, specimen: Specimen, modulus: Option<f64>) {
        self.tested.push(Tested { cells, specimen, modulus });
    }

    fn axes(&self) -> std::ops::Range<usize> {
        0..self.elasticity.dimensions()
    }

    fn along(&self, axis: usize) -> f64 {
        self.elasticity.youngs_modulus(vector::unit(axis))
    }

    fn shear_planes(&self) -> impl Iterator<Item = [usize; 2]> {
        self.elasticity.components().filter(|[first, second]| first != second)
    }

    /// Each axis that is pulled, with each across it.
    fn ordered_pairs(&self) -> impl Iterator<Item = [usize; 2]> {
        self.axes().flat_map(|i| self.axes().filter(move |j| *j != i).map(move |j| [i, j]))
    }

    /// A specimen's modulus over the lattice's.
    fn ratio(&self, tested: &Tested) -> Option<f64> {
        Some(tested.modulus? / self.along(tested.specimen.axis)).filter(|ratio| ratio.is_finite())
    }

    fn notes(&self) -> Vec<String> {
        let (mut notes, free) = (Vec::new(), self.elasticity.mechanisms());
        if free > 0 {
            notes.push(format!(
                "The lattice is a mechanism under {free} of its {} independent strains, so a modulus is zero wherever its stress acts on one.",
                self.elasticity.components().len()
            ));
        }
        if self.elasticity.dimensions() == 2 {
            notes.push("The moduli and the relative density are for a unit thickness.".to_owned());
        }
        notes.push(match self.cell.relative_density() {
            Some(_) => "The relative density counts overlaps at the joints twice.".to_owned(),
            None => {
                "There is no relative density, as the struts do not all have an area.".to_owned()
            }
        });
        notes
    }

    /// Writes them as JSON, in the model's units. A constant that does not exist is `null`.
    pub fn write_json(&self, warnings: &[Placed], out: &mut dyn Write) -> io::Result<()> {
        let elasticity = self.elasticity;
        let extreme = |it: DirectionalModulus| json!({ "value": it.value, "direction": it.direction[self.axes()] });
        let youngs: Map<_, _> =
            self.axes().map(|it| (AXES[it].to_owned(), json!(self.along(it)))).collect();
        let shear: Map<_, _> = self
            .shear_planes()
            .map(|axes| (name(axes), json!(elasticity.shear_modulus(axes))))
            .collect();
        let poisson: Map<_, _> = self
            .ordered_pairs()
            .map(|[i, j]| (name([i, j]), json!(elasticity.poissons_ratio(i, j))))
            .collect();
        let specimen = |tested: &Tested| {
            let Specimen { axis, area, height, .. } = tested.specimen;
            json!({
                "cells": tested.cells, "along": AXES[axis], "area": area, "height": height,
                "E": tested.modulus, "ratio": self.ratio(tested),
            })
        };
        let entries: [(&str, Json); 16] = [
            ("nodes", json!(self.cell.sites().len())),
            ("struts", json!(self.cell.struts().len())),
            ("relative_density", json!(self.cell.relative_density())),
            ("order", elasticity.components().map(name).collect()),
            ("stiffness", json!(rows(&elasticity.stiffness()))),
            ("compliance", json!(elasticity.compliance().as_ref().map(rows))),
            ("mechanisms", json!(elasticity.mechanisms())),
            ("E", youngs.into()),
            ("G", shear.into()),
            ("nu", poisson.into()),
            ("bulk_modulus", json!(elasticity.bulk_modulus())),
            ("zener_ratio", json!(elasticity.zener_ratio())),
            ("E_min", extreme(elasticity.softest())),
            ("E_max", extreme(elasticity.stiffest())),
            ("specimens", self.tested.iter().map(specimen).collect()),
            ("notes", json!(self.notes())),
        ];
        write_opening(self.cell.model(), warnings, out)?;
        for (key, value) in entries {
            write!(out, ",\n\"{key}\": {}", inline(&value)?)?;
        }
        writeln!(out, "\n}}")
    }

    /// Writes them for people, in the model's display units.
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let model = self.cell.model();
        let shown = Shown::of(modulus_dimension(model), model);
        if !model.title().is_empty() {
            writeln!(out, "{}", printable(model.title()))?;
        }
        let (nodes, struts) = (self.cell.sites().len(), self.cell.struts().len());
        write!(out, "{} and {} in each cell", counted(nodes, "node"), counted(struts, "strut"))?;
        if let Some(density) = self.cell.relative_density() {
            write!(out, ", relative density {}", display::number(density, 0.0))?;
        }
        writeln!(out)?;

        let names = self.elasticity.components().map(name);
        let mut table = names.clone().fold(Table::default().text(""), Table::number);
        for (name, row) in names.zip(rows(&self.elasticity.stiffness())) {
            table.row([name].into_iter().chain(row.iter().map(|entry| shown.number(*entry))));
        }
        let title = format!("{}, for engineering shear strains", shown.heading("Stiffness"));
        section(&title, &table, out)?;
        section("Engineering constants", &self.constants(&shown), out)?;
        section("Specimens with free sides", &self.specimens(&shown), out)?;
        writeln!(out)?;
        self.notes().iter().try_for_each(|note| writeln!(out, "{note}"))
    }

    fn constants(&self, shown: &Shown) -> Table {
        let (elasticity, mut table) =
            (self.elasticity, Table::default().text("").number("").text(""));
        let mut modulus = |name: &str, value: f64, remark: String| {
            table.row([shown.heading(name), shown.number(value), remark]);
        };
        for axis in self.axes() {
            modulus(&format!("E {}", AXES[axis]), self.along(axis), String::new());
        }
        for (name, extreme) in
            [("least E", elasticity.softest()), ("greatest E", elasticity.stiffest())]
        {
            let parts = extreme.direction[self.axes()].iter().map(|it| display::number(*it, 1.0));
            modulus(
                name,
                extreme.value,
                format!("along ({})", parts.collect::<Vec<_>>().join(", ")),
            );
        }
        for axes in self.shear_planes() {
            modulus(&format!("G {}", name(axes)), elasticity.shear_modulus(axes), String::new());
        }
        modulus("bulk modulus", elasticity.bulk_modulus(), String::new());
        for [i, j] in self.ordered_pairs() {
            if let Some(ratio) = elasticity.poissons_ratio(i, j) {
                table.row([format!("nu {}", name([i, j])), display::number(ratio, 1.0)]);
            }
        }
        if let Some(ratio) = elasticity.zener_ratio() {
            table.row(["Zener's ratio".to_owned(), display::number(ratio, 0.0)]);
        }
        table
    }

    fn specimens(&self, shown: &Shown) -> Table {
        let mut table = Table::default().number("cells").text("along");
        table = table.number(shown.heading("E")).number("over the lattice's");
        for tested in &self.tested {
            table.row([
                tested.cells.to_string(),
                AXES[tested.specimen.axis].to_owned(),
                tested.modulus.map_or_else(|| "mechanism".to_owned(), |it| shown.number(it)),
                self.ratio(tested).map_or_else(String::new, |it| display::number(it, 0.0)),
            ]);
        }
        table
    }
}
