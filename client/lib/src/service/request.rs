//! The service's one method, as the licensee calls it and the owner checks it.

use std::time::Duration;

use argus_delivery::possession;
use argus_primitives::Opening;
use base64::prelude::{BASE64_STANDARD, Engine};
use jsonrpsee::core::ClientError;
use jsonrpsee::core::client::ClientT;
use jsonrpsee::http_client::HttpClient;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use sha2::{Digest, Sha256};

use crate::error::root_cause;
use crate::{Account, BlockNumber, Campaign, CampaignId, Error, License, Signer, Status, public};

pub const METHOD: &str = "argus_deliver";

/// How long either side waits for a request to be sent, queued and answered.
pub const TIMEOUT: Duration = Duration::from_secs(300);

/// A request may expire at most this many blocks ahead. Licensees ask for half, since their node
/// and the owner's need not be at the same block.
const MAX_LIFETIME: BlockNumber = 600;

/// A licensee's signed PIR query.
#[derive(Serialize, Deserialize)]
pub struct Request {
    pub campaign: CampaignId,
    pub licensee: Account,
    /// The last final block at which it is answered.
    pub expires: BlockNumber,
    pub query: Base64,
    pub signature: Base64,
}

/// Bytes in JSON.
#[derive(Clone)]
pub struct Base64(pub Vec<u8>);

impl Request {
    /// A request made at block `now`. It is signed with the opening if the key is in a wallet.
    pub fn new(
        campaign: &Campaign,
        signer: &Signer,
        opening: &Opening,
        now: BlockNumber,
        query: &[u8],
    ) -> Self {
        let expires = now.saturating_add(MAX_LIFETIME / 2);
        let statement = statement(campaign, expires, query);
        let signature = (signer.sign(&statement).map(Vec::from))
            .or_else(|| possession::sign(opening, &statement, &mut rand::rng()));
        Self {
            campaign: campaign.id,
            licensee: signer.account(),
            expires,
            query: Base64(query.to_vec()),
            signature: Base64(signature.unwrap_or_default()),
        }
    }

    /// Sends it to the service at `url`, and returns an answer of at most `answer_len` bytes.
    pub async fn send(self, url: &str, answer_len: usize) -> Result<Vec<u8>, Error> {
        let failed =
            |error: ClientError| Error::Service { url: url.into(), cause: root_cause(&error) };
        let client = HttpClient::builder()
            .request_timeout(TIMEOUT)
            .max_response_size(message_limit(answer_len))
            .build(public::parse_url(url)?)
            .map_err(failed)?;
        let Base64(answer) = client.request(METHOD, [self]).await.map_err(failed)?;
        Ok(answer)
    }

    /// Checks that the holder of `license` made this request, lately, for this campaign.
    pub fn check(
        &self,
        campaign: &Campaign,
        license: &License,
        now: BlockNumber,
    ) -> Result<(), &'static str> {
        match self.expires.checked_sub(now) {
            None => return Err("the request has expired"),
            Some(lifetime) if lifetime > MAX_LIFETIME => {
                return Err("the request expires too late");
            }
            Some(_) => (),
        }
        let (statement, signature) =
            (statement(campaign, self.expires, &self.query.0), &self.signature.0);
        let signed = match (signature[..].try_into(), license.evidence) {
            (Ok(signature), _) => license.licensee.has_signed(&statement, signature),
            // An appeal makes the opening public, and can follow as soon as there is an accusation.
            (_, Some(evidence)) if license.status == Status::Normal => {
                possession::verify(&evidence, &statement, signature)
            }
            _ => false,
        };
        signed.then_some(()).ok_or("the request is not signed by the licensee")
    }
}

/// What a licensee signs. The scope ties it to one campaign on one chain.
fn statement(campaign: &Campaign, expires: BlockNumber, query: &[u8]) -> Vec<u8> {
    [b"argus/request", &campaign.scope.0[..], &expires.to_le_bytes(), &Sha256::digest(query)]
        .concat()
}

