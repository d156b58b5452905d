use glowcast_host::label::{Command, Message, PriceList, Register, Report, Step, Updater};
use glowcast_spec::label::LabelParams;
use glowcast_spec::time::{MILLISECOND, Picos, SECOND};
use glowcast_testbench::engine::EngineKind;
use glowcast_testbench::label::{Eeprom, Store, factory_eeprom};

fn price(address: u16) -> String {
    format!("{}.{:02}", address / 7, address % 100)
}

fn list(labels: u16) -> PriceList {
    let row = |address| format!("{address},N{address},{}\n", price(address));
    let rows: String = (1..=labels).map(row).collect();
    PriceList::from_text(&format!("label,name,price\n{rows}"), "prices.csv").unwrap()
}

fn rail_of(address: u16) -> u16 {
    300 + address / 4
}

fn store(clock_hz: u32, kind: EngineKind, addresses: impl IntoIterator<Item = u16>) -> Store {
    let mut store = Store::new(&LabelParams::new(clock_hz).unwrap(), kind);
    for address in addresses {
        store.fit(rail_of(address), factory_eeprom(address)).unwrap();
    }
    store
}

fn update(store: &mut Store, list: &PriceList) -> Report {
    let mut updater = Updater::new(list, None);
    store.update(&mut updater).unwrap();
    updater.report()
}

fn main_lcd(store: &mut Store, label: usize, span: Picos) -> Vec<(Picos, String)> {
    let shown = store.watch(label, span).unwrap();
    shown.iter().map(|(at, [main, _])| (*at, Register::from_bytes(main).text())).collect()
}

/// A name has a second and a price two, so any three seconds show both.
fn assert_shows_its_row(store: &mut Store, label: usize, address: u16) {
    let mut texts: Vec<_> = main_lcd(store, label, 3 * SECOND).into_iter().map(|it| it.1).collect();
    texts.sort();
    texts.dedup();
    assert_eq!(texts, [price(address), format!("N{address}")]);
}

#[test]
fn a_new_label_is_given_an_address_and_shows_the_patents_example() {
    let mut store = store(12_000_000, EngineKind::Model, [7]);
    store.fit(1, Eeprom::default()).unwrap();
    let mut send = |address, command| {
        let request = Message { address, freeze: false, command }.request();
        request.reply_in(&store.exchange(&request).unwrap()).and_then(|reply| reply.rail())
    };
    assert_eq!(send(0, Command::SetAddress(15)), None);
    // The patent's registers 85b, 85a and 85d.
    let texts = [(2, "ON"), (1, "SALE"), (4, "2¢")];
    for (number, text) in texts {
        let register = Register::from_text(text).unwrap();
        assert_eq!(send(15, Command::WriteRegister { bank: 0, number, register }), Some(1));
    }
    let steps = texts.map(|(register, _)| Step { register, dwell: 1 }).into();
    send(15, Command::WriteSequence { number: 1, steps });
    send(15, Command::Select([1, 0, 0, 0]));
    assert_eq!(send(7, Command::ReadStatus), Some(rail_of(7)));

    let (times, texts): (Vec<_>, Vec<_>) = main_lcd(&mut store, 1, 6 * SECOND).into_iter().unzip();
    assert_eq!(texts, ["ON", "SALE", "2¢", "ON", "SALE", "2¢", "ON"]);
    assert!(times[1..].windows(2).all(|pair| (pair[1] - pair[0]).abs_diff(SECOND) < MILLISECOND));
}

#[test]
fn rails_and_absent_labels_are_reported() {
    let report = update(&mut store(12_000_000, EngineKind::Model, [1, 2, 4, 5, 8]), &list(8));
    assert_eq!(report.never_answered, [3, 6, 7]);
    let rails: Vec<_> = report.labels.iter().map(|label| label.rail.unwrap_or(0)).collect();
    assert_eq!(rails, [300, 300, 0, 301, 301, 0, 0, 302]);
}

#[test]
fn a_thousand_labels_end_up_right_with_one_byte_in_a_hundred_damaged() {
    let mut store = store(12_000_000, EngineKind::Model, 1..=1000);
    store.damage(0.01, 1);
    let report = update(&mut store, &list(1000));
    assert!(report.retries > 1000, "{}", report.retries);
    for (place, label) in report.labels.iter().enumerate() {
        assert!(label.outcome.is_right(), "{label:?}");
        assert_eq!(label.rail, Some(rail_of(label.address)));
        assert_shows_its_row(&mut store, place, label.address);
    }
}

#[test]
fn the_shortcut_gives_the_same_result_as_delivering_everything() {
    for seed in 1..=3 {
        let [short, long] = [false, true].map(|everything| {
            let mut store = store(12_000_000, EngineKind::Model, [1, 2, 3, 5, 6]);
            if everything {
                store.deliver_everything();
            }
            store.damage(0.02, seed);
            let report = update(&mut store, &list(6));
            let kept = |label: usize| store.label(label).eeprom().bytes().to_vec();
            (report, (0..5).map(kept).collect::<Vec<_>>(), store.bus_time())
        });
        assert!(short.0.retries > 10);
        assert_eq!((short.0, short.1), (long.0, long.1));
        assert!(short.2.abs_diff(long.2) < long.2 / 1000);
    }
}

#[test]
fn the_gateware_takes_an_update_just_as_the_model_does() {
    let [model, rtl] = [EngineKind::Model, EngineKind::Rtl].map(|kind| {
        let mut store = store(76_800, kind, [1]);
        (update(&mut store, &list(1)), store.bus_time(), main_lcd(&mut store, 0, SECOND))
    });
    assert_eq!(model, rtl);
    assert_eq!(rtl.2.last().unwrap().1, price(1));
}
