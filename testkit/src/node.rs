//! Real nodes, on loopback.

// The demo ships with the command, so the code that starts a node lives there.
#[path = "../../client/cli/src/demo/node.rs"]
mod demo;

pub use demo::DevNode;

use crate::programs::program;

/// A new development chain that runs until it is dropped, and its address.
pub async fn start_node() -> (DevNode, String) {
    start_node_with(&[]).await
}

/// A node with more options for `argus-node`.
pub async fn start_node_with(options: &[&str]) -> (DevNode, String) {
    DevNode::start(&program("argus-node"), options).await.unwrap()
}
