use image::{GrayImage, ImageBuffer, Luma, LumaA};

use crate::support::Folder;

fn gray(folder: &Folder) -> Vec<Vec<f64>> {
    serde_json::from_value(folder.json("o/report.json")["gray"].clone()).unwrap()
}

#[test]
fn the_report_compares_the_methods_on_200_white_lines() {
    let folder = Folder::new();
    GrayImage::from_pixel(240, 200, Luma([255])).save(folder.path("white.png")).unwrap();
    assert_eq!(folder.run("sim epaper --image white.png --method skim --out o"), "");
    let report = folder.json("o/report.json");
    for (seconds, wanted) in
        [(&report["write_seconds"], 0.4), (&report["method_seconds"]["full"], 2.0)]
    {
        assert!((seconds.as_f64().unwrap() / wanted - 1.0).abs() < 0.001, "{seconds}");
    }
    assert_eq!([20, 21, 220, 221].map(|row| gray(&folder)[row][7]), [0.0, 0.2, 0.2, 0.0]);
}

#[test]
fn sixteen_bit_samples_and_alpha_are_scaled_to_fit() {
    let folder = Folder::new();
    let pixels = [[0xFFFF, 0xFFFF], [0x5555, 0xFFFF], [0xFFFF, 0xAAAA], [0xFFFF, 0]];
    let image: ImageBuffer<LumaA<u16>, _> =
        ImageBuffer::from_fn(4, 1, |x, _| LumaA(pixels[x as usize]));
    image.save(folder.path("deep.png")).unwrap();
    folder.run("sim epaper --image deep.png --size 32x18 --levels 4 --method binary --out o");
    let gray = gray(&folder);
    assert_eq!([3, 11, 19, 27].map(|column| gray[9][column]), [1.0, 0.3333, 0.6667, 0.0]);
    assert_eq!(gray[0][3], 0.0);
}

#[test]
fn a_black_logo_needs_a_background() {
    let folder = Folder::new();
    let logo = ImageBuffer::from_fn(2, 1, |x, _| LumaA([0, if x == 0 { u8::MAX } else { 0 }]));
    logo.save(folder.path("logo.png")).unwrap();
    let command = "sim epaper --image logo.png --size 32x18 --levels 2 --out o";
    assert!(folder.run(command).contains("--background white"));
    assert_eq!(folder.run(&format!("{command} --background white")), "");
    assert_eq!([3, 27].map(|column| gray(&folder)[9][column]), [0.0, 1.0]);
}

#[test]
fn a_calibration_table_corrects_a_nonlinear_panel() {
    let folder = Folder::new();
    let error = |options: &str| {
        folder.run(&format!("sim epaper --size 32x9 --method timed {options} --out o"));
        folder.json("o/report.json")["mean_error"].as_f64().unwrap()
    };
    assert!(
        error("--gamma 1") < 1e-4
            && error("--gamma 2") > 0.15
            && error("--gamma 2 --calibrate") < 0.025
    );
}

#[test]
fn a_text_scrolls_to_its_end_and_settles_however_it_was_saved() {
    let folder = Folder::new();
    let text = "Größe\tund eine lange Zeile\nzwei\ndrei\n";
    let last_page = |bytes: &[u8]| {
        folder.write("t.txt", bytes);
        assert_eq!(folder.run("sim epaper --text-file t.txt --size 96x18 --out o"), "");
        gray(&folder)
    };
    let clean = last_page(text.as_bytes());
    assert!(clean.iter().flatten().all(|&it| it == 0.0 || it == 1.0));
    assert_eq!(clean, last_page(b"zwei\ndrei"));
    assert_ne!(clean, last_page(b"zwei\nvier"));
    let wide: Vec<u8> = format!("\u{feff}{}", text.replace('\n', "\r\n"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    assert_eq!(clean, last_page(&wide));
    assert_eq!(last_page("Größe".as_bytes()), last_page(b"Gr\xF6\xDFe\r"));
}

#[test]
fn bad_options_are_refused_with_what_would_work() {
    let folder = Folder::new();
    assert!(folder.refusal("sim epaper --levels 17").contains("the nearest that works is 16"));
    assert!(folder.refusal("sim epaper --size 250x300").contains("256x255"));
    assert!(folder.refusal("sim epaper --base-us 100").contains("667 us"));
    assert!(folder.refusal("sim epaper --text-file gone.txt").contains("gone.txt"));
}
