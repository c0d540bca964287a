//! A list of licensees, as spreadsheets save it.
//!
//! An address has a checksum, so the delimiter and the column are the ones that yield addresses.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail, ensure};
use argus_client::Account;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub const MAX_BYTES: usize = 8 << 20;
const MAX_CELLS: usize = 1_000_000;
const MAX_FAULTS_SHOWN: usize = 20;

const DELIMITERS: [u8; 4] = *b",;\t|";
const ADDRESS_HEADERS: [&str; 6] = ["address", "adres", "account", "wallet", "ss58", "licensee"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    /// The line of the file on which it begins.
    pub number: usize,
    pub name: String,
    pub account: Account,
}

/// The rows that are not blank, each with its number.
type Sheet = Vec<(usize, Vec<String>)>;

/// The licensees in a file. `doubt` is told the encoding, if that had to be guessed.
pub fn parse(bytes: &[u8], doubt: impl FnOnce(&str)) -> Result<Vec<Row>> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        bail!("this is a workbook; save its sheet as CSV");
    }
    let text = decode(bytes, doubt).replace("\r\n", "\n").replace('\r', "\n");
    let mut best = (0, Sheet::new());
    for delimiter in DELIMITERS {
        let sheet = split(&text, delimiter)?;
        let found = sheet.iter().flat_map(|(_, cells)| cells).filter(|it| is_address(it)).count();
        // With no sound address at all, a header still shows where the bad ones are.
        let score = 2 * found + usize::from(sheet.iter().any(|(_, cells)| cells.len() > 1));
        if score > best.0 || best.1.is_empty() {
            best = (score, sheet);
        }
    }
    let (_, sheet) = best;

    let column = address_column(&sheet)?;
    let first = sheet.iter().position(|(_, cells)| is_address(cell(cells, column)));
    let above = &sheet[..first.unwrap_or(sheet.len())];
    let header = above.iter().rposition(|(_, cells)| heads_addresses(cell(cells, column)));
    let names = name_columns(header.map_or(&[], |index| &sheet[index].1), column);
    rows(&sheet[header.map_or(0, |index| index + 1)..], column, &names)
}

