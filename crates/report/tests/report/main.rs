//! Tests of the worked solution, the figures and the page, through the public API.

mod excerpts;
mod figures;
mod formulas;
mod loads;
mod page;
mod plugin;
mod shapes;
mod signs;
mod springs;
mod states;
mod worked;

use gusset_core::Model;
use gusset_io::ModelFile;
use gusset_report::{ExplainOptions, Format, PlotOptions, Show};

fn model(text: &str) -> Model {
    let mut file = ModelFile::read("model.toml", &mut text.as_bytes()).unwrap();
    file.model(&gusset_elements::registry().unwrap()).unwrap()
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> Result<(), gusset_report::Error>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn explained(model: &Model, format: Format) -> String {
    let mut options = ExplainOptions::default();
    options.format = format;
    written(|out| gusset_report::explain(&model.solve().unwrap(), &options, out))
}

fn plotted(model: &Model, show: Show, options: &PlotOptions) -> String {
    written(|out| gusset_report::plot(&model.solve().unwrap(), &show, options, out))
}

fn drawn(model: &Model) -> String {
    written(|out| gusset_report::plot_model(model, &PlotOptions::default(), out))
}

fn reported(model: &Model) -> String {
    let options = gusset_report::ReportOptions::default();
    written(|out| gusset_report::report(&model.solve().unwrap(), &options, out))
}

/// The text in a figure, each with its x and y. The figure must be well-formed XML.
fn labels(svg: &str) -> Vec<(String, [f64; 2])> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    let place = |node: roxmltree::Node<'_, '_>| {
        ["x", "y"].map(|axis| node.attribute(axis).unwrap().parse().unwrap())
    };
    texts.map(|node| (node.text().unwrap_or_default().to_owned(), place(node))).collect()
}

/// Where a figure has this label.
#[track_caller]
fn place(svg: &str, text: &str) -> [f64; 2] {
    let all = labels(svg);
    all.iter().find(|label| label.0 == text).unwrap_or_else(|| panic!("no {text} in {all:?}")).1
}

/// The cells of the first table on a page that has this title, headings first.
#[track_caller]
fn table(page: &str, title: &str) -> Vec<Vec<String>> {
    let after =
        page.split_once(&format!("<h4>{title}</h4>")).unwrap_or_else(|| panic!("no {title}")).1;
    let markup =
        &after[after.find("<table").unwrap()..after.find("</table>").unwrap() + "</table>".len()];
    let document = roxmltree::Document::parse(markup).unwrap();
    let rows = document.descendants().filter(|node| node.has_tag_name("tr"));
    let cells = |row: roxmltree::Node<'_, '_>| {
        row.children()
            .filter(|it| it.is_element())
            .map(|it| it.text().unwrap_or_default().to_owned())
            .collect()
    };
    rows.map(cells).collect()
}

/// A simply supported beam 8 long, with these entries as its loads.
fn beam(loads: &str) -> Model {
    model(&format!(
        "nodes = {{ a = [0, 0], b = [8, 0] }}
        elements.m = {{ kind = 'frame', nodes = ['a', 'b'], E = 1000, A = 10, I = 2, alpha = 1e-3 }}
        supports = {{ a = 'pinned', b = 'roller' }}
        loads = [{loads}]"
    ))
}

/// A plane frame with a skew support, springs, settlements, constraints, releases and arms.
const EVERYTHING: &str = "
    defaults = { kind = 'frame', E = 2e5, A = 0.5, I = 0.02, alpha = 1e-5 }
    nodes = { a = [0, 0], b = [0, 3], c = [4, 4], d = [4, 0], e = [8, 4], f = [8, 0], g = [9, 5], h = [2, 6] }
    constraints = [{ type = 'rigid', nodes = ['e', 'g'] }, { type = 'equal', nodes = ['b', 'c'], dofs = ['ux'] }]
    combinations.both = { one = 1.5, two = -2 }
    loads = [
        { case = 'one', element = 'bc', type = 'distributed', fy = [-2, -5], from = 1 },
        { case = 'one', element = 'ce', type = 'point', at = 1, fy = -7, mz = 3 },
        { case = 'one', node = 'g', fx = 4, fy = -6 },
        { case = 'one', node = ['d', 'h'], fx = 3 },
        { case = 'two', element = 'ab', type = 'thermal', dT = 20, dT_dy = 30 },
        { case = 'two', node = 'a', uy = -0.01 },
        { case = 'two', node = 'd', ux = 0.02, uy = 0.005 },
        { case = 'two', node = 'f', uy = -0.03 },
    ]
    [elements]
    ab = { nodes = ['a', 'b'], end_springs = { j = { rz = 900 } } }
    bc = { nodes = ['b', 'c'], offset = { i = [0.2, 0.1] } }
    dc = { nodes = ['d', 'c'] }
    ce = { nodes = ['c', 'e'], release = { i = ['rz'] } }
    fe = { nodes = ['f', 'e'] }
    bh = { nodes = ['b', 'h'], release = { j = ['rz'] } }
    hc = { kind = 'truss', nodes = ['h', 'c'] }
    df = { kind = 'spring', nodes = ['d', 'f'], k = 400 }
    [supports]
    a = 'fixed'
    d = { fix = ['uy'], angle = 30, springs = { ux = 700 } }
    f = { fix = ['ux'], springs = { uy = 500, rz = 300 } }";

/// A space frame with a diaphragm, and a support whose axes are all oblique.
const IN_SPACE: &str = "
    defaults = { kind = 'frame', E = 2e5, G = 8e4, A = 0.5, Iz = 0.02, Iy = 0.01, J = 0.01 }
    nodes = { a = [0, 0, 0], b = [0, 0, 3], c = [4, 1, 3], d = [4, 0, 0] }
    elements = { ab = { nodes = ['a', 'b'] }, bc = { nodes = ['b', 'c'], roll = 20 }, dc = { nodes = ['d', 'c'] } }
    constraints = [{ type = 'diaphragm', nodes = ['b', 'c'] }]
    supports = { a = 'fixed', d = { fix = ['uz', 'rx'], springs = { uy = 50 }, axes = { x = [1, 1, 0.3], y = [0, 1, 1] } } }
    loads = [
        { element = 'bc', type = 'distributed', fy = 2, fz = -3 },
        { node = 'c', fx = 5, mz = 2 },
        { node = 'd', uz = 0.01, uy = 0.02 },
    ]";

/// A panel 4 wide and 3 high with two tension-only braces, pushed by 8 each way.
const BRACED: &str = "
    defaults = { kind = 'truss', E = 2e5, A = 1 }
    nodes = { a = [0, 0], b = [0, 3], c = [4, 3], d = [4, 0] }
    supports = { a = 'pinned', d = 'pinned' }
    loads = [{ case = 'wind', node = 'b', fx = 8 }]
    combinations = { east = { wind = 1 }, west = { wind = -1 } }
    [elements]
    left.nodes = ['a', 'b']
    top.nodes = ['b', 'c']
    right.nodes = ['d', 'c']
    up = { nodes = ['a', 'c'], acts = 'tension' }
    down = { nodes = ['d', 'b'], acts = 'tension' }";
