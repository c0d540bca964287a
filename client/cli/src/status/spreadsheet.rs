//! A campaign's licenses as CSV.

use std::collections::BTreeMap;
use std::io::{self, Write};

use anyhow::Result;
use argus_client::{Account, Arg, Status};

use super::{Entry, availability};

const HEADER: [&str; 9] =
    ["name", "address", "status", "deadline", "reports", "locked", "paid", "settled", "manifest"];

/// A `title` adds a last column.
pub fn print(title: &str, entries: &[Entry], names: &BTreeMap<Account, String>) -> Result<()> {
    // Without this mark, Excel reads the names in the system's code page.
    let mut writer = csv::Writer::from_writer("\u{feff}".as_bytes().to_vec());
    let title = (!title.is_empty()).then(|| as_text(&title.replace(is_unsafe, "\u{fffd}")));
    writer.write_record(HEADER.into_iter().chain(title.as_ref().map(|_| "title")))?;
    let number = |amount| Arg(amount).to_string().replace(',', "").replace(" ARG", "");
    for Entry { license, reports, manifest } in entries {
        let cells = [
            as_text(names.get(&license.licensee).map_or("", String::as_str)),
            license.licensee.to_string(),
            license.status.to_string(),
            match license.status {
                Status::Accused { deadline } => deadline.to_string(),
                _ => String::new(),
            },
            license.reports.to_string(),
            number(license.locked),
            number(reports.iter().map(|report| report.b1 + report.b2.unwrap_or(0)).sum()),
            license.settled.to_string(),
            availability(*manifest).into(),
        ];
        writer.write_record(cells.into_iter().chain(title.clone()))?;
    }
    Ok(io::stdout().write_all(&writer.into_inner()?)?)
}

/// CSV is printed to terminals too.
fn is_unsafe(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A spreadsheet runs a cell that begins like a formula. One that splits at semicolons sees a cell
/// begin after each of those too.
fn as_text(name: &str) -> String {
    let inert =
        |part: &str| match part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']) {
            true => format!("'{part}"),
            false => part.into(),
        };
    Vec::from_iter(name.split(';').map(inert)).join(";")
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_part_of_a_name_becomes_a_formula() {
        let names = ["=1+1", "@a", "a;-2", "A-1 Press"].map(super::as_text);
        assert_eq!(names, ["'=1+1", "'@a", "a;'-2", "A-1 Press"]);
    }
}
