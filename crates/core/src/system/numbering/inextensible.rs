//! Inextensible members, as constraints whose forces are wanted.
//!
//! Each member asks that b·u = e, where b·u = u_j − u_i along it, and e is its free elongation.
//! Gaussian elimination makes one free coordinate follow the others for each independent equation, so
//! that u = C·x + u₀ meets them all. With A the rows b over those followers, and W the members' EA/L:
//!
//! ```text
//! the followers' own motion    u₀ = (AᵀWA)⁻¹·AᵀW·e      what it leaves of e, no motion can give
//! the axial forces             N = W·A·(AᵀWA)⁻¹·r       r: the forces unbalanced on the followers
//! ```
//!
//! That N balances r. Where statics allows many that do, it is the one of least complementary energy,
//! which is the limit as every EA grows by one factor. Elsewhere W has no effect.

use hashbrown::HashMap;

use super::constraints::Followers;
use super::map::{Share, Sum, collected};
use super::normal_equations::NormalEquations;
use super::{Draft, Role};
use crate::numerics::{Noise, largest};
use crate::{ElementRef, Error, Inextensibility, Model};

/// A direction cosine below this is the round-off of the coordinates.
const COSINE_ROUND_OFF: f64 = 1e-13;
/// An equation that the others leave less of than this adds nothing to them: that of members within
/// 1e-6 radians of a straight line.
const DEPENDENT: f64 = 1e-6;
/// With less left than this, the member holds a node by a kink too slight to be meant.
const SLIGHT_KINK: f64 = 2e-3;
/// An elongation that cannot be met is round-off, if it is below this fraction of the largest.
const MISMATCH: f64 = 1e-6;

/// One member or segment that holds its nodes apart.
struct TiedMember {
    /// Its position among the model's elements.
    element: usize,
    /// b, over every direction of every node.
    stretch: Sum,
    length: f64,
    properties: Inextensibility,
}

impl TiedMember {
    fn of(segment: ElementRef<'_>, model: &Model) -> Option<Self> {
        let ([at_i, at_j], t) = (segment.tied_rows()?, segment.transformation());
        let terms = segment.dofs().enumerate().filter_map(|(column, (dof, direction))| {
            let factor = t[(at_j, column)] - t[(at_i, column)];
            let is_real = factor.abs() > COSINE_ROUND_OFF * model.lever(direction);
            is_real.then_some(Share { coordinate: dof as u32, factor })
        });
        Some(Self {
            element: segment.index(),
            stretch: terms.collect(),
            length: segment.body().length().unwrap_or(model.size),
            properties: segment.inner().inextensibility()?,
        })
    }
}

/// A segment, by its member and its first node.
#[derive(PartialEq, Eq, Hash)]
struct SegmentName {
    element: usize,
    first_node: usize,
}

impl SegmentName {
    fn of(segment: ElementRef<'_>) -> Self {
        Self { element: segment.index(), first_node: segment.first_node().index() }
    }
}

/// How far one direction of a node moves with one follower.
struct FollowerMotion {
    dof: usize,
    follower: usize,
    factor: f64,
}

/// The axial forces that balance the followers.
#[derive(Default)]
pub(crate) struct AxialForces {
    /// N of each member, tension positive.
    pub forces: Vec<f64>,
    /// The largest force that round-off leaves unbalanced on a follower.
    pub residual: f64,
}

/// The members that hold their nodes apart, in the model's order.
pub(crate) struct InextensibleMembers {
    members: Vec<TiedMember>,
    positions: HashMap<SegmentName, usize>,
    motions: Vec<FollowerMotion>,
    /// What the force on each follower is divided by, so that moments compare with forces.
    levers: Vec<f64>,
    equations: NormalEquations,
    /// The first element that holds a node only by lying slightly out of line with others.
    pub first_kinked: Option<usize>,
}

impl InextensibleMembers {
    /// Makes coordinates of the `draft` follow others, so that no free motion stretches a member.
    /// The elements at the sorted positions `untied` are left out.
    pub(super) fn eliminate(
        model: &Model,
        untied: &[usize],
        draft: &mut Draft,
    ) -> Result<Option<Self>, Error> {
        let (mut members, mut positions) = (Vec::new(), HashMap::new());
        for segment in
            model.segments().filter(|segment| untied.binary_search(&segment.index()).is_err())
        {
            if let Some(member) = TiedMember::of(segment, model) {
                positions.insert(SegmentName::of(segment), members.len());
                members.push(member);
            }
        }
        if members.is_empty() {
            return Ok(None);
        }
        let rows: Vec<Sum> = members.iter().map(|member| on_free(&member.stretch, draft)).collect();
        let (mut followers, mut pivots, mut first_kinked) =
            (Followers::default(), Vec::new(), None);
        for (member, row) in members.iter().zip(&rows) {
            let equation = followers.resolved(row);
            let size = |share: &Share| {
                share.factor.abs() / model.lever(draft.places[share.index()].direction)
            };
            // Of equals, `max_by` takes the last, so the earlier node keeps its code number.
            let pivot = equation.iter().copied().max_by(|a, b| size(a).total_cmp(&size(b)));
            let Some(pivot) = pivot.filter(|pivot| size(pivot) > DEPENDENT) else { continue };
            if size(&pivot) < SLIGHT_KINK {
                first_kinked.get_or_insert(member.element);
            }
            followers.add(&equation, pivot);
            draft.roles[pivot.index()] = Role::Follows;
            pivots.push(pivot.coordinate);
        }
        pivots.sort_unstable();
        let among_followers = |sum: &[Share]| -> Sum {
            let renumbered = |share: &Share| {
                let coordinate = pivots.binary_search(&share.coordinate).ok()? as u32;
                Some(Share { coordinate, ..*share })
            };
            sum.iter().filter_map(renumbered).collect()
        };
        let mut motions = Vec::new();
        for dof in 0..model.dof_count() {
            motions.extend(among_followers(draft.map.row(dof)).into_iter().map(|share| {
                FollowerMotion { dof, follower: share.index(), factor: share.factor }
            }));
        }
        let places = pivots.iter().map(|pivot| draft.places[*pivot as usize]);
        let levers = places.clone().map(|place| model.lever(place.direction)).collect();
        let points = places.map(|place| model.positions[place.node as usize]).collect();
        let rows = rows.iter().map(|row| among_followers(row)).collect();
        let mut equations = NormalEquations::new(rows, points)?;
        if members.len() > pivots.len() {
            equations.weigh(weights(&members, &equations)?)?;
        }
        followers.substitute_in(draft);
        Ok(Some(Self { members, positions, motions, levers, equations, first_kinked }))
    }

