//! Seeded property tests. A failure names its seed, and every run draws the same models.

mod deformed;
mod envelopes;
mod inextensible;
mod invariance;
mod joints;
mod mutation;
mod one_way;
mod patterns;
mod plan;
mod python;
mod symbols;
mod transform;
mod trusses;
mod writing;
