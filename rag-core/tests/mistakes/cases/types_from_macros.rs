#![deny(deprecated)]

macro_rules! more {
    () => { pub struct While { pub body: Vec<Stmt> } };
}

macro_rules! wrapper {
    ($name:ident) => { pub struct $name(pub Vec<Stmt>); };
    ($name:ident of $inner:ty) => { pub struct $name(pub $inner); };
}

pub struct Label;

#[rag_core::ast]
mod ast {
    use super::*;

    pub enum Stmt {
        Goto(Label),
        While(While),
        Block(Block),
        Loop(Loop),
    }

    more!();
    wrapper!(Block);
    wrapper!(Loop of Box<Stmt>);
}

#[rag_core::ast]
mod both {
    pub struct Node;
    pub struct AnyNode;
}

fn main() {}
