//! The model, the [`Element`] trait and the analyses of Gusset.
//!
//! Data flows one way: a [`ModelBuilder`] checks values and makes a [`Model`]; an [`Analysis`]
//! turns that into a [`Solution`], whose [`Response`]s give displacements, reactions and
//! [`ElementResult`]s, or finds its [`Buckling`] loads or [`NaturalModes`]. This crate names no kind of element: `gusset-elements` has the built-in
//! ones and a first example, and any crate can [`register!`] more.
//!
//! The private modules are layers, and each imports only those before it: `numerics`, `diagnostic`,
//! `units`, `input`, `element`, `model`, `system`, `results`, `checks`, `statics`, `eigenproblem`,
//! `stability`, `dynamics`, `periodic`, `analysis`, `conformance`.

mod analysis;
mod checks;
mod conformance;
mod diagnostic;
mod direction;
mod dynamics;
mod eigenproblem;
mod element;
mod input;
pub mod limits;
mod model;
mod numerics;
mod periodic;
mod results;
mod stability;
mod statics;
mod system;
#[cfg(test)]
mod testing;
mod units;
pub mod vector;

pub use analysis::Analysis;
pub use conformance::Conformance;
pub use diagnostic::{Diagnostic, Error, Failure, Step};
pub use direction::{Direction, Directions, Space};
pub use dynamics::modes::{NaturalMode, NaturalModes};
pub use element::body::{Body, Curve, Line, Station};
pub use element::diagram::{Diagram, Extremes, Piece};
pub use element::formulas::{EndFormula, LoadFormulas};
#[doc(hidden)]
pub use element::interior;
pub use element::kind::{Kind, Quantity};
pub use element::load::{CustomLoad, ElementLoad, LoadAxes, LoadType, PerLength};
pub use element::matrix::ElementMatrix;
pub use element::portion::{Joint, Segment};
pub use element::recovery::{Recovery, State};
pub use element::registry::{Registration, Registry};
pub use element::{Acts, Element, Inextensibility, Input, Term};
pub use gusset_solver::{Allocator, Method};
pub use input::catalogue;
pub use input::key::{Form, Key};
pub use input::keys;
pub use input::parameters::{Symbol, TypedNumber};
pub use input::properties::Properties;
pub use input::rigidity::Rigidities;
pub use input::section::{Outline, Section};
pub use input::setting::Setting;
pub use input::value::Value;
#[doc(hidden)]
pub use inventory as __inventory;
pub use model::build::ModelBuilder;
pub use model::build::parameters::Substitution;
pub use model::handles::{ElementRef, Node};
pub use model::loading::{Action, Combination, Load, NamedEnvelope};
pub use model::mass::{MassModel, NodalMass};
pub use model::restraint::{Constraint, Support, Tie};
pub use model::spans::Span;
pub use model::spectrum::{ModalCombination, Spectrum};
pub use model::storeys::Storey;
pub use model::{Group, Model};
pub use numerics::matrix::Matrix;
pub use numerics::polynomial::Polynomial;
pub use periodic::cell::{Image, Strut, UnitCell};
pub use periodic::elasticity::Elasticity;
pub use periodic::extremes::DirectionalModulus;
pub use periodic::homogenise::Homogenised;
pub use results::drift::StoreyDrift;
pub use results::element::{ElementResult, EndForce};
pub use results::envelope::Envelope;
pub use results::filter::ResultFilter;
pub use results::peak::{SpectrumMode, SpectrumResponse};
pub use results::place::Place;
pub use results::range::{Bound, ResultGroup, ResultPart, ResultRange};
pub use results::range_reader::RangeReader;
pub use results::response::{Equilibrium, Response};
pub use results::{Solution, Statistics};
pub use stability::buckling::{Buckling, BucklingLoad, BucklingMode, EffectiveLength};
pub use statics::equations::Equations;
pub use system::numbering::{Coordinate, Reduction};
pub use units::expression::{Expression, Function, Operator};
pub use units::{Dimension, Units};
