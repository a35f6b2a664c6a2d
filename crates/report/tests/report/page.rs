use gusset_core::Model;
use gusset_report::ReportOptions;

use crate::{EVERYTHING, model, written};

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
    assert!(page.contains("it leaves out 50 of"));
    assert!(page.contains(
        r#"<td>125</td><td class="key aside">node b</td><td class="key aside">c250</td>"#
    ));
}
