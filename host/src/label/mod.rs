//! Turns a price list into messages for shelf labels, and sees that they arrive.

mod bus;
mod currency;
mod date;
mod message;
mod money;
mod price_list;
mod register;
mod spill;
mod updater;
mod visit;
mod wording;

pub use bus::Bus;
pub use message::{Command, Message, Reply, Request, Step};
pub use money::PriceFault;
pub use price_list::{Item, PriceList, PriceListError, RowFault};
pub use register::Register;
pub use updater::{LabelReport, Outcome, Progress, Report, Updater};
