//! Merkle trees, padded with all-zero entries to a power of two.
//!
//! There are two kinds: a mark's tree over its K leaves, and a license's tree over its N version
//! roots. A path lists siblings from the bottom up.

use alloc::vec::Vec;

use codec::{Decode, DecodeWithMemTracking, Encode, MaxEncodedLen};
use scale_info::TypeInfo;

use crate::hash;

/// A hash in a tree: an entry, an inner node or the root.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[derive(Encode, Decode, DecodeWithMemTracking, MaxEncodedLen, TypeInfo)]
pub struct Node(pub [u8; 32]);

/// Why a path cannot belong to a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum PathError {
    /// The index points into the padding or beyond.
    #[error("the tree has no entry at that index")]
    Index,
    /// The path is not as long as the tree is deep.
    #[error("the path is not as long as the tree is deep")]
    Length,
}

/// The root of the tree over `entries`.
pub fn root(entries: Vec<Node>) -> Node {
    reduce(entries, |_| ())
}

/// The path from the entry at `index` to the root.
pub fn path(entries: Vec<Node>, index: u32) -> Result<Vec<Node>, PathError> {
    let mut index = index as usize;
    if index >= entries.len() {
        return Err(PathError::Index);
    }
    let mut path = Vec::new();
    reduce(entries, |level| {
        path.push(level[index ^ 1]);
        index /= 2;
    });
    Ok(path)
}

/// The root that `path` leads to from `entry`, at `index` in a tree of `count` entries.
pub fn climb(entry: Node, index: u32, count: u32, path: &[Node]) -> Result<Node, PathError> {
    if index >= count {
        return Err(PathError::Index);
    }
    // A shorter path would let an inner node pass for an entry.
    if path.len() != u64::from(count).next_power_of_two().ilog2() as usize {
        return Err(PathError::Length);
    }
    let steps = path.iter().enumerate();
    Ok(steps.fold(entry, |node, (height, sibling)| match (index >> height) & 1 {
        0 => parent(&node, sibling),
        _ => parent(sibling, &node),
    }))
}

/// Hashes `level` down to the root, showing `visit` each level below it.
fn reduce(mut level: Vec<Node>, mut visit: impl FnMut(&[Node])) -> Node {
    // The padding is the same throughout a level, so one node stands for all of it.
    let mut padding = Node([0; 32]);
    while level.len() > 1 {
        level.resize(level.len().next_multiple_of(2), padding);
        padding = parent(&padding, &padding);
        visit(&level);
        let parents = level.len() / 2;
        for i in 0..parents {
            level[i] = parent(&level[2 * i], &level[2 * i + 1]);
        }
        level.truncate(parents);
    }
    level.first().copied().unwrap_or(padding)
}

fn parent(left: &Node, right: &Node) -> Node {
    Node(hash([b"argus/node", &left.0, &right.0]))
}
