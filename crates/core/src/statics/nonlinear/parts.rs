//! One-way elements and supports, each as a spring whose force N has only one sign.
//!
//! ```text
//! trial force   Ñ = N₀ + k·(b·u − e)        N = Ñ if that has the part's sign, and otherwise 0
//! ```
//!
//! A fixed direction or an inextensible bar is a stiff spring whose N₀ is its force so far. Updating
//! that until it stops changing is the augmented Lagrangian method, and leaves the part exactly rigid.

use crate::numerics::largest;
use crate::results::OneWayPart;
use crate::system::deformation::{Batch, Deformations};
use crate::system::numbering::Loosened;
use crate::{
    Action, Diagnostic, Direction, ElementRef, ElementResult, Error, Model, Reduction, Support,
};

/// How much stiffer than any element a rigid part's spring is. Each update leaves about this many
/// times less of its stretch.
const PENALTY: f64 = 1e3;
/// A fixed direction must also be far stiffer than inextensible members, since it takes all the force
/// that statics would let them share.
const PENALTY_OVER_MEMBERS: f64 = 1e5;

/// What a part is.
#[derive(Clone, Copy)]
pub(super) enum Owner<'m> {
    Segment(ElementRef<'m>),
    Support(usize, Direction),
}

pub(super) struct Part<'m> {
    pub owner: Owner<'m>,
    pub dofs: Vec<u32>,
    directions: Vec<Direction>,
    /// b.
    pub row: Vec<f64>,
    /// k.
    pub stiffness: f64,
    /// That of N; zero for an inextensible member that acts both ways.
    pub sign: f64,
    pub is_rigid: bool,
    /// What N is divided by, and b·u multiplied by, so that moments compare with forces.
    pub lever: f64,
}

/// What one set of loads does to a part.
#[derive(Clone, Copy, Default)]
pub(super) struct PartLoad {
    /// N₀.
    pub initial_force: f64,
    /// e: a settlement, or the free elongation of an inextensible member.
    pub rest: f64,
    /// The N that the load vector already allows for.
    pub in_load_vector: f64,
}

impl<'m> Part<'m> {
    /// `None` if it acts both ways.
    pub fn id(&self) -> Option<OneWayPart> {
        (self.sign != 0.0).then(|| match self.owner {
            Owner::Segment(segment) => OneWayPart::Element(segment.index()),
            Owner::Support(support, direction) => OneWayPart::Support(support, direction),
        })
    }

    /// b·u.
    pub fn stretch(&self, u: &[f64]) -> f64 {
        self.row.iter().zip(&self.dofs).map(|(b, dof)| b * u[*dof as usize]).sum()
    }

    /// Ñ.
    pub fn trial_force(&self, load: &PartLoad, u: &[f64]) -> f64 {
        load.initial_force + self.stiffness * (self.stretch(u) - load.rest)
    }

    /// N.
    pub fn force(&self, load: &PartLoad, u: &[f64]) -> f64 {
        let trial = self.trial_force(load, u);
        if self.sign * trial < 0.0 { 0.0 } else { trial }
    }

    /// What the last bits of the displacements are worth in Ñ.
    pub fn round_off(&self, u: &[f64]) -> f64 {
        f64::EPSILON
            * self.stiffness
            * largest(self.row.iter().zip(&self.dofs).map(|(b, dof)| b * u[*dof as usize]))
    }

    fn of_segment(model: &Model, segment: ElementRef<'m>) -> Self {
        let tied_rows = segment.tied_rows();
        let ([at_i, at_j], t) =
            (tied_rows.unwrap_or_else(|| segment.one_way_rows()), segment.transformation());
        let (dofs, directions) =
            segment.dofs().map(|(dof, direction)| (dof as u32, direction)).unzip();
        let acts_in = segment.local_directions(0).iter().next().unwrap_or(Direction::Ux);
        Self {
            owner: Owner::Segment(segment),
            dofs,
            directions,
            row: t.row(at_j).iter().zip(t.row(at_i)).map(|(j, i)| j - i).collect(),
            stiffness: segment.stiffness()[(at_j, at_j)],
            sign: segment.acts().map_or(0.0, crate::Acts::sign),
            is_rigid: tied_rows.is_some(),
            lever: model.lever(acts_in),
        }
    }

