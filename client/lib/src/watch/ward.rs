//! One license under watch, and what each state of it calls for. Nothing here asks the node.

use argus_primitives::{Denial, Opening};

use super::Event;
use crate::licensee::Defendant;
use crate::{BlockNumber, Error, License, State, Status};

/// A denial outranks every other call, so one that waits this many blocks is being kept out.
const OVERDUE: BlockNumber = 20;

pub struct Ward {
    defendant: Defendant,
    /// Kept, so that a store that goes missing is an alarm and not a lost case.
    opening: Option<Opening>,
    /// Whether it was seen without a final verdict. An older verdict is no news.
    is_open: bool,
    case: Option<Case>,
    /// As the last round that decided anything saw it.
    status: Option<Status>,
}

/// An accusation on the best chain.
struct Case {
    version: u32,
    deadline: BlockNumber,
    /// The block since which a denial has been waiting.
    denied: Option<BlockNumber>,
    /// Whether a denial went out before the accusation was final.
    is_exposed: bool,
}

pub enum Step {
    Wait,
    Deny { denial: Denial, is_overdue: bool },
    Appeal(Box<Defendant>),
    Retire,
}

impl Ward {
    pub fn new(defendant: Defendant) -> Self {
        Self { defendant, opening: None, is_open: false, case: None, status: None }
    }

    pub fn is_open(&self) -> bool {
        self.is_open
    }

    pub fn has_changed(&mut self, license: Option<&License>) -> bool {
        let status = license.map(|license| license.status);
        std::mem::replace(&mut self.status, status) != status
    }

    /// Takes in the license at the best block `now`, and says whether nothing has to be decided.
    pub fn observe(
        &mut self,
        now: BlockNumber,
        license: Option<&License>,
        tell: impl Fn(Event),
    ) -> Result<bool, Error> {
        let (campaign, licensee) = self.defendant.id();
        let version = license.and_then(|license| license.accused_version);
        if self.case.take_if(|case| Some(case.version) != version).is_some_and(|it| it.is_exposed) {
            tell(Event::ForkDropped { campaign, licensee });
        }

        let Some((license, evidence)) = license.and_then(|it| Some((it, it.evidence?))) else {
            return Ok(self.is_still_open(now, &tell));
        };
        match (license.status, version) {
            (Status::Accused { deadline }, Some(version)) => {
                self.open(&tell);
                let is_new = self.case.as_ref().is_none_or(|case| case.deadline != deadline);
                let case = Case { version, deadline, denied: None, is_exposed: false };
                self.case.get_or_insert(case).deadline = deadline;
                if is_new {
                    tell(Event::Accused { campaign, deadline });
                }
                if self.opening.is_none() {
                    self.opening = Some(self.defendant.opening(evidence)?);
                }
                match self.opening.as_ref().is_some_and(|it| it.version == version) {
                    true => Err(Error::AppealWouldConvict),
                    false => Ok(false),
                }
            }
            (Status::Normal, _) if self.is_still_open(now, &tell) => {
                self.opening = Some(self.defendant.opening(evidence)?);
                Ok(true)
            }
            _ => Ok(false),
        }
    }

    /// `settled` is the latest final block and the license there, if the node could say.
    pub fn decide(
        &mut self,
        best: &State,
        license: Option<&License>,
        settled: Option<(BlockNumber, Option<License>)>,
        tell: impl Fn(Event),
    ) -> Result<Step, Error> {
        let (campaign, licensee) = self.defendant.id();
        let (final_block, settled) =
            settled.map_or((0, None), |(at, it)| (at, it.map(|it| it.status)));
        let verdict = match settled {
            Some(Status::Exonerated) => Some(Event::Exonerated { campaign }),
            Some(Status::Guilty) => Some(Event::Convicted { campaign, licensee }),
            _ => None,
        };
        let is_accused = matches!(settled, Some(Status::Accused { .. }));
        if verdict.is_some() || !is_accused && final_block >= self.defendant.campaign.calendar.end()
        {
            verdict.into_iter().filter(|_| self.is_open).for_each(&tell);
            return Ok(Step::Retire);
        }
        self.open(&tell);

        let (Some(case), Some(license), Some(opening)) = (&mut self.case, license, &self.opening)
        else {
            return Ok(Step::Wait);
        };
        if !matches!(license.status, Status::Accused { .. }) {
            case.denied = None;
            return Ok(Step::Wait);
        }
        let is_final = settled == Some(license.status);
        if !best.takes_denials() {
            return Ok(if is_final {
                Step::Appeal(Box::new(self.defendant.clone()))
            } else {
                Step::Wait
            });
        }
        if is_final {
            case.is_exposed = false;
        } else if best.block() < self.defendant.halfway(case.deadline) {
            return Ok(Step::Wait);
        } else if !std::mem::replace(&mut case.is_exposed, true) {
            tell(Event::DeniedEarly { campaign, licensee });
        }
        let is_overdue =
            best.block() >= case.denied.get_or_insert(best.block()).saturating_add(OVERDUE);
        Ok(Step::Deny { denial: self.defendant.denial(license, opening)?, is_overdue })
    }

    fn is_still_open(&mut self, now: BlockNumber, tell: impl Fn(Event)) -> bool {
        let is_open = now < self.defendant.campaign.calendar.end();
        if is_open {
            self.open(tell);
        }
        is_open
    }

    fn open(&mut self, tell: impl Fn(Event)) {
        if !std::mem::replace(&mut self.is_open, true) {
            let (campaign, licensee) = self.defendant.id();
            tell(Event::Defending { campaign, licensee });
        }
    }
}
