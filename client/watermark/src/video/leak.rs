//! A leaked video, whose picture and sound are each read by their own scheme.

use std::iter;

use argus_media::{Kind, Purpose, video::Video};

use super::{
    master::{self, Master},
    pattern::VIEW,
    pieces::flac,
    schedule::Schedule,
    trace::{self, Known, STILL, Stills},
};
use crate::{
    audio::Audio,
    error::{Error, TraceError},
    medium::{Case, Medium, Order, Streaming},
    scheme::{Finding, Judge},
};

/// So many sound tracks of a leak are searched, at first for only so many seconds.
const SEARCHED_TRACKS: usize = 4;
const FIRST_SECONDS: u32 = 20;

/// The original has two stills in a second, or fewer if they would be more than this.
const MAX_STILLS: f64 = 10_000.0;

/// Offers readings of the start of the sound, which is quickest, then of the picture, and then of all the sound.
pub(super) fn search(video: &Video, judge: &mut dyn Judge) -> Result<bool, Error> {
    if search_sound(video, Some(FIRST_SECONDS), judge)? {
        return Ok(true);
    }
    match master::search_picture(video, judge) {
        Ok(true) => Ok(true),
        unread => Ok(search_sound(video, None, judge)? || unread?),
    }
}

fn search_sound(video: &Video, seconds: Option<u32>, judge: &mut dyn Judge) -> Result<bool, Error> {
    for track in 0..video.sound_tracks().min(SEARCHED_TRACKS) {
        match Audio.detect_file(&video.sound(track, seconds, Purpose::Leak)?, judge) {
            Ok(true) => return Ok(true),
            Err(failure) if !failure.is_about_content() => return Err(failure),
            // Sound that is damaged must not hide the picture.
            _ => (),
        }
    }
    Ok(false)
}

/// What a leak shows of a video that was cut to this `order`.
pub(super) fn findings(case: &Case, order: Order) -> Result<Vec<Finding>, TraceError> {
    let original = master::open(case.original)?;
    let (master, mut findings) = (Master::new(&original, order)?, Vec::new());
    let leak = (case.leak.format().map_err(TraceError::Leak)?.kind() == Kind::Video)
        .then(|| master::open(case.leak))
        .transpose()
        .map_err(TraceError::Leak)?;

    if let Some((leak, schedule)) =
        leak.as_ref().filter(|it| it.has_picture()).zip(master.schedule.ok())
    {
        let finding = in_picture(&master, schedule, leak, case).map_err(TraceError::Leak)?;
        // The sound has nothing to add to a word that is mostly there.
        if schedule.word > 0 && finding.is_evident() && finding.found > 0.5 {
            return Ok(vec![finding]);
        }
        findings.push(finding);
    }
    for track in (0..original.sound_tracks())
        .filter(|_| leak.as_ref().is_none_or(|it| it.sound_tracks() > 0))
    {
        let sound = original.sound(track, None, Purpose::Master).map_err(Error::from)?;
        let (key, order) = master.marking_of_track(track, case.key);
        let (shares, style) = (order.shares(), Some(order.strength.to_byte()));
        let of_track = match Audio.trace(&Case {
            original: flac(&sound),
            key: &key,
            shares,
            style,
            ..*case
        }) {
            // Such a track has no mark.
            Err(TraceError::Original(refusal)) if refusal.is_about_content() => continue,
            Err(TraceError::Leak(damage)) if damage.is_about_content() && !findings.is_empty() => {
                break;
            }
            traced => traced?,
        };
        let is_enough = of_track.iter().any(Finding::is_evident);
        findings.extend(of_track);
        if is_enough {
            break;
        }
    }
    Ok(findings)
}

fn in_picture(
    master: &Master,
    schedule: Schedule,
    leak: &Video,
    case: &Case,
) -> Result<Finding, Error> {
    let (book, survey) = (&master.private_book(case.key, schedule), &master.survey);
    let seconds = (schedule.frames as f64 / survey.rate) as f32;
    let known = Known { book, schedule, slots: master.slots(schedule), seconds };
    let stills = || {
        let rate = (MAX_STILLS * survey.rate / survey.frames as f64).min(2.0);
        let mut frames = master.video.gray_frames(STILL, rate).ok()?;
        Some(Stills::new(iter::from_fn(|| frames.next_frame().ok()?).collect()))
    };
    let mut frames = leak.gray_frames(VIEW, f64::INFINITY)?;
    let rate = frames.raster.rate as f32;
    trace::finding(&known, stills, (&mut || Ok(frames.next_frame()?), rate), case.progress)
}
