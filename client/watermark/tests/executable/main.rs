//! Programs, through the public interface. They are built here, marked, and run.

#![cfg(all(target_os = "linux", target_arch = "x86_64"))]

mod behavior;
mod copies;
mod edits;
mod forms;
mod refusals;
mod robustness;
mod segments;
mod workshop;
