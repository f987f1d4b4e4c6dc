use pickands::Progress;
use pickands::risk::RiskOptions;

use super::options::RiskRequest;
use super::outcome::RiskAnswer;
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::options::Group;
use crate::request::{About, Content, Product, Request};

impl Request for RiskRequest {
    type Answer = RiskAnswer;

    const ABOUT: About = About::new(
        "risk",
        "Give how often any, all, or at least r columns pass their levels together",
        &[
            Product::plot(
                "Draw the joint return curve with `curve`, the tail of a `sum`, or else the back-test, as SVG",
            ),
            Product::REPORT,
        ],
    );

    fn check_together(&self) -> Result<()> {
        match (self.return_period.is_empty(), self.threshold.is_empty()) {
            (true, true) => {
                return Err(Error::conflict(
                    "return_period",
                    "give `return_period` or `threshold`",
                ));
            }
            (false, false) => {
                return Err(Error::Exclusive { option: "return_period", other: "threshold" });
            }
            _ => {}
        }
        self.check_method()?;
        match (self.source.changed().first(), self.only_for_a_table().next()) {
            (Some(&other), Some(option)) => Err(Error::Exclusive { option, other }),
            _ if !self.input.table.is_empty() => self.estimation().map(drop),
            _ if self.source.given().is_empty() => Err(Error::conflict(
                "table",
                "give a table, `fit = FILE`, `model_file = FILE` or `model = NAME`",
            )),
            _ => self.source.check(),
        }
    }

    fn check_wanted(&self, wanted: &[Content]) -> Result<()> {
        if wanted.contains(&Content::Figure) && !self.curve && !self.source.given().is_empty() {
            return Err(Error::conflict(
                "plot",
                "without a table there is no back-test, so `plot` needs `curve`",
            ));
        }
        Ok(())
    }

    fn work(&self, progress: &dyn Progress) -> Result<RiskAnswer> {
        let mut options = RiskOptions::default();
        options.level = self.confidence.level;
        options.replicates = self.replicates;
        options.draws = self.draws;
        options.seed = self.seed;
        (options.curve, options.at_least) = (self.curve, self.at_least);
        options.storms = self.storms;
        let mut answer = match self.input.table.first() {
            Some(_) => self.of_table(options, progress)?,
            None => self.of_source(options, progress)?,
        };
        let found = answer.sum.as_ref().map_or(&answer.risk.diagnostics, |sum| &sum.diagnostics);
        answer.diagnostics.extend(Diagnostic::of_library(found));
        Ok(answer)
    }
}
