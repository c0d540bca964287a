//! XMP and IPTC, where captions and copyright notices stand. Either can also hold a preview.

use memchr::memmem;

/// A run of so many characters of base 64 or hex is taken for a picture. No word or link is as long.
const MAX_WORD: usize = 600;

/// The packet without its encoded pictures, and with the orientation of upright pixels.
pub(super) fn xmp_without_pictures(mut rest: &[u8]) -> Vec<u8> {
    let mut kept = Vec::with_capacity(rest.len());
    while !rest.is_empty() {
        let (mut length, mut letters) = (0, 0);
        loop {
            match rest[length..] {
                [byte, ..] if byte.is_ascii_alphanumeric() || b"+/=".contains(&byte) => {
                    (length, letters) = (length + 1, letters + 1);
                }
                [b'\r' | b'\n', ..] => length += 1,
                [b'&', b'#', _, _, b';', ..] => length += 5,
                _ => break,
            }
        }
        let (run, after) = rest.split_at(length.max(1));
        kept.extend(if letters > MAX_WORD { &[] } else { run });
        rest = after;
    }
    const NAME: &[u8] = b"tiff:Orientation";
    for at in Vec::from_iter(memmem::find_iter(&kept, NAME)) {
        if let [b'>', digit @ b'2'..=b'8', ..] | [b'=', _, digit @ b'2'..=b'8', ..] =
            &mut kept[at + NAME.len()..]
        {
            *digit = b'1';
        }
    }
    kept
}

/// The datasets but for a preview and the object itself, and whether that is all of them.
pub(super) fn iptc_without_pictures(mut rest: &[u8]) -> (Vec<u8>, bool) {
    let (mut kept, mut is_whole) = (Vec::new(), true);
    while let [0x1c, record, number, high @ ..0x80, low, ..] = *rest
        && let Some(dataset) = rest.split_off(..5 + usize::from(u16::from_be_bytes([high, low])))
    {
        match (record, number) {
            (1, _) | (2, ..200 | 203..) => kept.extend(dataset),
            _ => is_whole = false,
        }
    }
    (kept, is_whole && rest.iter().all(|&byte| byte == 0))
}

/// What names the datasets among Photoshop's resources.
const RESOURCE: &[u8] = b"8BIM\x04\x04";

/// The datasets in a list of Photoshop's resources.
pub(crate) fn iptc_in(mut resources: &[u8]) -> Option<&[u8]> {
    loop {
        let name = usize::from(*resources.get(6)?);
        let (size, rest) =
            resources.get(6 + (name + 1).next_multiple_of(2)..)?.split_first_chunk()?;
        let size = u32::from_be_bytes(*size) as usize;
        if resources.starts_with(RESOURCE) {
            return rest.get(..size);
        }
        resources = rest.get(size + size % 2..)?;
    }
}

/// The inverse of [`iptc_in`].
pub(crate) fn resource_of(iptc: &[u8]) -> Vec<u8> {
    [RESOURCE, &[0; 2], &(iptc.len() as u32).to_be_bytes(), iptc, &[0][..iptc.len() % 2]].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_packet_loses_its_thumbnail_and_its_turn_and_nothing_else() {
        let packet = |turn, image: &str| {
            format!(
                "<a tiff:Orientation=\"{turn}\"><dc:rights>© a studio</dc:rights><image>{image}</image></a>"
            )
        };
        let image = "/9j/4AAQSkZJRgABAgEASABIAAD&#xA;".repeat(40);
        assert_eq!(xmp_without_pictures(packet(6, &image).as_bytes()), packet(1, "").as_bytes());
    }

    #[test]
    fn datasets_lose_their_preview() {
        let (notice, preview) = (b"\x1c\x02\x74\0\x03(c)", b"\x1c\x02\xca\0\x02\xff\xd8");
        let resources =
            [b"8BIM\x04\x0c\0\0\0\0\0\x01x\0", &resource_of(&[&preview[..], notice].concat())[..]]
                .concat();
        assert_eq!(iptc_without_pictures(iptc_in(&resources).unwrap()), (notice.to_vec(), false));
    }
}
