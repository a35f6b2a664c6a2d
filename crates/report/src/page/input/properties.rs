//! The materials and sections that the elements really have, with any keys of their own.

use std::collections::BTreeSet;

use gusset_core::{Body, Dimension, ElementRef, Model, Properties, Setting, keys};
use gusset_io::digest::Listing;
use gusset_io::display::Table;

use super::MOST_ROWS;
use crate::handbook::Handbook;
use crate::words;

/// The most materials, and the most sections, that are listed.
const MOST_SETS: usize = 300;
/// What gives a shape its size.
const SIZES: [&str; 6] = ["h", "b", "d", "t", "tw", "tf"];

/// One property of one set.
#[derive(PartialEq)]
struct Property {
    name: &'static str,
    dimension: Dimension,
    /// Two if it varies from end i to end j.
    values: Vec<f64>,
}

/// A material or a section, with the values that some elements have from it.
struct Set {
    /// What the model calls it.
    name: Option<String>,
    /// What the report calls it, which no other set is called.
    label: String,
    shape: String,
    properties: Vec<Property>,
}

/// All the materials, or all the sections.
#[derive(Default)]
struct Sets {
    sets: Vec<Set>,
    /// That of each element; `None` if it has none.
    of_element: Vec<Option<usize>>,
    is_cut: bool,
}

impl Sets {
    /// `letter` starts the label of one that has no name.
    fn add(&mut self, name: Option<&str>, letter: char, shape: String, properties: Vec<Property>) {
        let name = name.map(words::name);
        let is_same =
            |set: &Set| set.name == name && set.shape == shape && set.properties == properties;
        let known = self.sets.iter().rposition(is_same);
        if known.is_some() || properties.is_empty() {
            return self.of_element.push(known);
        } else if self.sets.len() == MOST_SETS {
            self.is_cut = true;
            return self.of_element.push(None);
        }
        let label = match (&name, 1 + self.sets.iter().filter(|set| set.name == name).count()) {
            (Some(name), 1) => name.clone(),
            (Some(name), variant) => format!("{name} ({variant})"),
            (None, number) => format!("({letter}{number})"),
        };
        self.of_element.push(Some(self.sets.len()));
        self.sets.push(Set { name, label, shape, properties });
    }

    fn label_of(&self, element: ElementRef<'_>) -> String {
        self.of_element[element.index()].map_or_else(String::new, |at| self.sets[at].label.clone())
    }

    fn listing(&self, title: &str, noun: &str, model: &Model) -> Listing {
        let mut columns: Vec<(&str, Handbook)> = Vec::new();
        for key in keys::MATERIAL.iter().chain(keys::SECTION) {
            let mut all = self.sets.iter().flat_map(|set| &set.properties);
            columns.extend(
                all.find(|it| it.name == key.name)
                    .map(|it| (it.name, Handbook::of(it.dimension, model))),
            );
        }
        let has_shapes = self.sets.iter().any(|set| !set.shape.is_empty());
        let table = if has_shapes {
            Table::default().text(noun).text("shape")
        } else {
            Table::default().text(noun)
        };
        let mut table =
            columns.iter().fold(table, |table, (name, unit)| table.number(unit.heading(name)));
        for set in &self.sets {
            let cells = columns.iter().map(|(name, unit)| {
                let values =
                    set.properties.iter().filter(|it| it.name == *name).flat_map(|it| &it.values);
                values.map(|value| unit.number(*value)).collect::<Vec<_>>().join(" to ")
            });
            table.row(
                [set.label.clone()]
                    .into_iter()
                    .chain(has_shapes.then(|| set.shape.clone()))
                    .chain(cells),
            );
        }
        let has_variants =
            self.sets.iter().any(|set| set.name.as_ref().is_some_and(|name| *name != set.label));
        Listing::new(title, table)
            .noting(
                has_variants,
                "A number in brackets marks members whose own keys change what is named.",
            )
            .noting(self.is_cut, format!("Only the first {MOST_SETS} are listed."))
    }
}

pub(super) struct Library<'m> {
    model: &'m Model,
    materials: Sets,
    sections: Sets,
}

