//! The mechanics that all straight bending members share.
//!
//! A member is four uncoupled problems: stretching, twisting, and bending in two planes. Each is
//! solved by the flexibility method ([`flexibility`]), and everything that depends on loads comes from
//! one [`integration`] along the member. So releases, end springs, shear deformation and a
//! varying section combine with every load, with no formula for any pair of them. Its geometric
//! stiffness and mass come from the shapes of its [`interior`]. An action that rests on a [`bed`] has no
//! basic system, and is solved along with the same integration.

mod bed;
mod components;
mod elasticity;
mod element;
mod ends;
mod flexibility;
mod integration;
mod interior;
mod principal;
mod profile;
mod results;
mod stress;
mod terms;

pub use element::{MemberKind, MemberOf};
pub(crate) use interior::BarInterior;

use std::sync::Arc;

use gusset_core::{
    Diagnostic, Dimension, Direction, Directions, Input, Key, Line, Quantity as Q, Rigidities,
    Section, Segment, Space, keys,
};

use crate::geometry;
use crate::span::{LoadProperties, SpanLoad};
use bed::Bed;
use components::Components;
use elasticity::Elasticity;
use flexibility::{Action, Flexibilities};
use principal::Turn;
use profile::Profile;

/// A beam whose sine from the x axis is above this does not lie along it.
const OFF_AXIS: f64 = 1e-9;

/// A straight member with its axes, rigid arms, releases and end springs. A [`MemberKind`] builds
/// one, and gets stiffness, span loads, diagrams and stresses from it.
#[derive(Clone, Debug)]
pub struct Member {
    line: Line,
    /// The directions at each end, both global and local.
    directions: Directions,
    /// The flexibility of the spring at each end in each direction; zero for none.
    spring_flexibility: [[f64; 6]; 2],
    elasticity: Elasticity,
    load_properties: LoadProperties,
    /// Per length.
    added_mass: f64,
    /// In its principal axes, if it has a `turn` to them.
    profile: Profile,
    // Few members have these two, and a lattice has millions that should not pay for them.
    turn: Option<Box<Turn>>,
    bed: Option<Arc<Bed>>,
    flexibilities: Flexibilities,
}

const END_NAMES: [&str; 2] = ["i", "j"];

