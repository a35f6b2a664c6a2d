//! Tables and workbooks as spreadsheets and other programs save them.

use crate::{Folder, Run, assert_results, project, solve, text_of, warning_codes};

fn example() -> Folder {
    let names = ["model.toml", "nodes.csv", "elements.csv", "supports.csv", "loads.csv"];
    names.into_iter().fold(Folder::new(), |folder, name| {
        folder.with(name, text_of(&format!("examples/tables/{name}")))
    })
}

fn with_table(name: &str, content: &str) -> Run {
    example()
        .with(&format!("{name}.csv"), content)
        .run("solve model.toml --format json --stations 5")
}

#[test]
fn tables_give_the_answers_of_statics_and_convert_whole() {
    let results = example().run("solve model.toml --format json --stations 5").json();
    assert_results(
        &results,
        &[
            ("reactions.C.fy", 36.0),
            ("elements.DC.axial", -60.0),
            ("elements.BD.stress", 60.0 / 7.5e-4),
        ],
    );
    assert_eq!(solve(example().run("convert model.toml -").done()), results);
}

#[test]
fn ordinary_ways_of_saving_change_nothing() {
    let expected = example().run("solve model.toml --format json --stations 5").done();
    let saved = [
        (
            "nodes",
            "\u{feff}Nodes of the roof;;\r\n;;\r\nID;X (m);Y (m)\r\nA;0,000;0\r\n;;\r\nB; 4,000 ;0\r\nC;8,0;0\r\nD;4;3\r\n",
        ),
        (
            "nodes",
            "Project,1234,Rev,2\nid\tx/mm\ty/mm\tz\nA\t0\t0\t\nB\t4'000\t0\t\nC\t8 000\t0\t\n# the ridge\nD\t4e3\t3 m\t\n",
        ),
        (
            "nodes",
            "sep=,\n\"id\",\"x [mm]\",\"y [mm]\",\nA,0.0,0,\nB,\"4,000\",0,\nC,\"8,000.0\",0,\nD,\"4,000\",\"3,000\",\n",
        ),
        (
            "elements",
            "ID;I;J;KIND;A [MM2];I\nAB;A;B;Truss;1.250,0;1\nBC;B;C;;1.250;1\nAD;A;D;;2.000;1\nDC;D;C;;2.000;1\nBD;B;D;;750;1\n",
        ),
        ("nodes", "Node ID,X,Y\n,cm,cm\nA,0,0\nB,400,0\nC,800,0\nD,400,300\nTotal,1600,300\n"),
        (
            "elements",
            "Member;Start Node;End Node;Area [mm2];Length [m]\nAB;A;B;1.250;4\nBC;B;C;1.250;4\nAD;A;D;2.000;5\nDC;D;C;2.000;5\nBD;B;D;750,0;3\nTotal;;;;21\n",
        ),
        (
            "elements",
            "id,from,to,A x10³ [mm²]\nAB,A,B,1.25\nBC,B,C,1.25\nAD,A,D,2\nDC,D,C,2\nBD,B,D,0.75\n",
        ),
        ("supports", "Joint,U1,U2\nA,Yes,Yes\nC,No,Yes\n"),
        ("loads", "Joint,F1,F2\nText,KN,KN\nB,-,(60.00)\nD,16.00,-\nTotal,16.00,(60.00)\n"),
        ("supports", "Node,UX,UY,RZ\nA,TRUE,x,\nC,no,Fixed,0\n"),
        ("supports", "node,support\nA,Pin\nC,roller\n"),
        (
            "loads",
            "Case,Type,Element,Node,FX [N],FY [N],at\n,,,B,0,−60000,0\ndefault,,,D,\"16,000.0\",0,0\n",
        ),
    ];
    for (name, content) in saved {
        assert_eq!(with_table(name, content).done(), expected, "{content}");
    }
}

