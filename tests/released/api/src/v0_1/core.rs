//! The API of `gusset_core` 0.1.0. Written by record.py; do not edit.

use gusset_core::Action as _;
fn action_variant_force(p0: std::vec::Vec<usize>, p1: [f64; 6]) -> gusset_core::Action { gusset_core::Action::Force(p0, p1) }
fn action_variant_settlement(p0: std::vec::Vec<usize>, p1: [f64; 6]) -> gusset_core::Action { gusset_core::Action::Settlement(p0, p1) }
fn action_variant_on_elements(p0: std::vec::Vec<usize>, p1: std::boxed::Box<gusset_core::ElementLoad>) -> gusset_core::Action { gusset_core::Action::OnElements(p0, p1) }
fn action_variant_on_mass(p0: std::boxed::Box<gusset_core::ElementLoad>) -> gusset_core::Action { gusset_core::Action::OnMass(p0) }
fn action_traits_1(value: gusset_core::Action) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug { value }

use gusset_core::Allocator as _;

use gusset_core::Analysis as _;
fn analysis_new() -> gusset_core::Analysis { <gusset_core::Analysis>::new() }
fn analysis_method(this: gusset_core::Analysis, method: gusset_solver::Method) -> gusset_core::Analysis { <gusset_core::Analysis>::method(this, method) }
fn analysis_on_progress(this: gusset_core::Analysis, progress: impl std::ops::Fn(&'static str, f64) + std::marker::Send + std::marker::Sync + 'static) -> gusset_core::Analysis { <gusset_core::Analysis>::on_progress(this, progress) }
fn analysis_solve<'m>(this: &mut gusset_core::Analysis, model: &'m gusset_core::Model) -> std::result::Result<gusset_core::Solution<'m>, gusset_core::Error> { <gusset_core::Analysis>::solve(this, model) }
fn analysis_traits_1(value: gusset_core::Analysis) -> impl std::marker::Send + std::marker::Unpin + std::default::Default { value }

use gusset_core::Body as _;
fn body_variant_outline() -> gusset_core::Body { gusset_core::Body::Outline }
fn body_variant_spring() -> gusset_core::Body { gusset_core::Body::Spring }
fn body_variant_line(p0: gusset_core::Line) -> gusset_core::Body { gusset_core::Body::Line(p0) }
fn body_traits_1(value: gusset_core::Body) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq { value }

use gusset_core::Combination as _;
fn combination_field_name(value: gusset_core::Combination) { let _: *const std::string::String = &raw const value.name; }
fn combination_field_factors(value: gusset_core::Combination) { let _: *const std::vec::Vec<(usize, f64,)> = &raw const value.factors; }
fn combination_traits_1(value: gusset_core::Combination) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq { value }

use gusset_core::Conformance as _;
fn conformance_of<'v, E: gusset_core::Element>(nodes: impl std::iter::IntoIterator<Item = impl std::convert::AsRef<[f64]>>, keys: gusset_core::Value<'v>) -> gusset_core::Conformance<'v> { <gusset_core::Conformance<'v>>::of::<E>(nodes, keys) }
fn conformance_rank<'v>(this: gusset_core::Conformance<'v>, rank: usize) -> gusset_core::Conformance<'v> { <gusset_core::Conformance<'v>>::rank(this, rank) }
fn conformance_load<'v>(this: gusset_core::Conformance<'v>, load: gusset_core::Value<'v>, resultant: [f64; 6]) -> gusset_core::Conformance<'v> { <gusset_core::Conformance<'v>>::load(this, load, resultant) }
fn conformance_check<'v>(this: &gusset_core::Conformance<'v>) -> std::result::Result<(), gusset_core::Error> { <gusset_core::Conformance<'v>>::check(this) }
fn conformance_assert<'v>(this: &gusset_core::Conformance<'v>) { <gusset_core::Conformance<'v>>::assert(this) }
fn conformance_traits_1<'v>(value: gusset_core::Conformance<'v>) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug { value }

use gusset_core::Constraint as _;
fn constraint_field_nodes(value: gusset_core::Constraint) { let _: *const std::vec::Vec<usize> = &raw const value.nodes; }
fn constraint_field_tie(value: gusset_core::Constraint) { let _: *const gusset_core::Tie = &raw const value.tie; }
fn constraint_traits_1(value: gusset_core::Constraint) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq { value }

use gusset_core::Coordinate as _;
fn coordinate_field_node(value: gusset_core::Coordinate) { let _: *const usize = &raw const value.node; }
fn coordinate_field_direction(value: gusset_core::Coordinate) { let _: *const gusset_core::Direction = &raw const value.direction; }
fn coordinate_field_axis(value: gusset_core::Coordinate) { let _: *const std::option::Option<gusset_core::vector::Vec3> = &raw const value.axis; }
fn coordinate_vector(this: &gusset_core::Coordinate) -> gusset_core::vector::Vec3 { <gusset_core::Coordinate>::vector(this) }
fn coordinate_of(this: &gusset_core::Coordinate, motion: [f64; 6]) -> f64 { <gusset_core::Coordinate>::of(this, motion) }
fn coordinate_traits_1(value: gusset_core::Coordinate) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq { value }

use gusset_core::CustomLoad as _;
fn custom_load_properties<'this>(this: &'this gusset_core::CustomLoad) -> gusset_core::Properties<'this> { <gusset_core::CustomLoad>::properties(this) }
fn custom_load_traits_1(value: gusset_core::CustomLoad) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug { value }

use gusset_core::Diagnostic as _;
fn diagnostic_new(code: &'static str, message: impl std::convert::Into<std::string::String>) -> gusset_core::Diagnostic { <gusset_core::Diagnostic>::new(code, message) }
fn diagnostic_invalid(message: impl std::convert::Into<std::string::String>) -> gusset_core::Diagnostic { <gusset_core::Diagnostic>::invalid(message) }
fn diagnostic_mechanism(message: impl std::convert::Into<std::string::String>) -> gusset_core::Diagnostic { <gusset_core::Diagnostic>::mechanism(message) }
fn diagnostic_unknown<'a>(code: &'static str, what: &str, name: &str, known: impl std::iter::IntoIterator<Item = &'a str>) -> gusset_core::Diagnostic { <gusset_core::Diagnostic>::unknown(code, what, name, known) }
fn diagnostic_with_hint(this: gusset_core::Diagnostic, hint: impl std::convert::Into<std::string::String>) -> gusset_core::Diagnostic { <gusset_core::Diagnostic>::with_hint(this, hint) }
fn diagnostic_at(this: gusset_core::Diagnostic, step: impl std::convert::Into<gusset_core::Step>) -> gusset_core::Diagnostic { <gusset_core::Diagnostic>::at(this, step) }
fn diagnostic_code(this: &gusset_core::Diagnostic) -> &'static str { <gusset_core::Diagnostic>::code(this) }
fn diagnostic_message<'this>(this: &'this gusset_core::Diagnostic) -> &'this str { <gusset_core::Diagnostic>::message(this) }
fn diagnostic_hint<'this>(this: &'this gusset_core::Diagnostic) -> std::option::Option<&'this str> { <gusset_core::Diagnostic>::hint(this) }
fn diagnostic_path<'this>(this: &'this gusset_core::Diagnostic) -> &'this [gusset_core::Step] { <gusset_core::Diagnostic>::path(this) }
fn diagnostic_nodes<'this>(this: &'this gusset_core::Diagnostic) -> &'this [std::string::String] { <gusset_core::Diagnostic>::nodes(this) }
fn diagnostic_traits_1(value: gusset_core::Diagnostic) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::fmt::Display + std::error::Error { value }
fn diagnostic_traits_2(value: gusset_core::Error) -> impl std::convert::From<gusset_core::Diagnostic> { value }
fn diagnostic_traits_3(value: std::vec::Vec<gusset_core::Diagnostic>) -> impl std::convert::From<gusset_core::Diagnostic> { value }

use gusset_core::Diagram as _;
fn diagram_push(this: &mut gusset_core::Diagram, end: f64, polynomial: gusset_core::Polynomial) { <gusset_core::Diagram>::push(this, end, polynomial) }
fn diagram_extend_to(this: &mut gusset_core::Diagram, end: f64) { <gusset_core::Diagram>::extend_to(this, end) }
fn diagram_pieces<'this>(this: &'this gusset_core::Diagram) -> &'this [gusset_core::Piece] { <gusset_core::Diagram>::pieces(this) }
fn diagram_length(this: &gusset_core::Diagram) -> f64 { <gusset_core::Diagram>::length(this) }
fn diagram_at(this: &gusset_core::Diagram, x: f64) -> f64 { <gusset_core::Diagram>::at(this, x) }
fn diagram_extremes(this: &gusset_core::Diagram) -> gusset_core::Extremes { <gusset_core::Diagram>::extremes(this) }
fn diagram_traits_1(value: gusset_core::Diagram) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default + std::cmp::PartialEq { value }

