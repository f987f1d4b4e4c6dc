//! A netCDF file as plain variables. The only module that knows the crates behind it.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use hdf5_reader::FilterRegistry;
use hdf5_reader::error::Error as Hdf5Error;
use netcdf_reader::{
    BytesStorage, DynStorage, NcAttrValue, NcFile, NcGroup, NcMetadataMode, NcOpenOptions,
    NcSliceInfo, NcSliceInfoElem, NcType, NcVariable, Storage, StorageBuffer,
};

use super::variable::{Attribute, Dimension, Stored, Variable};
use crate::error::{Cause, Error, Oversize, Result};
use crate::formats::guard::{catching, damaged};
use crate::input::{Contents, Stream, unreadable};
use crate::limits::{MAX_BYTES, MAX_CELLS, MAX_ROWS};

const FORMAT: &str = "netCDF file";
const ZSTANDARD_FILTER: u16 = 32015;

pub struct File {
    inner: NcFile,
    pub variables: Vec<Variable>,
    /// Some of the metadata could not be read.
    pub is_partial: bool,
}

impl File {
    pub fn open(contents: Contents) -> Result<Self> {
        let storage: DynStorage = match contents {
            Contents::Bytes(bytes) => Arc::new(BytesStorage::new(bytes)),
            Contents::Stream(mut stream) => {
                let length = stream.seek(SeekFrom::End(0)).map_err(unreadable)?;
                Arc::new(Seeking { stream: Mutex::new(stream), length })
            }
        };
        let open = |metadata_mode| {
            catching(FORMAT, || {
                let inner =
                    NcFile::from_storage_with_options(storage.clone(), options(metadata_mode))
                        .map_err(refusal)?;
                let mut variables = Vec::new();
                collect(inner.root_group().map_err(refusal)?, "", &mut variables);
                Ok(Self { inner, variables, is_partial: metadata_mode == NcMetadataMode::Lossy })
            })
        };
        // One attribute that is not UTF-8 fails a strict reading of the whole file.
        open(NcMetadataMode::Strict).or_else(|error| {
            open(NcMetadataMode::Lossy).ok().filter(|file| !file.variables.is_empty()).ok_or(error)
        })
    }

    /// The stored values within a range on each dimension, the last dimension running fastest.
    pub fn slice(&self, variable: &Variable, ranges: &[Range<usize>]) -> Result<Vec<f64>> {
        let size = ranges.iter().fold(1usize, |size, range| size.saturating_mul(range.len()));
        if size > MAX_CELLS {
            return Err(Cause::VariableTooLarge { name: variable.name.clone() }.into());
        }
        let slice = |range: &Range<usize>| NcSliceInfoElem::Slice {
            start: range.start as u64,
            end: range.end as u64,
            step: 1,
        };
        let selection = NcSliceInfo { selections: ranges.iter().map(slice).collect() };
        let values: Vec<f64> = catching(FORMAT, || {
            let values = match ranges {
                [] => self.inner.read_variable_as_f64(&variable.path),
                _ => self.inner.read_variable_slice_as_f64(&variable.path, &selection),
            };
            Ok(values.map_err(refusal)?.iter().copied().collect())
        })?;
        if values.len() == size {
            Ok(values)
        } else {
            Err(damaged(FORMAT, "a variable ends early"))
        }
    }

    pub fn numbers(&self, variable: &Variable) -> Result<Vec<f64>> {
        let ranges: Vec<Range<usize>> =
            variable.dimensions.iter().map(|dimension| 0..dimension.size).collect();
        self.slice(variable, &ranges)
    }

    pub fn strings(&self, variable: &Variable) -> Result<Vec<String>> {
        if variable.size().saturating_mul(variable.text_length.max(1)) > MAX_ROWS {
            return Err(Cause::VariableTooLarge { name: variable.name.clone() }.into());
        }
        let strings = catching(FORMAT, || {
            self.inner.read_variable_as_strings(&variable.path).map_err(refusal)
        })?;
        if strings.len() == variable.size() {
            Ok(strings)
        } else {
            Err(damaged(FORMAT, "a variable ends early"))
        }
    }
}

