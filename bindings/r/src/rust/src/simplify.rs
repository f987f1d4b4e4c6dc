//! An answer's JSON as vectors, matrices, data frames and lists.
//!
//! Where the shape alone would make a key's type vary with the data, its name decides.

use super::json::Json;
use super::object::Object;

/// Arrays of objects that are too deep for a data frame.
const LISTS: &[&str] = &["clusters", "models", "subsets"];
/// Data frames whose arrays are equally long in every row, and so are matrices.
const EVEN_FRAMES: &[&str] = &["back_test", "copula", "curve", "gpd", "pairs", "points"];
/// Arrays that are text even when they are empty.
const TEXTS: &[&str] = &["columns", "fitted", "left_out", "lower", "warnings"];
/// Values that are text even when all are null.
const OPTIONAL_TEXTS: &[&str] = &["date", "id", "problem", "value"];

/// A saved fit, at any depth, keeps its text: that is what later calls are given.
pub fn simplify(key: &str, json: &Json) -> Object {
    match json {
        Json::Null => Object::Null,
        Json::Array(items) => array(key, items),
        Json::Map(fields) => {
            let record =
                Object::record(fields.iter().map(|(key, value)| (&**key, simplify(key, value))));
            match json.get("format").as_text() {
                Some("pickands-fit") => record
                    .with("saved", serde_json::to_string_pretty(json).ok().map(Object::text).into())
                    .with("class", Object::texts(["pickands_fit", "pickands_result"])),
                _ => record,
            }
        }
        scalar => vector(key, &[scalar]).into(),
    }
}

fn array(key: &str, items: &[Json]) -> Object {
    let items: Vec<&Json> = items.iter().collect();
    let simple = match items.first() {
        None if TEXTS.contains(&key) => Some(Object::Texts(Vec::new())),
        None => None,
        Some(Json::Map(_)) if LISTS.contains(&key) => None,
        Some(Json::Map(first)) => {
            let column = |name: &str| {
                let cells: Vec<&Json> = items.iter().map(|item| item.get(name)).collect();
                let even = || EVEN_FRAMES.contains(&key).then(|| matrix(name, &cells)).flatten();
                vector(name, &cells).or_else(even).unwrap_or_else(|| list(name, &cells))
            };
            Some(Object::frame(items.len(), first.iter().map(|(name, _)| (&**name, column(name)))))
        }
        Some(Json::Array(_)) => matrix(key, &items),
        Some(_) => vector(key, &items),
    };
    simple.unwrap_or_else(|| list(key, &items))
}

fn list(key: &str, items: &[&Json]) -> Object {
    Object::List(items.iter().map(|item| simplify(key, item)).collect())
}

/// A row that is null is all `NA`.
fn matrix(key: &str, rows: &[&Json]) -> Option<Object> {
    let width = rows.iter().find_map(|row| row.as_array())?.len();
    let mut cells = Vec::with_capacity(width * rows.len());
    for column in 0..width {
        for &row in rows {
            cells.push(match row {
                Json::Array(items) if items.len() == width => &items[column],
                Json::Null => row,
                _ => return None,
            });
        }
    }
    Some(vector(key, &cells)?.with("dim", Object::counts([rows.len(), width])))
}

fn vector(key: &str, items: &[&Json]) -> Option<Object> {
    let text = |item: &Json| item.as_text().map(String::from);
    let number = |item: &Json| match *item {
        Json::Whole(number) => Some(number as f64),
        Json::Number(number) => Some(number),
        _ => None,
    };
    match items.iter().find(|item| !matches!(item, Json::Null)) {
        None if OPTIONAL_TEXTS.contains(&key) => each(items, text).map(Object::Texts),
        None => Some(Object::Numbers(vec![f64::NAN; items.len()])),
        Some(Json::Text(_)) => each(items, text).map(Object::Texts),
        Some(Json::Bool(_)) => {
            let flag = |item: &Json| if let Json::Bool(is_on) = *item { Some(is_on) } else { None };
            each(items, flag).map(Object::Logicals)
        }
        Some(_) => {
            let count = |item: &Json| match *item {
                Json::Whole(number) => number.try_into().ok(),
                _ => None,
            };
            each(items, count).map(Object::Integers).or_else(|| {
                let numbers = each(items, number)?.into_iter();
                Some(Object::Numbers(numbers.map(|number| number.unwrap_or(f64::NAN)).collect()))
            })
        }
    }
}

/// Every item as `read` takes it, with `None` for null; unless it takes one not at all.
fn each<T>(items: &[&Json], read: impl Fn(&Json) -> Option<T>) -> Option<Vec<Option<T>>> {
    let one = |item: &&Json| if let Json::Null = item { Some(None) } else { read(item).map(Some) };
    items.iter().map(one).collect()
}