/// Without a byte-order mark, zero bytes mean UTF-16, and what is not UTF-8 is Windows-1252. A wrong
/// guess can only garble a name.
fn decode(bytes: &[u8], doubt: impl FnOnce(&str)) -> String {
    let zeros = |start| bytes.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count();
    let encoding: &Encoding = match (zeros(0), zeros(1)) {
        (even, odd) if even > odd + bytes.len() / 8 => UTF_16BE,
        (even, odd) if odd > even + bytes.len() / 8 => UTF_16LE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    let (text, encoding, malformed) = encoding.decode(bytes);
    if encoding == WINDOWS_1252 || malformed {
        doubt(encoding.name());
    }
    text.into_owned()
}

fn split(text: &str, delimiter: u8) -> Result<Sheet> {
    let mut reader = csv::ReaderBuilder::new();
    reader.delimiter(delimiter).has_headers(false).flexible(true);
    let is_padding =
        |c: char| c.is_whitespace() || "\u{feff}\u{200b}\u{200e}\u{200f}\u{1a}".contains(c);
    let (mut sheet, mut count) = (Sheet::new(), 0);
    for record in reader.from_reader(text.as_bytes()).records() {
        let record = record?;
        count += record.len();
        ensure!(count <= MAX_CELLS, "a roster has at most {MAX_CELLS} cells");
        // The reader's position is from before the blank lines that it skipped.
        let position = record.position().context("a record has a position")?;
        let blank = text.bytes().skip(position.byte() as usize).take_while(|&byte| byte == b'\n');
        let cells: Vec<String> =
            record.iter().map(|it| it.trim_matches(is_padding).into()).collect();
        if cells.iter().any(|cell| !cell.is_empty()) {
            sheet.push((position.line() as usize + blank.count(), cells));
        }
    }
    Ok(sheet)
}

fn address_column(sheet: &Sheet) -> Result<usize> {
    let columns_with = |test: fn(&str) -> bool| {
        let cells = sheet.iter().flat_map(|(_, cells)| cells.iter().enumerate());
        let mut columns =
            Vec::from_iter(cells.filter(|(_, it)| test(it)).map(|(column, _)| column));
        columns.sort_unstable();
        columns.chunk_by(|a, b| a == b).map(|run| (run.len(), run[0])).collect::<Vec<_>>()
    };
    let mut columns = columns_with(is_address);
    columns.sort_unstable();
    match columns[..] {
        [.., (fewer, other), (most, column)] if fewer == most => {
            bail!("columns {} and {} both have addresses; delete one", other + 1, column + 1)
        }
        [.., (_, column)] => Ok(column),
        [] => Ok(columns_with(heads_addresses).pop().context("no cell has an SS58 address")?.1),
    }
}

/// The columns whose header has "name" in it, or else the first that is not the addresses'.
fn name_columns(header: &[String], addresses: usize) -> Vec<usize> {
    let titled = |test: fn(&str) -> bool| {
        let columns = (0..header.len()).filter(|&it| test(&header[it].to_lowercase()));
        Some(Vec::from_iter(columns.filter(|&it| it != addresses))).filter(|it| !it.is_empty())
    };
    let named = titled(|title| title == "name").or_else(|| titled(|title| title.contains("name")));
    named.unwrap_or(vec![usize::from(addresses == 0)])
}

fn rows(sheet: &[(usize, Vec<String>)], column: usize, names: &[usize]) -> Result<Vec<Row>> {
    let (mut rows, mut faults, mut seen) = (Vec::new(), Vec::new(), BTreeMap::new());
    for (number, cells) in sheet {
        let (number, address) = (*number, cell(cells, column));
        let mut words = cells
            .iter()
            .filter(|it| it.contains('\n'))
            .flat_map(|it| it.split(|c: char| !c.is_ascii_alphanumeric()));
        if words.any(is_address) {
            faults.push(format!("row {number}: a quotation mark is not closed"));
            continue;
        }
        let Ok(account) = address.parse() else {
            faults.push(match String::from_iter(address.chars().take(60)) {
                shown if shown.is_empty() => format!("row {number}: the address is missing"),
                shown => format!("row {number}: {shown:?} is not an SS58 address, or has a typo"),
            });
            continue;
        };
        match *seen.entry(account).or_insert(number) {
            first if first < number => {
                faults.push(format!("row {number}: the same account as row {first}"))
            }
            _ => {
                let parts = names.iter().flat_map(|&name| {
                    cell(cells, name).split(|c: char| c.is_whitespace() || c.is_control())
                });
                let name = Vec::from_iter(parts.filter(|part| !part.is_empty())).join(" ");
                rows.push(Row { number, name, account });
            }
        }
    }

    if faults.len() > MAX_FAULTS_SHOWN {
        let more = faults.split_off(MAX_FAULTS_SHOWN).len();
        faults.push(format!("and {more} more"));
    }
    ensure!(faults.is_empty(), "nothing was sent, because of\n  {}", faults.join("\n  "));
    ensure!(!rows.is_empty(), "it lists nobody");
    Ok(rows)
}

fn cell(cells: &[String], column: usize) -> &str {
    cells.get(column).map_or("", String::as_str)
}

fn is_address(text: &str) -> bool {
    text.parse::<Account>().is_ok()
}

fn heads_addresses(text: &str) -> bool {
    let text = text.to_lowercase();
    ADDRESS_HEADERS.iter().any(|word| text.contains(word))
}

#[cfg(test)]
mod tests {
    use super::*;

    const ALICE: &str = "5GrwvaEF5zXb26Fz9rcQpDWS57CtERHpNehXCPcNoHGKutQY";
    const ALICE_ON_POLKADOT: &str = "15oF4uVJwmo4TdGW7VfQxNLavjCXviqxT9S1MgbjMNHr6Sp5";
    const BOB: &str = "5FHneW46xGXgs5mUiveU4sbTyGBzmstUspZC92UhjJM694ty";

    fn fault(text: &str) -> String {
        parse(text.as_bytes(), |_| ()).unwrap_err().to_string()
    }

    #[test]
    fn each_way_of_saving_a_roster_gives_the_same_licensees() {
        let clean = format!("name,address\nCafé Ltd,{ALICE}\n\"Print, Inc\",{BOB}\n");
        let utf16 =
            |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        let mut files: Vec<Vec<u8>> = vec![
            utf16(&format!("\u{feff}{clean}"), u16::to_le_bytes),
            utf16(&clean, u16::to_le_bytes),
            utf16(&clean, u16::to_be_bytes),
            WINDOWS_1252.encode(&clean).0.into(),
        ];
        files.extend([
            format!("\u{feff}{clean}"),
            clean.replace('\n', "\r"),
            clean.replace(ALICE, ALICE_ON_POLKADOT),
            format!("Café Ltd,{ALICE}\n\"Print,\nInc\",{BOB}"),
            format!("sep=;\r\nNAME;Address\r\nCafé Ltd;{ALICE}\r\n;\r\nPrint, Inc;{BOB}\r\n"),
            format!("Licensee addresses\n\n Wallet \tName\n {ALICE}\u{a0}\t Café Ltd\n{BOB}\tPrint, Inc"),
            format!("Email address;First name;Last name;Account\n;Café;Ltd;{ALICE}\n;Print,;Inc;{BOB}"),
            clean,
        ].map(String::into_bytes));

        let expected =
            [("Café Ltd", ALICE), ("Print, Inc", BOB)].map(|(a, b)| [a, b].map(String::from));
        for file in files {
            let rows = parse(&file, |_| ())
                .unwrap()
                .into_iter()
                .map(|it| [it.name, it.account.to_string()]);
            assert_eq!(Vec::from_iter(rows), expected, "{}", String::from_utf8_lossy(&file));
        }
    }

    #[test]
    fn every_bad_row_is_reported_by_its_number() {
        let typo = BOB.replace('F', "G");
        let said = fault(&format!(
            "Title\r\n\r\nname,address\r\na,{typo}\r\nb,{ALICE}\r\n\r\nc,\r\nd,{ALICE_ON_POLKADOT}\r\n"
        ));
        let expected = [
            "nothing was sent, because of",
            &format!("  row 4: \"{typo}\" is not an SS58 address, or has a typo"),
            "  row 7: the address is missing",
            "  row 8: the same account as row 5",
        ];
        assert_eq!(Vec::from_iter(said.lines()), expected);
        assert!(fault(&format!("a,{typo}\nb,{ALICE}")).contains("row 1"));
        assert!(fault(&format!("name;address\na;{typo}")).contains("row 2"));
    }

    #[test]
    fn nobody_is_left_out_or_picked_by_a_guess() {
        for (text, cause) in [
            (format!("{ALICE},\"a note\n{BOB},b\n"), "row 1: a quotation mark is not closed"),
            (format!("{ALICE},{BOB}"), "columns 1 and 2 both have addresses"),
            ("name,address\n".into(), "it lists nobody"),
            (String::new(), "no cell has an SS58 address"),
            ("PK\x03\x04".into(), "save its sheet as CSV"),
        ] {
            assert!(fault(&text).contains(cause), "{}", fault(&text));
        }
    }
}
