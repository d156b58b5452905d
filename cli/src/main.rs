//! Display gateware for iCE40 FPGAs: simulate, export and build an LED sign that talks.

fn main() {}
