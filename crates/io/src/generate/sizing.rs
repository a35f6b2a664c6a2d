//! Gives a lattice its units, the size of its cells and the size of its struts.

use std::f64::consts::PI;

use gusset_core::{
    Diagnostic, Dimension, Error, Key, Model, ModelBuilder, Registry, UnitCell, Value, keys, table,
    vector,
};

use super::Generator;
use super::lattice::{Form, Lattice};
use super::own::OwnProperties;
use super::properties::{self, Scale};
use super::structures::WALL_THICKNESS;

/// A relative density that was reached to this fraction is the one asked for.
const REACHED: f64 = 1e-9;

/// The sizes of a lattice. A length is a number in the model's units, or a quantity such as `5 mm`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Sizing {
    /// The model's units of length and of force. A cell that names units keeps them.
    pub units: Option<[String; 2]>,
    /// The length of the first lattice vector. The others follow it.
    pub cell_size: Option<String>,
    /// Makes every strut a solid circle of this diameter.
    pub diameter: Option<String>,
    /// Scales the sections to give this [relative density](UnitCell::relative_density).
    pub relative_density: Option<f64>,
}

/// A model that has only `units`, since only a model reads quantities.
fn ruler(units: Option<Value<'_>>, registry: &Registry) -> Result<Model, Error> {
    let mut builder = ModelBuilder::new(registry);
    if let Some(units) = units {
        builder.units(units);
    }
    builder.node(1, [0]).node(2, [1]).element(1, table! { kind: "spring", nodes: [1, 2], k: 1 });
    builder.build()
}

fn read_length(ruler: &Model, what: &str, text: &str) -> Result<f64, Diagnostic> {
    const LENGTH: Key = Key::number("length", Dimension::LENGTH, "").positive();
    let read = ruler.read_number(&LENGTH, text);
    read.map_err(|fault| {
        let named = Diagnostic::new(fault.code(), format!("the {what}: {}", fault.message()));
        match (fault.code(), fault.hint()) {
            ("missing-units", _) => named.with_hint("name the cell's units, as in --units mm,N"),
            (_, Some(hint)) => named.with_hint(hint),
            (_, None) => named,
        }
    })
}

fn is_section_key(name: &str) -> bool {
    keys::SECTION.iter().flat_map(Key::names).any(|it| it == name)
}

impl Generator {
    /// Sizes a lattice, after any values have been [`set`](Self::set). The standard section of a
    /// built-in cell grows with the cell.
    pub fn sized(mut self, sizing: &Sizing, registry: &Registry) -> Result<Self, Error> {
        let mut lattice = self.take_lattice()?;
        let ruler = self.choose_units(sizing, lattice.own.is_some(), registry)?;
        let size = sizing.cell_size.as_ref().map(|text| read_length(&ruler, "cell size", text));
        let factor = size.transpose()?.map_or(1.0, |size| size / vector::norm(lattice.vectors[0]));
        lattice.enlarge(factor);
        if lattice.own.is_none() {
            let unit = |dimension| ruler.units().map_or(1.0, |units| units.scale(dimension));
            // A wall in the plane keeps its unit depth.
            let area = if lattice.vectors.len() == 2 { factor } else { factor * factor };
            let modulus = unit(Dimension::STRESS).recip();
            self.scale = Scale { modulus, area, inertia: area * factor * factor };
            self.metres = unit(Dimension::LENGTH);
            lattice.top_load *= modulus * area;
        }
        self.lattice = Some(lattice);

        let diameter = sizing.diameter.as_ref().map(|text| read_length(&ruler, "diameter", text));
        let sizes_struts = diameter.is_some() || sizing.relative_density.is_some();
        if let Some((key, _)) =
            self.given.iter().find(|(key, _)| sizes_struts && is_section_key(key))
        {
            let message = format!(
                "a diameter or a relative density settles the section, so `{key}` cannot be set"
            );
            return Err(Diagnostic::invalid(message).into());
        }
        match (diameter.transpose()?, sizing.relative_density) {
            (Some(_), Some(_)) => {
                Err(Diagnostic::invalid("give a diameter or a relative density, not both").into())
            }
            (Some(diameter), None) => self.with_diameter(diameter, registry),
            (None, Some(density)) => self.with_relative_density(density, registry),
            (None, None) => Ok(self),
        }
    }

    /// Returns a model in those units.
    fn choose_units(
        &mut self,
        sizing: &Sizing,
        is_own: bool,
        registry: &Registry,
    ) -> Result<Model, Error> {
        let Some([length, force]) = sizing.units.clone() else {
            let mut lengths = sizing.cell_size.iter().chain(&sizing.diameter);
            if !is_own && lengths.any(|text| text.trim().parse::<f64>().is_err()) {
                self.given.units.get_or_insert_with(properties::units);
            }
            return ruler(self.given.units.clone(), registry);
        };
        let units = table! { length: length, force: force };
        let chosen = ruler(Some(units.clone()), registry)?;
        let names = |model: &Model| model.units().map(|units| (units.length(), units.force()));
        match names(&ruler(self.given.units.clone(), registry)?) {
            Some((length, force)) if Some((length, force)) != names(&chosen) => {
                let message = format!("the cell is in {length} and {force}, and keeps its units");
                Err(Diagnostic::invalid(message).with_hint("change `units` in its file").into())
            }
            _ => {
                self.given.units.get_or_insert(units);
                Ok(chosen)
            }
        }
    }

