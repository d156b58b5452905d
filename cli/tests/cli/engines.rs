use crate::support::Folder;

#[cfg(not(feature = "verilator"))]
#[test]
fn a_build_without_verilator_says_how_to_get_it() {
    let message = Folder::new().refusal("sim sign --engine verilator");
    assert!(message.contains("--features verilator"), "{message}");
}

#[cfg(feature = "verilator")]
#[test]
fn options_that_were_not_compiled_say_how_to_add_them() {
    let message = Folder::new().refusal("sim sign --size 24x9 --engine verilator");
    assert!(message.contains("glowcast export sign --size 24x9"), "{message}");
    assert!(message.contains("GLOWCAST_VERILOG="), "{message}");
}

#[cfg(feature = "verilator")]
#[test]
fn verilator_gives_the_sound_and_the_picture_that_the_model_does() {
    let folder = Folder::new();
    let [model, verilator] = ["model", "verilator"].map(|engine| {
        folder.run(&format!("sim sign --seconds 0.1 --engine {engine} --out {engine}"));
        assert_eq!(folder.json(&format!("{engine}/report.json"))["engine"], engine);
        ["received.wav", "display.png"]
            .map(|file| std::fs::read(folder.path(engine).join(file)).unwrap())
    });
    assert!(model == verilator);
}
