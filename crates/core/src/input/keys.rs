//! The keys of the tables that every model has, whatever its kinds.

use crate::{Dimension as D, Direction, Key};

/// The keys of a material, which an element may also give itself.
pub const MATERIAL: &[Key] = &[
    Key::number("E", D::STRESS, "Young's modulus").positive().typically(3e8, 2e12),
    Key::number("G", D::STRESS, "shear modulus").positive().typically(2e7, 1e12),
    Key::number("nu", D::NONE, "Poisson's ratio").within(-1.0, 0.5),
    Key::number("density", D::DENSITY, "mass per volume").not_negative().typically(10.0, 3e4),
    Key::number("unit_weight", D::UNIT_WEIGHT, "weight per volume, in place of `density`")
        .not_negative()
        .standing_for("density")
        .typically(100.0, 3e5),
    Key::number("alpha", D::EXPANSION, "coefficient of thermal expansion").typically(0.0, 1e-3),
];

pub(crate) const SHAPES: &[&str] =
    &["rectangle", "circle", "pipe", "box", "I", "tee", "channel", "angle"];

/// The sizes of all the shapes.
pub(crate) const SIZES: [&str; 6] = ["b", "h", "d", "t", "tw", "tf"];

/// Force·length², as of a rigidity in bending or twisting.
const RIGIDITY: D = D::new(1, 2);

/// The key of the kinds whose stretching can be neglected.
pub const INEXTENSIBLE: Key =
    Key::flag("inextensible", "neglects stretching under force, as hand methods do");

/// The key of the kinds that can go slack.
pub const ACTS: Key = Key::choice(
    "acts",
    &["tension", "compression", "both"],
    "the only sign of axial force that it carries",
);

/// The key of the members that can carry mass beside their own.
pub const ADDED_MASS: Key =
    Key::number("added_mass", D::MASS_PER_LENGTH, "further mass per length, which has no weight")
        .not_negative();

/// The keys of a section, which an element may also give itself.
pub const SECTION: &[Key] = &[
    Key::number("A", D::AREA, "area").positive().typically(0.0, 200.0),
    Key::number("Iz", D::INERTIA, "second moment of area about local z")
        .positive()
        .also("I")
        .typically(0.0, 3e3),
    Key::number("Iy", D::INERTIA, "second moment of area about local y")
        .positive()
        .typically(0.0, 3e3),
    Key::number(
        "I_strong",
        D::INERTIA,
        "`Iz`: about the strong axis, which carries a level member's weight",
    )
    .positive()
    .standing_for("Iz")
    .typically(0.0, 3e3),
    Key::number("I_weak", D::INERTIA, "`Iy`: about the weak axis")
        .positive()
        .standing_for("Iy")
        .typically(0.0, 3e3),
    Key::number("Iyz", D::INERTIA, "product of inertia ∫yz dA, for unsymmetric bending"),
    Key::number("J", D::INERTIA, "torsion constant").positive().typically(0.0, 3e3),
    Key::rigidity("EA", D::FORCE, "axial rigidity, in place of `E` and `A`"),
    Key::rigidity("EIz", RIGIDITY, "bending rigidity, in place of `E` and `Iz`").also("EI"),
    Key::rigidity("EIy", RIGIDITY, "bending rigidity, in place of `E` and `Iy`"),
    Key::rigidity("GJ", RIGIDITY, "torsional rigidity, in place of `G` and `J`"),
    Key::number("Asy", D::AREA, "shear area along local y").positive(),
    Key::number("Asz", D::AREA, "shear area along local z").positive(),
    Key::number("cy", D::LENGTH, "distance to the extreme fibre along local y").positive(),
    Key::number("cz", D::LENGTH, "distance to the extreme fibre along local z").positive(),
    Key::choice("shape", SHAPES, "a shape to work the properties out from"),
    Key::number("b", D::LENGTH, "width, along local z").positive().tapering().typically(0.0, 50.0),
    Key::number("h", D::LENGTH, "depth, along local y").positive().tapering().typically(0.0, 50.0),
    Key::number("d", D::LENGTH, "outside diameter").positive().tapering().typically(0.0, 50.0),
    Key::number("t", D::LENGTH, "wall thickness").positive().tapering(),
    Key::number("tw", D::LENGTH, "web thickness").positive().tapering(),
    Key::number("tf", D::LENGTH, "flange thickness").positive().tapering(),
];

