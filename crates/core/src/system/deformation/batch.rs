//! The modes of a run of elements, stored in flat vectors.

use crate::Direction;

/// Which stiffness to give each mode.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stiffness {
    /// Its own.
    Elastic,
    /// About one for all. This has the same mechanisms, and no contrast of stiffness to hide them.
    Uniform,
}

#[derive(Clone, Copy)]
struct ModeStiffness {
    elastic: f64,
    /// Less than one for a mode that round-off has blurred, so that it cannot pass for a strain.
    uniform: f64,
}

#[derive(Clone, Copy)]
struct Header {
    dof_count: u16,
    mode_count: u16,
    length: f32,
}

#[derive(Default)]
pub(crate) struct Batch {
    headers: Vec<Header>,
    dofs: Vec<u32>,
    rows: Vec<f64>,
    stiffnesses: Vec<ModeStiffness>,
}

/// The modes of one element or support spring.
pub(crate) struct ElementModes<'a> {
    /// Its directions, as positions in a vector over all nodes.
    pub dofs: &'a [u32],
    /// A row over `dofs` for each mode. Each has unit length once rotations are taken times
    /// `length`, so that every deformation is a length.
    pub rows: &'a [f64],
    stiffnesses: &'a [ModeStiffness],
    pub length: f64,
}

impl<'a> ElementModes<'a> {
    #[inline]
    pub fn count(&self) -> usize {
        self.stiffnesses.len()
    }

    #[inline]
    pub fn stiffnesses(&self, which: Stiffness) -> impl Iterator<Item = f64> + use<'a> {
        self.stiffnesses.iter().map(move |mode| match which {
            Stiffness::Elastic => mode.elastic,
            Stiffness::Uniform => mode.uniform,
        })
    }

    /// Each mode's row b and stiffness d.
    #[inline]
    pub fn modes(&self, which: Stiffness) -> impl Iterator<Item = (&'a [f64], f64)> + use<'a> {
        self.rows.chunks_exact(self.dofs.len().max(1)).zip(self.stiffnesses(which))
    }

    /// e = b·u.
    #[inline]
    pub fn deformation(&self, row: &[f64], u: &[f64]) -> f64 {
        row.iter().zip(self.dofs).map(|(b, dof)| b * u[*dof as usize]).sum()
    }

    /// forces −= Σ d·e·bᵀ.
    #[inline]
    pub fn subtract_forces(&self, u: &[f64], which: Stiffness, forces: &mut [f64]) {
        for (row, stiffness) in self.modes(which) {
            let force = stiffness * self.deformation(row, u);
            row.iter().zip(self.dofs).for_each(|(b, dof)| forces[*dof as usize] -= force * b);
        }
    }
}

impl Batch {
    #[inline]
    pub fn elements(&self) -> impl Iterator<Item = ElementModes<'_>> {
        let (mut dofs, mut rows) = (&self.dofs[..], &self.rows[..]);
        let mut stiffnesses = &self.stiffnesses[..];
        self.headers.iter().map(move |header| {
            let (dof_count, mode_count) = (usize::from(header.dof_count), header.mode_count.into());
            ElementModes {
                dofs: take(&mut dofs, dof_count),
                rows: take(&mut rows, dof_count * mode_count),
                stiffnesses: take(&mut stiffnesses, mode_count),
                length: header.length.into(),
            }
        })
    }

    pub fn mode_count(&self) -> usize {
        self.stiffnesses.len()
    }

    pub(super) fn element_count(&self) -> usize {
        self.headers.len()
    }

    /// Takes all the stiffness from the elements for whose positions `is_dropped` holds.
    pub(super) fn drop_elements(&mut self, is_dropped: impl Fn(usize) -> bool) {
        let mut first = 0;
        for (position, header) in self.headers.iter().enumerate() {
            let modes = first..first + usize::from(header.mode_count);
            first = modes.end;
            if is_dropped(position) {
                self.stiffnesses[modes].fill(ModeStiffness { elastic: 0.0, uniform: 0.0 });
            }
        }
    }

    /// Starts an element that has these `dofs`, and as yet no modes.
    #[inline]
    pub fn start_element(&mut self, dofs: &[u32], length: f64) {
        self.dofs.extend_from_slice(dofs);
        let dof_count = dofs.len() as u16;
        self.headers.push(Header { dof_count, mode_count: 0, length: length as f32 });
    }

    /// Gives the last element the mode d·bᵀb, whose `row` b it scales to unit length in place. A
    /// row of zeros is dropped.
    #[inline]
    pub fn push_mode(
        &mut self,
        row: &mut [f64],
        directions: &[Direction],
        stiffness: f64,
        uniform: f64,
    ) {
        let Some(header) = self.headers.last_mut() else { return };
        let length = f64::from(header.length);
        let per_length = |(b, direction): (&f64, &Direction)| {
            if direction.is_rotation() { b / length } else { *b }
        };
        let square: f64 = row.iter().zip(directions).map(per_length).map(|b| b * b).sum();
        if square == 0.0 {
            return;
        }
        let inverse = square.sqrt().recip();
        row.iter_mut().for_each(|b| *b *= inverse);
        self.rows.extend_from_slice(row);
        self.stiffnesses.push(ModeStiffness { elastic: stiffness * square, uniform });
        header.mode_count += 1;
    }

    /// The stiffness of the mode pushed last.
    #[inline]
    pub(super) fn last_stiffness(&self) -> f64 {
        self.stiffnesses.last().map_or(0.0, |mode| mode.elastic)
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.dofs.shrink_to_fit();
        self.rows.shrink_to_fit();
    }
}

#[inline]
fn take<'a, T>(items: &mut &'a [T], count: usize) -> &'a [T] {
    let (head, tail) = items.split_at(count);
    *items = tail;
    head
}
