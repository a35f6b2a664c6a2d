//! A member that stretches and bends, and in space also twists.

use gusset_core::{Diagnostic, Input, Kind, LoadType};

use crate::{Member, MemberKind, MemberOf};

/// The `frame` kind.
#[derive(Clone, Copy, Debug)]
pub struct Frame;

impl MemberKind for Frame {
    const KIND: Kind =
        Kind::new("frame", 2, "a member that stretches, bends and, in space, twists")
            .needs("E, A, I (or EA, EI); in space also Iy, J and G or nu (or EIy, GJ)")
            .keys(&[
                Member::END_KEYS,
                Member::AXIS_KEYS,
                Member::MASS_KEYS,
                Member::FOUNDATION_KEYS,
            ])
            .loads(LoadType::STANDARD)
            .results(Member::RESULTS_ON_FOUNDATION);

    fn member(input: &Input<'_>) -> Result<Member, Diagnostic> {
        Member::of_input(input)?.on_foundation(input)
    }
}

gusset_core::register!(MemberOf<Frame>);
