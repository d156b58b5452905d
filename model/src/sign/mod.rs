//! The talking LED sign.

mod audio;
mod design;
mod interface;
mod link;
mod picture_writer;
mod watchdog;