#[test]
fn what_could_be_misread_is_refused_at_its_line() {
    let rows = [
        ("nodes", "id,x,y\nA,0,0\nB,4,0\nB,5,0\nC,8,0\nD,4,3\n", 4, "used twice"),
        ("nodes", "id,x,y\nA,0,0\nB,4,5,0\n", 3, "no heading"),
        ("nodes", "id,x,y\nA,0,0\nB,,0\n", 3, "no x"),
        ("nodes", "A,0,0\nid,x,y\nB,4,0\n", 1, "above the headings"),
        ("nodes", "id;x;y\nA;0,5;0.5\nB;1.200;0\n", 3, "ambiguous"),
        ("nodes", "id\tx [ft]\ty\nA\t0\t0\nB\t4,125\t0\n", 3, "ambiguous"),
        ("elements", "id,i,j,Aera\nAB,A,B,1\n", 1, "unknown column `Aera`"),
        ("elements", "id,i,j,A\nAB,A,B,1\n#BC,B,C,1\n", 3, "data or a comment"),
        ("elements", "id,i,j,A\nAB,A,B,1\nBC,B,X,1\n", 3, "unknown node `X`"),
        ("supports", "node,ux,uy\nA,1,500\n", 2, "neither fixed nor free"),
        ("supports", "node,type,uy\nA,fixed,0\n", 2, "both names a support"),
        ("loads", "node,fx,fy,mz\nB,0,-6,\nD,1,200,,\n", 3, "more cells"),
        ("loads", "node,fy,note\nB,-6,\"\nD,-2,\"\n", 2, "a quote"),
        ("loads", "node,fy\nB,\"-1,200\"\n", 2, "ambiguous"),
        ("loads", "node;fy\nB;-800\nD;-1,200\n", 3, "ambiguous"),
        ("loads", "node\tfy\nB\t-800\nD\t-1.200\n", 3, "ambiguous"),
        ("loads", "element;type;fy\nAB;distributed;[-1,5]\n", 2, "could mark decimals"),
        (
            "loads",
            "element,type,fy\nAB,distributed,-1.5\nBC,distributed,\"0,10\"\n",
            3,
            "decimal comma",
        ),
    ];
    for (name, content, line, words) in rows {
        let run = with_table(name, content);
        let error = &run.json()["errors"][0];
        assert_eq!(
            (run.status, error["file"].as_str(), error["line"].as_u64()),
            (1, Some(&*format!("{name}.csv")), Some(line)),
            "{content}: {error}"
        );
        assert!(error["message"].as_str().unwrap().contains(words), "{error}");
    }
}

#[test]
fn an_unreadable_row_does_not_hide_the_other_faults() {
    let errors = with_table("loads", "node;fy\nB;-6;7\nX;-2\nD;abc\n").json()["errors"].take();
    let mut lines: Vec<_> =
        errors.as_array().unwrap().iter().map(|error| error["line"].as_u64().unwrap()).collect();
    lines.sort_unstable();
    assert_eq!(lines, [2, 3, 4], "{errors}");
}

#[test]
fn nested_keys_and_lists_have_columns_too() {
    let folder = Folder::new()
        .with("m.toml", "nodes = { 1 = [0], 2 = [6] }\nelements = 'e.csv'\nsupports = { 1 = 'fixed', 2 = 'fixed' }\nloads = 'l.csv'")
        .with("e.csv", "id,kind,i,j,E,I,release.i,release_j\n7,beam,1,2.0,1e6,1,rz,rz\n")
        .with("l.csv", "element,type,fy,mz\n7,distributed,\"[0, -12]\",0\n");
    assert_results(
        &folder.run("solve m.toml --format json").json(),
        &[("reactions.2.fy", 24.0), ("reactions.1.mz", 0.0)],
    );
}