/// One key for each direction, in the order of `Direction::ALL`.
macro_rules! per_direction {
    (|$direction:ident| $key:expr) => {
        per_direction!($direction, $key, Ux Uy Uz Rx Ry Rz)
    };
    ($direction:ident, $key:expr, $($name:ident)*) => {
        [$({ let $direction = Direction::$name; $key }),*]
    };
}

/// A spring stiffness for each direction.
pub const SPRINGS: &[Key] =
    &per_direction!(|d| Key::number(d.name(), d.stiffness_dimension(), "stiffness").not_negative());

/// The forces and moments of a load at a node.
pub const FORCES: &[Key] =
    &per_direction!(|d| Key::number(d.force_name(), d.force_dimension(), "force or moment"));

/// A force in the plane by its size and direction, in place of `fx` and `fy`.
pub const POLAR_FORCE: &[Key] = &[
    Key::number("force", D::FORCE, "the size of a force in the plane"),
    Key::number("angle", D::ANGLE, "its direction, anticlockwise from x"),
];

/// The bounds of a group that is given as a region: one value, or `[low, high]`.
pub const REGION: &[Key] = &[
    Key::ramp("x", D::LENGTH, "the coordinate of its nodes, or their range"),
    Key::ramp("y", D::LENGTH, "the coordinate of its nodes, or their range"),
    Key::ramp("z", D::LENGTH, "the coordinate of its nodes, or their range"),
];

/// The motions of a settlement.
pub const SETTLEMENTS: &[Key] = &per_direction!(|d| Key::number(
    d.name(),
    d.motion_dimension(),
    "settlement, in the support's axes"
));

/// The words for a support: three for fixed, four for pinned, and the roller.
pub const SUPPORT_WORDS: &[&str] =
    &["fixed", "fix", "clamped", "pinned", "pin", "hinged", "hinge", "roller"];

const ONE_WAY: &[Key] =
    &per_direction!(|d| Key::choice(d.name(), &["+", "-"], "the only sign of its reaction"));

/// The keys of a support that is written as a table.
pub const SUPPORT: &[Key] = &[
    Key::directions("fix", "the directions held, in the support's axes"),
    Key::table("springs", SPRINGS, "springs to the ground, in the support's axes"),
    Key::number("angle", D::ANGLE, "turns the support's axes about z"),
    Key::table(
        "axes",
        &[
            Key::vector("x", D::NONE, "the support's x axis"),
            Key::vector("y", D::NONE, "a vector in the support's x–y plane"),
        ],
        "the support's axes",
    ),
    Key::table(
        "one_way",
        ONE_WAY,
        "the directions in which the node can lift off, in the support's axes",
    ),
];

/// The keys of a mass at a node.
pub const MASS: &[Key] = &[
    Key::number("m", D::MASS, "mass, in every translation").not_negative(),
    Key::number("Ix", D::MOMENT_OF_INERTIA, "moment of inertia about x").not_negative(),
    Key::number("Iy", D::MOMENT_OF_INERTIA, "moment of inertia about y").not_negative(),
    Key::number("Iz", D::MOMENT_OF_INERTIA, "moment of inertia about z").not_negative(),
];

/// The keys of a response spectrum, besides `periods` and `accelerations`.
pub const SPECTRUM: &[Key] = &[
    Key::vector("direction", D::NONE, "the direction in which the ground moves"),
    Key::number("damping", D::NONE, "the fraction of critical damping, for CQC").positive(),
    Key::choice("combine", &["cqc", "srss"], "how the modes are combined"),
    Key::number("modes", D::NONE, "how many modes to use").positive(),
];

/// The keys of a constraint, besides `nodes`.
pub const CONSTRAINT: &[Key] = &[
    Key::choice("type", &["rigid", "diaphragm", "equal"], "how the nodes are tied"),
    Key::directions("dofs", "the directions that `equal` ties"),
];

/// The key that makes a load a pattern load.
pub const PATTERN: Key =
    Key::flag("pattern", "in envelopes, each element or node is loaded or not, whichever is worse");
