//! `sim sign` at depth 8.

use image::RgbImage;

use crate::support::Folder;

fn write_gradient(folder: &Folder) {
    let gradient = RgbImage::from_fn(128, 64, |x, y| [2 * x as u8, 4 * y as u8, 90].into());
    gradient.save(folder.path("photo.png")).unwrap();
}

#[test]
fn a_css_color_is_seen_as_it_was_given() {
    let folder = Folder::new();
    let warnings =
        folder.run("sim sign --panel hub75 --depth 8 --text . --background steelblue --out o");
    assert_eq!(warnings, "");
    let seen = image::open(folder.path("o/display.png")).unwrap().into_rgb8();
    let is_steel = |pixel: &&image::Rgb<u8>| {
        pixel.0.iter().zip([70, 130, 180]).all(|(seen, wanted)| seen.abs_diff(wanted) <= 3)
    };
    assert!(seen.pixels().filter(is_steel).count() > seen.pixels().len() / 4);
}

#[test]
fn a_photograph_on_a_one_bit_sign_gets_a_hint() {
    let folder = Folder::new();
    write_gradient(&folder);
    assert!(folder.run("sim sign --panel hub75 --image photo.png").contains("--depth 8"));
    assert_eq!(folder.run("sim sign --panel hub75 --depth 8 --image photo.png"), "");
}

#[test]
fn a_depth_that_cannot_work_is_refused_with_the_nearest_that_can() {
    for (options, nearest) in [
        ("--depth 8", "--panel hub75"),
        ("--panel hub75 --depth 4", "works is 8"),
        ("--panel hub75 --depth 8 --size 128x64", "64x64"),
        ("--panel hub75 --depth 8 --modulator external", "--modulator fine"),
    ] {
        let error = Folder::new().refusal(&format!("export sign {options}"));
        assert!(error.trim_end().ends_with(nearest), "{options}: {error}");
    }
}

#[cfg(feature = "tools")]
#[test]
fn a_video_is_simulated_to_its_end_with_its_sound() {
    let folder = Folder::new();
    folder.video("clip.mp4");
    folder.run("sim sign --panel hub75 --depth 8 --video clip.mp4 --out o");
    let report = folder.json("o/report.json");
    assert_eq!((&report["pixels"][16], &report["underruns"]), (&"B".repeat(64).into(), &0.into()));
    let wav = hound::WavReader::open(folder.path("o/received.wav")).unwrap();
    let loud = wav.into_samples::<i16>().filter(|it| it.as_ref().unwrap().unsigned_abs() > 2000);
    assert!((14_000..18_000).contains(&loud.count()));
}
