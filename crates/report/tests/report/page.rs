use gusset_core::Model;
use gusset_report::ReportOptions;

use crate::{EVERYTHING, model, table, written};

fn page(model: &Model, cases: &[&str]) -> String {
    let mut options = ReportOptions::default();
    options.cases = cases.iter().map(|case| case.to_string()).collect();
    written(|out| gusset_report::report(&model.solve().unwrap(), &options, out))
}

fn choices(page: &str) -> Vec<&str> {
    let options = page.lines().filter_map(|line| line.trim().strip_suffix("</option>"));
    options.filter_map(|option| Some(option.split_once('>')?.1)).collect()
}

#[test]
fn it_offers_every_case_and_the_envelope_and_is_the_same_each_time() {
    let first = page(&model(EVERYTHING), &[]);
    assert_eq!(
        choices(&first),
        ["Case one", "Case two", "Combination both", "Envelope of 1 combination"]
    );
    assert!(first == page(&model(EVERYTHING), &[]));
    assert_eq!(choices(&page(&model(EVERYTHING), &["both"])), ["Combination both"]);
}

#[test]
fn warnings_are_listed() {
    let flat = model(
        "defaults = { kind = 'truss', E = 1, A = 1 }
        nodes = { a = [0, 0], b = [1, 0], unused = [0, 1] }
        elements.bar.nodes = ['a', 'b']
        supports.a = 'pinned'",
    );
    let warning = flat.solve().unwrap().warnings()[0].message()[1..20].to_owned();
    assert!(page(&flat, &[]).contains(&warning));
}

#[test]
fn cases_that_do_not_fit_are_left_out_but_still_govern() {
    let loads: String =
        (1..=250).map(|n| format!("{{ case = 'c{n}', node = 'b', fx = {n} }},")).collect();
    let model = model(&format!(
        "nodes = {{ a = [0], b = [1] }}
        elements.s = {{ kind = 'spring', nodes = ['a', 'b'], k = 2 }}
        supports.a = 'fixed'
        loads = [{loads}]"
    ));
    let page = page(&model, &[]);
    assert_eq!(choices(&page).len(), 200);
    assert!(page.contains("its menu leaves out 50 of"));
    assert_eq!(table(&page, "Governing values")[1][4..], ["125", "node b", "c250"]);
}

#[test]
fn of_many_combinations_it_offers_those_that_govern() {
    // Only the last sags most, and only the first lifts.
    let combinations: String = (1..=300).map(|n| format!("c{n} = {{ w = {} }}\n", n - 2)).collect();
    let model = model(&format!(
        "nodes = {{ a = [0], b = [8] }}
        elements.m = {{ kind = 'beam', nodes = ['a', 'b'], EI = 1e9 }}
        supports = {{ a = 'pinned', b = 'roller' }}
        loads = [{{ case = 'w', element = 'm', type = 'distributed', fy = -1 }}]
        [combinations]\n{combinations}"
    ));
    let page = page(&model, &[]);
    assert_eq!(
        choices(&page),
        ["Combination c300", "Combination c1", "Case w", "Envelope of 300 combinations"]
    );
    assert!(page.contains("its menu leaves out 298 of"));
    // wL²/8.
    assert!(page.contains(">2384 at 4<") && page.contains(">−8 at 4<"));
}

const OFFICE: &str = "
    units = { length = 'm', force = 'kN' }
    defaults = { kind = 'frame', material = 'S355', section = 'HEB200' }
    nodes = { a = [0, 0], b = [0, 4], c = [6, 4], d = [6, 0] }
    supports = { a = 'pinned', d = { fix = ['ux', 'uy'], springs = { rz = 500 } } }
    loads = [
        { case = 'G', element = 'beam', type = 'distributed', fy = [-2, -5], from = 1 },
        { case = 'W', node = 'b', fx = 4 },
    ]
    combinations = { ULS = { G = 1.35, W = -1.5 } }
    [elements]
    left.nodes = ['a', 'b']
    right = { nodes = ['d', 'c'], E = '70 GPa' }
    beam = { nodes = ['b', 'c'], shape = 'rectangle', b = 0.1, h = [0.3, 0.6], release = { j = ['rz'] } }";

#[test]
fn the_input_comes_first_as_the_analysis_took_it() {
    let page = page(&model(OFFICE), &[]);
    assert!(page.find("id=\"input\"").unwrap() < page.find("id=\"summary\"").unwrap());
    let materials = table(&page, "Materials");
    assert_eq!(
        [&materials[1][..2], &materials[2][..2]],
        [["S355", "210000"], ["S355 (2)", "70000"]]
    );
    let sections = table(&page, "Sections");
    // bh and bh³/12, at each end.
    assert_eq!(
        sections[2][1..4],
        ["rectangle: h 300 to 600, b 100 [mm]", "300 to 600", "22500 to 180000"]
    );
    let members = table(&page, "Members");
    assert_eq!(members[2][..6], ["right", "frame", "d – c", "4", "S355 (2)", "HEB200"]);
    assert_eq!(members[3][6], "release j = rz");
    assert_eq!(table(&page, "Supports")[2], ["d", "ux, uy", "a spring of 500 kN·m/rad in rz"]);
    let loads = table(&page, "Loads");
    assert_eq!(loads[1], ["G", "distributed", "beam", "fy = −2 to −5 kN/m; from 1 m to the end"]);
    assert_eq!(table(&page, "Combinations")[1], ["ULS", "1.35 G − 1.5 W"]);
}

#[test]
fn the_worked_solution_comes_unasked_only_if_it_is_short() {
    let has_steps = |model: &Model, worked: Option<bool>| {
        let mut options = ReportOptions::default();
        options.worked = worked;
        let page = written(|out| gusset_report::report(&model.solve().unwrap(), &options, out));
        page.contains("class=\"matrix\"")
    };
    let short = crate::beam("{ element = 'm', type = 'distributed', fy = -3 }");
    assert!(has_steps(&short, None) && !has_steps(&short, Some(false)));
    assert!(!has_steps(&model(EVERYTHING), None) && has_steps(&model(EVERYTHING), Some(true)));
}

#[test]
fn the_buckling_factor_of_a_truss_is_no_headline() {
    let page = page(&model(crate::BRACED), &[]);
    assert!(page.contains("leave out the buckling of a bar between its own nodes"));
    assert!(!page.contains("<dt>Lowest buckling factor"));
}
