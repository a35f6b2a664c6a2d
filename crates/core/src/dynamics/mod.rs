//! Free vibration, and the response to a spectrum.
//!
//! | | |
//! |---|---|
//! | [`vibration`] | K·φ = ω²·M·φ, with each mode's forces and participation |
//! | [`beds`] | What members on beds add to those forces |
//! | [`modes`] | The natural modes, as users get them |
//! | [`spectra`] | How much each mode responds to a spectrum, and how the modes correlate |

mod beds;
pub(crate) mod modes;
pub(crate) mod spectra;
mod vibration;
