//! Sparse matrices of small dense blocks.

use std::ops::Range;

use bytemuck::Zeroable;

use super::kernels::{Block, add_transposed_product};
use crate::Error;
use crate::lists::{Lists, NONE, offsets};
use crate::memory::{checked_zeros, require};
use crate::threads::{Threads, split, vectorised};

/// What the memory is for, in messages.
pub(super) const WHAT: &str = "the multigrid hierarchy";

/// The columns of each row in ascending order, and a block for each.
pub(super) struct Sparse<T> {
    pub pattern: Lists<u32>,
    pub blocks: Vec<T>,
}

impl<T: Zeroable + Send> Sparse<T> {
    /// Builds a matrix by rows. `columns(row, add)` names a row's columns, in any order and with
    /// repeats. `fill(row, places, blocks)` then sets its blocks, where `places[column]` is the
    /// index of that column's block.
    pub fn build(
        (rows, width): (usize, usize),
        threads: Threads,
        columns: impl Fn(usize, &mut Columns) + Sync,
        fill: impl Fn(usize, &[u32], &mut [T]) + Sync,
    ) -> Result<Self, Error> {
        let threads = threads.when(rows > 200);
        let tasks = || ranges(rows, rows.div_ceil(4 * threads.count()));
        let pieces = threads.map(tasks(), |rows| {
            let mut piece = Lists::with_capacity(rows.len(), 0);
            let mut found = Columns { row: 0, last_row: vec![NONE; width], list: Vec::new() };
            for row in rows {
                found.row = row as u32;
                columns(row, &mut found);
                found.list.sort_unstable();
                // A product can fill in without bound, so even its pattern is checked as it grows.
                if piece.items.len() + found.list.len() > piece.items.capacity() {
                    require(WHAT, (piece.items.len() * size_of::<T>()) as u64)?;
                }
                piece.push(found.list.drain(..));
            }
            Ok(piece)
        });
        let pieces = pieces.into_iter().collect::<Result<Vec<Lists<u32>>, Error>>()?;
        let lengths =
            pieces.iter().flat_map(|piece| piece.starts.windows(2).map(|ends| ends[1] - ends[0]));
        let starts = offsets(lengths);
        let mut items = checked_zeros(WHAT, starts[rows])?;
        let mut blocks = checked_zeros(WHAT, starts[rows])?;
        let sizes = || pieces.iter().map(|piece| piece.items.len());
        let outputs = split(&mut items, sizes()).zip(split(&mut blocks, sizes()));
        threads.each(tasks().zip(&pieces).zip(outputs), |((rows, piece), (items, blocks))| {
            items.copy_from_slice(&piece.items);
            let mut places = vec![0; width];
            for (index, row) in rows.enumerate() {
                piece[index]
                    .iter()
                    .zip(0..)
                    .for_each(|(&column, place)| places[column as usize] = place);
                fill(row, &places, &mut blocks[piece.range(index)]);
            }
        });
        Ok(Self { pattern: Lists { starts, items }, blocks })
    }
}

impl<T> Sparse<T> {
    pub fn rows(&self) -> usize {
        self.pattern.len()
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> impl Iterator<Item = (usize, &T)> {
        self.entries(self.pattern.range(row))
    }

    /// The columns and blocks in a range of the storage.
    #[inline(always)]
    pub fn entries(&self, range: Range<usize>) -> impl DoubleEndedIterator<Item = (usize, &T)> {
        self.pattern.items[range.clone()]
            .iter()
            .map(|&column| column as usize)
            .zip(&self.blocks[range])
    }
}

/// The distinct columns named so far for one row.
pub(super) struct Columns {
    row: u32,
    last_row: Vec<u32>,
    list: Vec<u32>,
}

impl Columns {
    #[inline(always)]
    pub fn add(&mut self, columns: impl IntoIterator<Item = u32>) {
        for column in columns {
            if std::mem::replace(&mut self.last_row[column as usize], self.row) != self.row {
                self.list.push(column);
            }
        }
    }
}

/// `0..len` in consecutive ranges of `size`.
pub(super) fn ranges(len: usize, size: usize) -> impl Iterator<Item = Range<usize>> {
    (0..len).step_by(size.max(1)).map(move |start| start..len.min(start + size))
}

/// The Galerkin product PᵀAP. The blocks of A and of the result are stored transposed.
pub(super) fn galerkin<const B: usize>(
    a: &Sparse<Block<B, B>>,
    p: &Sparse<Block<B, 6>>,
    coarse: usize,
    threads: Threads,
) -> Result<Sparse<Block<6, 6>>, Error> {
    let ap: Sparse<Block<B, 6>> = Sparse::build(
        (a.rows(), coarse),
        threads,
        |i, columns| {
            a.pattern[i].iter().for_each(|&j| columns.add(p.pattern[j as usize].iter().copied()))
        },
        |i, places, row| {
            vectorised!(for (j, a) in a.row(i) {
                for (k, p) in p.row(j) {
                    add_transposed_product(&mut row[places[k] as usize], a, p);
                }
            })
        },
    )?;
    let entries = (0..p.rows()).flat_map(|i| {
        p.pattern[i].iter().zip(0..).map(move |(&k, at)| (k as usize, [i as u32, at]))
    });
    require(WHAT, 8 * p.blocks.len() as u64)?;
    let by_column = Lists::group(coarse, entries);
    Sparse::build(
        (coarse, coarse),
        threads,
        |k, columns| {
            by_column[k]
                .iter()
                .for_each(|&[i, _]| columns.add(ap.pattern[i as usize].iter().copied()))
        },
        |k, places, row| {
            vectorised!(for &[i, at] in &by_column[k] {
                let p = &p.blocks[p.pattern.starts[i as usize] + at as usize];
                for (l, ap) in ap.row(i as usize) {
                    add_transposed_product(&mut row[places[l] as usize], ap, p);
                }
            })
        },
    )
}