use gusset_core::Dimension as _;
const fn dimension_NONE() -> gusset_core::Dimension { <gusset_core::Dimension>::NONE }
const fn dimension_LENGTH() -> gusset_core::Dimension { <gusset_core::Dimension>::LENGTH }
const fn dimension_AREA() -> gusset_core::Dimension { <gusset_core::Dimension>::AREA }
const fn dimension_INERTIA() -> gusset_core::Dimension { <gusset_core::Dimension>::INERTIA }
const fn dimension_FORCE() -> gusset_core::Dimension { <gusset_core::Dimension>::FORCE }
const fn dimension_MOMENT() -> gusset_core::Dimension { <gusset_core::Dimension>::MOMENT }
const fn dimension_LINE_LOAD() -> gusset_core::Dimension { <gusset_core::Dimension>::LINE_LOAD }
const fn dimension_STRESS() -> gusset_core::Dimension { <gusset_core::Dimension>::STRESS }
const fn dimension_ROTATIONAL_STIFFNESS() -> gusset_core::Dimension { <gusset_core::Dimension>::ROTATIONAL_STIFFNESS }
const fn dimension_DENSITY() -> gusset_core::Dimension { <gusset_core::Dimension>::DENSITY }
const fn dimension_ACCELERATION() -> gusset_core::Dimension { <gusset_core::Dimension>::ACCELERATION }
const fn dimension_TEMPERATURE() -> gusset_core::Dimension { <gusset_core::Dimension>::TEMPERATURE }
const fn dimension_GRADIENT() -> gusset_core::Dimension { <gusset_core::Dimension>::GRADIENT }
const fn dimension_EXPANSION() -> gusset_core::Dimension { <gusset_core::Dimension>::EXPANSION }
const fn dimension_ROTATION() -> gusset_core::Dimension { <gusset_core::Dimension>::ROTATION }
const fn dimension_ANGLE() -> gusset_core::Dimension { <gusset_core::Dimension>::ANGLE }
const fn dimension_new(force: i8, length: i8) -> gusset_core::Dimension { <gusset_core::Dimension>::new(force, length) }
fn dimension_traits_1(value: gusset_core::Dimension) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::hash::Hash + std::fmt::Display { value }

use gusset_core::Direction as _;
fn direction_variant_ux() -> gusset_core::Direction { gusset_core::Direction::Ux }
fn direction_variant_uy() -> gusset_core::Direction { gusset_core::Direction::Uy }
fn direction_variant_uz() -> gusset_core::Direction { gusset_core::Direction::Uz }
fn direction_variant_rx() -> gusset_core::Direction { gusset_core::Direction::Rx }
fn direction_variant_ry() -> gusset_core::Direction { gusset_core::Direction::Ry }
fn direction_variant_rz() -> gusset_core::Direction { gusset_core::Direction::Rz }
fn direction_is_exhaustive(value: gusset_core::Direction) { match value { gusset_core::Direction::Ux { .. } | gusset_core::Direction::Uy { .. } | gusset_core::Direction::Uz { .. } | gusset_core::Direction::Rx { .. } | gusset_core::Direction::Ry { .. } | gusset_core::Direction::Rz { .. } => {} } }
const fn direction_ALL() -> [gusset_core::Direction; 6] { <gusset_core::Direction>::ALL }
const fn direction_index(this: gusset_core::Direction) -> usize { <gusset_core::Direction>::index(this) }
const fn direction_axis(this: gusset_core::Direction) -> usize { <gusset_core::Direction>::axis(this) }
const fn direction_is_rotation(this: gusset_core::Direction) -> bool { <gusset_core::Direction>::is_rotation(this) }
const fn direction_name(this: gusset_core::Direction) -> &'static str { <gusset_core::Direction>::name(this) }
const fn direction_force_name(this: gusset_core::Direction) -> &'static str { <gusset_core::Direction>::force_name(this) }
const fn direction_motion_dimension(this: gusset_core::Direction) -> gusset_core::Dimension { <gusset_core::Direction>::motion_dimension(this) }
const fn direction_force_dimension(this: gusset_core::Direction) -> gusset_core::Dimension { <gusset_core::Direction>::force_dimension(this) }
const fn direction_stiffness_dimension(this: gusset_core::Direction) -> gusset_core::Dimension { <gusset_core::Direction>::stiffness_dimension(this) }
fn direction_traits_1(value: gusset_core::Direction) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::cmp::PartialOrd + std::cmp::Ord + std::hash::Hash + std::fmt::Display { value }
fn direction_traits_2(value: gusset_core::Directions) -> impl std::convert::From<gusset_core::Direction> + std::iter::FromIterator<gusset_core::Direction> { value }

use gusset_core::Directions as _;
const fn directions_NONE() -> gusset_core::Directions { <gusset_core::Directions>::NONE }
const fn directions_TRANSLATIONS() -> gusset_core::Directions { <gusset_core::Directions>::TRANSLATIONS }
const fn directions_ROTATIONS() -> gusset_core::Directions { <gusset_core::Directions>::ROTATIONS }
const fn directions_ALL() -> gusset_core::Directions { <gusset_core::Directions>::ALL }
const fn directions_of(directions: &[gusset_core::Direction]) -> gusset_core::Directions { <gusset_core::Directions>::of(directions) }
const fn directions_contains(this: gusset_core::Directions, direction: gusset_core::Direction) -> bool { <gusset_core::Directions>::contains(this, direction) }
const fn directions_len(this: gusset_core::Directions) -> usize { <gusset_core::Directions>::len(this) }
const fn directions_is_empty(this: gusset_core::Directions) -> bool { <gusset_core::Directions>::is_empty(this) }
const fn directions_position(this: gusset_core::Directions, direction: gusset_core::Direction) -> std::option::Option<usize> { <gusset_core::Directions>::position(this, direction) }
fn directions_iter(this: gusset_core::Directions) -> impl std::iter::Iterator<Item = gusset_core::Direction> + std::clone::Clone { <gusset_core::Directions>::iter(this) }
fn directions_traits_1(value: gusset_core::Directions) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::default::Default + std::cmp::PartialEq + std::cmp::Eq + std::hash::Hash + std::convert::From<gusset_core::Direction> + std::iter::FromIterator<gusset_core::Direction> + std::ops::BitOr<Output = gusset_core::Directions> + std::ops::BitOrAssign + std::ops::BitAnd<Output = gusset_core::Directions> + std::ops::Sub<Output = gusset_core::Directions> + std::fmt::Display { value }

use gusset_core::Element as _;
struct LeastElement(());
impl gusset_core::Element for LeastElement {
    const KIND: gusset_core::Kind = panic!();
    fn new(_: &gusset_core::Input<'_>) -> std::result::Result<Self, gusset_core::Diagnostic> { panic!() }
    fn directions(self: &Self, _: usize) -> gusset_core::Directions { panic!() }
    fn stiffness(self: &Self, _: &mut gusset_core::Matrix) { panic!() }
    fn recover(self: &Self, _: &gusset_core::State<'_>, _: &mut gusset_core::Recovery) { panic!() }
}
struct WholeElement(());
impl gusset_core::Element for WholeElement {
    const KIND: gusset_core::Kind = panic!();
    fn new(_: &gusset_core::Input<'_>) -> std::result::Result<Self, gusset_core::Diagnostic> { panic!() }
    fn directions(self: &Self, _: usize) -> gusset_core::Directions { panic!() }
    fn local_directions(self: &Self, _: usize) -> gusset_core::Directions { panic!() }
    fn stiffness(self: &Self, _: &mut gusset_core::Matrix) { panic!() }
    fn transformation(self: &Self, _: &mut gusset_core::Matrix) { panic!() }
    fn fixed_end_forces(self: &Self, _: &gusset_core::ElementLoad, _: &mut [f64]) -> std::result::Result<(), gusset_core::Diagnostic> { panic!() }
    fn recover(self: &Self, _: &gusset_core::State<'_>, _: &mut gusset_core::Recovery) { panic!() }
    fn body(self: &Self) -> gusset_core::Body { panic!() }
    fn terms(self: &Self) -> std::vec::Vec<gusset_core::Term> { panic!() }
}
fn element_supertraits(value: impl gusset_core::Element) -> impl Sized + std::marker::Sized + std::marker::Send + std::marker::Sync + 'static { value }

use gusset_core::ElementLoad as _;
fn element_load_variant_point(value: gusset_core::ElementLoad) { if let gusset_core::ElementLoad::Point { at: p_at, force: p_force, moment: p_moment, axes: p_axes, .. } = value { let _: f64 = p_at; let _: gusset_core::vector::Vec3 = p_force; let _: gusset_core::vector::Vec3 = p_moment; let _: gusset_core::LoadAxes = p_axes; } }
fn element_load_variant_distributed(value: gusset_core::ElementLoad) { if let gusset_core::ElementLoad::Distributed { from: p_from, to: p_to, intensity: p_intensity, axes: p_axes, .. } = value { let _: f64 = p_from; let _: std::option::Option<f64> = p_to; let _: [gusset_core::vector::Vec3; 2] = p_intensity; let _: gusset_core::LoadAxes = p_axes; } }
fn element_load_variant_thermal(value: gusset_core::ElementLoad) { if let gusset_core::ElementLoad::Thermal { change: p_change, gradients: p_gradients, .. } = value { let _: [f64; 2] = p_change; let _: [[f64; 2]; 2] = p_gradients; } }
fn element_load_variant_misfit(p0: f64) -> gusset_core::ElementLoad { gusset_core::ElementLoad::Misfit(p0) }
fn element_load_variant_gravity(p0: gusset_core::vector::Vec3) -> gusset_core::ElementLoad { gusset_core::ElementLoad::Gravity(p0) }
fn element_load_variant_custom(p0: gusset_core::CustomLoad) -> gusset_core::ElementLoad { gusset_core::ElementLoad::Custom(p0) }
fn element_load_name(this: &gusset_core::ElementLoad) -> &'static str { <gusset_core::ElementLoad>::name(this) }
fn element_load_refused_by(this: &gusset_core::ElementLoad, kind: &str) -> gusset_core::Diagnostic { <gusset_core::ElementLoad>::refused_by(this, kind) }
fn element_load_traits_1(value: gusset_core::ElementLoad) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug { value }

use gusset_core::ElementRef as _;
fn element_ref_index<'m>(this: gusset_core::ElementRef<'m>) -> usize { <gusset_core::ElementRef<'m>>::index(this) }
fn element_ref_id<'m>(this: gusset_core::ElementRef<'m>) -> &'m str { <gusset_core::ElementRef<'m>>::id(this) }
fn element_ref_kind<'m>(this: gusset_core::ElementRef<'m>) -> &'static gusset_core::Kind { <gusset_core::ElementRef<'m>>::kind(this) }
fn element_ref_nodes<'m>(this: gusset_core::ElementRef<'m>) -> impl std::iter::ExactSizeIterator<Item = gusset_core::Node<'m>> + std::clone::Clone { <gusset_core::ElementRef<'m>>::nodes(this) }
fn element_ref_properties<'m>(this: gusset_core::ElementRef<'m>) -> gusset_core::Properties<'m> { <gusset_core::ElementRef<'m>>::properties(this) }
fn element_ref_directions<'m>(this: gusset_core::ElementRef<'m>, node: usize) -> gusset_core::Directions { <gusset_core::ElementRef<'m>>::directions(this, node) }
fn element_ref_local_directions<'m>(this: gusset_core::ElementRef<'m>, node: usize) -> gusset_core::Directions { <gusset_core::ElementRef<'m>>::local_directions(this, node) }
fn element_ref_body<'m>(this: gusset_core::ElementRef<'m>) -> gusset_core::Body { <gusset_core::ElementRef<'m>>::body(this) }
fn element_ref_terms<'m>(this: gusset_core::ElementRef<'m>) -> std::vec::Vec<gusset_core::Term> { <gusset_core::ElementRef<'m>>::terms(this) }
fn element_ref_stiffness<'m>(this: gusset_core::ElementRef<'m>) -> gusset_core::Matrix { <gusset_core::ElementRef<'m>>::stiffness(this) }
fn element_ref_transformation<'m>(this: gusset_core::ElementRef<'m>) -> gusset_core::Matrix { <gusset_core::ElementRef<'m>>::transformation(this) }
fn element_ref_fixed_end_forces<'m>(this: gusset_core::ElementRef<'m>, load: &gusset_core::ElementLoad) -> std::result::Result<std::vec::Vec<f64>, gusset_core::Diagnostic> { <gusset_core::ElementRef<'m>>::fixed_end_forces(this, load) }
fn element_ref_loads<'m>(this: gusset_core::ElementRef<'m>) -> impl std::iter::Iterator<Item = (usize, &'m gusset_core::ElementLoad,)> + std::clone::Clone { <gusset_core::ElementRef<'m>>::loads(this) }
fn element_ref_traits_1<'m>(value: gusset_core::ElementRef<'m>) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::marker::Copy + std::fmt::Debug { value }

