//! The description of a netCDF variable.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stored {
    Integer { bits: i32, is_signed: bool },
    Single,
    Double,
    Text,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Dimension {
    pub name: String,
    pub size: usize,
}

#[derive(Debug, Clone)]
pub enum Attribute {
    Text(String),
    Numbers { values: Vec<f64>, is_single: bool, is_whole: bool },
}

#[derive(Debug, Clone)]
pub struct Variable {
    pub name: String,
    /// Where it is in the file.
    pub path: String,
    /// Without the one that runs over the letters of a text.
    pub dimensions: Vec<Dimension>,
    pub text_length: usize,
    pub stored: Stored,
    pub attributes: Vec<(String, Attribute)>,
}

impl Variable {
    pub fn size(&self) -> usize {
        self.dimensions.iter().fold(1, |size, dimension| size.saturating_mul(dimension.size))
    }

    pub fn attribute(&self, name: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|(known, _)| known == name).map(|(_, value)| value)
    }

    pub fn text(&self, attribute: &str) -> Option<&str> {
        match self.attribute(attribute)? {
            Attribute::Text(text) => Some(text.trim_matches([' ', '\0'])),
            Attribute::Numbers { .. } => None,
        }
    }

    /// Some writers put numbers in as text.
    pub fn numbers(&self, attribute: &str) -> Vec<f64> {
        match self.attribute(attribute) {
            Some(Attribute::Numbers { values, .. }) => values.clone(),
            _ => self.text(attribute).and_then(|text| text.parse().ok()).into_iter().collect(),
        }
    }

    /// The name without its group.
    pub fn short_name(&self) -> &str {
        self.name.rsplit('/').next().unwrap_or_default()
    }

    pub fn lies_only_on(&self, dimension: &Dimension) -> bool {
        matches!(&self.dimensions[..], [only] if only == dimension)
    }

    /// Whether it lists the values of its own dimension.
    pub fn is_axis(&self) -> bool {
        matches!(&self.dimensions[..], [only] if only.name == self.short_name())
    }
}
