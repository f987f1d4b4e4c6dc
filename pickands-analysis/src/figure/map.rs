//! A map of stations by cluster, with each cluster's theta.

use pickands::cluster::Cluster;
use pickands::{DependenceFunction, Location};

use super::Figure;
use super::canvas::{Canvas, Font, Key, Mark, Position, Stroke, WIDTH};
use super::chart::Chart;
use super::map_axes::MapAxes;
use super::palette::{CATEGORIES, MUTED, pale};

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
    let mut canvas = Canvas::new(WIDTH, "Clusters and their extremal coefficients", subtitle);
    let MapAxes { chart, at, cells } = MapAxes::draw(&mut canvas, places);
    if let Some(cells) = &cells {
        let mut numbers = vec![None; places.len()];
        for (number, cluster) in clusters.iter().enumerate() {
            cluster.members.iter().for_each(|&member| numbers[member] = Some(number));
        }
        // A colour that comes round again is paler or deeper, so that no two clusters merge.
        let depth = |number: usize| [0.5, 0.25, 0.8][number / CATEGORIES.len() % 3];
        cells.fill(&mut canvas, &numbers, |number| pale(mark(number).colour, depth(number)));
    }
    let is_marked = |cluster: &Cluster, member: usize| cells.is_none() || member == cluster.medoid;

    for (number, cluster) in clusters.iter().enumerate() {
        for &member in cluster.fitted.iter().filter(|_| cells.is_none()) {
            canvas.line(&[at[cluster.medoid], at[member]], Stroke::new(mark(number).colour, 0.8));
        }
    }
    let medoids = || clusters.iter().map(|cluster| at[cluster.medoid]).collect();
    let mut crowd: Vec<Position> = if cells.is_some() { medoids() } else { at.clone() };
    let (mut legend, mut labels) = (Vec::new(), Vec::new());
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
    let radius =
        (50.0 / (at.len() as f64).sqrt()).clamp(if cells.is_some() { 3.5 } else { 2.5 }, 5.0);
    for (number, cluster) in clusters.iter().enumerate() {
        for &member in cluster.members.iter().filter(|&&member| is_marked(cluster, member)) {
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
    let shown = match cells {
        Some(_) => {
            "Cells by cluster. The mark is the medoid, named in the legend, and the cells \
                    most like it were fitted."
        }
        None => {
            "Stations by cluster. The large mark is the medoid, named in the legend. Filled \
                 marks, joined to it, are the stations that were fitted."
        }
    };
    let range = "from 1 (extremes always come together) to their number (independence)";
    canvas.finish(bottom, format!("{shown} Their theta runs {range}."))
}

/// Shape changes with colour, so that neither has to be told apart alone.
fn mark(cluster: usize) -> Mark {
    const CORNERS: [i8; 5] = [0, 4, 3, -4, -3];
    let colour = CATEGORIES[cluster % CATEGORIES.len()];
    Mark { corners: CORNERS[cluster % CORNERS.len()], ..Mark::disc(colour) }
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
