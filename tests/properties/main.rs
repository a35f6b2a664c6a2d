//! Seeded property tests. A failure names its seed, and every run draws the same models.

mod envelopes;
mod inextensible;
mod invariance;
mod joints;
mod mutation;
mod plan;
mod python;
mod symbols;
mod transform;
mod trusses;
mod writing;
