//! The Cholesky factor of the Newton system, in single precision while that is enough.

use alloc::vec::Vec;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{
    LltRegularization, cholesky_in_place, cholesky_in_place_scratch,
};
use faer::{MatMut, Par};

use crate::dense::Columns;

/// Stands in for a pivot that rounding has left at or below 0, and so holds that variable still.
pub const HUGE_PIVOT: f64 = 1e100;
/// Added to every entry in single precision, where slow subnormal numbers are otherwise near.
const FLOOR: f64 = 1e-14;

pub struct Factor {
    /// The lower triangle to factorise; afterwards its factor, unless that is the rough one.
    pub matrix: Columns<f64>,
    rough: Option<Columns<f32>>,
    /// Single precision has failed, and the matrices only get worse.
    has_failed: bool,
    single: Vec<f32>,
}

impl Factor {
    pub fn new(size: usize) -> Self {
        Self {
            matrix: Columns::zeros(size, size),
            rough: None,
            has_failed: false,
            single: Vec::new(),
        }
    }

    /// As [`cholesky`].
    pub fn factorise(&mut self, share: f64, may_be_rough: bool, memory: &mut MemBuffer) -> bool {
        let (size, spare) = (self.matrix.count(), self.rough.take());
        if may_be_rough && !self.has_failed {
            let mut rough = spare.unwrap_or_else(|| Columns::zeros(size, size));
            for j in 0..size {
                let entries =
                    rough.column_mut(j)[j..size].iter_mut().zip(&self.matrix.column(j)[j..]);
                entries.for_each(|(single, &double)| *single = (double + FLOOR) as f32);
            }
            let stride = rough.stride();
            let view = MatMut::from_column_major_slice_mut(rough.span_mut(0..size), stride, size);
            let (view, stack) = (view.subrows_mut(0, size), MemStack::new(memory));
            let outcome =
                cholesky_in_place(view, Default::default(), Par::Seq, stack, Default::default());
            self.has_failed = outcome.is_err();
            self.rough = outcome.is_ok().then_some(rough);
        }
        self.rough.is_some() || cholesky(&mut self.matrix, share, memory)
    }

    pub fn solve_lower(&mut self, x: &mut [f64]) {
        self.solve(x, Columns::solve_lower, Columns::solve_lower);
    }

    pub fn solve_lower_transposed(&mut self, x: &mut [f64]) {
        self.solve(x, Columns::solve_lower_transposed, Columns::solve_lower_transposed);
    }

    fn solve(
        &mut self,
        x: &mut [f64],
        exactly: fn(&Columns<f64>, &mut [f64]),
        roughly: fn(&Columns<f32>, &mut [f32]),
    ) {
        let Some(rough) = &self.rough else { return exactly(&self.matrix, x) };
        self.single.clear();
        self.single.extend(x.iter().map(|&x| x as f32));
        roughly(rough, &mut self.single);
        x.iter_mut().zip(&self.single).for_each(|(x, &single)| *x = single.into());
    }
}

/// Enough to factorise a matrix of this size in either precision.
pub fn memory(size: usize) -> MemBuffer {
    let double = cholesky_in_place_scratch::<f64>(size, Par::Seq, Default::default());
    MemBuffer::new(double.or(cholesky_in_place_scratch::<f32>(size, Par::Seq, Default::default())))
}

/// Factorises in place, with the diagonal raised by `share`. False if the matrix is not finite.
pub fn cholesky(matrix: &mut Columns<f64>, share: f64, memory: &mut MemBuffer) -> bool {
    let (size, stride) = (matrix.count(), matrix.stride());
    let entries = matrix.span_mut(0..size);
    entries.iter_mut().step_by(stride + 1).for_each(|entry| *entry *= 1.0 + share);
    let view = MatMut::from_column_major_slice_mut(entries, stride, size).subrows_mut(0, size);
    let regularisation = LltRegularization {
        dynamic_regularization_delta: HUGE_PIVOT,
        dynamic_regularization_epsilon: f64::MIN_POSITIVE,
    };
    cholesky_in_place(view, regularisation, Par::Seq, MemStack::new(memory), Default::default())
        .is_ok()
}
