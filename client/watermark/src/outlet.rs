//! The way of slots from a medium into a bundle, and of their variants back into a copy.

use std::io::{self, Read, Write};

use crate::{
    code::tracing::resisted_by,
    error::Error,
    outcome::Outcome,
    scheme::{SEGMENTS, Shares},
};

/// What all copies share is carried in slots of at most this size.
const CHUNK: usize = 1 << 20;

/// A piece of a work, in one variant for each combination of the bits that it depends on.
pub struct Slot {
    /// Which bit of the mark's codeword that is, if any.
    pub public: Option<u16>,
    /// Which bit of the tracing word, if any.
    pub tracing: Option<u16>,
    /// In the order of counting, with the public bit as the lower digit.
    pub variants: Vec<Vec<u8>>,
}

impl Slot {
    /// A piece that all copies share.
    pub(crate) fn common(bytes: Vec<u8>) -> Self {
        Self { public: None, tracing: None, variants: vec![bytes] }
    }

    /// The piece at one position of the private layer.
    pub(crate) fn at(position: usize, shares: Shares, variants: Vec<Vec<u8>>) -> Self {
        let tracing = (shares != Shares::NONE).then_some(position as u16);
        Self { public: Some((position % SEGMENTS) as u16), tracing, variants }
    }
}

/// What is known of a work's slots before the first is made.
#[derive(Clone, Default)]
pub struct Plan {
    /// The length of the tracing word that the work has room for.
    pub tracing_bits: usize,
    /// How many colluders its weakest part resists, where that does not follow from this length.
    pub weakest: Option<u8>,
    /// About how many slots there will be, or steps of as much work.
    pub slots: u64,
    /// About how many bytes their variants will have, erring on the high side.
    pub bytes: u64,
    /// How the copies are marked, in a byte that a trace has to be given.
    pub style: u8,
    /// How they fall short of the original.
    pub outcome: Outcome,
}

impl Plan {
    /// How many licensees can mix their copies, and still have one of them named.
    pub fn resists(&self) -> u8 {
        self.weakest.unwrap_or(resisted_by(self.tracing_bits))
    }

    /// The plan of whatever `cut` would make, which is stopped there.
    pub(crate) fn of(cut: impl FnOnce(&mut dyn Sink) -> Result<(), Error>) -> Result<Self, Error> {
        struct Listener(Option<Plan>);

        impl Sink for Listener {
            fn begin(&mut self, plan: &Plan) -> io::Result<()> {
                self.0 = Some(plan.clone());
                Err(io::ErrorKind::Interrupted.into())
            }

            fn put(&mut self, _: Slot) -> io::Result<()> {
                Ok(())
            }
        }

        let mut listener = Listener(None);
        let refusal = cut(&mut listener).err();
        listener.0.ok_or(refusal.unwrap_or(Error::Unmarkable))
    }
}

/// Takes a work's slots as they are made.
pub trait Sink {
    /// Comes first, and once.
    fn begin(&mut self, plan: &Plan) -> io::Result<()>;

    /// Takes the next slot.
    fn put(&mut self, slot: Slot) -> io::Result<()>;

    /// The next slot, if a run that was cut off has left it whole and it depends on a bit. It then
    /// counts as put.
    fn recall(&mut self) -> io::Result<Option<Slot>> {
        Ok(None)
    }

    /// Is told how many steps of how many are done.
    fn advance(&mut self, _done: u64, _total: u64) {}

    /// Takes the plan again, with the outcome that only making the slots has shown.
    fn amend(&mut self, _plan: &Plan) {}
}

/// A [`Sink`] as a medium uses it. The first slot is the layout.
pub(crate) struct Outlet<'a> {
    sink: &'a mut dyn Sink,
    /// What a layout has before the number of shares and the medium's own part.
    prefix: [u8; 2],
    done: u64,
    total: u64,
}

impl<'a> Outlet<'a> {
    pub fn new(sink: &'a mut dyn Sink, prefix: [u8; 2]) -> Self {
        Self { sink, prefix, done: 0, total: 0 }
    }

    /// Announces the slots after the `layout`.
    pub fn begin(&mut self, layout: &[u8], plan: Plan) -> Result<(), Error> {
        let (slots, bytes) = (plan.slots + 1, plan.bytes + layout.len() as u64);
        let shares = (plan.tracing_bits / SEGMENTS) as u8;
        self.total = slots;
        self.sink.begin(&Plan { slots, bytes, ..plan }).map_err(Error::Io)?;
        self.put(Slot::common([&self.prefix[..], &[shares], layout].concat()))
    }

    /// Hands on a slot that counts as a step.
    pub fn put(&mut self, slot: Slot) -> Result<(), Error> {
        self.sink.put(slot).map(|()| self.advance(1)).map_err(Error::Io)
    }

