//! Two rules for integrals in one variable.

use core::f64::consts::PI;

/// Kronrod's 15 points on [-1, 1] from the centre out: the node, its weight, and its weight in
/// Gauss's 7-point rule.
const KRONROD: [[f64; 3]; 8] = [
    [0.0, 0.209_482_141_084_727_83, 0.417_959_183_673_469_4],
    [0.207_784_955_007_898_47, 0.204_432_940_075_298_9, 0.0],
    [0.405_845_151_377_397_2, 0.190_350_578_064_785_4, 0.381_830_050_505_118_9],
    [0.586_087_235_467_691_1, 0.169_004_726_639_267_9, 0.0],
    [0.741_531_185_599_394_5, 0.140_653_259_715_525_92, 0.279_705_391_489_276_64],
    [0.864_864_423_359_769_1, 0.104_790_010_322_250_18, 0.0],
    [0.949_107_912_342_758_5, 0.063_092_092_629_978_55, 0.129_484_966_168_869_7],
    [0.991_455_371_120_812_6, 0.022_935_322_010_529_225, 0.0],
];

/// The integral of a smooth function, to about 1e-14, by halving until the two rules agree.
pub(crate) fn gauss_kronrod(integrand: &dyn Fn(f64) -> f64, start: f64, end: f64) -> f64 {
    fn panel(integrand: &dyn Fn(f64) -> f64, centre: f64, radius: f64, halvings: u8) -> f64 {
        let (mut fine, mut coarse) = (0.0, 0.0);
        for [node, kronrod, gauss] in KRONROD {
            let mirrored = if node > 0.0 { integrand(centre - radius * node) } else { 0.0 };
            let value = radius * (integrand(centre + radius * node) + mirrored);
            fine += kronrod * value;
            coarse += gauss * value;
        }
        if halvings == 0 || (fine - coarse).abs() < 1e-10 {
            return fine;
        }
        let half = radius / 2.0;
        panel(integrand, centre - half, half, halvings - 1)
            + panel(integrand, centre + half, half, halvings - 1)
    }
    panel(integrand, (start + end) / 2.0, (end - start) / 2.0, 8)
}

/// The nodes and weights of Kronrod's rule on one panel.
pub(crate) fn kronrod_nodes(start: f64, end: f64) -> impl Iterator<Item = (f64, f64)> {
    let (centre, radius) = ((start + end) / 2.0, (end - start) / 2.0);
    let mirrored = KRONROD[1..].iter().map(|&[node, weight, _]| (-node, weight));
    (KRONROD.iter().map(|&[node, weight, _]| (node, weight)).chain(mirrored))
        .map(move |(node, weight)| (centre + radius * node, radius * weight))
}

const STEPS_PER_UNIT: usize = 64;
const REACH: usize = 208;

/// Nodes in (0, 1) and weights, at the finest step.
static TANH_SINH: [[f64; 2]; 2 * REACH + 1] = {
    let mut rule = [[0.0; 2]; 2 * REACH + 1];
    let mut index = 0;
    while index < rule.len() {
        let growth = constant_exp((index as f64 - REACH as f64) / STEPS_PER_UNIT as f64);
        let odds = constant_exp(PI * (growth - 1.0 / growth) / 2.0);
        let node = odds / (1.0 + odds);
        let slope = PI * (growth + 1.0 / growth) / 2.0 * node / (1.0 + odds);
        rule[index] = [node, slope / STEPS_PER_UNIT as f64];
        index += 1;
    }
    rule
};

const fn constant_exp(x: f64) -> f64 {
    let (mut sum, mut order) = (1.0, 150);
    while order > 0 {
        sum = 1.0 + sum * x.abs() / order as f64;
        order -= 1;
    }
    if x < 0.0 { 1.0 / sum } else { sum }
}

/// An integral over (0, 1) whose integrand may have thin layers at the ends. `weighted` takes a
/// node and its weight, and returns weight times integrand, so that it can skip what is tiny.
/// The step is halved until the sum moves by less than `tolerance`.
pub(super) fn tanh_sinh(tolerance: f64, weighted: impl Fn(f64, f64) -> f64) -> f64 {
    let sum = |first: usize, every: usize, stride: usize| -> f64 {
        let nodes = TANH_SINH[first..].iter().step_by(every);
        nodes.map(|&[node, weight]| weighted(node, weight * stride as f64)).sum()
    };
    let mut estimate = sum(0, 16, 16);
    for stride in [8, 4, 2, 1] {
        let previous = estimate;
        estimate = previous / 2.0 + sum(stride, 2 * stride, stride);
        if (estimate - previous).abs() <= tolerance {
            break;
        }
    }
    estimate
}
