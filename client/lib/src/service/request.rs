//! The service's one method, as the licensee signs it and the owner checks it.

use argus_delivery::possession;
use argus_primitives::{Evidence, Opening, Scope};
use base64::prelude::{BASE64_STANDARD, Engine};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use sha2::{Digest, Sha256};

use super::refusal::Refusal;
use crate::{Account, BlockNumber, CampaignId, Signer, Status};

pub const METHOD: &str = "argus_deliver";

/// The HTTP header that carries a [`Request`].
pub const HEADER: &str = "argus-request";

/// A request may expire at most this many blocks ahead. Licensees ask for half, since their node
/// and the owner's need not be at the same block.
const MAX_LIFETIME: BlockNumber = 600;

/// A licensee's signature on a PIR query. It travels ahead of the query, which is far longer.
#[derive(Clone, Serialize, Deserialize)]
pub struct Request {
    pub campaign: CampaignId,
    pub licensee: Account,
    /// The last final block at which it is taken.
    pub expires: BlockNumber,
    #[serde(with = "hex")]
    pub query_hash: [u8; 32],
    #[serde(with = "hex")]
    pub signature: Vec<u8>,
}

/// A query or an answer, in JSON.
#[derive(Clone)]
pub struct Base64(pub Vec<u8>);

impl Request {
    /// A request made at block `now`. It is signed with the opening if the key is in a wallet.
    pub fn new(
        (campaign, scope): (CampaignId, &Scope),
        signer: &Signer,
        opening: &Opening,
        now: BlockNumber,
        query: &[u8],
    ) -> Self {
        let unsigned = Self {
            campaign,
            licensee: signer.account(),
            expires: now.saturating_add(MAX_LIFETIME / 2),
            query_hash: Sha256::digest(query).into(),
            signature: Vec::new(),
        };
        let statement = unsigned.statement(scope);
        let signature = (signer.sign(&statement).map(Vec::from))
            .or_else(|| possession::sign(opening, &statement, &mut rand::rng()));
        Self { signature: signature.unwrap_or_default(), ..unsigned }
    }

    pub fn to_header(&self) -> String {
        serde_json::json!(self).to_string()
    }

    pub fn from_header(header: &[u8]) -> Result<Self, Refusal> {
        serde_json::from_slice(header).map_err(|_| Refusal::Malformed)
    }

    /// Checks that the licensee, whose license has this evidence and status, made the request
    /// lately and for the campaign with this scope.
    pub fn check(
        &self,
        scope: &Scope,
        (evidence, status): (&Evidence, Status),
        now: BlockNumber,
    ) -> Result<(), Refusal> {
        if self.expires.checked_sub(now).ok_or(Refusal::Expired)? > MAX_LIFETIME {
            return Err(Refusal::ExpiresTooLate);
        }
        let (statement, signature) = (self.statement(scope), &self.signature[..]);
        let signed = match signature.try_into() {
            Ok(signature) => self.licensee.has_signed(&statement, signature),
            // An appeal makes the opening public, and can follow as soon as there is an accusation.
            Err(_) => {
                status == Status::Normal && possession::verify(evidence, &statement, signature)
            }
        };
        signed.then_some(()).ok_or(Refusal::Unsigned)
    }

    /// What a licensee signs. The scope ties it to one campaign on one chain, and the account to
    /// one license even if someone has copied its evidence.
    fn statement(&self, scope: &Scope) -> Vec<u8> {
        let Self { licensee, expires, query_hash, .. } = self;
        [b"argus/request", &scope.0[..], &licensee.0, &expires.to_le_bytes(), query_hash].concat()
    }
}

/// The most bytes in a JSON message that carries a payload of `len`.
pub fn message_limit(len: usize) -> usize {
    len.div_ceil(3) * 4 + 4_096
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
    use argus_primitives::Blinding;

    use super::*;

    const SCOPE: Scope = Scope([1; 16]);
    const UNSIGNED: Result<(), Refusal> = Err(Refusal::Unsigned);

    fn bob() -> Signer {
        Signer::from_uri("//Bob").unwrap()
    }

    fn wallet() -> Signer {
        Signer::wallet(bob().account(), drop)
    }

    fn opening(version: u32) -> Opening {
        Opening { version, blinding: Blinding([9; 32]) }
    }

    fn evidence() -> Evidence {
        opening(1).evidence().unwrap()
    }

    /// One that expires at block 1,000.
    fn request(signer: &Signer) -> Request {
        let header = Request::new((0, &SCOPE), signer, &opening(1), 700, b"query").to_header();
        Request::from_header(header.as_bytes()).unwrap()
    }

    fn check(request: &Request, now: BlockNumber) -> Result<(), Refusal> {
        request.check(&SCOPE, (&evidence(), Status::Normal), now)
    }

    #[test]
    fn a_request_is_good_for_a_short_while() {
        let check = |now| check(&request(&bob()), now);
        assert_eq!(check(399), Err(Refusal::ExpiresTooLate));
        assert_eq!(check(400).and(check(1_000)), Ok(()));
        assert_eq!(check(1_001), Err(Refusal::Expired));
    }

    #[test]
    fn either_signature_covers_the_whole_request() {
        let forgeries: [fn(&mut Request); 4] = [
            |request| request.expires += 1,
            |request| request.licensee = Signer::from_uri("//Eve").unwrap().account(),
            |request| request.query_hash[0] ^= 1,
            |request| request.signature.clear(),
        ];
        for signer in [bob(), wallet()] {
            assert_eq!(check(&request(&signer), 900), Ok(()));
            for forge in forgeries {
                let mut request = request(&signer);
                forge(&mut request);
                assert_eq!(check(&request, 900), UNSIGNED);
            }
            let license = (&evidence(), Status::Normal);
            assert_eq!(request(&signer).check(&Scope([2; 16]), license, 900), UNSIGNED);
        }
    }

    #[test]
    fn another_key_or_opening_does_not_sign_for_the_licensee() {
        let by_eve = request(&Signer::from_uri("//Eve").unwrap());
        assert_eq!(check(&Request { licensee: bob().account(), ..by_eve }, 900), UNSIGNED);
        let guessed = Request::new((0, &SCOPE), &wallet(), &opening(0), 700, b"query");
        assert_eq!(check(&guessed, 900), UNSIGNED);
    }

    #[test]
    fn an_opening_that_may_be_public_signs_nothing() {
        for status in [Status::Accused { deadline: 2_000 }, Status::Exonerated, Status::Guilty] {
            let check = |signer| request(&signer).check(&SCOPE, (&evidence(), status), 900);
            assert_eq!((check(bob()), check(wallet())), (Ok(()), UNSIGNED));
        }
    }
}
