//! An ELF file as the loader sees it.
//!
//! Only the program headers have to be sound. Sections are a bonus: tools remove and garble them.

use std::ops::Range;

use object::{
    LittleEndian as LE,
    elf::{self, FileHeader64, SectionHeader64, Sym64},
    read::elf::{FileHeader, ProgramHeader, SectionHeader},
};

use crate::{error::Error, format::Format, limits::MAX_CODE_BYTES};

/// Linkers make about four regions.
const MAX_REGIONS: usize = 64;

/// The end of user space, which keeps the sum of an address and a length from overflowing.
const MAX_ADDRESS: u64 = 1 << 56;

/// Bytes of the file that are loaded at an address. ELF says "segment", a word already taken.
#[derive(Clone, Copy)]
pub struct Region<'a> {
    /// Where `bytes` are loaded.
    pub address: u64,
    /// Where `bytes` start in the file.
    pub offset: usize,
    /// What is loaded.
    pub bytes: &'a [u8],
    pub(super) executable: bool,
    pub(super) writable: bool,
}

impl<'a> Region<'a> {
    /// The addresses that it covers.
    #[inline]
    pub fn addresses(&self) -> Range<u64> {
        self.address..self.address + self.bytes.len() as u64
    }

    /// The part at `addresses`, which must lie inside the region.
    #[inline]
    pub fn part(&self, addresses: Range<u64>) -> Self {
        let [start, end] = [addresses.start, addresses.end].map(|a| (a - self.address) as usize);
        Self {
            address: addresses.start,
            offset: self.offset + start,
            bytes: &self.bytes[start..end],
            ..*self
        }
    }

    /// The aligned 64-bit words.
    pub(super) fn words(&self) -> &'a [[u8; 8]] {
        let padding = self.address.wrapping_neg() as usize % 8;
        self.bytes.get(padding..).unwrap_or_default().as_chunks().0
    }
}

/// An x86-64 program or shared library.
pub struct Program<'a> {
    /// In order of address, and disjoint.
    pub regions: Vec<Region<'a>>,
    /// Whether it is always loaded at one address, so that a plain number can be a pointer.
    pub fixed_address: bool,
    /// The address of `.eh_frame_hdr`.
    pub(super) unwind_index: Option<u64>,
    /// The address of `.dynamic`.
    pub(super) dynamic: Option<u64>,
    content: &'a [u8],
    sections: &'a [SectionHeader64<LE>],
    section_names: &'a [u8],
}

impl<'a> Program<'a> {
    pub(super) fn parse(content: &'a [u8]) -> Result<Self, Error> {
        check_architecture(content)?;
        let header = FileHeader64::<LE>::parse(content).map_err(damaged)?;
        let fixed_address = match header.e_type(LE) {
            elf::ET_EXEC => true,
            elf::ET_DYN => false,
            elf::ET_REL => Err(Error::NotAProgram("an object file"))?,
            elf::ET_CORE => Err(Error::NotAProgram("a core dump"))?,
            _ => Err(Error::NotAProgram("of an unknown type"))?,
        };
        let headers = header.program_headers(LE, content).map_err(damaged)?;
        let address_of = |kind| Some(headers.iter().find(|h| h.p_type(LE) == kind)?.p_vaddr(LE));
        let sections = header.section_headers(LE, content).unwrap_or_default();
        let names = header.shstrndx(LE, content).ok();
        let names = names.and_then(|index| sections.get(index as usize)?.data(LE, content).ok());
        Ok(Self {
            regions: regions(content, headers)?,
            fixed_address,
            unwind_index: address_of(elf::PT_GNU_EH_FRAME),
            dynamic: address_of(elf::PT_DYNAMIC),
            content,
            sections,
            section_names: names.unwrap_or_default(),
        })
    }

