//! CSV tables as spreadsheets save them.

use crate::{Folder, Run, assert_results, solve, text_of};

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
        ("nodes", "id;x;y\nA;0,5;0\nB;1.200;0\n", 3, "ambiguous"),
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
