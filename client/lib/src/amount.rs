//! Amounts as people type and read them.

use std::fmt;
use std::str::FromStr;

use argus_primitives::{ARG, Balance, DECIMALS};

use crate::Error;

const PLACES: usize = DECIMALS as usize;

/// A balance in the smallest unit, which reads and prints exactly in ARG: `1,250.5 ARG`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arg(pub Balance);

impl FromStr for Arg {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let number = text.trim().trim_end_matches("ARG").trim_end();
        parse(number).map(Self).ok_or(Error::InvalidAmount)
    }
}

fn parse(number: &str) -> Option<Balance> {
    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    // A comma may only group thousands: `1,5` and `0,500` are more likely decimals than typos.
    if let Some((head, groups)) = whole.split_once([',', '_']) {
        let grouped = groups.split([',', '_']).all(|group| group.len() == 3);
        if !grouped || !(1..=3).contains(&head.len()) || head.starts_with('0') {
            return None;
        }
    }
    let digits = whole.replace([',', '_'], "") + fraction;
    if fraction.len() > PLACES || !digits.bytes().all(|digit| digit.is_ascii_digit()) {
        return None;
    }
    digits.parse::<Balance>().ok()?.checked_mul(10u128.pow((PLACES - fraction.len()) as u32))
}

impl fmt::Display for Arg {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut whole = (self.0 / ARG).to_string();
        for position in (1..whole.len()).rev().skip(2).step_by(3) {
            whole.insert(position, ',');
        }
        let fraction = format!(".{:0PLACES$}", self.0 % ARG);
        f.pad(&format!("{whole}{} ARG", fraction.trim_end_matches('0').trim_end_matches('.')))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_printed_reads_back_exactly() {
        for (units, text) in [
            (0, "0 ARG"),
            (1, "0.000000000001 ARG"),
            (100 * ARG, "100 ARG"),
            (1_250 * ARG + ARG / 2, "1,250.5 ARG"),
            (Balance::MAX, "340,282,366,920,938,463,463,374,607.431768211455 ARG"),
        ] {
            assert_eq!(Arg(units).to_string(), text);
            assert_eq!(text.parse::<Arg>().unwrap(), Arg(units));
        }
        assert_eq!(" 1_000 ".parse::<Arg>().unwrap(), Arg(1_000 * ARG));
        assert_eq!(".5".parse::<Arg>().unwrap(), Arg(ARG / 2));
    }

    #[test]
    fn nothing_is_guessed_or_rounded() {
        let too_large = "9".repeat(27);
        for text in
            ["", ".", "-1", "+1", "1e6", "1,5", "0,500", "1.2.3", "0.0000000000001", &too_large]
        {
            assert!(text.parse::<Arg>().is_err(), "{text}");
        }
    }
}
