//! Arithmetic on blocks three or six wide, in four-lane vectors.
//!
//! The compiler vectorises such widths poorly by itself.

use wide::f32x4;

/// `R` rows of `C` entries.
pub(super) type Block<const R: usize, const C: usize> = [[f32; C]; R];

/// A node's entries in each of two columns.
pub(super) type Entries<const B: usize> = Block<2, B>;

/// A block held in registers while terms are added to it.
#[derive(Clone, Copy)]
pub(super) struct Sum<const R: usize, const C: usize>([[f32x4; 2]; R]);

impl<const R: usize, const C: usize> Sum<R, C> {
    pub const ZERO: Self = Self([[f32x4::ZERO; 2]; R]);

    #[inline(always)]
    pub fn of(block: &Block<R, C>) -> Self {
        let mut sum = Self::ZERO;
        for i in 0..R {
            let mut lanes = [[0.0; 4]; 2];
            lanes.as_flattened_mut()[..C].copy_from_slice(&block[i]);
            sum.0[i] = [f32x4::new(lanes[0]), f32x4::new(lanes[1])];
        }
        sum
    }

    #[inline(always)]
    pub fn block(self) -> Block<R, C> {
        let mut block = [[0.0; C]; R];
        for i in 0..R {
            let lanes = [self.0[i][0].to_array(), self.0[i][1].to_array()];
            block[i].copy_from_slice(&lanes.as_flattened()[..C]);
        }
        block
    }

    /// Adds `a·b`.
    #[inline(always)]
    pub fn add<const M: usize>(&mut self, a: &Block<R, M>, b: &Block<M, C>) {
        self.add_with(
            #[inline(always)]
            |i, m| a[i][m],
            b,
        );
    }

    #[inline(always)]
    fn add_with<const M: usize>(&mut self, a: impl Fn(usize, usize) -> f32, b: &Block<M, C>) {
        let b = Sum::of(b).0;
        for i in 0..R {
            for half in 0..C.div_ceil(4) {
                let mut terms = f32x4::splat(a(i, 0)) * b[0][half];
                for m in 1..M {
                    terms += f32x4::splat(a(i, m)) * b[m][half];
                }
                self.0[i][half] += terms;
            }
        }
    }

    /// Adds `other` times `factor`.
    #[inline(always)]
    pub fn plus(mut self, factor: f32, other: Self) -> Self {
        for i in 0..R {
            for half in 0..C.div_ceil(4) {
                self.0[i][half] += f32x4::splat(factor) * other.0[i][half];
            }
        }
        self
    }

    /// Adds each row of `block` times `row`, entry by entry.
    #[inline(always)]
    pub fn add_entrywise(&mut self, block: &Block<R, C>, row: &[f32; C]) {
        let (block, [row]) = (Self::of(block).0, Sum::of(&[*row]).0);
        for i in 0..R {
            for half in 0..C.div_ceil(4) {
                self.0[i][half] += block[i][half] * row[half];
            }
        }
    }

    /// The sum of the entries of a row.
    #[inline(always)]
    pub fn total(&self, row: usize) -> f32 {
        (self.0[row][0] + self.0[row][1]).reduce_add()
    }
}

/// `c += a·b`.
#[inline(always)]
pub(super) fn add_product<const R: usize, const M: usize, const C: usize>(
    c: &mut Block<R, C>,
    a: &Block<R, M>,
    b: &Block<M, C>,
) {
    let mut sum = Sum::of(c);
    sum.add(a, b);
    *c = sum.block();
}

/// `c += aᵀ·b`.
#[inline(always)]
pub(super) fn add_transposed_product<const R: usize, const M: usize, const C: usize>(
    c: &mut Block<R, C>,
    a: &Block<M, R>,
    b: &Block<M, C>,
) {
    let mut sum = Sum::of(c);
    sum.add_with(
        #[inline(always)]
        |i, m| a[m][i],
        b,
    );
    *c = sum.block();
}

/// `a·b`.
#[inline(always)]
pub(super) fn product<const R: usize, const M: usize, const C: usize>(
    a: &Block<R, M>,
    b: &Block<M, C>,
) -> Block<R, C> {
    let mut sum = Sum::ZERO;
    sum.add(a, b);
    sum.block()
}

/// `a − b`.
#[inline(always)]
pub(super) fn difference<const R: usize, const C: usize>(
    a: &Block<R, C>,
    b: Sum<R, C>,
) -> Block<R, C> {
    Sum::of(a).plus(-1.0, b).block()
}

#[inline(always)]
pub(super) fn squared_norm<const R: usize, const C: usize>(a: &Block<R, C>) -> f32 {
    let mut squares = Sum::<1, C>::ZERO;
    for row in a {
        squares.add_entrywise(&[*row], row);
    }
    squares.total(0)
}
