//! Any text is refused as a model's short form and as its JSON, or reads back the same.
#![no_main]

use pickands::models::ModelSpec;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some(spec): Option<ModelSpec> =
        text.parse().ok().or_else(|| serde_json::from_str(text).ok())
    else {
        return;
    };
    assert_eq!(spec.to_string().parse::<ModelSpec>().unwrap(), spec);
    assert_eq!(
        serde_json::from_str::<ModelSpec>(&serde_json::to_string(&spec).unwrap()).unwrap(),
        spec
    );
    if let Ok(model) = spec.build(Some(3)).or_else(|_| spec.build(Some(2))) {
        pickands_fuzz::check_model(&model);
    }
});
