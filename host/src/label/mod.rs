//! Turns a price list into messages for shelf labels, and sees that they arrive.

mod bus;
mod currency;
mod date;
mod extras;
mod item;
mod message;
mod money;
mod price_list;
mod register;
mod spill;
mod updater;
mod visit;
mod wording;

pub use bus::Bus;
pub use item::Item;
pub use message::{Command, Message, Reply, Request, Step};
pub use money::PriceFault;
pub use price_list::{PriceList, PriceListError, RowFault};
pub use register::Register;
pub use updater::{LabelReport, Outcome, Progress, Report, Updater};