impl<'m> Library<'m> {
    /// Of a model too large to list, it looks only at the first element to use each pair of names.
    pub fn of(model: &'m Model) -> Self {
        let (mut materials, mut sections, mut seen) =
            (Sets::default(), Sets::default(), BTreeSet::new());
        for element in model.elements() {
            let names = [element.material_name(), element.section_name()];
            if model.elements().len() > MOST_ROWS && !seen.insert((element.kind().name, names)) {
                continue;
            }
            if element.body() == Body::Spring {
                materials.of_element.push(None);
                sections.of_element.push(None);
                continue;
            }
            let properties = element.properties();
            materials.add(names[0], 'M', String::new(), material(&properties, element));
            sections.add(names[1], 'S', shape(&properties, model), section(&properties, element));
        }
        Self { model, materials, sections }
    }

    /// The labels of an element's material and section, in a model that is small enough to list.
    pub fn names_of(&self, element: ElementRef<'_>) -> [String; 2] {
        [self.materials.label_of(element), self.sections.label_of(element)]
    }

    pub fn listings(&self) -> [Listing; 2] {
        let is_sampled = self.model.elements().len() > MOST_ROWS;
        let sampled = "These are the values of the first element to use each. Others may have keys of their own.";
        let has_inertia =
            self.sections.sets.iter().flat_map(|set| &set.properties).any(|it| it.name == "Iz");
        [
            self.materials.listing("Materials", "material", self.model).noting(is_sampled, sampled),
            (self.sections.listing("Sections", "section", self.model))
                .noting(has_inertia, "Iz is for bending along local y, the way of the depth h.")
                .noting(is_sampled, sampled),
        ]
    }
}

/// Whether its kind gives this name a meaning of its own, so that it is listed with the member.
fn is_own(name: &str, element: ElementRef<'_>) -> bool {
    element.kind().own_keys().any(|key| key.name == name)
}

fn material(properties: &Properties<'_>, element: ElementRef<'_>) -> Vec<Property> {
    let listed = keys::MATERIAL.iter().filter(|key| !is_own(key.name, element));
    // Each says the same as the other.
    let is_weight = properties.is_given("unit_weight");
    let is_repeated = |name: &str| name == if is_weight { "density" } else { "unit_weight" };
    let values = listed.filter(|key| !is_repeated(key.name)).filter_map(|key| {
        Some(Property {
            name: key.name,
            dimension: key.dimension,
            values: vec![properties.optional(key.name)?],
        })
    });
    values.collect()
}

/// What the analysis takes at each end, whether that was given or follows from a shape.
fn section(properties: &Properties<'_>, element: ElementRef<'_>) -> Vec<Property> {
    let ends = [0.0, 1.0].map(|end| properties.section_at(end).unwrap_or_default());
    let mut found = Vec::new();
    for key in keys::SECTION.iter().filter(|key| !is_own(key.name, element)) {
        let at_ends = ends.iter().filter_map(|section| match key.name {
            "A" => section.area,
            "Iz" => section.inertia[0],
            "Iy" => section.inertia[1],
            "Iyz" => Some(section.product_of_inertia).filter(|it| *it != 0.0),
            "J" => section.torsion,
            "Asy" => section.shear_area[0],
            "Asz" => section.shear_area[1],
            "EA" | "EIz" | "EIy" | "GJ" | "cy" | "cz" if properties.is_given(key.name) => {
                properties.optional(key.name)
            }
            _ => None,
        });
        let mut values: Vec<f64> = at_ends.collect();
        values.dedup();
        found.extend((!values.is_empty()).then_some(Property {
            name: key.name,
            dimension: key.dimension,
            values,
        }));
    }
    found
}

/// "I: h 400, b 180 [mm]". A section from the catalogue has its sizes there.
fn shape(properties: &Properties<'_>, model: &Model) -> String {
    let (settings, unit) = (properties.settings(), Handbook::of(Dimension::LENGTH, model));
    let find =
        |name: &str| settings.iter().find(|(key, _)| *key == name).map(|(_, setting)| setting);
    let Some(Setting::Word(shape)) = find("shape") else { return String::new() };
    let size = |name: &&str| match find(name)? {
        Setting::Numbers(values, _) => Some(format!(
            "{name} {}",
            values.iter().map(|it| unit.number(*it)).collect::<Vec<_>>().join(" to ")
        )),
        _ => None,
    };
    let sizes: Vec<String> = SIZES.iter().filter_map(size).collect();
    if sizes.is_empty() {
        format!("{shape}, from the catalogue")
    } else {
        unit.heading(&format!("{shape}: {}", sizes.join(", ")))
    }
}
