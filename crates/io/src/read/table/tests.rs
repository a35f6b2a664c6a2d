use std::sync::Arc;

use gusset_core::table;

use super::csv::Csv;
use super::*;
use crate::read::place::Source;
use crate::read::testing::{Transcript, places, registry};

fn open(subject: Subject, text: &str, reference: &Reference) -> Result<Table, Vec<Placed>> {
    let readings = Csv::readings(&Arc::new(Source::new("t.csv", text.to_owned()))).unwrap();
    Table::new(subject, readings, reference, None, &registry())
}

/// The entries without the name of their part, or the faults.
fn read_with(
    subject: Subject,
    text: &str,
    reference: &Reference,
) -> Result<Vec<String>, Vec<Placed>> {
    let mut transcript = Transcript::default();
    open(subject, text, reference)?.send(&mut Context::new(&registry()), &mut transcript)?;
    Ok(transcript.lines.iter().map(|line| line[subject.key().len() + 1..].to_owned()).collect())
}

#[track_caller]
fn entries(subject: Subject, text: &str) -> Vec<String> {
    read_with(subject, text, &Reference::to("t.csv")).unwrap()
}

/// The only fault of a table, with its line.
#[track_caller]
fn refusal(subject: Subject, text: &str) -> String {
    let faults = read_with(subject, text, &Reference::to("t.csv")).unwrap_err();
    assert_eq!(faults.len(), 1, "{faults:?}");
    faults[0].to_string()
}

#[test]
fn nodes_are_read_under_the_headings_of_other_programs() {
    for text in [
        "Node ID,X,Y\n,mm,mm\n7,1,2",
        "Node No.;Coordinate X [mm];Coordinate Y [mm];Comment\n7;1;2;eaves",
        "Joint\tx_mm\tY in mm\n7\t1\t2\nJoint\tx_mm\tY in mm",
        "Node,Coordinates,\n,X (mm),Y (mm)\n7,1,2",
        "Node;Node Coordinates;;Comment\nNo.;X [mm];Y [mm]\n7;1;2",
        "TABLE:  Joint Coordinates\nJoint,CoordSys,CoordType,XorR,Y,SpecialJt,GlobalX,GlobalY,GUID
         Text,Text,Text,mm,mm,Yes/No,mm,mm,Text\n7,Tower,Cylindrical,9,9,No,1,2,ab-12",
    ] {
        assert_eq!(entries(Subject::Nodes, text), ["7 [1.0 mm, 2.0 mm]"], "{text}");
    }
}

#[test]
fn elements_are_read_under_the_headings_of_other_programs() {
    for headings in [
        "Member,Start Node,End Node,Area,Inertia",
        "Beam,Node A,Node B,AX,I",
        "Bar,Node 1,Node 2,A,Moment of Inertia",
        "Frame,JointI,JointJ,Area,I",
        "Label,I Joint,J Joint,A,I",
        "#,from,to,A,I",
        "id,Node (i),Node (j),A,I",
        "ID,I,J,A,I",
    ] {
        let text = format!("{headings},Length\nm,a,b,2,3,9\nTotal,,,,,9");
        assert_eq!(entries(Subject::Elements, &text), ["m {nodes: [a, b], A: 2.0, I: 3.0}"]);
    }
}

#[test]
fn supports_and_loads_are_read_under_the_headings_of_other_programs() {
    for text in
        ["Joint,U1,U2,R3\nText,Yes/No,Yes/No,Yes/No\na,Yes,No,Yes", "Knoten;uX;uY;φZ\na;WAHR;-;☑"]
    {
        assert_eq!(entries(Subject::Supports, text), ["a {fix: [ux, rz]}"]);
    }
    let text = "Joint,LoadPat,CoordSys,F1,F2,M3\nText,Text,Text,KN,KN,KN-m\na,DEAD,GLOBAL,-,(2),3";
    assert_eq!(entries(Subject::Loads, text), ["{node: a, case: DEAD, fy: -2.0 KN, mz: 3.0 KN-m}"]);
    let text = "element,type,at [m],fy,dT\nm,point,50%,-1,0";
    assert_eq!(entries(Subject::Loads, text), ["{element: m, type: point, at: 50%, fy: -1.0}"]);
}

#[test]
fn zeros_that_only_fill_a_shared_table_are_left_out() {
    let text = "node,element,type,fx,fy,at,dT\na,,,0,-1,0,0\n,m,point,0,-1,0,0\n,m,thermal,0,0,0,9";
    let expected = [
        "{node: a, fx: 0.0, fy: -1.0}",
        "{element: m, type: point, fx: 0.0, fy: -1.0, at: 0.0}",
        "{element: m, type: thermal, dT: 9.0}",
    ];
    assert_eq!(entries(Subject::Loads, text), expected);
}

