//! A list of licensees, as spreadsheets save it.
//!
//! An address has a checksum, so the delimiter and the column are the ones that yield addresses.

use std::collections::{BTreeMap, HashMap};
use std::fmt;

use anyhow::{Context, Result, bail, ensure};
use argus_client::Account;
use csv::StringRecord;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub const MAX_BYTES: usize = 8 << 20;
const MAX_CELLS: usize = 1_000_000;
const MAX_FAULTS_SHOWN: usize = 20;

/// An address spells out 32 bytes, and more.
const MIN_ADDRESS_LEN: usize = 33;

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

/// Each sound address in a text. Decoding is slow, so it is done once for all delimiters.
struct Addresses<'a>(HashMap<&'a str, Account>);

impl<'a> Addresses<'a> {
    fn find(text: &'a str) -> Self {
        Self(words(text).filter_map(|word| Some((word, word.parse().ok()?))).collect())
    }

    fn get(&self, cell: &str) -> Option<Account> {
        if cell.len() < MIN_ADDRESS_LEN { None } else { self.0.get(trim(cell)).copied() }
    }

    fn has(&self, cell: &str) -> bool {
        self.get(cell).is_some()
    }
}

/// What is wrong with a row. Of a million, only the few that are shown are put into words.
enum Fault<'a> {
    OpenQuote,
    NoAddress(&'a str),
    SameAsRow(usize),
}

impl fmt::Display for Fault<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::OpenQuote => write!(f, "a quotation mark is not closed"),
            Self::NoAddress("") => write!(f, "the address is missing"),
            Self::NoAddress(text) => {
                let shown = String::from_iter(text.chars().take(60));
                write!(f, "{shown:?} is not an SS58 address, or has a typo")
            }
            Self::SameAsRow(first) => write!(f, "the same account as row {first}"),
        }
    }
}

/// The licensees in a file. `doubt` is told the encoding, if that had to be guessed.
pub fn parse(bytes: &[u8], doubt: impl FnOnce(&str)) -> Result<Vec<Row>> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        bail!("this is a workbook; save its sheet as CSV");
    }
    let text = decode(bytes, doubt).replace("\r\n", "\n").replace('\r', "\n");
    let (addresses, mut sheet) = (Addresses::find(&text), Sheet::new());
    each_row(&text, choose_delimiter(&text, &addresses)?, |number, row| {
        // `collect` would make room for four cells in each of a million rows.
        let mut cells = Vec::with_capacity(row.len());
        cells.extend(row.iter().map(|it| trim(it).to_owned()));
        if cells.iter().any(|cell| !cell.is_empty()) {
            sheet.push((number, cells));
        }
    })?;

    let column = address_column(&sheet, &addresses)?;
    let first = sheet.iter().position(|(_, cells)| addresses.has(cell(cells, column)));
    let above = &sheet[..first.unwrap_or(sheet.len())];
    let header = above.iter().rposition(|(_, cells)| heads_addresses(cell(cells, column)));
    let names = name_columns(header.map_or(&[], |index| &sheet[index].1), column);
    rows(&sheet[header.map_or(0, |index| index + 1)..], &addresses, column, &names)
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

/// The first of the delimiters that yield the most addresses.
fn choose_delimiter(text: &str, addresses: &Addresses) -> Result<u8> {
    let mut best = (0, DELIMITERS[0]);
    for delimiter in DELIMITERS {
        let (mut found, mut has_columns) = (0, false);
        each_row(text, delimiter, |_, row| {
            found += row.iter().filter(|it| addresses.has(it)).count();
            has_columns = has_columns || row.len() > 1 && !is_blank(row);
        })?;
        // With no sound address at all, a header still shows where the bad ones are.
        let score = 2 * found + usize::from(has_columns);
        if score > best.0 {
            best = (score, delimiter);
        }
    }
    Ok(best.1)
}

/// Shows `visit` each row, with its number.
fn each_row(text: &str, delimiter: u8, mut visit: impl FnMut(usize, &StringRecord)) -> Result<()> {
    let check = |cells| {
        ensure!(cells <= MAX_CELLS, "a roster has at most {MAX_CELLS} cells");
        Ok(())
    };
    // The reader keeps a whole row before its cells can be counted.
    check(text.bytes().filter(|&byte| byte == delimiter).count())?;

    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true);
    let (mut reader, mut row) = (builder.from_reader(text.as_bytes()), StringRecord::new());
    let mut cells = 0;
    while reader.read_record(&mut row)? {
        cells += row.len();
        check(cells)?;
        // The reader's position is from before the blank lines that it skipped.
        let position = row.position().context("a record has a position")?;
        let blank = text.bytes().skip(position.byte() as usize).take_while(|&byte| byte == b'\n');
        visit(position.line() as usize + blank.count(), &row);
    }
    Ok(())
}

