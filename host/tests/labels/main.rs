//! The host's side of the shelf labels, through the crate's public interface.

mod amounts;
#[path = "../fuzz/mod.rs"]
mod fuzz;
mod price_list;
mod replies;
mod shelf;
mod updater;

fn list(rows: &str) -> glowcast_host::label::PriceList {
    glowcast_host::label::PriceList::from_text(rows, "prices.csv").unwrap()
}