#[test]
fn what_may_not_be_as_meant_is_solved_with_a_warning_at_its_line() {
    let bars = |lengths: &str| {
        format!(
            "id,i,j,A [cm2],L [mm]\nAB,A,B,9,4000\nBC,B,C,9,{lengths}\nAD,A,D,9,\nDC,D,C,9,\nBD,B,D,9,\n"
        )
    };
    let nodes = |title: &str| format!("{title}\nid,x,y\nA,0,0\nB,4,0\nC,8,0\nD,4,3\n");
    let rows = [
        ("loads", "case,node,fy\ndead,B,-6\n,D,-2\n".to_owned(), "blank-cell", 3, "under `dead`"),
        ("loads", "node,fy\n".to_owned(), "empty-table", 1, "no rows"),
        ("elements", bars("4500"), "wrong-length", 3, "from its nodes as 4000"),
        ("nodes", nodes("Coordinates in ft"), "assumed-unit", 2, "read in m and kN"),
    ];
    for (name, content, code, line, words) in rows {
        let results = with_table(name, &content).json();
        let warning = &results["warnings"][0];
        assert_eq!((warning_codes(&results), warning["line"].as_u64()), (vec![code], Some(line)));
        assert!(warning["message"].as_str().unwrap().contains(words), "{warning}");
    }
    let explicit = [
        ("loads", "case,node,fy\ndead,B,-6\ndefault,D,-2\n".to_owned()),
        ("elements", bars("4010")),
        ("nodes", nodes("Nodes in the roof (m)")),
    ];
    for (name, content) in explicit {
        assert_eq!(warning_codes(&with_table(name, &content).json()), [""; 0], "{content}");
    }
}

#[test]
fn a_wrong_unit_in_a_heading_is_one_error_at_that_heading() {
    let errors =
        with_table("nodes", "id,x [kN],y\nA,0,0\nB,4,0\nC,8,0\nD,4,3\n").json()["errors"].take();
    assert_eq!((errors.as_array().unwrap().len(), errors[0]["line"].as_u64()), (1, Some(1)));
}

#[test]
fn a_z_column_of_zeros_is_named_when_it_spoils_a_plane_model() {
    let nodes = "id,x,y,z\n1,0,0,0\n2,3,0,0\n3,6,0,0\n";
    let run = |reference: &str, rest: &str| {
        let model = format!(
            "nodes = {reference}\nelements = {{ a.nodes = [1, 2], b.nodes = [2, 3] }}
            loads = [{{ node = 2, fy = -8 }}]\ndefaults = {{ kind = 'frame', E = 1, A = 1, I = 1{rest} }}
            supports = {{ 1 = ['ux', 'uy'], 3 = ['uy'] }}"
        );
        Folder::new()
            .with("n.csv", nodes)
            .with("m.toml", model)
            .run("solve m.toml --format json")
            .json()
    };
    // The first lacks what a space frame needs. The second has it, but nothing holds it in z.
    for rest in ["", ", Iy = 1, J = 1, G = 1"] {
        let errors = run("'n.csv'", rest)["errors"].take();
        assert_eq!(errors.as_array().unwrap().len(), 1, "{errors}");
        assert!(errors[0]["message"].as_str().unwrap().contains("z column of n.csv"), "{errors}");
    }
    assert_results(&run("{ file = 'n.csv', ignore = ['z'] }", ""), &[("reactions.3.fy", 4.0)]);
}

fn with_workbook() -> Folder {
    example().with("truss.xlsx", std::fs::read(project("examples/tables/truss.xlsx")).unwrap())
}

#[test]
fn a_workbook_is_a_model_and_its_sheets_are_tables() {
    let sheets = ["nodes", "supports", "loads"]
        .into_iter()
        .fold(text_of("examples/tables/model.toml"), |model, part| {
            model.replace(&format!("{part}.csv"), &format!("truss.xlsx#{part}"))
        });
    let folder = with_workbook().with("sheets.toml", sheets);
    folder.run("convert truss.xlsx whole.toml").done();
    for model in ["truss.xlsx", "sheets.toml", "whole.toml"] {
        let results = folder.run(&format!("solve {model} --format json")).json();
        assert_results(&results, &[("reactions.C.fy", 36.0), ("elements.DC.axial", -60.0)]);
        assert_eq!(warning_codes(&results), [""; 0], "{model}");
    }
    for command in ["solve truss.xlsx --format csv", "solve sheets.toml --format csv"] {
        let run = folder.run(&format!("{command} -o truss.xlsx"));
        assert!(run.status == 2 && run.err.contains("part of the input"), "{run:?}");
    }
}

