//! Figures of a part of a model, with chosen labels, and the outlines of envelopes.

use std::num::NonZeroUsize;

use gusset_core::Model;
use gusset_report::{Error, Labelled, Plane, PlotOptions, Show};

use crate::{labels, model, place, plotted, reported, written};

/// Two storeys of one bay each way. The beams are simple spans, and those along x carry 2 on the first
/// floor at y = 0, and 4 at y = 5.
fn building() -> Model {
    let (mut nodes, mut elements) = (String::new(), String::new());
    for level in 0..3 {
        for (name, x, y) in [("a", 0, 0), ("b", 6, 0), ("c", 6, 5), ("d", 0, 5)] {
            nodes += &format!("{name}{level} = [{x}, {y}, {}]\n", 3 * level);
            if level > 0 {
                elements +=
                    &format!("C{name}{level}.nodes = ['{name}{}', '{name}{level}']\n", level - 1);
            }
        }
        for [i, j] in
            [["a", "b"], ["b", "c"], ["d", "c"], ["a", "d"]].into_iter().filter(|_| level > 0)
        {
            elements += &format!(
                "B{i}{j}{level} = {{ nodes = ['{i}{level}', '{j}{level}'], release = {{ i = ['rz'], j = ['rz'] }} }}\n"
            );
        }
    }
    model(&format!(
        "defaults = {{ kind = 'frame', E = 1e6, G = 4e5, section = 'tube' }}
        sections.tube = {{ A = 1, Iz = 0.01, Iy = 0.01, J = 0.02 }}
        groups = {{ base = {{ z = 0 }}, corner = {{ x = 6, y = 5 }} }}
        assign = [{{ group = 'base', support = 'fixed' }}]
        loads = [
            {{ element = 'Bab1', type = 'distributed', fz = -2 }},
            {{ element = 'Bdc1', type = 'distributed', fz = -4 }},
        ]
        [nodes]\n{nodes}[elements]\n{elements}"
    ))
}

/// The members that a figure of the model names.
fn members(model: &Model, choose: impl FnOnce(&mut PlotOptions)) -> Result<Vec<String>, Error> {
    let (mut options, mut svg) = (PlotOptions::default(), Vec::new());
    options.labels = Some(vec![Labelled::Members]);
    choose(&mut options);
    gusset_report::plot_model(model, &options, &mut svg)?;
    let texts = labels(&String::from_utf8(svg).unwrap()).into_iter().map(|(text, _)| text);
    let mut ids: Vec<String> = texts.filter(|text| model.element(text.as_str()).is_ok()).collect();
    ids.sort();
    Ok(ids)
}

#[test]
fn a_plane_a_storey_or_a_group_has_just_its_members() {
    let model = building();
    let plane = |text: &str| Some(Plane::read(text, &model).unwrap());
    assert_eq!(
        members(&model, |it| it.plane = plane("y=5")).unwrap(),
        ["Bdc1", "Bdc2", "Cc1", "Cc2", "Cd1", "Cd2"]
    );
    assert_eq!(
        members(&model, |it| it.plane = plane("Z = 2*3")).unwrap(),
        ["Bab2", "Bad2", "Bbc2", "Bdc2"]
    );
    assert_eq!(members(&model, |it| it.group = Some("corner".into())).unwrap(), ["Cc1", "Cc2"]);
    let upper = members(&model, |it| it.storey = NonZeroUsize::new(2)).unwrap();
    assert!(upper.len() == 8 && upper.iter().all(|id| id.ends_with('2')), "{upper:?}");
    let both = members(&model, |it| (it.storey, it.plane) = (NonZeroUsize::new(1), plane("x=0")));
    assert_eq!(both.unwrap(), ["Bad1", "Ca1", "Cd1"]);
}

