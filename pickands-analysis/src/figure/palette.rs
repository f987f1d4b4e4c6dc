//! Colours that colour-blind readers can tell apart.

pub const INK: &str = "#1f2933";
pub const MUTED: &str = "#616e7c";
pub const GRID: &str = "#e4e7eb";
pub const WHITE: &str = "#ffffff";

// From the palette of Okabe and Ito.
pub const BLUE: &str = "#0072b2";
pub const VERMILION: &str = "#d55e00";
pub const GREEN: &str = "#009e73";
pub const PALE_BLUE: &str = "#c4e1f3";
pub const PALE_VERMILION: &str = "#f8dfcc";
/// For groups. Their yellow is left out, being faint on white.
pub const CATEGORIES: [&str; 7] = [BLUE, VERMILION, GREEN, "#cc79a7", "#e69f00", "#56b4e9", INK];

/// Viridis, from dark at 0 to light at 1.
pub fn sequential(share: f64) -> String {
    format!("#{:x}", colorous::VIRIDIS.eval_continuous(share.clamp(0.0, 1.0)))
}

/// Blues from near white at 0 to a middle tone at 1, all light enough to draw on.
pub fn shade(share: f64) -> String {
    format!("#{:x}", colorous::BLUES.eval_continuous(0.5 * share.clamp(0.0, 1.0)))
}

/// One of the colours above, mixed with white until this share of it is left.
pub fn pale(colour: &str, share: f64) -> String {
    let [_, channels @ ..] = u32::from_str_radix(&colour[1..], 16).unwrap_or(0).to_be_bytes();
    let [red, green, blue] = channels.map(|it| (255.0 - share * f64::from(255 - it)) as u8);
    format!("#{red:02x}{green:02x}{blue:02x}")
}