fn options(metadata_mode: NcMetadataMode) -> NcOpenOptions {
    let mut filters = FilterRegistry::new();
    filters.register(
        ZSTANDARD_FILTER,
        Box::new(|_, packed, _| {
            let mut chunk = Vec::new();
            zstd::Decoder::new(packed)?.take(MAX_BYTES as u64).read_to_end(&mut chunk)?;
            Ok(chunk)
        }),
    );
    NcOpenOptions {
        metadata_mode,
        filter_registry: Some(filters),
        max_chunk_bytes: MAX_BYTES,
        max_read_bytes: MAX_BYTES,
        ..NcOpenOptions::default()
    }
}

fn refusal(error: netcdf_reader::Error) -> Error {
    if let netcdf_reader::Error::Hdf5(inner) = &error {
        let mut inner = inner;
        while let Hdf5Error::Context { source, .. } = inner {
            inner = source;
        }
        match inner {
            Hdf5Error::UnsupportedFilter(_) => {
                return Cause::UnknownCompression {
                    detail: crate::words::printable(&inner.to_string()).into(),
                }
                .into();
            }
            Hdf5Error::ResourceLimit(_) => return Cause::TooLarge(Oversize::Unpacked).into(),
            _ => {}
        }
    }
    damaged(FORMAT, error)
}

fn collect(group: &NcGroup, prefix: &str, variables: &mut Vec<Variable>) {
    variables.extend(group.variables.iter().filter_map(|variable| describe(variable, prefix)));
    for inner in &group.groups {
        collect(inner, &format!("{prefix}{}/", inner.name), variables);
    }
}

fn describe(variable: &NcVariable, prefix: &str) -> Option<Variable> {
    let integer = |bits, is_signed| Stored::Integer { bits, is_signed };
    let stored = match variable.dtype {
        NcType::Char | NcType::String => Stored::Text,
        NcType::Float => Stored::Single,
        NcType::Double => Stored::Double,
        NcType::Byte => integer(8, true),
        NcType::UByte => integer(8, false),
        NcType::Short => integer(16, true),
        NcType::UShort => integer(16, false),
        NcType::Int => integer(32, true),
        NcType::UInt => integer(32, false),
        NcType::Int64 => integer(64, true),
        NcType::UInt64 => integer(64, false),
        _ => return None,
    };
    let clean = |name: &str| crate::names::clean(name, false);
    let mut dimensions: Vec<Dimension> = (variable.dimensions.iter())
        .map(|dimension| Dimension {
            name: clean(&dimension.name),
            size: dimension.size.try_into().unwrap_or(usize::MAX),
        })
        .collect();
    let text_length =
        dimensions.pop_if(|_| variable.dtype == NcType::Char).map_or(0, |letters| letters.size);
    let attribute = |value: &NcAttrValue| match value.as_string() {
        Some(text) => Some(Attribute::Text(text)),
        None => Some(Attribute::Numbers {
            values: value.as_f64_vec()?,
            is_single: matches!(value, NcAttrValue::Floats(_)),
            is_whole: !matches!(value, NcAttrValue::Floats(_) | NcAttrValue::Doubles(_)),
        }),
    };
    Some(Variable {
        name: clean(&format!("{prefix}{}", variable.name.trim_start_matches("_nc4_non_coord_"))),
        path: format!("{prefix}{}", variable.name),
        dimensions,
        text_length,
        stored,
        attributes: variable
            .attributes
            .iter()
            .filter_map(|found| Some((found.name.clone(), attribute(&found.value)?)))
            .collect(),
    })
}

/// Reads only the ranges asked for.
struct Seeking {
    stream: Mutex<Box<dyn Stream>>,
    length: u64,
}

impl Storage for Seeking {
    fn len(&self) -> u64 {
        self.length
    }

    fn read_range(&self, offset: u64, length: usize) -> hdf5_reader::error::Result<StorageBuffer> {
        if length > MAX_BYTES || offset.saturating_add(length as u64) > self.length {
            return Err(io::Error::from(io::ErrorKind::UnexpectedEof).into());
        }
        let mut stream = self.stream.lock().unwrap_or_else(PoisonError::into_inner);
        let mut bytes = vec![0; length];
        stream.seek(SeekFrom::Start(offset))?;
        stream.read_exact(&mut bytes)?;
        Ok(StorageBuffer::from_vec(bytes))
    }
}
