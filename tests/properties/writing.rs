//! Turns a plan into a model.

use gusset_core::vector::{self, Vec3};
use gusset_core::{Direction, Directions, Model, ModelBuilder, Value, table};

use crate::plan::{Member, Plan, SpanLoad};

/// How to write a plan down. None of it may change the structure's response.
#[derive(Clone, Copy)]
pub struct Style {
    pub units: [&'static str; 3],
    /// Seeds the order of the nodes and of the elements.
    pub shuffle: Option<u64>,
    /// Puts every load in one case, times the factor of its own.
    pub merged: Option<[f64; 2]>,
    pub stretching: Stretching,
}

/// How the first members stretch. Unlike the rest of a style, it does change the response.
#[derive(Clone, Copy)]
pub enum Stretching {
    AsPlanned,
    /// This many have their EA times the factor, and keep their weight.
    Stiffened {
        count: usize,
        factor: f64,
    },
    Inextensible {
        count: usize,
    },
}

impl Style {
    pub const PLAIN: Self = Self {
        units: ["m", "kN", "°C"],
        shuffle: None,
        merged: None,
        stretching: Stretching::AsPlanned,
    };
}

pub const FACTORS: [f64; 2] = [1.35, -0.8];

type Table = Vec<(&'static str, Value<'static>)>;

fn table_of(entries: Table) -> Value<'static> {
    Value::Table(entries.into_iter().map(|(key, value)| (key.into(), value)).collect())
}

fn quantity(value: f64, unit: &str) -> Value<'static> {
    format!("{value:e} {unit}").into()
}

fn names(directions: Directions) -> Value<'static> {
    directions.iter().map(Direction::name).collect::<Vec<_>>().into()
}

/// The values that are not zero, with the first unit for translations and the second for rotations.
fn by_direction(values: [f64; 6], name: fn(Direction) -> &'static str, units: [&str; 2]) -> Table {
    let given = Direction::ALL.into_iter().filter(|direction| values[direction.index()] != 0.0);
    given
        .map(|direction| {
            (
                name(direction),
                quantity(values[direction.index()], units[usize::from(direction.is_rotation())]),
            )
        })
        .collect()
}

fn springs(values: [f64; 6]) -> Value<'static> {
    table_of(by_direction(values, Direction::name, ["kN/m", "kN*m/rad"]))
}

fn forces(values: [f64; 6], factor: f64) -> Table {
    by_direction(values.map(|value| factor * value), Direction::force_name, ["kN", "kN*m"])
}

