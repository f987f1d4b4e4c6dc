use bytemuck::Pod;
use pulp::Simd;

/// pulp's operations under one name for both float types. Being unnameable, it also seals `Real`.
#[doc(hidden)]
pub trait Lanes: Pod {
    type Vector<S: Simd>: Pod;

    fn split<S: Simd>(values: &[Self]) -> (&[Self::Vector<S>], &[Self]);
    fn split_mut<S: Simd>(values: &mut [Self]) -> (&mut [Self::Vector<S>], &mut [Self]);
    fn splat<S: Simd>(simd: S, value: Self) -> Self::Vector<S>;
    fn lanes_add<S: Simd>(simd: S, a: Self::Vector<S>, b: Self::Vector<S>) -> Self::Vector<S>;
    fn lanes_mul<S: Simd>(simd: S, a: Self::Vector<S>, b: Self::Vector<S>) -> Self::Vector<S>;
    fn lanes_min<S: Simd>(simd: S, a: Self::Vector<S>, b: Self::Vector<S>) -> Self::Vector<S>;
    fn lanes_max<S: Simd>(simd: S, a: Self::Vector<S>, b: Self::Vector<S>) -> Self::Vector<S>;
    /// a b + c, fused where the machine can.
    fn lanes_mul_add<S: Simd>(
        simd: S,
        a: Self::Vector<S>,
        b: Self::Vector<S>,
        c: Self::Vector<S>,
    ) -> Self::Vector<S>;
    fn lanes_sum<S: Simd>(simd: S, a: Self::Vector<S>) -> Self;
    /// 2^(-x) for x >= -60. A result that would be tiny is raised to a tiny normal number.
    fn lanes_half_power<S: Simd>(simd: S, x: Self::Vector<S>) -> Self::Vector<S>;
    /// The largest x of [`lanes_reduce`](Self::lanes_reduce). It leaves room to scale the result
    /// without meeting slow subnormals.
    const LARGEST_HALVING: Self;
    /// A polynomial for 2^(-r) on [-1/2, 1/2], lowest coefficient first.
    const HALF_POWER_SERIES: &[f64];
    /// The r and the power of two whose product with 2^(-r) is 2^(-x).
    fn lanes_reduce<S: Simd>(simd: S, x: Self::Vector<S>) -> [Self::Vector<S>; 2];
    /// log2(x) for positive normal x.
    fn lanes_log2<S: Simd>(simd: S, x: Self::Vector<S>) -> Self::Vector<S>;
}

/// A polynomial for 2^(-r) on [-1/2, 1/2], lowest coefficient first: Taylor's series, with each
/// higher power replaced by the lower ones of its Chebyshev polynomial.
const fn half_power_series<const TERMS: usize>() -> [f64; TERMS] {
    let mut series = [1.0; 16];
    let mut order = 1;
    while order < series.len() {
        series[order] = -series[order - 1] * core::f64::consts::LN_2 / order as f64;
        order += 1;
    }
    while order > TERMS {
        order -= 1;
        let (mut term, mut step) = (series[order], 1);
        while 2 * step <= order {
            let power = order - 2 * step;
            term *= -(((power + 2) * (power + 1)) as f64) / (16 * step * (order - step)) as f64;
            series[power] -= term;
            step += 1;
        }
    }
    *series.first_chunk().unwrap()
}