use gusset_core::ElementResult as _;
fn element_result_new() -> gusset_core::ElementResult { <gusset_core::ElementResult>::new() }
fn element_result_without_diagrams() -> gusset_core::ElementResult { <gusset_core::ElementResult>::without_diagrams() }
fn element_result_values<'this>(this: &'this gusset_core::ElementResult) -> &'this [(gusset_core::Quantity, f64,)] { <gusset_core::ElementResult>::values(this) }
fn element_result_value(this: &gusset_core::ElementResult, name: &str) -> std::option::Option<f64> { <gusset_core::ElementResult>::value(this, name) }
fn element_result_diagrams<'this>(this: &'this gusset_core::ElementResult) -> &'this [(gusset_core::Quantity, gusset_core::Diagram,)] { <gusset_core::ElementResult>::diagrams(this) }
fn element_result_diagram<'this>(this: &'this gusset_core::ElementResult, name: &str) -> std::option::Option<&'this gusset_core::Diagram> { <gusset_core::ElementResult>::diagram(this, name) }
fn element_result_extremes(this: &gusset_core::ElementResult) -> impl std::iter::Iterator<Item = (gusset_core::Quantity, gusset_core::Extremes,)> { <gusset_core::ElementResult>::extremes(this) }
fn element_result_displacements<'this>(this: &'this gusset_core::ElementResult) -> &'this [f64] { <gusset_core::ElementResult>::displacements(this) }
fn element_result_end_motion(this: &gusset_core::ElementResult, node: usize, direction: gusset_core::Direction) -> std::option::Option<f64> { <gusset_core::ElementResult>::end_motion(this, node, direction) }
fn element_result_end_forces(this: &gusset_core::ElementResult) -> impl std::iter::Iterator<Item = gusset_core::EndForce> { <gusset_core::ElementResult>::end_forces(this) }
fn element_result_nodal_forces(this: &gusset_core::ElementResult) -> impl std::iter::Iterator<Item = gusset_core::EndForce> { <gusset_core::ElementResult>::nodal_forces(this) }
fn element_result_global_end_forces(this: &gusset_core::ElementResult, element: gusset_core::ElementRef<'_>) -> impl std::iter::Iterator<Item = gusset_core::EndForce> { <gusset_core::ElementResult>::global_end_forces(this, element) }
fn element_result_traits_1(value: gusset_core::ElementResult) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default { value }

use gusset_core::EndForce as _;
fn end_force_field_directions(value: gusset_core::EndForce) { let _: *const gusset_core::Directions = &raw const value.directions; }
fn end_force_field_values(value: gusset_core::EndForce) { let _: *const [f64; 6] = &raw const value.values; }
fn end_force_traits_1(value: gusset_core::EndForce) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq { value }

use gusset_core::Equations as _;
fn equations_new<'m>(model: &'m gusset_core::Model) -> std::result::Result<gusset_core::Equations<'m>, gusset_core::Error> { <gusset_core::Equations<'m>>::new(model) }
fn equations_model<'m>(this: &gusset_core::Equations<'m>) -> &'m gusset_core::Model { <gusset_core::Equations<'m>>::model(this) }
fn equations_reduction<'m, 'this>(this: &'this gusset_core::Equations<'m>) -> &'this gusset_core::Reduction { <gusset_core::Equations<'m>>::reduction(this) }
fn equations_stiffness<'m>(this: &gusset_core::Equations<'m>) -> impl std::iter::Iterator<Item = (usize, usize, f64,)> { <gusset_core::Equations<'m>>::stiffness(this) }
fn equations_loads<'m>(this: &gusset_core::Equations<'m>, case: usize) -> std::result::Result<std::vec::Vec<f64>, gusset_core::Error> { <gusset_core::Equations<'m>>::loads(this, case) }
fn equations_traits_1<'m>(value: gusset_core::Equations<'m>) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin { value }

use gusset_core::Equilibrium as _;
fn equilibrium_field_loads(value: gusset_core::Equilibrium) { let _: *const [f64; 6] = &raw const value.loads; }
fn equilibrium_field_reactions(value: gusset_core::Equilibrium) { let _: *const [f64; 6] = &raw const value.reactions; }
fn equilibrium_traits_1(value: gusset_core::Equilibrium) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq { value }

use gusset_core::Error as _;
fn error_warnings<'this>(this: &'this gusset_core::Error) -> &'this [gusset_core::Diagnostic] { <gusset_core::Error>::warnings(this) }
fn error_failure(this: &gusset_core::Error) -> gusset_core::Failure { <gusset_core::Error>::failure(this) }
fn error_diagnostics<'this>(this: &'this gusset_core::Error) -> &'this [gusset_core::Diagnostic] { <gusset_core::Error>::diagnostics(this) }
fn error_motion<'this>(this: &'this gusset_core::Error) -> std::option::Option<&'this [[f64; 6]]> { <gusset_core::Error>::motion(this) }
fn error_traits_1(value: gusset_core::Error) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::convert::From<gusset_core::Diagnostic> + std::convert::From<gusset_solver::Error> + std::fmt::Display + std::fmt::Debug + std::error::Error { value }

use gusset_core::Extremes as _;
fn extremes_field_min(value: gusset_core::Extremes) { let _: *const f64 = &raw const value.min; }
fn extremes_field_x_min(value: gusset_core::Extremes) { let _: *const f64 = &raw const value.x_min; }
fn extremes_field_max(value: gusset_core::Extremes) { let _: *const f64 = &raw const value.max; }
fn extremes_field_x_max(value: gusset_core::Extremes) { let _: *const f64 = &raw const value.x_max; }
const fn extremes_EMPTY() -> gusset_core::Extremes { <gusset_core::Extremes>::EMPTY }
fn extremes_include(this: &mut gusset_core::Extremes, x: f64, value: f64) { <gusset_core::Extremes>::include(this, x, value) }
fn extremes_include_piece(this: &mut gusset_core::Extremes, start: f64, end: f64, polynomial: &gusset_core::Polynomial) { <gusset_core::Extremes>::include_piece(this, start, end, polynomial) }
fn extremes_traits_1(value: gusset_core::Extremes) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq { value }

use gusset_core::Failure as _;
fn failure_variant_input() -> gusset_core::Failure { gusset_core::Failure::Input }
fn failure_variant_unstable() -> gusset_core::Failure { gusset_core::Failure::Unstable }
fn failure_variant_unfinished() -> gusset_core::Failure { gusset_core::Failure::Unfinished }
fn failure_traits_1(value: gusset_core::Failure) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq { value }

use gusset_core::Form as _;
fn form_variant_number() -> gusset_core::Form { gusset_core::Form::Number }
fn form_variant_ramp() -> gusset_core::Form { gusset_core::Form::Ramp }
fn form_variant_vector() -> gusset_core::Form { gusset_core::Form::Vector }
fn form_variant_choice(p0: &'static [&'static str]) -> gusset_core::Form { gusset_core::Form::Choice(p0) }
fn form_variant_direction() -> gusset_core::Form { gusset_core::Form::Direction }
fn form_variant_directions() -> gusset_core::Form { gusset_core::Form::Directions }
fn form_variant_table(p0: &'static [gusset_core::Key]) -> gusset_core::Form { gusset_core::Form::Table(p0) }
fn form_traits_1(value: gusset_core::Form) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug { value }

use gusset_core::Input as _;
fn input_positions<'any, 'this>(this: &'this gusset_core::Input<'any>) -> &'this [gusset_core::vector::Vec3] { <gusset_core::Input<'any>>::positions(this) }
fn input_space<'any>(this: &gusset_core::Input<'any>) -> gusset_core::Space { <gusset_core::Input<'any>>::space(this) }
fn input_up<'any>(this: &gusset_core::Input<'any>) -> usize { <gusset_core::Input<'any>>::up(this) }
fn input_is_negligible<'any>(this: &gusset_core::Input<'any>, length: f64) -> bool { <gusset_core::Input<'any>>::is_negligible(this, length) }
fn input_traits_1<'a>(value: gusset_core::Input<'a>) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::ops::Deref<Target = gusset_core::Properties<'a>> { value }

