//! How an equation gets from one node to another, and to their places in the text.

mod address;
pub(crate) mod climb;
mod descendants;
mod spans;
mod steps;
mod text_order;
