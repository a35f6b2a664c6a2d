//! The style sheets and scripts that go into the page.

pub(super) const STYLE: &str =
    concat!(include_str!("../../assets/page.css"), include_str!("../../assets/viewer.css"));

/// They share one scope, and the last starts the page.
pub(super) const SCRIPTS: [&str; 20] = [
    include_str!("../../assets/data.js"),
    include_str!("../../assets/vectors.js"),
    include_str!("../../assets/structure.js"),
    include_str!("../../assets/traces.js"),
    include_str!("../../assets/tables.js"),
    include_str!("../../assets/paint.js"),
    include_str!("../../assets/camera.js"),
    include_str!("../../assets/sketch.js"),
    include_str!("../../assets/supports.js"),
    include_str!("../../assets/joints.js"),
    include_str!("../../assets/loads.js"),
    include_str!("../../assets/ids.js"),
    include_str!("../../assets/diagrams.js"),
    include_str!("../../assets/deflection.js"),
    include_str!("../../assets/filter.js"),
    include_str!("../../assets/viewer.js"),
    include_str!("../../assets/animation.js"),
    include_str!("../../assets/member.js"),
    include_str!("../../assets/explorer.js"),
    include_str!("../../assets/page.js"),
];
