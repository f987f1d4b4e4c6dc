//! Records as they come: dated rows with holes, trends, and peaks that are a few rows apart.
//!
//! ```
//! use pickands::series::{Series, SeriesOptions};
//!
//! let columns = vec![vec![1.0, 5.0, 2.0, 3.0, 4.0], vec![9.0, 8.0, 3.0, 7.0, 6.0]];
//! let mut options = SeriesOptions::default();
//! options.window = 2;
//! options.lower = vec!["x2".into()];
//! let series = Series::new(columns, None, &options)?;
//! assert_eq!(series.columns, [[5.0, 5.0, 3.0, 4.0], [-8.0, -3.0, -3.0, -6.0]]);
//! # Ok::<(), pickands::Error>(())
//! ```

mod clock;
mod drift;
mod extent;
mod impute;
mod options;
mod overlap;
mod prepare;
mod ranks;
mod times;
mod treatment;
mod trend;
mod window;

#[doc(hidden)]
pub use crate::problems::months::month_names;
pub use clock::Clock;
pub use extent::Extent;
pub use options::{Gaps, SeriesOptions};
pub use prepare::Series;
pub use times::Times;
pub use treatment::Treatment;