    pub fn count(&self) -> usize {
        self.members.len()
    }

    /// How many of the axial forces statics cannot find.
    pub fn redundant_count(&self) -> usize {
        self.members.len() - self.levers.len()
    }

    /// The position of a segment among these members, if it is one.
    pub fn position(&self, segment: ElementRef<'_>) -> Option<usize> {
        self.positions.get(&SegmentName::of(segment)).copied()
    }

    /// The position in the model of the element that one of these members is, or is a part of.
    pub fn element(&self, member: usize) -> usize {
        self.members[member].element
    }

    /// u₀: the motion of the followers that gives each member its free elongation, once the supports
    /// have moved by `settled`.
    pub fn imposed_motion(&self, elongations: &[f64], settled: &[f64]) -> Result<Imposed, Error> {
        let (mut gaps, mut scale) = (elongations.to_vec(), largest(elongations.iter().copied()));
        for (gap, member) in gaps.iter_mut().zip(&self.members) {
            let terms = member.stretch.iter().map(|share| share.factor * settled[share.index()]);
            *gap -= terms.clone().sum::<f64>();
            scale = scale.max(largest(terms));
        }
        let fit = self.equations.fit(&gaps)?;
        let is_unmet = |member: &usize| fit.remainder[*member].abs() > MISMATCH * scale;
        let unmet: Vec<usize> = (0..gaps.len()).filter(is_unmet).collect();
        if !unmet.is_empty() {
            return Ok(Imposed::Impossible(unmet));
        }
        let mut u = vec![0.0; settled.len()];
        for motion in &self.motions {
            u[motion.dof] += motion.factor * fit.motion[motion.follower];
        }
        Ok(Imposed::Motion(u))
    }

    /// Finds the axial forces from the `unbalanced` ones at the nodes, and takes bᵀN away from those.
    pub fn balance(&self, unbalanced: &mut [f64]) -> Result<AxialForces, Error> {
        let forces = self.equations.balance(&self.on_followers(unbalanced))?;
        for (member, force) in self.members.iter().zip(&forces) {
            for share in &member.stretch {
                unbalanced[share.index()] -= force * share.factor;
            }
        }
        let left = self.on_followers(unbalanced);
        let residual = largest(left.iter().zip(&self.levers).map(|(force, lever)| force / lever));
        Ok(AxialForces { forces, residual })
    }

    fn on_followers(&self, forces: &[f64]) -> Vec<f64> {
        let mut sums = vec![0.0; self.levers.len()];
        for motion in &self.motions {
            sums[motion.follower] += motion.factor * forces[motion.dof];
        }
        sums
    }
}

/// What heat, misfit and settlement ask of the followers.
pub(crate) enum Imposed {
    /// u₀, over every direction of every node.
    Motion(Vec<f64>),
    /// No motion gives these members their lengths.
    Impossible(Vec<usize>),
}

/// A row over the nodes' directions, in terms of the free coordinates.
fn on_free(row: &[Share], draft: &Draft) -> Sum {
    let shares = row
        .iter()
        .flat_map(|term| draft.map.row(term.index()).iter().map(|share| share.times(term.factor)));
    collected(shares.filter(|share| draft.roles[share.index()] == Role::Free).collect())
}

/// W: EA/L. If a redundant member has no EA, all have one area, and if one has no E, one modulus too.
/// The other members' weights have no effect, so they take the mean.
fn weights(members: &[TiedMember], unweighted: &NormalEquations) -> Result<Vec<f64>, Error> {
    // Random elongations can be met in just the members that are not redundant.
    let mut noise = Noise::new(0);
    let random: Vec<f64> = members.iter().map(|_| noise.next()).collect();
    let remainder = unweighted.fit(&random)?.remainder;
    let is_redundant = |at: &usize| unweighted.moves(*at) && remainder[*at].abs() > 1e-3 * MISMATCH;
    let redundant: Vec<usize> = (0..members.len()).filter(is_redundant).collect();
    let of_all = |property: fn(&Inextensibility) -> Option<f64>| -> Option<Vec<f64>> {
        redundant.iter().map(|at| property(&members[*at].properties)).collect()
    };
    let rigidities = of_all(|member| member.rigidity)
        .or_else(|| of_all(|member| member.modulus))
        .unwrap_or_else(|| vec![1.0; redundant.len()]);
    let stiffnesses = redundant.iter().zip(rigidities).map(|(at, ea)| ea / members[*at].length);
    let mean = stiffnesses.clone().sum::<f64>() / redundant.len() as f64;
    let mut weights = vec![1.0; members.len()];
    redundant.iter().zip(stiffnesses).for_each(|(at, stiffness)| weights[*at] = stiffness / mean);
    Ok(weights)
}
