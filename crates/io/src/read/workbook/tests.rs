use std::io::{Cursor, Write};

use gusset_core::Model;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::read::testing::registry;
use crate::{ModelFile, Placed, ReadError};

/// Cell styles 1 to 3 are a date, a percentage, and a font that is struck out.
const STYLES: &str = r#"<styleSheet><fonts><font/><font><strike/></font></fonts><cellXfs>
<xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="9"/><xf numFmtId="0" fontId="1"/>
</cellXfs></styleSheet>"#;

/// The XML of a sheet from rows of cells between `|`. A cell is a number, text, text after `'`,
/// or its own XML. A row that starts with `~` is hidden.
fn sheet(rows: &str, merged: &str) -> String {
    let cell = |text: &str| match text.trim() {
        "" => "<c/>".to_owned(),
        xml if xml.starts_with('<') => xml.to_owned(),
        number if number.parse::<f64>().is_ok() => format!("<c><v>{number}</v></c>"),
        text => format!("<c t=\"inlineStr\"><is><t>{}</t></is></c>", text.trim_start_matches('\'')),
    };
    let row = |line: &str| {
        let cells: String = line.trim_start_matches('~').split('|').map(cell).collect();
        format!("<row hidden=\"{}\">{cells}</row>", line.starts_with('~'))
    };
    let rows: String = rows.lines().map(row).collect();
    let merged: String =
        merged.split_whitespace().map(|region| format!("<mergeCell ref=\"{region}\"/>")).collect();
    format!("<worksheet><sheetData>{rows}</sheetData><mergeCells>{merged}</mergeCells></worksheet>")
}

/// A cantilever of 2 m with these further sheets and parts, and these `settings` in its workbook.
fn workbook(sheets: &[(&str, String)], parts: &[(&str, String)], settings: &str) -> Vec<u8> {
    let structure = [
        ("Nodes", sheet("Cantilever\nNode|x\n|m\n1|0\n2|2", "A1:B1 A2:A3")),
        ("Members", sheet("id|i|j|kind|E [GPa]|I [cm4]\nm|1|2|beam|200|'1,5", "")),
        ("Supports", sheet("node|uy|rz\n1|<c t=\"b\"><v>1</v></c>|x", "")),
    ];
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |path: &str, xml: &str| {
        zip.start_file(path, SimpleFileOptions::default()).unwrap();
        zip.write_all(xml.as_bytes()).unwrap();
    };
    let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let (mut listed, mut related) = (String::new(), String::new());
    for (number, (name, xml)) in structure.iter().chain(sheets).enumerate() {
        let path = format!("worksheets/sheet{number}.xml");
        listed += &format!("<sheet name=\"{name}\" r:id=\"r{number}\"/>");
        related += &format!(
            "<Relationship Id=\"r{number}\" Type=\"{kinds}/worksheet\" Target=\"{path}\"/>"
        );
        add(&format!("xl/{path}"), xml);
    }
    let root = format!(
        "<Relationship Id=\"w\" Type=\"{kinds}/officeDocument\" Target=\"xl/workbook.xml\"/>"
    );
    add("_rels/.rels", &format!("<Relationships>{root}</Relationships>"));
    add(
        "xl/workbook.xml",
        &format!("<workbook xmlns:r=\"{kinds}\"><sheets>{listed}</sheets>{settings}</workbook>"),
    );
    add("xl/_rels/workbook.xml.rels", &format!("<Relationships>{related}</Relationships>"));
    add("xl/styles.xml", STYLES);
    parts.iter().for_each(|(path, xml)| add(path, xml));
    zip.finish().unwrap().into_inner()
}

fn read(bytes: &[u8]) -> Result<(Model, Vec<Placed>), ReadError> {
    let mut file = ModelFile::read("w.xlsx", &mut &*bytes)?;
    let model = file.model(&registry())?;
    let warnings = file.place(model.warnings());
    Ok((model, warnings))
}

fn with_loads(rows: &str, merged: &str) -> Vec<u8> {
    workbook(&[("loads", sheet(&format!("case|node|fy [kN]|mz\n{rows}"), merged))], &[], "")
}

#[track_caller]
fn refusal(bytes: &[u8]) -> String {
    read(bytes).unwrap_err().to_string()
}