use gusset_core::Key as _;
fn key_field_name(value: gusset_core::Key) { let _: *const &'static str = &raw const value.name; }
fn key_field_summary(value: gusset_core::Key) { let _: *const &'static str = &raw const value.summary; }
fn key_field_form(value: gusset_core::Key) { let _: *const gusset_core::Form = &raw const value.form; }
fn key_field_dimension(value: gusset_core::Key) { let _: *const gusset_core::Dimension = &raw const value.dimension; }
fn key_field_alias(value: gusset_core::Key) { let _: *const std::option::Option<&'static str> = &raw const value.alias; }
const fn key_number(name: &'static str, dimension: gusset_core::Dimension, summary: &'static str) -> gusset_core::Key { <gusset_core::Key>::number(name, dimension, summary) }
const fn key_ramp(name: &'static str, dimension: gusset_core::Dimension, summary: &'static str) -> gusset_core::Key { <gusset_core::Key>::ramp(name, dimension, summary) }
const fn key_vector(name: &'static str, dimension: gusset_core::Dimension, summary: &'static str) -> gusset_core::Key { <gusset_core::Key>::vector(name, dimension, summary) }
const fn key_choice(name: &'static str, choices: &'static [&'static str], summary: &'static str) -> gusset_core::Key { <gusset_core::Key>::choice(name, choices, summary) }
const fn key_direction(name: &'static str, summary: &'static str) -> gusset_core::Key { <gusset_core::Key>::direction(name, summary) }
const fn key_directions(name: &'static str, summary: &'static str) -> gusset_core::Key { <gusset_core::Key>::directions(name, summary) }
const fn key_table(name: &'static str, keys: &'static [gusset_core::Key], summary: &'static str) -> gusset_core::Key { <gusset_core::Key>::table(name, keys, summary) }
const fn key_positive(this: gusset_core::Key) -> gusset_core::Key { <gusset_core::Key>::positive(this) }
const fn key_not_negative(this: gusset_core::Key) -> gusset_core::Key { <gusset_core::Key>::not_negative(this) }
const fn key_within(this: gusset_core::Key, low: f64, high: f64) -> gusset_core::Key { <gusset_core::Key>::within(this, low, high) }
const fn key_or(this: gusset_core::Key, dimension: gusset_core::Dimension) -> gusset_core::Key { <gusset_core::Key>::or(this, dimension) }
fn key_names(this: &gusset_core::Key) -> impl std::iter::Iterator<Item = &'static str> + std::clone::Clone + use<> { <gusset_core::Key>::names(this) }
fn key_traits_1(value: gusset_core::Key) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug { value }

use gusset_core::Kind as _;
fn kind_field_name(value: gusset_core::Kind) { let _: *const &'static str = &raw const value.name; }
fn kind_field_nodes(value: gusset_core::Kind) { let _: *const usize = &raw const value.nodes; }
fn kind_field_summary(value: gusset_core::Kind) { let _: *const &'static str = &raw const value.summary; }
fn kind_field_needs(value: gusset_core::Kind) { let _: *const &'static str = &raw const value.needs; }
fn kind_field_keys(value: gusset_core::Kind) { let _: *const &'static [&'static [gusset_core::Key]] = &raw const value.keys; }
fn kind_field_loads(value: gusset_core::Kind) { let _: *const &'static [gusset_core::LoadType] = &raw const value.loads; }
fn kind_field_results(value: gusset_core::Kind) { let _: *const &'static [gusset_core::Quantity] = &raw const value.results; }
const fn kind_new(name: &'static str, nodes: usize, summary: &'static str) -> gusset_core::Kind { <gusset_core::Kind>::new(name, nodes, summary) }
const fn kind_needs(this: gusset_core::Kind, needs: &'static str) -> gusset_core::Kind { <gusset_core::Kind>::needs(this, needs) }
const fn kind_keys(this: gusset_core::Kind, keys: &'static [&'static [gusset_core::Key]]) -> gusset_core::Kind { <gusset_core::Kind>::keys(this, keys) }
const fn kind_loads(this: gusset_core::Kind, loads: &'static [gusset_core::LoadType]) -> gusset_core::Kind { <gusset_core::Kind>::loads(this, loads) }
const fn kind_results(this: gusset_core::Kind, results: &'static [gusset_core::Quantity]) -> gusset_core::Kind { <gusset_core::Kind>::results(this, results) }
fn kind_own_keys(this: &gusset_core::Kind) -> impl std::iter::Iterator<Item = &'static gusset_core::Key> + std::clone::Clone + use<> { <gusset_core::Kind>::own_keys(this) }
fn kind_traits_1(value: gusset_core::Kind) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug { value }

use gusset_core::Line as _;
fn line_field_axes(value: gusset_core::Line) { let _: *const gusset_core::vector::Axes = &raw const value.axes; }
fn line_field_length(value: gusset_core::Line) { let _: *const f64 = &raw const value.length; }
fn line_field_arms(value: gusset_core::Line) { let _: *const [gusset_core::vector::Vec3; 2] = &raw const value.arms; }
fn line_field_released(value: gusset_core::Line) { let _: *const [gusset_core::Directions; 2] = &raw const value.released; }
fn line_field_sprung(value: gusset_core::Line) { let _: *const [gusset_core::Directions; 2] = &raw const value.sprung; }
const fn line_new(axes: gusset_core::vector::Axes, length: f64) -> gusset_core::Line { <gusset_core::Line>::new(axes, length) }
fn line_point(this: &gusset_core::Line, first_node: gusset_core::vector::Vec3, x: f64) -> gusset_core::vector::Vec3 { <gusset_core::Line>::point(this, first_node, x) }
fn line_traits_1(value: gusset_core::Line) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq { value }

use gusset_core::Load as _;
fn load_field_case(value: gusset_core::Load) { let _: *const usize = &raw const value.case; }
fn load_field_action(value: gusset_core::Load) { let _: *const gusset_core::Action = &raw const value.action; }
fn load_traits_1(value: gusset_core::Load) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug { value }

use gusset_core::LoadAxes as _;
fn load_axes_variant_global() -> gusset_core::LoadAxes { gusset_core::LoadAxes::Global }
fn load_axes_variant_local() -> gusset_core::LoadAxes { gusset_core::LoadAxes::Local }
fn load_axes_variant_projected() -> gusset_core::LoadAxes { gusset_core::LoadAxes::Projected }
fn load_axes_to_local(this: gusset_core::LoadAxes, components: gusset_core::vector::Vec3, axes: &gusset_core::vector::Axes) -> gusset_core::vector::Vec3 { <gusset_core::LoadAxes>::to_local(this, components, axes) }
fn load_axes_traits_1(value: gusset_core::LoadAxes) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq { value }

use gusset_core::LoadType as _;
fn load_type_field_name(value: gusset_core::LoadType) { let _: *const &'static str = &raw const value.name; }
fn load_type_field_summary(value: gusset_core::LoadType) { let _: *const &'static str = &raw const value.summary; }
fn load_type_field_keys(value: gusset_core::LoadType) { let _: *const &'static [gusset_core::Key] = &raw const value.keys; }
const fn load_type_POINT() -> gusset_core::LoadType { <gusset_core::LoadType>::POINT }
const fn load_type_DISTRIBUTED() -> gusset_core::LoadType { <gusset_core::LoadType>::DISTRIBUTED }
const fn load_type_THERMAL() -> gusset_core::LoadType { <gusset_core::LoadType>::THERMAL }
const fn load_type_MISFIT() -> gusset_core::LoadType { <gusset_core::LoadType>::MISFIT }
const fn load_type_GRAVITY() -> gusset_core::LoadType { <gusset_core::LoadType>::GRAVITY }
const fn load_type_STANDARD() -> &'static [gusset_core::LoadType] { <gusset_core::LoadType>::STANDARD }
const fn load_type_new(name: &'static str, summary: &'static str, keys: &'static [gusset_core::Key]) -> gusset_core::LoadType { <gusset_core::LoadType>::new(name, summary, keys) }
fn load_type_traits_1(value: gusset_core::LoadType) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug { value }

use gusset_core::Matrix as _;
fn matrix_zeros(rows: usize, columns: usize) -> gusset_core::Matrix { <gusset_core::Matrix>::zeros(rows, columns) }
fn matrix_rows(this: &gusset_core::Matrix) -> usize { <gusset_core::Matrix>::rows(this) }
fn matrix_columns(this: &gusset_core::Matrix) -> usize { <gusset_core::Matrix>::columns(this) }
fn matrix_row<'this>(this: &'this gusset_core::Matrix, row: usize) -> &'this [f64] { <gusset_core::Matrix>::row(this, row) }
fn matrix_set_identity(this: &mut gusset_core::Matrix) { <gusset_core::Matrix>::set_identity(this) }
fn matrix_transposed(this: &gusset_core::Matrix) -> gusset_core::Matrix { <gusset_core::Matrix>::transposed(this) }
fn matrix_times(this: &gusset_core::Matrix, other: &gusset_core::Matrix) -> gusset_core::Matrix { <gusset_core::Matrix>::times(this, other) }
fn matrix_add_product(this: &gusset_core::Matrix, x: &[f64], y: &mut [f64]) { <gusset_core::Matrix>::add_product(this, x, y) }
fn matrix_add_transposed_product(this: &gusset_core::Matrix, x: &[f64], y: &mut [f64]) { <gusset_core::Matrix>::add_transposed_product(this, x, y) }
fn matrix_traits_1(value: gusset_core::Matrix) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default + std::cmp::PartialEq + std::ops::Index<(usize, usize,), Output = f64> + std::ops::IndexMut<(usize, usize,)> { value }

use gusset_core::Method as _;

use gusset_core::Model as _;
fn model_solve<'this>(this: &'this gusset_core::Model) -> std::result::Result<gusset_core::Solution<'this>, gusset_core::Error> { <gusset_core::Model>::solve(this) }
fn model_set_property<'v>(this: &mut gusset_core::Model, element: impl std::convert::Into<gusset_core::Value<'v>>, key: &str, value: impl std::convert::Into<gusset_core::Value<'v>>) -> std::result::Result<(), gusset_core::Error> { <gusset_core::Model>::set_property(this, element, key, value) }
fn model_set_loads<'v>(this: &mut gusset_core::Model, loads: impl std::iter::IntoIterator<Item = gusset_core::Value<'v>>) -> std::result::Result<(), gusset_core::Error> { <gusset_core::Model>::set_loads(this, loads) }
fn model_title<'this>(this: &'this gusset_core::Model) -> &'this str { <gusset_core::Model>::title(this) }
fn model_units<'this>(this: &'this gusset_core::Model) -> std::option::Option<&'this gusset_core::Units> { <gusset_core::Model>::units(this) }
fn model_space(this: &gusset_core::Model) -> gusset_core::Space { <gusset_core::Model>::space(this) }
fn model_up(this: &gusset_core::Model) -> usize { <gusset_core::Model>::up(this) }
fn model_size(this: &gusset_core::Model) -> f64 { <gusset_core::Model>::size(this) }
fn model_nodes<'this>(this: &'this gusset_core::Model) -> impl std::iter::ExactSizeIterator<Item = gusset_core::Node<'this>> + std::clone::Clone { <gusset_core::Model>::nodes(this) }
fn model_node<'v, 'this>(this: &'this gusset_core::Model, id: impl std::convert::Into<gusset_core::Value<'v>>) -> std::result::Result<gusset_core::Node<'this>, gusset_core::Diagnostic> { <gusset_core::Model>::node(this, id) }
fn model_node_at<'this>(this: &'this gusset_core::Model, index: usize) -> gusset_core::Node<'this> { <gusset_core::Model>::node_at(this, index) }
fn model_elements<'this>(this: &'this gusset_core::Model) -> impl std::iter::ExactSizeIterator<Item = gusset_core::ElementRef<'this>> + std::clone::Clone { <gusset_core::Model>::elements(this) }
fn model_element<'v, 'this>(this: &'this gusset_core::Model, id: impl std::convert::Into<gusset_core::Value<'v>>) -> std::result::Result<gusset_core::ElementRef<'this>, gusset_core::Diagnostic> { <gusset_core::Model>::element(this, id) }
fn model_element_at<'this>(this: &'this gusset_core::Model, index: usize) -> gusset_core::ElementRef<'this> { <gusset_core::Model>::element_at(this, index) }
fn model_supports<'this>(this: &'this gusset_core::Model) -> &'this [gusset_core::Support] { <gusset_core::Model>::supports(this) }
fn model_constraints<'this>(this: &'this gusset_core::Model) -> &'this [gusset_core::Constraint] { <gusset_core::Model>::constraints(this) }
fn model_loads<'this>(this: &'this gusset_core::Model) -> &'this [gusset_core::Load] { <gusset_core::Model>::loads(this) }
fn model_cases<'this>(this: &'this gusset_core::Model) -> impl std::iter::ExactSizeIterator<Item = &'this str> { <gusset_core::Model>::cases(this) }
fn model_combinations<'this>(this: &'this gusset_core::Model) -> &'this [gusset_core::Combination] { <gusset_core::Model>::combinations(this) }
fn model_warnings<'this>(this: &'this gusset_core::Model) -> &'this [gusset_core::Diagnostic] { <gusset_core::Model>::warnings(this) }
fn model_registry<'this>(this: &'this gusset_core::Model) -> &'this gusset_core::Registry { <gusset_core::Model>::registry(this) }
fn model_traits_1(value: gusset_core::Model) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug { value }

