//! Layout and both targets, through the public API.

mod cases;
mod differential;
mod generator;
mod interpreter;
mod layout;
mod shapes;
mod targets;
mod text;
