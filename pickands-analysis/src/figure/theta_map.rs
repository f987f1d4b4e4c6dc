//! A map of each place's theta with one site, or with its neighbours.

use pickands::Location;

use super::Figure;
use super::canvas::{Canvas, Mark, WIDTH};
use super::map_axes::MapAxes;
use super::palette::{GRID, VERMILION};
use super::theta_scale::{COLOURS, class, colour, colour_bar};

/// Whom each place's theta is with.
#[derive(Clone, Copy)]
pub enum Partners {
    One(usize),
    /// So many kilometres.
    Within(f64),
}

/// A theta of NaN is unknown.
pub fn draw(columns: &[String], places: &[Location], thetas: &[f64], partners: Partners) -> Figure {
    let (subtitle, site) = match partners {
        Partners::One(site) => (format!("of each place with {}", columns[site]), Some(site)),
        Partners::Within(km) => (format!("the mean of each place's pairs within {km} km"), None),
    };
    let mut canvas = Canvas::new(WIDTH, "Extremal coefficient", &subtitle);
    let MapAxes { chart, at, cells } = MapAxes::draw(&mut canvas, places);
    let class_of = |place: usize| match thetas[place] {
        _ if site == Some(place) => class(1.0),
        theta if theta.is_nan() => COLOURS,
        theta => class(theta),
    };
    let colour_of = |class| if class == COLOURS { GRID.into() } else { colour(class) };
    if let Some(cells) = cells {
        let classes: Vec<_> = (0..at.len()).map(|place| Some(class_of(place))).collect();
        cells.fill(&mut canvas, &classes, colour_of);
    } else {
        let radius = (70.0 / (at.len() as f64).sqrt()).clamp(3.0, 7.0);
        for place in (0..at.len()).filter(|&place| site != Some(place)) {
            let hint = match thetas[place] {
                theta if theta.is_nan() => columns[place].clone(),
                theta => format!("{}, theta {theta:.2}", columns[place]),
            };
            canvas.disc(at[place], radius, &colour_of(class_of(place)), &hint);
        }
    }
    if let Some(site) = site {
        let mark = Mark { corners: -4, is_filled: false, ..Mark::disc(VERMILION) };
        canvas.mark(at[site], 5.0, mark, Some(&columns[site]));
    }
    let bottom = colour_bar(&mut canvas, ((WIDTH - 400.0) / 2.0, chart.bottom()), 400.0);
    let partner = if site.is_some() { "the marked site" } else { "its neighbours, on average" };
    let caption = format!(
        "Theta of each place with {partner}, from 1 (dark: their extremes always come together) \
         to 2 (light: they are independent). Grey places have none."
    );
    canvas.finish(bottom, caption)
}
