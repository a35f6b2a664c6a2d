//! Springs between nodes that coincide.

use gusset_core::Model;

use crate::{drawn, model, place};

/// The number of points of a figure's only spring, and its extent along x and y.
fn coil(model: &Model) -> (usize, [f64; 2]) {
    let svg = drawn(model);
    let document = roxmltree::Document::parse(&svg).unwrap();
    let path = document.descendants().find(|node| node.attribute("stroke-width") == Some("1.6"));
    let numbers = path.unwrap().attribute("d").unwrap()[1..].split(['L', ' ']);
    let numbers: Vec<f64> = numbers.map(|number| number.parse().unwrap()).collect();
    let extent = [0, 1].map(|axis| {
        let values = numbers.iter().skip(axis).step_by(2).copied();
        values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
    });
    (numbers.len() / 2, extent)
}

#[test]
fn a_spring_without_length_stretches_along_its_direction_or_turns() {
    for other in ["", "elements.gc.nodes = ['g', 'c']"] {
        let with = |dof: &str| {
            coil(&model(&format!(
                "defaults = {{ kind = 'frame', E = 1, A = 1, I = 1 }}
                nodes = {{ a = [0, 0], b = [4, 0], g = [4, 0], c = [8, 0] }}
                elements.ac.nodes = ['a', 'c']
                elements.ab.nodes = ['a', 'b']
                elements.s = {{ kind = 'spring', dof = '{dof}', k = 5, nodes = ['g', 'b'] }}
                {other}"
            )))
        };
        let (level, upright, spiral) = (with("ux"), with("uy"), with("rz"));
        assert!(upright.0 < 20 && upright.1[1] > 2.0 * upright.1[0], "{upright:?}");
        assert!(level.0 < 20 && level.1[0] > 45.0, "{level:?}");
        assert!(spiral.0 > 40, "{spiral:?}");
    }
}

#[test]
fn a_chain_of_springs_at_one_point_is_spread_out() {
    let svg = drawn(&model(
        "defaults = { kind = 'spring', k = 1 }
        nodes = { 1 = [0], 2 = [0], 3 = [0] }
        elements = { a = { nodes = [1, 2] }, b = { nodes = [2, 3] } }
        supports.1 = 'fixed'",
    ));
    let places = ["1", "a", "2", "b", "3"].map(|id| place(&svg, id)[0]);
    assert!(places.windows(2).all(|pair| pair[1] - pair[0] > 40.0), "{places:?}");
    place(&svg, "Nodes that coincide are drawn apart");
}