#[test]
fn a_part_that_is_not_there_is_refused_with_those_that_are() {
    let model = building();
    let refusal =
        |choose: &dyn Fn(&mut PlotOptions)| members(&model, choose).unwrap_err().to_string();
    assert!(refusal(&|it| it.plane = Plane::read("x=3", &model).ok()).contains("frames at 0, 6"));
    assert!(refusal(&|it| it.storey = NonZeroUsize::new(3)).contains("has 2 storeys"));
    assert!(
        refusal(&|it| it.group = Some("base".into())).contains("no element lies in group base")
    );
    assert!(refusal(&|it| it.group = Some("coner".into())).contains("corner"));
    assert!(Plane::read("w=3", &model).is_err() && Plane::read("x=3 m", &model).is_err());
}

#[test]
fn an_elevation_has_the_moments_of_its_own_frame() {
    let (model, mut options) = (building(), PlotOptions::default());
    // wL²/8, with the tension side below the beam.
    for (plane, label) in [("y=0", "9 at 3"), ("y=5", "18 at 3")] {
        options.plane = Plane::read(plane, &model).ok();
        let svg = plotted(&model, Show::Moment, &options);
        let node = place(&svg, if plane == "y=0" { "a1" } else { "d1" });
        assert!(place(&svg, label)[1] > node[1] + 30.0);
        assert_eq!(labels(&svg).iter().filter(|(text, _)| text.ends_with(" at 3")).count(), 1);
    }
    // From above, that bending cannot be seen, and the figure says so.
    options.plane = Plane::read("z=3", &model).ok();
    assert!(plotted(&model, Show::Moment, &options).contains("Out of this plane it reaches 18,"));
    place(&plotted(&model, Show::Quantity("Mz".into()), &options), "18 at 3");
}

#[test]
fn labels_can_be_chosen_or_left_off() {
    let (model, mut options) = (building(), PlotOptions::default());
    options.plane = Plane::read("y=0", &model).ok();
    let mut count = |chosen: &[Labelled], text: &str| {
        options.labels = Some(chosen.to_vec());
        labels(&plotted(&model, Show::Moment, &options)).iter().filter(|it| it.0 == text).count()
    };
    assert_eq!([count(&[], "9 at 3"), count(&[], "a1"), count(&[], "tube")], [0; 3]);
    assert_eq!(count(&[Labelled::Values], "9 at 3"), 1);
    assert_eq!([count(&[Labelled::Sections], "tube"), count(&[Labelled::Nodes], "a1")], [6, 1]);
}

#[test]
fn the_report_gives_elevations_and_plans_by_itself() {
    let page = reported(&building());
    for title in [
        "Model, elevation x = 6",
        "Model, plan z = 3",
        "Moment, elevation y = 0",
        "Moment, elevation y = 5",
    ] {
        assert!(page.contains(&format!("<title>{title}</title>")), "{title}");
    }
}

#[test]
fn an_envelope_of_many_combinations_is_only_its_outline() {
    // A load of 1 to 400 at a quarter of the span, or as much the other way at three quarters.
    let beam = |count: usize| {
        let factor = |n: usize| 400.0 * n as f64 / count as f64;
        let combinations: String =
            (1..=count).map(|n| format!("d{n}.down = {0}\nu{n}.up = {0}\n", factor(n))).collect();
        model(&format!(
            "nodes = {{ a = [0], b = [8] }}
            elements.m = {{ kind = 'beam', nodes = ['a', 'b'], EI = 1e9 }}
            supports = {{ a = 'pinned', b = 'roller' }}
            loads = [
                {{ case = 'down', element = 'm', type = 'point', at = 2, fy = -1 }},
                {{ case = 'up', element = 'm', type = 'point', at = 6, fy = 1 }},
            ]
            [combinations]\n{combinations}"
        ))
    };
    let mut options = PlotOptions::default();
    options.envelope = true;
    for show in [Show::Moment, Show::Deformed] {
        let [few, many] = [1, 400].map(|count| {
            let model = beam(count);
            written(|out| gusset_report::plot(&model.solve().unwrap(), &show, &options, out))
        });
        assert!(many.len() < 2 * few.len(), "{} against {}", many.len(), few.len());
        // Pab/L.
        assert!(
            show != Show::Moment || many.contains(">600 at 2<") && many.contains(">−600 at 6<")
        );
    }
}