macro_rules! implement_lanes {
    (
        $float:ident, $bits:ident, $vector:ident, exp_terms: $exp_terms:literal, log_terms: $log_terms:literal,
        $split:ident, $split_mut:ident, $splat:ident, $add:ident, $sub:ident, $mul:ident, $div:ident,
        $min:ident, $max:ident, $mul_add:ident, $sum:ident
    ) => {
        const _: () = {
            const FRACTION_BITS: u32 = $float::MANTISSA_DIGITS - 1;
            const BIAS: $float = ($float::MAX_EXP - 1) as $float;
            /// From here up, a float's lowest bits are its units.
            const WHOLE: $float = ((1 as $bits) << FRACTION_BITS) as $float;

            #[inline(always)]
            fn map_bits<V: Pod>(mut vector: V, map: impl Fn($bits) -> $bits) -> V {
                for lane in bytemuck::cast_slice_mut::<V, $bits>(core::slice::from_mut(&mut vector))
                {
                    *lane = map(*lane);
                }
                vector
            }

            impl Lanes for $float {
                type Vector<S: Simd> = S::$vector;

                #[inline(always)]
                fn split<S: Simd>(values: &[Self]) -> (&[S::$vector], &[Self]) {
                    S::$split(values)
                }
                #[inline(always)]
                fn split_mut<S: Simd>(values: &mut [Self]) -> (&mut [S::$vector], &mut [Self]) {
                    S::$split_mut(values)
                }
                #[inline(always)]
                fn splat<S: Simd>(simd: S, value: Self) -> S::$vector {
                    simd.$splat(value)
                }
                #[inline(always)]
                fn lanes_add<S: Simd>(simd: S, a: S::$vector, b: S::$vector) -> S::$vector {
                    simd.$add(a, b)
                }
                #[inline(always)]
                fn lanes_mul<S: Simd>(simd: S, a: S::$vector, b: S::$vector) -> S::$vector {
                    simd.$mul(a, b)
                }
                #[inline(always)]
                fn lanes_min<S: Simd>(simd: S, a: S::$vector, b: S::$vector) -> S::$vector {
                    simd.$min(a, b)
                }
                #[inline(always)]
                fn lanes_max<S: Simd>(simd: S, a: S::$vector, b: S::$vector) -> S::$vector {
                    simd.$max(a, b)
                }
                #[inline(always)]
                fn lanes_mul_add<S: Simd>(
                    simd: S,
                    a: S::$vector,
                    b: S::$vector,
                    c: S::$vector,
                ) -> S::$vector {
                    simd.$mul_add(a, b, c)
                }
                #[inline(always)]
                fn lanes_sum<S: Simd>(simd: S, a: S::$vector) -> Self {
                    simd.$sum(a)
                }

                const LARGEST_HALVING: Self = BIAS - 32.0;
                const HALF_POWER_SERIES: &[f64] = &half_power_series::<$exp_terms>();

                #[inline(always)]
                fn lanes_reduce<S: Simd>(simd: S, x: S::$vector) -> [S::$vector; 2] {
                    let offset = simd.$splat(WHOLE + BIAS);
                    let exponent = simd.$sub(offset, x);
                    let fraction = simd.$sub(x, simd.$sub(offset, exponent));
                    [fraction, map_bits(exponent, |bits| bits << FRACTION_BITS)]
                }

                #[inline(always)]
                fn lanes_half_power<S: Simd>(simd: S, x: S::$vector) -> S::$vector {
                    let x = simd.$min(x, simd.$splat(Self::LARGEST_HALVING));
                    let [fraction, scale] = Self::lanes_reduce(simd, x);
                    // Even and odd powers apart, as two short chains overlap better than a long one.
                    const SERIES: [f64; $exp_terms] = half_power_series();
                    let square = simd.$mul(fraction, fraction);
                    let mut even = simd.$splat(SERIES[$exp_terms - 1] as $float);
                    let mut odd = simd.$splat(SERIES[$exp_terms - 2] as $float);
                    for pair in (1..$exp_terms / 2).rev() {
                        let (high, low) = (SERIES[2 * pair], SERIES[2 * pair - 1]);
                        even = simd.$mul_add(even, square, simd.$splat(high as $float));
                        odd = simd.$mul_add(odd, square, simd.$splat(low as $float));
                    }
                    even = simd.$mul_add(even, square, simd.$splat(SERIES[0] as $float));
                    let series = simd.$mul_add(odd, fraction, even);
                    simd.$mul(series, scale)
                }

                #[inline(always)]
                fn lanes_log2<S: Simd>(simd: S, x: S::$vector) -> S::$vector {
                    // x = 2^exponent m with m in [sqrt(1/2), sqrt 2), and ln m = 2 atanh((m-1)/(m+1)).
                    const LOWEST: $bits = core::$float::consts::FRAC_1_SQRT_2.to_bits();
                    const SHIFT: $bits = (1.0 as $float).to_bits() - LOWEST;
                    const FRACTION: $bits = (1 << FRACTION_BITS) - 1;
                    let biased = map_bits(x, |bits| {
                        (bits.wrapping_add(SHIFT) >> FRACTION_BITS) | WHOLE.to_bits()
                    });
                    let m = map_bits(x, |bits| {
                        (bits.wrapping_add(SHIFT) & FRACTION).wrapping_add(LOWEST)
                    });
                    let one = simd.$splat(1.0);
                    let ratio = simd.$div(simd.$sub(m, one), simd.$add(m, one));
                    let square = simd.$mul(ratio, ratio);
                    let mut series = simd.$splat(0.0);
                    for order in (0..$log_terms).rev() {
                        let term = 2.0 * core::f64::consts::LOG2_E / (2 * order + 1) as f64;
                        series = simd.$mul_add(series, square, simd.$splat(term as $float));
                    }
                    simd.$mul_add(series, ratio, simd.$sub(biased, simd.$splat(WHOLE + BIAS)))
                }
            }
        };
    };
}

implement_lanes!(
    f64, u64, f64s, exp_terms: 11, log_terms: 11,
    as_simd_f64s, as_mut_simd_f64s, splat_f64s, add_f64s, sub_f64s, mul_f64s, div_f64s,
    min_f64s, max_f64s, mul_add_e_f64s, reduce_sum_f64s
);
implement_lanes!(
    f32, u32, f32s, exp_terms: 7, log_terms: 5,
    as_simd_f32s, as_mut_simd_f32s, splat_f32s, add_f32s, sub_f32s, mul_f32s, div_f32s,
    min_f32s, max_f32s, mul_add_e_f32s, reduce_sum_f32s
);