impl Member {
    /// The keys `release`, `end_springs`, `offset` and `inextensible`.
    pub const END_KEYS: &'static [Key] = &[
        Key::table(
            "release",
            &[
                Key::directions("i", "free at end i").or_forces(),
                Key::directions("j", "free at end j").or_forces(),
            ],
            "local directions in which an end is free of its node",
        ),
        Key::table(
            "end_springs",
            &[
                Key::table("i", keys::SPRINGS, "springs at end i"),
                Key::table("j", keys::SPRINGS, "springs at end j"),
            ],
            "semi-rigid ends: a stiffness in each local direction",
        ),
        Key::table(
            "offset",
            &[
                Key::vector("i", Dimension::LENGTH, "arm at end i"),
                Key::vector("j", Dimension::LENGTH, "arm at end j"),
            ],
            "rigid arms from the nodes to the member's ends, in global axes",
        ),
        keys::INEXTENSIBLE,
    ];

    /// The key `added_mass`.
    pub const MASS_KEYS: &'static [Key] = &[keys::ADDED_MASS];

    /// The key `foundation`, which [`on_foundation`](Self::on_foundation) reads.
    pub const FOUNDATION_KEYS: &'static [Key] = &[Key::table(
        bed::KEY,
        &[
            Key::number("x", Dimension::STRESS, "along the member").not_negative(),
            Key::number("y", Dimension::STRESS, "across it, in local y").not_negative(),
            Key::number("z", Dimension::STRESS, "across it, in local z").not_negative(),
        ],
        "an elastic bed: force per length per deflection, in local axes",
    )];

    /// The keys `y_axis` and `roll`, which orient a member in space.
    pub const AXIS_KEYS: &'static [Key] = &[
        Key::vector("y_axis", Dimension::NONE, "a vector in the local x–y plane, instead of up"),
        Key::number("roll", Dimension::ANGLE, "turns the section about local x"),
    ];

    /// Every result that a member without a foundation can give.
    pub const RESULTS: &'static [Q] =
        Self::RESULTS_ON_FOUNDATION.split_last_chunk::<3>().unwrap().0;

    /// Those, and the three pressures of a foundation.
    pub const RESULTS_ON_FOUNDATION: &'static [Q] = &[
        Q::AXIAL,
        Q::N,
        Q::VY,
        Q::VZ,
        Q::T,
        Q::MY,
        Q::MZ,
        Q::DX,
        Q::DY,
        Q::DZ,
        Q::SLOPE_Y,
        Q::SLOPE_Z,
        Q::SIGMA,
        Q::TAU,
        Q::BED_X,
        Q::BED_Y,
        Q::BED_Z,
    ];

    /// A frame member with the section that its input gives.
    pub fn prismatic(input: &Input<'_>) -> Result<Self, Diagnostic> {
        Self::new(input, input.space().directions(), Profile::Uniform(input.section()?))
    }

    /// A frame member with the section that its input gives, whose sizes may vary along it.
    pub fn of_input(input: &Input<'_>) -> Result<Self, Diagnostic> {
        Self::new(input, input.space().directions(), Profile::of_input(input)?)
    }

    /// A frame member whose section is a smooth function of the fraction of its length from end i.
    /// Its results are good to about ten digits.
    pub fn varying(
        input: &Input<'_>,
        section: impl Fn(f64) -> Section,
    ) -> Result<Self, Diagnostic> {
        Self::new(input, input.space().directions(), Profile::sampled(&section)?)
    }

    pub(crate) fn bending_only(input: &Input<'_>) -> Result<Self, Diagnostic> {
        let member = Self::new(
            input,
            Directions::of(&[Direction::Uy, Direction::Rz]),
            Profile::of_input(input)?,
        )?;
        let x = member.line.axes.0[0];
        if x[1].hypot(x[2]) > OFF_AXIS {
            return Err(Diagnostic::invalid("a beam must lie along the x axis")
                .with_hint("use kind = \"frame\"")
                .at("nodes"));
        }
        Ok(member)
    }

    fn new(
        input: &Input<'_>,
        directions: Directions,
        mut profile: Profile,
    ) -> Result<Self, Diagnostic> {
        let space = if directions == Directions::ALL { Space::Spatial } else { Space::Plane };
        let mut line = geometry::line_in(input, space)?;
        let spring_flexibility = ends::read(input, directions, &mut line)?;
        let given = match profile {
            Profile::Uniform(_) => input.rigidities()?,
            Profile::Sampled(_) => {
                input.refuse_own_rigidities("its section varies along it")?;
                Rigidities::default()
            }
        };
        let elasticity = Elasticity::read(input, given, profile.first(), directions)?;
        let mut turn = None;
        if space == Space::Spatial && profile.first().product_of_inertia != 0.0 {
            if !profile.is_uniform() {
                return Err(Diagnostic::invalid("an unsymmetric section cannot vary along a member, as its principal axes would twist")
                    .with_hint("divide it into members of one section each"));
            }
            let (to_principal, section) =
                Turn::to_principal_axes(profile.first(), &line, &spring_flexibility, given)?;
            (turn, profile) = (Some(Box::new(to_principal)), Profile::Uniform(section));
        }
        let load_properties = LoadProperties::of(input);
        let member = Self {
            line,
            directions,
            spring_flexibility,
            elasticity,
            load_properties,
            added_mass: input.optional(keys::ADDED_MASS.name).unwrap_or(0.0),
            profile,
            turn,
            bed: None,
            flexibilities: Flexibilities::default(),
        };
        member.completed().map_err(|fault| match fault.hint() {
            Some(hint) if input.is_given(bed::KEY) => {
                let hint = format!("a `foundation` alone is not enough; {hint}");
                fault.with_hint(hint)
            }
            _ => fault,
        })
    }

    /// A pin-ended bar, as a member that only stretches. With no `rigidity` EA, it is inextensible.
    pub(crate) fn bar(
        line: Line,
        area: Option<f64>,
        rigidity: Option<f64>,
        load_properties: LoadProperties,
        added_mass: f64,
    ) -> Self {
        let (mut section, mut given) = (Section::default(), Rigidities::default());
        (section.area, given.axial) = (area, rigidity);
        let mut bar = Self {
            line,
            directions: Direction::Ux.into(),
            spring_flexibility: Default::default(),
            elasticity: Elasticity {
                given,
                is_inextensible: rigidity.is_none(),
                ..Elasticity::default()
            },
            load_properties,
            added_mass,
            profile: Profile::Uniform(section),
            turn: None,
            bed: None,
            flexibilities: Flexibilities::default(),
        };
        bar.flexibilities = bar.work_out_flexibilities();
        bar
    }

    /// With its flexibilities, once its releases are known to leave it held between its nodes.
    fn completed(mut self) -> Result<Self, Diagnostic> {
        self.flexibilities = self.work_out_flexibilities();
        self.basic_systems().try_for_each(|system| system.check_held())?;
        Ok(self)
    }

    /// The part of it between two joints. Its own ends keep their arms, releases and springs.
    fn segment(&self, segment: &Segment) -> Result<Self, Diagnostic> {
        let (mut line, mut spring_flexibility) = (self.line, self.spring_flexibility);
        line.length = segment.to - segment.from;
        for (end, joint) in segment.joints.into_iter().enumerate() {
            let Some(joint) = joint else { continue };
            line.arms[end] = joint.arm;
            line.released[end] = if joint.is_hinge {
                Directions::BENDING & self.directions
            } else {
                Directions::NONE
            };
            (line.sprung[end], spring_flexibility[end]) = (Directions::NONE, [0.0; 6]);
        }
        let profile =
            self.profile.between(segment.from / self.line.length, segment.to / self.line.length);
        let turn = self.turn.clone();
        let part =
            Self { line, spring_flexibility, profile, turn, bed: None, ..*self }.completed()?;
        match &self.bed {
            Some(bed) => part.on_bed(bed.moduli()),
            None => Ok(part),
        }
    }

    /// Whether it is inextensible, and neither end can move along it without its node.
    fn ties_nodes(&self) -> bool {
        let Line { released, sprung, .. } = &self.line;
        self.elasticity.is_inextensible
            && !released.iter().chain(sprung).any(|parted| parted.contains(Direction::Ux))
    }

    /// The same member with a finite EA. Its held ends share a force along it as they do in the
    /// limit, since that depends only on how the area varies.
    fn made_extensible(&self) -> Self {
        let mut member = self.clone();
        member.elasticity.is_inextensible = false;
        if member.elasticity.axial_rigidity(self.profile.first()).is_none() {
            member.elasticity.given.axial = Some(1.0);
        }
        member.flexibilities = member.work_out_flexibilities();
        member
    }

    /// A load in its local axes, in those that it works in.
    #[inline]
    fn turned(&self, load: SpanLoad) -> SpanLoad {
        self.turn.as_ref().map_or(load, |turn| turn.load(load))
    }

    /// Components in the axes that it works in, in its local ones.
    #[inline]
    fn turned_back(&self, mut components: Components) -> Components {
        if let Some(turn) = &self.turn {
            turn.reversed().components::<f64>(&mut components);
        }
        components
    }

    /// 1/EA, 1/GJ or 1/EI.
    #[inline]
    fn compliance(&self, action: Action, section: &Section) -> f64 {
        match action {
            Action::Stretching => self.elasticity.axial(section),
            Action::Twisting => self.elasticity.torsion(section),
            Action::Bending(plane) => self.elasticity.bending(section, plane),
        }
    }

    fn has(&self, direction: Direction) -> bool {
        self.directions.contains(direction)
    }

    /// How many planes it bends in: x–y, and in space x–z too.
    fn planes(&self) -> usize {
        1 + usize::from(self.has(Direction::Uz))
    }
}
