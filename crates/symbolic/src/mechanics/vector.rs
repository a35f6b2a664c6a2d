//! Vectors of formulas.

use crate::algebra::{Algebra, Formula};

pub(crate) type Vector = [Formula; 3];
/// Forces `fx` to `mz`, or motions `ux` to `rz`.
pub(crate) type Six = [Formula; 6];
/// Local x, y and z, in global components.
pub(crate) type Axes = [Vector; 3];

pub(super) fn zeros<const N: usize>(algebra: &Algebra) -> [Formula; N] {
    std::array::from_fn(|_| algebra.zero())
}

pub(super) fn unit(algebra: &Algebra, axis: usize) -> Vector {
    std::array::from_fn(|at| algebra.integer(i64::from(at == axis)))
}

pub(super) fn add<const N: usize>(a: &[Formula; N], b: &[Formula; N]) -> [Formula; N] {
    std::array::from_fn(|at| &a[at] + &b[at])
}

pub(super) fn sub(a: &Vector, b: &Vector) -> Vector {
    std::array::from_fn(|at| &a[at] - &b[at])
}

pub(super) fn scale<const N: usize>(a: &[Formula; N], factor: &Formula) -> [Formula; N] {
    std::array::from_fn(|at| &a[at] * factor)
}

/// Neither may be empty.
pub(super) fn dot(a: &[Formula], b: &[Formula]) -> Formula {
    a[0].algebra().sum(a.iter().zip(b).map(|(a, b)| a * b))
}

pub(super) fn cross(a: &Vector, b: &Vector) -> Vector {
    std::array::from_fn(|at| {
        let (next, last) = ((at + 1) % 3, (at + 2) % 3);
        &a[next] * &b[last] - &a[last] * &b[next]
    })
}

pub(super) fn norm(a: &[Formula]) -> Formula {
    match a.iter().filter(|part| !part.is_zero()).collect::<Vec<_>>()[..] {
        [only] => only.magnitude(),
        _ => dot(a, a).square_root(),
    }
}

pub(super) fn join(along: Vector, about: Vector) -> Six {
    let ([x, y, z], [rx, ry, rz]) = (along, about);
    [x, y, z, rx, ry, rz]
}

pub(super) fn split(six: &Six) -> [Vector; 2] {
    [0, 3].map(|first| std::array::from_fn(|at| six[first + at].clone()))
}

pub(super) fn to_local(axes: &Axes, global: &Vector) -> Vector {
    std::array::from_fn(|at| dot(&axes[at], global))
}

pub(super) fn to_global(axes: &Axes, local: &Six) -> Six {
    let [along, about] = split(local).map(|local| {
        std::array::from_fn(|at| dot(&axes.each_ref().map(|axis| axis[at].clone()), &local))
    });
    join(along, about)
}

/// Forces at `position`, with their moments about the origin.
pub(crate) fn about_origin(position: &Vector, forces: &Six) -> Six {
    let [force, moment] = split(forces);
    let moment = add(&moment, &cross(position, &force));
    join(force, moment)
}
