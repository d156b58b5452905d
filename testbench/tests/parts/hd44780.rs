use glowcast_spec::Design;
use glowcast_spec::messages::lcd::{LCD_DATA, LCD_E, LCD_RS, LcdParams};
use glowcast_spec::pins::Change;
use glowcast_spec::time::{MICROSECOND, MILLISECOND, NANOSECOND, Picos, SECOND};
use glowcast_testbench::Violation;
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::messages::{Hd44780, LcdBench};
use hd44780_driver::{Direction, HD44780};

use crate::wires::{Part, Wires};

impl Part for Hd44780 {
    fn see(&mut self, change: Change) -> Result<(), Violation> {
        self.see(change)
    }
}

/// Sends nibbles of instructions, each after a wait and with a pulse of its own length.
fn send(wires: &Wires<Hd44780>, nibbles: &[(Picos, u8, Picos)]) {
    for &(wait, nibble, pulse) in nibbles {
        wires.put(wait, LCD_DATA.mask(), LCD_DATA.put(nibble));
        wires.put(MICROSECOND, LCD_E.mask(), LCD_E.mask());
        wires.put(pulse, LCD_E.mask(), 0);
    }
}

#[test]
fn the_hd44780_driver_crate_gets_its_text_from_the_model() {
    let mut wires = Wires::new(Hd44780::default(), 0);
    // Its wait after a clear is enough for the usual oscillator, and not for the slowest.
    wires.0.borrow_mut().part.oscillator_khz = 270;
    // It leaves 2 ms after its first nibble, and the data sheet asks for 4.1 if the supply rose slowly.
    send(&wires, &[(15 * MILLISECOND, 3, MICROSECOND)]);
    let [d4, d5, d6, d7] = [1_u8, 2, 4, 8].map(|bit| wires.pin(LCD_DATA.put(bit)));
    let (rs, enable) = (wires.pin(LCD_RS.mask()), wires.pin(LCD_E.mask()));
    let mut lcd = HD44780::new_4bit(rs, enable, d4, d5, d6, d7, &mut wires).unwrap();
    lcd.write_str("Hello, world", &mut wires).unwrap();
    lcd.set_cursor_pos(0x43, &mut wires).unwrap();
    lcd.write_str("second~", &mut wires).unwrap();
    lcd.shift_display(Direction::Right, &mut wires).unwrap();
    assert_eq!(wires.fault(), "");
    assert_eq!(wires.0.borrow().part.lines(), [" Hello, world   ", "    second→     "]);
}

#[test]
fn it_refuses_what_its_data_sheet_does() {
    let fault = |nibbles: &[_]| {
        let wires = Wires::new(Hd44780::default(), 0);
        send(&wires, nibbles);
        wires.fault()
    };
    let (ms, us) = (MILLISECOND, MICROSECOND);
    let start = [(15 * ms, 3, us), (5 * ms, 3, us), (100 * us, 3, us), (60 * us, 2, us)];
    let clear = [&start[..], &[(60 * us, 0, us), (us, 1, us)]].concat();
    assert_eq!(fault(&[&clear[..], &[(3 * ms, 0, us)]].concat()), "");
    assert!(fault(&[&clear[..], &[(2 * ms, 0, us)]].concat()).contains("busy"));
    assert!(fault(&[(14 * ms, 3, us)]).contains("busy"));
    assert!(fault(&[start[0], (4 * ms, 3, us)]).contains("busy"));
    assert!(fault(&[(15 * ms, 2, us)]).contains("not started"));
    assert!(fault(&[(15 * ms, 3, 400 * NANOSECOND)]).contains("450 ns"));
}

struct Desk(Engine, LcdBench);

impl Desk {
    fn new(design: &LcdParams) -> Self {
        let mut desk = Self(Engine::new(design, EngineKind::Model).unwrap(), LcdBench::default());
        desk.ask("");
        desk
    }

    /// Gives the reply, once the LCD has had time to follow.
    fn ask(&mut self, request: &str) -> String {
        self.1.line.send(&mut self.0, request.as_bytes());
        self.wait(SECOND / 4);
        String::from_utf8(self.1.replies.take(self.0.now())).unwrap()
    }

    fn wait(&mut self, time: Picos) -> [String; 2] {
        let until = self.0.now() + time;
        self.1.run(&mut self.0, until).unwrap();
        self.1.lcd.lines()
    }
}

#[test]
fn the_gateware_shows_a_message_and_holds_its_live_digits() {
    for design in LcdParams::variants() {
        let mut desk = Desk::new(&design);
        assert_eq!(desk.ask("7M"), "M");
        assert_eq!(desk.wait(0), ["OVEN TEMP   =   ", "007             "]);
        assert_eq!(desk.ask("99\r\n45V"), "V");
        assert_eq!(desk.ask("128M1007M M19R61R"), "?????");
        assert_eq!(desk.wait(0)[0], "OVEN TEMP   = 45");
    }
}

#[test]
fn the_rate_can_change_in_a_sequence_and_a_selection_waits_for_its_end() {
    let design = LcdParams::default();
    let units = design.messages().rom().message(8).iter().map(|it| it.text().replace('#', " "));
    let (mut desk, units) = (Desk::new(&design), Vec::from_iter(units));
    desk.ask("8M");
    assert_eq!(desk.ask("60R7M"), "RM");
    assert_eq!(desk.wait(400 * MILLISECOND), [units[0].clone(), "008            →".into()]);
    assert_eq!(desk.wait(200 * MILLISECOND)[0], units[1]);
    assert_eq!(desk.wait(SECOND), [units[2].clone(), "008             ".into()]);
    assert!(desk.wait(SECOND)[0].starts_with("OVEN TEMP"));
}