    fn own_properties_mut(&mut self) -> Option<&mut OwnProperties> {
        self.lattice.as_mut()?.own.as_mut()
    }

    fn with_diameter(mut self, diameter: f64, registry: &Registry) -> Result<Self, Error> {
        let Some(own) = self.own_properties_mut() else { return Ok(self.set("d", diameter)) };
        own.sections.clear();
        for keys in own.tables_mut() {
            keys.retain(|(name, _)| name != "section" && !is_section_key(name));
        }
        own.defaults.extend([("shape".into(), "circle".into()), ("d".into(), diameter.into())]);
        self.relative_density(registry).map(|_| self)
    }

    fn with_relative_density(mut self, density: f64, registry: &Registry) -> Result<Self, Error> {
        if !(density > 0.0 && density < 1.0) {
            let fault = Diagnostic::invalid("the relative density must be between 0 and 1");
            return Err(fault.with_hint("for 10%, write 0.1").into());
        }
        let is_plane = self.structure.coordinates == 2;
        if let Some(lattice) = self.lattice.as_ref().filter(|lattice| lattice.own.is_none()) {
            let area = density * lattice.volume() / lattice.length_of_struts();
            if !is_plane {
                return Ok(self.set("d", (4.0 * area / PI).sqrt()));
            }
            let factor = area / WALL_THICKNESS;
            return Ok(Self {
                scale: Scale { area: factor, inertia: factor.powi(3), ..self.scale },
                ..self
            });
        }
        let factor = density / self.relative_density(registry)?;
        if let Some(own) = self.own_properties_mut() {
            own.scale_sections(factor, is_plane);
        }
        if (self.relative_density(registry)? / density - 1.0).abs() > REACHED {
            let fault = Diagnostic::invalid(
                "a section from the catalogue cannot be scaled to a relative density",
            );
            return Err(fault.with_hint("give the section by its shape or its properties").into());
        }
        Ok(self)
    }

    fn relative_density(&self, registry: &Registry) -> Result<f64, Error> {
        let model = Self { form: Form::UnitCell, ..self.clone() }.model(registry)?;
        UnitCell::new(&model)?.relative_density().ok_or_else(|| {
            let fault = Diagnostic::invalid(
                "the cell's struts cannot be sized, as they do not all have an area",
            );
            fault.with_hint("give each truss and frame an `A` or a `shape`").into()
        })
    }
}

impl Lattice {
    fn enlarge(&mut self, factor: f64) {
        let positions = self.sites.iter_mut().map(|site| &mut site.position);
        for point in positions.chain(&mut self.vectors).chain([&mut self.origin]) {
            *point = vector::scale(*point, factor);
        }
    }

    fn length_of_struts(&self) -> f64 {
        let ends =
            self.struts.iter().map(|strut| [0, 1].map(|end| self.position(strut.nodes[end])));
        ends.map(|[start, end]| vector::norm(vector::sub(end, start))).sum()
    }
}

impl OwnProperties {
    /// Gives every section `factor` times its area. It keeps its proportions, except that in the plane
    /// rectangles and sections without a shape are walls, which keep their depth.
    fn scale_sections(&mut self, factor: f64, is_plane: bool) {
        let is_other_shape = |name: &str, value: &Value<'_>| {
            name == "shape"
                && !matches!(value, Value::Text(it) if it.trim().eq_ignore_ascii_case("rectangle"))
        };
        let are_walls =
            is_plane && !self.tables_mut().flatten().any(|(name, it)| is_other_shape(name, it));
        for (name, value) in self.tables_mut().flatten() {
            let Some(key) = keys::SECTION.iter().find(|key| key.names().any(|it| it == name))
            else {
                continue;
            };
            let power = match key.dimension {
                Dimension::LENGTH if are_walls && matches!(key.name, "b" | "cz") => 0.0,
                Dimension::LENGTH if are_walls => 1.0,
                Dimension::LENGTH => 0.5,
                Dimension::AREA | Dimension::FORCE => 1.0,
                // Second moments, and the rigidities that follow them.
                _ if are_walls => 3.0,
                _ => 2.0,
            };
            multiply(value, factor.powf(power));
        }
    }
}

fn multiply(value: &mut Value<'_>, factor: f64) {
    match value {
        Value::Integer(number) => *value = Value::Number(*number as f64 * factor),
        Value::Number(number) => *number *= factor,
        Value::List(ends) => ends.iter_mut().for_each(|end| multiply(end, factor)),
        _ => {}
    }
}
