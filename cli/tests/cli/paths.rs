//! Files and folders with spaces and accents in their names.

use std::fs;

use crate::support::Folder;

#[test]
fn inputs_and_outputs_may_have_any_name_and_the_waves_open_from_any_folder() {
    let folder = Folder::new();
    fs::create_dir(folder.path("mön dossier")).unwrap();
    for (command, name, text) in [
        ("sim messages", "Сообщения 1.csv", "0,READY"),
        ("sim store", "τιμές 2.csv", "1,Tea,1.99"),
        ("sim epaper --size 64x18 --text-file", "sma\u{30A} ord.txt", "Blåbær"),
    ] {
        let (input, out) = (format!("mön dossier/{name}"), format!("{name} out"));
        folder.write(&input, text);
        let options = [&input, "--seconds", "0.01", "--trace", "pins", "--out", &out];
        folder.command(command).args(options).assert().success();
        let view = folder.read(&format!("{out}/waves.gtkw"));
        assert!(
            view.starts_with("[dumpfile] \"waves.vcd\"\n[savefile] \"waves.gtkw\"\n"),
            "{view}"
        );
    }
}
