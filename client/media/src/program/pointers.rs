//! The addresses of code that a program keeps outside its instructions.

use object::{
    LittleEndian as LE,
    elf::{self, Dyn64, DynamicTag, Rela64, Sym64},
    pod::{self, Pod},
};

use super::elf::{Program, Region};

/// Every address in the code that is stored as a pointer, exported, or patched by the loader.
///
/// `gaps` are the parts of the executable regions that are not known to be code.
pub fn stored_pointers<'a>(
    program: &Program<'a>,
    gaps: impl Iterator<Item = Region<'a>>,
) -> Vec<u64> {
    let dynamic = Dynamic::of(program);
    let mut pointers: Vec<u64> = dynamic.relocated().chain(dynamic.exported()).collect();
    pointers.retain(|&address| program.is_code(address));

    // At a fixed address any word may be a pointer. Otherwise each pointer has a relocation, and
    // only the packed kind leaves its value in the word.
    let packed = dynamic.value(elf::DT_RELR).is_some();
    let data = program.regions.iter().filter(|region| !region.executable);
    let words = data
        .copied()
        .chain(gaps)
        .filter(|region| program.fixed_address || packed && region.writable)
        .flat_map(|region| region.words())
        .map(|&word| u64::from_le_bytes(word));
    pointers.extend(words.filter(|&word| program.is_code(word)));
    pointers
}

/// The addresses that symbols declare to be data.
pub fn data_objects(program: &Program) -> impl Iterator<Item = u64> {
    let objects = program.symbols().filter(|symbol| symbol.st_type() == elf::STT_OBJECT);
    objects.map(|symbol| symbol.st_value.get(LE))
}

/// The loader's tables, found without section headers.
struct Dynamic<'a> {
    program: &'a Program<'a>,
    entries: &'a [Dyn64<LE>],
}

impl<'a> Dynamic<'a> {
    fn of(program: &'a Program<'a>) -> Self {
        let entries = program.dynamic.map(|at| records(program.bytes_at(at)));
        let mut lists = entries
            .unwrap_or_default()
            .split(|entry: &Dyn64<LE>| entry.d_tag.get(LE) == elf::DT_NULL);
        let entries = lists.next().unwrap_or_default();
        Self { program, entries }
    }

    fn value(&self, tag: DynamicTag) -> Option<u64> {
        let entry = self.entries.iter().find(|e| e.d_tag.get(LE) == tag)?;
        Some(entry.d_val.get(LE))
    }

    /// The table that `tag` points at, cut to `size` bytes if that is known.
    fn table<T: Pod>(&self, tag: DynamicTag, size: Option<u64>) -> &'a [T] {
        let bytes = self.value(tag).map(|at| self.program.bytes_at(at));
        let bytes = bytes.unwrap_or_default();
        records(&bytes[..size.unwrap_or(u64::MAX).min(bytes.len() as u64) as usize])
    }

    /// The symbols. Their number is not recorded, but the next table starts where they end.
    fn symbols(&self) -> &'a [Sym64<LE>] {
        let size = self.value(elf::DT_SYMTAB).and_then(|start| {
            let next =
                [elf::DT_STRTAB, elf::DT_VERSYM, elf::DT_GNU_HASH, elf::DT_HASH, elf::DT_RELA];
            let sizes = next.map(|tag| self.value(tag)?.checked_sub(start));
            sizes.into_iter().flatten().min()
        });
        self.table(elf::DT_SYMTAB, size)
    }

    fn exported(&self) -> impl Iterator<Item = u64> {
        self.symbols().iter().map(|symbol| symbol.st_value.get(LE))
    }

    /// Where each relocation writes, and what.
    fn relocated(&self) -> impl Iterator<Item = u64> {
        let symbols = self.symbols();
        let relocations: &[Rela64<LE>] = self.table(elf::DT_RELA, self.value(elf::DT_RELASZ));
        relocations.iter().flat_map(move |relocation| {
            let symbol = symbols.get(relocation.r_sym(LE, false) as usize);
            let base = symbol.map_or(0, |symbol| symbol.st_value.get(LE));
            let value = base.wrapping_add_signed(relocation.r_addend.get(LE));
            [relocation.r_offset.get(LE), value]
        })
    }
}

/// As many whole records as `bytes` hold.
fn records<T: Pod>(bytes: &[u8]) -> &[T] {
    let records = pod::slice_from_bytes(bytes, bytes.len() / size_of::<T>());
    records.map_or(&[], |(records, _)| records)
}