    /// The executable regions. They may hold data too.
    #[inline]
    pub fn code(&self) -> impl Iterator<Item = &Region<'a>> {
        self.regions.iter().filter(|region| region.executable)
    }

    /// Whether `address` is in an executable region.
    #[inline]
    pub fn is_code(&self, address: u64) -> bool {
        self.code().any(|code| code.addresses().contains(&address))
    }

    /// The bytes from `address` to the end of its region, or none if it is in no region.
    #[inline]
    pub fn bytes_at(&self, address: u64) -> &'a [u8] {
        let mut regions = self.regions.iter();
        let region = regions.find(|region| region.addresses().contains(&address));
        region.map_or(&[], |r| &r.bytes[(address - r.address) as usize..])
    }

    /// The address and the bytes of the section with this name.
    pub(super) fn section(&self, name: &str) -> Option<(u64, &'a [u8])> {
        let name = [name.as_bytes(), b"\0"].concat();
        let section = self.sections.iter().find(|section| {
            let names = self.section_names.get(section.sh_name(LE) as usize..);
            names.is_some_and(|names| names.starts_with(&name))
        })?;
        Some((section.sh_addr(LE), section.data(LE, self.content).ok()?))
    }

    /// The symbols that the file defines.
    pub(super) fn symbols(&self) -> impl Iterator<Item = &'a Sym64<LE>> {
        [".symtab", ".dynsym"]
            .into_iter()
            .filter_map(|name| object::pod::slice_from_all_bytes(self.section(name)?.1).ok())
            .flatten()
            .filter(|symbol: &&Sym64<LE>| symbol.st_shndx.get(LE) != elf::SHN_UNDEF)
    }
}

pub(super) fn check_header(head: &[u8], len: usize) -> Result<(), Error> {
    check_architecture(head)?;
    let header = FileHeader64::<LE>::parse(head);
    let headers = header.and_then(|header| header.program_headers(LE, head)).unwrap_or_default();
    let code = (headers.iter())
        .filter(|h| h.p_type(LE) == elf::PT_LOAD && h.p_flags(LE).contains(elf::PF_X))
        .fold(0, |size, h| h.p_filesz(LE).saturating_add(size));
    match usize::try_from(code) {
        Ok(size) if size > MAX_CODE_BYTES && size <= len => Err(Error::TooMuchCode(size)),
        _ => Ok(()),
    }
}

fn check_architecture(content: &[u8]) -> Result<(), Error> {
    let Some(&[_, _, _, _, class, order, .., low, high]) = content.first_chunk::<20>() else {
        return Err(damaged("it ends inside its header"));
    };
    let machine = match order {
        2 => u16::from_be_bytes([low, high]),
        _ => u16::from_le_bytes([low, high]),
    };
    let name = match elf::Machine(machine) {
        elf::EM_X86_64 if class == 1 => "x32, the 32-bit ABI of x86-64",
        elf::EM_X86_64 if order == 1 => return Ok(()),
        elf::EM_386 => "32-bit x86",
        elf::EM_ARM => "32-bit ARM",
        elf::EM_AARCH64 => "64-bit ARM (AArch64)",
        elf::EM_RISCV => "RISC-V",
        elf::EM_PPC | elf::EM_PPC64 => "PowerPC",
        elf::EM_MIPS => "MIPS",
        elf::EM_S390 => "IBM Z",
        elf::EM_LOONGARCH => "LoongArch",
        _ => "an unknown processor",
    };
    Err(Error::Architecture(name))
}

fn regions<'a>(
    content: &'a [u8],
    headers: &[elf::ProgramHeader64<LE>],
) -> Result<Vec<Region<'a>>, Error> {
    let mut regions = Vec::new();
    for header in headers {
        if header.p_type(LE) != elf::PT_LOAD || header.p_filesz(LE) == 0 {
            continue;
        }
        if regions.len() == MAX_REGIONS || header.p_vaddr(LE) > MAX_ADDRESS {
            return Err(damaged("its program headers make no sense"));
        }
        let bytes = header.data(LE, content);
        regions.push(Region {
            address: header.p_vaddr(LE),
            offset: header.p_offset(LE) as usize,
            bytes: bytes.map_err(|()| damaged("it ends before its code and data do"))?,
            executable: header.p_flags(LE).contains(elf::PF_X),
            writable: header.p_flags(LE).contains(elf::PF_W),
        });
    }
    regions.sort_by_key(|region| region.address);

    // Code that is loaded twice could be a site at one address and data at the other.
    let code = || regions.iter().filter(|region| region.executable);
    let loaded: usize = regions.iter().map(|region| region.bytes.len()).sum();
    if loaded > 2 * content.len()
        || !regions.is_sorted_by(|a, b| a.addresses().end <= b.address)
        || !code().is_sorted_by(|a, b| a.offset + a.bytes.len() <= b.offset)
    {
        return Err(damaged("the parts that it loads overlap"));
    }
    match code().map(|region| region.bytes.len()).sum() {
        size if size > MAX_CODE_BYTES => Err(Error::TooMuchCode(size)),
        _ => Ok(regions),
    }
}

fn damaged(cause: impl ToString) -> Error {
    Error::damaged(Format::Elf, cause)
}
