//! The model, the [`Element`] trait and the linear static analysis of Gusset.
//!
//! Data flows one way: a [`ModelBuilder`] checks values and makes a [`Model`]; an [`Analysis`]
//! turns that into a [`Solution`], whose [`Response`]s give displacements, reactions and
//! [`ElementResult`]s. This crate names no kind of element: `gusset-elements` has the built-in
//! ones and a first example, and any crate can [`register!`] more.

mod analysis;
mod conformance;
mod diagnostic;
mod direction;
mod disjoint;
mod element;
mod input;
pub mod limits;
mod load;
mod matrix;
mod model;
mod polynomial;
mod results;
mod units;
pub mod vector;

pub use analysis::Analysis;
pub use analysis::equations::Equations;
pub use analysis::reduction::{Coordinate, Reduction};
pub use conformance::Conformance;
pub use diagnostic::{Diagnostic, Error, Failure, Step};
pub use direction::{Direction, Directions, Space};
pub use element::body::{Body, Line};
pub use element::kind::{Kind, Quantity};
pub use element::registry::{Registration, Registry};
pub use element::{Element, Input, Term};
pub use gusset_solver::{Allocator, Method};
pub use input::key::{Form, Key};
pub use input::keys;
pub use input::properties::Properties;
pub use input::section::{Outline, Section};
pub use input::value::Value;
#[doc(hidden)]
pub use inventory as __inventory;
pub use load::{Action, CustomLoad, ElementLoad, Load, LoadAxes, LoadType};
pub use matrix::Matrix;
pub use model::Model;
pub use model::build::ModelBuilder;
pub use model::handles::{ElementRef, Node};
pub use model::loading::Combination;
pub use model::restraint::{Constraint, Support, Tie};
pub use polynomial::Polynomial;
pub use results::diagram::{Diagram, Extremes, Piece};
pub use results::envelope::Envelope;
pub use results::filter::ResultFilter;
pub use results::range::{Bound, ResultGroup, ResultPart, ResultRange};
pub use results::range_reader::RangeReader;
pub use results::recovery::{ElementResult, EndForce, Recovery, State};
pub use results::{Equilibrium, Response, Solution, Statistics};
pub use units::{Dimension, Units};
