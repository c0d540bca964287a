//! An informer's signature on one part of a tip. It travels ahead of that part, in a header.

use argus_primitives::Scope;
use serde::{Deserialize, Serialize};

use crate::{Account, BlockNumber, CampaignId};

pub const HEADER: &str = "argus-tip";

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Part {
    Note,
    /// The leak itself.
    File,
    /// A text that says where it is.
    Place,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Envelope {
    pub campaign: CampaignId,
    pub informer: Account,
    /// The start of the SHA-256 of the tip's note.
    #[serde(with = "hex")]
    pub tip: [u8; 8],
    pub part: Part,
    pub length: u64,
    #[serde(with = "hex")]
    pub hash: [u8; 32],
    /// The last final block at which it is taken.
    pub expires: BlockNumber,
    #[serde(with = "hex")]
    pub signature: Vec<u8>,
}

impl Part {
    /// Also that of its file in an inbox.
    pub fn name(self) -> &'static str {
        match self {
            Self::Note => "note",
            Self::File => "file",
            Self::Place => "place",
        }
    }
}

impl Envelope {
    /// It may expire at most this many blocks ahead.
    pub const MAX_LIFETIME: BlockNumber = 600;

    /// What is signed. Wallets sign text only between such tags, so that it cannot be a call.
    pub fn statement(&self, scope: &Scope) -> String {
        let Self { length, expires, .. } = self;
        let [scope, tip, hash] = [&scope.0[..], &self.tip, &self.hash].map(hex::encode);
        format!(
            "<Bytes>argus/tip {scope} {tip} {} {length} {hash} {expires}</Bytes>",
            self.part.name()
        )
    }

    pub fn is_signed(&self, scope: &Scope) -> bool {
        self.informer.has_signed_anyhow(self.statement(scope).as_bytes(), &self.signature)
    }
}
