//! The service's one method, as the licensee calls it and the owner checks it.

use std::time::Duration;

use argus_delivery::Order;
use base64::prelude::{BASE64_STANDARD, Engine};
use jsonrpsee::core::ClientError;
use jsonrpsee::core::client::ClientT;
use jsonrpsee::http_client::HttpClient;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use sha2::{Digest, Sha256};

use crate::error::root_cause;
use crate::{Account, BlockNumber, Campaign, CampaignId, Error, Signer, public};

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
    fn new(campaign: &Campaign, signer: &Signer, expires: BlockNumber, query: &[u8]) -> Self {
        Self {
            campaign: campaign.id,
            licensee: signer.account(),
            expires,
            query: Base64(query.to_vec()),
            signature: Base64(signer.sign(&statement(campaign, expires, query)).to_vec()),
        }
    }

    /// Checks that the licensee made this request, lately, for this campaign.
    pub fn check(&self, campaign: &Campaign, now: BlockNumber) -> Result<(), &'static str> {
        if self.campaign != campaign.id {
            return Err("this service is for another campaign");
        }
        match self.expires.checked_sub(now) {
            None => return Err("the request has expired"),
            Some(lifetime) if lifetime > MAX_LIFETIME => {
                return Err("the request expires too late");
            }
            Some(_) => (),
        }
        let statement = statement(campaign, self.expires, &self.query.0);
        match self.signature.0[..].try_into() {
            Ok(signature) if self.licensee.has_signed(&statement, signature) => Ok(()),
            _ => Err("the request is not signed by the licensee"),
        }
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

/// Sends `order` to the service at `url`, and returns the answer.
pub async fn ask(
    url: &str,
    campaign: &Campaign,
    signer: &Signer,
    now: BlockNumber,
    order: &Order,
) -> Result<Vec<u8>, Error> {
    let request =
        Request::new(campaign, signer, now.saturating_add(MAX_LIFETIME / 2), order.query());
    let failed = |error: ClientError| Error::Service { url: url.into(), cause: root_cause(&error) };
    let client = HttpClient::builder()
        .request_timeout(TIMEOUT)
        .max_response_size(message_limit(order.answer_len()))
        .build(public::parse_url(url)?)
        .map_err(failed)?;
    let Base64(answer) = client.request(METHOD, [request]).await.map_err(failed)?;
    Ok(answer)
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
    use argus_primitives::{Calendar, Scope, Terms};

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

    fn request() -> Request {
        Request::new(&campaign(1), &Signer::from_uri("//Bob").unwrap(), 1_000, b"query")
    }

    #[test]
    fn a_request_is_good_for_a_short_while() {
        let check = |now| request().check(&campaign(1), now);
        assert_eq!(check(399), Err("the request expires too late"));
        assert_eq!(check(400).and(check(1_000)), Ok(()));
        assert_eq!(check(1_001), Err("the request has expired"));
    }

    #[test]
    fn the_signature_covers_the_whole_request() {
        let unsigned = Err("the request is not signed by the licensee");
        let forgeries: [fn(&mut Request); 4] = [
            |request| request.licensee = Signer::from_uri("//Eve").unwrap().account(),
            |request| request.expires += 1,
            |request| request.query.0[0] ^= 1,
            |request| request.signature.0.clear(),
        ];
        for forge in forgeries {
            let mut request = request();
            forge(&mut request);
            assert_eq!(request.check(&campaign(1), 900), unsigned);
        }
        assert_eq!(request().check(&campaign(2), 900), unsigned);
    }
}
