//! A map of stations by cluster, with each cluster's theta.

use pickands::cluster::Cluster;
use pickands::{DependenceFunction, Location};

use super::Figure;
use super::canvas::{Canvas, Font, Key, Mark, Position, Stroke, TOP, WIDTH};
use super::chart::{Axis, Chart};
use super::palette::{CATEGORIES, MUTED};

/// The least and greatest height of the map, as shares of its width.
const SHAPES: (f64, f64) = (0.5, 1.1);
/// More clusters than this would bury the map in labels.
const MOST_LABELLED: usize = 30;
const LABEL: Font = Font::new(12.0).bold().centred();
/// The width and height of a label's box.
const TAG: Position = (64.0, 18.0);
const LEADER: Stroke = Stroke::new(MUTED, 1.0).dashed("2 2");

pub fn draw(
    columns: &[String],
    places: &[Location],
    clusters: &[Cluster],
    subtitle: &str,
) -> Figure {
    let is_planar = places.iter().all(|place| place.is_planar());
    let east: Vec<f64> = places.iter().map(|place| place.longitude()).collect();
    let east = if is_planar { east } else { unbroken(east) };
    let north: Vec<f64> = places.iter().map(|place| place.latitude()).collect();
    let mut canvas = Canvas::new(WIDTH, "Clusters and their extremal coefficients", subtitle);
    let chart = frame(&mut canvas, &east, &north, is_planar);
    let at: Vec<Position> = east.iter().zip(&north).map(|(&x, &y)| chart.position(x, y)).collect();

    for (number, cluster) in clusters.iter().enumerate() {
        for &member in &cluster.fitted {
            canvas.line(&[at[cluster.medoid], at[member]], Stroke::new(mark(number).colour, 0.8));
        }
    }
    let (mut legend, mut crowd, mut labels) = (Vec::new(), at.clone(), Vec::new());
    for (number, cluster) in clusters.iter().enumerate().take(MOST_LABELLED) {
        let medoid = Font::new(14.0).shorten(&columns[cluster.medoid], 140.0);
        let mut entry = format!("{}: {medoid}", number + 1);
        if let Ok(fit) = &cluster.fit {
            let label = format!("θ = {:.2}", fit.extremal_coefficient());
            let (x, y) = clearest(at[cluster.medoid], &crowd, &chart);
            canvas.line(&[at[cluster.medoid], (x, y)], LEADER);
            crowd.extend(
                [-28.0, 0.0, 28.0].map(|dx| [(x + dx, y - 5.0), (x + dx, y + 5.0)]).concat(),
            );
            entry += &format!(", {label}");
            labels.push(((x, y), label, mark(number).colour));
        }
        legend.push((Key::Mark(mark(number)), entry));
    }
    let radius = (50.0 / (at.len() as f64).sqrt()).clamp(2.5, 5.0);
    for (number, cluster) in clusters.iter().enumerate() {
        for &member in &cluster.members {
            let mark = Mark { is_filled: cluster.fitted.contains(&member), ..mark(number) };
            let radius = if member == cluster.medoid { 1.6 * radius } else { radius };
            let hint = format!("{}, cluster {}", columns[member], number + 1);
            canvas.mark(at[member], radius, mark, Some(&hint));
        }
    }
    for (middle, label, colour) in labels {
        canvas.tag(middle, TAG, colour);
        canvas.text(middle, &label, LABEL);
    }
    let bottom = canvas.legend(chart.bottom(), &legend);
    let caption = "Stations by cluster. The large mark is the medoid, named in the legend. Filled \
                   marks, joined to it, are the stations that were fitted. Their theta runs from 1 \
                   (extremes always come together) to their number (independence).";
    canvas.finish(bottom, caption.into())
}

/// Shape changes with colour, so that neither has to be told apart alone.
fn mark(cluster: usize) -> Mark {
    const CORNERS: [i8; 5] = [0, 4, 3, -4, -3];
    let colour = CATEGORIES[cluster % CATEGORIES.len()];
    Mark { corners: CORNERS[cluster % CORNERS.len()], ..Mark::disc(colour) }
}

/// Axes on which a kilometre is as long across as up, at the middle latitude.
fn frame(canvas: &mut Canvas, east: &[f64], north: &[f64], is_planar: bool) -> Chart {
    let padded = |values: &[f64]| {
        let (low, high) = range(values);
        (low.midpoint(high), (1.2 * (high - low)).max(0.01))
    };
    let ((x, across), (y, up)) = (padded(east), padded(north));
    let (squeeze, labels) = match is_planar {
        true => (1.0, ["x (km)", "y (km)"]),
        false => (
            y.to_radians().cos().max(0.05),
            ["longitude (degrees east)", "latitude (degrees north)"],
        ),
    };
    let width = Chart::width(canvas);
    let shape = (up / (across * squeeze)).clamp(SHAPES.0, SHAPES.1);
    let up = up.max(shape * across * squeeze);
    let axis = |middle: f64, span: f64, label| Axis {
        low: middle - span / 2.0,
        high: middle + span / 2.0,
        label,
    };
    let x = axis(x, up / shape / squeeze, labels[0]);
    Chart::draw(canvas, (TOP, shape * width), x, axis(y, up, labels[1]))
}

fn range(values: &[f64]) -> (f64, f64) {
    values
        .iter()
        .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), &x| (x.min(low), x.max(high)))
}

/// Longitudes from 0 to 360 if that keeps stations on both sides of the date line together.
fn unbroken(longitudes: Vec<f64>) -> Vec<f64> {
    let turned: Vec<f64> = longitudes.iter().map(|east| east.rem_euclid(360.0)).collect();
    let [(low, high), (turned_low, turned_high)] = [range(&longitudes), range(&turned)];
    if turned_high - turned_low < high - low - 1.0 { turned } else { longitudes }
}

/// The place for a label that is nearest to `anchor` among those clear of the `crowd`, or else
/// the least crowded one.
fn clearest(anchor: Position, crowd: &[Position], chart: &Chart) -> Position {
    const BEARINGS: u8 = 24;
    const ENOUGH_ROOM: f64 = 9.0;
    let (half_width, half_height) = (TAG.0 / 2.0, TAG.1 / 2.0);
    let ring = |gap: f64| {
        (0..BEARINGS).map(move |step| {
            let (sin, cos) =
                (std::f64::consts::TAU * f64::from(step) / f64::from(BEARINGS)).sin_cos();
            (anchor.0 + (half_width + gap) * sin, anchor.1 + (half_height + gap) * cos)
        })
    };
    let room = |&(x, y): &Position| {
        let gap = |other: &Position| {
            ((other.0 - x).abs() - half_width).max((other.1 - y).abs() - half_height)
        };
        crowd.iter().map(gap).fold(ENOUGH_ROOM, f64::min)
    };
    let is_inside = |&(x, y): &Position| {
        chart.holds((x - half_width, y - half_height))
            && chart.holds((x + half_width, y + half_height))
    };
    let places = (1..=8).flat_map(|step| ring(14.0 * f64::from(step))).filter(is_inside);
    places.min_by(|a, b| room(b).total_cmp(&room(a))).unwrap_or(anchor)
}

#[cfg(test)]
mod tests {
    #[test]
    fn neighbours_stay_together_across_both_meridians() {
        assert_eq!(super::unbroken(vec![178.0, -179.0]), [178.0, 181.0]);
        assert_eq!(super::unbroken(vec![-4.0, 7.0]), [-4.0, 7.0]);
        assert_eq!(super::unbroken(vec![-100.0, -90.0]), [-100.0, -90.0]);
    }
}
