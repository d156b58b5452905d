//! What both ends of a glowcast wire agree on: parameters, pins and frame layouts.

pub mod sign;
pub mod time;