    fn of_support(model: &Model, position: usize, support: &Support, direction: Direction) -> Self {
        let (node, along) = (model.node_at(support.node), support.along(direction));
        Self {
            owner: Owner::Support(position, direction),
            dofs: node.dofs().map(|dof| dof as u32).collect(),
            directions: node.directions().iter().collect(),
            row: node.directions().iter().map(|global| along[global.index()]).collect(),
            stiffness: support.springs[direction.index()],
            // The reaction is −N.
            sign: if support.only_positive.contains(direction) { -1.0 } else { 1.0 },
            is_rigid: support.fixed.contains(direction),
            lever: model.lever(direction),
        }
    }
}

/// The model's one-way parts, in order. If a rigid one could be redundant with inextensible members, all
/// of those are among them too, so that they share their force as they do in the limit.
pub(super) fn find<'m>(model: &'m Model, stiffest: f64) -> Result<Vec<Part<'m>>, Error> {
    if !model.has_one_way_parts() {
        return Ok(Vec::new());
    }
    if let Some(divided) =
        model.elements().find(|element| element.acts().is_some() && element.is_divided())
    {
        let fault =
            Diagnostic::invalid("a one-way element cannot have nodes joined between its ends");
        return Err(fault.in_entry("elements", "element", divided.id()).into());
    }
    let mut at_supports = Vec::new();
    for (position, support) in model.supports().iter().enumerate() {
        let parts = support
            .one_way()
            .iter()
            .map(|direction| Part::of_support(model, position, support, direction));
        at_supports.extend(parts.filter(|part| part.row.iter().any(|b| *b != 0.0)));
    }
    let is_tied = |segment: ElementRef<'_>| segment.tied_rows().is_some();
    let freed: Vec<_> = model.supports().iter().map(Support::one_way).collect();
    let supports_share = at_supports.iter().any(|part| part.is_rigid)
        && model.segments().any(is_tied)
        && Reduction::redundant_members(model, &[])? > Reduction::redundant_members(model, &freed)?;
    let unties = supports_share
        || model.segments().any(|segment| segment.acts().is_some() && is_tied(segment));
    let segments = model
        .segments()
        .filter(|segment| segment.acts().is_some() || (unties && is_tied(*segment)));
    let mut parts: Vec<Part<'_>> =
        segments.map(|segment| Part::of_segment(model, segment)).collect();
    let stiffest = if stiffest > 0.0 { stiffest } else { 1.0 };
    let of_supports = match stiffen_inextensible(&mut parts, PENALTY * stiffest) {
        Some(stiffest_member) if supports_share => PENALTY_OVER_MEMBERS * stiffest_member,
        _ => PENALTY * stiffest,
    };
    for part in at_supports.iter_mut().filter(|part| part.is_rigid) {
        part.stiffness = of_supports * part.lever * part.lever;
    }
    parts.append(&mut at_supports);
    Ok(parts)
}

