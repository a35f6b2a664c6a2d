//! How a supernode's values are stored.

use faer::{MatMut, MatRef};

/// The most columns in a panel. A wide supernode is stored as several, each starting at its own
/// diagonal, which saves the upper triangle and gives the threads separate pieces to fill.
const MOST_COLUMNS: usize = 192;

/// Panels are cut at multiples of this many columns, which fill whole vectors in either precision.
const COLUMN_MULTIPLE: usize = 16;

/// Consecutive columns of a supernode, stored column-major from their diagonal down.
#[derive(Clone, Copy)]
pub(super) struct Panel {
    /// The index of its first column, and so of its first row, within the supernode.
    pub first: usize,
    pub width: usize,
    pub height: usize,
    /// Where its values start within the supernode's.
    pub offset: usize,
}

impl Panel {
    /// The number of values.
    pub fn len(&self) -> usize {
        self.width * self.height
    }

    /// The number of rows under its triangle.
    pub fn below(&self) -> usize {
        self.height - self.width
    }

    /// Its own `values` as a matrix.
    pub fn view<T>(self, values: &[T]) -> MatRef<'_, T> {
        MatRef::from_column_major_slice(values, self.height, self.width)
    }

    pub fn view_mut<T>(self, values: &mut [T]) -> MatMut<'_, T> {
        MatMut::from_column_major_slice_mut(values, self.height, self.width)
    }
}

/// The panels of a supernode, of nearly equal widths.
#[inline(always)]
pub(super) fn panels(width: usize, height: usize) -> impl DoubleEndedIterator<Item = Panel> {
    let count = width.div_ceil(MOST_COLUMNS);
    let step =
        if count == 1 { width } else { width.div_ceil(count).next_multiple_of(COLUMN_MULTIPLE) };
    (0..count).map(move |index| {
        let first = index * step;
        // The earlier panels hold Σ step·(height − k·step) values, over k < index.
        let offset = first * height - first * first.saturating_sub(step) / 2;
        Panel { first, width: step.min(width - first), height: height - first, offset }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn panels_tile_the_columns_and_the_storage() {
        for width in 1..5000 {
            let (mut columns, mut values) = (0, 0);
            for panel in panels(width, width + 7) {
                assert_eq!((panel.first, panel.offset), (columns, values));
                assert!((1..=MOST_COLUMNS).contains(&panel.width));
                columns += panel.width;
                values += panel.len();
            }
            assert_eq!(columns, width);
        }
    }
}
