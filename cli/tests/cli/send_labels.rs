//! `send store` and `send address`, against stand-in labels on a pseudo-terminal.

#[path = "../../../host/tests/labels/shelf.rs"]
mod shelf;

use std::time::Duration;

use glowcast_host::label::Register;
use glowcast_host::port::Pty;
use glowcast_spec::label::wire::LENGTH;
use shelf::{Label, Shelf};

use crate::support::Folder;

/// Whether the command succeeded, what it printed, and how many messages it sent.
fn send(folder: &Folder, line: &str, shelf: &mut Shelf, has_echo: bool) -> (bool, String, usize) {
    let (mut pty, mut heard, mut count) = (Pty::open().unwrap(), Vec::new(), 0);
    let mut command = folder.command(&format!("send {line} --port {}", pty.path().display()));
    let running = std::thread::spawn(move || command.output().unwrap());
    while !running.is_finished() {
        let bytes = pty.read(64).unwrap();
        if has_echo {
            pty.write(&bytes).unwrap();
        }
        heard.extend(bytes);
        while let Some(length) = heard.get(2).map(|it| usize::from(it & LENGTH))
            && length <= heard.len()
        {
            pty.write(&shelf::hear(shelf, heard.drain(..length).as_slice())).unwrap();
            count += 1;
        }
        std::thread::sleep(Duration::from_millis(1));
    }
    let output = running.join().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.success(), text, count)
}

#[test]
fn a_store_is_updated_with_or_without_an_echo_and_a_silent_label_fails_it() {
    let folder = Folder::new();
    folder.write("old.csv", "1,Milk,1.99\n2,Tea,3.00\n3,Jam,2.50");
    folder.write("new.csv", "1,Milk,2.09\n2,Tea,3.00");
    for has_echo in [false, true] {
        let on = |rail| Label { rail, ..Label::default() };
        let mut shelf = Shelf::from([(1, on(Some(258))), (2, on(None))]);
        let (is_ok, text, _) = send(&folder, "store old.csv", &mut shelf, has_echo);
        let lines = ["1   updated, on rail 258\n", "2   updated\n", "3   never answered\n"];
        assert!(!is_ok && lines.iter().all(|line| text.contains(line)), "{text}");
        let (is_ok, text, _) =
            send(&folder, "store new.csv --previous old.csv", &mut shelf, has_echo);
        assert!(is_ok, "{text}");
        assert_eq!(
            Register::from_bytes(shelf[&1].records[&12][..].try_into().unwrap()).text(),
            "2.09"
        );
    }
}

#[test]
fn nothing_is_sent_from_a_list_with_a_bad_row() {
    let folder = Folder::new();
    folder.write("bad.csv", "1,Milk,1.99\n2,Tea,1.234");
    let (is_ok, text, count) = send(&folder, "store bad.csv", &mut Shelf::new(), false);
    assert!(!is_ok && text.contains("bad.csv: row 2") && count == 0, "{text}");
}

#[test]
fn a_new_label_takes_an_address_unless_another_has_it() {
    let (folder, mut shelf) = (Folder::new(), Shelf::from([0, 7].map(|it| (it, Label::default()))));
    let (is_ok, text, _) = send(&folder, "address 7", &mut shelf, true);
    assert!(!is_ok && text.contains("already has address 7"), "{text}");
    assert!(send(&folder, "address 8", &mut shelf, true).0);
    assert!(shelf.keys().eq(&[7, 8]));
}
