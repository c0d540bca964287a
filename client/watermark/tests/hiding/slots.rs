//! Cutting a work into slots, and joining a copy from them.

use argus_testkit::samples::{PHOTO, SPEECH};
use argus_watermark::{
    Error, detect,
    tracing::{Colluders, Version},
};

use crate::{
    SONG,
    campaign::{Campaign, Numbered},
    studio::{self, convert, signal_to_mark},
};

#[test]
fn a_small_work_gets_a_shorter_word() {
    let bits = |original: &[u8]| Campaign::new(original, Colluders::Eight).code.bits();
    assert_eq!(
        [bits(PHOTO), bits(&SONG), bits(&studio::cut(SPEECH, 1.0, 1.5))],
        [6_144, 2_560, 512]
    );
}

#[test]
fn a_recording_of_several_stretches_comes_out_whole_and_keeps_36_db() {
    // So many channels at so high a rate make a stretch short.
    let original = convert(&SONG, "-t 7 -af pan=7.1|c0=c0|c1=c1|c2=c0 -ar 192000", "wav");
    let campaign = Campaign::new(&original, Colluders::Four);
    assert_eq!(campaign.slots.len(), 2 + 2 * (1 + campaign.code.bits()));
    let copy = campaign.copy(3);
    assert_eq!(detect(&studio::cut(&copy, 5.5, 1.5)).unwrap(), Some(Numbered(3).mark()));
    assert!(signal_to_mark(&original, &copy) >= 36.0);
}

#[test]
fn a_dishonest_owner_gets_an_error_or_a_file_but_no_panic() {
    for original in [PHOTO, &studio::cut(SPEECH, 1.0, 1.5)] {
        let campaign = Campaign::new(original, Colluders::Four);
        let honest = Vec::from_iter(campaign.slots.iter().map(|slot| slot.variants[0].clone()));
        let join = |slot: usize, variant: Vec<u8>| {
            let mut variants = honest.clone();
            variants[slot] = variant;
            campaign.join(variants.into_iter())
        };
        for index in 0..honest[0].len().min(23) {
            for byte in [0, 3, 17, 255] {
                let mut layout = honest[0].clone();
                if std::mem::replace(&mut layout[index], byte) != byte {
                    assert!(!join(0, layout).is_ok_and(|copy| copy.len() > 1 << 20));
                }
            }
        }
        for slot in [3, 4, 500] {
            for variant in [Vec::new(), vec![0; 999], vec![255; 99_999]] {
                assert!(matches!(join(slot, variant), Err(Error::MalformedVariant)));
            }
        }
        assert!(matches!(
            campaign.join(honest[..400].iter().cloned()),
            Err(Error::MalformedVariant)
        ));
    }
}
