//! The loads of a case or combination on one member, summed into the few that there are to draw.

use gusset_core::vector::{self, Axes, Vec3};
use gusset_core::{Body, ElementLoad, ElementRef, Line, LoadAxes};

use super::{Loading, add_scaled};
use crate::scales::{cleaned, largest};

/// Unit vectors, and places as fractions of a member's length, that differ by less are the same.
const SAME: f64 = 1e-9;

/// A part of a member over which a load per length varies linearly.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stretch {
    /// From end i.
    pub from: f64,
    pub to: f64,
    /// At those two places.
    pub values: [f64; 2],
}

impl Stretch {
    fn at(&self, x: f64) -> f64 {
        let [start, end] = self.values;
        start + (end - start) * (x - self.from) / (self.to - self.from)
    }
}

/// All the force, or all the couple, per length that acts on a member in one direction.
pub(crate) struct Spread {
    pub is_couple: bool,
    /// The global unit vector along or about which a positive value acts.
    pub axis: Vec3,
    /// Whether it is per length of the member's projection on the plane normal to that.
    pub is_projected: bool,
    /// In order, and apart from one another. None is zero throughout.
    pub stretches: Vec<Stretch>,
}

impl Spread {
    /// The largest magnitude.
    pub fn peak(&self) -> f64 {
        largest(self.stretches.iter().flat_map(|stretch| stretch.values))
    }
}

/// All the force, or all the couple, that acts at one place in one direction.
pub(crate) struct Concentrated {
    pub is_couple: bool,
    pub axis: Vec3,
    /// From end i.
    pub at: f64,
    pub value: f64,
}

#[derive(Default)]
pub(crate) struct MemberLoads<'m> {
    pub spreads: Vec<Spread>,
    pub points: Vec<Concentrated>,
    /// The change of temperature at each end.
    pub warming: [f64; 2],
    /// Its gradients along local y and z, at each end.
    pub gradients: [[f64; 2]; 2],
    pub misfit: f64,
    pub has_weight: bool,
    /// Those that have no picture of their own, each with its factor.
    pub others: Vec<(&'m ElementLoad, f64)>,
}

impl<'m> Loading<'m> {
    /// Loads along the same line are added, whether they were given in local or in global axes.
    pub fn summed_on(&self, element: ElementRef<'m>) -> MemberLoads<'m> {
        let (mut loads, mut parts) = (MemberLoads::default(), Vec::new());
        for (load, factor) in self.on(element) {
            let mut add_parts =
                |is_couple, line: &Line, ends: [f64; 2], sizes: &[Vec3; 2], axes| {
                    for component in 0..3 {
                        let (axis, sign) = line_of_action(&line.axes, axes, component);
                        let values = sizes.map(|end| sign * factor * end[component]);
                        let stretches = vec![Stretch { from: ends[0], to: ends[1], values }];
                        let is_projected = axes == LoadAxes::Projected;
                        let part = Spread { is_couple, axis, is_projected, stretches };
                        parts.extend((values != [0.0; 2]).then_some(part));
                    }
                };
            match (load, element.body()) {
                (ElementLoad::Distributed { from, to, intensity, axes, .. }, Body::Line(line)) => {
                    add_parts(false, &line, [*from, to.unwrap_or(line.length)], intensity, *axes);
                }
                (ElementLoad::Couples(it), Body::Line(line)) => {
                    let ends = [it.from, it.to.unwrap_or(line.length)];
                    add_parts(true, &line, ends, &it.intensity, it.axes);
                }
                (ElementLoad::Point { at, force, moment, axes, .. }, _) => match element
                    .station(*at)
                {
                    Some(station) => {
                        for (index, value) in vector::join(*force, *moment).into_iter().enumerate()
                        {
                            let (axis, sign) = line_of_action(&station.axes, *axes, index % 3);
                            let value = sign * factor * value;
                            loads.add_point(Concentrated {
                                is_couple: index >= 3,
                                axis,
                                at: *at,
                                value,
                            });
                        }
                    }
                    None => loads.others.push((load, factor)),
                },
                (ElementLoad::Thermal { change, gradients, .. }, _) => {
                    add_scaled(&mut loads.warming, factor, change);
                    add_scaled(&mut loads.gradients[0], factor, &gradients[0]);
                    add_scaled(&mut loads.gradients[1], factor, &gradients[1]);
                }
                (ElementLoad::Misfit(length), _) => loads.misfit += factor * length,
                (ElementLoad::Gravity(_), _) => loads.has_weight = true,
                _ => loads.others.push((load, factor)),
            }
        }
        loads.points.retain(|point| point.value != 0.0);
        if let Body::Line(line) = element.body() {
            loads.spreads = summed(parts, &line);
        }
        loads
    }
}

impl MemberLoads<'_> {
    fn add_point(&mut self, new: Concentrated) {
        let is_alike = |known: &&mut Concentrated| {
            known.is_couple == new.is_couple
                && is_same_line(known.axis, new.axis)
                && (known.at - new.at).abs() <= SAME * new.at
        };
        match self.points.iter_mut().find(is_alike) {
            Some(known) => known.value = cleaned(known.value + new.value, new.value.abs()),
            None => self.points.push(new),
        }
    }
}

