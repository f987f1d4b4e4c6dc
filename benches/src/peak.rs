//! The arithmetic peak of one core, measured with the instruction set that the kernels use.

use std::hint::black_box;

use pulp::{Arch, Simd, WithSimd};

const ROUNDS: usize = 5_000_000;
/// Enough independent chains to hide each operation's latency, and few enough to stay in registers.
const CHAINS: usize = 12;

/// Fused multiply-adds a second on one core, in `f64`. Each is two floating-point operations.
pub fn peak_operations() -> f64 {
    let (seconds, count) = crate::best_time(10, 1, || Arch::new().dispatch(MultiplyAdds));
    count as f64 / seconds
}

struct MultiplyAdds;

impl WithSimd for MultiplyAdds {
    type Output = usize;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> usize {
        let (factor, term) = black_box((simd.splat_f64s(0.5), simd.splat_f64s(1.0)));
        let mut chains = black_box([term; CHAINS]);
        for _ in 0..ROUNDS {
            for chain in &mut chains {
                *chain = simd.mul_add_e_f64s(*chain, factor, term);
            }
        }
        black_box(chains);
        ROUNDS * CHAINS * S::F64_LANES
    }
}
