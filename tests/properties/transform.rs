//! Other descriptions of the same structure.

use gusset_core::vector::{self, Axes, Vec3};

use crate::plan::{End, Member, Plan, SpanLoad};

pub fn turned(axes: Axes, six: [f64; 6]) -> [f64; 6] {
    let (along, about) = vector::split(six);
    vector::join(axes.to_global(along), axes.to_global(about))
}

fn mix(ends: [Vec3; 2], fraction: f64) -> Vec3 {
    vector::add(vector::scale(ends[0], 1.0 - fraction), vector::scale(ends[1], fraction))
}

impl Plan {
    pub fn turned(mut self, axes: Axes) -> Self {
        let turn = |vector: &mut Vec3| *vector = axes.to_global(*vector);
        self.nodes.iter_mut().chain([&mut self.gravity]).for_each(turn);
        self.supports.iter_mut().flat_map(|support| &mut support.axes.0).for_each(turn);
        self.forces.iter_mut().for_each(|force| force.2 = turned(axes, force.2));
        for member in &mut self.members {
            member
                .ends
                .iter_mut()
                .map(|end| &mut end.arm)
                .chain([&mut member.y_axis])
                .for_each(turn);
            for (_, load) in &mut member.loads {
                match load {
                    SpanLoad::Point { force, moment, axes: "global", .. } => {
                        [force, moment].into_iter().for_each(turn)
                    }
                    SpanLoad::Spread { ends, couples, axes: "global", .. } => {
                        ends.iter_mut().chain(couples).for_each(turn)
                    }
                    _ => {}
                }
            }
        }
        self
    }

    /// With every member running from its j to its i.
    pub fn reversed(mut self) -> Self {
        // Local x turns round, and with it y in the plane or z in space.
        let signs = if self.is_plane { [-1.0, -1.0, 1.0] } else { [-1.0, 1.0, -1.0] };
        let flip = |vector: Vec3, axes: &str| {
            if axes == "local" { [0, 1, 2].map(|at| signs[at] * vector[at]) } else { vector }
        };
        for at in 0..self.members.len() {
            let length = vector::norm(self.span(&self.members[at]));
            let member = &mut self.members[at];
            member.ends.reverse();
            member.roll = -member.roll;
            for (_, load) in &mut member.loads {
                *load = match *load {
                    SpanLoad::Point { at, force, moment, axes } => SpanLoad::Point {
                        at: length - at,
                        force: flip(force, axes),
                        moment: flip(moment, axes),
                        axes,
                    },
                    SpanLoad::Spread { from, to, ends: [a, b], couples: [c, d], axes } => {
                        SpanLoad::Spread {
                            couples: [flip(d, axes), flip(c, axes)],
                            from: length - to,
                            to: length - from,
                            ends: [flip(b, axes), flip(a, axes)],
                            axes,
                        }
                    }
                    SpanLoad::Heat([a, b]) => SpanLoad::Heat(
                        [b, a].map(|end| [end[0], signs[1] * end[1], signs[2] * end[2]]),
                    ),
                    SpanLoad::Misfit(length) => SpanLoad::Misfit(length),
                };
            }
        }
        self
    }

    /// With a new last node at a `fraction` of one member, and the part beyond it a new last member.
    pub fn split(mut self, which: usize, fraction: f64) -> Self {
        let whole = self.members[which].clone();
        let (span, joint) = (self.span(&whole), End { node: self.nodes.len(), ..End::default() });
        let (cut, [i, j]) = (fraction * vector::norm(span), whole.ends.clone());
        self.nodes.push(vector::add(
            vector::add(self.nodes[i.node], i.arm),
            vector::scale(span, fraction),
        ));
        let mut parts = [[i, joint.clone()], [joint, j]].map(|ends| Member {
            ends,
            loads: Vec::new(),
            ..whole.clone()
        });
        for (case, load) in whole.loads {
            let shares = match load {
                SpanLoad::Point { at, force, moment, axes } if at > cut => {
                    [None, Some(SpanLoad::Point { at: at - cut, force, moment, axes })]
                }
                SpanLoad::Point { .. } => [Some(load), None],
                SpanLoad::Spread { from, to, ends, couples, axes } => {
                    [(from, to.min(cut), 0.0), (from.max(cut), to, cut)].map(
                        |(start, end, origin)| {
                            let [ends, couples] = [ends, couples].map(|ramp| {
                                [start, end].map(|x| mix(ramp, (x - from) / (to - from)))
                            });
                            (end > start).then_some(SpanLoad::Spread {
                                from: start - origin,
                                to: end - origin,
                                ends,
                                couples,
                                axes,
                            })
                        },
                    )
                }
                SpanLoad::Heat(ends) => {
                    [[ends[0], mix(ends, fraction)], [mix(ends, fraction), ends[1]]]
                        .map(|ends| Some(SpanLoad::Heat(ends)))
                }
                SpanLoad::Misfit(length) => {
                    [fraction, 1.0 - fraction].map(|share| Some(SpanLoad::Misfit(share * length)))
                }
            };
            parts
                .iter_mut()
                .zip(shares)
                .for_each(|(part, share)| part.loads.extend(share.map(|share| (case, share))));
        }
        let [first, second] = parts;
        self.members[which] = first;
        self.members.push(second);
        self
    }
}
