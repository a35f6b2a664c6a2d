//! The API of `gusset_solver` 0.1.0. Written by record.py; do not edit.

use gusset_solver::Allocator as _;
fn allocator_literal() -> gusset_solver::Allocator { gusset_solver::Allocator }
fn allocator_traits_1(value: gusset_solver::Allocator) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::default::Default + std::alloc::GlobalAlloc { value }

use gusset_solver::Error as _;
fn error_variant_memory(what: &'static str, needed: u64, available: u64) -> gusset_solver::Error { gusset_solver::Error::Memory { what, needed, available } }
fn error_variant_no_convergence(iterations: usize, residual: f64) -> gusset_solver::Error { gusset_solver::Error::NoConvergence { iterations, residual } }
fn error_variant_unavailable(p0: &'static str) -> gusset_solver::Error { gusset_solver::Error::Unavailable(p0) }
fn error_variant_invalid(p0: &'static str) -> gusset_solver::Error { gusset_solver::Error::Invalid(p0) }
fn error_traits_1(value: gusset_solver::Error) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::error::Error + std::fmt::Display { value }

use gusset_solver::Matrix as _;
fn matrix(value: gusset_solver::Matrix) -> sprs::CsMatI<f64, u32, usize> { value }

use gusset_solver::Method as _;
fn method_variant_auto() -> gusset_solver::Method { gusset_solver::Method::Auto }
fn method_variant_sprs() -> gusset_solver::Method { gusset_solver::Method::Sprs }
fn method_variant_supernodal() -> gusset_solver::Method { gusset_solver::Method::Supernodal }
fn method_variant_multigrid() -> gusset_solver::Method { gusset_solver::Method::Multigrid }
fn method_traits_1(value: gusset_solver::Method) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::default::Default + std::cmp::PartialEq + std::cmp::Eq + std::hash::Hash { value }

use gusset_solver::Problem as _;
fn problem_literal<'a>(matrix: &'a gusset_solver::Matrix, blocks: &'a [u32], points: &'a [[f64; 3]], modes: &'a (dyn std::ops::Fn(usize) -> [f64; 6] + std::marker::Sync), right_hand_sides: usize, progress: &'a (dyn std::ops::Fn(&'static str, f64) + std::marker::Sync)) -> gusset_solver::Problem<'a> { gusset_solver::Problem { matrix, blocks, points, modes, right_hand_sides, progress } }
fn problem_field_matrix<'a>(value: gusset_solver::Problem<'a>) { let _: *const &'a gusset_solver::Matrix = &raw const value.matrix; }
fn problem_field_blocks<'a>(value: gusset_solver::Problem<'a>) { let _: *const &'a [u32] = &raw const value.blocks; }
fn problem_field_points<'a>(value: gusset_solver::Problem<'a>) { let _: *const &'a [[f64; 3]] = &raw const value.points; }
fn problem_field_modes<'a>(value: gusset_solver::Problem<'a>) { let _: *const &'a (dyn std::ops::Fn(usize) -> [f64; 6] + std::marker::Sync) = &raw const value.modes; }
fn problem_field_right_hand_sides<'a>(value: gusset_solver::Problem<'a>) { let _: *const usize = &raw const value.right_hand_sides; }
fn problem_field_progress<'a>(value: gusset_solver::Problem<'a>) { let _: *const &'a (dyn std::ops::Fn(&'static str, f64) + std::marker::Sync) = &raw const value.progress; }
fn problem_traits_1<'a>(value: gusset_solver::Problem<'a>) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::marker::Copy { value }

use gusset_solver::Solver as _;
struct LeastSolver(std::cell::Cell<()>);
impl gusset_solver::Solver for LeastSolver {
    fn name(self: &Self) -> &'static str { panic!() }
    fn factorise(self: &mut Self, _: &gusset_solver::Problem<'_>) -> std::result::Result<(), gusset_solver::Error> { panic!() }
    fn solve(self: &mut Self, _: &gusset_solver::Problem<'_>, _: &[f64], _: &mut [f64]) -> std::result::Result<usize, gusset_solver::Error> { panic!() }
}
struct WholeSolver(std::cell::Cell<()>);
impl gusset_solver::Solver for WholeSolver {
    fn name(self: &Self) -> &'static str { panic!() }
    fn factorise(self: &mut Self, _: &gusset_solver::Problem<'_>) -> std::result::Result<(), gusset_solver::Error> { panic!() }
    fn solve(self: &mut Self, _: &gusset_solver::Problem<'_>, _: &[f64], _: &mut [f64]) -> std::result::Result<usize, gusset_solver::Error> { panic!() }
}
fn solver_supertraits(value: impl gusset_solver::Solver) -> impl Sized + std::marker::Send { value }
fn solver_as_object(_: &dyn gusset_solver::Solver) {}

use gusset_solver::memory as _;

use gusset_solver::memory::require as _;
fn memory_require(what: &'static str, bytes: u64) -> std::result::Result<(), gusset_solver::Error> { gusset_solver::memory::require(what, bytes) }

use gusset_solver::memory::zeroed as _;
fn memory_zeroed(len: usize) -> std::vec::Vec<f64> { gusset_solver::memory::zeroed(len) }

use gusset_solver::plan as _;
fn plan(problem: &gusset_solver::Problem<'_>, method: gusset_solver::Method) -> std::result::Result<std::boxed::Box<dyn gusset_solver::Solver>, gusset_solver::Error> { gusset_solver::plan(problem, method) }
