//! What is done to a copy, as arguments for ImageMagick.
//!
//! `@page` stands for a picture of a web page, `@corners` for the points of a perspective, and `@others`
//! for eight other photos in three rows, with a gap of the copy's size in the first corner.

/// A name and arguments. An edit that sets `-quality` is saved as a JPEG, and any other as a PNG.
pub type Edit = (&'static str, &'static str);

pub struct List {
    pub name: &'static str,
    pub edits: &'static [Edit],
}

#[rustfmt::skip]
pub const EVERYDAY: List = List { name: "everyday", edits: &[
    ("JPEG 50", "-quality 50"),
    ("half size", "-resize 50%"),
    ("half the area cropped", "-gravity SouthEast -crop 70.7%x70.7%+13+7"),
    ("rotation by 3°", "-background black -rotate 3"),
    ("quarter turn", "-rotate 90"),
    ("mirroring", "-flop"),
    ("20% aspect change", "-resize 80%x100%"),
    ("gray", "-colorspace Gray"),
    ("brightness +20%", "-evaluate multiply 1.2"),
    ("blur of 1 px", "-blur 0x1"),
    // ImageMagick's Gaussian noise has a σ of 20 at an attenuation of 1.
    ("noise of σ 5", "-seed 1 -attenuate 0.25 +noise Gaussian"),
    ("screenshot of a page, at 70% size", "-resize 70% @page +swap -geometry +211+173 -composite"),
    ("80% crop, 75% size, JPEG 75", "-gravity Center -crop 80%x80%+9+5 +repage -resize 75% -quality 75"),
] };

#[rustfmt::skip]
pub const HARSH: List = List { name: "harsh", edits: &[
    ("JPEG 20", "-quality 20"),
    ("30% size", "-resize 30%"),
    ("a tenth of the area", "-gravity Center -crop 31.6%x31.6%+37+21"),
    ("rotation by 37°, 60% crop", "-distort SRT 37 -gravity Center -crop 60%x60%+0+0"),
    ("5% perspective", "-virtual-pixel black -distort Perspective @corners"),
    ("blur of 2.5 px", "-blur 0x2.5"),
    ("half covered", "( +clone -crop 50%x100%+0+0 -fill gray -colorize 100 ) -composite"),
    ("70% crop, half size, JPEG 50", "-gravity Center -crop 70%x70%+9+5 +repage -resize 50% -quality 50"),
] };

/// Edits that take no skill, and that a detector has to look for apart.
#[rustfmt::skip]
pub const TRIVIAL: List = List { name: "trivial", edits: &[
    ("inverted colors", "-negate -quality 90"),
    ("inverted colors, 80% crop", "-negate -gravity Center -crop 80%x80%+9+5"),
    ("one of nine in a collage", "@others +swap -composite -resize 3000000@> -quality 90"),
] };

/// Applied to a copy whose public layer was overwritten, before it is traced.
#[rustfmt::skip]
pub const AFTER_OVERWRITING: &[Edit] = &[
    ("nothing more", "-strip"),
    ("JPEG 50", "-quality 50"),
    ("half size", "-resize 50%"),
    ("80% crop, 3° turn, JPEG 75", "-distort SRT 3 -gravity Center -crop 80%x80%+9+5 -quality 75"),
];

/// Moves one corner by 5% of both sides, and two others by 5% of one side.
pub fn corners(width: u32, height: u32) -> String {
    let (x, y) = (width / 20, height / 20);
    let (right, bottom) = (width - x, height - y);
    format!(
        "0,0 {x},{y}  {width},0 {right},0  0,{height} 0,{height}  {width},{height} {width},{bottom}"
    )
}
