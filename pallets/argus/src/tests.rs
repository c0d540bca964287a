//! Each call's success and refusals. `assert_noop!` also checks that a refusal changes nothing.

mod campaign;
mod denial;
mod invariants;
mod license;
mod manifest;
mod payout;
mod pledge;
mod query;
mod report;
mod verdict;

use argus_primitives::Terms;
use frame_support::{assert_noop, assert_ok};

use crate::mock::*;
use crate::{Event, HoldReason, Status};

type Error = crate::Error<Test>;
