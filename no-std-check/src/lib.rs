//! Simulates, estimates and projects on every sieve without `std`, in both precisions.
#![no_std]

extern crate alloc;

use alloc::{sync::Arc, vec::Vec};
use core::alloc::{GlobalAlloc, Layout};

use pickands_core::{
    BernsteinSieve, DependenceFunction, Margins, PilotEstimator, Projector, Real, Sample,
    SpectralSieve, StandardPilot, Ties,
};
use pickands_models::{Model, Sampler};
use pickands_solvers::{GoldfarbIdnani, Nnls};
use rand_xoshiro::{Xoshiro256PlusPlus, rand_core::SeedableRng};

fn theta<T: Real>(seed: u64) -> Option<T> {
    let model = Model::logistic(3, T::of(0.5)).ok()?;
    let draws = model.sample(&mut Xoshiro256PlusPlus::seed_from_u64(seed), 100).ok()?;
    let rows: Vec<&[T]> = draws.chunks(3).collect();
    let sample = Sample::from_rows(&rows, Margins::Ranks, Ties::Average).ok()?;
    let pilot = StandardPilot::Madogram.estimate(&sample).ok()?;
    let spectral = SpectralSieve::new(&SpectralSieve::atoms_for(&sample).ok()?, T::zero()).ok()?;
    let projectors = [
        Projector::new(Arc::new(BernsteinSieve::new(3, 6).ok()?), &GoldfarbIdnani::default())
            .ok()?,
        Projector::new(Arc::new(spectral), &Nnls::default()).ok()?,
    ];
    projectors
        .iter()
        .map(|projector| Some(projector.project(&pilot).ok()?.function.extremal_coefficient()))
        .sum()
}

#[unsafe(no_mangle)]
pub extern "C" fn both_precisions_fit(seed: u64) -> bool {
    theta::<f32>(seed).is_some() && theta::<f64>(seed).is_some()
}

#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}

/// The crate is only checked, never run.
struct NoMemory;

// SAFETY: a null pointer is how an allocator says that it has no memory.
unsafe impl GlobalAlloc for NoMemory {
    unsafe fn alloc(&self, _: Layout) -> *mut u8 {
        core::ptr::null_mut()
    }

    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
}

#[global_allocator]
static ALLOCATOR: NoMemory = NoMemory;
