use spl::Name;

#[test]
fn a_name_is_small_and_shows_as_its_text() {
    let name = Name::new("count");
    assert_eq!(size_of::<Option<Name>>(), 4);
    assert_eq!(format!("{name} {name:?} {}", name.as_str()), "count count count");
    assert_ne!(name, Name::new("Count"));
}

#[test]
fn threads_agree_on_names() {
    let intern = || (0..2000).map(|n| Name::new(&format!("shared{n}"))).collect::<Vec<_>>();
    let [first, second] = [std::thread::spawn(intern), std::thread::spawn(intern)]
        .map(|thread| thread.join().unwrap());
    assert_eq!(first, second);
    assert_eq!(first[1234].as_str(), "shared1234");
}
