//! The ports of the sign's designs, at their widest. A design's
//! [`pinout`](crate::Design::pinout) has the ones that it uses, at the widths that it needs.

use crate::pins::Pin;

/// Input: serial data from the PC.
pub const RX: Pin = Pin::first("rx", 1);
/// Input: the frequency-modulated square wave.
pub const CARRIER: Pin = RX.then("carrier", 1);
/// Input: the parallel port's data and address bus.
pub const BUS: Pin = CARRIER.then("bus", 13);
/// Input: the bus holds data.
pub const DATA_STROBE: Pin = BUS.then("data_strobe", 1);
/// Input: the bus holds an address.
pub const ADDRESS_STROBE: Pin = DATA_STROBE.then("address_strobe", 1);
/// Input: the page that a write goes to.
pub const WRITE_PAGE: Pin = ADDRESS_STROBE.then("write_page", 1);
/// Input: the page to show from the next scan on.
pub const SHOW_PAGE: Pin = WRITE_PAGE.then("show_page", 1);

/// Output: low while the panel is lit.
pub const OE_N: Pin = Pin::first("oe_n", 1);
/// Output: serial data to the PC.
pub const TX: Pin = OE_N.then("tx", 1);
/// Output: clocks the panel's latches.
pub const LATCH: Pin = TX.then("latch", 1);
/// Output: the row to light, in binary.
pub const ROW: Pin = LATCH.then("row", 5);
/// Output: the latch to load, in binary.
pub const SEGMENT: Pin = ROW.then("segment", 8);
/// Output: the eight columns of one segment.
pub const COLUMN_DATA: Pin = SEGMENT.then("column_data", 8);
/// Output: the parallel port can take a write.
pub const READY: Pin = COLUMN_DATA.then("ready", 1);
/// Output: the page on the panel.
pub const SHOWN_PAGE: Pin = READY.then("shown_page", 1);
/// Output: the watchdog has taken over from the carrier.
pub const STALLED: Pin = SHOWN_PAGE.then("stalled", 1);
/// Output: one wire a row, low while that row is lit.
pub const ROW_N: Pin = STALLED.then("row_n", 32);
/// Output: one wire a segment, high for the latch to load.
pub const SEGMENT_SELECT: Pin = ROW_N.then("segment_select", 32);

/// Input: data from the board's SPI flash.
pub const FLASH_IN: Pin = SHOW_PAGE.then("flash_in", 1);
/// Input: the clock is steady.
pub const LOCKED: Pin = FLASH_IN.then(crate::pins::LOCKED, 1);
/// Output: low to select the flash.
pub const FLASH_CS_N: Pin = SEGMENT_SELECT.then("flash_cs_n", 1);
/// Output: the flash's clock.
pub const FLASH_CLOCK: Pin = FLASH_CS_N.then("flash_clock", 1);
/// Output: commands to the flash.
pub const FLASH_OUT: Pin = FLASH_CLOCK.then("flash_out", 1);

/// Input: the samples from an I2S ADC.
pub const ADC_DATA: Pin = LOCKED.then("adc_data", 1);
/// Output: the ADC's system clock.
pub const ADC_SCKI: Pin = FLASH_OUT.then("adc_scki", 1);
/// Output: its bit clock.
pub const ADC_BCK: Pin = ADC_SCKI.then("adc_bck", 1);
/// Output: its word clock, low for the left channel.
pub const ADC_LRCK: Pin = ADC_BCK.then("adc_lrck", 1);

// No design has both a HUB panel and the core's own outputs, so they share their places.
const R1: Pin = COLUMN_DATA.then("r1", 1);
const G1: Pin = R1.then("g1", 1);
const B1: Pin = G1.then("b1", 1);
const R2: Pin = B1.then("r2", 1);
const G2: Pin = R2.then("g2", 1);
const B2: Pin = G2.then("b2", 1);
/// Outputs: the serial data of a HUB panel, for its upper half and then its lower.
pub const COLORS: [Pin; 6] = [R1, G1, B1, R2, G2, B2];
/// Output: the row of each half of a HUB panel to light, in binary.
pub const ADDRESS: Pin = B2.then("address", 5);
/// Output: shifts a HUB panel's columns.
pub const SHIFT_CLOCK: Pin = ADDRESS.then("shift_clock", 1);
