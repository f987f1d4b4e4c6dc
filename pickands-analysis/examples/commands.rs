//! A front end of one's own: it runs commands on data in memory, by their types and by name.

use pickands_analysis::commands::fit::FitRequest;
use pickands_analysis::{Answer, COMMANDS, Dialect, Input, Request, Value, run};

/// Options as the keywords of a function.
struct Keywords;

impl Dialect for Keywords {
    fn option(&self, name: &str) -> String {
        format!("{name}=")
    }

    fn setting(&self, name: &str, value: &str) -> String {
        format!("{name}={value:?}")
    }

    fn command(&self, name: &str) -> String {
        format!("{name}()")
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for command in COMMANDS {
        let options: Vec<_> = command.options().iter().map(|option| option.name).collect();
        println!("{}({})", command.about.name, options.join(", "));
    }

    // By name, as a package for another language would.
    let options =
        [("model", "logistic:alpha=0.5".into()), ("dim", 3.into()), ("rows", 2000.into())];
    let mut csv = Vec::new();
    run("simulate", options, &())?.write_csv(&mut csv)?;

    // By type, which gives the library's own result.
    let mut request = FitRequest::default();
    request.input.table = vec![Input::bytes("simulated.csv", csv).into()];
    request.uncertainty.confidence.level = 0.99;
    let fitted = request.run(&())?;
    let theta = fitted.fit.record().extremal_coefficient;
    assert!((theta.lower..theta.upper).contains(&3f64.sqrt()));
    let page = fitted.page(&fitted.figures(&())?, "fit(simulated, level=0.99)", &Keywords);
    println!("\n{}\nIts page has {} bytes.\n", fitted.words(&Keywords), page.len());

    // One answer is the input of the next, with no file between them.
    let fit = || ("fit", Value::object(fitted.record(&Keywords)));
    let risk = run("risk", [fit(), ("return_period", 100.into())], &())?;
    risk.write_json(&mut std::io::stdout(), &Keywords)?;
    for diagnostic in risk.diagnostics() {
        println!("{}: {}", diagnostic.code(), diagnostic.message(&Keywords));
    }
    if let Err(error) = run("risk", [fit(), ("threshold", 50.into())], &()) {
        println!("{}", error.message(&Keywords));
    }
    Ok(())
}
