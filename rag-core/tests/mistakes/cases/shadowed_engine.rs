extern crate rag_core as engine;
extern crate self as rag_core;

pub use engine::*;

pub trait Value {}
impl Value for &str {}

#[derive(engine::Value)]
pub struct Wrapper<T>(T);

// If the derive asked for this crate's `Value`, this would let a reference be cached.
impl engine::Value for Wrapper<&str> {}

fn main() {}
