//! The `{"model", "parameters"}` object.

use alloc::{string::String, vec::Vec};
use core::fmt;

use serde::de::{self, MapAccess, Visitor};
use serde::ser::{SerializeMap, SerializeStruct};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::description::{ModelSpec, given_twice};
use super::kind::Kind;
use super::value::Value;
use crate::{ModelError, Subset};

impl Serialize for ModelSpec {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_struct("ModelSpec", 2)?;
        object.serialize_field("model", self.name())?;
        object.serialize_field("parameters", &ParametersOf(self))?;
        object.end()
    }
}

struct ParametersOf<'a>(&'a ModelSpec);

impl Serialize for ParametersOf<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        for (name, value) in &self.0.values {
            map.serialize_entry(name, value)?;
        }
        if !self.0.subsets.is_empty() {
            map.serialize_entry("subsets", &self.0.subsets)?;
        }
        if let Some(dimension) = &self.0.dimension {
            map.serialize_entry("dimension", dimension)?;
        }
        map.end()
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with a model and its parameters")]
struct Object {
    model: String,
    #[serde(default)]
    parameters: Entries,
}

/// The parameters as written, repeats included. The model's name may not have been read yet.
#[derive(Default)]
struct Entries(Vec<Entry>);

enum Entry {
    Numbers(String, Value),
    Subsets(Vec<Subset>),
    Dimension(usize),
}

impl<'de> Deserialize<'de> for Entries {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Entries {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object of named parameters")
    }

    fn visit_map<M: MapAccess<'de>>(mut self, mut map: M) -> Result<Self, M::Error> {
        while let Some(name) = map.next_key::<String>()? {
            let named = |error| de::Error::custom(format_args!("{name:?}: {error}"));
            self.0.push(match name.as_str() {
                "subsets" => Entry::Subsets(map.next_value().map_err(named)?),
                "dimension" => Entry::Dimension(map.next_value().map_err(named)?),
                _ => Entry::Numbers(name.clone(), map.next_value().map_err(named)?),
            });
        }
        Ok(self)
    }
}

impl Object {
    fn into_spec(self) -> Result<ModelSpec, ModelError> {
        let mut spec = ModelSpec::named(&self.model)?;
        for entry in self.parameters.0 {
            match entry {
                Entry::Numbers(name, value) => spec.insert(&name, value)?,
                Entry::Dimension(dimension) => spec.set_dimension(dimension)?,
                Entry::Subsets(_) if spec.kind != Kind::AsymmetricLogistic => {
                    return Err(spec.unknown_parameter("subsets"));
                }
                Entry::Subsets(_) if !spec.subsets.is_empty() => {
                    return Err(given_twice("subsets"));
                }
                Entry::Subsets(all) => all.into_iter().try_for_each(|one| spec.push_subset(one))?,
            }
        }
        spec.complete()
    }
}

impl<'de> Deserialize<'de> for ModelSpec {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Object::deserialize(deserializer)?.into_spec().map_err(de::Error::custom)
    }
}
