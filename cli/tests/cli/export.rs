use crate::support::Folder;

#[test]
fn every_listed_design_and_core_is_exported_under_its_name() {
    let folder = Folder::new();
    let list = String::from_utf8(folder.command("list").output().unwrap().stdout).unwrap();
    let rows =
        list.lines().take_while(|line| *line != "Boards:").filter(|line| line.starts_with(' '));
    let names: Vec<&str> = rows.filter_map(|row| row.split_whitespace().next()).collect();
    assert!(names.contains(&"sign") && names.contains(&"led-interface"), "{list}");
    for name in names {
        folder.run(&format!("export {name} --out o"));
        let module = format!("\nmodule {} (", name.replace('-', "_"));
        assert!(folder.read(&format!("o/{name}.v")).contains(&module), "{name}");
    }
}

#[test]
fn a_name_that_is_no_identifier_is_refused() {
    let folder = Folder::new();
    assert!(folder.refusal("export sign --name ../up --out o").contains("cannot name a module"));
    assert_eq!(folder.files(""), [""; 0]);
}
