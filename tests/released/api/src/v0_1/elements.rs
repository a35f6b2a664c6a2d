//! The API of `gusset_elements` 0.1.0. Written by record.py; do not edit.

use gusset_elements::Beam as _;
fn beam_literal() -> gusset_elements::Beam { gusset_elements::Beam }
fn beam_traits_1(value: gusset_elements::Beam) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + gusset_elements::MemberKind { value }

use gusset_elements::Frame as _;
fn frame_literal() -> gusset_elements::Frame { gusset_elements::Frame }
fn frame_traits_1(value: gusset_elements::Frame) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + gusset_elements::MemberKind { value }

use gusset_elements::Member as _;
const fn member_END_KEYS() -> &'static [gusset_core::Key] { <gusset_elements::Member>::END_KEYS }
const fn member_AXIS_KEYS() -> &'static [gusset_core::Key] { <gusset_elements::Member>::AXIS_KEYS }
const fn member_RESULTS() -> &'static [gusset_core::Quantity] { <gusset_elements::Member>::RESULTS }
fn member_prismatic(input: &gusset_core::Input<'_>) -> std::result::Result<gusset_elements::Member, gusset_core::Diagnostic> { <gusset_elements::Member>::prismatic(input) }
fn member_varying(input: &gusset_core::Input<'_>, section: impl std::ops::Fn(f64) -> gusset_core::Section) -> std::result::Result<gusset_elements::Member, gusset_core::Diagnostic> { <gusset_elements::Member>::varying(input, section) }
fn member_traits_1(value: gusset_elements::Member) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug { value }

use gusset_elements::MemberKind as _;
struct LeastMemberKind(std::rc::Rc<()>);
impl gusset_elements::MemberKind for LeastMemberKind {
    const KIND: gusset_core::Kind = panic!();
    fn member(_: &gusset_core::Input<'_>) -> std::result::Result<gusset_elements::Member, gusset_core::Diagnostic> { panic!() }
}
struct WholeMemberKind(std::rc::Rc<()>);
impl gusset_elements::MemberKind for WholeMemberKind {
    const KIND: gusset_core::Kind = panic!();
    fn member(_: &gusset_core::Input<'_>) -> std::result::Result<gusset_elements::Member, gusset_core::Diagnostic> { panic!() }
}
fn member_kind_supertraits(value: impl gusset_elements::MemberKind) -> impl Sized + 'static { value }

use gusset_elements::MemberOf as _;
fn member_of_traits_1<K>(value: gusset_elements::MemberOf<K>) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe { value }
fn member_of_traits_2<K: std::fmt::Debug>(value: gusset_elements::MemberOf<K>) -> impl std::fmt::Debug { value }
fn member_of_traits_3<K: gusset_elements::MemberKind>(value: gusset_elements::MemberOf<K>) -> impl gusset_core::Element { value }

use gusset_elements::Spring as _;
fn spring_traits_1(value: gusset_elements::Spring) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + gusset_core::Element { value }

use gusset_elements::Truss as _;
fn truss_traits_1(value: gusset_elements::Truss) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + gusset_core::Element { value }

use gusset_elements::registry as _;
fn registry() -> std::result::Result<gusset_core::Registry, gusset_core::Error> { gusset_elements::registry() }
