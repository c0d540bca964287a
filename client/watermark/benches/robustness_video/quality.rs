//! How a copy looks and how large it is, beside a plain encoding.

use std::fs;

use argus_testkit::shell::{printed, shell};

use crate::campaign::Campaign;

/// VMAF is slow, so it sees only these seconds.
const SECONDS: u32 = 20;

/// Frames are paired by their numbers, since a master's times can be off by a tick.
const PAIRED: &str = "[0]settb=1/24,setpts=N[copy];[1]settb=1/24,setpts=N[master];[copy][master]";

pub const HEAD: &str = "| clip | luma PSNR | worst slot | VMAF | the same encoding with no mark | \
    a plain encoding as good | copy ÷ that | bundle ÷ copy |\n|---|--:|--:|--:|--:|--:|--:|--:|";

/// The cells of a row, measured with an `ffmpeg` that has VMAF.
pub fn row(ffmpeg: &str, master: &str, campaign: &Campaign, copy: &[u8]) -> String {
    let vmaf = |video: &[u8]| -> f32 {
        let script = format!(
            "'{ffmpeg}' -nostdin -t {SECONDS} -i in -t {SECONDS} -i '{master}' -lavfi '{PAIRED}libvmaf' -f null - 2>&1"
        );
        printed(video, &script)
            .rsplit("VMAF score: ")
            .next()
            .unwrap()
            .lines()
            .next()
            .unwrap()
            .parse()
            .unwrap()
    };
    let encoded = |options: &str| {
        shell(&[], &format!("ffmpeg -i '{master}' -preset veryfast {options} out.mp4"))
    };
    let unmarked =
        vmaf(&encoded(&format!("-t {SECONDS} -crf 17 -x264-params keyint=12:scenecut=0")));
    let own = vmaf(copy);
    let is_as_good = |crf: &u32| vmaf(&encoded(&format!("-t {SECONDS} -crf {crf}"))) >= own;
    let rates = Vec::from_iter(12..28);
    let crf = rates[rates.partition_point(is_as_good).saturating_sub(1)];

    let errors =
        printed(copy, &format!("ffmpeg -i in -i '{master}' -lavfi '{PAIRED}psnr=f=-' -f null -"));
    let error = |line: &str| line.split("mse_y:").nth(1)?.split(' ').next()?.parse::<f32>().ok();
    let errors = Vec::from_iter(errors.lines().filter_map(error));
    let psnr = |errors: &[f32]| {
        10.0 * (255.0 * 255.0 * errors.len() as f32 / errors.iter().sum::<f32>()).log10()
    };
    let worst = errors.chunks_exact(12).map(psnr).fold(f32::MAX, f32::min);

    let bundle: usize = campaign.slots.iter().flat_map(|slot| &slot.variants).map(Vec::len).sum();
    let size = copy.len() as f32;
    // What is measured can be looked at too.
    fs::write(format!("{master}.copy.mp4"), copy).unwrap();
    format!(
        "{:.1} dB | {worst:.1} dB | {own:.1} | {unmarked:.1} | CRF {crf} | {:.2} | {:.2}",
        psnr(&errors),
        size / encoded(&format!("-crf {crf}")).len() as f32,
        bundle as f32 / size
    )
}