fn is_same_line(a: Vec3, b: Vec3) -> bool {
    vector::norm(vector::sub(a, b)) <= SAME
}

/// The global unit vector of one `component` of a load, and the sign that its values take. A local axis
/// that lies along a global one is given as that.
fn line_of_action(local: &Axes, axes: LoadAxes, component: usize) -> (Vec3, f64) {
    let axis = if axes == LoadAxes::Local { local.0[component] } else { vector::unit(component) };
    let is_reversed =
        (0..3).any(|global| is_same_line(vector::scale(axis, -1.0), vector::unit(global)));
    if is_reversed { (vector::scale(axis, -1.0), -1.0) } else { (axis, 1.0) }
}

/// One spread for each direction that the `parts` act in.
fn summed(mut parts: Vec<Spread>, line: &Line) -> Vec<Spread> {
    let mut sums = Vec::new();
    while let Some(&Spread { is_couple, axis, .. }) = parts.first() {
        let is_alike = |part: &Spread| part.is_couple == is_couple && is_same_line(part.axis, axis);
        let (alike, others): (Vec<Spread>, Vec<Spread>) = parts.into_iter().partition(is_alike);
        parts = others;
        // Beside any load per true length, one per projected length is taken per true length too.
        let is_projected = alike.iter().all(|part| part.is_projected);
        let projection = vector::norm(vector::cross(line.axes.0[0], axis));
        let stretches = alike.iter().flat_map(|part| {
            let scale = if part.is_projected && !is_projected { projection } else { 1.0 };
            let scaled =
                move |it: &Stretch| Stretch { values: it.values.map(|end| scale * end), ..*it };
            part.stretches.iter().map(scaled)
        });
        let stretches = superposed(&stretches.collect::<Vec<_>>(), line.length);
        sums.extend((!stretches.is_empty()).then_some(Spread {
            is_couple,
            axis,
            is_projected,
            stretches,
        }));
    }
    sums
}

/// The sum of stretches that may overlap, in as few as will hold it.
fn superposed(parts: &[Stretch], length: f64) -> Vec<Stretch> {
    let scale = largest(parts.iter().flat_map(|part| part.values));
    let mut breaks: Vec<f64> = parts.iter().flat_map(|part| [part.from, part.to]).collect();
    breaks.sort_by(f64::total_cmp);
    breaks.dedup_by(|later, earlier| *later - *earlier <= SAME * length);
    let mut sum: Vec<Stretch> = Vec::new();
    for ends in breaks.windows(2) {
        let (from, to) = (ends[0], ends[1]);
        let acting = parts.iter().filter(|part| (part.from..part.to).contains(&from.midpoint(to)));
        let values =
            [from, to].map(|x| cleaned(acting.clone().map(|part| part.at(x)).sum(), scale));
        let continues = |last: &Stretch| {
            let is_on_line = |x: f64, value: f64| (last.at(x) - value).abs() <= SAME * scale;
            last.to == from && is_on_line(from, values[0]) && is_on_line(to, values[1])
        };
        match sum.last_mut() {
            _ if values == [0.0; 2] => {}
            Some(last) if continues(last) => (last.to, last.values[1]) = (to, values[1]),
            _ => sum.push(Stretch { from, to, values }),
        }
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stretches_add_where_they_overlap_and_join_where_they_continue() {
        let stretch = |from, to, values| Stretch { from, to, values };
        let parts = [
            stretch(0.0, 2.0, [1.0, 1.0]),
            stretch(2.0, 8.0, [1.0, 1.0]),
            stretch(4.0, 6.0, [0.0, 3.0]),
            stretch(6.0, 8.0, [-1.0, -1.0]),
        ];
        let sum = [stretch(0.0, 4.0, [1.0, 1.0]), stretch(4.0, 6.0, [1.0, 4.0])];
        assert_eq!(superposed(&parts, 8.0), sum);
    }
}
