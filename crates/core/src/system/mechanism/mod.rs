//! Motions that nothing resists: finding one, and saying what it is.

mod description;
mod probe;
mod rigid;
mod twist;

pub(crate) use description::direction_in_words;
pub(crate) use probe::{Probe, Stability};

use crate::numerics::largest;
use crate::vector::{self, Vec3};
use crate::{Diagnostic, Direction, Error, Model, Node};
use description::Description;
use rigid::RigidMotion;

/// A movement below this fraction of the largest is none.
const STILL: f64 = 1e-6;
/// A rotation counts as the movement that it gives at this fraction of the model's size, so that
/// the nodes that move are named before those that only turn.
const ROTATION_LEVER: f64 = 0.1;

/// A motion that strains nothing.
pub(crate) struct FreeMotion {
    /// `ux` to `rz` of each node, scaled so that the largest movement is one.
    motions: Vec<[f64; 6]>,
    /// The nodes that move or turn, largest motion first.
    moving: Vec<usize>,
    /// Those that move, in the model's order.
    translating: Vec<usize>,
    /// The rigid motion of the whole structure, if it is one.
    whole: Option<RigidMotion>,
    /// The global directions along which the same nodes are known to be free to slide together.
    slides: Vec<Direction>,
}

impl FreeMotion {
    /// The motion `u`, given over every direction of every node.
    pub fn new(model: &Model, u: &[f64]) -> Self {
        let amount = |motion: [f64; 6]| {
            let (along, about) = vector::split(motion);
            vector::norm(along) + ROTATION_LEVER * model.size * vector::norm(about)
        };
        let most = largest(model.nodes().map(|node| amount(node.gather(u))));
        let motions: Vec<[f64; 6]> =
            model.nodes().map(|node| node.gather(u).map(|part| part / most)).collect();
        let moving = (0..motions.len()).filter(|node| amount(motions[*node]) > STILL).collect();
        let mut free =
            Self { motions, moving, translating: Vec::new(), whole: None, slides: Vec::new() };
        let moves = |node: &usize| vector::norm(free.translation(*node)) > STILL;
        free.translating = free.moving.iter().copied().filter(moves).collect();
        // Rounded, so that nodes that move alike stay in order.
        let rank = |node: &usize| (amount(free.motions[*node]) / STILL).round() as u64;
        free.moving.sort_by_key(|node| std::cmp::Reverse(rank(node)));
        if free.moving.len() > 1 && !free.translating.is_empty() {
            free.whole = RigidMotion::fit(model, &free.motions, &nodes_in_use(model));
        }
        free
    }

    /// Tries sliding what moves along each axis. `is_free` says whether a motion strains nothing.
    fn with_slides(mut self, model: &Model, is_free: impl Fn(&[f64]) -> bool) -> Self {
        let nodes =
            if self.whole.is_some() { nodes_in_use(model) } else { self.translating.clone() };
        let can_slide = |direction: &Direction| {
            let mut u = vec![0.0; model.dof_count()];
            let dofs = nodes.iter().filter_map(|node| model.node_at(*node).dof(*direction));
            dofs.for_each(|dof| u[dof] = 1.0);
            u.contains(&1.0) && is_free(&u)
        };
        self.slides = model.space().translations().iter().filter(can_slide).collect();
        self
    }

    fn translation(&self, node: usize) -> Vec3 {
        let (along, _) = vector::split(self.motions[node]);
        along
    }

    fn rotation(&self, node: usize) -> Vec3 {
        let (_, about) = vector::split(self.motions[node]);
        about
    }

    /// The refusal of a structure that is free to make it.
    pub fn refusal(self, model: &Model) -> Error {
        let description = Description::of(&self, model);
        self.into_error(model, description)
    }

    /// The refusal of the loads that drive it, which `subject` names: "case wind".
    pub fn loaded_refusal(self, model: &Model, subject: &str) -> Error {
        let mut description = Description::of(&self, model);
        description.what += &format!(", and {subject} loads that motion");
        self.into_error(model, description)
    }

    /// The refusal of a structure that can make it `when` something holds, and what would stop it.
    pub fn refusal_when(self, model: &Model, when: &str, remedy: &str) -> Error {
        let what = format!("{when}, {}", Description::of(&self, model).what);
        self.into_error(model, Description { what, remedy: remedy.to_owned() })
    }

    /// What it is, in words: "nodes 2 and 3 can slide along x".
    pub fn in_words(&self, model: &Model) -> String {
        Description::of(self, model).what
    }

    fn into_error(self, model: &Model, Description { what, remedy }: Description) -> Error {
        let mut fault =
            Diagnostic::mechanism(format!("the structure is unstable: {what}")).with_hint(remedy);
        let nodes = model.ids_of(self.moving);
        if let Some(first) = nodes.first() {
            fault = fault.at(first.as_str()).at("nodes");
        }
        Error::from(fault.with_nodes(nodes)).with_motion(self.motions)
    }
}

fn nodes_in_use(model: &Model) -> Vec<usize> {
    model.nodes().filter(|node| !node.directions().is_empty()).map(Node::index).collect()
}