impl Plan {
    fn vector(&self, vector: Vec3, unit: &str) -> Value<'static> {
        vector[..if self.is_plane { 2 } else { 3 }]
            .iter()
            .map(|part| quantity(*part, unit))
            .collect::<Vec<_>>()
            .into()
    }

    fn element(&self, member: &Member) -> Table {
        let ([i, j], [a, iz, iy, torsion, shear]) = (&member.ends, member.section);
        let mut keys: Table =
            vec![("kind", member.kind.into()), ("nodes", [i.node, j.node].into())];
        keys.push(if member.kind == "spring" {
            ("k", quantity(5e3 * a, "kN/m"))
        } else {
            ("A", quantity(0.01 * a, "m^2"))
        });
        if member.kind == "frame" {
            keys.extend(
                [("Iz", iz * 2e-4), ("Iy", iy * 6e-5), ("J", torsion * 5e-5)]
                    .map(|(key, value)| (key, quantity(value, "m^4"))),
            );
            keys.extend(
                ["Asy", "Asz"]
                    .into_iter()
                    .filter(|_| shear > 0.0)
                    .map(|key| (key, quantity(2e-3 * shear, "m^2"))),
            );
            let [x, y, z] = member.bed.map(|modulus| quantity(modulus, "kN/m/m"));
            keys.push(("foundation", table! { x: x, y: y, z: z }));
            keys.push(("release", table! { i: names(i.released), j: names(j.released) }));
            keys.push(("end_springs", table! { i: springs(i.springs), j: springs(j.springs) }));
            keys.push((
                "offset",
                table! { i: self.vector(i.arm, "m"), j: self.vector(j.arm, "m") },
            ));
            keys.extend(
                [("y_axis", member.y_axis.into()), ("roll", member.roll.into())]
                    .into_iter()
                    .filter(|_| !self.is_plane),
            );
        }
        keys
    }

    /// The cases are `0` and `1`, and the combination `both` has `FACTORS`.
    pub fn model(&self, style: Style) -> Model {
        self.try_model(style).unwrap()
    }

    /// The entries of one case's loads.
    pub fn load_entries(&self, case: usize) -> impl Iterator<Item = Value<'static>> + use<> {
        self.loads(case, 1.0)
            .into_iter()
            .map(move |load| table_of([load, vec![("case", case.into())]].concat()))
    }

    pub fn try_model(&self, style: Style) -> Result<Model, gusset_core::Error> {
        let order = |count: usize| {
            let mut order = Vec::from_iter(0..count);
            style
                .shuffle
                .into_iter()
                .for_each(|seed| fastrand::Rng::with_seed(seed).shuffle(&mut order));
            order
        };
        let mut builder = ModelBuilder::new(&gusset_elements::registry().unwrap());
        builder.units(
            table! { length: style.units[0], force: style.units[1], temperature: style.units[2] },
        );
        builder
            .defaults(table! { E: "200 GPa", nu: 0.3, density: "7850 kg/m^3", alpha: "1.2e-5 /K" });
        builder.hinges(self.hinges.clone());
        if self.join {
            builder.join(true);
        }
        for node in order(self.nodes.len()) {
            builder.node(node, self.vector(self.nodes[node], "m"));
        }
        for member in order(self.members.len()) {
            let planned = &self.members[member];
            let mut keys = self.element(planned);
            match style.stretching {
                _ if planned.kind == "spring" => {}
                Stretching::Stiffened { count, factor } if member < count => {
                    keys.push(("EA", quantity(factor * 2e6 * planned.section[0], "kN")));
                }
                Stretching::Inextensible { count } if member < count => {
                    keys.push(("inextensible", true.into()));
                }
                _ => {}
            }
            builder.element(member, table_of(keys));
        }
        for support in &self.supports {
            let axes = table! { x: self.vector(support.axes.0[0], ""), y: self.vector(support.axes.0[1], "") };
            builder.support(
                support.node,
                table! { fix: names(support.fixed), springs: springs(support.springs), axes: axes },
            );
        }
        for (tie, nodes) in
            order(self.constraints.len()).into_iter().map(|at| self.constraints[at].clone())
        {
            let up =
                (tie == "equal").then(|| ("dofs", if self.is_plane { "uy" } else { "uz" }.into()));
            builder.constraint(table_of(
                [("type", tie.into()), ("nodes", nodes.into())].into_iter().chain(up).collect(),
            ));
        }
        for case in 0..2 {
            for mut load in self.loads(case, style.merged.map_or(1.0, |factors| factors[case])) {
                load.push(("case", if style.merged.is_some() { 0 } else { case }.into()));
                builder.load(table_of(load));
            }
        }
        if style.merged.is_none() {
            builder.combination(
                "both",
                table_of(vec![("0", FACTORS[0].into()), ("1", FACTORS[1].into())]),
            );
        }
        builder.build()
    }

    fn loads(&self, case: usize, factor: f64) -> Vec<Table> {
        let at_node = |node: usize, values: Table| {
            (!values.is_empty()).then(|| [vec![("node", node.into())], values].concat())
        };
        let nodal = self
            .forces
            .iter()
            .filter(|force| force.0 == case)
            .filter_map(|force| at_node(force.1, forces(force.2, factor)));
        let settled = self.supports.iter().filter_map(|support| {
            at_node(
                support.node,
                by_direction(
                    support.settlements[case].map(|value| factor * value),
                    Direction::name,
                    ["m", "rad"],
                ),
            )
        });
        let on_members = self.members.iter().enumerate().flat_map(|(id, member)| {
            member.loads.iter().filter(|load| load.0 == case).map(move |load| {
                [vec![("element", id.into())], span_load(&load.1, factor)].concat()
            })
        });
        let weight = (case == 0).then(|| {
            vec![
                ("type", "gravity".into()),
                ("acceleration", self.vector(vector::scale(self.gravity, factor), "m/s^2")),
            ]
        });
        nodal.chain(settled).chain(on_members).chain(weight).collect()
    }
}

fn span_load(load: &SpanLoad, factor: f64) -> Table {
    let ramps = |keys: [(&'static str, &str); 3], ends: [Vec3; 2]| -> Table {
        keys.into_iter()
            .enumerate()
            .map(|(at, (key, unit))| (key, ends.map(|end| quantity(factor * end[at], unit)).into()))
            .collect()
    };
    let (name, keys) = match *load {
        SpanLoad::Point { at, force, moment, axes } => (
            "point",
            [
                vec![("at", quantity(at, "m")), ("axes", axes.into())],
                forces(vector::join(force, moment), factor),
            ]
            .concat(),
        ),
        SpanLoad::Spread { from, to, ends, couples, axes } => {
            let place = vec![
                ("from", quantity(from, "m")),
                ("to", quantity(to, "m")),
                ("axes", axes.into()),
            ];
            (
                "distributed",
                [
                    place,
                    ramps([("fx", "kN/m"), ("fy", "kN/m"), ("fz", "kN/m")], ends),
                    ramps([("mx", "kN*m/m"), ("my", "kN*m/m"), ("mz", "kN*m/m")], couples),
                ]
                .concat(),
            )
        }
        SpanLoad::Heat(ends) => {
            ("thermal", ramps([("dT", "K"), ("dT_dy", "K/m"), ("dT_dz", "K/m")], ends))
        }
        SpanLoad::Misfit(length) => ("misfit", vec![("length", quantity(factor * length, "m"))]),
    };
    [vec![("type", name.into())], keys].concat()
}
