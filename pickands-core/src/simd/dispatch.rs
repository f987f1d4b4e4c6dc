//! Which vector instructions may run.

use core::sync::atomic::{AtomicBool, Ordering};

use pulp::Arch;

static IS_ENABLED: AtomicBool = AtomicBool::new(true);

/// Turns this crate's vector kernels on or off for the whole program. Results differ only in their
/// last digits.
///
/// They are on at the start. With the `std` feature they use the widest instructions that both the
/// processor and the system allow. Without it nobody can ask the system, so they use only those
/// that the build names, as in `-C target-feature=+avx2,+fma`.
pub fn set_simd(is_enabled: bool) {
    IS_ENABLED.store(is_enabled, Ordering::Relaxed);
}

#[inline]
pub(crate) fn arch() -> Arch {
    if IS_ENABLED.load(Ordering::Relaxed) { allowed() } else { Arch::Scalar }
}

#[inline]
fn allowed() -> Arch {
    if cfg!(any(feature = "std", target_feature = "avx512f", target_feature = "neon")) {
        return Arch::new();
    }
    #[cfg(all(target_feature = "avx2", target_feature = "fma"))]
    if let Some(simd) = pulp::x86::V3::try_new() {
        return Arch::V3(simd);
    }
    Arch::Scalar
}

/// Runs `work` compiled for the vector instructions in use. Only what is inlined into it gains.
#[inline(always)]
pub fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    arch().dispatch(work)
}

/// Whether vector instructions are in use.
pub fn uses_simd() -> bool {
    !matches!(arch(), Arch::Scalar)
}
