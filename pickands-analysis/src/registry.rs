//! Commands by name, for front ends that learn of them at run time.

use std::fmt::Debug;
use std::io::Write;

use pickands::Progress;

use crate::answer::Answer;
use crate::commands::{
    check, cluster, compare, eval, fit, maxima, pairs, risk, simulate, solvers, study, table,
};
use crate::error::{Error, Result};
use crate::options::{OptionInfo, Value};
use crate::request::{About, Content, Request};

/// Every command, in the order in which help lists them.
pub const COMMANDS: &[Command] = &[
    Command::of::<fit::FitRequest>(),
    Command::of::<eval::EvalRequest>(),
    Command::of::<simulate::SimulateRequest>(),
    Command::of::<check::CheckRequest>(),
    Command::of::<compare::CompareRequest>(),
    Command::of::<pairs::PairsRequest>(),
    Command::of::<cluster::ClusterRequest>(),
    Command::of::<risk::RiskRequest>(),
    Command::of::<table::TableRequest>(),
    Command::of::<maxima::MaximaRequest>(),
    Command::of::<study::StudyRequest>(),
    Command::of::<solvers::SolversRequest>(),
];

/// One of [`COMMANDS`].
#[derive(Clone, Copy, Debug)]
pub struct Command {
    /// Its name and products.
    pub about: About,
    options: fn() -> Vec<OptionInfo>,
    request: fn() -> AnyRequest,
}

impl Command {
    /// The command that `R` asks for.
    pub const fn of<R: Request>() -> Self {
        Self {
            about: R::ABOUT,
            options: R::options,
            request: || AnyRequest(Box::new(R::default())),
        }
    }

    /// The command with this name.
    ///
    /// # Errors
    /// If there is none.
    pub fn named(name: &str) -> Result<Self> {
        let found = COMMANDS.iter().find(|command| command.about.name == name);
        found.copied().ok_or_else(|| Error::UnknownCommand { name: name.into() })
    }

    /// Its options, with their defaults.
    pub fn options(&self) -> Vec<OptionInfo> {
        (self.options)()
    }

    /// A request with every default.
    pub fn request(&self) -> AnyRequest {
        (self.request)()
    }
}

/// Runs the command with this name on these options.
///
/// # Errors
/// As for [`Command::named`], [`Request::set`] and [`Request::run`].
pub fn run<N: AsRef<str>>(
    command: &str,
    options: impl IntoIterator<Item = (N, Value)>,
    progress: &dyn Progress,
) -> Result<Box<dyn Answer>> {
    let mut request = Command::named(command)?.request();
    options.into_iter().try_for_each(|(name, value)| request.set(name.as_ref(), value))?;
    request.run(progress)
}

/// The request of any command.
#[derive(Debug)]
pub struct AnyRequest(Box<dyn Erased>);

impl AnyRequest {
    /// See [`Request::set`].
    ///
    /// # Errors
    /// As there.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> Result<()> {
        self.0.set_value(name, value.into())
    }

    /// See [`Request::check`].
    ///
    /// # Errors
    /// As there.
    pub fn check(&self, wanted: &[Content]) -> Result<()> {
        self.0.check_for(wanted)
    }

    /// See [`Request::run`].
    ///
    /// # Errors
    /// As there.
    pub fn run(&self, progress: &dyn Progress) -> Result<Box<dyn Answer>> {
        self.0.run_boxed(progress)
    }

    /// See [`Request::stream`].
    ///
    /// # Errors
    /// As there.
    pub fn stream(
        &self,
        csv: Option<&mut dyn Write>,
        progress: &dyn Progress,
    ) -> Result<Box<dyn Answer>> {
        self.0.stream_boxed(csv, progress)
    }
}

trait Erased: Debug + Send + Sync {
    fn set_value(&mut self, name: &str, value: Value) -> Result<()>;
    fn check_for(&self, wanted: &[Content]) -> Result<()>;
    fn run_boxed(&self, progress: &dyn Progress) -> Result<Box<dyn Answer>>;
    fn stream_boxed(
        &self,
        csv: Option<&mut dyn Write>,
        progress: &dyn Progress,
    ) -> Result<Box<dyn Answer>>;
}

impl<R: Request> Erased for R {
    fn set_value(&mut self, name: &str, value: Value) -> Result<()> {
        self.set(name, value)
    }

    fn check_for(&self, wanted: &[Content]) -> Result<()> {
        self.check(wanted)
    }

    fn run_boxed(&self, progress: &dyn Progress) -> Result<Box<dyn Answer>> {
        Ok(Box::new(self.run(progress)?))
    }

    fn stream_boxed(
        &self,
        csv: Option<&mut dyn Write>,
        progress: &dyn Progress,
    ) -> Result<Box<dyn Answer>> {
        Ok(Box::new(self.stream(csv, progress)?))
    }
}
