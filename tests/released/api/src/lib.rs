//! Uses every public item of each release, as the code of its users may.
//!
//! An error in this crate is a break of a released API. Mend the API, and leave these files alone.
//! Nothing here is ever run.

#![allow(dead_code, deprecated, non_snake_case, unused_imports, clippy::all)]

#[rustfmt::skip]
mod v0_1 {
    mod cli;
    mod core;
    mod elements;
    mod io;
    mod report;
    mod solver;

    // What rustdoc's JSON does not describe: the macros' syntax, and the crates that define
    // re-exported items.
    gusset_core::register!(gusset_elements::Truss);
    fn table() -> gusset_core::Value<'static> { gusset_core::table! { kind: "truss", nodes: [1, 2], E: 2e11, } }
    fn allocator(value: gusset_core::Allocator) -> gusset_solver::Allocator { value }
    fn method(value: gusset_core::Method) -> gusset_solver::Method { value }
}
