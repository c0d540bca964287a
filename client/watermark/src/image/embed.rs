//! Writes both layers: the [`marker`] plans them under the [`mask`], and the [`brush`] adds them.

mod brush;
mod marker;
mod mask;

pub(super) use self::{brush::Brush, marker::Marker, mask::Profile};
