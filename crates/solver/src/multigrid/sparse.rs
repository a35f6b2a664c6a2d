//! Sparse matrices of small dense blocks.

use std::ops::Range;

use bytemuck::Zeroable;

use super::HIERARCHY;
use super::kernels::Block;
use crate::Error;
use crate::lists::{Lists, NONE, offsets, split_by_lengths};
use crate::memory::{checked_zeros, require};
use crate::threads::Threads;

/// A matrix with no more rows is built before a second thread could help.
const SERIAL_ROWS: usize = 200;

/// Rows differ in cost, so each thread gets several tasks.
const TASKS_PER_THREAD: usize = 4;

/// Block compressed rows: the columns of each row in ascending order, and a block for each.
pub(super) struct BlockMatrix<T> {
    pub pattern: Lists<u32>,
    pub blocks: Vec<T>,
}

/// A level's matrix. Each block is stored transposed, because the kernels multiply from the left
/// by rows: (A·x)ᵀ = xᵀ·Aᵀ.
pub(super) type LevelMatrix<const B: usize> = BlockMatrix<Block<B, B>>;

/// The map to a level from the next coarser one. Its blocks are not transposed.
pub(super) type Prolongator<const B: usize> = BlockMatrix<Block<B, 6>>;

impl<T: Zeroable + Send> BlockMatrix<T> {
    /// Builds a matrix by rows, its pattern first. `name_columns(row, set)` names a row's columns,
    /// in any order and with repeats. `fill(row, places, blocks)` then sets its blocks, where
    /// `places[column]` is the index of that column's block.
    pub fn build(
        rows: usize,
        columns: usize,
        threads: Threads,
        name_columns: impl Fn(usize, &mut ColumnSet) + Sync,
        fill: impl Fn(usize, &[u32], &mut [T]) + Sync,
    ) -> Result<Self, Error> {
        let threads = threads.when(rows > SERIAL_ROWS);
        let tasks = || ranges(rows, rows.div_ceil(TASKS_PER_THREAD * threads.count()));
        let pattern =
            find_pattern(tasks().collect(), columns, size_of::<T>(), threads, &name_columns)?;
        let mut blocks = checked_zeros(HIERARCHY, pattern.items.len())?;
        let lengths = tasks().map(|rows| pattern.starts[rows.end] - pattern.starts[rows.start]);
        threads.for_each(tasks().zip(split_by_lengths(&mut blocks, lengths)), |(rows, blocks)| {
            let mut places = vec![0; columns];
            let blocks_by_row = split_by_lengths(blocks, rows.clone().map(|i| pattern[i].len()));
            for (row, blocks) in rows.zip(blocks_by_row) {
                for (place, &column) in pattern[row].iter().enumerate() {
                    places[column as usize] = place as u32;
                }
                fill(row, &places, blocks);
            }
        });
        Ok(Self { pattern, blocks })
    }
}

/// The pattern of the rows in `tasks`, for a matrix whose blocks take `block_bytes` each.
fn find_pattern(
    tasks: Vec<Range<usize>>,
    columns: usize,
    block_bytes: usize,
    threads: Threads,
    name_columns: &(dyn Fn(usize, &mut ColumnSet) + Sync),
) -> Result<Lists<u32>, Error> {
    let pieces = threads.map(tasks, |rows| {
        let mut piece = Lists::with_capacity(rows.len(), 0);
        let mut set = ColumnSet { row: 0, last_row: vec![NONE; columns], members: Vec::new() };
        for row in rows {
            set.row = row as u32;
            name_columns(row, &mut set);
            set.members.sort_unstable();
            // A product can fill in without bound, so even its pattern is checked as it grows.
            if piece.items.len() + set.members.len() > piece.items.capacity() {
                require(HIERARCHY, (piece.items.len() * block_bytes) as u64)?;
            }
            piece.push(set.members.drain(..));
        }
        Ok(piece)
    });
    let pieces = pieces.into_iter().collect::<Result<Vec<Lists<u32>>, Error>>()?;
    let starts = offsets(pieces.iter().flat_map(|piece| (0..piece.len()).map(|i| piece[i].len())));
    let lengths = || pieces.iter().map(|piece| piece.items.len());
    let mut items = checked_zeros(HIERARCHY, lengths().sum())?;
    let copies = split_by_lengths(&mut items, lengths()).zip(&pieces);
    threads.for_each(copies, |(items, piece)| items.copy_from_slice(&piece.items));
    Ok(Lists { starts, items })
}

impl<T> BlockMatrix<T> {
    pub fn rows(&self) -> usize {
        self.pattern.len()
    }

    /// The columns and blocks of a row.
    #[inline(always)]
    pub fn row(&self, row: usize) -> impl Iterator<Item = (usize, &T)> {
        self.entries(self.pattern.range(row))
    }

    /// The columns and blocks in a range of the storage.
    #[inline(always)]
    pub fn entries(&self, range: Range<usize>) -> impl DoubleEndedIterator<Item = (usize, &T)> {
        let columns = self.pattern.items[range.clone()].iter().map(|&column| column as usize);
        columns.zip(&self.blocks[range])
    }
}

/// The distinct columns named so far for one row.
pub(super) struct ColumnSet {
    row: u32,
    /// The last row that named each column, so that nothing needs clearing between rows.
    last_row: Vec<u32>,
    members: Vec<u32>,
}

impl ColumnSet {
    #[inline(always)]
    pub fn add(&mut self, columns: impl IntoIterator<Item = u32>) {
        for column in columns {
            if std::mem::replace(&mut self.last_row[column as usize], self.row) != self.row {
                self.members.push(column);
            }
        }
    }
}

/// `0..len` in consecutive ranges of `size`.
pub(super) fn ranges(len: usize, size: usize) -> impl Iterator<Item = Range<usize>> {
    (0..len).step_by(size.max(1)).map(move |start| start..len.min(start + size))
}

#[cfg(test)]
impl<const B: usize> LevelMatrix<B> {
    /// A block tridiagonal matrix: the identity on the diagonal, and `couplings` times it beside.
    pub fn chain(couplings: &[f32]) -> Self {
        let n = couplings.len() + 1;
        let columns = |i: usize| i.saturating_sub(1)..n.min(i + 2);
        let fill = |i: usize, places: &[u32], row: &mut [Block<B, B>]| {
            for j in columns(i) {
                let value = if i == j { 1.0 } else { couplings[i.min(j)] };
                (0..B).for_each(|d| row[places[j] as usize][d][d] = value);
            }
        };
        Self::build(n, n, Threads::ONE, |i, set| set.add(columns(i).map(|j| j as u32)), fill)
            .unwrap()
    }
}
