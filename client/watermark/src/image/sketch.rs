//! A few numbers by which a leak's original is picked out of many pictures.

use argus_media::picture::Picture;

use super::plane::Plane;

/// Each of red, green and blue is told apart in so many levels, and the picture has so many fields each way.
const LEVELS: usize = 5;
const FIELDS: usize = 8;

/// Which colors a picture has, which a crop changes little; and where it is bright, which a change of
/// colors does. Each part has a length of 1.
pub(super) fn of(picture: &Picture) -> Vec<f32> {
    let step = (picture.shape.width.max(picture.shape.height) as f32 / 64.0).max(1.0);
    let [red, green, blue] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]
        .map(|shares| Plane::mix(picture, step, shares));
    let (mut colors, mut fields) = (vec![0.0; LEVELS.pow(3)], vec![0.0; FIELDS * FIELDS]);
    let mean = green.mean();
    for at in 0..green.values.len() {
        let level = |plane: &Plane| (plane.values[at] as usize * LEVELS / 256).min(LEVELS - 1);
        colors[(level(&red) * LEVELS + level(&green)) * LEVELS + level(&blue)] += 1.0;
        let (x, y) =
            (at % green.width * FIELDS / green.width, at / green.width * FIELDS / green.height);
        fields[y * FIELDS + x] += green.values[at] - mean;
    }
    [unit(colors.into_iter().map(f32::sqrt).collect()), unit(fields)].concat()
}

fn unit(values: Vec<f32>) -> Vec<f32> {
    let length = values.iter().map(|it| it * it).sum::<f32>().sqrt().max(1e-6);
    values.into_iter().map(|it| it / length).collect()
}
