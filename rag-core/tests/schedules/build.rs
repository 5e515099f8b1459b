//! Swaps the engine's `sync` module for ours. `RUSTFLAGS` would rebuild every dependency.

fn main() {
    println!("cargo::rustc-cfg=rag_schedules");
    println!("cargo::rerun-if-changed=build.rs");
}
