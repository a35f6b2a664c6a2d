//! The style sheets and scripts that go into the page.

pub(super) const STYLE: &str =
    concat!(include_str!("../../assets/page.css"), include_str!("../../assets/viewer.css"));

/// They share one scope, and the last starts the page.
pub(super) const SCRIPTS: [&str; 7] = [
    include_str!("../../assets/data.js"),
    include_str!("../../assets/tables.js"),
    include_str!("../../assets/paint.js"),
    include_str!("../../assets/viewer.js"),
    include_str!("../../assets/animation.js"),
    include_str!("../../assets/member.js"),
    include_str!("../../assets/page.js"),
];
