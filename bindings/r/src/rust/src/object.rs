//! An R value that any thread may build, and that R's own thread then copies into R.

use savvy::{
    NotAvailableValue, NullSexp, OwnedIntegerSexp, OwnedListSexp, OwnedLogicalSexp, OwnedRawSexp,
    OwnedRealSexp, OwnedStringSexp, Sexp,
};

/// `None` and NaN become `NA`.
pub enum Object {
    Null,
    Logicals(Vec<Option<bool>>),
    Integers(Vec<Option<i32>>),
    Numbers(Vec<f64>),
    Texts(Vec<Option<String>>),
    Raw(Vec<u8>),
    List(Vec<Object>),
    With { value: Box<Object>, name: &'static str, attribute: Box<Object> },
}

impl Object {
    pub fn flag(is_on: bool) -> Self {
        Self::Logicals(vec![Some(is_on)])
    }

    pub fn text(text: impl Into<String>) -> Self {
        Self::texts([text])
    }

    pub fn texts(texts: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self::Texts(texts.into_iter().map(|text| Some(text.into())).collect())
    }

    pub fn counts(counts: impl IntoIterator<Item = usize>) -> Self {
        Self::Integers(counts.into_iter().map(|count| count.try_into().ok()).collect())
    }

    /// A named list.
    pub fn record(fields: impl IntoIterator<Item = (impl Into<String>, Self)>) -> Self {
        let (names, values): (Vec<_>, _) = fields.into_iter().unzip();
        Self::List(values).with("names", Self::texts(names))
    }

    pub fn frame(
        rows: usize,
        columns: impl IntoIterator<Item = (impl Into<String>, Self)>,
    ) -> Self {
        // R's short form of the row names 1, 2, ...
        let numbered = Self::Integers(vec![None, i32::try_from(rows).ok().map(|rows| -rows)]);
        Self::record(columns).with("row.names", numbered).with("class", Self::text("data.frame"))
    }

    pub fn with(self, name: &'static str, attribute: Self) -> Self {
        Self::With { value: Box::new(self), name, attribute: Box::new(attribute) }
    }

    /// The result is not protected from R's collector: store or return it before R allocates.
    pub fn to_r(&self) -> savvy::Result<Sexp> {
        match self {
            Self::Null => Ok(NullSexp.into()),
            Self::Logicals(items) => {
                let mut vector = OwnedLogicalSexp::new(items.len())?;
                for (at, item) in items.iter().enumerate() {
                    match item {
                        Some(is_on) => vector.set_elt(at, *is_on)?,
                        None => vector.set_na(at)?,
                    }
                }
                vector.into()
            }
            Self::Integers(items) => {
                let items = items.iter().map(|item| item.unwrap_or_else(i32::na));
                OwnedIntegerSexp::try_from_iter(items)?.into()
            }
            Self::Numbers(items) => {
                let items = items.iter().map(|&item| if item.is_nan() { f64::na() } else { item });
                OwnedRealSexp::try_from_iter(items)?.into()
            }
            Self::Texts(items) => {
                let mut vector = OwnedStringSexp::new(items.len())?;
                for (at, item) in items.iter().enumerate() {
                    match item {
                        Some(text) => vector.set_elt(at, text)?,
                        None => vector.set_na(at)?,
                    }
                }
                vector.into()
            }
            Self::Raw(bytes) => OwnedRawSexp::try_from_slice(bytes)?.into(),
            Self::List(items) => list_of(items.iter())?.into(),
            Self::With { value, name, attribute } => {
                // The list protects both while the attribute is set.
                let both = list_of([&**value, &**attribute].into_iter())?;
                let part = |at| both.get_by_index(at).ok_or(savvy::Error::NotScalar);
                let mut value = part(0)?;
                value.set_attrib(name, part(1)?)?;
                Ok(value)
            }
        }
    }
}

fn list_of<'a>(items: impl ExactSizeIterator<Item = &'a Object>) -> savvy::Result<OwnedListSexp> {
    let mut list = OwnedListSexp::new(items.len(), false)?;
    for (at, item) in items.enumerate() {
        list.set_value(at, item.to_r()?)?;
    }
    Ok(list)
}

impl<T: Into<Object>> From<Option<T>> for Object {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}
