//! Compiles and runs the code in the manual.
#![cfg(doctest)]

#[doc = include_str!("../README.md")]
struct Readme;

#[doc = include_str!("../rag-core/README.md")]
struct CoreReadme;

/// The calculator as it stands, with a `println!` that checks its line.
#[doc = concat!(
    "```\n#![deny(unused_macros)]\nmacro_rules! println { ($($line:tt)*) => {
        assert_eq!(format!($($line)*), \"42, but `y` is undefined\")
    } } // ",
    include_str!("calc/main.rs"),
    "```"
)]
struct Calc;

/// `docs/patterns.md` grows like the tutorial.
#[doc = include_str!(concat!(env!("OUT_DIR"), "/patterns.md"))]
struct Patterns;

/// So does `docs/extending.md`.
#[doc = include_str!(concat!(env!("OUT_DIR"), "/extending.md"))]
struct Extending;

/// `docs/tutorial.md` is one growing program, whose stages `build.rs` puts together.
#[doc = include_str!(concat!(env!("OUT_DIR"), "/tutorial.md"))]
struct Tutorial;

#[doc = include_str!("../docs/attributes.md")]
struct Attributes;

#[doc = include_str!("../docs/types.md")]
struct Types;

#[doc = include_str!("../docs/jastadd.md")]
struct JastAdd;

#[doc = include_str!("../docs/editing.md")]
struct Editing;

#[doc = include_str!("../docs/projects.md")]
struct Projects;

#[doc = include_str!("../docs/threads.md")]
struct Threads;

#[doc = include_str!("../docs/performance.md")]
struct Performance;

#[doc = include_str!("../docs/debugging.md")]
struct Debugging;

#[doc = include_str!("../docs/testing.md")]
struct Testing;

#[doc = include_str!("../docs/language-server.md")]
struct LanguageServer;

#[doc = include_str!("../docs/architecture.md")]
struct Architecture;
