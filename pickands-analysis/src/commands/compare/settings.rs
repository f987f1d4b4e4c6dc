use super::ranking::CompareMethod;

/// The options that an answer reports.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub method: CompareMethod,
    pub folds: usize,
    pub level: f64,
}