use gusset_core::ModelBuilder as _;
fn model_builder_element<'v, 'this>(this: &'this mut gusset_core::ModelBuilder, id: impl std::convert::Into<gusset_core::Value<'v>>, keys: gusset_core::Value<'_>) -> &'this mut gusset_core::ModelBuilder { <gusset_core::ModelBuilder>::element(this, id, keys) }
fn model_builder_material<'v, 'this>(this: &'this mut gusset_core::ModelBuilder, name: impl std::convert::Into<gusset_core::Value<'v>>, properties: gusset_core::Value<'_>) -> &'this mut gusset_core::ModelBuilder { <gusset_core::ModelBuilder>::material(this, name, properties) }
fn model_builder_section<'v, 'this>(this: &'this mut gusset_core::ModelBuilder, name: impl std::convert::Into<gusset_core::Value<'v>>, properties: gusset_core::Value<'_>) -> &'this mut gusset_core::ModelBuilder { <gusset_core::ModelBuilder>::section(this, name, properties) }
fn model_builder_defaults<'this>(this: &'this mut gusset_core::ModelBuilder, defaults: gusset_core::Value<'_>) -> &'this mut gusset_core::ModelBuilder { <gusset_core::ModelBuilder>::defaults(this, defaults) }
fn model_builder_load<'this>(this: &'this mut gusset_core::ModelBuilder, load: gusset_core::Value<'_>) -> &'this mut gusset_core::ModelBuilder { <gusset_core::ModelBuilder>::load(this, load) }
fn model_builder_combination<'v, 'this>(this: &'this mut gusset_core::ModelBuilder, name: impl std::convert::Into<gusset_core::Value<'v>>, factors: gusset_core::Value<'_>) -> &'this mut gusset_core::ModelBuilder { <gusset_core::ModelBuilder>::combination(this, name, factors) }
fn model_builder_support<'v, 'this>(this: &'this mut gusset_core::ModelBuilder, node: impl std::convert::Into<gusset_core::Value<'v>>, support: impl std::convert::Into<gusset_core::Value<'v>>) -> &'this mut gusset_core::ModelBuilder { <gusset_core::ModelBuilder>::support(this, node, support) }
fn model_builder_constraint<'this>(this: &'this mut gusset_core::ModelBuilder, constraint: gusset_core::Value<'_>) -> &'this mut gusset_core::ModelBuilder { <gusset_core::ModelBuilder>::constraint(this, constraint) }
fn model_builder_new(registry: &gusset_core::Registry) -> gusset_core::ModelBuilder { <gusset_core::ModelBuilder>::new(registry) }
fn model_builder_fault<'this>(this: &'this mut gusset_core::ModelBuilder, fault: gusset_core::Diagnostic) -> &'this mut gusset_core::ModelBuilder { <gusset_core::ModelBuilder>::fault(this, fault) }
fn model_builder_has_given_up(this: &gusset_core::ModelBuilder) -> bool { <gusset_core::ModelBuilder>::has_given_up(this) }
fn model_builder_title<'v, 'this>(this: &'this mut gusset_core::ModelBuilder, title: impl std::convert::Into<gusset_core::Value<'v>>) -> &'this mut gusset_core::ModelBuilder { <gusset_core::ModelBuilder>::title(this, title) }
fn model_builder_units<'this>(this: &'this mut gusset_core::ModelBuilder, units: gusset_core::Value<'_>) -> &'this mut gusset_core::ModelBuilder { <gusset_core::ModelBuilder>::units(this, units) }
fn model_builder_up<'v, 'this>(this: &'this mut gusset_core::ModelBuilder, axis: impl std::convert::Into<gusset_core::Value<'v>>) -> &'this mut gusset_core::ModelBuilder { <gusset_core::ModelBuilder>::up(this, axis) }
fn model_builder_node<'v, 'this>(this: &'this mut gusset_core::ModelBuilder, id: impl std::convert::Into<gusset_core::Value<'v>>, coordinates: impl std::convert::Into<gusset_core::Value<'v>>) -> &'this mut gusset_core::ModelBuilder { <gusset_core::ModelBuilder>::node(this, id, coordinates) }
fn model_builder_build(this: gusset_core::ModelBuilder) -> std::result::Result<gusset_core::Model, gusset_core::Error> { <gusset_core::ModelBuilder>::build(this) }
fn model_builder_traits_1(value: gusset_core::ModelBuilder) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin { value }

use gusset_core::Node as _;
fn node_index<'m>(this: gusset_core::Node<'m>) -> usize { <gusset_core::Node<'m>>::index(this) }
fn node_id<'m>(this: gusset_core::Node<'m>) -> &'m str { <gusset_core::Node<'m>>::id(this) }
fn node_position<'m>(this: gusset_core::Node<'m>) -> gusset_core::vector::Vec3 { <gusset_core::Node<'m>>::position(this) }
fn node_directions<'m>(this: gusset_core::Node<'m>) -> gusset_core::Directions { <gusset_core::Node<'m>>::directions(this) }
fn node_support<'m>(this: gusset_core::Node<'m>) -> std::option::Option<&'m gusset_core::Support> { <gusset_core::Node<'m>>::support(this) }
fn node_traits_1<'m>(value: gusset_core::Node<'m>) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::marker::Copy + std::fmt::Debug { value }

use gusset_core::Outline as _;
fn outline_variant_unknown() -> gusset_core::Outline { gusset_core::Outline::Unknown }
fn outline_variant_depth(p0: f64) -> gusset_core::Outline { gusset_core::Outline::Depth(p0) }
fn outline_variant_corners(p0: [[f64; 2]; 3]) -> gusset_core::Outline { gusset_core::Outline::Corners(p0) }
fn outline_variant_round(p0: f64) -> gusset_core::Outline { gusset_core::Outline::Round(p0) }
fn outline_traits_1(value: gusset_core::Outline) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq { value }

