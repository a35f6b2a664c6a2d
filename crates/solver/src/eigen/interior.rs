//! The unknowns that border a pencil.

use std::ops::Range;

/// Extra unknowns that border a [`Pencil`](super::Pencil): the members' interior modes.
///
/// Each has a stiffness of 1 and no coupling in K. In B it has a diagonal entry, and couplings to
/// a few of the main unknowns but to no other interior one.
#[derive(Clone, Debug, Default)]
pub struct Interior {
    diagonal: Vec<f64>,
    groups: Vec<GroupSize>,
    columns: Vec<u32>,
    couplings: Vec<f64>,
}

#[derive(Clone, Copy, Debug)]
struct GroupSize {
    unknowns: usize,
    columns: usize,
}

/// Consecutive interior unknowns that are coupled to the same main ones.
pub(super) struct Group<'a> {
    pub unknowns: Range<usize>,
    pub columns: &'a [u32],
    couplings: &'a [f64],
}

impl Group<'_> {
    /// The row of C for one of the `unknowns`, at the `columns`.
    #[inline(always)]
    pub fn couplings(&self, unknown: usize) -> &[f64] {
        let width = self.columns.len();
        &self.couplings[(unknown - self.unknowns.start) * width..][..width]
    }
}

impl Interior {
    /// Adds an unknown with this `diagonal` entry of B, and `couplings` to the main unknowns in
    /// `columns`. Those must be in ascending order, and all coupled in K's pattern.
    ///
    /// # Panics
    ///
    /// If there is not one coupling for each column.
    pub fn push(&mut self, diagonal: f64, columns: &[u32], couplings: &[f64]) {
        assert_eq!(columns.len(), couplings.len(), "each column needs one coupling");
        match self.groups.last_mut() {
            Some(last) if last.columns == columns.len() && self.columns.ends_with(columns) => {
                last.unknowns += 1;
            }
            _ => {
                self.groups.push(GroupSize { unknowns: 1, columns: columns.len() });
                self.columns.extend(columns);
            }
        }
        self.diagonal.push(diagonal);
        self.couplings.extend(couplings);
    }

    /// Adds the unknowns of `other` after these.
    pub fn append(&mut self, other: Interior) {
        self.diagonal.extend(other.diagonal);
        self.groups.extend(other.groups);
        self.columns.extend(other.columns);
        self.couplings.extend(other.couplings);
    }

    /// The number of unknowns.
    pub fn len(&self) -> usize {
        self.diagonal.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.diagonal.is_empty()
    }

    /// The diagonal D.
    pub(super) fn diagonal(&self) -> &[f64] {
        &self.diagonal
    }

    /// The number of entries in C and D.
    pub(super) fn entries(&self) -> usize {
        self.diagonal.len() + self.couplings.len()
    }

    #[inline(always)]
    pub(super) fn groups(&self) -> impl Iterator<Item = Group<'_>> {
        let (mut first, mut columns, mut couplings) = (0, &self.columns[..], &self.couplings[..]);
        self.groups.iter().map(move |size| {
            let group = Group {
                unknowns: first..first + size.unknowns,
                columns: &columns[..size.columns],
                couplings,
            };
            first += size.unknowns;
            columns = &columns[size.columns..];
            couplings = &couplings[size.unknowns * size.columns..];
            group
        })
    }

    /// Whether the entries are finite, and the columns are in order and below `main_len`.
    pub(super) fn is_valid(&self, main_len: usize) -> bool {
        self.diagonal.iter().chain(&self.couplings).all(|value| value.is_finite())
            && self.columns.iter().all(|&column| (column as usize) < main_len)
            && self.groups().all(|group| group.columns.is_sorted_by(|a, b| a < b))
    }
}
