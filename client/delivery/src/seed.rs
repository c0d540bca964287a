//! The owner's one secret, and everything that is derived from it with HKDF-SHA-256.

use argus_primitives::curve::Scalar;
use argus_primitives::{CampaignId, Locator, Scope};
use argus_watermark::tracing::WordSeed;
use argus_watermark::{Mark, PrivateKey};
use ark_ff::PrimeField;
use hkdf::Hkdf;
use rand::{CryptoRng, Rng};
use sha2::Sha256;
use zeroize::{ZeroizeOnDrop, Zeroizing};

use crate::Salt;
use crate::cipher::ShortKey;

/// The owner's secret. Whoever has it can open the bundle and report any license.
#[derive(Clone, ZeroizeOnDrop)]
pub struct Seed([u8; 32], Option<CampaignId>);

/// The part of a seed that belongs to one license: its marks, its tracing words and its transfer secret.
pub struct LicenseSecrets(Seed, Option<Locator>);

impl Seed {
    /// A new seed.
    pub fn generate(rng: &mut impl CryptoRng) -> Self {
        Self(rng.random(), None)
    }

    /// Restores a saved seed.
    pub fn from_bytes(bytes: &[u8; 32]) -> Self {
        Self(*bytes, None)
    }

    /// The same seed, as that of a `campaign` whose marks start with a locator.
    #[doc(hidden)]
    pub fn locating(&self, campaign: CampaignId) -> Self {
        Self(self.0, Some(campaign))
    }

    /// The seed, for saving.
    pub fn as_bytes(&self) -> &[u8; 32] {
        &self.0
    }

    /// The secrets of `licensee`'s license in the campaign with this scope.
    pub fn license(&self, scope: &Scope, licensee: &[u8; 32]) -> LicenseSecrets {
        let key = Self(self.derive(&[b"argus/license", &scope.0, licensee]), None);
        LicenseSecrets(key, self.1.map(|campaign| Locator::new(campaign, licensee)))
    }

    /// The key of the private watermark layer in the bundle with this salt.
    pub fn private_key(&self, salt: &Salt) -> PrivateKey {
        PrivateKey::from_bytes(self.derive(&[b"argus/private", &salt.0]))
    }

    /// The key of the part at `index` in the bundle with this salt.
    pub(crate) fn part_key(&self, salt: &Salt, index: usize) -> ShortKey {
        ShortKey(self.derive(&[b"argus/part", &salt.0, &(index as u32).to_le_bytes()]))
    }

    /// The key of the wrap at `index`, for the bundle with this salt.
    pub(crate) fn group_key(&self, salt: &Salt, index: usize) -> ShortKey {
        ShortKey(self.derive(&[b"argus/group", &salt.0, &(index as u32).to_le_bytes()]))
    }

    /// The key that every record of the bundle with this salt has.
    pub(crate) fn base_key(&self, salt: &Salt) -> ShortKey {
        ShortKey(self.derive(&[b"argus/base", &salt.0]))
    }

    /// The first keys for a `purpose` in the bundle with this salt.
    pub(crate) fn series(&self, purpose: &[u8], salt: &Salt, count: usize) -> Vec<ShortKey> {
        let expander = Hkdf::new(None, &self.0);
        (0..count as u32)
            .map(|index| ShortKey(expand(&expander, &[purpose, &salt.0, &index.to_le_bytes()])))
            .collect()
    }

    fn derive<const N: usize>(&self, purpose: &[&[u8]]) -> [u8; N] {
        expand(&Hkdf::new(None, &self.0), purpose)
    }
}

fn expand<const N: usize>(expander: &Hkdf<Sha256>, purpose: &[&[u8]]) -> [u8; N] {
    let mut secret = [0; N];
    expander.expand_multi_info(purpose, &mut secret).expect("HKDF gives up to 8,160 bytes");
    secret
}

/// Derives many of a license's versions, each at a quarter of the cost of deriving one.
pub(crate) struct Versions(Hkdf<Sha256>, Option<Locator>);

impl Versions {
    pub fn mark(&self, version: u32) -> Mark {
        let mut mark: [u8; 16] = expand(&self.0, &[b"argus/mark", &version.to_le_bytes()]);
        self.1.inspect(|locator| mark[..2].copy_from_slice(&locator.to_bytes()));
        Mark::from_bytes(mark)
    }

    pub fn word_seed(&self, version: u32) -> WordSeed {
        expand(&self.0, &[b"argus/word", &version.to_le_bytes()]).into()
    }
}

impl LicenseSecrets {
    /// The mark of `version`.
    pub fn mark(&self, version: u32) -> Mark {
        self.versions().mark(version)
    }

    pub(crate) fn versions(&self) -> Versions {
        Versions(Hkdf::new(None, &self.0.0), self.1)
    }

    /// s, reduced from twice its length so that it is uniform.
    pub(crate) fn transfer_secret(&self) -> Zeroizing<Scalar> {
        let wide = Zeroizing::new(self.0.derive::<64>(&[b"argus/transfer"]));
        Zeroizing::new(Scalar::from_be_bytes_mod_order(&*wide))
    }
}

#[cfg(test)]
mod tests {
    use argus_primitives::curve::encode_element;

    use super::*;

    /// A saved seed is worthless if these change. They were computed apart from this code, from the
    /// table in `docs/delivery.md`.
    #[test]
    fn derived_secrets_never_change() {
        let seed = Seed([1; 32], None);
        let license = seed.license(&Scope([2; 16]), &[3; 32]);
        assert_eq!(license.mark(7).to_hex(), "0edf872035ef15b200102175fd684175");
        let located = seed.locating(0x1234).license(&Scope([2; 16]), &[3; 32]);
        assert_eq!(located.mark(7).to_hex(), "3452872035ef15b200102175fd684175");
        assert_eq!(
            hex::encode(seed.part_key(&Salt([4; 32]), 5).0),
            "5172c28ed51eb509c217080c5eb285d0"
        );
        assert_eq!(
            hex::encode(seed.group_key(&Salt([4; 32]), 6).0),
            "7317f30184a1933d4dba08a8520943c9"
        );
        assert_eq!(
            hex::encode(encode_element(*license.transfer_secret())),
            "0c4ae7c352576a5238ba4b8ce3e33def5e43e64f535d5f845dae0303229a13c4"
        );
    }
}