use gusset_core::Piece as _;
fn piece_field_start(value: gusset_core::Piece) { let _: *const f64 = &raw const value.start; }
fn piece_field_end(value: gusset_core::Piece) { let _: *const f64 = &raw const value.end; }
fn piece_field_polynomial(value: gusset_core::Piece) { let _: *const gusset_core::Polynomial = &raw const value.polynomial; }
fn piece_traits_1(value: gusset_core::Piece) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq { value }

use gusset_core::Polynomial as _;
fn polynomial_new(coefficients: &[f64]) -> gusset_core::Polynomial { <gusset_core::Polynomial>::new(coefficients) }
fn polynomial_through(points: &[(f64, f64,)]) -> gusset_core::Polynomial { <gusset_core::Polynomial>::through(points) }
fn polynomial_coefficients<'this>(this: &'this gusset_core::Polynomial) -> &'this [f64] { <gusset_core::Polynomial>::coefficients(this) }
fn polynomial_at(this: &gusset_core::Polynomial, x: f64) -> f64 { <gusset_core::Polynomial>::at(this, x) }
fn polynomial_derivative(this: &gusset_core::Polynomial) -> gusset_core::Polynomial { <gusset_core::Polynomial>::derivative(this) }
fn polynomial_integral(this: &gusset_core::Polynomial, start: f64) -> gusset_core::Polynomial { <gusset_core::Polynomial>::integral(this, start) }
fn polynomial_shifted(this: &gusset_core::Polynomial, shift: f64) -> gusset_core::Polynomial { <gusset_core::Polynomial>::shifted(this, shift) }
fn polynomial_roots(this: &gusset_core::Polynomial, end: f64) -> impl std::iter::Iterator<Item = f64> + use<> { <gusset_core::Polynomial>::roots(this, end) }
fn polynomial_traits_1(value: gusset_core::Polynomial) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default + std::cmp::PartialEq { value }
fn polynomial_traits_2<'any>(value: gusset_core::Polynomial) -> impl std::ops::Add<&'any gusset_core::Polynomial, Output = gusset_core::Polynomial> + std::ops::Sub<&'any gusset_core::Polynomial, Output = gusset_core::Polynomial> { value }
fn polynomial_traits_3<'any>(value: &'any gusset_core::Polynomial) -> impl std::ops::Mul<f64, Output = gusset_core::Polynomial> + std::ops::Mul<Output = gusset_core::Polynomial> { value }

use gusset_core::Properties as _;
fn properties_optional<'a>(this: &gusset_core::Properties<'a>, name: &str) -> std::option::Option<f64> { <gusset_core::Properties<'a>>::optional(this, name) }
fn properties_number<'a>(this: &gusset_core::Properties<'a>, name: &str) -> std::result::Result<f64, gusset_core::Diagnostic> { <gusset_core::Properties<'a>>::number(this, name) }
fn properties_measure<'a>(this: &gusset_core::Properties<'a>, name: &str, dimension: gusset_core::Dimension) -> std::result::Result<f64, gusset_core::Diagnostic> { <gusset_core::Properties<'a>>::measure(this, name, dimension) }
fn properties_ramp<'a>(this: &gusset_core::Properties<'a>, name: &str) -> std::result::Result<[f64; 2], gusset_core::Diagnostic> { <gusset_core::Properties<'a>>::ramp(this, name) }
fn properties_vector<'a>(this: &gusset_core::Properties<'a>, name: &str) -> std::result::Result<std::option::Option<gusset_core::vector::Vec3>, gusset_core::Diagnostic> { <gusset_core::Properties<'a>>::vector(this, name) }
fn properties_choice<'a>(this: &gusset_core::Properties<'a>, name: &str) -> std::option::Option<&'static str> { <gusset_core::Properties<'a>>::choice(this, name) }
fn properties_keyword<'a>(this: &gusset_core::Properties<'a>, name: &str) -> std::result::Result<usize, gusset_core::Diagnostic> { <gusset_core::Properties<'a>>::keyword(this, name) }
fn properties_direction<'a>(this: &gusset_core::Properties<'a>, name: &str) -> std::option::Option<gusset_core::Direction> { <gusset_core::Properties<'a>>::direction(this, name) }
fn properties_directions<'a>(this: &gusset_core::Properties<'a>, name: &str) -> gusset_core::Directions { <gusset_core::Properties<'a>>::directions(this, name) }
fn properties_table<'a>(this: &gusset_core::Properties<'a>, name: &str) -> gusset_core::Properties<'a> { <gusset_core::Properties<'a>>::table(this, name) }
fn properties_section<'any>(this: &gusset_core::Properties<'any>) -> std::result::Result<gusset_core::Section, gusset_core::Diagnostic> { <gusset_core::Properties<'any>>::section(this) }
fn properties_traits_1<'a>(value: gusset_core::Properties<'a>) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug { value }

use gusset_core::Quantity as _;
fn quantity_field_name(value: gusset_core::Quantity) { let _: *const &'static str = &raw const value.name; }
fn quantity_field_dimension(value: gusset_core::Quantity) { let _: *const gusset_core::Dimension = &raw const value.dimension; }
fn quantity_field_summary(value: gusset_core::Quantity) { let _: *const &'static str = &raw const value.summary; }
const fn quantity_AXIAL() -> gusset_core::Quantity { <gusset_core::Quantity>::AXIAL }
const fn quantity_STRESS() -> gusset_core::Quantity { <gusset_core::Quantity>::STRESS }
const fn quantity_N() -> gusset_core::Quantity { <gusset_core::Quantity>::N }
const fn quantity_VY() -> gusset_core::Quantity { <gusset_core::Quantity>::VY }
const fn quantity_VZ() -> gusset_core::Quantity { <gusset_core::Quantity>::VZ }
const fn quantity_T() -> gusset_core::Quantity { <gusset_core::Quantity>::T }
const fn quantity_MY() -> gusset_core::Quantity { <gusset_core::Quantity>::MY }
const fn quantity_MZ() -> gusset_core::Quantity { <gusset_core::Quantity>::MZ }
const fn quantity_DX() -> gusset_core::Quantity { <gusset_core::Quantity>::DX }
const fn quantity_DY() -> gusset_core::Quantity { <gusset_core::Quantity>::DY }
const fn quantity_DZ() -> gusset_core::Quantity { <gusset_core::Quantity>::DZ }
const fn quantity_SIGMA() -> gusset_core::Quantity { <gusset_core::Quantity>::SIGMA }
const fn quantity_TAU() -> gusset_core::Quantity { <gusset_core::Quantity>::TAU }
const fn quantity_new(name: &'static str, dimension: gusset_core::Dimension, summary: &'static str) -> gusset_core::Quantity { <gusset_core::Quantity>::new(name, dimension, summary) }
fn quantity_traits_1(value: gusset_core::Quantity) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq { value }

use gusset_core::Recovery as _;
fn recovery_value(this: &mut gusset_core::Recovery, quantity: gusset_core::Quantity, value: f64) { <gusset_core::Recovery>::value(this, quantity, value) }
fn recovery_end_motion(this: &mut gusset_core::Recovery, node: usize, direction: gusset_core::Direction, motion: f64) { <gusset_core::Recovery>::end_motion(this, node, direction, motion) }
fn recovery_diagram<'this>(this: &'this mut gusset_core::Recovery, quantity: gusset_core::Quantity) -> &'this mut gusset_core::Diagram { <gusset_core::Recovery>::diagram(this, quantity) }
fn recovery_extremes<'this>(this: &'this mut gusset_core::Recovery, quantity: gusset_core::Quantity) -> &'this mut gusset_core::Extremes { <gusset_core::Recovery>::extremes(this, quantity) }
fn recovery_traits_1(value: gusset_core::Recovery) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default { value }