/// The most bytes in a JSON message that carries a payload of `len`.
pub fn message_limit(len: usize) -> u32 {
    (len.div_ceil(3) * 4 + 4_096).try_into().unwrap_or(u32::MAX)
}

impl Serialize for Base64 {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&BASE64_STANDARD.encode(&self.0))
    }
}

impl<'de> Deserialize<'de> for Base64 {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        BASE64_STANDARD.decode(text).map(Self).map_err(de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use argus_primitives::{Blinding, Calendar, Node, Scope, Terms};

    use super::*;

    fn campaign(scope: u8) -> Campaign {
        let terms = Terms {
            versions: 2,
            periods: 1,
            period_length: 1,
            appeal_window: 1,
            bounty: 0,
            guaranteed: 0,
            ranks: 1,
            owner_bond: 0,
            licensee_bond: 0,
        };
        Campaign {
            id: 0,
            owner: Account([0; 32]),
            terms,
            calendar: Calendar::new(0, &terms).unwrap(),
            bundle_hash: [0; 32],
            url: String::new(),
            scope: Scope([scope; 16]),
        }
    }

    const UNSIGNED: Result<(), &str> = Err("the request is not signed by the licensee");

    fn bob() -> Signer {
        Signer::from_uri("//Bob").unwrap()
    }

    fn wallet() -> Signer {
        Signer::wallet(bob().account(), drop)
    }

    fn opening(version: u32) -> Opening {
        Opening { version, blinding: Blinding([9; 32]) }
    }

    fn license(status: Status) -> License {
        License {
            licensee: bob().account(),
            status,
            reports: 0,
            root: Node([0; 32]),
            locked: 0,
            settled: false,
            evidence: opening(1).evidence(),
            accused_version: None,
        }
    }

    /// One that expires at block 1,000.
    fn request(signer: &Signer) -> Request {
        Request::new(&campaign(1), signer, &opening(1), 700, b"query")
    }

    fn check(request: &Request, now: BlockNumber) -> Result<(), &'static str> {
        request.check(&campaign(1), &license(Status::Normal), now)
    }

    #[test]
    fn a_request_is_good_for_a_short_while() {
        let check = |now| check(&request(&bob()), now);
        assert_eq!(check(399), Err("the request expires too late"));
        assert_eq!(check(400).and(check(1_000)), Ok(()));
        assert_eq!(check(1_001), Err("the request has expired"));
    }

    #[test]
    fn either_signature_covers_the_whole_request() {
        let forgeries: [fn(&mut Request); 3] = [
            |request| request.expires += 1,
            |request| request.query.0[0] ^= 1,
            |request| request.signature.0.clear(),
        ];
        for signer in [bob(), wallet()] {
            assert_eq!(check(&request(&signer), 900), Ok(()));
            for forge in forgeries {
                let mut request = request(&signer);
                forge(&mut request);
                assert_eq!(check(&request, 900), UNSIGNED);
            }
            assert_eq!(
                request(&signer).check(&campaign(2), &license(Status::Normal), 900),
                UNSIGNED
            );
        }
    }

    #[test]
    fn another_key_or_opening_does_not_sign_for_the_licensee() {
        assert_eq!(check(&request(&Signer::from_uri("//Eve").unwrap()), 900), UNSIGNED);
        let guessed = Request::new(&campaign(1), &wallet(), &opening(0), 700, b"query");
        assert_eq!(check(&guessed, 900), UNSIGNED);
    }

    #[test]
    fn an_opening_that_may_be_public_signs_nothing() {
        for status in [Status::Accused { deadline: 2_000 }, Status::Exonerated, Status::Guilty] {
            let check = |signer| request(&signer).check(&campaign(1), &license(status), 900);
            assert_eq!((check(bob()), check(wallet())), (Ok(()), UNSIGNED));
        }
    }
}
