//! Works of many parts: videos and folders; and the previews of all media. `scripts/robustness-video` measures real footage.

#[allow(dead_code, reason = "the tests of hiding use more")]
#[path = "../hiding/campaign.rs"]
mod campaign;
mod folder;
mod masters;
mod previews;
mod shown;
mod video;

use std::ops::Range;

use argus_watermark::tracing::RISK;

use self::campaign::Campaign;

/// Fails unless some of the `leakers`, and none of a thousand others, are named among 50,000 versions.
#[track_caller]
fn assert_named(campaign: &Campaign, leakers: Range<u64>, leak: &[u8]) {
    let named = campaign.named(&campaign.read(leak), 0..1_000, 50_000, RISK);
    assert!(!named.is_empty() && named.iter().all(|it| leakers.contains(&it.0)), "{named:?}");
}
