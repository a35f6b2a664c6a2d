//! Arithmetic on blocks three or six wide, in four-lane vectors.
//!
//! The compiler vectorises such widths poorly by itself.

use wide::f32x4;

const LANES: usize = 4;

/// `R` rows of `C` entries.
pub(super) type Block<const R: usize, const C: usize> = [[f32; C]; R];

/// A node's `B` entries in each of two columns, as two rows.
pub(super) type NodePair<const B: usize> = Block<2, B>;

/// A block held in registers while terms are added to it.
#[derive(Clone, Copy)]
pub(super) struct Accumulator<const R: usize, const C: usize> {
    /// Each row in two halves, padded with zeros.
    rows: [[f32x4; 2]; R],
}

impl<const R: usize, const C: usize> Accumulator<R, C> {
    pub const ZERO: Self = Self { rows: [[f32x4::ZERO; 2]; R] };
    /// The halves of a row that hold entries.
    const HALVES: usize = C.div_ceil(LANES);

    #[inline(always)]
    pub fn of(block: &Block<R, C>) -> Self {
        let mut sum = Self::ZERO;
        for i in 0..R {
            let mut halves = [[0.0; LANES]; 2];
            halves.as_flattened_mut()[..C].copy_from_slice(&block[i]);
            sum.rows[i] = [f32x4::new(halves[0]), f32x4::new(halves[1])];
        }
        sum
    }

    #[inline(always)]
    pub fn to_block(self) -> Block<R, C> {
        let mut block = [[0.0; C]; R];
        for i in 0..R {
            let halves = [self.rows[i][0].to_array(), self.rows[i][1].to_array()];
            block[i].copy_from_slice(&halves.as_flattened()[..C]);
        }
        block
    }

    /// Adds `a·b`.
    #[inline(always)]
    pub fn add_product<const M: usize>(&mut self, a: &Block<R, M>, b: &Block<M, C>) {
        self.add_product_by_entries(
            #[inline(always)]
            |i, m| a[i][m],
            b,
        );
    }

    /// Adds `a·b`, where `a(i, m)` gives an entry of a.
    #[inline(always)]
    fn add_product_by_entries<const M: usize>(
        &mut self,
        a: impl Fn(usize, usize) -> f32,
        b: &Block<M, C>,
    ) {
        let b = Accumulator::of(b).rows;
        for i in 0..R {
            for half in 0..Self::HALVES {
                let mut terms = f32x4::splat(a(i, 0)) * b[0][half];
                for m in 1..M {
                    terms += f32x4::splat(a(i, m)) * b[m][half];
                }
                self.rows[i][half] += terms;
            }
        }
    }

    /// This plus `factor` times `other`.
    #[inline(always)]
    fn plus(mut self, factor: f32, other: Self) -> Self {
        for i in 0..R {
            for half in 0..Self::HALVES {
                self.rows[i][half] += f32x4::splat(factor) * other.rows[i][half];
            }
        }
        self
    }

    /// Adds each row of `block` times `row`, entry by entry.
    #[inline(always)]
    pub fn add_entrywise(&mut self, block: &Block<R, C>, row: &[f32; C]) {
        let block = Self::of(block).rows;
        let [row] = Accumulator::of(&[*row]).rows;
        for i in 0..R {
            for half in 0..Self::HALVES {
                self.rows[i][half] += block[i][half] * row[half];
            }
        }
    }

    /// The sum of the entries of a row.
    #[inline(always)]
    pub fn row_total(&self, row: usize) -> f32 {
        (self.rows[row][0] + self.rows[row][1]).reduce_add()
    }
}

/// `c += a`.
#[inline(always)]
pub(super) fn add_block<const R: usize, const C: usize>(c: &mut Block<R, C>, a: &Block<R, C>) {
    *c = Accumulator::of(c).plus(1.0, Accumulator::of(a)).to_block();
}

/// `c += a·b`.
#[inline(always)]
pub(super) fn add_product<const R: usize, const M: usize, const C: usize>(
    c: &mut Block<R, C>,
    a: &Block<R, M>,
    b: &Block<M, C>,
) {
    let mut sum = Accumulator::of(c);
    sum.add_product(a, b);
    *c = sum.to_block();
}

/// `c += aᵀ·b`.
#[inline(always)]
pub(super) fn add_transposed_product<const R: usize, const M: usize, const C: usize>(
    c: &mut Block<R, C>,
    a: &Block<M, R>,
    b: &Block<M, C>,
) {
    let mut sum = Accumulator::of(c);
    sum.add_product_by_entries(
        #[inline(always)]
        |i, m| a[m][i],
        b,
    );
    *c = sum.to_block();
}

/// `a·b`.
#[inline(always)]
pub(super) fn product<const R: usize, const M: usize, const C: usize>(
    a: &Block<R, M>,
    b: &Block<M, C>,
) -> Block<R, C> {
    let mut sum = Accumulator::ZERO;
    sum.add_product(a, b);
    sum.to_block()
}

/// `a − b`.
#[inline(always)]
pub(super) fn difference<const R: usize, const C: usize>(
    a: &Block<R, C>,
    b: Accumulator<R, C>,
) -> Block<R, C> {
    Accumulator::of(a).plus(-1.0, b).to_block()
}

/// The square of the Frobenius norm.
#[inline(always)]
pub(super) fn squared_norm<const R: usize, const C: usize>(a: &Block<R, C>) -> f32 {
    let mut squares = Accumulator::<1, C>::ZERO;
    for row in a {
        squares.add_entrywise(&[*row], row);
    }
    squares.row_total(0)
}

#[cfg(test)]
mod tests {
    use std::array::from_fn;

    use super::*;

    #[test]
    fn products_follow_their_definitions_across_both_halves_of_a_row() {
        let a: Block<3, 6> = from_fn(|i| from_fn(|j| (1 + 6 * i + j) as f32));
        let b: Block<6, 6> = from_fn(|i| from_fn(|j| (i * i) as f32 - j as f32));
        let ab: Block<3, 6> = from_fn(|i| from_fn(|j| (0..6).map(|m| a[i][m] * b[m][j]).sum()));
        assert_eq!(product(&a, &b), ab);

        let mut c = b;
        add_transposed_product(&mut c, &a, &ab);
        let at_ab = |i: usize, j: usize| (0..3).map(|m| a[m][i] * ab[m][j]).sum::<f32>();
        assert_eq!(c, from_fn(|i| from_fn(|j| b[i][j] + at_ab(i, j))));

        // 1² + 2² + … + 18².
        assert_eq!(squared_norm(&a), 18.0 * 19.0 * 37.0 / 6.0);
    }
}