#[test]
fn merged_cells_saved_results_and_numbers_in_text_are_read_as_shown() {
    let rows = "dead|2|-1.125\n|'2|'(2.5)\nlive|2|<c><f>-2*2</f><v>-4</v></c>";
    let (model, warnings) = read(&with_loads(rows, "A2:A3")).unwrap();
    assert_eq!((model.cases().collect::<Vec<_>>(), warnings), (vec!["dead", "live"], vec![]));
    let solution = model.solve().unwrap();
    for (case, load) in [("dead", -3.625), ("live", -4.0)] {
        // PL³/3EI, with EI = 3 kN·m².
        let tip = solution.case(case).unwrap().displacement(model.node(2).unwrap())[1];
        assert!((tip - load * 8.0 / 9.0).abs() < 1e-12, "{case}: {tip}");
    }
}

#[test]
fn a_cell_that_is_not_what_it_seems_is_refused_by_its_address() {
    for (cell, merged, words) in [
        ("<c s=\"1\"><v>45413</v></c>", "", "C2:2: the cell holds a date"),
        ("<c t=\"e\"><v>#DIV/0!</v></c>", "", "C2:2: the cell holds the error #DIV/0!"),
        ("<c><f>A1</f></c>", "", "C2:2: the cell holds a formula whose result was not saved"),
        ("-1", "C2:D2", "D2:2: the cell is merged"),
        ("'1.200", "", "C2:2: `1.200` is ambiguous"),
        ("<c s=\"2\"><v>0.5</v></c>", "", "C2:2: load 1 on node 2: `fy` = \"50%\""),
    ] {
        let message = refusal(&with_loads(&format!("dead|2|{cell}"), merged));
        assert!(message.starts_with(&format!("w.xlsx#loads!{words}")), "{message}");
    }
}

#[test]
fn a_zero_that_stands_in_for_a_result_is_refused() {
    let loads = [("Loads", sheet("node|fy [kN]\n2|<c><f>-2*2</f><v>0</v></c>", ""))];
    assert!(
        refusal(&workbook(&loads, &[], "<calcPr fullCalcOnLoad=\"1\"/>")).contains("not saved")
    );
    assert!(read(&workbook(&loads, &[], "")).is_ok());
}

#[test]
fn what_is_read_unseen_or_is_left_unread_draws_a_warning() {
    let loads = ("Loads", sheet("node|fy [kN]\n2|-1", ""));
    let with = |name, rows| workbook(&[loads.clone(), (name, sheet(rows, ""))], &[], "");
    for (bytes, expected) in [
        (with_loads("dead|2|-1\n~dead|2|-1", ""), Some("row 3 of w.xlsx#loads is hidden")),
        (with_loads("dead|2|<c s=\"3\"><v>-1</v></c>", ""), Some("C2 is struck out")),
        (with_loads("dead|2|-1|3", ""), Some("`mz` has no unit, so it is read in m and kN")),
        (with("Wind", "node|fy\n2|1"), Some("the sheet `Wind` of w.xlsx is not read")),
        (with("Notes", "Checked"), None),
        (with("Sheet3", ""), None),
    ] {
        let warnings: Vec<String> = read(&bytes).unwrap().1.iter().map(Placed::to_string).collect();
        assert_eq!(warnings.len(), usize::from(expected.is_some()), "{warnings:?}");
        assert!(expected.is_none_or(|words| warnings[0].contains(words)), "{warnings:?}");
    }
}

#[test]
fn a_workbook_must_say_which_sheet_and_which_units() {
    let loads = sheet("node|fy\n2|-1", "");
    assert!(refusal(&workbook(&[("Loads", loads.clone())], &[], "")).contains("not both known"));
    let both = [("Loads", loads.clone()), ("Load", loads)];
    assert!(refusal(&workbook(&both, &[], "")).contains("could both be `loads`"));
}

#[test]
fn a_workbook_cannot_ask_for_more_than_it_holds() {
    let strings = |xml: String| workbook(&[], &[("xl/sharedStrings.xml", xml)], "");
    assert!(refusal(&strings(" ".repeat(17 << 20))).contains("unpacks to more than 16 MiB"));
    assert!(
        refusal(&strings("<sst uniqueCount=\"99999999999\"/>".into())).contains("out of bounds")
    );
    assert!(refusal(&with_loads("dead|2|<c r=\"ZZZZZZZZ2\"/>", "")).contains("out of bounds"));
    assert!(refusal(&with_loads("dead|2|<c r=\"XFD2\"><v>1</v></c>", "")).contains("1000 columns"));
    assert!(read(&with_loads("dead|2|-1", "A2:A1048576")).is_ok());
}

#[test]
fn a_workbook_cut_short_is_refused() {
    let whole = with_loads("dead|2|-1", "");
    for length in [4, whole.len() / 2, whole.len() - 30] {
        assert!(refusal(&whole[..length]).contains("damaged"));
    }
}
