//! A plane girder of rectangular section whose soffit is a parabola.

use gusset_core::{Diagnostic, Dimension, Input, Key, Kind, LoadType, Section};
use gusset_elements::{Member, MemberKind, MemberOf};

/// The `haunched` kind. It is `h` deep at mid-length, and deeper by `haunch` at both ends.
pub struct Haunched;

impl MemberKind for Haunched {
    const KIND: Kind = Kind::new("haunched", 2, "a plane frame member with parabolic haunches")
        .needs("E, b, h, haunch")
        .keys(&[
            &[Key::number("haunch", Dimension::LENGTH, "added depth at the ends").not_negative()],
            Member::END_KEYS,
            Member::MASS_KEYS,
        ])
        .loads(LoadType::STANDARD)
        .results(Member::RESULTS);

    fn member(input: &Input<'_>) -> Result<Member, Diagnostic> {
        if !input.space().is_plane() {
            return Err(Diagnostic::invalid("a haunched member needs a plane model"));
        }
        let (width, depth) = (input.number("b")?, input.number("h")?);
        let haunch = input.number("haunch")?;
        Member::varying(input, |along| {
            Section::rectangle(width, depth + haunch * (2.0 * along - 1.0).powi(2))
        })
    }
}

gusset_core::register!(MemberOf<Haunched>);