use gusset_core::Reduction as _;
fn reduction_free(this: &gusset_core::Reduction) -> std::ops::Range<usize> { <gusset_core::Reduction>::free(this) }
fn reduction_restrained(this: &gusset_core::Reduction) -> std::ops::Range<usize> { <gusset_core::Reduction>::restrained(this) }
fn reduction_held(this: &gusset_core::Reduction) -> std::ops::Range<usize> { <gusset_core::Reduction>::held(this) }
fn reduction_coordinate(this: &gusset_core::Reduction, index: usize) -> gusset_core::Coordinate { <gusset_core::Reduction>::coordinate(this, index) }
fn reduction_terms(this: &gusset_core::Reduction, node: gusset_core::Node<'_>, direction: gusset_core::Direction) -> impl std::iter::Iterator<Item = (usize, f64,)> { <gusset_core::Reduction>::terms(this, node, direction) }
fn reduction_traits_1(value: gusset_core::Reduction) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe { value }

use gusset_core::Registry as _;
fn registry_linked() -> std::result::Result<gusset_core::Registry, gusset_core::Error> { <gusset_core::Registry>::linked() }
fn registry_kinds(this: &gusset_core::Registry) -> impl std::iter::ExactSizeIterator<Item = &'static gusset_core::Kind> + std::clone::Clone { <gusset_core::Registry>::kinds(this) }
fn registry_kind(this: &gusset_core::Registry, name: &str) -> std::result::Result<&'static gusset_core::Kind, gusset_core::Diagnostic> { <gusset_core::Registry>::kind(this, name) }
fn registry_load_types(this: &gusset_core::Registry) -> impl std::iter::Iterator<Item = &'static gusset_core::LoadType> + std::clone::Clone { <gusset_core::Registry>::load_types(this) }
fn registry_traits_1(value: gusset_core::Registry) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug { value }

use gusset_core::Response as _;
fn response_name<'s>(this: gusset_core::Response<'s>) -> &'s str { <gusset_core::Response<'s>>::name(this) }
fn response_is_combination<'s>(this: gusset_core::Response<'s>) -> bool { <gusset_core::Response<'s>>::is_combination(this) }
fn response_solution<'s>(this: gusset_core::Response<'s>) -> &'s gusset_core::Solution<'s> { <gusset_core::Response<'s>>::solution(this) }
fn response_factors<'s>(this: gusset_core::Response<'s>) -> &'s [(usize, f64,)] { <gusset_core::Response<'s>>::factors(this) }
fn response_factor<'s>(this: gusset_core::Response<'s>, case: usize) -> std::option::Option<f64> { <gusset_core::Response<'s>>::factor(this, case) }
fn response_displacement<'s>(this: gusset_core::Response<'s>, node: gusset_core::Node<'_>) -> [f64; 6] { <gusset_core::Response<'s>>::displacement(this, node) }
fn response_reaction<'s>(this: gusset_core::Response<'s>, node: gusset_core::Node<'_>) -> [f64; 6] { <gusset_core::Response<'s>>::reaction(this, node) }
fn response_equilibrium<'s>(this: gusset_core::Response<'s>) -> gusset_core::Equilibrium { <gusset_core::Response<'s>>::equilibrium(this) }
fn response_work<'s>(this: gusset_core::Response<'s>) -> std::option::Option<f64> { <gusset_core::Response<'s>>::work(this) }
fn response_round_off<'s>(this: gusset_core::Response<'s>, dimension: gusset_core::Dimension) -> f64 { <gusset_core::Response<'s>>::round_off(this, dimension) }
fn response_element<'s>(this: gusset_core::Response<'s>, element: gusset_core::ElementRef<'_>) -> gusset_core::ElementResult { <gusset_core::Response<'s>>::element(this, element) }
fn response_recover<'s>(this: gusset_core::Response<'s>, element: gusset_core::ElementRef<'_>, result: &mut gusset_core::ElementResult) { <gusset_core::Response<'s>>::recover(this, element, result) }
fn response_traits_1<'s>(value: gusset_core::Response<'s>) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::marker::Copy + std::fmt::Debug { value }

use gusset_core::Section as _;
fn section_field_area(value: gusset_core::Section) { let _: *const std::option::Option<f64> = &raw const value.area; }
fn section_field_inertia(value: gusset_core::Section) { let _: *const [std::option::Option<f64>; 2] = &raw const value.inertia; }
fn section_field_torsion(value: gusset_core::Section) { let _: *const std::option::Option<f64> = &raw const value.torsion; }
fn section_field_shear_area(value: gusset_core::Section) { let _: *const [std::option::Option<f64>; 2] = &raw const value.shear_area; }
fn section_field_outline(value: gusset_core::Section) { let _: *const gusset_core::Outline = &raw const value.outline; }
fn section_field_shear_flow(value: gusset_core::Section) { let _: *const std::option::Option<[f64; 2]> = &raw const value.shear_flow; }
fn section_rectangle(b: f64, h: f64) -> gusset_core::Section { <gusset_core::Section>::rectangle(b, h) }
fn section_circle(d: f64) -> gusset_core::Section { <gusset_core::Section>::circle(d) }
fn section_traits_1(value: gusset_core::Section) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::default::Default { value }

use gusset_core::Solution as _;
fn solution_model<'m>(this: &gusset_core::Solution<'m>) -> &'m gusset_core::Model { <gusset_core::Solution<'m>>::model(this) }
fn solution_cases<'m, 'this>(this: &'this gusset_core::Solution<'m>) -> impl std::iter::ExactSizeIterator<Item = gusset_core::Response<'this>> + std::clone::Clone { <gusset_core::Solution<'m>>::cases(this) }
fn solution_combinations<'m, 'this>(this: &'this gusset_core::Solution<'m>) -> impl std::iter::ExactSizeIterator<Item = gusset_core::Response<'this>> + std::clone::Clone { <gusset_core::Solution<'m>>::combinations(this) }
fn solution_responses<'m, 'this>(this: &'this gusset_core::Solution<'m>) -> impl std::iter::Iterator<Item = gusset_core::Response<'this>> + std::clone::Clone { <gusset_core::Solution<'m>>::responses(this) }
fn solution_case<'m, 'this>(this: &'this gusset_core::Solution<'m>, name: &str) -> std::result::Result<gusset_core::Response<'this>, gusset_core::Diagnostic> { <gusset_core::Solution<'m>>::case(this, name) }
fn solution_warnings<'m, 'this>(this: &'this gusset_core::Solution<'m>) -> &'this [gusset_core::Diagnostic] { <gusset_core::Solution<'m>>::warnings(this) }
fn solution_statistics<'m, 'this>(this: &'this gusset_core::Solution<'m>) -> &'this gusset_core::Statistics { <gusset_core::Solution<'m>>::statistics(this) }
fn solution_reduction<'m, 'this>(this: &'this gusset_core::Solution<'m>) -> &'this gusset_core::Reduction { <gusset_core::Solution<'m>>::reduction(this) }
fn solution_traits_1<'m>(value: gusset_core::Solution<'m>) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin { value }
fn solution_traits_2<'any>(value: gusset_core::Solution<'any>) -> impl std::fmt::Debug { value }

use gusset_core::Space as _;
fn space_variant_line() -> gusset_core::Space { gusset_core::Space::Line }
fn space_variant_plane() -> gusset_core::Space { gusset_core::Space::Plane }
fn space_variant_spatial() -> gusset_core::Space { gusset_core::Space::Spatial }
fn space_is_exhaustive(value: gusset_core::Space) { match value { gusset_core::Space::Line { .. } | gusset_core::Space::Plane { .. } | gusset_core::Space::Spatial { .. } => {} } }
const fn space_coordinates(this: gusset_core::Space) -> usize { <gusset_core::Space>::coordinates(this) }
const fn space_is_plane(this: gusset_core::Space) -> bool { <gusset_core::Space>::is_plane(this) }
const fn space_directions(this: gusset_core::Space) -> gusset_core::Directions { <gusset_core::Space>::directions(this) }
fn space_translations(this: gusset_core::Space) -> gusset_core::Directions { <gusset_core::Space>::translations(this) }
fn space_traits_1(value: gusset_core::Space) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq { value }

