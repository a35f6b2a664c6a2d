//! A member that only bends.

use gusset_core::{Diagnostic, Input, Kind, LoadType, Quantity as Q};

use crate::{Member, MemberKind, MemberOf};

/// The `beam` kind.
#[derive(Clone, Copy, Debug)]
pub struct Beam;

impl MemberKind for Beam {
    const KIND: Kind = Kind::new("beam", 2, "a member along the x axis that only bends: uy and rz")
        .needs("E and I, or EI")
        .keys(&[Member::END_KEYS, Member::MASS_KEYS, Member::FOUNDATION_KEYS])
        .loads(&[LoadType::POINT, LoadType::DISTRIBUTED, LoadType::THERMAL, LoadType::GRAVITY])
        .results(&[Q::VY, Q::MZ, Q::DY, Q::SLOPE_Y, Q::SIGMA, Q::TAU, Q::BED_Y]);

    fn member(input: &Input<'_>) -> Result<Member, Diagnostic> {
        Member::bending_only(input)?.on_foundation(input)
    }
}

gusset_core::register!(MemberOf<Beam>);
