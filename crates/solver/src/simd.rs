//! Code compiled for the vector instructions that the processor turns out to have.

/// Runs `$body` compiled for the best vector instructions that the processor has.
///
/// Only code inlined into the body gains, so what it calls is marked `#[inline(always)]`.
macro_rules! vectorised {
    ($body:expr) => {
        $crate::simd::dispatch(
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use vectorised;

/// The bound makes a closure `FnOnce` alone. Any other kind is called through a shim, which
/// would be compiled without the vector instructions.
#[inline(always)]
pub(crate) fn dispatch<R>(body: impl FnOnce() -> R) -> R {
    pulp::Arch::new().dispatch(body)
}
