//! The catalogue's tables are CSV text, which is read only when a model names something in them.

/// Lines of comment that begin with `#`, a header, and a row for each entry. Names come first.
#[derive(Clone, Copy)]
pub(super) struct Table(pub &'static str);

/// The table in `catalogue/NAME.csv`.
macro_rules! table_file {
    ($name:literal) => {
        Table(include_str!(concat!("../../../catalogue/", $name, ".csv")))
    };
}
pub(super) use table_file;

#[derive(Clone, Copy)]
pub(super) struct Row {
    header: &'static str,
    cells: &'static str,
}

impl Table {
    pub fn rows(self) -> impl Iterator<Item = Row> {
        let mut lines = self.0.lines().filter(|line| !line.starts_with('#'));
        let header = lines.next().unwrap_or_default();
        lines.map(move |cells| Row { header, cells })
    }
}

impl Row {
    pub fn name(&self) -> &'static str {
        self.cells.split(',').next().unwrap_or_default()
    }

    /// `None` if the table has no such column.
    pub fn get(&self, column: &str) -> Option<f64> {
        let position = self.header.split(',').position(|heading| heading == column)?;
        self.cells.split(',').nth(position)?.parse().ok()
    }

    /// A number that every table of its sort has.
    pub fn number(&self, column: &str) -> f64 {
        self.get(column).expect("the tests read every row of the catalogue")
    }
}
