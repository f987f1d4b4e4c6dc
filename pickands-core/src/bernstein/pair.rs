//! The derivatives of l when A is a Bernstein polynomial of two variables.

use crate::density::{Derivatives, Magnitude, PairPoint};

/// `beta[j]` belongs to w_1^j w_2^(k-j). Each derivative is written in that same basis, where it
/// has no negative coefficient if the coefficients are convex and within their bounds. `slack` is
/// the error that a solver may have left in one.
pub(super) fn derivatives(beta: &[f64], slack: f64, at: PairPoint) -> Derivatives {
    let (degree, total) = (beta.len() - 1, at.z[0] + at.z[1]);
    let mut basis = Magnitude::exp(degree as f64 * libm::log(at.z[1] / total));
    let ratio = Magnitude::exp(at.log_ratio);
    let (mut value, mut sums) = (0.0, [Signed::ZERO; 3]);
    for (j, &own) in beta.iter().enumerate() {
        let (below, above) = (j as f64, (degree - j) as f64);
        let (fall, rise) = (beta[j.saturating_sub(1)] - own, beta[degree.min(j + 1)] - own);
        value += total * own * basis.get();
        sums[0].add(basis, own + above * rise, slack * (1.0 + above));
        sums[1].add(basis, own + below * fall, slack * (1.0 + below));
        sums[2].add(basis, below * above * (fall + rise), slack * below * above);
        basis = basis * ratio * (above / (below + 1.0));
    }
    let [first, second, bend] = sums.map(Signed::total);
    let mixed = first.and(second).and(bend).map(|bend| bend * total.recip());
    Derivatives { value, slopes: [first, second].map(|s| s.unwrap_or(Magnitude::ZERO)), mixed }
}

#[derive(Clone, Copy)]
struct Signed {
    gains: Magnitude,
    losses: Magnitude,
}

impl Signed {
    const ZERO: Self = Self { gains: Magnitude::ZERO, losses: Magnitude::ZERO };

    fn add(&mut self, basis: Magnitude, coefficient: f64, slack: f64) {
        if coefficient > 0.0 {
            self.gains = self.gains + basis * coefficient;
        } else if coefficient < -slack {
            self.losses = self.losses + basis * -coefficient;
        }
    }

    /// `None` if it is negative, as it is for no distribution.
    fn total(self) -> Option<Magnitude> {
        let lost = self.losses.ln();
        if lost == f64::NEG_INFINITY {
            return Some(self.gains);
        }
        (lost <= self.gains.ln()).then(|| self.gains * -libm::expm1(lost - self.gains.ln()))
    }
}