    /// See [`Sink::recall`].
    pub fn recall(&mut self) -> Result<Option<Slot>, Error> {
        Ok(self.sink.recall().map_err(Error::Io)?.inspect(|_| self.advance(1)))
    }

    /// Hands on bytes that all copies share, and that count as no step.
    pub fn put_common(&mut self, bytes: Vec<u8>) -> Result<(), Error> {
        self.sink.put(Slot::common(bytes)).map_err(Error::Io)
    }

    /// The same for all that `source` has, in chunks of which the last is empty.
    pub fn put_stream(&mut self, mut source: impl Read) -> Result<(), Error> {
        loop {
            let mut chunk = Vec::new();
            let len =
                (&mut source).take(CHUNK as u64).read_to_end(&mut chunk).map_err(Error::Io)?;
            self.put_common(chunk)?;
            if len == 0 {
                return Ok(());
            }
        }
    }

    /// Has `cut` make the slots of a work within this one, after a common one that has `lead`. They
    /// count as so many `steps`. The inner error is a refusal of that part, of which nothing was put.
    pub fn part(
        &mut self,
        (lead, steps): (Vec<u8>, u64),
        cut: impl FnOnce(&mut dyn Sink) -> Result<(), Error>,
    ) -> Result<Result<Plan, Error>, Error> {
        let mut part = Part { whole: self, lead, steps, plan: None };
        let (made, plan) = (cut(&mut part), part.plan);
        self.advance(steps);
        match (made, plan) {
            (Ok(()), plan) => Ok(plan.ok_or(Error::Unmarkable)),
            (Err(refusal), None) if refusal.is_about_content() => Ok(Err(refusal)),
            (Err(failure), _) => Err(failure),
        }
    }

    /// Ends with the plan as it has turned out.
    pub fn finish(self, plan: &Plan) {
        self.sink.advance(self.total, self.total);
        self.sink.amend(plan);
    }

    fn advance(&mut self, steps: u64) {
        self.done += steps;
        self.sink.advance(self.done.min(self.total), self.total);
    }
}

struct Part<'a, 'b> {
    whole: &'a mut Outlet<'b>,
    lead: Vec<u8>,
    steps: u64,
    plan: Option<Plan>,
}

impl Sink for Part<'_, '_> {
    fn begin(&mut self, plan: &Plan) -> io::Result<()> {
        self.amend(plan);
        self.whole.sink.put(Slot::common(self.lead.clone()))
    }

    fn put(&mut self, slot: Slot) -> io::Result<()> {
        self.whole.sink.put(slot)
    }

    fn recall(&mut self) -> io::Result<Option<Slot>> {
        self.whole.sink.recall()
    }

    fn advance(&mut self, done: u64, total: u64) {
        let done = self.whole.done + self.steps * done / total.max(1);
        self.whole.sink.advance(done.min(self.whole.total), self.whole.total);
    }

    fn amend(&mut self, plan: &Plan) {
        self.plan = Some(plan.clone());
    }
}

/// What a slot's variants must have in common, so that a copy does not show which one it has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Likeness {
    /// Nothing.
    None,
    /// Their length.
    Length,
    /// Everything: there is only one.
    All,
}

/// Yields one variant of each slot in turn.
pub trait Supply {
    /// That of the next slot, unless it has more than `limit` bytes or the slot lacks this `likeness`.
    fn next(&mut self, limit: usize, likeness: Likeness) -> Result<Vec<u8>, Error>;
}

/// For variants that were chosen already, with nothing to compare them to.
impl<F: FnMut(usize) -> Result<Vec<u8>, Error>> Supply for F {
    fn next(&mut self, limit: usize, _: Likeness) -> Result<Vec<u8>, Error> {
        self(limit)
    }
}

/// The variants of one copy.
pub type Variants<'a> = &'a mut dyn Supply;

impl dyn Supply + '_ {
    /// The next variant, of a slot of any kind.
    pub(crate) fn any(&mut self, limit: usize) -> Result<Vec<u8>, Error> {
        self.next(limit, Likeness::None)
    }

    /// The next slot, which all copies have to share.
    pub(crate) fn common(&mut self, limit: usize) -> Result<Vec<u8>, Error> {
        self.next(limit, Likeness::All)
    }

    /// Writes what [`Outlet::put_stream`] has put.
    pub(crate) fn copy_stream(&mut self, mut output: impl Write) -> Result<(), Error> {
        while let chunk @ [_, ..] = &self.common(CHUNK)?[..] {
            output.write_all(chunk).map_err(Error::Io)?;
        }
        Ok(())
    }
}

/// The number of shares and the medium's own part, in what follows a layout's prefix.
pub(crate) fn split_shares(layout: &[u8]) -> Result<(Shares, &[u8]), Error> {
    match layout {
        [shares, own @ ..] if usize::from(*shares) <= Shares::MAX.0 => {
            Ok((Shares((*shares).into()), own))
        }
        _ => Err(Error::MalformedLayout),
    }
}
