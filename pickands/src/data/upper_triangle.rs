/// Every pair of columns, in the order of a matrix's upper triangle.
pub(crate) fn pairs(dimension: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..dimension).flat_map(move |i| (i + 1..dimension).map(move |k| [i, k]))
}
