//! The spans of beams and columns, over which deflection is judged.
//!
//! A span is a straight run of members between two nodes that hold it across its line. It may be
//! several members, or a part of one, and may differ for deflection along local y and along local z.

use super::Model;
use crate::vector::{self, Vec3};
use crate::{Body, Direction, Directions, ElementRef, Line, Node, Tie};

/// Members are in line if they meet at less than this angle, in radians. Camber is about 1/300.
const IN_LINE: f64 = 0.02;
/// A member or a support holds a direction if the cosine between them is at least this.
const HOLDS: f64 = 0.3;
/// Of two beams that cross, one carries the other if it is this many times as stiff.
const CARRIES: f64 = 1.5;

/// A straight run of members that is held across its line only at its ends.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Span {
    /// The positions in the model of the nodes at its ends.
    pub nodes: [usize; 2],
    /// Its length, without the rigid arms of a member that makes it up alone.
    pub length: f64,
    /// Whether nothing holds its second node.
    pub is_cantilever: bool,
    /// Whether it is just one member, or one segment of a member.
    pub(crate) is_one_segment: bool,
}

/// For each [slot](ElementRef::slot), the span along local y and that along local z, if it bends.
pub(super) struct Spans(Vec<Option<[Span; 2]>>);

/// An element or a segment, as it leaves one of its nodes.
#[derive(Clone, Copy)]
struct Leg<'m> {
    member: ElementRef<'m>,
    end: usize,
}

impl<'m> Leg<'m> {
    fn node(self) -> Node<'m> {
        self.member.model.node_at(self.member.node_indices()[self.end] as usize)
    }

    fn line(self) -> Option<Line> {
        match self.member.body() {
            Body::Line(line) => Some(line),
            _ => None,
        }
    }

    /// The unit vector from its node along it, if it is straight.
    fn heading(self) -> Option<Vec3> {
        Some(vector::scale(self.line()?.axes.0[0], if self.end == 0 { 1.0 } else { -1.0 }))
    }

    fn bends(self) -> bool {
        self.line().is_some() && !(self.member.local_directions(0) & Directions::BENDING).is_empty()
    }

    /// Which of local y (0) and z (1) lies nearer the direction `across`.
    fn plane(self, across: Vec3) -> usize {
        let local = self.line().map_or([0.0; 3], |line| line.axes.to_local(across));
        usize::from(local[2].abs() > local[1].abs())
    }

    /// Whether it takes no moment from its node when it deflects `across`.
    fn is_hinged(self, across: Vec3) -> bool {
        let rotation = [Direction::Rz, Direction::Ry][self.plane(across)];
        self.node().is_hinge()
            || self.line().is_some_and(|it| it.released[self.end].contains(rotation))
    }

    fn rigidity(self, across: Vec3) -> Option<f64> {
        self.member.properties().optional(["EIz", "EIy"][self.plane(across)])
    }

    fn continues(self, other: Self) -> bool {
        let is_straight_on = |(a, b): (Vec3, Vec3)| vector::norm(vector::add(a, b)) < IN_LINE;
        self.bends()
            && other.bends()
            && self.heading().zip(other.heading()).is_some_and(is_straight_on)
    }
}

/// What meets at each node.
struct Joints<'m> {
    model: &'m Model,
    legs: Vec<Vec<Leg<'m>>>,
    /// The global directions in which a constraint ties each node.
    tied: Vec<Directions>,
}

impl<'m> Joints<'m> {
    fn of(model: &'m Model) -> Self {
        let mut legs = vec![Vec::new(); model.nodes().len()];
        for member in model.segments() {
            member
                .nodes()
                .enumerate()
                .for_each(|(end, node)| legs[node.index()].push(Leg { member, end }));
        }
        let mut tied = vec![Directions::NONE; legs.len()];
        // A rigid tie more often hangs something on a member than holds it.
        for constraint in model.constraints().iter().filter(|it| it.tie != Tie::Rigid) {
            constraint
                .nodes
                .iter()
                .for_each(|node| tied[*node] |= constraint.directions(model.up()));
        }
        Self { model, legs, tied }
    }

