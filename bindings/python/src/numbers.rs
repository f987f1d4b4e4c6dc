//! Numbers to and from the bytes of an array.

pub fn from_bytes(bytes: &[u8]) -> Vec<f64> {
    bytes.as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect()
}

pub fn to_bytes(numbers: &[f64]) -> Vec<u8> {
    numbers.iter().map(|number| number.to_ne_bytes()).collect::<Vec<_>>().into_flattened()
}
