//! The device models themselves, driven by hand.

use glowcast_spec::label::pins::{LCD_CLOCK, LCD_DATA, SCL, SDA_OUT};
use glowcast_spec::time::{MICROSECOND, MILLISECOND, NANOSECOND, Picos};
use glowcast_testbench::Violation;
use glowcast_testbench::engine::Change;
use glowcast_testbench::label::{Eeprom, Lcds};

struct Master {
    eeprom: Eeprom,
    now: Picos,
    step: Picos,
}

impl Master {
    fn play(&mut self, levels: &[(bool, bool)]) -> Result<(), Violation> {
        levels.iter().try_for_each(|&(scl, sda)| {
            self.now += self.step;
            self.eeprom.see(Change { at: self.now, levels: SCL.put(scl) | SDA_OUT.put(sda) })
        })
    }

    /// A start, `bytes` and a stop. Returns whether all were acknowledged.
    fn write(&mut self, bytes: &[u8]) -> Result<bool, Violation> {
        let mut is_heard = true;
        self.play(&[(true, true), (true, false), (false, false)])?;
        for byte in bytes {
            for bit in (0..8).rev().map(|bit| byte >> bit & 1 == 1) {
                self.play(&[(false, bit), (true, bit), (true, bit), (false, bit)])?;
            }
            is_heard &= self.eeprom.pulls_sda();
            self.play(&[(false, true), (true, true), (true, true), (false, true)])?;
        }
        self.play(&[(false, false), (true, false), (true, true)])?;
        Ok(is_heard)
    }
}

#[test]
fn a_write_rolls_over_in_its_page_and_the_eeprom_is_deaf_for_5_ms() {
    let mut master = Master { eeprom: Eeprom::default(), now: 0, step: MICROSECOND };
    assert_eq!(master.write(&[0xA2]), Ok(false));
    assert_eq!(master.write(&[0xA0, 0, 63, 1, 2]), Ok(true));
    assert_eq!([63, 32, 64].map(|at| master.eeprom.bytes()[at]), [1, 2, 0xFF]);
    master.now += 4990 * MICROSECOND;
    assert_eq!(master.write(&[0xA0]), Ok(false));
    assert_eq!(master.write(&[0xA0]), Ok(true));
}

#[test]
fn the_eeprom_rejects_a_bus_that_is_too_fast() {
    let mut master = Master { eeprom: Eeprom::default(), now: 0, step: 625 * NANOSECOND };
    assert!(master.write(&[0xA0]).unwrap_err().what.contains("low for less than 1.3 us"));
}

#[test]
fn the_lcds_reject_late_data_and_a_still_backplane() {
    let complaint = |steps: [(u64, u128); 2]| {
        let (mut lcds, at) = (Lcds::default(), |ns| MILLISECOND + ns * NANOSECOND);
        let mut changes = steps.into_iter().map(|(ns, levels)| Change { at: at(ns), levels });
        changes.try_for_each(|change| lcds.see(change)).unwrap_err().what
    };
    let (clock, data) = (LCD_CLOCK.mask(), LCD_DATA.mask());
    assert!(complaint([(0, data), (100, data | clock)]).contains("set up"));
    assert!(complaint([(0, clock), (1000, data)]).contains("not held across"));
    assert!(Lcds::default().wait(21 * MILLISECOND).unwrap_err().what.contains("backplane"));
}