/// Gives the inextensible members stiffnesses from `least` up, in proportion to EA/L. Returns the largest.
fn stiffen_inextensible(parts: &mut [Part<'_>], least: f64) -> Option<f64> {
    let mut members = Vec::new();
    for part in parts.iter_mut().filter(|part| part.is_rigid) {
        if let Owner::Segment(segment) = part.owner {
            members.push((part, segment.inner().inextensibility()?, segment.body().length()?));
        }
    }
    let all_have_rigidity = members.iter().all(|(_, member, _)| member.rigidity.is_some());
    let all_have_modulus = members.iter().all(|(_, member, _)| member.modulus.is_some());
    for (part, member, length) in &mut members {
        let known = member
            .rigidity
            .filter(|_| all_have_rigidity)
            .or(member.modulus.filter(|_| all_have_modulus));
        part.stiffness = known.unwrap_or(1.0) / *length;
    }
    let softest = members.iter().map(|(part, ..)| part.stiffness).reduce(f64::min)?;
    members.iter_mut().for_each(|(part, ..)| part.stiffness *= least / softest);
    Some(largest(members.iter().map(|(part, ..)| part.stiffness)))
}

/// The springs that stand for the rigid parts.
pub(super) fn springs(model: &Model, parts: &[Part<'_>]) -> Batch {
    let mut batch = Batch::default();
    for part in parts.iter().filter(|part| part.is_rigid) {
        batch.start_element(&part.dofs, model.size);
        batch.push_mode(&mut part.row.clone(), &part.directions, part.stiffness, 1.0);
    }
    batch
}

/// Everything that the parts stand for, in order.
pub(super) fn all_of(parts: &[Part<'_>]) -> Vec<OneWayPart> {
    let of_part = |part: &Part<'_>| match part.owner {
        Owner::Segment(segment) => OneWayPart::Element(segment.index()),
        Owner::Support(support, direction) => OneWayPart::Support(support, direction),
    };
    parts.iter().map(of_part).collect()
}

/// What the numbering must leave free when some `parts` are taken out.
pub(crate) fn loosened(model: &Model, parts: &[OneWayPart]) -> Loosened {
    let mut loosened = Loosened::default();
    for part in parts {
        match *part {
            OneWayPart::Element(element) => loosened.elements.push(element),
            OneWayPart::Support(support, direction) => {
                loosened.supports.resize(model.supports().len(), crate::Directions::NONE);
                loosened.supports[support] |= direction.into();
            }
        }
    }
    loosened
}

/// Takes the stiffness of the one-way ones among some sorted `parts` out of the `deformations`.
pub(crate) fn take_out(model: &Model, parts: &[OneWayPart], deformations: &mut Deformations) {
    let of_segments = model
        .segments()
        .map(|segment| segment.acts().map(|_| OneWayPart::Element(segment.index())));
    let of_springs = (model.supports().iter().enumerate()).flat_map(|(at, support)| {
        support.sprung().iter().map(move |direction| Some(OneWayPart::Support(at, direction)))
    });
    let is_taken =
        |part: Option<OneWayPart>| part.is_some_and(|part| parts.binary_search(&part).is_ok());
    let owners = of_segments.chain(of_springs).enumerate().filter(|(_, part)| is_taken(*part));
    deformations.drop_owners(&owners.map(|(owner, _)| owner).collect::<Vec<_>>());
}

/// What the cases in `factors` do to each part.
pub(super) fn loads(model: &Model, parts: &[Part<'_>], factors: &[(usize, f64)]) -> Vec<PartLoad> {
    if parts.is_empty() {
        return Vec::new();
    }
    let mut settlements = vec![[0.0; 6]; model.supports().len()];
    for &(case, factor) in factors {
        for load in &model.loading.by_case[case] {
            let Action::Settlement(nodes, motion) = &model.loads()[*load as usize].action else {
                continue;
            };
            for support in nodes.iter().filter_map(|node| model.node_at(*node).support_index()) {
                crate::numerics::add_scaled(&mut settlements[support], factor, motion);
            }
        }
    }
    let mut held = ElementResult::without_diagrams();
    let of_part = |part: &Part<'_>| match part.owner {
        Owner::Support(support, direction) => {
            let rest = settlements[support][direction.index()];
            let in_load_vector = if part.is_rigid { 0.0 } else { -part.stiffness * rest };
            PartLoad { initial_force: 0.0, rest, in_load_vector }
        }
        Owner::Segment(segment) => {
            held.find_end_forces(segment, factors, |_| [0.0; 6], 0.0);
            let force = if part.sign == 0.0 { 0.0 } else { held.one_way_force(segment, factors) };
            let elongation = |(case, load)| {
                Some(
                    crate::results::element::factor_of(factors, case)?
                        * segment.inner().free_elongation(load),
                )
            };
            let rest =
                if part.is_rigid { segment.loads().filter_map(elongation).sum() } else { 0.0 };
            PartLoad { initial_force: force, rest, in_load_vector: force }
        }
    };
    parts.iter().map(of_part).collect()
}

/// Writes the forces of the inextensible members among the parts, in the order of the `standard` numbering.
pub(super) fn tie_forces(
    parts: &[Part<'_>],
    loads: &[PartLoad],
    u: &[f64],
    standard: &Reduction,
    forces: &mut Vec<f64>,
) {
    let Some(members) = &standard.inextensible else { return };
    forces.resize(members.count(), 0.0);
    for (part, load) in parts.iter().zip(loads) {
        if let Owner::Segment(segment) = part.owner
            && let Some(at) = members.position(segment)
        {
            forces[at] = part.force(load, u) - load.in_load_vector;
        }
    }
}