#[test]
fn blanks_that_look_like_a_merged_section_draw_a_warning_if_a_default_fills_them() {
    let warnings = |sections: [&str; 4], defaults: &[String]| {
        let rows: Vec<String> = sections.iter().map(|section| format!("m,a,b,{section}")).collect();
        let text = format!("id,i,j,section\n{}", rows.join("\n"));
        open(Subject::Elements, &text, &Reference::default())
            .unwrap()
            .blanks_under_names(defaults)
            .len()
    };
    let defaults = ["section".to_owned()];
    assert_eq!(warnings(["column", "", "rafter", ""], &defaults), 1);
    assert_eq!(warnings(["column", "", "rafter", ""], &[]), 0);
    assert_eq!(warnings(["column", "", "", "column"], &defaults), 0);
}

#[test]
fn a_total_is_skipped_only_if_it_cannot_be_an_entry() {
    for (subject, text, count) in [
        (Subject::Nodes, "id,x\na,1\nb,2\nTotal,3", 2),
        (Subject::Nodes, "id,x\na,1\nb,2\nTotal,4", 3),
        (Subject::Elements, "id,i,j,A\n1,1,2,5\n2,2,3,5\nSum,3,5,10", 2),
        (Subject::Elements, "id,i,j,A\n1,1,2,5\nSubtotal,,,5\nSum,2,3,5", 2),
        (Subject::Loads, "node,fy\na,-1.004\nb,-2.004\nTOTAL:,-3.01", 2),
        (Subject::Loads, "node,fy\na,-1\nb,-2\n,-3", 2),
        (Subject::Loads, "case,node,fy\nw,a,-1\nTotal,,-7", 1),
        (Subject::Loads, "case,node,fy\nw,1,-1\nTotal,2,-1", 2),
        (Subject::Loads, "case,node,fy\nw,1,-1\nTotal,1,-1", 2),
    ] {
        assert_eq!(entries(subject, text).len(), count, "{text}");
    }
}

#[test]
fn a_first_row_of_data_is_not_taken_for_units() {
    assert!(
        refusal(Subject::Nodes, "id,x,y\n,1000 mm,10\nb,0,0").contains(":2: the row has no id")
    );
    assert_eq!(entries(Subject::Supports, "node,ux\ntext,x"), ["text {fix: [ux]}"]);
}

#[test]
fn the_model_may_rename_and_skip_columns() {
    let columns = table! { id: "Punkt", x: "Ost", y: "Z" };
    let reference =
        Reference::read(&table! { file: "t.csv", columns: columns, ignore: ["y"] }).unwrap();
    let read = |text| read_with(Subject::Nodes, text, &reference);
    assert_eq!(read("Punkt;Y;Ost [cm];Z\nA;EG;1,5;2").unwrap(), ["A [1.5 cm, 2.0]"]);
    assert!(read("Punkt;West;Z\nA;1;2").unwrap_err()[0].to_string().contains("`Ost`"));
}

#[test]
fn a_heading_is_never_mended_into_another_quantity() {
    let suggestion = |heading: &str| {
        let text = format!("id,i,j,{heading}\nm,a,b,1");
        let faults = read_with(Subject::Elements, &text, &Reference::default()).unwrap_err();
        faults[0].diagnostic.suggestion().map(str::to_owned)
    };
    for heading in ["Ix", "I23", "Az", "Wel", "Node 3", "Weight", "Beta", "Vote"] {
        assert_eq!(suggestion(heading), None, "{heading}");
    }
    assert_eq!(suggestion("Materail").as_deref(), Some("material"));
}

#[test]
fn one_cause_is_one_fault() {
    for (subject, text, words) in [
        (
            Subject::Nodes,
            "id,x,y,Storey,Grid line\na,0,0,1,1",
            "ignore = [\"Storey\", \"Grid line\"]",
        ),
        (Subject::Nodes, "id,x,y\na,0,0,p\nb,0,0,q\nc,0,0,r", ":2: the cell `p` has no heading"),
        (Subject::Nodes, "Node,X (m),Z (m)\na,0,0", "columns = { y = \"Z\" }"),
        (Subject::Nodes, "id,x [m]\n,mm\na,0", ":2: the column `x` has another unit"),
        (Subject::Nodes, "Joint,CoordType,XorR\na,Cylindrical,1", "only `Cartesian`"),
        (Subject::Nodes, "Label,UniqueName,X\n1,2,0", "`Label` and `UniqueName` mean the same"),
        (Subject::Elements, "id,i,j,section\nm,a,b,#REF!", "the error #REF!"),
        (Subject::Elements, "id,i,j,I [106 mm4]\nm,a,b,1", "starts with a number"),
    ] {
        let message = refusal(subject, text);
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn a_diagnostic_is_placed_at_its_cell_or_at_the_heading_with_its_unit() {
    let text = "id,x [mx]\na,1\na,2\nb,3 mx\na,4";
    let table = open(Subject::Nodes, text, &Reference::default()).unwrap();
    let lines = |code, paths| {
        places(&table, code, paths).iter().map(|place| place.line).collect::<Vec<_>>()
    };
    assert_eq!(lines("duplicate-id", &["nodes.a", "nodes.a"]), [3, 5]);
    assert_eq!(lines("unknown-unit", &["nodes.a.#0", "nodes.b.#0"]), [1, 4]);
    assert_eq!(places(&table, "invalid-value", &["nodes.a.#0"])[0].excerpt, ["a,", "1", ""]);
}
