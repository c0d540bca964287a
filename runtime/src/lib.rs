//! x
#![cfg_attr(not(feature="std"),no_std)]
extern crate frame_support;
