//! Engines, device models, scenarios and proofs for the glowcast designs.
