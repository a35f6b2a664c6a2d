//! Joined nodes and hinges give what the same structure gives when it is written out in full.

use gusset_core::vector;
use gusset_core::{Direction, Directions, ElementResult, Failure, Model, Response};

use crate::invariance::{assert_alike, plans, plans_with_beds};
use crate::plan::{Dice, Plan};
use crate::writing::Style;

/// One structure, written with a joined node and with the member split there.
#[derive(Clone)]
struct Pair {
    joined: Plan,
    split: Plan,
    member: usize,
    /// The new node, and its distance from the member's end i.
    node: usize,
    x: f64,
}

impl Pair {
    /// The new node has a load and a support, and if it `has_branch`, a member of its own.
    fn new(dice: &mut Dice, mut joined: Plan, has_branch: bool) -> Self {
        // The first eight have no releases, and the next four may have any.
        // The node would be joined to any other frame between the same two nodes too.
        let ends = |at: usize| joined.members[at].ends.iter().map(|end| 1 << end.node).sum::<u32>();
        let alone: Vec<usize> = (0..12)
            .filter(|at| (0..12).all(|other| other == *at || ends(other) != ends(*at)))
            .collect();
        let (member, fraction) = (dice.random.choice(alone).unwrap(), dice.between(0.15, 0.85));
        let x = fraction * vector::norm(joined.span(&joined.members[member]));
        let (mut split, node) = (joined.clone().split(member, fraction), joined.nodes.len());
        joined.nodes.clone_from(&split.nodes);
        joined.join = has_branch;
        let force = (dice.random.usize(..2), node, dice.six(Directions::TRANSLATIONS, 25.0));
        let fixed = dice.some_of(Directions::ALL, 0.3);
        let support = dice.support(node, fixed);
        let own = joined.members[member].ends.each_ref().map(|end| end.node);
        let other = (0..node).find(|other| !own.contains(other)).unwrap();
        let branch = has_branch.then(|| dice.member(&joined, "frame", [node, other], false, true));
        for plan in [&mut joined, &mut split] {
            plan.forces.push(force);
            plan.supports.push(support.clone());
            plan.members.extend(branch.clone());
        }
        Self { joined, split, member, node, x }
    }

    /// With a hinge at `node`: among the `hinges` of one, and as releases in the other.
    fn hinged(mut self, node: usize) -> Self {
        self.joined.hinges.push(node);
        let frames = self.split.members.iter_mut().filter(|member| member.kind == "frame");
        for end in frames.flat_map(|member| &mut member.ends).filter(|end| end.node == node) {
            end.released |= Directions::BENDING;
            (end.springs[Direction::Ry.index()], end.springs[Direction::Rz.index()]) = (0.0, 0.0);
        }
        self
    }

