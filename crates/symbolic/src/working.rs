//! The matrices and vectors that led to the formulas, for a worked solution.

use gusset_core::{Diagnostic, Direction};

use crate::algebra::{Formula, common_factor};
use crate::mechanics::{COMPONENTS, Role, Segment, SpanLoad, State, Structure, Sum};
use crate::{Written, no_formula};

/// A matrix, with what its entries have in common in front.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Matrix {
    /// Such as EI/L³.
    pub factor: Option<Written>,
    /// The entries, over that factor.
    pub rows: Vec<Vec<Written>>,
    /// The entries in full.
    pub entries: Vec<Vec<Written>>,
}

/// What a code number stands for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Code {
    /// A node's motion in a direction of its support's axes.
    Motion(usize, Direction),
    /// What heat or misfit adds to the length of the inextensible segment at this position.
    Elongation(usize),
}

/// A global direction of a node that has no code number of its own.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Follower {
    /// The node's position in the model.
    pub node: usize,
    /// The direction.
    pub direction: Direction,
    /// It is the sum of each factor times the coordinate at that position among the codes.
    pub terms: Vec<(usize, Written)>,
}

/// The matrices of one of the model's [segments](gusset_core::Model::segments).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MemberMatrices {
    /// Its length. A spring has none.
    pub length: Option<Written>,
    /// The direction cosines of local x.
    pub cosines: Vec<Written>,
    /// k. That of an inextensible member has no axial terms.
    pub stiffness: Matrix,
    /// T.
    pub transformation: Matrix,
    /// The positions among the codes of the coordinates that strain it.
    pub codes: Vec<usize>,
    /// Its share of K, in the rows and columns of those codes.
    pub share: Matrix,
}

/// A load on a member, in local axes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MemberLoad {
    /// The member's position in the model.
    pub element: usize,
    /// Where it acts, or where it starts and ends.
    pub extent: Vec<Written>,
    /// Each component's name and value, which may vary with the distance along the member.
    pub components: Vec<(&'static str, Written)>,
}

/// The vectors of one segment under one case, over the rows of its k.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MemberVectors {
    /// Qf.
    pub fixed_end_forces: Vec<Written>,
    /// u.
    pub displacements: Vec<Written>,
    /// Q.
    pub forces: Vec<Written>,
    /// The tension that equilibrium adds to an inextensible member.
    pub tension: Option<Written>,
}

/// The vectors of one case or combination, over the codes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Vectors {
    /// The loads on the members.
    pub loads: Vec<MemberLoad>,
    /// P.
    pub joint_loads: Vec<Written>,
    /// Pf.
    pub fixed_end_forces: Vec<Written>,
    /// P − Pf − K₁₂·d_r, over the free codes.
    pub load_vector: Vec<Written>,
    /// d.
    pub displacements: Vec<Written>,
    /// Those of each segment.
    pub members: Vec<MemberVectors>,
}

/// The direct stiffness method, step by step.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Working {
    /// The free ones, then the restrained ones, then those held at zero because nothing stiffens them.
    pub codes: Vec<Code>,
    /// How many are free.
    pub free: usize,
    /// How many are restrained.
    pub restrained: usize,
    /// The directions that inclined supports, constraints and inextensible members make sums of codes.
    pub followers: Vec<Follower>,
    /// The stiffness of each support spring, with its node and direction.
    pub springs: Vec<(usize, Direction, Written)>,
    /// Those of each segment.
    pub members: Vec<MemberMatrices>,
    /// K, over the free and restrained codes.
    pub stiffness: Matrix,
    /// K₁₁, over the free codes.
    pub free_stiffness: Matrix,
    /// Those of each case, and then of each combination.
    pub cases: Vec<Vectors>,
}

fn all<'f>(formulas: impl IntoIterator<Item = &'f Formula>) -> Option<Vec<Written>> {
    formulas.into_iter().map(Formula::written).collect()
}

impl Matrix {
    fn of(entries: &[Vec<Formula>]) -> Option<Self> {
        let factor = common_factor(entries.iter().flatten());
        let reciprocal = factor.as_ref().map(Formula::reciprocal);
        let reduced = |entry: &Formula| {
            reciprocal.iter().fold(entry.clone(), |entry, by| entry * by).written()
        };
        Some(Self {
            rows: entries
                .iter()
                .map(|row| row.iter().map(reduced).collect())
                .collect::<Option<_>>()?,
            entries: entries.iter().map(all).collect::<Option<_>>()?,
            factor: factor.and_then(|factor| factor.written()),
        })
    }
}

/// The structure, with its coordinates in the order of their code numbers.
struct Numbered<'n> {
    structure: &'n Structure<'n>,
    order: Vec<usize>,
    free: usize,
    restrained: usize,
}

impl Working {
    pub(crate) fn of(structure: &Structure<'_>, states: &[State<'_>]) -> Result<Self, Diagnostic> {
        let roles = &structure.coordinates.roles;
        let with = |is_wanted: &dyn Fn(usize) -> bool| {
            (0..roles.len()).filter(|at| is_wanted(*at)).collect()
        };
        let is_stiffened = |at: usize| structure.stiffness[at].get(at).is_some();
        let groups: [Vec<usize>; 3] = [
            with(&|at| roles[at] == Role::Free && is_stiffened(at)),
            with(&|at| matches!(roles[at], Role::Restrained | Role::Elongation(_))),
            with(&|at| roles[at] == Role::Free && !is_stiffened(at)),
        ];
        let (free, restrained) = (groups[0].len(), groups[1].len());
        let working =
            Numbered { structure, order: groups.concat(), free, restrained }.working(states);
        working
            .ok_or_else(|| no_formula("the steps of the working are too long to write out".into()))
    }
}

