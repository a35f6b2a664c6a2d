//! Results as workbooks, read back by another library.

use calamine::{Data, Reader, Xlsx};

use crate::Folder;

/// A simple span of 8 under 3, and a push of 5 along it. Its ids would be a formula and a date to Excel.
const SPAN: &str = "
    units = { length = 'm', force = 'kN' }
    nodes = { '=1+1' = [0, 0], '1-2' = [8, 0] }
    elements.m = { kind = 'frame', nodes = ['=1+1', '1-2'], EI = 2e4, EA = 1e7, added_mass = 0.5 }
    supports = { '=1+1' = 'pinned', '1-2' = 'roller' }
    loads = [{ case = 'G', element = 'm', type = 'distributed', fy = -3 }, { case = 'G', node = '1-2', fx = -5 }]
    combinations = { low = { G = 1 }, high = { G = 2 } }";

struct Book(Xlsx<std::io::Cursor<Vec<u8>>>);

impl Book {
    fn of(command: &str) -> Self {
        let folder = Folder::new().with("m.toml", SPAN);
        let [first, second] = ["a.xlsx", "b.XLSX"].map(|name| {
            folder.run(&format!("{command} m.toml -o {name}")).done();
            std::fs::read(folder.path(name)).unwrap()
        });
        assert!(first == second);
        Self(Xlsx::new(std::io::Cursor::new(first)).unwrap())
    }

    /// The cell under a `heading`, in the first row that has all these texts.
    #[track_caller]
    fn cell(&mut self, sheet: &str, texts: &[&str], heading: &str) -> Data {
        let cells = self.0.worksheet_range(sheet).unwrap();
        let column = cells.rows().next().unwrap().iter().position(|cell| cell == heading).unwrap();
        let row =
            cells.rows().find(|row| texts.iter().all(|text| row.iter().any(|cell| cell == *text)));
        row.unwrap()[column].clone()
    }

    #[track_caller]
    fn assert_near(&mut self, sheet: &str, texts: &[&str], heading: &str, expected: f64) {
        let Data::Float(found) = self.cell(sheet, texts, heading) else { panic!("not a number") };
        assert!((found / expected - 1.0).abs() < 1e-4, "{heading} is {found}, not {expected}");
    }
}

#[test]
fn each_table_has_a_sheet_with_its_units() {
    let mut book = Book::of("solve --concurrent --chord --at=25%");
    book.assert_near("Reactions", &["high", "=1+1"], "fy [kN]", 24.0);
    // wL³/24EI, wL²/8, and 384EI/5wL³.
    book.assert_near("Displacements", &["G", "1-2"], "rz [rad]", 3.0 * 512.0 / 24.0 / 2e4);
    book.assert_near("Extremes", &["G", "Mz [kN·m]"], "max", 24.0);
    book.assert_near("Stations", &["G"], "Mz [kN·m]", 18.0);
    book.assert_near("Envelope extremes", &["Mz [kN·m]"], "max", 48.0);
    assert_eq!(book.cell("Envelope extremes", &["Mz [kN·m]"], "max by"), "high");
    book.assert_near(
        "Envelope extremes",
        &["dy_over_span [rad]"],
        "span ratio",
        384.0 * 2e4 / (5.0 * 6.0 * 512.0),
    );
    book.assert_near("Concurrent forces", &["max Mz"], "N [kN]", -10.0);
    assert!(book.0.worksheet_formula("Reactions").unwrap().is_empty());
}

#[test]
fn buckling_and_modes_have_workbooks_too() {
    let pi = std::f64::consts::PI;
    Book::of("buckling").assert_near("Factors", &["low"], "factor", pi * pi * 2e4 / 64.0 / 5.0);
    let omega = pi * pi / 64.0 * (2e4_f64 / 0.5).sqrt();
    let mut book = Book::of("modes --count 1");
    let first = book.0.worksheet_range("Modes").unwrap();
    assert!(matches!(first[(1, 2)], Data::Float(found) if (found / omega - 1.0).abs() < 1e-4));
}

#[test]
fn a_workbook_is_not_poured_into_a_terminal() {
    let run = Folder::new().with("m.toml", SPAN).run("solve m.toml --format xlsx");
    assert!(run.status == 2 && run.out.is_empty() && run.err.contains("-o results.xlsx"));
}
