//! What axial forces and one-way parts do to a structure.
//!
//! | | |
//! |---|---|
//! | [`one_way`] | First-order equilibrium with members that go slack and supports that lift off |
//! | [`reference`](mod@reference) | The first-order state that buckling and a preload start from |
//! | [`geometric`] | The geometric stiffness of a state |
//! | [`buckling`] | The factors on a load at which K + λ·G is singular |
//! | [`second_order`] | Equilibrium in the deformed position |

pub(crate) mod buckling;
pub(crate) mod geometric;
pub(crate) mod one_way;
pub(crate) mod reference;
pub(crate) mod second_order;
mod shape;