use gusset_core::State as _;
fn state_displacements<'a>(this: &gusset_core::State<'a>) -> &'a [f64] { <gusset_core::State<'a>>::displacements(this) }
fn state_end_forces<'a>(this: &gusset_core::State<'a>) -> &'a [f64] { <gusset_core::State<'a>>::end_forces(this) }
fn state_loads<'a>(this: &gusset_core::State<'a>) -> impl std::iter::Iterator<Item = (&'a gusset_core::ElementLoad, f64,)> + std::clone::Clone + use<'a> { <gusset_core::State<'a>>::loads(this) }
fn state_loads_of_all_cases<'a>(this: &gusset_core::State<'a>) -> impl std::iter::Iterator<Item = &'a gusset_core::ElementLoad> + use<'a> { <gusset_core::State<'a>>::loads_of_all_cases(this) }
fn state_wants_diagrams<'a>(this: &gusset_core::State<'a>) -> bool { <gusset_core::State<'a>>::wants_diagrams(this) }
fn state_traits_1<'a>(value: gusset_core::State<'a>) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::marker::Copy + std::fmt::Debug { value }

use gusset_core::Statistics as _;
fn statistics_field_solver(value: gusset_core::Statistics) { let _: *const &'static str = &raw const value.solver; }
fn statistics_field_unknowns(value: gusset_core::Statistics) { let _: *const usize = &raw const value.unknowns; }
fn statistics_field_iterations(value: gusset_core::Statistics) { let _: *const usize = &raw const value.iterations; }
fn statistics_field_residual(value: gusset_core::Statistics) { let _: *const f64 = &raw const value.residual; }
fn statistics_field_error(value: gusset_core::Statistics) { let _: *const f64 = &raw const value.error; }
fn statistics_field_indeterminacy(value: gusset_core::Statistics) { let _: *const usize = &raw const value.indeterminacy; }
fn statistics_field_timings(value: gusset_core::Statistics) { let _: *const std::vec::Vec<(&'static str, std::time::Duration,)> = &raw const value.timings; }
fn statistics_traits_1(value: gusset_core::Statistics) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug { value }

use gusset_core::Step as _;
fn step_variant_key(p0: std::string::String) -> gusset_core::Step { gusset_core::Step::Key(p0) }
fn step_variant_index(p0: usize) -> gusset_core::Step { gusset_core::Step::Index(p0) }
fn step_is_exhaustive(value: gusset_core::Step) { match value { gusset_core::Step::Key { .. } | gusset_core::Step::Index { .. } => {} } }
fn step_traits_1(value: gusset_core::Step) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::convert::From<usize> { value }
fn step_traits_2<'any>(value: gusset_core::Step) -> impl std::convert::From<&'any str> { value }

use gusset_core::Support as _;
fn support_field_node(value: gusset_core::Support) { let _: *const usize = &raw const value.node; }
fn support_field_fixed(value: gusset_core::Support) { let _: *const gusset_core::Directions = &raw const value.fixed; }
fn support_field_springs(value: gusset_core::Support) { let _: *const [f64; 6] = &raw const value.springs; }
fn support_field_axes(value: gusset_core::Support) { let _: *const std::option::Option<gusset_core::vector::Axes> = &raw const value.axes; }
fn support_sprung(this: &gusset_core::Support) -> gusset_core::Directions { <gusset_core::Support>::sprung(this) }
fn support_along(this: &gusset_core::Support, direction: gusset_core::Direction) -> [f64; 6] { <gusset_core::Support>::along(this, direction) }
fn support_to_global(this: &gusset_core::Support, local: [f64; 6]) -> [f64; 6] { <gusset_core::Support>::to_global(this, local) }
fn support_traits_1(value: gusset_core::Support) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq { value }

use gusset_core::Term as _;
fn term_field_label(value: gusset_core::Term) { let _: *const &'static str = &raw const value.label; }
fn term_field_dimension(value: gusset_core::Term) { let _: *const gusset_core::Dimension = &raw const value.dimension; }
fn term_field_value(value: gusset_core::Term) { let _: *const f64 = &raw const value.value; }
const fn term_new(label: &'static str, dimension: gusset_core::Dimension, value: f64) -> gusset_core::Term { <gusset_core::Term>::new(label, dimension, value) }
fn term_traits_1(value: gusset_core::Term) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq { value }

use gusset_core::Tie as _;
fn tie_variant_rigid() -> gusset_core::Tie { gusset_core::Tie::Rigid }
fn tie_variant_diaphragm() -> gusset_core::Tie { gusset_core::Tie::Diaphragm }
fn tie_variant_equal(p0: gusset_core::Directions) -> gusset_core::Tie { gusset_core::Tie::Equal(p0) }
fn tie_traits_1(value: gusset_core::Tie) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq { value }

use gusset_core::Units as _;
fn units_length(this: &gusset_core::Units) -> &'static str { <gusset_core::Units>::length(this) }
fn units_force(this: &gusset_core::Units) -> &'static str { <gusset_core::Units>::force(this) }
fn units_temperature(this: &gusset_core::Units) -> std::option::Option<&'static str> { <gusset_core::Units>::temperature(this) }
fn units_label(this: &gusset_core::Units, dimension: gusset_core::Dimension) -> std::string::String { <gusset_core::Units>::label(this, dimension) }
fn units_traits_1(value: gusset_core::Units) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq { value }

use gusset_core::Value as _;
fn value_variant_integer<'a>(p0: i64) -> gusset_core::Value<'a> { gusset_core::Value::Integer(p0) }
fn value_variant_number<'a>(p0: f64) -> gusset_core::Value<'a> { gusset_core::Value::Number(p0) }
fn value_variant_text<'a>(p0: std::borrow::Cow<'a, str>) -> gusset_core::Value<'a> { gusset_core::Value::Text(p0) }
fn value_variant_boolean<'a>(p0: bool) -> gusset_core::Value<'a> { gusset_core::Value::Boolean(p0) }
fn value_variant_null<'a>() -> gusset_core::Value<'a> { gusset_core::Value::Null }
fn value_variant_list<'a>(p0: std::vec::Vec<gusset_core::Value<'a>>) -> gusset_core::Value<'a> { gusset_core::Value::List(p0) }
fn value_variant_table<'a>(p0: std::vec::Vec<(std::borrow::Cow<'a, str>, gusset_core::Value<'a>,)>) -> gusset_core::Value<'a> { gusset_core::Value::Table(p0) }
fn value_get<'a, 'this>(this: &'this gusset_core::Value<'a>, key: &str) -> std::option::Option<&'this gusset_core::Value<'a>> { <gusset_core::Value<'a>>::get(this, key) }
fn value_traits_1<'a>(value: gusset_core::Value<'a>) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::convert::From<&'a str> + std::convert::From<&'a std::string::String> { value }
fn value_traits_2<'any>(value: gusset_core::Value<'any>) -> impl std::convert::From<f64> + std::convert::From<i32> + std::convert::From<u32> + std::convert::From<i64> + std::convert::From<u64> + std::convert::From<usize> + std::convert::From<std::string::String> { value }
fn value_traits_3<'a, T: std::convert::Into<gusset_core::Value<'a>>, const N: usize>(value: gusset_core::Value<'a>) -> impl std::convert::From<[T; N]> { value }
fn value_traits_4<'a, T: std::convert::Into<gusset_core::Value<'a>>>(value: gusset_core::Value<'a>) -> impl std::convert::From<std::vec::Vec<T>> { value }

use gusset_core::keys as _;

use gusset_core::keys::CONSTRAINT as _;
const _: &[gusset_core::Key] = gusset_core::keys::CONSTRAINT;

use gusset_core::keys::FORCES as _;
const _: &[gusset_core::Key] = gusset_core::keys::FORCES;

use gusset_core::keys::MATERIAL as _;
const _: &[gusset_core::Key] = gusset_core::keys::MATERIAL;

use gusset_core::keys::SECTION as _;
const _: &[gusset_core::Key] = gusset_core::keys::SECTION;

use gusset_core::keys::SETTLEMENTS as _;
const _: &[gusset_core::Key] = gusset_core::keys::SETTLEMENTS;

use gusset_core::keys::SPRINGS as _;
const _: &[gusset_core::Key] = gusset_core::keys::SPRINGS;

use gusset_core::keys::SUPPORT as _;
const _: &[gusset_core::Key] = gusset_core::keys::SUPPORT;

use gusset_core::keys::SUPPORT_WORDS as _;
const _: &[&str] = gusset_core::keys::SUPPORT_WORDS;

use gusset_core::limits as _;

use gusset_core::limits::CASES as _;
const _: usize = gusset_core::limits::CASES;

use gusset_core::limits::ELEMENTS as _;
const _: usize = gusset_core::limits::ELEMENTS;

use gusset_core::limits::FAULTS as _;
const _: usize = gusset_core::limits::FAULTS;

use gusset_core::limits::LARGEST_NUMBER as _;
const _: f64 = gusset_core::limits::LARGEST_NUMBER;

use gusset_core::limits::NODES as _;
const _: usize = gusset_core::limits::NODES;

use gusset_core::limits::SMALLEST_PROPERTY as _;
const _: f64 = gusset_core::limits::SMALLEST_PROPERTY;

use gusset_core::limits::require_memory as _;
fn limits_require_memory(what: &'static str, bytes: u64) -> std::result::Result<(), gusset_core::Diagnostic> { gusset_core::limits::require_memory(what, bytes) }

use gusset_core::register as _;

use gusset_core::table as _;

use gusset_core::vector as _;

use gusset_core::vector::Axes as _;
fn vector_axes_literal(p0: [gusset_core::vector::Vec3; 3]) -> gusset_core::vector::Axes { gusset_core::vector::Axes(p0) }
fn vector_axes_field_0(value: gusset_core::vector::Axes) { let _: *const [gusset_core::vector::Vec3; 3] = &raw const value.0; }
const fn vector_axes_GLOBAL() -> gusset_core::vector::Axes { <gusset_core::vector::Axes>::GLOBAL }
fn vector_axes_in_plane(x: gusset_core::vector::Vec3) -> gusset_core::vector::Axes { <gusset_core::vector::Axes>::in_plane(x) }
fn vector_axes_toward(x: gusset_core::vector::Vec3, reference: gusset_core::vector::Vec3) -> std::option::Option<gusset_core::vector::Axes> { <gusset_core::vector::Axes>::toward(x, reference) }
fn vector_axes_turned(this: gusset_core::vector::Axes, axis: usize, degrees: f64) -> gusset_core::vector::Axes { <gusset_core::vector::Axes>::turned(this, axis, degrees) }
fn vector_axes_to_local(this: &gusset_core::vector::Axes, global: gusset_core::vector::Vec3) -> gusset_core::vector::Vec3 { <gusset_core::vector::Axes>::to_local(this, global) }
fn vector_axes_to_global(this: &gusset_core::vector::Axes, local: gusset_core::vector::Vec3) -> gusset_core::vector::Vec3 { <gusset_core::vector::Axes>::to_global(this, local) }
fn vector_axes_traits_1(value: gusset_core::vector::Axes) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq { value }

use gusset_core::vector::Vec3 as _;
fn vector_vec3(value: gusset_core::vector::Vec3) -> [f64; 3] { value }

use gusset_core::vector::add as _;
fn vector_add(a: gusset_core::vector::Vec3, b: gusset_core::vector::Vec3) -> gusset_core::vector::Vec3 { gusset_core::vector::add(a, b) }

use gusset_core::vector::bounds as _;
fn vector_bounds(points: impl std::iter::IntoIterator<Item = gusset_core::vector::Vec3>) -> (gusset_core::vector::Vec3, gusset_core::vector::Vec3,) { gusset_core::vector::bounds(points) }

use gusset_core::vector::cross as _;
fn vector_cross(a: gusset_core::vector::Vec3, b: gusset_core::vector::Vec3) -> gusset_core::vector::Vec3 { gusset_core::vector::cross(a, b) }

use gusset_core::vector::dot as _;
fn vector_dot(a: gusset_core::vector::Vec3, b: gusset_core::vector::Vec3) -> f64 { gusset_core::vector::dot(a, b) }

use gusset_core::vector::join as _;
fn vector_join(along: gusset_core::vector::Vec3, about: gusset_core::vector::Vec3) -> [f64; 6] { gusset_core::vector::join(along, about) }

use gusset_core::vector::norm as _;
fn vector_norm(a: gusset_core::vector::Vec3) -> f64 { gusset_core::vector::norm(a) }

use gusset_core::vector::scale as _;
fn vector_scale(a: gusset_core::vector::Vec3, factor: f64) -> gusset_core::vector::Vec3 { gusset_core::vector::scale(a, factor) }

use gusset_core::vector::split as _;
fn vector_split(six: [f64; 6]) -> (gusset_core::vector::Vec3, gusset_core::vector::Vec3,) { gusset_core::vector::split(six) }

use gusset_core::vector::sub as _;
fn vector_sub(a: gusset_core::vector::Vec3, b: gusset_core::vector::Vec3) -> gusset_core::vector::Vec3 { gusset_core::vector::sub(a, b) }

use gusset_core::vector::unit as _;
fn vector_unit(axis: usize) -> gusset_core::vector::Vec3 { gusset_core::vector::unit(axis) }
