//! A plugin's kind in a unit cell.

use gusset_core::{Model, UnitCell};
use gusset_io::{Generator, ModelFile};
use gusset_plugin_demo as _;

const E: f64 = 900.0;
const NU: f64 = 0.25;

/// A solid sheet, as two triangles in an oblique cell.
fn sheet() -> (ModelFile, Model) {
    let text = format!(
        "cell = [[2, 0], [0.5, 1]]
        defaults = {{ kind = 'triangle', E = {E}, nu = {NU}, thickness = 1 }}
        nodes = {{ a = [0, 0], b = [2, 0], c = [2.5, 1], d = [0.5, 1] }}
        elements = {{ 1.nodes = ['a', 'b', 'd'], 2.nodes = ['b', 'c', 'd'] }}"
    );
    let mut file = ModelFile::read("sheet", &mut text.as_bytes()).unwrap();
    let model = file.model(&gusset_elements::registry().unwrap()).unwrap();
    (file, model)
}

#[test]
fn a_sheet_of_triangles_is_its_own_material() {
    let (_, model) = sheet();
    let cell = UnitCell::new(&model).unwrap();
    let found = cell.homogenise().unwrap();
    assert!(found.warnings.is_empty() && cell.relative_density().is_none());
    assert!((found.elasticity.youngs_modulus([0.6, 0.8, 0.0]) - E).abs() < 1e-9);
    assert!((found.elasticity.poissons_ratio(0, 1).unwrap() - NU).abs() < 1e-12);
}

#[test]
fn an_element_of_three_nodes_is_tiled() {
    let (mut file, model) = sheet();
    let generator = Generator::of_cell(&UnitCell::new(&model).unwrap(), &mut file).unwrap();
    let block = generator.cells(&[3, 2]).unwrap().model(model.registry()).unwrap();
    assert_eq!([block.nodes().len(), block.elements().len()], [4 * 3, 2 * 6]);
    assert!(block.solve().is_ok());
}
