//! Months in words.

/// Such as `June, July`, for months from 1.
pub fn month_names(months: &[u8]) -> String {
    const NAMES: [&str; 12] = [
        "January",
        "February",
        "March",
        "April",
        "May",
        "June",
        "July",
        "August",
        "September",
        "October",
        "November",
        "December",
    ];
    let name = |&month: &u8| NAMES.get(usize::from(month).wrapping_sub(1)).copied();
    Vec::from_iter(months.iter().filter_map(name)).join(", ")
}
