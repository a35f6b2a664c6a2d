//! Periodic lattices, and the elastic material that they amount to.
//!
//! | Step | Gives |
//! |---|---|
//! | [`basis`] | Coordinates in units of the lattice vectors |
//! | [`sites`], [`struts`] | The nodes and the elements of a [`cell`], with copies counted once |
//! | [`checks`] | What a cell cannot have, and what is ignored |
//! | [`network`], [`relaxation`] | The cell's equations, and its state of least energy under a strain |
//! | [`homogenise`] | The principal strains of the material, each with its stiffness |
//! | [`elasticity`], [`extremes`] | The stiffness matrix and the engineering constants |

mod basis;
pub(crate) mod cell;
mod checks;
pub(crate) mod elasticity;
pub(crate) mod extremes;
pub(crate) mod homogenise;
mod network;
mod relaxation;
mod sites;
mod struts;
mod tensor;