impl Numbered<'_> {
    fn code(&self, coordinate: usize) -> Option<usize> {
        self.order.iter().position(|own| *own == coordinate)
    }

    /// The square matrix in these coordinates.
    fn matrix<'r>(
        &self,
        coordinates: &[usize],
        row: impl Fn(usize) -> Option<&'r Sum>,
    ) -> Option<Matrix> {
        let zero = self.structure.exact.algebra.zero();
        let entry = |a: usize, b: usize| row(a).and_then(|row| row.get(b)).unwrap_or(&zero).clone();
        let rows = coordinates.iter().map(|a| coordinates.iter().map(|b| entry(*a, *b)).collect());
        Matrix::of(&rows.collect::<Vec<_>>())
    }

    fn working(&self, states: &[State<'_>]) -> Option<Working> {
        let Structure { coordinates, stiffness, segments, .. } = self.structure;
        let code = |at: &usize| match coordinates.roles[*at] {
            Role::Elongation(segment) => Code::Elongation(segment),
            _ => Code::Motion(coordinates.directions[*at].0, coordinates.directions[*at].1),
        };
        let mut followers = Vec::new();
        for (at, (row, &(node, direction))) in
            coordinates.map.0.iter().zip(&coordinates.directions).enumerate()
        {
            if row.iter().len() != 1 || row.get(at).and_then(Formula::as_fraction) != Some([1, 1]) {
                let terms =
                    row.iter().map(|(at, factor)| Some((self.code(at)?, factor.written()?)));
                let mut terms: Vec<(usize, Written)> = terms.collect::<Option<_>>()?;
                terms.sort_by_key(|(code, _)| *code);
                followers.push(Follower { node, direction, terms });
            }
        }
        let springs = coordinates.springs.iter().map(|spring| {
            let (node, direction) = coordinates.directions[spring.direction];
            Some((node, direction, spring.stiffness.written()?))
        });
        Some(Working {
            codes: self.order.iter().map(code).collect(),
            free: self.free,
            restrained: self.restrained,
            followers,
            springs: springs.collect::<Option<_>>()?,
            members: segments.iter().map(|segment| self.member(segment)).collect::<Option<_>>()?,
            stiffness: self
                .matrix(&self.order[..self.free + self.restrained], |at| stiffness.get(at))?,
            free_stiffness: self.matrix(&self.order[..self.free], |at| stiffness.get(at))?,
            cases: states.iter().map(|state| self.vectors(state)).collect::<Option<_>>()?,
        })
    }

    fn member(&self, segment: &Segment<'_>) -> Option<MemberMatrices> {
        let Structure { exact, members, coordinates, .. } = self.structure;
        let share = coordinates.stiffness_of(segment);
        // In the order of the columns of T, as a book has them.
        let columns = segment.columns.iter().filter_map(|(node, it)| coordinates.find(*node, *it));
        let mut own: Vec<usize> = Vec::new();
        for (at, _) in columns.flat_map(|column| coordinates.map.0[column].iter()) {
            own.extend((!own.contains(&at)).then_some(at));
        }
        let is_spring = segment.element.body() == gusset_core::Body::Spring;
        let axis = &members[segment.element.index()].axes[0];
        Some(MemberMatrices {
            length: if is_spring { None } else { Some(segment.length().written()?) },
            cosines: all(&axis[..exact.model.space().coordinates()])?,
            stiffness: Matrix::of(&segment.stiffness)?,
            transformation: Matrix::of(&segment.transformation)?,
            codes: own.iter().map(|at| self.code(*at)).collect::<Option<_>>()?,
            share: self.matrix(&own, |at| share.get(&at))?,
        })
    }

    fn load(&self, element: usize, load: &SpanLoad) -> Option<MemberLoad> {
        let x = &self.structure.exact.position;
        let (extent, values): (_, Vec<Formula>) = match load {
            SpanLoad::Point { at, forces } => (all([at])?, forces.to_vec()),
            SpanLoad::Spread { extent, intensities } => {
                (all(extent)?, intensities.iter().map(|curve| curve.at(x)).collect())
            }
        };
        let given = COMPONENTS.into_iter().zip(values).filter(|(_, value)| !value.is_zero());
        let components =
            given.map(|(name, value)| Some((name, value.written()?))).collect::<Option<_>>()?;
        Some(MemberLoad { element, extent, components })
    }

    fn vectors(&self, state: &State<'_>) -> Option<Vectors> {
        let structure = self.structure;
        let [joint, fixed_end] = structure.load_vectors(state);
        let by_code = |vector: &[Formula]| all(self.order.iter().map(|at| &vector[*at]));
        let mut prescribed = state.values.clone();
        self.order[..self.free]
            .iter()
            .for_each(|at| prescribed[*at] = structure.exact.algebra.zero());
        let right_side = |at: &usize| {
            (&joint[*at] - &fixed_end[*at] - structure.stiffness[*at].of(&prescribed)).written()
        };
        let loads = state.loadings.iter().enumerate().flat_map(|(element, loading)| {
            loading.loads.iter().map(move |load| self.load(element, load))
        });
        let members = state.segments.iter().map(|own| {
            Some(MemberVectors {
                fixed_end_forces: all(&own.fixed_end_forces)?,
                displacements: all(&own.displacements)?,
                forces: all(&own.forces)?,
                tension: all(&own.tension)?.pop(),
            })
        });
        Some(Vectors {
            loads: loads.collect::<Option<_>>()?,
            joint_loads: by_code(&joint)?,
            fixed_end_forces: by_code(&fixed_end)?,
            load_vector: self.order[..self.free].iter().map(right_side).collect::<Option<_>>()?,
            displacements: by_code(&state.values)?,
            members: members.collect::<Option<_>>()?,
        })
    }
}
