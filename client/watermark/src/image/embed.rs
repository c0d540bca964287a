//! Writes both layers: the [`marker`] adds the patterns, as strongly as the [`mask`] allows.

mod marker;
mod mask;

pub(super) use self::marker::Marker;
