//! A plane frame member of rectangular section whose depth varies linearly.

use gusset_core::{Diagnostic, Dimension, Input, Key, Kind, LoadType, Section};
use gusset_elements::{Member, MemberKind, MemberOf};

/// The `tapered` kind. Axes, releases, offsets, span loads, diagrams, geometric stiffness and mass
/// all come from [`Member`].
pub struct Tapered;

impl MemberKind for Tapered {
    const KIND: Kind = Kind::new("tapered", 2, "a plane frame member whose depth varies linearly")
        .needs("E, b, depth")
        .keys(&[
            &[Key::ramp("depth", Dimension::LENGTH, "depth [at i, at j]").positive()],
            Member::END_KEYS,
            Member::MASS_KEYS,
        ])
        .loads(LoadType::STANDARD)
        .results(Member::RESULTS);

    fn member(input: &Input<'_>) -> Result<Member, Diagnostic> {
        if !input.space().is_plane() {
            return Err(Diagnostic::invalid("a tapered member needs a plane model"));
        }
        let (width, [start, end]) = (input.number("b")?, input.ramp("depth")?);
        Member::varying(input, |along| Section::rectangle(width, start + along * (end - start)))
    }
}

gusset_core::register!(MemberOf<Tapered>);
