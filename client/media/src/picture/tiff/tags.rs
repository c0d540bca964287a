//! The numbers of TIFF's tags, and what is said of a file that uses one in a way that is not read.

use crate::error::Error;

pub const KIND: u16 = 254;
pub const WIDTH: u16 = 256;
pub const HEIGHT: u16 = 257;
pub const BITS: u16 = 258;
pub const COMPRESSION: u16 = 259;
pub const PHOTOMETRIC: u16 = 262;
pub const FILL_ORDER: u16 = 266;
pub const STRIP_OFFSETS: u16 = 273;
pub const ORIENTATION: u16 = 274;
pub const SAMPLES: u16 = 277;
pub const STRIP_ROWS: u16 = 278;
pub const STRIP_BYTES: u16 = 279;
pub const PLANAR: u16 = 284;
pub const FAX_OPTIONS: u16 = 292;
pub const PREDICTOR: u16 = 317;
pub const PALETTE: u16 = 320;
pub const TILE_WIDTH: u16 = 322;
pub const TILE_HEIGHT: u16 = 323;
pub const TILE_OFFSETS: u16 = 324;
pub const TILE_BYTES: u16 = 325;
pub const CHILDREN: u16 = 330;
pub const INK_SET: u16 = 332;
pub const EXTRA_SAMPLES: u16 = 338;
pub const SAMPLE_FORMAT: u16 = 339;
pub const JPEG_TABLES: u16 = 347;
pub const LUMA_SHARES: u16 = 529;
pub const SUBSAMPLING: u16 = 530;
pub const REFERENCES: u16 = 532;
pub const XMP: u16 = 700;
pub const IPTC: u16 = 33_723;
pub const PHOTOSHOP: u16 = 34_377;
pub const PROFILE: u16 = 34_675;
pub const LAYERS: u16 = 37_724;

// Values of `COMPRESSION` and of `PHOTOMETRIC`.
pub const UNCOMPRESSED: usize = 1;
pub const JPEG: usize = 7;
pub const DEFLATE: usize = 8;
pub const Y_CB_CR: usize = 6;

pub fn unusual(name: &'static str) -> Error {
    Error::Unsupported { name, help: "convert it to PNG first; the mark survives that" }
}