fn address_column(sheet: &Sheet, addresses: &Addresses) -> Result<usize> {
    let columns_with = |test: &dyn Fn(&str) -> bool| {
        let cells = sheet.iter().flat_map(|(_, cells)| cells.iter().enumerate());
        let mut columns =
            Vec::from_iter(cells.filter(|(_, it)| test(it)).map(|(column, _)| column));
        columns.sort_unstable();
        columns.chunk_by(|a, b| a == b).map(|run| (run.len(), run[0])).collect::<Vec<_>>()
    };
    let mut columns = columns_with(&|it| addresses.has(it));
    columns.sort_unstable();
    match columns[..] {
        [.., (fewer, other), (most, column)] if fewer == most => {
            bail!("columns {} and {} both have addresses; delete one", other + 1, column + 1)
        }
        [.., (_, column)] => Ok(column),
        [] => Ok(columns_with(&heads_addresses).pop().context("no cell has an SS58 address")?.1),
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

fn rows<'a>(
    sheet: &'a [(usize, Vec<String>)],
    addresses: &Addresses,
    column: usize,
    names: &[usize],
) -> Result<Vec<Row>> {
    let mut seen = BTreeMap::new();
    let mut read = |number, cells: &'a [String]| {
        let mut quoted = cells.iter().filter(|it| it.contains('\n')).flat_map(|it| words(it));
        if quoted.any(|word| addresses.has(word)) {
            return Err(Fault::OpenQuote);
        }
        let address = cell(cells, column);
        let account = addresses.get(address).ok_or(Fault::NoAddress(address))?;
        let first = *seen.entry(account).or_insert(number);
        if first < number {
            return Err(Fault::SameAsRow(first));
        }
        // `names` ascends, and a header may have far more of them than a row has cells.
        let parts = (names.iter().take_while(|&&name| name < cells.len()))
            .flat_map(|&name| cells[name].split(|c: char| c.is_whitespace() || c.is_control()));
        let name = Vec::from_iter(parts.filter(|part| !part.is_empty())).join(" ");
        Ok(Row { number, name, account })
    };

    let (mut rows, mut faults, mut more) = (Vec::new(), Vec::new(), 0);
    for (number, cells) in sheet {
        match read(*number, cells) {
            Ok(row) => rows.push(row),
            Err(_) if faults.len() == MAX_FAULTS_SHOWN => more += 1,
            Err(cause) => faults.push(format!("row {number}: {cause}")),
        }
    }
    faults.extend((more > 0).then(|| format!("and {more} more")));
    ensure!(faults.is_empty(), "nothing was sent, because of\n  {}", faults.join("\n  "));
    ensure!(!rows.is_empty(), "it lists nobody");
    Ok(rows)
}

fn cell(cells: &[String], column: usize) -> &str {
    cells.get(column).map_or("", String::as_str)
}

fn is_blank(row: &StringRecord) -> bool {
    row.iter().all(|cell| trim(cell).is_empty())
}

fn trim(cell: &str) -> &str {
    let is_invisible =
        |c| matches!(c, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{1a}');
    cell.trim_matches(|c: char| c.is_whitespace() || is_invisible(c))
}

/// The words that are long enough to be addresses.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| word.len() >= MIN_ADDRESS_LEN)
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
    fn only_the_first_faults_are_shown() {
        let said = fault(&format!("{ALICE}\n{}", "typo\n".repeat(25)));
        assert_eq!((said.lines().count(), said.lines().last()), (22, Some("  and 5 more")));
    }

    #[test]
    fn nobody_is_left_out_or_picked_by_a_guess() {
        for (text, cause) in [
            (format!("{ALICE},\"a note\n{BOB},b\n"), "row 1: a quotation mark is not closed"),
            (format!("{ALICE},{BOB}"), "columns 1 and 2 both have addresses"),
            ("name,address\n".into(), "it lists nobody"),
            (String::new(), "no cell has an SS58 address"),
            (",".repeat(MAX_CELLS + 1), "at most 1000000 cells"),
            ("PK\x03\x04".into(), "save its sheet as CSV"),
        ] {
            assert!(fault(&text).contains(cause), "{}", fault(&text));
        }
    }
}
