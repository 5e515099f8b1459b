use rag_renamed::open::{ast, base};

#[rag_core::ast(extends(rag_renamed::ast))]
mod of_a_closed_ast {
    pub struct Product;
}

#[rag_core::ast(open(Trem, Sum))]
mod opening {
    pub struct Sum(pub Vec<Term>);
    pub enum Term {
        One,
    }
}

#[rag_core::ast(extends(ast))]
mod same_name {
    pub enum Stmt {
        Skip,
    }
}

#[rag_core::ast(extends(ast), regions(Stmt))]
mod wrong_enums {
    #[extends(Stnt)]
    pub struct Skip;

    #[extends(Proc)]
    pub struct Function;
}

#[rag_core::ast(extends(ast))]
mod narrow_field {
    #[extends(Stmt)]
    pub struct Skip;

    pub struct Skips(pub Vec<Skip>);
}

pub struct Unique;

#[rag_core::ast(extends(ast))]
mod lacking_traits {
    #[extends(Stmt)]
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Skip;

    pub struct Note(pub crate::Unique);
}

#[rag_core::ast(open(Term))]
mod other {
    pub enum Term {
        One,
    }
}

#[rag_core::ast(extends(other))]
mod of_other {
    #[extends(Term)]
    pub struct Two;
}

#[rag_core::ast(extends(ast, of_other))]
mod of_two_asts {
    pub struct Three;
}

#[rag_core::aspect(of_other)]
mod twos {}

rag_core::language!(mod mixed = base + of_other);
rag_core::language!(mod without_its_module = other + twos);

fn main() {}
