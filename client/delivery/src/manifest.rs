//! A license's N version roots, joined and nothing else.

mod trees;

use std::array;
use std::collections::HashSet;

use argus_primitives::{Node, Scope, Terms, tree};
use rayon::prelude::*;

use crate::sha256::{Kernel, LANES};
use crate::{Error, LicenseSecrets};

/// The public list in which an informer finds a mark, without asking the owner.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Manifest(Vec<Node>);

impl Manifest {
    /// Hashes the tree of every version's mark: 3·N·K hashes, on all cores.
    pub fn build(secrets: &LicenseSecrets, scope: &Scope, terms: &Terms) -> Self {
        Self::build_with(Kernel::best(), secrets, scope, terms)
    }

    #[doc(hidden)]
    pub fn build_with(
        kernel: Kernel,
        secrets: &LicenseSecrets,
        scope: &Scope,
        terms: &Terms,
    ) -> Self {
        let mut roots = vec![Node([0; 32]); terms.versions as usize];
        roots.par_chunks_mut(LANES).enumerate().for_each(|(batch, roots)| {
            let marks = array::from_fn(|lane| secrets.mark((batch * LANES + lane) as u32));
            let hashed = trees::version_roots(kernel, scope, &marks, terms.periods);
            roots.copy_from_slice(&hashed[..roots.len()]);
        });
        Self(roots)
    }

    /// The bytes in a manifest of `versions`.
    pub fn len_for(versions: u32) -> usize {
        versions as usize * size_of::<Node>()
    }

    /// Reads a manifest, and checks it against the license's `root`.
    pub fn verify(bytes: &[u8], versions: u32, root: &Node) -> Result<Self, Error> {
        // The length matters: any level of the tree has the same root.
        let read = || Self(bytes.as_chunks().0.iter().copied().map(Node).collect());
        let manifest = (bytes.len() == Self::len_for(versions)).then(read);
        manifest.filter(|manifest| manifest.root() == *root).ok_or(Error::ManifestMismatch)
    }

    /// Fails if two versions have the same mark, which a licensee must not accept: an owner who
    /// gave every version one mark would know the copy without knowing the version.
    ///
    /// Informers skip this, or the repeats would void the bounty.
    pub fn check_distinct(&self) -> Result<(), Error> {
        let distinct = HashSet::<_>::from_iter(self.0.iter().map(|entry| &entry.0));
        (distinct.len() == self.0.len()).then_some(()).ok_or(Error::RepeatedMarks)
    }

    /// The manifest as it is served.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.0.iter().flat_map(|node| node.0).collect()
    }

    /// The license root that goes on the chain.
    pub fn root(&self) -> Node {
        tree::root(self.0.clone())
    }

    /// The version with this root, and its path to the license root.
    pub fn find(&self, version_root: &Node) -> Option<(u32, Vec<Node>)> {
        let version = self.0.iter().position(|entry| entry == version_root)? as u32;
        Some((version, tree::path(self.0.clone(), version).ok()?))
    }

    pub(crate) fn entry(&self, version: u32) -> Option<&Node> {
        self.0.get(version as usize)
    }
}
