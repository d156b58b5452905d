//! The circuits on parts that can be bought: `send` against `emulate`, read back from the pins.

use crate::running::Running;
use crate::support::Folder;

/// Reads on until the board shows `text`, or ends.
fn shows(board: &mut Running, text: &str) {
    while !board.next_line().contains(text) {}
}

#[test]
fn an_lcd_shows_the_message_and_the_digits_that_are_sent() {
    let folder = Folder::new();
    let mut board = Running::start(&folder, "emulate messages --link port --seconds 120");
    folder.run("send message 7 --value 245 --rate 60 --port port");
    shows(&mut board, "|OVEN TEMP   =245|007");
    folder.run("send message --value 9 --port port");
    shows(&mut board, "|OVEN TEMP   =  9|007");
    assert!(folder.refusal("send message 128 --port port").contains("128"));
}

#[test]
fn an_oled_label_takes_its_row_an_override_and_a_freeze() {
    let folder = Folder::new();
    folder.write("p.csv", "label,name,price,unit_price,staff_button\n101,Milk,1.99,0.53/L,12 in\n");
    let line = "emulate store p.csv --display ssd1306 --link port --seconds 120";
    let mut board = Running::start(&folder, line);
    for (order, shown) in [
        ("store p.csv", "MILK |  |  | 1.99 | 0.53/L"),
        ("override --main staff --label 101", "MILK |  |  | 12 IN | 0.53/L"),
        ("freeze --registers 1,13", " |  |  | MILK | 0.53/L"),
        ("freeze --thaw --label 101", "MILK |  |  | "),
    ] {
        folder.run(&format!("send {order} --port port"));
        shows(&mut board, &format!("label 101: {shown}"));
    }
    assert!(folder.refusal("send override --main name --label 5 --port port").contains("label 5"));
}

/// The sum of the panel's picture, once the board has written it again.
fn brightness_after(folder: &Folder, board: &mut Running, options: &str) -> u64 {
    folder.run(&format!("send epaper {options} --port port"));
    shows(board, "display.png");
    let picture = image::open(folder.path("o/display.png")).unwrap().into_luma8();
    picture.iter().copied().map(u64::from).sum()
}

#[test]
fn a_passive_panel_is_skimmed_brightened_and_added_to() {
    let folder = Folder::new();
    let mut board = Running::start(&folder, "emulate epaper --link port --out o --seconds 120");
    let steps = ["--text Hi --method skim", "--brighten", "--text Hi,there --add --method full"];
    let sums = steps.map(|options| brightness_after(&folder, &mut board, options));
    assert!(sums[0] < sums[1] && sums[1] < sums[2], "{sums:?}");
}

#[test]
fn a_module_is_skimmed_and_settled_and_refuses_a_sender_for_another_panel() {
    let folder = Folder::new();
    let line = "emulate epaper --panel ssd1680 --link port --out o --seconds 120";
    let mut board = Running::start(&folder, line);
    let [faint, dark] = ["--method skim", "--brighten"].map(|how| {
        brightness_after(&folder, &mut board, &format!("--panel ssd1680 --text Hi {how}"))
    });
    assert!(dark < faint, "{dark} {faint}");
    assert!(folder.refusal("send epaper --text Hi --port port").contains("another design"));
}