#[test]
fn a_sheet_of_loads_that_the_model_leaves_out_draws_a_warning() {
    let model = text_of("examples/tables/model.toml")
        .replace("nodes.csv", "truss.xlsx#Nodes")
        .replace("loads = \"loads.csv\"", "");
    let results =
        with_workbook().with("model.toml", model).run("solve model.toml --format json").json();
    assert_eq!(warning_codes(&results), ["unread-sheet"]);
}

/// A simple span of 10 m in two members, with these tables of elements and loads.
fn span_from(elements: &str, loads: &str) -> serde_json::Value {
    let model = "units = { length = 'm', force = 'kN' }
        defaults = { kind = 'frame', E = 2e8, A = 0.01 }
        nodes = { A = [0, 0], B = [4, 0], C = [10, 0] }
        elements = 'elements.csv'
        supports = { A = 'pinned', C = 'roller' }
        groups = { middle = { x = 4 }, 'left span' = { x = [0, 4] } }
        loads = 'loads.csv'";
    let folder = Folder::new()
        .with("model.toml", model)
        .with("elements.csv", elements)
        .with("loads.csv", loads);
    let run = folder.run("solve model.toml --format json --stations 5");
    assert_eq!((run.status, warning_codes(&run.json())), (0, vec![]), "{loads}: {run:?}");
    assert_eq!(solve(folder.run("convert model.toml -").done()), run.json(), "{loads}");
    run.json()
}

#[test]
fn loads_by_group_chain_angle_and_percentage() {
    let elements = "id,i,j,I\nAB,A,B,1e-4\nBC,B,C,1e-4\n";
    // The reaction at C is the load's moment about A over 10 m.
    for (loads, at_c) in [
        ("group,fy\nmiddle,-10\n", 4.0),
        ("Group,Type,FY [kN/m]\nleft span,distributed,-10\nall,distributed,-1\n", 13.0),
        ("along,type,at,fy\nAB BC,point,8,-10\n", 8.0),
        ("along,type,at,fy\n\"BC, AB\",point,25%,-10\n", 7.5),
        ("along;type;from;to;fy\nAB, BC;distributed;12,5 %;62,5%;-2\n", 3.75),
        ("element,type,at [m],fy\nBC,point,50%,-10\nAB,point,1,-10\n", 8.0),
        ("element,type,at [%],fy\nBC,point,50,-10\n", 7.0),
        ("node,force,angle\nB,10,-30\n", 2.0),
        ("Node,Force [N],Angle [deg]\nB,10000,-90\n", 4.0),
        ("node,force,angle [°]\nB,10,-90\n", 4.0),
        ("element,type,at,force,angle\nBC,point,50%,10 kN,-30°\n", 3.5),
        (
            "node,element,along,group,type,at,force,angle,fy\nB,,,,,,10,-90,\n,,AB BC,,point,1,,,-10\n,,,middle,,,,,-5\n",
            7.0,
        ),
    ] {
        assert_results(&span_from(elements, loads), &[("reactions.C.fy", at_c)]);
    }
}

#[test]
fn elements_with_a_unit_weight_and_a_strong_axis() {
    for elements in [
        "id,i,j,I_strong,I_weak,unit_weight\nAB,A,B,1e-4,1e-5,77\nBC,B,C,1e-4,1e-5,77\n",
        "ID;I;J;I strong [cm4];Unit Weight [N/m³]\nAB;A;B;10000;77000\nBC;B;C;10000;77000\n",
    ] {
        // wL/2, and the end slope wL³/24EI.
        let (w, rigidity) = (0.77, 2e4);
        assert_results(
            &span_from(elements, "case,type\ndefault,self_weight\n"),
            &[("reactions.C.fy", 5.0 * w), ("displacements.C.rz", w * 1e3 / (24.0 * rigidity))],
        );
    }
}
