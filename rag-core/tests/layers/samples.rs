//! The rules find what they should, and nothing else.

use std::path::Path;

use crate::modules::Crate;
use crate::rules::{circles, stray_impls};

fn parse(files: &[(&str, &str)]) -> Crate {
    Crate::parse(&|wanted| {
        files.iter().find(|(file, _)| Path::new(file) == wanted).map(|(_, text)| text.to_string())
    })
}

/// `high` imports `low`, whose file `inner` has the text.
fn two_layers(inner: &str, high: &str) -> Crate {
    let root = "extern crate self as sample; mod high; mod low; \
        pub use self::high::{High as Exported, function}; pub use low::Low;";
    let high = format!("use crate::low::Low; pub struct High; pub fn function() {{}} {high}");
    let low = "pub mod inner; pub use self::inner::Inner; pub struct Low<T>(T); pub trait Lower {} \
        make!(Generated);";
    let inner = format!("pub struct Inner; {inner}");
    parse(&[("lib.rs", root), ("high.rs", &high), ("low/mod.rs", low), ("low/inner.rs", &inner)])
}

#[test]
fn each_way_to_name_a_module_closes_a_circle() {
    for text in [
        "use crate::high::High;",
        "use crate::high;",
        "use crate::{low::Low, high::{self, High as Other}};",
        "use super::super::high::High;",
        "use super::{super::high::High, Low};",
        "use crate::Exported;",
        "use crate::*;",
        "use sample::high::High;",
        "fn call() { crate::function(); }",
        "fn call() -> Vec<crate::high::High> { todo!() }",
        "fn call() { size_of::<crate::high::High>(); }",
        "struct Holder { field: crate::high::High }",
        "fn call() { println!(\"{}\", crate::high::function()); }",
        "macro_rules! call { () => { crate::high::function() } }",
        "#[cfg(feature = \"any\")] use crate::high::High;",
        "mod inline { use super::super::super::high::High; }",
        "#[cfg(test)] mod tests {} use crate::high::High;",
    ] {
        let expected = ["high -> low (high.rs)", "low -> high (low/inner.rs)"];
        assert_eq!(circles(&two_layers(text, "")), expected, "{text}");
    }
}

#[test]
fn what_only_looks_like_an_import_closes_none() {
    for text in [
        "",
        "// use crate::high::High;\n /* crate::high */ /// [`crate::high::High`]\n fn call() {}",
        "const TEXT: &str = \"crate::high::High\";",
        "use super::high::High;",
        "use other::high::High;",
        "use crate::Low;",
        "use super::*;",
        "mod inline { use super::super::high; }",
        "fn emit() { quote! { use super::super::*; }; }",
        "#[cfg(test)] mod tests { use crate::high::High; }",
        "macro_rules! call { () => { $crate::high::function() } }",
    ] {
        assert_eq!(circles(&two_layers(text, "")), [""; 0], "{text}");
    }
}

#[test]
fn long_circle_is_found_without_those_beside_it() {
    let root = "mod a; #[path = \"second.rs\"] mod b; mod c { use crate::{a, below}; } \
        mod above { use crate::{a, below}; } mod below {}";
    let files = [
        ("lib.rs", root),
        ("a.rs", "mod deep;"),
        ("a/deep.rs", "use crate::b;"),
        ("second.rs", "use super::c;"),
    ];
    assert_eq!(
        circles(&parse(&files)),
        ["a -> b (a/deep.rs)", "b -> c (second.rs)", "c -> a (lib.rs)"]
    );
}

#[test]
fn impl_in_another_layer_is_found() {
    for (text, ty) in [
        ("impl<T> Low<T> {}", "low::Low"),
        ("impl crate::Low<u8> {}", "low::Low"),
        ("impl crate::low::Inner {}", "low::inner::Inner"),
        ("use crate::low::{self as below}; impl below::inner::Inner {}", "low::inner::Inner"),
        ("use crate::low::Inner as Renamed; impl Renamed {}", "low::inner::Inner"),
        ("type Alias = Low<u8>; impl Alias {}", "low::Low"),
        ("use crate::low::*; impl Inner {}", "low::inner::Inner"),
        ("impl dyn crate::low::Lower + Send {}", "low::Lower"),
        ("const _: () = { impl Low<u8> {} };", "low::Low"),
        ("use crate::low::Generated; impl Generated {}", "low::Generated"),
        (
            "mod one { pub struct Inner; } mod two { use crate::low::Inner; impl Inner {} }",
            "low::inner::Inner",
        ),
    ] {
        let expected = [format!("high.rs has an impl of {ty}")];
        assert_eq!(stray_impls(&two_layers("", text)), expected, "{text}");
    }
}

#[test]
fn impl_in_its_own_layer_or_of_a_trait_is_allowed() {
    let inner =
        "impl Inner {} impl<T> super::Low<T> {} impl crate::Low<u8> {} impl super::Generated {}";
    let high = "impl Clone for Low<u8> {} struct Inner; impl Inner {} impl crate::Exported {}";
    assert_eq!(stray_impls(&two_layers(inner, high)), [""; 0]);
}
