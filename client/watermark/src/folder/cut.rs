//! A folder as slots.

use std::{fs::File, io};

use super::{
    entry::Entry,
    listing::{Folder, Item},
};
use crate::{
    error::Error,
    medium::Order,
    original::Original,
    outcome::Unmarked,
    outlet::{Outlet, Plan, Sink},
    scheme::{PrivateKey, SEGMENTS},
    table,
};

/// The bit of a style that no single file's has.
const IS_FOLDER: u8 = 0x80;

/// About how many times its own size a file takes in a bundle.
const GROWTH: u64 = 4;

/// What a folder was cut to, if this is the `style` of one.
pub(crate) fn order_of(style: u8) -> Option<Order> {
    (style & IS_FOLDER != 0).then(|| Order::from_style(style))
}

/// A file's key follows from its content, so it can be traced under any name.
pub(super) fn key_of(original: &Original, key: &PrivateKey) -> Result<PrivateKey, Error> {
    Ok(key.of_part(&format!("file/{}", hex::encode(original.hash().map_err(Error::Io)?))))
}

impl Folder {
    pub fn cut(&self, key: &PrivateKey, order: Order, sink: &mut dyn Sink) -> Result<(), Error> {
        let files = || self.items.iter().filter(|item| item.is_file());
        let mut plan = Plan {
            tracing_bits: order.shares().0 * SEGMENTS,
            slots: files().map(steps).sum(),
            bytes: files().map(|item| GROWTH * item.len).sum(),
            style: IS_FOLDER | order.to_style(),
            ..Plan::default()
        };
        let mut outlet = Outlet::new(sink, table::FOLDER_PREFIX);
        outlet.begin(&[], plan.clone())?;
        for item @ Item { name, .. } in &self.items {
            match item.entry {
                None => plan.outcome.left_out.push(Unmarked::new(name, "it is a link or a device")),
                Some(Entry::Folder) => outlet.put_common(Entry::Folder.named(name))?,
                Some(plain) => self
                    .cut_file((item, plain), (key, order), &mut outlet, &mut plan)
                    .map_err(|cause| match cause {
                    Error::Io(cause) if cause.kind() == io::ErrorKind::StorageFull => {
                        Error::Io(cause)
                    }
                    cause => Error::Folder(format!("{name}: {cause}")),
                })?,
            }
        }
        if plan.weakest.is_none() {
            let Some(Unmarked { part, cause }) =
                plan.outcome.left_out.first().or(plan.outcome.unmarked.first())
            else {
                return Err(Error::Folder("the folder has no files".into()));
            };
            return Err(Error::Folder(format!(
                "no file in the folder can carry a mark; {part}: {cause}"
            )));
        }
        outlet.put_common(Vec::new()).map(|()| outlet.finish(&plan))
    }

    fn cut_file(
        &self,
        (item, plain): (&Item, Entry),
        (key, order): (&PrivateKey, Order),
        outlet: &mut Outlet,
        plan: &mut Plan,
    ) -> Result<(), Error> {
        let (name, path) = (&item.name, self.path_of(item));
        let cut = |sink: &mut dyn Sink| {
            let original = Original::open(&path)?;
            original.cut(&key_of(&original, key)?, order, sink)
        };
        match outlet.part((Entry::Marked.named(name), steps(item)), cut)? {
            Ok(part) => {
                plan.weakest = Some(plan.weakest.unwrap_or(u8::MAX).min(part.resists()));
                plan.outcome.include(name, part.outcome);
            }
            Err(refusal) if order.includes_unmarked => {
                outlet.put_common(plain.named(name))?;
                outlet.put_stream(File::open(&path).map_err(Error::Io)?)?;
                plan.outcome.unmarked.push(Unmarked::new(name, refusal.briefly()));
            }
            Err(refusal) => plan.outcome.left_out.push(Unmarked::new(name, refusal.briefly())),
        }
        Ok(())
    }
}

fn steps(item: &Item) -> u64 {
    1 + item.len / 1_024
}
