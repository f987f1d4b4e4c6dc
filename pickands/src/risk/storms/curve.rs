//! The joint return curve of storms.
//!
//! The extremal index changes along the curve, from one column's to the other's. So each point is
//! read off curves of rows, at the probability that its own index calls for.

use super::Timeline;
use crate::Error;
use crate::risk::curve::never_turning_back;
use crate::risk::levels::ColumnLevel;
use crate::risk::model::JointModel;
use crate::risk::query::Query;
use crate::risk::result::CurvePoint;
use crate::risk::structure::{ordered, thresholds};
use crate::runtime::parallel;

impl Timeline<'_> {
    /// The rows in the order of their nearness to both of two levels.
    pub(in crate::risk) fn of_both(&self, levels: &[ColumnLevel]) -> super::Ranking {
        let both = ordered(&self.scale, &thresholds(levels).0).pop();
        both.map_or_else(|| self.of_column(0), |values| self.of_values(&values))
    }

    /// The pairs of levels whose storms have this probability. The levels keep those of their rows.
    pub(in crate::risk) fn curve(
        &self,
        model: &dyn JointModel,
        of_storm: f64,
        query: &Query,
    ) -> Result<Vec<CurvePoint>, Error> {
        if !(of_storm > 0.0 && of_storm < 1.0) {
            return Ok(Vec::new());
        }
        let in_rows = |levels: [ColumnLevel; 2]| {
            Ok::<_, Error>(self.of_both(&levels).row_probability(of_storm)?.ln())
        };
        let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
        for chances in [[of_storm, 1.0], [of_storm; 2], [1.0, of_storm]] {
            let log = in_rows(chances.map(ColumnLevel::of_chance))?;
            (least, most) = (least.min(log - 0.1), most.max(log + 0.1).min(-0.01));
        }
        let logs = [least, f64::midpoint(least, most), most];
        let curves: Vec<_> =
            logs.iter().map(|log| model.curve(log.exp(), query)).collect::<Result<_, _>>()?;
        let count = curves.iter().map(Vec::len).min().unwrap_or(0);
        let point = |at: usize, log: f64| {
            let side = usize::from(log > logs[1]);
            let (near, far) = (curves[side][at], curves[side + 1][at]);
            let share = (log - logs[side]) / (logs[side + 1] - logs[side]);
            let between = |near: [ColumnLevel; 2], far: [ColumnLevel; 2]| {
                [0, 1].map(|column| {
                    let (near, far) = (near[column].probability, far[column].probability);
                    ColumnLevel::under(
                        query.laws,
                        column,
                        (near * (far / near).powf(share)).min(1.0),
                    )
                })
            };
            let band = near
                .band
                .zip(far.band)
                .map(|(near, far)| (between(near.0, far.0), between(near.1, far.1)));
            CurvePoint { levels: between(near.levels, far.levels), chance: of_storm, band }
        };
        let points = parallel::try_map(count, "storms", query.progress(), |at| {
            (0..3).try_fold(point(at, logs[1]), |last, _| Ok(point(at, in_rows(last.levels)?)))
        })?;
        Ok(never_turning_back(points))
    }
}
