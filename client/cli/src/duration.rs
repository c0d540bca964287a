//! Numbers of one-second blocks, as people type and read them.

use std::fmt;
use std::str::FromStr;

use argus_client::BlockNumber;

/// Reads as `180d`, `4h 30m` or a plain number of blocks, and prints in its two largest units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Blocks(pub BlockNumber);

impl FromStr for Blocks {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let seconds = || {
            let duration = humantime::parse_duration(text).ok()?;
            duration.as_secs().try_into().ok().filter(|_| duration.subsec_nanos() == 0)
        };
        let blocks = text.trim().parse().ok().or_else(seconds);
        blocks.map(Self).ok_or("not a duration in whole seconds, such as 180d, 12h, 10m or 30s")
    }
}

impl fmt::Display for Blocks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(seconds) = *self;
        let parts = [
            (seconds / 86_400, 'd'),
            (seconds / 3_600 % 24, 'h'),
            (seconds / 60 % 60, 'm'),
            (seconds % 60, 's'),
        ];
        let largest = parts.iter().skip_while(|(count, _)| *count == 0).take(2);
        let words: Vec<_> =
            largest.filter(|(count, _)| *count > 0).map(|(n, unit)| format!("{n}{unit}")).collect();
        f.write_str(&if words.is_empty() { "0s".into() } else { words.join(" ") })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn durations_are_read_exactly_and_printed_briefly() {
        for (text, blocks, printed) in [
            ("180d", 15_552_000, "180d"),
            ("2 weeks", 1_209_600, "14d"),
            ("15552", 15_552, "4h 19m"),
            ("1m30s", 90, "1m 30s"),
            ("0", 0, "0s"),
        ] {
            assert_eq!(text.parse(), Ok(Blocks(blocks)));
            assert_eq!(Blocks(blocks).to_string(), printed);
        }
        for text in ["", "soon", "-1d", "500ms", "200 years", "99999999999"] {
            assert!(text.parse::<Blocks>().is_err(), "{text}");
        }
    }
}
