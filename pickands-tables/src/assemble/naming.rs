//! Which columns of several files are one series, and what each series is called.

use std::collections::{BTreeMap, HashMap};

use crate::error::{Cause, Result};
use crate::names;
use crate::note::Note;
use crate::series::{Frame, Key};

/// Gives each column that has no site the name of its file. Files that continue each other in time
/// get one name.
pub fn name_sites(frames: &mut [Frame]) -> Vec<Note> {
    let stems: Vec<&str> = frames.iter().map(|frame| names::stem(&frame.table.file)).collect();
    let stem_counts = counts(stems.iter().copied());
    let label = |at: usize| match stems[at] {
        "" => format!("file{}", at + 1),
        stem if stem_counts[stem] > 1 => frames[at].table.file.clone(),
        stem => stem.to_owned(),
    };
    let mut labels: Vec<String> = (0..frames.len()).map(label).collect();
    let mut notes = Vec::new();
    let mut is_settled: Vec<bool> =
        frames.iter().map(|frame| frame.keys.iter().any(|key| key.site.is_some())).collect();
    // `rain2001.csv` goes on in `rain2002.csv`. Several columns of the same names say as much.
    for goes_by_stem in [true, false] {
        let mut groups = BTreeMap::<_, Vec<usize>>::new();
        for (at, frame) in frames
            .iter()
            .enumerate()
            .filter(|(at, frame)| !is_settled[*at] && (goes_by_stem || frame.keys.len() > 1))
        {
            let letters = stems[at].replace(|c: char| c.is_ascii_digit() || !goes_by_stem, "");
            groups.entry((letters, &frame.table.names)).or_default().push(at);
        }
        for ((letters, _), group) in
            groups.into_iter().filter(|(_, group)| follow_each_other(frames, group))
        {
            let shared =
                Some(letters.trim_matches(['_', '-', ' ', '.'])).filter(|name| !name.is_empty());
            let shared = shared.map_or_else(|| labels[group[0]].clone(), str::to_owned);
            for &at in &group {
                (labels[at], is_settled[at]) = (shared.clone(), true);
            }
            notes.push(Note::Continued {
                files: group.iter().map(|&at| frames[at].table.file.clone()).collect(),
            });
        }
    }
    for (frame, label) in frames.iter_mut().zip(labels) {
        for key in &mut frame.keys {
            key.site.get_or_insert_with(|| names::clean(&label, false));
        }
    }
    notes
}

fn follow_each_other(frames: &[Frame], group: &[usize]) -> bool {
    let span = |&at: &usize| {
        let moments = &frames[at].table.dates.as_ref()?.moments;
        Some((*moments.iter().min()?, *moments.iter().max()?))
    };
    let mut spans: Vec<_> = group.iter().filter_map(span).collect();
    spans.sort_unstable();
    spans.len() > 1 && spans.windows(2).all(|pair| pair[0].1 < pair[1].0)
}

fn counts<'a>(items: impl Iterator<Item = &'a str>) -> HashMap<&'a str, usize> {
    let mut counts = HashMap::new();
    items.for_each(|item| *counts.entry(item).or_insert(0) += 1);
    counts
}

fn site(key: &Key) -> &str {
    key.site.as_deref().unwrap_or_default()
}

/// The shortest name that tells each series from the others: its quantity, its site, or both.
/// A series from a file of several sites always has its site in its name.
pub fn names(series: &[(Key, bool)]) -> Vec<String> {
    let quantities = counts(series.iter().map(|(key, _)| key.quantity.as_str()));
    let sites = counts(series.iter().map(|(key, _)| site(key)));
    let name = |(key, is_spread): &(Key, bool)| {
        if !is_spread && quantities[key.quantity.as_str()] == 1 {
            key.quantity.clone()
        } else if sites[site(key)] == 1 {
            site(key).to_owned()
        } else {
            names::of_both(site(key), &key.quantity)
        }
    };
    series.iter().map(name).collect()
}

/// Refuses several quantities at each of several sites.
pub fn check_one_quantity<'a>(keys: impl Iterator<Item = &'a Key> + Clone) -> Result<()> {
    let sites = counts(keys.clone().map(|key| key.quantity.as_str()));
    let mut quantities = Vec::new();
    for key in keys.filter(|key| sites[key.quantity.as_str()] > 1) {
        if !quantities.contains(&key.quantity) {
            quantities.push(key.quantity.clone());
        }
    }
    if quantities.len() > 1 { Err(Cause::SeveralQuantities { quantities }.into()) } else { Ok(()) }
}

/// The series that the lists name: each by its name, or all those of a quantity or a site.
pub fn chosen(names: &[String], series: &[(Key, bool)], lists: &[String]) -> Result<Vec<usize>> {
    let mut known = names.to_vec();
    for name in series.iter().flat_map(|(key, _)| [key.quantity.as_str(), site(key)]) {
        if !known.iter().any(|known| known == name) {
            known.push(name.to_owned());
        }
    }
    let mut chosen = Vec::new();
    for at in names::find_all(&known, lists)? {
        let is_meant = |&other: &usize| {
            let key = &series[other].0;
            other == at
                || (at >= names.len() && (key.quantity == known[at] || site(key) == known[at]))
        };
        let meant: Vec<usize> =
            (0..names.len()).filter(is_meant).filter(|at| !chosen.contains(at)).collect();
        chosen.extend(meant);
    }
    Ok(chosen)
}
