//! A live sign.
