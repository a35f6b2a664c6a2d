//! The six forces or motions at a section, ordered so that both planes of bending are one problem.
//!
//! The order is: along x, along y, along z, about x, the slope in the x–y plane, and the slope in
//! the x–z plane. The last is minus the rotation about y.

use gusset_core::Direction;

pub(super) type Components = [f64; 6];

pub(super) const AXIAL: usize = 0;
pub(super) const TORSION: usize = 3;

/// The component across the member, in plane 0 (x–y) or plane 1 (x–z).
pub(super) const fn shear(plane: usize) -> usize {
    1 + plane
}

/// The component of moment or slope in a plane.
pub(super) const fn bending(plane: usize) -> usize {
    4 + plane
}

/// The local direction of a component.
pub(super) const fn direction(component: usize) -> Direction {
    use Direction::{Rx, Ry, Rz, Ux, Uy, Uz};
    [Ux, Uy, Uz, Rx, Rz, Ry][component]
}

/// What turns a value in a component's direction into the component, and back.
pub(super) const fn sign(component: usize) -> f64 {
    if component == bending(1) { -1.0 } else { 1.0 }
}

/// The components of whatever has the given value in each local direction.
#[inline]
pub(super) fn of(value: impl Fn(Direction) -> f64) -> Components {
    std::array::from_fn(|component| sign(component) * value(direction(component)))
}