    fn others(&self, leg: Leg<'m>) -> impl Iterator<Item = Leg<'m>> + Clone {
        let all = self.legs[leg.node().index()].iter().copied();
        all.filter(move |other| other.member.slot() != leg.member.slot())
    }

    /// Whether a support or a constraint holds a node in the direction `across`.
    fn is_restrained(&self, node: Node<'_>, across: Vec3) -> bool {
        let holds = |along: Vec3| vector::dot(along, across).abs() >= HOLDS;
        let translations = |set: Directions| (set & Directions::TRANSLATIONS).iter();
        translations(self.tied[node.index()]).any(|it| holds(vector::unit(it.axis())))
            || node.support().is_some_and(|support| {
                translations(support.held()).any(|it| holds(vector::split(support.along(it)).0))
            })
    }

    /// The member that carries a span on from the node of this `leg`, unless the span ends there.
    fn next(&self, leg: Leg<'m>, across: Vec3) -> Option<Leg<'m>> {
        let others = self.others(leg);
        let next = others.clone().find(|other| leg.continues(*other))?;
        let props = |other: Leg<'m>| match other.heading() {
            Some(heading) => vector::dot(heading, across).abs() >= HOLDS,
            // A spring, or a body of some other sort.
            None => true,
        };
        let carries = |other: Leg<'m>| {
            let crosses =
                others.clone().any(|beyond| other.continues(beyond)) && !other.is_hinged(across);
            let rigidities = || other.rigidity(across).zip(leg.rigidity(across));
            crosses && rigidities().is_some_and(|(theirs, own)| theirs >= CARRIES * own)
        };
        // A hinge where other members meet is where a simple span sits on them.
        let is_seated =
            (leg.is_hinged(across) || next.is_hinged(across)) && others.clone().count() > 1;
        let is_held = self.is_restrained(leg.node(), across)
            || others.clone().any(|it| props(it) || carries(it));
        (!is_held && !is_seated).then_some(next)
    }

    /// Follows a span from the node of a `leg` to its end there, and adds what it passes to `members`.
    fn follow(&self, mut leg: Leg<'m>, across: Vec3, members: &mut Vec<Leg<'m>>) -> Leg<'m> {
        let first = leg.member.slot();
        // A finely divided ring would come round to its start.
        while let Some(next) = self.next(leg, across).filter(|next| next.member.slot() != first) {
            leg = Leg { end: 1 - next.end, ..next };
            members.push(leg);
            if members.len() > self.model.slot_count() {
                break;
            }
        }
        leg
    }

    /// The span of a `member` for deflection `across` it, and the members that make it up.
    fn span(&self, member: ElementRef<'m>, line: &Line, across: Vec3) -> (Span, Vec<Leg<'m>>) {
        let mut members = vec![Leg { member, end: 0 }];
        let mut ends = [0, 1].map(|end| self.follow(Leg { member, end }, across, &mut members));
        let reach = |[a, b]: [Leg<'_>; 2]| vector::sub(b.node().position(), a.node().position());
        // Slight kinks may add up to a curve, which has no chord that its members lie along.
        if vector::norm(vector::cross(reach(ends), line.axes.0[0]))
            >= IN_LINE * vector::norm(reach(ends))
        {
            members.truncate(1);
            ends = [0, 1].map(|end| Leg { member, end });
        }
        let is_free = ends.map(|leg| {
            self.others(leg).next().is_none() && !self.is_restrained(leg.node(), across)
        });
        if is_free[0] {
            ends.reverse();
        }
        let is_one_segment = members.len() == 1;
        let span = Span {
            nodes: ends.map(|leg| leg.node().index()),
            length: if is_one_segment { line.length } else { vector::norm(reach(ends)) },
            is_cantilever: is_free[0] != is_free[1],
            is_one_segment,
        };
        (span, members)
    }
}

impl Spans {
    pub fn of(model: &Model) -> Self {
        let mut found: Vec<[Option<Span>; 2]> = Vec::new();
        let bending = model.segments().filter(|member| Leg { member: *member, end: 0 }.bends());
        if bending.clone().next().is_some() {
            found.resize(model.slot_count(), [None; 2]);
            let joints = Joints::of(model);
            for member in bending {
                let Body::Line(line) = member.body() else { continue };
                for (plane, across) in [line.axes.0[1], line.axes.0[2]].into_iter().enumerate() {
                    if found[member.slot()][plane].is_none() {
                        let (span, members) = joints.span(member, &line, across);
                        members
                            .iter()
                            .for_each(|it| found[it.member.slot()][it.plane(across)] = Some(span));
                    }
                }
            }
        }
        Self(found.into_iter().map(|[along_y, along_z]| Some([along_y?, along_z?])).collect())
    }
}

impl ElementRef<'_> {
    /// The span that the place `x` along it lies in, for deflection along local y (`plane` 0) or z (1).
    /// It has none unless it is straight and bends.
    pub fn span(self, x: f64, plane: usize) -> Option<Span> {
        let Spans(spans) = self.model.spans.get_or_init(|| Spans::of(self.model));
        let segment = self.segments().find(|it| x <= it.extent().end).or(self.segments().last())?;
        Some(spans.get(segment.slot())?.as_ref()?[plane])
    }
}