    /// Compares the two, and says whether they could be solved. If not, both must be mechanisms.
    fn assert_alike(&self, seed: u64) -> bool {
        let models = [&self.joined, &self.split].map(|plan| plan.try_model(Style::PLAIN));
        if let Err(refusal) = &models[0] {
            // Releases must leave a member held between its own two nodes, whatever is joined to it.
            assert!(
                refusal.to_string().contains("its releases leave it free"),
                "seed {seed}: {refusal}"
            );
            return false;
        }
        let solved = models
            .each_ref()
            .map(|model| model.as_ref().map_err(Clone::clone).and_then(Model::solve));
        let [Ok(joined), Ok(split)] = &solved else {
            let failures = solved.map(|solved| solved.err().map(|error| error.failure()));
            assert_eq!(failures, [Some(Failure::Unstable); 2], "seed {seed}");
            return false;
        };
        let [joined, split] = [joined, split].map(|solution| solution.case("both").unwrap());
        let at_nodes =
            |response: Response<'_>, value: fn(Response<'_>, gusset_core::Node<'_>) -> [f64; 6]| {
                response
                    .solution()
                    .model()
                    .nodes()
                    .map(|node| value(response, node))
                    .collect::<Vec<_>>()
            };
        assert_alike(
            &at_nodes(joined, |r, n| r.displacement(n)),
            &at_nodes(split, |r, n| r.displacement(n)),
            seed,
        );
        assert_alike(
            &at_nodes(joined, |r, n| r.reaction(n)),
            &at_nodes(split, |r, n| r.reaction(n)),
            seed,
        );
        self.assert_member_alike(joined, split, seed);
        true
    }

    /// The joined member has the outer end forces of the two parts, and their diagrams end to end.
    fn assert_member_alike(&self, joined: Response<'_>, split: Response<'_>, seed: u64) {
        let result = |response: Response<'_>, id: usize| {
            response.element(response.solution().model().element(id).unwrap())
        };
        // The second part follows the original members, and comes before any branch.
        let second = self.joined.members.len() - usize::from(self.joined.join);
        let (whole, parts) =
            (result(joined, self.member), [result(split, self.member), result(split, second)]);
        let end = |result: &ElementResult, at: usize| result.end_forces().nth(at).unwrap().values;
        let length = whole.diagram("N").unwrap().length();
        let at = |result: &ElementResult, names: [&str; 6], x: f64| {
            names.map(|name| result.diagram(name).map_or(0.0, |d| d.at(x)))
        };
        let places = [0.0, 0.1, 0.37, 0.5, 0.62, 0.9, 1.0].map(|fraction| fraction * length);
        let of_parts = |names, x: f64| {
            if x < self.x { at(&parts[0], names, x) } else { at(&parts[1], names, x - self.x) }
        };
        let forces = ["N", "Vy", "Vz", "T", "My", "Mz"];
        let (mut found, mut expected) =
            (vec![end(&whole, 0), end(&whole, 1)], vec![end(&parts[0], 0), end(&parts[1], 1)]);
        found.extend(places.map(|x| at(&whole, forces, x)));
        expected.extend(places.map(|x| of_parts(forces, x)));
        found.push([whole.value("axial").unwrap(); 6]);
        expected.push([of_parts(forces, length / 2.0)[0]; 6]);
        assert_alike(&found, &expected, seed);
        let motions = ["dx", "dy", "dz", "dx", "dy", "dz"];
        assert_alike(
            &places.map(|x| at(&whole, motions, x)),
            &places.map(|x| of_parts(motions, x)),
            seed,
        );
    }
}

#[test]
fn a_joined_node_is_the_same_as_a_split_member() {
    for (seed, mut dice, plan) in plans_with_beds(true, 12) {
        for has_branch in [false, true] {
            assert!(
                Pair::new(&mut dice, plan.clone(), has_branch).assert_alike(seed),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_hinge_is_the_same_as_releases_at_a_joined_node_or_at_any_other() {
    let mut solved = [0; 2];
    for (seed, mut dice, plan) in plans_with_beds(true, 12) {
        let has_branch = dice.random.bool();
        let pair = Pair::new(&mut dice, plan, has_branch);
        for (count, node) in solved.iter_mut().zip([pair.node, dice.random.usize(1..pair.node)]) {
            *count += usize::from(pair.clone().hinged(node).assert_alike(seed));
        }
    }
    assert!(
        solved.iter().all(|count| *count >= 15),
        "too few were stable to show anything: {solved:?}"
    );
}

#[test]
fn a_divided_member_can_be_changed_and_solved_again() {
    for (seed, mut dice, plan) in plans(true).take(20) {
        let mut pair = Pair::new(&mut dice, plan, seed % 4 < 2);
        let (mut model, mut analysis) =
            (pair.joined.model(Style::PLAIN), gusset_core::Analysis::new());
        analysis.solve(&model).unwrap();
        model.set_property(pair.member, "Iz", 7e-4).unwrap();
        model.set_loads((0..2).flat_map(|case| pair.joined.load_entries(case))).unwrap();
        pair.joined.members[pair.member].section[1] = 3.5;
        let afresh = pair.joined.model(Style::PLAIN);
        let motions = |model: &Model, analysis: &mut gusset_core::Analysis| {
            let solution = analysis.solve(model).unwrap();
            model
                .nodes()
                .map(|node| solution.case("both").unwrap().displacement(node))
                .collect::<Vec<_>>()
        };
        assert_alike(
            &motions(&model, &mut analysis),
            &motions(&afresh, &mut gusset_core::Analysis::new()),
            seed,
        );
    }
}
